using ClosureModel.Numerics;
using MathNet.Numerics.RootFinding;

namespace ClosureModel.Column;

/// <summary>
/// A state near the steady turbulent one. The forcing fixes the total stress at each height, and the local model gives
/// the shear that carries it. The guess errs towards too much turbulence, away from the repelling branch.
/// </summary>
internal sealed class FirstGuess(ColumnSystem column)
{
    private readonly Grid grid = column.Grid;
    private readonly ColumnEquations equations = column.Equations;
    private readonly Constants constants = column.Case.Constants.WithoutTerms();

    /// <summary>The guess, or null if the local model has no turbulence anywhere or cannot carry the stress.</summary>
    public double[]? State()
    {
        if ((column.Case.Boundary == Boundary.Open ? column.Laminar.Shear : SteadyShear()) is not { } shear)
        {
            return null;
        }

        Covariance[] local = [.. shear.Select((s, i) => Turbulence(i, s))];
        Covariance strongest = local.MaxBy(point => point.Trace);
        double peak = strongest.Trace;
        if (!(peak > 0))
        {
            return null;
        }

        for (int i = 0; i < grid.Count; i++)
        {
            // Viscosity damps a small eddy faster than it can be fed, as it does beside a wall.
            double length = equations.PlainLayer(i, shear[i]).Length;
            double floor = 0.1 * peak * Math.Min(1, Math.Pow(Math.Sqrt(peak) * length / (equations.Viscosity * 50), 2));
            Covariance shape = local[i].Trace > 0 ? local[i] : strongest;
            double scale = (floor > local[i].Trace ? floor : local[i].Trace) / shape.Trace;
            local[i] = local[i] with { Xx = scale * shape.Xx, Yy = scale * shape.Yy, Zz = scale * shape.Zz };
        }

        double[] y = column.Differences.NewState();
        foreach (Unknown moment in column.Unknowns.All.Where(unknown => unknown is >= Unknown.Rxx and <= Unknown.Bb))
        {
            column.Set(y, moment, i => local[i][moment]);
        }

        double mean = grid.MeanOverCells(i => column.Laminar.Velocity[i]);
        double[] velocity = LaminarFlow.VelocityOf(grid, column.Case.Flow, shear, mean);

        // Diffusion fills the cusp that L_theor has where the shear vanishes.
        double least = grid.IsPeriodic ? 0.5 * grid.MeanOverNodes(i => Math.Abs(shear[i])) : 0;
        return column.Complete(y, velocity, i => equations.PlainLayer(i, Math.Max(Math.Abs(shear[i]), least)).Length);
    }

    /// <summary>The total stress is the laminar one plus the constant that gives the same mean shear.</summary>
    private double[]? SteadyShear()
    {
        double[] laminar = column.Laminar.Shear, shear = new double[grid.Count];
        double target = grid.MeanOverNodes(i => laminar[i]), largest = laminar.Max(Math.Abs), size = 0;
        double Excess(double stress)
        {
            for (int i = 0; i < shear.Length; i++)
            {
                shear[i] = ShearCarrying(i, (equations.Viscosity * laminar[i]) + stress);
            }

            size = grid.MeanOverNodes(i => Math.Abs(shear[i]));
            return grid.MeanOverNodes(i => shear[i]) - target;
        }

        double excess = Excess(0);
        if (Math.Abs(excess) > 1e-2 * size)
        {
            // The constant can be any multiple of the laminar stress, so it is sought on a logarithmic scale.
            double unit = -Math.Sign(excess) * equations.Viscosity * largest;
            double Mismatch(double power) => Excess(unit * Math.Sinh(power)) / (size + Math.Abs(target));

            // The shear moves in steps, so a search that fails may still be close. One that is not gives no guess.
            bool isFound = Brent.TryFindRoot(Mismatch, 0, 50, 1e-3, 30, out double power);
            if (!isFound && !(Math.Abs(Mismatch(power)) < 0.5))
            {
                return null;
            }
        }

        // What is left over would otherwise become a jump in the velocity.
        double left = grid.MeanOverNodes(i => shear[i]) - target;
        return grid.Map(i => shear[i] - (size > 0 ? left * Math.Abs(shear[i]) / size : 0));
    }

    /// <summary>
    /// Bisects for the least shear whose total stress is at least this. The stress jumps at the fold.
    /// </summary>
    private double ShearCarrying(int node, double stress)
    {
        double high = Math.Abs(stress) / equations.Viscosity, low = 1e-9 * high;
        while (high > 1.01 * low)
        {
            double shear = Math.Sqrt(low) * Math.Sqrt(high);
            bool suffices = (equations.Viscosity * shear) - Plain(equations.PlainLayer(node, shear)).Xz >= Math.Abs(stress);
            (low, high) = suffices ? (low, shear) : (shear, high);
        }

        return Math.CopySign(high, stress);
    }

    /// <summary>The local state with the composition and the horizontal part of the rotation.</summary>
    private Covariance Turbulence(int node, double shear)
    {
        (UniformLayer layer, Case c) = (equations.PlainLayer(node, shear), column.Case);
        if (c is { Rotation: null, Composition: null or { N2: 0 } } || !(layer.Length > 0))
        {
            return Plain(layer);
        }

        layer = layer.In(c) with { Up = 0, Parent = null };
        return LocalBalance.Of(constants, layer).Turbulent() is { } rest
            ? rest.Shape.Times(Math.Pow(rest.Turnover * layer.Length, 2))
            : default;
    }

    /// <summary>The paper's cubic is near enough for a guess, whatever further terms there are.</summary>
    private Covariance Plain(UniformLayer layer)
    {
        double size = Math.Abs(layer.Shear);
        (double sigma, double epsilon) = Local.Parameters(constants, size, layer.Length, layer.RiPe, layer.Viscosity);
        if (!(sigma < 1 && epsilon < 1 && new LocalCubic(constants, sigma, epsilon).Turbulent() is { Ratios: var r } state))
        {
            return default;
        }

        double speed = state.Lambda * layer.Length * size, trace = speed * speed;
        return new(trace * r.Xx, trace * r.Yy, trace * r.Zz, Math.Sign(layer.Shear) * trace * r.Xz);
    }
}
