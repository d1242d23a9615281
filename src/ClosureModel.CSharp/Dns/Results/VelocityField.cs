using System.Collections.Immutable;
using ClosureModel.Internal.Dns;
using static System.FormattableString;

namespace ClosureModel;

/// <summary>
/// A simulation's velocity at every point of its grid. Each array is indexed by z, y and x, in that order, and is yours
/// to change. In a shearing box it leaves out the background's flow. Between walls it is on the faces of the cells.
/// </summary>
public sealed class VelocityField
{
    internal VelocityField(double time, Box box, double[][,,] components)
    {
        (Time, X, Y, Z) = (time, [.. box.X.Nodes], [.. box.Y.Nodes], [.. box.Heights.Nodes]);
        (U, V, W) = (components[0], components[1], components[2]);
    }

    /// <summary>The time.</summary>
    public double Time { get; }

    /// <summary>The positions along the flow.</summary>
    public ImmutableArray<double> X { get; }

    /// <summary>The positions across the flow.</summary>
    public ImmutableArray<double> Y { get; }

    /// <summary>The heights.</summary>
    public ImmutableArray<double> Z { get; }

#pragma warning disable CA1814, CA1819 // Plain blocks of numbers, for a user's own analysis.
    /// <summary>The velocity along the flow.</summary>
    public double[,,] U { get; }

    /// <summary>The velocity across the flow.</summary>
    public double[,,] V { get; }

    /// <summary>The vertical velocity.</summary>
    public double[,,] W { get; }
#pragma warning restore CA1814, CA1819

    /// <inheritdoc/>
    public override string ToString() =>
        Invariant($"Velocity at t = {Time:G6}: U, V and W at {Z.Length} x {Y.Length} x {X.Length} points of z, y and x");
}
