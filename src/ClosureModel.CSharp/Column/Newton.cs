using System.Runtime.CompilerServices;
using ClosureModel.Numerics;
using static ClosureModel.Model.Unknown;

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
                column.Formulas?.ThrowIfFails(y);
                return true;
            }

            previous = size;
            step = Math.Min(newtonStep, step * Math.Clamp(0.6 / size, 0.5, 100));
        }

        return false;
    }

    /// <summary>Adds a change, but lets what must be positive fall at most tenfold.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Apply(this ColumnSystem column, double[] change, double[] y)
    {
        Span<Pack> state = Vectors.Of(y), changes = Vectors.Of(change);
        Unknown[] unknowns = column.Unknowns.All;
        for (int at = 0, xx = column.Unknowns[Rxx]; at < state.Length; at += unknowns.Length, xx += unknowns.Length)
        {
            Pack trace = state[xx] + state[xx + 1] + state[xx + 2];
            for (int k = 0; k < unknowns.Length; k++)
            {
                Pack next = state[at + k] + changes[at + k];
                next = unknowns[k] is Ryy or Rzz or L ? Pack.Max(next, 0.1 * state[at + k]) : next;
                state[at + k] = Pack.Flush(next, 1e-100);
            }

            state[xx] = Pack.Max(state[xx], (0.1 * trace) - state[xx + 1] - state[xx + 2]);
        }
    }
}
