using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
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

    /// <summary>Writes the transpose of a square matrix.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Transpose(double[] matrix, Span<double> result, int size)
    {
        if (size == Width && Avx512F.IsSupported)
        {
            Transpose(Of(matrix)[..Width], MemoryMarshal.Cast<double, Vector512<double>>(result)[..Width]);
            return;
        }

        if (size == Width && Avx.IsSupported)
        {
            ReadOnlySpan<Vector256<double>> rows = MemoryMarshal.Cast<double, Vector256<double>>(matrix.AsSpan(0, 64));
            Span<Vector256<double>> columns = MemoryMarshal.Cast<double, Vector256<double>>(result[..64]);
            TransposeQuarter(rows, columns);
            TransposeQuarter(rows[1..], columns[8..]);
            TransposeQuarter(rows[8..], columns[1..]);
            TransposeQuarter(rows[9..], columns[9..]);
            return;
        }

        for (int row = 0; row < size; row++)
        {
            for (int column = 0; column < size; column++)
            {
                result[(column * size) + row] = matrix[(row * size) + column];
            }
        }
    }

    /// <summary>All bits set in one lane, or in none if there is no such lane.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Vector512<double> Lane(int index) =>
        Vector512.Equals(Vector512.Create(0L, 1, 2, 3, 4, 5, 6, 7), Vector512.Create((long)index)).AsDouble();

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

    /// <summary>Three perfect shuffles of eight vectors transpose them.</summary>
    [MethodImpl(AggressiveInlining)]
    private static void Transpose(Span<Vector512<double>> rows, Span<Vector512<double>> columns)
    {
        Vector512<long> low = Vector512.Create(0L, 8, 1, 9, 2, 10, 3, 11), high = low + Vector512.Create(4L);
        Vector512<double> a = rows[0], b = rows[1], c = rows[2], d = rows[3];
        Vector512<double> e = rows[4], f = rows[5], g = rows[6], h = rows[7];
        for (int round = 0; round < 3; round++)
        {
            (a, b, c, d, e, f, g, h) = (
                Avx512F.PermuteVar8x64x2(a, low, e), Avx512F.PermuteVar8x64x2(a, high, e),
                Avx512F.PermuteVar8x64x2(b, low, f), Avx512F.PermuteVar8x64x2(b, high, f),
                Avx512F.PermuteVar8x64x2(c, low, g), Avx512F.PermuteVar8x64x2(c, high, g),
                Avx512F.PermuteVar8x64x2(d, low, h), Avx512F.PermuteVar8x64x2(d, high, h));
        }

        (columns[0], columns[1], columns[2], columns[3]) = (a, b, c, d);
        (columns[4], columns[5], columns[6], columns[7]) = (e, f, g, h);
    }

    /// <summary>Transposes 4 by 4 numbers of an 8 by 8 matrix, whose rows are two vectors each.</summary>
    [MethodImpl(AggressiveInlining)]
    private static void TransposeQuarter(ReadOnlySpan<Vector256<double>> rows, Span<Vector256<double>> columns)
    {
        Vector256<double> a = Avx.UnpackLow(rows[0], rows[2]), b = Avx.UnpackHigh(rows[0], rows[2]);
        Vector256<double> c = Avx.UnpackLow(rows[4], rows[6]), d = Avx.UnpackHigh(rows[4], rows[6]);
        (columns[0], columns[2]) = (Avx.Permute2x128(a, c, 0x20), Avx.Permute2x128(b, d, 0x20));
        (columns[4], columns[6]) = (Avx.Permute2x128(a, c, 0x31), Avx.Permute2x128(b, d, 0x31));
    }
}
