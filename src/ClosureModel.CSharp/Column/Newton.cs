using System.Runtime.CompilerServices;
using static ClosureModel.Column.Unknown;

namespace ClosureModel.Column;

/// <summary>
/// Pseudo-transient continuation (Kelley and Keyes 1998): implicit Euler steps that lengthen as the state settles,
/// until they are Newton's. The early steps follow the flow's own dynamics, and so head for a stable state.
/// </summary>
internal static class Newton
{
    /// <summary>Moves y to a turbulent steady state. On success the matrix is left factored with no shift.</summary>
    public static bool TryConverge(ColumnSystem column, double[] y, double step, int mostSteps, Job job)
    {
        double[] change = column.Differences.NewState();
        double newtonStep = 10 * column.SlowestTime, previous = double.PositiveInfinity;
        double faded = 1e-6 * column.LargestTrace(y);
        for (int tries = 0; tries < mostSteps && column.LargestTrace(y) > faded; tries++)
        {
            job.ThrowIfCancelled();
            bool isNewton = step >= newtonStep;
            column.Linearize(y, isNewton ? 0 : 1 / step, change);
            column.Solve(change);
            double size = column.LargestChange(change, y);
            if (!(size < 1))
            {
                step = Math.Min(step, newtonStep) / 8;
                continue;
            }

            column.Apply(change, y);

            // On a very fine grid, round-off stops the changes from shrinking.
            if (isNewton && (size < 1e-7 || (size < 1e-5 && size > 0.9 * previous)))
            {
                return true;
            }

            previous = size;
            step = Math.Min(newtonStep, step * Math.Clamp(0.6 / size, 0.5, 100));
        }

        return false;
    }

    /// <summary>The largest entry of a change, relative to the state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double LargestChange(this ColumnSystem column, double[] change, double[] y)
    {
        int size = column.Size;
        Span<double> scales = stackalloc double[size];
        column.Measure(y, y, scales);
        double largest = 0;
        for (int k = 0; k < size; k++)
        {
            for (int at = column.Mass[k] > 0 ? k : y.Length; at < y.Length; at += size)
            {
                largest = Math.Max(largest, Math.Abs(change[at]) / (Math.Abs(y[at]) + (0.2 * scales[k])));
            }
        }

        return largest;
    }

    /// <summary>Adds a change, but lets what must be positive fall at most tenfold.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Apply(this ColumnSystem column, double[] change, double[] y)
    {
        for (int at = 0, size = column.Size; at < y.Length; at += size)
        {
            double trace = y[at + Rxx] + y[at + Ryy] + y[at + Rzz];
            for (int k = 0; k < size; k++)
            {
                double next = y[at + k] + change[at + k];
                next = k is Ryy or Rzz or L ? Math.Max(next, 0.1 * y[at + k]) : next;
                y[at + k] = Math.Abs(next) < 1e-100 ? 0 : next;
            }

            y[at + Rxx] = Math.Max(y[at + Rxx], (0.1 * trace) - y[at + Ryy] - y[at + Rzz]);
        }
    }
}
