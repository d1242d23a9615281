using static System.FormattableString;

namespace ClosureModel.Model;

/// <summary>The warnings that a result is laminar although the real flow would not stay so.</summary>
internal static class LaminarWarnings
{
    /// <summary>For a laminar result of the closure, whose own laminar flow is always stable.</summary>
    public static Warning[] OfClosure(Case c) => Growing(c) is var (_, kx, rate)
        ? [new(
            WarningKind.MissedInstability,
            Invariant($"The real laminar flow is unstable: a wave with kx = {kx:G2} grows at a rate near {rate:G2}. ")
            + "The closure has no such wave. See Laminar.fastestMode.")]
        : [];

    /// <summary>For a simulation with no turbulence, in a box of this length and width.</summary>
    public static Warning[] OfBox(Case c, double length, double width)
    {
        if (Growing(c) is not var (flow, kx, rate))
        {
            return [];
        }

        // The box's waves are tried from those nearest to the one that is known to grow.
        IEnumerable<double> Waves(double size) => Enumerable.Range(0, 1000).Select(m => Math.Tau * m / size)
            .TakeWhile(k => k <= flow.Wavenumbers.Most);
        bool holdsOne = Waves(length).Skip(1).SelectMany(_ => Waves(width), (x, y) => (X: x, Y: y))
            .OrderBy(k => double.Hypot(k.X - kx, k.Y)).Take(20)
            .Any(k => flow.RoughGrowth(k.X, k.Y) is not <= 0);
        return holdsOne ? [] : [new(
            WarningKind.MissedInstability,
            Invariant(
                $"The laminar flow is unstable, but this box holds none of its growing modes. One with kx = {kx:G2} ")
            + Invariant($"grows at a rate near {rate:G2}, and needs a length of {Math.Tau / kx:G2}."))];
    }

    /// <summary>A straight profile has no growing mode (Romanov 1973), so Couette flow is spared the search.</summary>
    private static (Perturbations Flow, double Kx, double Rate)? Growing(Case c) =>
        Perturbations.Uncovered(c) is null && c.Flow.WallSpeed == 0 && new Perturbations(c) is var flow
        && flow.LeastFunctions <= Perturbations.MostFunctions / 2 && ModeSearch.Any(flow) is var (kx, rate)
            ? (flow, kx, rate)
            : null;
}
