using ClosureModel.Numerics;
using static System.FormattableString;

namespace ClosureModel.Model;

/// <summary>A flow's laminar state and forcing on a grid. The two balance to round-off.</summary>
/// <param name="Velocity">On the cells.</param>
/// <param name="Shear">On the nodes.</param>
/// <param name="Forcing">On the cells.</param>
internal sealed record LaminarFlow(double[] Velocity, double[] Shear, double[] Forcing)
{
    /// <summary>A mismatch below this part of the largest value is taken for sampling error.</summary>
    private const double Slack = 1e-2;

    public static LaminarFlow On(Grid grid, Flow flow, double reynolds) => flow.Drive switch
    {
        Drive.Forcing => FromForcing(grid, flow, reynolds),
        Drive.Shear => FromShear(grid, Array.ConvertAll(grid.Nodes, flow.Curve.At)),
        _ => FromVelocity(grid, flow, reynolds),
    };

    /// <summary>The laminar velocity and forcing of a periodic case at z = j Height / count, to about 1e-7.</summary>
    public static (double[] Velocity, double[] Forcing) Sample(Case flowCase, int count)
    {
        int refinement = Math.Max(2, 32_768 / count);
        Grid fine = Grid.Periodic(flowCase.Height, count * refinement);
        LaminarFlow laminar = On(fine, flowCase.Flow, flowCase.Reynolds);
        double[] Thin(double[] cells) =>
            [.. Enumerable.Range(0, count).Select(j => fine.CellsToNode(cells, j * refinement))];
        return (Thin(laminar.Velocity), Thin(laminar.Forcing));
    }

    /// <summary>The velocity that has this shear, starts on the bottom wall or else has this mean.</summary>
    public static double[] VelocityOf(Grid grid, Flow flow, double[] shear, double mean)
    {
        double[] velocity = grid.Integrate(shear);
        double offset = grid.IsPeriodic ? mean - grid.MeanOverCells(i => velocity[i]) : -flow.WallSpeed;
        return grid.Map(i => flow.Boundary == Boundary.Walls && i == grid.Count - 1
            ? flow.WallSpeed
            : velocity[i] + offset);
    }

    private static LaminarFlow FromShear(Grid grid, double[] shear) =>
        new(grid.Integrate(shear), shear, new double[grid.Count]);

    private static LaminarFlow FromForcing(Grid grid, Flow flow, double reynolds)
    {
        double[] sampled = Array.ConvertAll(grid.Centres, flow.Curve.At);
        double net = grid.IsPeriodic ? NetForcing(grid, flow.Curve, sampled) : 0;
        double[] forcing = grid.Map(i => sampled[i] - net), shear = new double[grid.Count];
        for (int i = 1; i < grid.Count; i++)
        {
            shear[i] = shear[i - 1] - (reynolds * forcing[i - 1] * grid.CellWidths[i - 1]);
        }

        double offset = (2 * flow.WallSpeed / grid.Height) - grid.MeanOverNodes(i => shear[i]);
        double[] balanced = grid.Map(i => shear[i] + offset);
        return new(VelocityOf(grid, flow, balanced, 0), balanced, forcing);
    }

    private static double NetForcing(Grid grid, Curve curve, double[] sampled)
    {
        double net = grid.MeanOverCells(i => sampled[i]);
        if (Math.Abs(net) <= Slack * Largest(sampled))
        {
            return net;
        }

        // A coarse grid can give a sharp forcing a mean that it does not have, so look closer before refusing.
        double[] fine = Array.ConvertAll(Grid.Periodic(grid.Height, 8192).Centres, curve.At);
        return Math.Abs(fine.Average()) <= Slack * Largest(fine)
            ? net
            : throw new ArgumentException(
                Invariant($"forcing has a mean of {fine.Average():G4}, which would speed a periodic flow up for ever. ")
                + "Subtract the mean.",
                curve.Name);
    }

    private static LaminarFlow FromVelocity(Grid grid, Flow flow, double reynolds)
    {
        double scale = flow.Drive == Drive.LaminarPerReynolds ? reynolds : 1;
        double[] velocity = grid.Map(i => scale * flow.Curve.At(grid.Centres[i]));
        double bottom = scale * flow.Curve.At(0), top = scale * flow.Curve.At(grid.Height);
        if (Math.Abs(top - bottom) > Slack * (velocity.Max() - velocity.Min()))
        {
            throw new ArgumentException(
                Invariant($"laminar is {bottom:G6} at z = 0 and {top:G6} at z = {grid.Height:G6}, ")
                + "but must be periodic. For a shear that does not repeat, prescribe the shear.",
                flow.Curve.Name);
        }

        double[] shear = grid.Map(i => (velocity[i] - velocity[grid.Below(i)]) / grid.NodeWidths[i]);
        return new(velocity, shear, grid.Map(i => (shear[i] - shear[grid.Above(i)]) / (grid.CellWidths[i] * reynolds)));
    }

    private static double Largest(double[] values) => Math.Max(values.Max(), -values.Min());
}
