using System.Numerics;
using ClosureModel.Numerics;

namespace ClosureModel.Spectral;

/// <summary>The coefficients of the low-Peclet momentum equation on a grid.</summary>
/// <param name="Box">The grid.</param>
/// <param name="Viscosity">1 / Re.</param>
/// <param name="RiPe">The strength of buoyancy.</param>
/// <param name="Forcing">The modes of the streamwise body force in z, from 0 to the cutoff.</param>
/// <param name="Stratification">The relative N^2 at each height, or null if it is 1 everywhere.</param>
internal sealed record Equation(Box Box, double Viscosity, double RiPe, Complex[] Forcing, double[]? Stratification)
{
    /// <summary>A bound on the decay rate of any mode. Buoyancy acts most on the longest horizontal wave.</summary>
    public double FastestDecay { get; } = (Viscosity * Box.CornerSquared)
        + (RiPe * (Stratification?.Max() ?? 1) / Math.Pow(Math.Min(Box.X.Fundamental, Box.Y.Fundamental), 2));

    public static Equation Of(Case flowCase, Box box) => new(
        box,
        1 / flowCase.Reynolds,
        flowCase.RiPe,
        [0, .. Series.Of(LaminarFlow.Sample(flowCase, Series.Samples(box.Z)).Forcing, box.Z).Skip(1)],
        flowCase.Stratification.Constant == 1
            ? null
            : Grid.Periodic(box.Z.Length, box.Z.Points).Nodes.Select(flowCase.Stratification.At).ToArray());
}
