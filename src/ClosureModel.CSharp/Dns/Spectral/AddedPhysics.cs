namespace ClosureModel.Internal.Dns;

/// <summary>What a run adds to the momentum equation, and to its samples.</summary>
/// <param name="Tracer">Whether the flow carries a passive tracer.</param>
/// <param name="SubgridModel">Whether there is an eddy viscosity.</param>
/// <param name="Peclet">Above 0, the flow carries the temperature too. At 0 that follows w at once.</param>
/// <param name="Shear">The background's du/dz in a shearing box, or null.</param>
/// <param name="Rotation">The rotation of the frame, or null.</param>
/// <param name="Composition">The gradient of a buoyant scalar, or null.</param>
/// <param name="StressBudgets">Whether each sample measures the terms of the stresses' equations.</param>
internal readonly record struct AddedPhysics(
    bool Tracer,
    bool SubgridModel,
    double Peclet = 0,
    double? Shear = null,
    Rotation? Rotation = null,
    Composition? Composition = null,
    bool StressBudgets = false)
{
    public bool HasTemperature => Peclet > 0;

    public bool HasComposition => Composition is not null;

    public int Scalars => Carried - 3;

    /// <summary>The fields that the flow carries: the velocity, then any tracer, composition and temperature.</summary>
    public int Carried => TemperaturePlace + (HasTemperature ? 1 : 0);

    /// <summary>The fields that a <see cref="PlanePass{T}"/> makes of them.</summary>
    public int Fluxes => 4 + (2 * Scalars);

    /// <summary>The place of the composition, whose background rises as z. Its buoyancy is N_mu^2 times this.</summary>
    public int CompositionPlace => Tracer ? 4 : 3;

    /// <summary>The place of the temperature over Pe: the last carried field, or else the place after them.</summary>
    public int TemperaturePlace => CompositionPlace + (HasComposition ? 1 : 0);

    /// <summary>The place of the tracer, the composition and the temperature, or null where there is none.</summary>
    public int?[] Places =>
    [
        Tracer ? FlowField.C : null, HasComposition ? CompositionPlace : null, HasTemperature ? TemperaturePlace : null,
    ];
}
