using static System.FormattableString;

namespace ClosureModel.Internal.Dns;

/// <summary>The warnings of a simulation's result.</summary>
internal static class Caveats
{
    // Sustained turbulence holds well over this share of the energy, even near the threshold.
    private const double LaminarShare = 1e-5;

    // With Rzz below this share of the energy, the mean flow is still near enough the laminar one for its modes to
    // matter.
    private const double QuietShare = 1e-4;

    // Between walls, streaks outlive the turbulence by far, so the test is on Rzz, in units of the stress on the wall.
    // Sustained turbulence has ten times this or more.
    private const double LaminarRzz = 0.005;

    // They do in a shearing box too, where the test is on Rzz over its largest value.
    private const double DecayedRzz = 1e-4;

    // The coarsest grids on which the wall engine has been held against other simulations: the spacings in wall units,
    // and the height of a cell over the local Kolmogorov scale.
    private const double CoarsestX = 26, CoarsestY = 13, CoarsestAtWall = 2, CoarsestOverEta = 6;

    // The same with the subgrid model. It then matters too that the core's eddies span a spacing along x, and four cells.
    private const double ModelledX = 100, ModelledY = 37, ModelledAtWall = 2.7, ModelledCell = 0.25;

    public static IEnumerable<Warning> Of(Case flowCase, DnsSettings settings, Reduction reduction, Sample mean)
    {
        var (last, reynolds) = (reduction.Snapshots[^1], flowCase.Reynolds);
        var resolution = Invariant($"k_max eta is {mean.Resolution(reynolds):0.00} in the mean ")
            + Invariant($"and {reduction.LeastResolution:0.00} at its least. ");
        if (settings.HasSubgridModel)
        {
            var share = mean.Subgrid / Math.Max(mean.Subgrid + mean.Viscous, double.Epsilon);
            yield return new(
                WarningKind.SubgridModel,
                "This is a large-eddy simulation: "
                + Invariant($"a subgrid model takes {100 * share:0} % of the dissipation. ")
                + resolution + "Compare with another grid.");
        }

        if (mean.Box.HasWalls
            ? last.Average(Statistic.Rzz) <= LaminarRzz * Math.Pow(last.FrictionVelocity(reynolds), 2)
            : flowCase.Flow.UniformShear is not null
                ? last.Average(Statistic.Rzz) <= DecayedRzz * reduction.History.Max(energies => energies.Uz2)
            : last.Trace <= LaminarShare * last.Energies.Ux2)
        {
            yield return new(
                WarningKind.Laminar,
                Invariant($"The flow is laminar at the end: the variance of its fluctuations is {last.Trace:G2}. ")
                + "A stronger start, a longer run or a larger box may yet give turbulence.");
        }
        else if (mean.Box.HasWalls)
        {
            if (TooCoarseForWalls(mean, reynolds, settings.HasSubgridModel) is { } message)
            {
                yield return new(WarningKind.UnderResolved, message);
            }
        }
        else if (Math.Max(flowCase.FinitePeclet?.Peclet / reynolds ?? 1, flowCase.Composition?.Schmidt ?? 1)
            is > 1 and var prandtl
            && mean.Resolution(reynolds) / Math.Sqrt(prandtl) is < 1 and var batchelor)
        {
            yield return new(
                WarningKind.UnderResolved,
                resolution
                + (prandtl == flowCase.Composition?.Schmidt
                    ? "Sc is above 1, so for the composition"
                    : "Pe is above Re, so for the temperature")
                + Invariant($" it is {batchelor:0.00}. ")
                + "Below 1 the smallest eddies are not resolved: compare with a finer grid.");
        }
        else if (!settings.HasSubgridModel && (mean.Resolution(reynolds) < 1 || reduction.LeastResolution < 0.5))
        {
            yield return new(
                WarningKind.UnderResolved,
                resolution + "Below 1 the smallest eddies are not resolved: compare with a finer grid.");
        }

        foreach (var warning in flowCase.Flow.UniformShear is not null ? BoxChoice.Warnings(flowCase, mean, reduction.Blocks)
            : last.Average(Statistic.Rzz) > QuietShare * last.Energies.Ux2 ? []
            : LaminarWarnings.OfBox(flowCase, mean.Box.X.Length, mean.Box.Y.Length))
        {
            yield return warning;
        }

        Func<Sample, double>[] slow = [block => block.Input, block => block.Trace];
        if (reduction.Blocks.Length < BatchMeans.Blocks
            || slow.Any(of => BatchMeans.Correlation([.. reduction.Blocks.Select(of)]) >= BatchMeans.MostCorrelation))
        {
            yield return new(
                WarningKind.ShortAverage,
                "The flow drifts through the window of the mean, or the window is too short for its error bars. "
                + "Run for longer, or average from later.");
        }
    }

    private static string? TooCoarseForWalls(Sample mean, double reynolds, bool isModelled)
    {
        var units = new WallUnits(mean.Box, reynolds, new(mean.FrictionVelocity(reynolds), 0));

        // The production stands for the local dissipation.
        double Eta(int j) =>
            Math.Pow(Math.Abs(mean[Statistic.Rxz][j] * mean[Statistic.Shear][j]) * Math.Pow(reynolds, 3), -0.25);
        var overEta = mean.Box.Heights.NodeWidths.Select((gap, j) => gap / Eta(j)).Max();
        var (eddy, onWalls) = (mean.Box.EddyScale(mean), isModelled ? ModelledAtWall : CoarsestAtWall);
        List<(string What, double Value, double Limit, string Axis)> checks =
        [
            ("the spacing along x in wall units", units.SpacingX, isModelled ? ModelledX : CoarsestX, "x"),
            ("the spacing along y in wall units", units.SpacingY, isModelled ? ModelledY : CoarsestY, "y"),
            ("the height of the cells on the walls in wall units", units.SpacingAtWall, onWalls, "z"),
            isModelled
                ? ("the height of a cell over l_e", mean.Box.Heights.CellWidths.Max() / eddy, ModelledCell, "z")
                : ("the height of a cell over the Kolmogorov scale", overEta, CoarsestOverEta, "z"),
        ];
        if (isModelled)
        {
            checks.Add(("the spacing along x over l_e", Math.PI / mean.Box.X.MaxWavenumber / eddy, 1, "x"));

            // A core whose eddies the grid has lost is left with one slow roll, and so with no zero to give l_e.
            checks.Add(("l_e over the height", eddy / mean.Box.Z.Length, 0.49, "x"));
        }

        var failed = checks.Where(check => check.Value > check.Limit).ToArray();
        var reasons = failed.Select(check => check.Limit > 1
            ? Invariant($"{check.What} is {check.Value:0.0}, above {check.Limit}")
            : Invariant($"{check.What} is {check.Value:0.00}, above {check.Limit}"));
        return failed.Length == 0 ? null
            : (isModelled ? "The grid is too coarse for the subgrid model: " : "The smallest eddies may not be resolved: ")
            + string.Join("; ", reasons)
            + $". Compare with more points in {string.Join(" and ", failed.Select(check => check.Axis).Distinct())}.";
    }
}
