namespace ClosureModel.Model;

/// <summary>
/// Seeks growing modes among the waves along the flow. An oblique wave obeys the same equation as one of these in a
/// slower flow (Squire 1933).
/// </summary>
internal static class ModeSearch
{
    /// <summary>The fastest mode, or null if none grows. It throws if that cannot be resolved.</summary>
    public static (double Kx, double Rate)? Fastest(Perturbations flow, Job job)
    {
        // A mode near its threshold has a thin critical layer, which the coarsest basis could miss.
        int count = Math.Min(Math.Max(flow.LeastFunctions, 33), Perturbations.MostFunctions / 2);
        (double Kx, double Rate)? fastest = null;
        foreach ((double k, double rough) in Peaks(flow, count, job))
        {
            job.ThrowIfCancelled();
            double Rate(double at, int functions) => flow.Growth(at, 0, functions);
            (double rate, int enough) = flow.Resolve(n => Rate(k, n), k, count, Math.Min(0, rough / 2))
                ?? throw flow.Unresolved(k);
            if (rate > -0.01 * k * flow.Speed && Climb(at => Rate(at, enough), k, rate, 1.03) is var peak
                && peak.Rate > (fastest?.Rate ?? 0))
            {
                fastest = peak;
            }
        }

        return fastest;
    }

    /// <summary>Any mode that surely grows, at a small cost. It may miss one that only just does.</summary>
    public static (double Kx, double Rate)? Any(Perturbations flow)
    {
        foreach ((double k, _) in Peaks(flow, Math.Min(flow.LeastFunctions, 57), null).Where(peak => peak.Rate > 0))
        {
            if (flow.RoughGrowth(k, 0) is > 0 and var rate)
            {
                return (k, rate);
            }
        }

        return null;
    }

    /// <summary>Each peak of the rate against the wavenumber, from the highest down.</summary>
    private static IEnumerable<(double Kx, double Rate)> Peaks(Perturbations flow, int count, Job? job)
    {
        // Long waves differ little, so the scan hurries through them.
        List<(double Kx, double Rate)> scan = [];
        (double least, double most) = flow.Wavenumbers;
        for (double k = most; k > least && flow.Speed > 0; k /= k > 10 * least || least > 0.05 * most ? 1.25 : 2)
        {
            job?.Report(0.5 * Math.Log(most / k) / Math.Log(most / least));
            scan.Add((k, flow.Growth(k, 0, count)));
        }

        return scan
            .Where((point, i) => i > 0 && point.Rate > scan[i - 1].Rate
                && (i + 1 < scan.Count ? point.Rate >= scan[i + 1].Rate : point.Rate > 0))
            .Select(point => Climb(k => flow.Growth(k, 0, count), point.Kx, point.Rate, 1.1))
            .OrderByDescending(peak => peak.Rate);
    }

    /// <summary>
    /// Walks uphill in steps of one factor, and ends on the vertex of the parabola through the top three.
    /// </summary>
    private static (double Kx, double Rate) Climb(Func<double, double> rate, double k, double here, double factor)
    {
        double below = rate(k / factor), above = rate(k * factor);
        for (int steps = 0; steps < 12 && Math.Max(below, above) > here; steps++)
        {
            (k, below, here, above) = above > below
                ? (k * factor, here, above, rate(k * factor * factor))
                : (k / factor, rate(k / factor / factor), below, here);
        }

        double vertex = k * Math.Pow(factor, Math.Clamp((above - below) / (2 * ((2 * here) - above - below)), -1, 1));
        return double.IsFinite(vertex) && rate(vertex) is var top && top > here ? (vertex, top) : (k, here);
    }
}
