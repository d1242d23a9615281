using ClosureModel.Column;
using ClosureModel.Numerics;
using MathNet.Numerics.RootFinding;

namespace ClosureModel.Analysis;

/// <summary>
/// Pseudo-arclength continuation (Keller 1977). The parameter's coordinate runs from 0 at the start to
/// <see cref="span"/> at the target. Lengths are relative to the current state, so they suit stresses of any size.
/// </summary>
internal sealed class Continuation
{
    private const int MostPoints = 2000, MostCorrections = 8;
    private const double LongestArc = 0.15, ShortestArc = 1e-6;

    private readonly Case flowCase;
    private readonly Parameter parameter;
    private readonly Job job;
    private readonly ColumnSystem first;
    private readonly double start, target, span;
    private readonly List<BranchPoint> points = [], folds = [];
    private long steps;

    public Continuation(Case flowCase, Parameter parameter, double target, Job job)
    {
        (this.flowCase, this.parameter, this.target, this.job) = (flowCase.WithoutStart(), parameter, target, job);
        first = new(flowCase);
        start = flowCase.Get(parameter);
        span = IsLogarithmic ? Math.Abs(Math.Log(target / start)) : 4;
    }

    private bool IsLogarithmic => start > 0 && target > 0;

    private Cost Cost => new(job.Elapsed, first.Steps + steps, first.Evaluations + (2 * steps));

    public Branch Follow()
    {
        double[] state = new SteadySearch(first, job).FindState();
        var upward = new Node(first, state, 0, first.Differences.NewState(), 1);
        Node here = Correct(upward, 0, fixedAt: 0) ?? upward;
        points.Add(Point(here, isStable: true));
        for (double arc = LongestArc / 4; arc > ShortestArc && points.Count < MostPoints;)
        {
            // A step that would pass either end lands on it.
            double reach = here.Coordinate + (arc * here.Slope);
            double? end = reach >= span ? span : reach <= 0 ? 0 : null;
            double length = end is null ? arc : (end.Value - here.Coordinate) / here.Slope;
            if (Correct(here, length, end) is not { } next || Dot(here, next.Tangent, next.Slope) < 0.8)
            {
                arc /= 3;
                continue;
            }

            // A fold that cannot be placed is approached again with shorter steps.
            bool isStable = next.Column.IsStable(next.State);
            if (next.Slope * here.Slope < 0 && !TryAddFold(here, length))
            {
                arc /= 3;
                continue;
            }

            points.Add(Point(next, isStable));
            job.Report(folds.Count == 0 ? next.Coordinate / span / 2 : 1 - (next.Coordinate / span / 2));
            if (end is not null)
            {
                return new(parameter, points, folds, end == 0 ? BranchEnd.TurnedBack : BranchEnd.ReachedTarget, Cost);
            }

            (here, arc) = (next, Math.Min(1.5 * arc, LongestArc));
        }

        return new(
            parameter, points, folds, points.Count < MostPoints ? BranchEnd.Stalled : BranchEnd.PointLimit, Cost);
    }

    /// <summary>The inner product of a node's tangent with another direction.</summary>
    private static double Dot(Node at, double[] change, double slope) =>
        Dot(at, at.Tangent, change) + (at.Slope * slope);

    private static double Dot(Node at, double[] a, double[] b)
    {
        double[] scales = new double[at.Column.Size], weighted = [.. a];
        at.Column.Measure(at.State, at.State, scales);
        Vectors.Scale(weighted, [.. scales.Select((scale, k) => at.Column.Mass[k] > 0 ? 1 / (scale * scale) : 0)]);
        return Vectors.Dot(weighted, b) / at.Column.Grid.Count;
    }

    private bool TryAddFold(Node before, double arc)
    {
        Node? fold = null;
        bool isLost = false;
        double SlopeAt(double length)
        {
            fold = isLost ? null : Correct(before, length, null);
            isLost = fold is null;
            return fold?.Slope ?? 0;
        }

        // At a kink of the equations the slope jumps through zero, and only a short arc can place the fold.
        bool isFound = Brent.TryFindRoot(SlopeAt, 0, arc, 1e-7, 40, out _);
        if (fold is null || !(isFound || Math.Abs(fold.Slope) * arc < 1e-6))
        {
            return false;
        }

        folds.Add(Point(fold, isStable: false));
        points.Add(folds[^1]);
        return true;
    }

    /// <summary>Steps along the tangent, then solves across it, or at a fixed coordinate. Null means failure.</summary>
    private Node? Correct(Node from, double arc, double? fixedAt)
    {
        double[] y = [.. from.State], change = new double[y.Length], drift = new double[y.Length];
        Vectors.AddScaled(change, arc, from.Tangent);
        first.Apply(change, y);
        double coordinate = fixedAt ?? from.Coordinate + (arc * from.Slope);
        for (int tries = 0; tries < MostCorrections && coordinate >= 0 && coordinate <= span; tries++, steps++)
        {
            job.ThrowIfCancelled();
            double nudge = (coordinate < span / 2 ? 1 : -1) * Math.Min(1e-6, span / 2);
            ColumnSystem column = ColumnAt(coordinate);
            ColumnAt(coordinate + nudge).Rates(y, drift);
            column.Linearize(y, 0, change);
            Vectors.AddScaled(drift, -1, change);
            Vectors.Scale(drift, [1 / nudge]);
            column.Solve(change);
            column.Solve(drift);

            double along = Dot(from, drift, 1), move = fixedAt is null ? -Dot(from, change, 0) / along : 0;
            Vectors.AddScaled(change, move, drift);
            double size = Math.Max(column.LargestChange(change, y), Math.Abs(move));
            if (!(size < 0.5))
            {
                return null;
            }

            column.Apply(change, y);
            coordinate += move;
            if (size < 1e-7)
            {
                var node = new Node(column, y, coordinate, new double[y.Length], 0);
                double slope = Math.Sign(along) / Math.Sqrt(1 + Dot(node, drift, drift));
                Vectors.AddScaled(node.Tangent, slope, drift);
                return node with { Slope = slope };
            }
        }

        return null;
    }

    private double ValueAt(double coordinate) => coordinate >= span ? target
        : IsLogarithmic ? start * Math.Pow(target / start, coordinate / span)
        : start + ((target - start) * coordinate / span);

    private ColumnSystem ColumnAt(double coordinate) => new(flowCase.With(parameter, ValueAt(coordinate)), first);

    private BranchPoint Point(Node node, bool isStable) => new(
        node.Column.Case.Get(parameter),
        node.Column.ToProfile(node.State, null, Cost,
            [.. node.Column.WarningsOn(node.State), .. isStable ? [] : (Warning[])[Health.Unstable]]),
        isStable);

    /// <summary>A steady state, with the unit tangent of the branch: its change of state and of coordinate.</summary>
    private sealed record Node(ColumnSystem Column, double[] State, double Coordinate, double[] Tangent, double Slope);
}
