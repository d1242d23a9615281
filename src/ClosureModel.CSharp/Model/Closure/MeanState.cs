namespace ClosureModel;

/// <summary>The mean flow and the fluid at one point, as your own formula reads them. x is east and z up.</summary>
public class MeanState
{
    /// <summary>The names of <see cref="Inputs"/> in a saved formula.</summary>
    internal static readonly string[] InputNames =
        ["Shear", "SpanwiseShear", "RiPe", "Viscosity", "CompositionN2", "CoriolisNorth", "CoriolisUp"];

    internal MeanState()
    {
    }

    /// <summary>du/dz, with its sign.</summary>
    public Formula Shear { get; internal set; }

    /// <summary>dv/dz, which is zero unless the flow rotates off the equator.</summary>
    public Formula SpanwiseShear { get; internal set; }

    /// <summary>The local RiPe: the case's, times its stratification here.</summary>
    public Formula RiPe { get; internal set; }

    /// <summary>1 / Re.</summary>
    public Formula Viscosity { get; internal set; }

    /// <summary>The local N_mu^2, positive if stable.</summary>
    public Formula CompositionN2 { get; internal set; }

    /// <summary>2 Omega cos(latitude).</summary>
    public Formula CoriolisNorth { get; internal set; }

    /// <summary>2 Omega sin(latitude).</summary>
    public Formula CoriolisUp { get; internal set; }

    internal Formula[] Inputs
    {
        get => [Shear, SpanwiseShear, RiPe, Viscosity, CompositionN2, CoriolisNorth, CoriolisUp];
        init => (Shear, SpanwiseShear, RiPe, Viscosity, CompositionN2, CoriolisNorth, CoriolisUp) =
            (value[0], value[1], value[2], value[3], value[4], value[5], value[6]);
    }

    /// <summary>The slope of the mean velocity's component i along the axis j, where 0, 1 and 2 are x, y and z.</summary>
    public Formula Gradient(int i, int j) =>
        (Require.Between(i, 0, 2, nameof(i)), Require.Between(j, 0, 2, nameof(j))) switch
        {
            (Tensor.X, Tensor.Z) => Shear,
            (Tensor.Y, Tensor.Z) => SpanwiseShear,
            _ => 0,
        };
}

/// <summary>What an eddy scale of your own may depend on.</summary>
public sealed class MeanStateAtHeight : MeanState
{
    internal MeanStateAtHeight()
    {
    }

    /// <summary>The height.</summary>
    public Formula Z { get; internal init; }
}
