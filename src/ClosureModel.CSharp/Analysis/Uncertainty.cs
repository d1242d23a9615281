using System.Collections.Immutable;
using System.Runtime.ExceptionServices;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;
using MathNet.Numerics.Statistics;
using static System.FormattableString;

namespace ClosureModel;

/// <summary>The spread of some numbers over draws of the constants. Each array has one entry for each number.</summary>
public sealed class Band
{
    internal Band(double[][] draws, int failures)
    {
        ImmutableArray<double> Quantile(double part) =>
            [.. draws[0].Select((_, i) => draws.Select(draw => draw[i]).Quantile(part))];
        (Lower, Median, Upper) = (Quantile(0.16), Quantile(0.5), Quantile(0.84));
        (Successes, Failures) = (draws.Length, failures);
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

    /// <inheritdoc/>
    public override string ToString() =>
        string.Join("; ", Median.Take(4).Select((median, i) =>
            Invariant($"{median:G4} ({Lower[i]:G4} to {Upper[i]:G4})")))
        + Invariant($"{(Median.Length > 4 ? "; ..." : "")} from {Successes} draws")
        + (Failures > 0 ? Invariant($"\n  warning: {Failures} more draws had no answer, and are left out.") : "");
}

/// <summary>Carries the paper's errors in its constants through to any result.</summary>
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
    /// The band of any numbers that follow from a case. It uses all cores, and is the same on any number.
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
        ArgumentNullException.ThrowIfNull(measure);
        ArgumentNullException.ThrowIfNull(flowCase);
        var cases = Draw(Require.Between(draws, 2, 1_000_000, nameof(draws)), seed, flowCase.Constants)
            .Select(flowCase.WithConstants);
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
            ? new(values, draws - values.Length)
            : throw new ArgumentException(
                "measure must give the same count of numbers for every case.", nameof(measure));
    }
}
