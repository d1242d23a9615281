using static System.FormattableString;

namespace ClosureModel;

/// <summary>A growing wave along a laminar flow. It does not vary in y.</summary>
public sealed record LaminarMode
{
    internal LaminarMode(double kx, double growthRate) => (Kx, GrowthRate) = (kx, growthRate);

    /// <summary>Its wavenumber.</summary>
    public double Kx { get; }

    /// <summary>The rate at which its amplitude grows.</summary>
    public double GrowthRate { get; }

    /// <inheritdoc/>
    public override string ToString() => Invariant($"a wave with kx = {Kx:G4} that grows at the rate {GrowthRate:G5}");
}

/// <summary>
/// The exact stability of a case's laminar flow, at low Pe, in a periodic domain or between walls. No closure enters,
/// and nor does the case's grid: each rate is refined until it is good to about 1e-5, or else refused. A perturbation
/// has the case's period in z.
/// </summary>
public static class Laminar
{
    /// <summary>
    /// The largest growth rate of a mode that moves vertically, with these wavenumbers along and across the flow. The
    /// other modes always decay.
    /// </summary>
    /// <exception cref="ArgumentException">The theory does not cover the case, or cannot resolve its modes.</exception>
    public static double GrowthRate(double kx, double ky, Case flowCase) =>
        Resolved(kx, ky, flowCase, (flow, count) => flow.Growth(kx, ky, count));

    /// <summary>
    /// The bound from the energy: no perturbation with these wavenumbers gains amplitude faster, even for a moment.
    /// </summary>
    /// <exception cref="ArgumentException">The theory does not cover the case, or cannot resolve its modes.</exception>
    public static double EnergyGrowthRate(double kx, double ky, Case flowCase) =>
        Resolved(kx, ky, flowCase, (flow, count) => flow.EnergyGrowth(kx, ky, count));

    /// <summary>The wave along the flow that grows fastest, or null if none grows.</summary>
    /// <exception cref="ArgumentException">The theory does not cover the case, or cannot resolve its modes.</exception>
    public static LaminarMode? FastestMode(
        Case flowCase, IProgress<WorkProgress>? progress = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(flowCase);
        using var job = Job.Begin("Seeking the fastest mode", progress, cancellation);
        return ModeSearch.Fastest(new(flowCase), job) is var (kx, rate) ? new(kx, rate) : null;
    }

    private static double Resolved(double kx, double ky, Case flowCase, Func<Perturbations, int, double> rate)
    {
        ArgumentNullException.ThrowIfNull(flowCase);
        double k = double.Hypot(Require.Finite(kx, nameof(kx)), Require.Finite(ky, nameof(ky)));
        Require.Between(k, 1e-4 / flowCase.Height, 1e6 / flowCase.Height, "the size of (kx, ky)");
        var flow = new Perturbations(flowCase);
        using var job = Job.Begin("Resolving the modes", null, default);
        double Rate(int count)
        {
            job.Report(Math.Pow((double)count / Perturbations.MostFunctions, 3));
            return rate(flow, count);
        }

        return flow.Resolve(Rate, k)?.Rate ?? throw flow.Unresolved(k);
    }
}
