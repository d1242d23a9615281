using ClosureModel.Files;
using static System.FormattableString;

namespace ClosureModel.Analysis;

/// <summary>The problem of fitting some constants to several cases at once.</summary>
internal sealed class JointFit
{
    private readonly Parameter[] chosen;
    private readonly (Case Case, Observations Observations)[] data;
    private readonly double? criticalJPr;

    public JointFit(
        IEnumerable<Parameter> parameters,
        IEnumerable<(Case Case, Observations Observations)> data,
        double? criticalJPr)
    {
        chosen = Require.Items(parameters, 100, nameof(parameters));
        if (!chosen.All(Parameters.IsConstant) || chosen.Distinct().Count() < chosen.Length)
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

        (this.data, this.criticalJPr) = (Require.Items(data, 10_000, nameof(data)), criticalJPr);
    }

    /// <summary>The chosen constants, and then any that follows them.</summary>
    private Parameter[] Varied => criticalJPr is null ? chosen : [.. chosen, Parameter.CNu];

    public ConstantsFit Run(IProgress<WorkProgress>? progress, CancellationToken cancellation)
    {
        using var job = Job.Begin("Fitting constants", progress, cancellation);
        Trial[] trials = [.. data.Select(set => new Trial(set.Case, set.Observations, Varied, job))];
        foreach ((Trial first, Trial next) in trials.Zip(trials.Skip(1)))
        {
            next.Leader = next.Case == first.Case ? first : null;
        }

        double[] start = Array.ConvertAll(chosen, StartOf);
        (int calls, double? epsilon) = (0, null);
        double[]? Predict(double[] values, bool isNearby)
        {
            job.Report(1 - Math.Exp(-++calls / (10.0 * ((2 * chosen.Length) + 1))));

            // The threshold is a maximum over epsilon, so a slope needs no new search for that.
            epsilon = isNearby ? epsilon : null;
            double[]? all = WithFollower(values, ref epsilon);
            Case? Change(Case flowCase) => all is null ? null : flowCase.TryWith(Varied, all);
            double[]?[] each =
            [
                .. trials.Select(trial => isNearby ? trial.PredictNearby(Change) : trial.Predict(Change))
                    .TakeWhile(predicted => predicted is not null),
            ];
            return each.Length == trials.Length ? [.. each.SelectMany(predicted => predicted!)] : null;
        }

        (Profile?[]? States, double? Epsilon) reached = default;
        var problem = new LeastSquares(
            values => Predict(values, isNearby: false),
            [.. trials.SelectMany(trial => trial.Observations.Values)],
            [.. trials.SelectMany(trial => trial.Observations.Weights)],
            chosen.Length)
        {
            Nearby = values => Predict(values, isNearby: true),
            IsSigned = k => data[0].Case.IsSigned(chosen[k]),
            Improved = _ => reached = (Array.ConvertAll(trials, trial => trial.Profile), epsilon),
        };
        (double[] best, bool converged) = double.IsFinite(problem.Misfit(start)) ? problem.Minimize(start) : default;
        Trial.Restore(trials, reached.States ?? throw StartFailure(trials));
        epsilon = reached.Epsilon;
        double[][] covariance = problem.Covariance(best);
        Estimate[] estimates = Estimates(best, covariance);
        var warnings = FitWarnings.Of(problem, estimates, converged, trials);
        return new(this, estimates, covariance, [.. trials.Select(trial => trial.Profile!)],
            [.. trials.Select(trial => trial.Residuals)])
        {
            Cost = new(job.Elapsed, trials.Sum(t => t.Cost.Steps), trials.Sum(t => t.Cost.Evaluations)),
            Warnings = warnings,
        };
    }

    /// <summary>A case with these values of the chosen constants, and any that follows them.</summary>
    public Case Apply(double[] values, Case flowCase)
    {
        double? epsilon = null;
        return Varied.Zip(WithFollower(values, ref epsilon) ?? values)
            .Aggregate(flowCase, (c, set) => c.With(set.First, set.Second));
    }

    /// <summary>
    /// The jackknife (Tukey 1958): (n - 1) / n times the scatter of the n fits that each leave out one case.
    /// </summary>
    public ConstantsFit LeaveOneOut(ConstantsFit fit, Job job)
    {
        // Equal cases count as one even if they were built twice, or one run's fields would pass for independent runs.
        string[] keys =
            [.. data.Select(set => Convert.ToBase64String(JsonFile.ToBytes(SavedCase.Of(set.Case.WithoutStart()))))];
        string[] cases = [.. keys.Distinct()];
        if (cases.Length < 3)
        {
            throw new ArgumentException(
                Invariant($"fit has {cases.Length} case(s), but leaving one out needs at least 3."), nameof(fit));
        }

        Case[] starts = [.. keys.Select(key => fit.Profiles[Array.IndexOf(keys, key)].Case)];
        ConstantsFit Without(string key, int done)
        {
            job.Report((double)done / cases.Length);
            var rest = data.Select((set, i) => (starts[i], set.Observations)).Where((_, i) => keys[i] != key);
            return new JointFit(chosen, rest, criticalJPr).Run(null, default);
        }

        ConstantsFit[] refits = [.. cases.Select(Without)];
        int[] all = [.. Enumerable.Range(0, chosen.Length)];
        bool IsUnseen(int k) => refits.Append(fit).Any(each => !double.IsFinite(each.Estimates[k].StandardError));
        double Departure(ConstantsFit refit, int k) =>
            refit.Estimates[k].Value - refits.Average(each => each.Estimates[k].Value);
        double Entry(int i, int j) => IsUnseen(i) || IsUnseen(j)
            ? i == j ? double.PositiveInfinity : 0
            : (refits.Length - 1) * refits.Average(refit => Departure(refit, i) * Departure(refit, j));
        double[][] covariance = Array.ConvertAll(all, i => Array.ConvertAll(all, j => Entry(i, j)));
        Estimate[] estimates = Estimates([.. fit.Estimates.Select(estimate => estimate.Value)], covariance);
        bool IsOfSearch(Warning warning) => warning.Kind == WarningKind.FitAtEdge || warning == FitWarnings.Unconverged;
        return new(this, estimates, covariance, fit.Profiles, fit.Residuals)
        {
            Cost = refits.Aggregate(fit.Cost, (sum, refit) => sum.Plus(refit.Cost)),
            Warnings =
            [
                .. FitWarnings.Undetermined(estimates),
                .. fit.Warnings.Where(warning => warning.Kind != WarningKind.Undetermined || IsOfSearch(warning)),
                .. refits.SelectMany(refit => refit.Warnings).Where(IsOfSearch).Except(fit.Warnings)
                    .Select(warning => new Warning(warning.Kind, $"Without one case: {warning.Message}")),
            ],
        };
    }

    private static Exception StartFailure(Trial[] trials) =>
        trials.Select(trial => (Exception?)trial.Failure).FirstOrDefault(failure => failure is not null)
        ?? new ArgumentException(
            "The fit cannot start: a case lacks one of the constants, or the threshold asks for a CNu out of range.");

    /// <summary>
    /// The logarithm of a constant that an earlier fit drove to zero could not come back, so it is lifted.
    /// </summary>
    private double StartOf(Parameter constant)
    {
        Array.ForEach(data, set => set.Case.Get(constant));
        return data[0].Case.Get(constant) switch
        {
            var value when data[0].Case.IsSigned(constant) => value,
            0 => throw Require.Refusal(
                $"the first {constant.Name()}", 0, "above 0, unless Term.signed allows either sign"),
            < 2e-6 => 1e-3,
            var value => Math.Min(value, 5e5),
        };
    }

    private Estimate[] Estimates(double[] values, double[][] covariance) =>
    [
        .. chosen.Select((constant, k) =>
            new Estimate(constant, values[k], covariance[k][k]) { IsSigned = data[0].Case.IsSigned(constant) }),
    ];

    /// <summary>The values of <see cref="Varied"/>, or null if one is out of range.</summary>
    private double[]? WithFollower(double[] values, ref double? epsilon)
    {
        if (criticalJPr is not { } threshold)
        {
            return values;
        }

        Constants? constants = data[0].Case.TryWith(chosen, values)?.Constants;
        return constants is null
            ? null
            : [.. values,
                Local.JPrAtFold(constants.WithCNu(1), epsilon ??= Local.MostUnstable(constants).Epsilon) / threshold];
    }
}
