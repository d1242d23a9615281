using System.Runtime.CompilerServices;
using ClosureModel.Numerics;
using static System.Runtime.CompilerServices.MethodImplOptions;
using static ClosureModel.Model.Unknown;

namespace ClosureModel.Column;

/// <summary>The sizes of a column's states, and of changes to them.</summary>
internal static class Norms
{
    /// <summary>A value counts in an error as if it were at least this part of the largest of its kind.</summary>
    private const double ErrorFloor = 0.01;

    [MethodImpl(AggressiveOptimization)]
    public static double LargestTrace(this ColumnSystem column, double[] y)
    {
        Span<Pack> state = Vectors.Of(y);
        Pack largest = 0;
        for (int at = column.Unknowns[Rxx], size = column.Size; at < state.Length; at += size)
        {
            largest = Pack.Max(largest, state[at] + state[at + 1] + state[at + 2]);
        }

        return largest.Largest;
    }

    /// <summary>
    /// The typical size of each unknown in two states. It follows the stresses however small they are.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Measure(this ColumnSystem column, double[] first, double[] second, Span<double> scales)
    {
        Span<Pack> a = Vectors.Of(first), b = Vectors.Of(second)[..a.Length];
        Unknown[] unknowns = column.Unknowns.All;
        Span<double> of = stackalloc double[Unknowns.Count];
        for (int k = 0; k < scales.Length; k++)
        {
            // What decays for ever is let go: L once it counts as zero, and the rest well before it is flushed.
            Pack largest = unknowns[k] == L ? Eddies.LeastLength : unknowns[k] is Theta or Mu ? March.Extinct : 1e-70;
            for (int at = k; at < a.Length; at += scales.Length)
            {
                largest = Pack.Max(largest, Pack.Max(Pack.Abs(a[at]), Pack.Abs(b[at])));
            }

            of[(int)unknowns[k]] = largest.Largest;
        }

        // A field that is zero by symmetry, or on its bound, holds only round-off, which must not set its scale.
        double zz = Math.Max(of[(int)Rzz], 1e-12 * of[(int)Rxx]), u = Math.Max(of[(int)U], 1e-3 * Math.Sqrt(zz));
        double flux = Math.Max(of[(int)Fx], Math.Max(of[(int)Fy], of[(int)Fz])), height = column.Grid.Height;
        double carried = Math.Max(of[(int)Bx], Math.Max(of[(int)By], of[(int)Bz]));
        for (int k = 0; k < scales.Length; k++)
        {
            scales[k] = Math.Max(of[(int)unknowns[k]], unknowns[k] switch
            {
                U => u,
                V => 0.1 * u,
                Theta => 1e-3 * height * Math.Min(flux, Math.Pow(column.Case.FinitePeclet!.Peclet, -2)),
                Mu => 0.1 * height * Math.Abs(column.Case.Composition!.N2),
                Rxx or Ryy => 1e-3 * zz,
                Rzz => zz,
                Rxz => 1e-3 * zz,
                Rxy or Ryz => Math.Max(of[(int)Rxz], 1e-3 * zz),
                Bx or By or Bz => carried,
                Bb => 1e-3 * carried * carried / Math.Max(zz, of[(int)Rxx]),
                Fx or Fy or Fz => flux,
                _ => 0,
            });
        }
    }

    /// <summary>The root mean square of a step's relative error, over the unknowns that evolve.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static double StepError(this ColumnSystem column, double[] error, double[] before, double[] after)
    {
        Span<double> scales = stackalloc double[column.Size];
        column.Measure(before, after, scales);
        Span<Pack> errors = Vectors.Of(error), a = Vectors.Of(before), b = Vectors.Of(after);
        double total = 0;
        for (int k = 0; k < scales.Length; k++)
        {
            Pack floor = ErrorFloor * scales[k], sum = 0;
            for (int at = k; at < errors.Length; at += scales.Length)
            {
                Pack relative = Pack.Flush(errors[at] / (floor + Pack.Min(Pack.Abs(a[at]), Pack.Abs(b[at]))), 1e-30);
                sum += relative * relative;
            }

            // Multiplying by zero, unlike skipping, lets a NaN in an algebraic unknown reject the step.
            total += sum.Sum * Math.Sign(column.Mass[k]);
        }

        return Math.Sqrt(total / (5 * column.Grid.Count));
    }

    /// <summary>The largest entry of a change, relative to the state.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static double LargestChange(this ColumnSystem column, double[] change, double[] y)
    {
        Span<double> scales = stackalloc double[column.Size];
        column.Measure(y, y, scales);
        Span<Pack> changes = Vectors.Of(change), state = Vectors.Of(y);
        Pack largest = 0, sum = 0;
        for (int k = 0; k < scales.Length; k++)
        {
            // What starts from zero in a guess, and acts only linearly, may move by more than its own size.
            double floor = scales[k] * (column.Unknowns.All[k] is V or Mu or (>= Rxy and <= Bb) ? 3 : 0.2);
            for (int at = column.Mass[k] > 0 ? k : state.Length; at < state.Length; at += scales.Length)
            {
                Pack relative = Pack.Abs(changes[at]) / (Pack.Abs(state[at]) + floor);
                (largest, sum) = (Pack.Max(largest, relative), sum + relative);
            }
        }

        return double.IsNaN(sum.Sum) ? double.NaN : largest.Largest;
    }
}
