using System.Numerics;

namespace ClosureModel.Internal.Dns;

/// <summary>What a run adds to the momentum equation.</summary>
/// <param name="Tracer">Whether the flow carries a passive tracer.</param>
/// <param name="SubgridModel">Whether there is an eddy viscosity.</param>
/// <param name="Peclet">Above 0, the flow carries the temperature too. At 0 that follows w at once.</param>
internal readonly record struct AddedPhysics(bool Tracer, bool SubgridModel, double Peclet = 0)
{
    public bool HasTemperature => Peclet > 0;

    public int Scalars => (Tracer ? 1 : 0) + (HasTemperature ? 1 : 0);

    /// <summary>The fields that the flow carries: the velocity, then any tracer, then any temperature.</summary>
    public int Carried => 3 + Scalars;

    /// <summary>The fields that a <see cref="PlanePass{T}"/> makes of them.</summary>
    public int Fluxes => 4 + (2 * Scalars);

    /// <summary>The place of the temperature over Pe: the last carried field, or else the place after them.</summary>
    public int Temperature => Tracer ? 4 : 3;
}

/// <summary>The coefficients of the equations on a grid. <see cref="Forces{T}"/> has their terms.</summary>
/// <param name="Box">The grid.</param>
/// <param name="Viscosity">1 / Re.</param>
/// <param name="RiPe">The strength of buoyancy.</param>
/// <param name="Forcing">The pencil of the streamwise body force.</param>
/// <param name="Stratification">The relative N^2 at each of the box's heights, or null if it is 1 everywhere.</param>
/// <param name="WallSpeed">The speed of a top wall. The bottom one moves the other way.</param>
/// <param name="Physics">The tracer, the subgrid model and the Peclet number.</param>
internal sealed record Equation(
    Box Box,
    double Viscosity,
    double RiPe,
    Complex[] Forcing,
    double[]? Stratification,
    double WallSpeed = 0,
    AddedPhysics Physics = default)
{
    public double LargestRiPe => RiPe * (Stratification?.Max() ?? 1);

    public static Equation Of(Case flowCase, Box box, AddedPhysics physics) => new(
        box,
        1 / flowCase.Reynolds,
        flowCase.RiPe,
        box.Laminar(flowCase).Forcing,
        flowCase.Stratification.Constant == 1 ? null : [.. box.Heights.Nodes.Select(flowCase.Stratification.At)],
        flowCase.Flow.WallSpeed,
        physics);
}
