using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace ClosureModel.Numerics;

/// <summary>Arithmetic on arrays of whole packs, as the states of a <see cref="Layout"/> are.</summary>
internal static class Vectors
{
    [MethodImpl(AggressiveInlining)]
    public static Span<Pack> Of(double[] values) => MemoryMarshal.Cast<double, Pack>(values.AsSpan());

    /// <summary>sum += factor term.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void AddScaled(double[] sum, double factor, double[] term)
    {
        Span<Pack> sums = Of(sum), terms = Of(term)[..sums.Length];
        for (int i = 0; i < sums.Length; i++)
        {
            sums[i] = Pack.MultiplyAdd(terms[i], factor, sums[i]);
        }
    }

    /// <summary>The same with a factor for each unknown of a row.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void AddScaled(double[] sum, ReadOnlySpan<double> factors, double[] term)
    {
        Span<Pack> sums = Of(sum), terms = Of(term)[..sums.Length];
        for (int i = 0, k = 0; i < sums.Length; i++, k = k + 1 == factors.Length ? 0 : k + 1)
        {
            sums[i] = Pack.MultiplyAdd(terms[i], factors[k], sums[i]);
        }
    }

    /// <summary>Multiplies the packs by the factors in turn, again and again: one for each unknown of a row.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Scale(double[] values, ReadOnlySpan<double> factors)
    {
        for (Span<Pack> rest = Of(values); !rest.IsEmpty; rest = rest[factors.Length..])
        {
            Span<Pack> row = rest[..factors.Length];
            for (int k = 0; k < row.Length; k++)
            {
                row[k] = factors[k] * row[k];
            }
        }
    }

    [MethodImpl(AggressiveOptimization)]
    public static double Dot(double[] a, double[] b)
    {
        Span<Pack> left = Of(a), right = Of(b)[..left.Length];
        Pack sum = 0;
        for (int i = 0; i < left.Length; i++)
        {
            sum += left[i] * right[i];
        }

        return sum.Sum;
    }
}
