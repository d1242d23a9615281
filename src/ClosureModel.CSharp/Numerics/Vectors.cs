using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace ClosureModel.Numerics;

/// <summary>Arithmetic on arrays whose length is a multiple of <see cref="Width"/>, a vector at a time.</summary>
internal static class Vectors
{
    public const int Width = 8;

    [MethodImpl(AggressiveInlining)]
    public static Span<Vector512<double>> Of(double[] values) =>
        MemoryMarshal.Cast<double, Vector512<double>>(values.AsSpan());

    [MethodImpl(AggressiveInlining)]
    public static Vector512<double> AddScaled(Vector512<double> sum, double factor, Vector512<double> term) =>
        Vector512.MultiplyAddEstimate(term, Vector512.Create(factor), sum);

    /// <summary>Zeroes the entries below this size, before they reach the slow denormal range. NaN is kept.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Vector512<double> Flush(Vector512<double> values, double tiny) => Vector512.ConditionalSelect(
        Vector512.LessThan(Vector512.Abs(values), Vector512.Create(tiny)), Vector512<double>.Zero, values);

    [MethodImpl(AggressiveInlining)]
    public static void Clear(Span<double> values)
    {
        foreach (ref Vector512<double> vector in MemoryMarshal.Cast<double, Vector512<double>>(values))
        {
            vector = default;
        }
    }

    /// <summary>Writes the lanes of a vector this far apart.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Scatter(Vector512<double> values, Span<double> target, int stride)
    {
        target[7 * stride] = values[7];
        ref double first = ref MemoryMarshal.GetReference(target);
        first = values[0];
        Unsafe.Add(ref first, stride) = values[1];
        Unsafe.Add(ref first, 2 * stride) = values[2];
        Unsafe.Add(ref first, 3 * stride) = values[3];
        Unsafe.Add(ref first, 4 * stride) = values[4];
        Unsafe.Add(ref first, 5 * stride) = values[5];
        Unsafe.Add(ref first, 6 * stride) = values[6];
    }

    /// <summary>All bits set in one lane, or in none if there is no such lane.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Vector512<double> Lane(int index) =>
        Vector512.Equals(Vector512<long>.Indices, Vector512.Create((long)index)).AsDouble();

    /// <summary>sum += factor term.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void AddScaled(double[] sum, double factor, double[] term)
    {
        Span<Vector512<double>> sums = Of(sum), terms = Of(term);
        for (int i = 0; i < sums.Length; i++)
        {
            sums[i] = AddScaled(sums[i], factor, terms[i]);
        }
    }

    /// <summary>Multiplies by factors that repeat along the array.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Scale(double[] values, double[] factors)
    {
        Span<Vector512<double>> all = Of(values), pattern = Of(factors);
        for (int i = 0, j = 0; i < all.Length; i++, j = j + 1 == pattern.Length ? 0 : j + 1)
        {
            all[i] *= pattern[j];
        }
    }

    [MethodImpl(AggressiveOptimization)]
    public static double Dot(double[] a, double[] b)
    {
        Span<Vector512<double>> left = Of(a), right = Of(b);
        Vector512<double> sum = default;
        for (int i = 0; i < left.Length; i++)
        {
            sum += left[i] * right[i];
        }

        return Vector512.Sum(sum);
    }
}
