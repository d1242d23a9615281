using System.Numerics;

namespace ClosureModel.Internal.Dns;

/// <summary>A field that the flow carries.</summary>
/// <param name="Diffusivity">Its molecular diffusivity.</param>
/// <param name="Buoyancy">The upward force of a unit of it.</param>
/// <param name="IsStiff">Whether it may diffuse far within a step, as heat does, and so relaxes implicitly.</param>
internal readonly record struct CarriedScalar(float Diffusivity, float Buoyancy, bool IsStiff = false);

/// <summary>The coefficients of the equations on a grid. <see cref="Forces{T}"/> has their terms.</summary>
/// <param name="Box">The grid.</param>
/// <param name="Viscosity">1 / Re.</param>
/// <param name="RiPe">The strength of buoyancy.</param>
/// <param name="Forcing">The pencil of the streamwise body force.</param>
/// <param name="Stratification">The relative N^2 at each of the box's heights, or null if it is 1 everywhere.</param>
/// <param name="WallSpeed">The speed of a top wall. The bottom one moves the other way.</param>
/// <param name="Physics">The scalars, the subgrid model, the background's shear and the rotation.</param>
internal sealed record Equation(
    Box Box,
    double Viscosity,
    double RiPe,
    Complex[] Forcing,
    double[]? Stratification,
    double WallSpeed = 0,
    AddedPhysics Physics = default)
{
    /// <inheritdoc cref="Rotation.Coriolis"/>
    public (double North, double Up) Coriolis { get; } = Physics.Rotation?.Coriolis ?? default;

    /// <summary>The factor in time on the force, or on the background's shear.</summary>
    public Modulation? Modulation { get; init; }

    public double LargestRiPe => RiPe * (Stratification?.Max() ?? 1);

    /// <summary>The carried scalars, in the order of their places.</summary>
    public IEnumerable<CarriedScalar> Scalars
    {
        get
        {
            if (Physics.Tracer)
            {
                yield return new((float)Viscosity, 0);
            }

            if (Physics.Composition is { } composition)
            {
                yield return new((float)(Viscosity / composition.Schmidt), (float)composition.N2);
            }

            if (Physics.HasTemperature)
            {
                yield return new((float)(1 / Physics.Peclet), (float)RiPe, IsStiff: true);
            }
        }
    }

    /// <summary>
    /// The pencil of the spanwise force in a periodic box: the pressure gradient, f times the laminar flow, that holds
    /// that flow against the Coriolis force.
    /// </summary>
    public Complex[] ThermalWind => [.. Forcing.Select((force, level) => level == Box.Z.Cutoff || force == 0
        ? 0
        : Coriolis.Up * force / (Viscosity * Math.Pow((level - Box.Z.Cutoff) * Box.Z.Fundamental, 2)))];

    public static Equation Of(Case flowCase, Box box, AddedPhysics physics) => new(
        box,
        1 / flowCase.Reynolds,
        flowCase.RiPe,
        box.Laminar(flowCase).Forcing,
        flowCase.Stratification.Constant == 1 ? null : [.. box.Heights.Nodes.Select(flowCase.Stratification.At)],
        flowCase.Flow.WallSpeed,
        physics)
    { Modulation = flowCase.Modulation };

    public double FactorAt(double time) => Modulation?.At(time) ?? 1;
}
