using System.Collections.Immutable;
using ClosureModel.Analysis;
using static System.FormattableString;

namespace ClosureModel;

/// <summary>Fits the closure's steady states to observations, by the Levenberg-Marquardt method.</summary>
public static class Fit
{
    private const double ScanFactor = 1.3;
    private const int ScanSteps = 9;

    /// <summary>The constant L that best fits the observations, as in the paper's Figure 7.</summary>
    /// <param name="observations">At least two. The paper uses the mean flow.</param>
    /// <param name="flowCase">
    /// The search covers a factor of ten about its L, if constant, or an eighth of its height.
    /// </param>
    /// <param name="progress">Receives reports in place of the progress bar.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="SolveException">No L in that range has a stable turbulent state.</exception>
    public static EddyScaleFit EddyScale(
        Observations observations,
        Case flowCase,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        using var job = Job.Begin("Fitting L", progress, cancellation);
        var trial = new Trial(flowCase, observations, [], job);
        EddyScale constant = ClosureModel.EddyScale.Constant(1);
        (Profile? State, double Misfit) reached = default;
        Func<double[], double[]?> Model(Func<Func<Case, Case?>, double[]?> predict) => length =>
            predict(c => c.WithEddyScale(constant).TryWith([Parameter.L], length));
        var problem = new LeastSquares(Model(trial.Predict), [.. observations.Values], [.. observations.Weights], 1)
        {
            Nearby = Model(trial.PredictNearby),
            Improved = misfit => reached = (trial.Profile, misfit),
        };
        double centre = flowCase.EddyScale is { Kind: EddyScaleKind.Prescribed, Length.Constant: { } given }
            ? given
            : flowCase.Height / 8;

        // Near the edge of turbulence a state is found only from one close by, so each minimum keeps its own.
        (double Length, bool Converged, double Misfit, Profile? State) Descend((double Length, Profile State) start)
        {
            (trial.Profile, reached) = (start.State, (null, double.PositiveInfinity));
            (double[] found, bool converged) = problem.Minimize([start.Length]);
            return (found[0], converged, reached.Misfit, reached.State);
        }

        var minima = Starts(problem, trial, centre, job).Select(Descend)
            .Where(found => double.IsFinite(found.Misfit)).OrderBy(found => found.Misfit).ToArray();
        double allowed = minima.Length > 0 ? problem.Plausible(minima[0].Misfit) : throw trial.Failure!;

        // Among minima that the data cannot tell apart, the user's own start decides.
        var plausible = Array.FindAll(minima, found => found.Misfit <= allowed);
        var best = plausible.MinBy(found => Math.Abs(Math.Log(found.Length / centre)));
        trial.Profile = best.State;
        var estimate = new Estimate(Parameter.L, best.Length, problem.Covariance([best.Length])[0][0]);
        IEnumerable<Warning> rivals = plausible
            .Where(other => Math.Abs((other.Length / best.Length) - 1) > 0.01)
            .Take(1)
            .Select(other => new Warning(
                WarningKind.AmbiguousFit, Invariant($"The data cannot tell this L from L = {other.Length:G4}.")));
        ImmutableArray<Warning> warnings = [.. rivals, .. FitWarnings.Of(problem, [estimate], best.Converged, [trial])];
        return new(estimate, trial, warnings);
    }

    /// <summary>The values of some constants that best fit several cases' observations at once.</summary>
    /// <param name="parameters">
    /// The constants to fit. Each starts from the first case's value, which must not be 0 unless it is signed.
    /// </param>
    /// <param name="data">Cases with their observations. Weights are compared across all of them.</param>
    /// <param name="progress">Receives reports in place of the progress bar.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="SolveException">A case has no stable turbulent state at the start.</exception>
    public static ConstantsFit Constants(
        IEnumerable<Parameter> parameters,
        IEnumerable<(Case Case, Observations Observations)> data,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellation = default) => new JointFit(parameters, data, null).Run(progress, cancellation);

    /// <summary>
    /// As <c>Constants</c>, but C_nu is not free: it follows the others, as in the last step of the paper's
    /// calibration, so that turbulence ends at <paramref name="criticalJPr"/>.
    /// </summary>
    /// <exception cref="SolveException">A case has no stable turbulent state at the start.</exception>
    public static ConstantsFit ConstantsWithThreshold(
        double criticalJPr,
        IEnumerable<Parameter> parameters,
        IEnumerable<(Case Case, Observations Observations)> data,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellation = default) =>
        new JointFit(parameters, data, Require.Positive(criticalJPr, nameof(criticalJPr))).Run(progress, cancellation);

    /// <summary>
    /// The same fit, with the errors and covariance that come from fitting again without each case in turn (the
    /// jackknife). Use it for simulated profiles, whose points do not err independently.
    /// </summary>
    /// <param name="fit">A fit to at least three cases.</param>
    /// <param name="progress">Receives reports in place of the progress bar.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static ConstantsFit LeaveOneOut(
        ConstantsFit fit, IProgress<WorkProgress>? progress = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(fit);
        using var job = Job.Begin("Leaving out each case", progress, cancellation);
        return fit.Problem.LeaveOneOut(fit, job);
    }

    /// <summary>
    /// The dips of a coarse scan. Stratification damps large eddies and viscosity small ones, so the mean flow is
    /// slowest at an L between, and the misfit often has a minimum on each side of it.
    /// </summary>
    private static IEnumerable<(double, Profile)> Starts(LeastSquares problem, Trial trial, double centre, Job job)
    {
        SortedList<double, double> scan = [];
        Dictionary<double, Profile?> states = [];
        foreach (int way in (int[])[-1, 1])
        {
            for (int step = Math.Max(way, 0); step <= ScanSteps; step++)
            {
                double length = centre * Math.Pow(ScanFactor, way * step), misfit = problem.Misfit([length]);
                (scan[length], states[length]) = (misfit, trial.Profile);
                job.Report(0.8 * scan.Count / ((2 * ScanSteps) + 1));
                if (double.IsInfinity(misfit) && scan.Values.Any(double.IsFinite))
                {
                    break;
                }
            }
        }

        // Two minima may share one dip, so the search also starts from each side of the deepest.
        IList<double> misfits = scan.Values;
        int deepest = misfits.IndexOf(misfits.Min());
        bool IsDip(int i) => misfits.Skip(i - 1).Take(i == 0 ? 2 : 3).Min() == misfits[i];
        return Enumerable.Range(0, scan.Count)
            .Where(i => double.IsFinite(misfits[i]) && (IsDip(i) || Math.Abs(i - deepest) == 1))
            .OrderBy(i => misfits[i]).Take(5).Select(i => (scan.Keys[i], states[scan.Keys[i]]!));
    }
}
