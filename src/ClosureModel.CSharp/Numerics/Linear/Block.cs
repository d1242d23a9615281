using System.Numerics;
using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace ClosureModel.Numerics;

/// <summary>The unknowns of a point, at most ten, as a type: the compiler then specializes the code for them.</summary>
internal interface ISize
{
    static abstract int Count { get; }
}

/// <summary>Small square matrices, stored column by column. Each lane holds a matrix of its own.</summary>
internal static unsafe class Block<TSize>
    where TSize : struct, ISize
{
    /// <summary>The product of two entries above this is not denormal.</summary>
    private const double Tiny = 1e-140;

    /// <summary>
    /// y = A x, or y += A x, where y may be x. It is written out so that the sums stay in registers: the compiler
    /// unrolls no such loop, but does drop the lines beyond the size.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static void Apply(Pack* a, Pack* x, Pack* y, bool add)
    {
        Vector<double> e0 = Load(y, 0, add), e1 = Load(y, 1, add), e2 = Load(y, 2, add), e3 = Load(y, 3, add);
        Vector<double> e4 = Load(y, 4, add), e5 = Load(y, 5, add), e6 = Load(y, 6, add), e7 = Load(y, 7, add);
        Vector<double> e8 = Load(y, 8, add), e9 = Load(y, 9, add);
        for (Pack* end = x + TSize.Count; x < end; x++, a += TSize.Count)
        {
            Vector<double> factor = x->Lanes;
            e0 = TSize.Count > 0 ? Vector.MultiplyAddEstimate(a[0].Lanes, factor, e0) : e0;
            e1 = TSize.Count > 1 ? Vector.MultiplyAddEstimate(a[1].Lanes, factor, e1) : e1;
            e2 = TSize.Count > 2 ? Vector.MultiplyAddEstimate(a[2].Lanes, factor, e2) : e2;
            e3 = TSize.Count > 3 ? Vector.MultiplyAddEstimate(a[3].Lanes, factor, e3) : e3;
            e4 = TSize.Count > 4 ? Vector.MultiplyAddEstimate(a[4].Lanes, factor, e4) : e4;
            e5 = TSize.Count > 5 ? Vector.MultiplyAddEstimate(a[5].Lanes, factor, e5) : e5;
            e6 = TSize.Count > 6 ? Vector.MultiplyAddEstimate(a[6].Lanes, factor, e6) : e6;
            e7 = TSize.Count > 7 ? Vector.MultiplyAddEstimate(a[7].Lanes, factor, e7) : e7;
            e8 = TSize.Count > 8 ? Vector.MultiplyAddEstimate(a[8].Lanes, factor, e8) : e8;
            e9 = TSize.Count > 9 ? Vector.MultiplyAddEstimate(a[9].Lanes, factor, e9) : e9;
        }

        Store(y, 0, e0, flush: !add);
        Store(y, 1, e1, flush: !add);
        Store(y, 2, e2, flush: !add);
        Store(y, 3, e3, flush: !add);
        Store(y, 4, e4, flush: !add);
        Store(y, 5, e5, flush: !add);
        Store(y, 6, e6, flush: !add);
        Store(y, 7, e7, flush: !add);
        Store(y, 8, e8, flush: !add);
        Store(y, 9, e9, flush: !add);
    }

    /// <summary>C = A B, for so many columns of B. C may be B.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public static void Multiply(Pack* a, Pack* b, Pack* c, int columns)
    {
        for (; columns > 0; columns--, b += TSize.Count, c += TSize.Count)
        {
            Apply(a, b, c, add: false);
        }
    }

    /// <summary>C += A B, for so many columns of B.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public static void MultiplyAdd(Pack* a, Pack* b, Pack* c, int columns)
    {
        for (; columns > 0; columns--, b += TSize.Count, c += TSize.Count)
        {
            Apply(a, b, c, add: true);
        }
    }

    /// <summary>A -= B.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Subtract(Pack* a, Pack* b)
    {
        for (int k = 0; k < TSize.Count * TSize.Count; k++)
        {
            a[k] -= b[k];
        }
    }

    /// <summary>y += factor x.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void AddScaled(Pack* y, Pack factor, Pack* x)
    {
        AddScaled(y, 0, factor.Lanes, x);
        AddScaled(y, 1, factor.Lanes, x);
        AddScaled(y, 2, factor.Lanes, x);
        AddScaled(y, 3, factor.Lanes, x);
        AddScaled(y, 4, factor.Lanes, x);
        AddScaled(y, 5, factor.Lanes, x);
        AddScaled(y, 6, factor.Lanes, x);
        AddScaled(y, 7, factor.Lanes, x);
        AddScaled(y, 8, factor.Lanes, x);
        AddScaled(y, 9, factor.Lanes, x);
    }

    /// <summary>Inverts in place (Gauss-Jordan, with no pivoting), and gives the determinant's sign.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static Pack Invert(Pack* a)
    {
        Pack sign = 1;
        for (int p = 0; p < TSize.Count; p++)
        {
            Pack* pivotColumn = a + (p * TSize.Count);
            Pack pivot = pivotColumn[p];
            sign = Pack.IfPositive(pivot, sign, -sign);
            pivotColumn[p] = -1;
            Pack scale = -1 / pivot;
            for (int k = 0; k < TSize.Count; k++)
            {
                pivotColumn[k] *= scale;
            }

            // The next pivot's column comes first, so that its division overlaps the rest.
            Pack* other = pivotColumn;
            for (int j = 1; j < TSize.Count; j++)
            {
                other = j + p == TSize.Count ? a : other + TSize.Count;
                Pack factor = other[p];
                other[p] = default;
                AddScaled(other, factor, pivotColumn);
            }
        }

        return sign;
    }

    /// <summary>Copies these packs with their lanes turned, as <see cref="Pack.Rotate"/> does.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Rotate(Pack* from, int by, Pack* to, int columns)
    {
        for (int k = 0; k < columns * TSize.Count; k++)
        {
            to[k] = Pack.Rotate(from[k], by);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static void AddScaled(Pack* y, int k, Vector<double> factor, Pack* x)
    {
        if (TSize.Count > k)
        {
            y[k] = new(Vector.MultiplyAddEstimate(x[k].Lanes, factor, y[k].Lanes));
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static Vector<double> Load(Pack* from, int k, bool isWanted) =>
        isWanted && TSize.Count > k ? from[k].Lanes : Vector<double>.Zero;

    /// <summary>What decays along an arc is flushed to zero before it is denormal.</summary>
    [MethodImpl(AggressiveInlining)]
    private static void Store(Pack* to, int k, Vector<double> value, bool flush)
    {
        if (TSize.Count > k)
        {
            to[k] = flush ? Pack.Flush(new(value), Tiny) : new(value);
        }
    }
}
