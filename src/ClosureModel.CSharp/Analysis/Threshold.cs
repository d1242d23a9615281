using System.Collections.Immutable;
using System.Runtime.ExceptionServices;
using static System.FormattableString;

namespace ClosureModel;

/// <summary>The edge of any regime in the plane of two parameters.</summary>
public static class Threshold
{
    private const double Tolerance = 1e-3;

    /// <summary>
    /// For each value of one parameter, the value of another at which a test of the case changes its answer, to 0.1 %.
    /// It is null where the answer is the same at both ends of the range, and one of the edges if there are several.
    /// </summary>
    /// <param name="holds">The test, such as whether a mode grows. It is called from several threads at once.</param>
    /// <param name="along">The parameter that is given.</param>
    /// <param name="values">Its values.</param>
    /// <param name="sought">The parameter whose edge is found, by bisection.</param>
    /// <param name="least">One end of its range.</param>
    /// <param name="most">The other end, which is larger.</param>
    /// <param name="flowCase">Gives all else.</param>
    /// <param name="progress">Receives reports in place of the progress bar.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static ImmutableArray<(double Value, double? Edge)> Follow(
        Func<Case, bool> holds,
        Parameter along,
        IEnumerable<double> values,
        Parameter sought,
        double least,
        double most,
        Case flowCase,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(holds);
        ArgumentNullException.ThrowIfNull(flowCase);
        _ = along != sought ? flowCase.With(sought, least).With(sought, most)
            : throw new ArgumentException(
                $"along and sought are both {along.Name()}, but must differ.", nameof(sought));
        _ = most > least
            ? most
            : throw Require.Refusal(nameof(most), most, Invariant($"above least, which is {least}"));
        double? Edge(Case line)
        {
            (double low, double high, bool below) = (least, most, holds(line.With(sought, least)));
            double Middle() => low > 0 ? Math.Sqrt(low) * Math.Sqrt(high) : (low + high) / 2;
            if (holds(line.With(sought, most)) == below)
            {
                return null;
            }

            for (int steps = 0; steps < 60 && high - low > 2 * Tolerance * Math.Abs(Middle()); steps++)
            {
                (low, high) = holds(line.With(sought, Middle())) == below ? (Middle(), high) : (low, Middle());
            }

            return Middle();
        }

        double[] given = Require.Items(values, 100_000, nameof(values));
        var edges = Sweep.Map(Edge, given.Select(value => flowCase.With(along, value)), progress, cancellation);
        if (edges.FirstOrDefault(edge => !edge.Succeeded)?.Failure is { } failure)
        {
            ExceptionDispatchInfo.Throw(failure);
        }

        return [.. given.Zip(edges, (value, edge) => (value, edge.Value))];
    }
}
