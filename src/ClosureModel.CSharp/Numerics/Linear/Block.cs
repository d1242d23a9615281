using System.Numerics;
using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace ClosureModel.Numerics;

/// <summary>Small square matrices, stored column by column. Each lane holds a matrix of its own.</summary>
internal readonly unsafe struct Block<TSize>(TSize size)
    where TSize : struct, ISize
{
    /// <summary>The product of two entries above this is not denormal.</summary>
    private const double Tiny = 1e-140;

    private const int Strip = 10;

    public int N { [MethodImpl(AggressiveInlining)] get => size.Count; }

    /// <summary>y = A x, or y += A x. y must not be x.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Apply(Pack* a, Pack* x, Pack* y, bool add)
    {
        if (N > Strip)
        {
            ApplyInStrips(a, x, y, add);
        }
        else
        {
            ApplyToStrip(a, x, y, add, N);
        }
    }

    /// <summary>C = A B, for so many columns of B. C must not be B.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public void Multiply(Pack* a, Pack* b, Pack* c, int columns)
    {
        for (; columns > 0; columns--, b += N, c += N)
        {
            Apply(a, b, c, add: false);
        }
    }

    /// <summary>C += A B, for so many columns of B.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public void MultiplyAdd(Pack* a, Pack* b, Pack* c, int columns)
    {
        for (; columns > 0; columns--, b += N, c += N)
        {
            Apply(a, b, c, add: true);
        }
    }

    /// <summary>A -= B.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Subtract(Pack* a, Pack* b)
    {
        for (int k = 0; k < N * N; k++)
        {
            a[k] -= b[k];
        }
    }

    /// <summary>y += factor x.</summary>
    [MethodImpl(AggressiveInlining)]
    public void AddScaled(Pack* y, Pack factor, Pack* x)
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
        for (nint k = Strip; k < N; k++)
        {
            y[k] = Pack.MultiplyAdd(x[k], factor, y[k]);
        }
    }

    /// <summary>Inverts in place (Gauss-Jordan, with no pivoting), and gives the determinant's sign.</summary>
    [MethodImpl(AggressiveOptimization)]
    public Pack Invert(Pack* a)
    {
        Pack sign = 1;
        for (int p = 0; p < N; p++)
        {
            Pack* pivotColumn = a + (p * N);
            Pack pivot = pivotColumn[p];
            sign = Pack.IfPositive(pivot, sign, -sign);
            pivotColumn[p] = -1;
            Pack scale = -1 / pivot;
            for (int k = 0; k < N; k++)
            {
                pivotColumn[k] *= scale;
            }

            // The next pivot's column comes first, so that its division overlaps the rest.
            Pack* other = pivotColumn;
            for (int j = 1; j < N; j++)
            {
                other = j + p == N ? a : other + N;
                Pack factor = other[p];
                other[p] = default;
                AddScaled(other, factor, pivotColumn);
            }
        }

        return sign;
    }

    /// <summary>Copies these packs with their lanes turned, as <see cref="Pack.Rotate"/> does.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Rotate(Pack* from, int by, Pack* to, int columns)
    {
        for (int k = 0; k < columns * N; k++)
        {
            to[k] = Pack.Rotate(from[k], by);
        }
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void ApplyInStrips(Pack* a, Pack* x, Pack* y, bool add)
    {
        int whole = (N - 1) / Strip * Strip;
        for (int first = 0; first < whole; first += Strip)
        {
            ApplyToStrip(a + first, x, y + first, add, Strip);
        }

        ApplyToStrip(a + whole, x, y + whole, add, N - whole);
    }

    /// <summary>
    /// <see cref="Apply"/> for the next ten rows, or as many as are left. It is written out so that the sums stay in
    /// registers: the compiler unrolls no such loop, but does drop the lines beyond a constant count.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    private void ApplyToStrip(Pack* a, Pack* x, Pack* y, bool add, int rows)
    {
        int old = add ? rows : 0;
        Vector<double> e0 = Load(y, 0, old), e1 = Load(y, 1, old), e2 = Load(y, 2, old), e3 = Load(y, 3, old);
        Vector<double> e4 = Load(y, 4, old), e5 = Load(y, 5, old), e6 = Load(y, 6, old), e7 = Load(y, 7, old);
        Vector<double> e8 = Load(y, 8, old), e9 = Load(y, 9, old);
        for (Pack* end = x + N; x < end; x++, a += N)
        {
            Vector<double> factor = x->Lanes;
            e0 = rows > 0 ? Vector.MultiplyAddEstimate(a[0].Lanes, factor, e0) : e0;
            e1 = rows > 1 ? Vector.MultiplyAddEstimate(a[1].Lanes, factor, e1) : e1;
            e2 = rows > 2 ? Vector.MultiplyAddEstimate(a[2].Lanes, factor, e2) : e2;
            e3 = rows > 3 ? Vector.MultiplyAddEstimate(a[3].Lanes, factor, e3) : e3;
            e4 = rows > 4 ? Vector.MultiplyAddEstimate(a[4].Lanes, factor, e4) : e4;
            e5 = rows > 5 ? Vector.MultiplyAddEstimate(a[5].Lanes, factor, e5) : e5;
            e6 = rows > 6 ? Vector.MultiplyAddEstimate(a[6].Lanes, factor, e6) : e6;
            e7 = rows > 7 ? Vector.MultiplyAddEstimate(a[7].Lanes, factor, e7) : e7;
            e8 = rows > 8 ? Vector.MultiplyAddEstimate(a[8].Lanes, factor, e8) : e8;
            e9 = rows > 9 ? Vector.MultiplyAddEstimate(a[9].Lanes, factor, e9) : e9;
        }

        Store(y, 0, rows, e0, flush: !add);
        Store(y, 1, rows, e1, flush: !add);
        Store(y, 2, rows, e2, flush: !add);
        Store(y, 3, rows, e3, flush: !add);
        Store(y, 4, rows, e4, flush: !add);
        Store(y, 5, rows, e5, flush: !add);
        Store(y, 6, rows, e6, flush: !add);
        Store(y, 7, rows, e7, flush: !add);
        Store(y, 8, rows, e8, flush: !add);
        Store(y, 9, rows, e9, flush: !add);
    }

    [MethodImpl(AggressiveInlining)]
    private void AddScaled(Pack* y, int k, Vector<double> factor, Pack* x)
    {
        if (N > k)
        {
            y[k] = new(Vector.MultiplyAddEstimate(x[k].Lanes, factor, y[k].Lanes));
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static Vector<double> Load(Pack* from, int k, int rows) => rows > k ? from[k].Lanes : Vector<double>.Zero;

    /// <summary>What decays along an arc is flushed to zero before it is denormal.</summary>
    [MethodImpl(AggressiveInlining)]
    private static void Store(Pack* to, int k, int rows, Vector<double> value, bool flush)
    {
        if (rows > k)
        {
            to[k] = flush ? Pack.Flush(new(value), Tiny) : new(value);
        }
    }
}
