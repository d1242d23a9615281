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
        var trial = new Trial(flowCase, observations, job);
        Case constant = flowCase.WithEddyScale(ClosureModel.EddyScale.Constant(1));
        (Profile? State, double Misfit) reached = default;
        Func<double[], double[]?> Model(Func<Case, double[]?> predict) => length =>
            Variant(constant, [Parameter.L], length) is { } variant ? predict(variant) : null;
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
        ImmutableArray<Warning> warnings = [.. rivals, .. WarningsOn(problem, [estimate], best.Converged, [trial])];
        return new(estimate, trial, warnings);
    }

    /// <summary>The values of some constants that best fit several cases' observations at once.</summary>
    /// <param name="parameters">
    /// The constants to fit. Each starts from the first case's value, which must be above 0.
    /// </param>
    /// <param name="data">Cases with their observations. Weights are compared across all of them.</param>
    /// <param name="progress">Receives reports in place of the progress bar.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="SolveException">A case has no stable turbulent state at the start.</exception>
    public static ConstantsFit Constants(
        IEnumerable<Parameter> parameters,
        IEnumerable<(Case Case, Observations Observations)> data,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellation = default) => Constants(parameters, data, null, progress, cancellation);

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
        Constants(parameters, data, Require.Positive(criticalJPr, nameof(criticalJPr)), progress, cancellation);

    private static ConstantsFit Constants(
        IEnumerable<Parameter> parameters,
        IEnumerable<(Case Case, Observations Observations)> data,
        double? criticalJPr,
        IProgress<WorkProgress>? progress,
        CancellationToken cancellation)
    {
        Parameter[] chosen = Require.Items(parameters, 100, nameof(parameters));
        if (chosen.Any(parameter => parameter < Parameter.C1) || chosen.Distinct().Count() < chosen.Length)
        {
            throw new ArgumentException(
                $"parameters is {string.Join(", ", chosen.Select(p => p.Name()))}, "
                + "but must name constants of the closure, each once.",
                nameof(parameters));
        }

        if (criticalJPr is not null && chosen.Contains(Parameter.CNu))
        {
            throw new ArgumentException("parameters has CNu, which the threshold sets.", nameof(parameters));
        }

        using var job = Job.Begin("Fitting constants", progress, cancellation);
        Trial[] trials =
            [.. Require.Items(data, 10_000, nameof(data)).Select(set => new Trial(set.Case, set.Observations, job))];
        foreach ((Trial first, Trial next) in trials.Zip(trials.Skip(1)))
        {
            next.Leader = next.Case == first.Case ? first : null;
        }

        double[] start =
            Array.ConvertAll(chosen, p => Require.Between(trials[0].Case.Get(p), 2e-6, 5e5, $"the first {p.Name()}"));
        int calls = 0;
        double epsilon = 0;
        double[]? Predict(double[] values, bool isNearby)
        {
            job.Report(1 - Math.Exp(-++calls / (10.0 * ((2 * chosen.Length) + 1))));
            Parameter[] varied = chosen;
            if (criticalJPr is { } threshold && Variant(trials[0].Case, chosen, values) is { } first)
            {
                // The threshold is a maximum over epsilon, so a slope needs no new search for that.
                epsilon = isNearby ? epsilon : Local.MostUnstable(first.Constants).Epsilon;
                varied = [.. chosen, Parameter.CNu];
                values = [.. values, Local.JPrAtFold(first.Constants.WithCNu(1), epsilon) / threshold];
            }

            double[]? Of(Trial trial) => Variant(trial.Case, varied, values) is not { } variant ? null
                : isNearby ? trial.PredictNearby(variant)
                : trial.Predict(variant);
            double[]?[] each = [.. trials.Select(Of).TakeWhile(predicted => predicted is not null)];
            return each.Length == trials.Length ? [.. each.SelectMany(predicted => predicted!)] : null;
        }

        Profile?[]? states = null;
        var problem = new LeastSquares(
            values => Predict(values, isNearby: false),
            [.. trials.SelectMany(trial => trial.Observations.Values)],
            [.. trials.SelectMany(trial => trial.Observations.Weights)],
            chosen.Length)
        {
            Nearby = values => Predict(values, isNearby: true),
            Improved = _ => states = Array.ConvertAll(trials, trial => trial.Profile),
        };
        (double[] best, bool converged) = double.IsFinite(problem.Misfit(start)) ? problem.Minimize(start) : default;
        Restore(trials, states ?? throw trials.First(trial => trial.Failure is not null).Failure!);
        double[][] covariance = problem.Covariance(best);
        Estimate[] estimates = [.. chosen.Select((parameter, k) => new Estimate(parameter, best[k], covariance[k][k]))];
        ImmutableArray<Warning> warnings = WarningsOn(problem, estimates, converged, trials);
        var cost = new Cost(job.Elapsed, trials.Sum(t => t.Cost.Steps), trials.Sum(t => t.Cost.Evaluations));
        return new(estimates, covariance, trials, cost, warnings);
    }

    /// <summary>The case with these values, or null if one is outside the range that a case accepts.</summary>
    private static Case? Variant(Case flowCase, Parameter[] parameters, double[] values)
    {
        try
        {
            return parameters.Zip(values).Aggregate(flowCase, (c, set) => c.With(set.First, set.Second));
        }
        catch (ArgumentOutOfRangeException)
        {
            return null;
        }
    }

    private static void Restore(Trial[] trials, Profile?[] states)
    {
        foreach ((Trial trial, Profile? state) in trials.Zip(states))
        {
            trial.Profile = state;
        }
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

    private static ImmutableArray<Warning> WarningsOn(
        LeastSquares problem, Estimate[] estimates, bool converged, Trial[] trials)
    {
        Profile?[] states = Array.ConvertAll(trials, trial => trial.Profile);
        bool IsAtEdge(Estimate estimate, int k)
        {
            // A parameter that the data do not see may have run to the end of its range, which is no such edge.
            bool isAtEdge = double.IsFinite(estimate.StandardError)
                && problem.IsAtEdge([.. estimates.Select(e => e.Value)], k);
            Restore(trials, states);
            return isAtEdge;
        }

        return
        [
            .. estimates.Where(estimate => !estimate.IsDetermined).Select(estimate => new Warning(
                WarningKind.Undetermined,
                $"The data cannot determine {estimate.Parameter.Name()}. Hold it fixed, or add other cases or fields.")),
            .. estimates.Where(IsAtEdge).Select(estimate => new Warning(
                WarningKind.FitAtEdge,
                $"This {estimate.Parameter.Name()} is at the edge of stable turbulence. The data may ask for a flow that the "
                + "closure does not have, so look at the residuals, and do not rely on the standard error.")),
            .. converged
                ? []
                : (Warning[])[new(WarningKind.Undetermined, "The fit stopped before it found a minimum.")],
            .. trials.SelectMany(trial => trial.Profile!.Warnings).DistinctBy(warning => warning.Kind),
        ];
    }
}
