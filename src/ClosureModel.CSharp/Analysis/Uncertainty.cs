using System.Collections.Immutable;
using System.Runtime.ExceptionServices;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Random;
using MathNet.Numerics.Statistics;
using static System.FormattableString;

namespace ClosureModel;

/// <summary>The spread of some numbers over draws of the constants. Each array has one entry for each number.</summary>
public sealed class Band
{
    internal Band(double[][] draws, int failures, ImmutableArray<Warning> warnings)
    {
        ImmutableArray<double> Quantile(double part) =>
            [.. draws[0].Select((_, i) => draws.Select(draw => draw[i]).Quantile(part))];
        (Lower, Median, Upper) = (Quantile(0.16), Quantile(0.5), Quantile(0.84));
        (Successes, Failures, Warnings) = (draws.Length, failures, warnings);
    }

    /// <summary>The 16th percentile.</summary>
    public ImmutableArray<double> Lower { get; }

    /// <summary>The median.</summary>
    public ImmutableArray<double> Median { get; }

    /// <summary>The 84th percentile.</summary>
    public ImmutableArray<double> Upper { get; }

    /// <summary>The draws that the band rests on.</summary>
    public int Successes { get; }

    /// <summary>
    /// The draws that had no answer, such as those with no turbulent state. The band leaves them out.
    /// </summary>
    public int Failures { get; }

    /// <summary>The reasons to read the band with care, such as a constant whose error is not in it.</summary>
    public ImmutableArray<Warning> Warnings { get; }

    /// <inheritdoc/>
    public override string ToString() =>
        string.Join("; ", Median.Take(4).Select((median, i) =>
            Invariant($"{median:G4} ({Lower[i]:G4} to {Upper[i]:G4})")))
        + Invariant($"{(Median.Length > 4 ? "; ..." : "")} from {Successes} draws")
        + (Failures > 0 ? Invariant($"\n  warning: {Failures} more draws had no answer, and are left out.") : "")
        + Warning.Lines(Warnings);
}

/// <summary>Carries the errors of the constants through to any result.</summary>
public static class Uncertainty
{
    /// <summary>
    /// Independent log-normal draws about these constants. One standard deviation is a factor of 1.2 in C1, C2 and CNu,
    /// and of 1.5 in CNuKappa. CTurb is kept.
    /// </summary>
    /// <param name="draws">From 1 to 1,000,000.</param>
    /// <param name="seed">The same seed gives the same draws.</param>
    /// <param name="constants">The medians.</param>
    public static ImmutableArray<Constants> Draw(int draws, int seed, Constants constants)
    {
        ArgumentNullException.ThrowIfNull(constants);
        var random = new MersenneTwister(seed);
        double Drawn(ConstantAttribute constant) =>
            constant.Spread > 1 ? LogNormal.Sample(random, 0, Math.Log(constant.Spread)) : 1;
        int count = Require.Between(draws, 1, 1_000_000, nameof(draws));
        return [.. Enumerable.Range(0, count).Select(_ => constants.Times(Drawn))];
    }

    /// <summary>
    /// The band of any numbers that follow from a case, from the paper's errors in its four constants. It warns of any
    /// other constant that acts. It uses all cores, and is the same on any number.
    /// </summary>
    /// <param name="draws">From 2 to 1,000,000. With 200, the edges are good to about 5 % of the band's width.</param>
    /// <param name="seed">The same seed gives the same band.</param>
    /// <param name="measure">Gives the same count of finite numbers for every case.</param>
    /// <param name="flowCase">Its constants are the medians.</param>
    /// <param name="progress">Receives reports in place of the progress bar.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="SolveException">No draw had an answer.</exception>
    public static Band Band(
        int draws,
        int seed,
        Func<Case, IEnumerable<double>> measure,
        Case flowCase,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(flowCase);
        Constants c = flowCase.Constants;
        Parameter[] held =
        [
            .. c.InUse.Where(each => each.Spread == 1 && c[each.Symbol] != 0).Select(each => each.Symbol),
            .. ConstantAttribute.All.Where(each => each.IsOfParent && flowCase.FinitePeclet is not null)
            .Select(each => each.Symbol),
            .. c.Terms.SelectMany(term => term.Parameters),
        ];
        Warning warning = new(
            WarningKind.HeldConstant,
            $"The paper gives no error for {string.Join(", ", held.Select(ParameterNames.Name))}, so the band holds "
            + $"{(held.Length == 1 ? "it" : "them")} fixed. Use Uncertainty.bandOfErrors or bandOfFit.");
        var cases = Draw(Checked(draws), seed, c).Select(flowCase.WithConstants);
        return Over(cases, measure, held is [] ? [] : [warning], progress, cancellation);
    }

    /// <summary>The band from independent errors of your own, in any parameters. The others are held.</summary>
    /// <param name="errors">
    /// Each parameter with its standard deviation, above 0. A signed constant is drawn from a normal distribution, and
    /// any other from a log-normal one with the same relative error.
    /// </param>
    /// <param name="draws">From 2 to 1,000,000.</param>
    /// <param name="seed">The same seed gives the same band.</param>
    /// <param name="measure">Gives the same count of finite numbers for every case.</param>
    /// <param name="flowCase">Its values are the medians.</param>
    /// <param name="progress">Receives reports in place of the progress bar.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="SolveException">No draw had an answer.</exception>
    public static Band BandOfErrors(
        IEnumerable<(Parameter Parameter, double Error)> errors,
        int draws,
        int seed,
        Func<Case, IEnumerable<double>> measure,
        Case flowCase,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(flowCase);
        var given = Require.Items(errors, 100, nameof(errors));
        Estimate[] estimates = Array.ConvertAll(given, each =>
            new Estimate(
                each.Parameter, flowCase.Get(each.Parameter), Math.Pow(Require.Positive(each.Error, nameof(errors)), 2))
            {
                IsSigned = flowCase.IsSigned(each.Parameter),
            });
        if (given.DistinctBy(each => each.Parameter).Count() < given.Length)
        {
            throw new ArgumentException("errors must name each parameter once.", nameof(errors));
        }

        var cases = Correlated(estimates, (i, j) => i == j ? Math.Pow(given[i].Error, 2) : 0, Checked(draws), seed)
            .Select(values =>
                given.Zip(values).Aggregate(flowCase, (c, set) => c.With(set.First.Parameter, set.Second)));
        return Over(cases, measure, [], progress, cancellation);
    }

    /// <summary>The band from a fit's own covariance. The case takes the fit's constants in place of its own.</summary>
    /// <param name="fit">
    /// It must determine each constant that is not signed. For simulations, use <see cref="Fit.LeaveOneOut"/>.
    /// </param>
    /// <param name="draws">From 2 to 1,000,000.</param>
    /// <param name="seed">The same seed gives the same band.</param>
    /// <param name="measure">Gives the same count of finite numbers for every case.</param>
    /// <param name="flowCase">Any case, which the fit need not have seen.</param>
    /// <param name="progress">Receives reports in place of the progress bar.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="SolveException">No draw had an answer.</exception>
    public static Band BandOfFit(
        ConstantsFit fit,
        int draws,
        int seed,
        Func<Case, IEnumerable<double>> measure,
        Case flowCase,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(fit);
        ArgumentNullException.ThrowIfNull(flowCase);
        var cases = Correlated([.. fit.Estimates], (i, j) => fit.Covariance[i][j], Checked(draws), seed)
            .Select(values => fit.Problem.Apply(values, flowCase.WithConstants(fit.Constants)));
        return Over(cases, measure, [.. fit.Warnings.Where(warning => warning.Kind == WarningKind.FitAtEdge)], progress,
            cancellation);
    }

    private static int Checked(int draws) => Require.Between(draws, 2, 1_000_000, nameof(draws));

    /// <summary>Draws that are jointly normal in the signed parameters and the logarithms of the others.</summary>
    private static double[][] Correlated(Estimate[] estimates, Func<int, int, double> covariance, int draws, int seed)
    {
        if (Array.Find(estimates, e =>
            !(e.IsDetermined || (e.IsSigned && double.IsFinite(e.StandardError)))) is { } unknown)
        {
            throw new ArgumentException(Invariant(
                $"{unknown.Parameter.Name()} is {unknown.Value:G4} with an error of {unknown.StandardError:G2}, ")
                + "which is too large to draw from. Hold it fixed.");
        }

        // The jackknife's covariance may be singular, so its root comes from its eigenvectors.
        double Unit(int k) => estimates[k].IsSigned ? 1 : estimates[k].Value;
        int count = estimates.Length;
        var evd = Matrix<double>.Build.Dense(count, count, (i, j) => covariance(i, j) / (Unit(i) * Unit(j)))
            .Evd(Symmetricity.Symmetric);
        Matrix<double> root = evd.EigenVectors * evd.D.PointwiseMaximum(0).PointwiseSqrt();
        var normal = new Normal(new MersenneTwister(seed));
        double[] Drawn(Vector<double> moves) =>
            [.. estimates.Zip(moves, (e, move) => e.IsSigned ? e.Value + move : e.Value * Math.Exp(move))];
        return [.. Enumerable.Range(0, draws).Select(_ => Drawn(root * Vector<double>.Build.Random(count, normal)))];
    }

    private static Band Over(
        IEnumerable<Case> cases,
        Func<Case, IEnumerable<double>> measure,
        ImmutableArray<Warning> warnings,
        IProgress<WorkProgress>? progress,
        CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(measure);
        double[] Measure(Case drawn) =>
            [.. measure(drawn).Select(value => Require.Finite(value, "a value of measure"))];
        var outcomes = Sweep.Map(Measure, cases, progress, cancellation);
        double[][] values = [.. outcomes.Where(outcome => outcome.Succeeded).Select(outcome => outcome.Value)];
        Exception? fatal = outcomes.Select(outcome => outcome.Failure)
            .FirstOrDefault(failure => failure is not null && (values.Length == 0 || failure is not SolveException));
        if (fatal is not null)
        {
            ExceptionDispatchInfo.Throw(fatal);
        }

        return values.All(draw => draw.Length == values[0].Length)
            ? new(values, outcomes.Length - values.Length, warnings)
            : throw new ArgumentException(
                "measure must give the same count of numbers for every case.", nameof(measure));
    }
}
