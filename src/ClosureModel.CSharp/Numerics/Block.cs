using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace ClosureModel.Numerics;

/// <summary>A small square matrix, ready to multiply vectors. In memory it is stored column by column.</summary>
internal interface IBlock<TSelf>
    where TSelf : struct, IBlock<TSelf>, allows ref struct
{
    static abstract int Size { get; }

    /// <summary>The columns must not change while the block is in use.</summary>
    static abstract TSelf Load(ref double columns);

    /// <summary>y = A x, where y may be x. Entries small enough to become denormal later are flushed to zero.</summary>
    void Multiply(ref double x, ref double y);

    /// <summary>y += sign A x.</summary>
    void Accumulate(double sign, ref double x, ref double y);
}

/// <summary>An 8 by 8 block, held in registers: one vector a column.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct Block8(ref double first, nuint stride) : IBlock<Block8>
{
    private readonly Vector512<double>
        c0 = Vector512.LoadUnsafe(ref first),
        c1 = Vector512.LoadUnsafe(ref first, stride),
        c2 = Vector512.LoadUnsafe(ref first, 2 * stride),
        c3 = Vector512.LoadUnsafe(ref first, 3 * stride),
        c4 = Vector512.LoadUnsafe(ref first, 4 * stride),
        c5 = Vector512.LoadUnsafe(ref first, 5 * stride),
        c6 = Vector512.LoadUnsafe(ref first, 6 * stride),
        c7 = Vector512.LoadUnsafe(ref first, 7 * stride);

    public static int Size => 8;

    [MethodImpl(AggressiveInlining)]
    public static Block8 Load(ref double columns) => new(ref columns, 8);

    [MethodImpl(AggressiveInlining)]
    public void Multiply(ref double x, ref double y) => Vectors.Flush(Times(ref x), 1e-140).StoreUnsafe(ref y);

    [MethodImpl(AggressiveInlining)]
    public void Accumulate(double sign, ref double x, ref double y) =>
        Vectors.AddScaled(Vector512.LoadUnsafe(ref y), sign, Times(ref x)).StoreUnsafe(ref y);

    [MethodImpl(AggressiveInlining)]
    public Vector512<double> Times(ref double x)
    {
        // Two chains of sums halve the latency.
        Vector512<double> even = c0 * x, odd = c1 * Unsafe.Add(ref x, 1);
        even = Vectors.AddScaled(even, Unsafe.Add(ref x, 2), c2);
        odd = Vectors.AddScaled(odd, Unsafe.Add(ref x, 3), c3);
        even = Vectors.AddScaled(even, Unsafe.Add(ref x, 4), c4);
        odd = Vectors.AddScaled(odd, Unsafe.Add(ref x, 5), c5);
        even = Vectors.AddScaled(even, Unsafe.Add(ref x, 6), c6);
        return even + Vectors.AddScaled(odd, Unsafe.Add(ref x, 7), c7);
    }
}

/// <summary>An 8 by 8 block that stays in memory, for processors whose registers cannot hold it.</summary>
internal readonly ref struct NarrowBlock8 : IBlock<NarrowBlock8>
{
    private readonly ref double first;

    private NarrowBlock8(ref double columns) => first = ref columns;

    public static int Size => 8;

    [MethodImpl(AggressiveInlining)]
    public static NarrowBlock8 Load(ref double columns) => new(ref columns);

    [MethodImpl(AggressiveInlining)]
    public void Multiply(ref double x, ref double y)
    {
        Vector256<double> top = Times(ref x, 0), bottom = Times(ref x, 4), tiny = Vector256.Create(1e-140);
        Vector256.AndNot(top, Vector256.LessThan(Vector256.Abs(top), tiny)).StoreUnsafe(ref y);
        Vector256.AndNot(bottom, Vector256.LessThan(Vector256.Abs(bottom), tiny)).StoreUnsafe(ref y, 4);
    }

    [MethodImpl(AggressiveInlining)]
    public void Accumulate(double sign, ref double x, ref double y)
    {
        Vector256<double> top = Times(ref x, 0), bottom = Times(ref x, 4);
        AddScaled(Vector256.LoadUnsafe(ref y), sign, top).StoreUnsafe(ref y);
        AddScaled(Vector256.LoadUnsafe(ref y, 4), sign, bottom).StoreUnsafe(ref y, 4);
    }

    [MethodImpl(AggressiveInlining)]
    private static Vector256<double> AddScaled(Vector256<double> sum, double factor, Vector256<double> term) =>
        Vector256.MultiplyAddEstimate(term, Vector256.Create(factor), sum);

    /// <summary>Four rows of A x.</summary>
    [MethodImpl(AggressiveInlining)]
    private Vector256<double> Times(ref double x, nuint row)
    {
        Vector256<double> even = Vector256.LoadUnsafe(ref first, row) * x;
        Vector256<double> odd = Vector256.LoadUnsafe(ref first, row + 8) * Unsafe.Add(ref x, 1);
        even = AddScaled(even, Unsafe.Add(ref x, 2), Vector256.LoadUnsafe(ref first, row + 16));
        odd = AddScaled(odd, Unsafe.Add(ref x, 3), Vector256.LoadUnsafe(ref first, row + 24));
        even = AddScaled(even, Unsafe.Add(ref x, 4), Vector256.LoadUnsafe(ref first, row + 32));
        odd = AddScaled(odd, Unsafe.Add(ref x, 5), Vector256.LoadUnsafe(ref first, row + 40));
        even = AddScaled(even, Unsafe.Add(ref x, 6), Vector256.LoadUnsafe(ref first, row + 48));
        return even + AddScaled(odd, Unsafe.Add(ref x, 7), Vector256.LoadUnsafe(ref first, row + 56));
    }
}

/// <summary>A 16 by 16 block, as four of 8 by 8.</summary>
internal readonly struct Block16(ref double first) : IBlock<Block16>
{
    private readonly Block8
        topLeft = new(ref first, 16),
        bottomLeft = new(ref Unsafe.Add(ref first, 8), 16),
        topRight = new(ref Unsafe.Add(ref first, 128), 16),
        bottomRight = new(ref Unsafe.Add(ref first, 136), 16);

    public static int Size => 16;

    public static Block16 Load(ref double columns) => new(ref columns);

    public void Multiply(ref double x, ref double y)
    {
        var (top, bottom) = Times(ref x);
        Vectors.Flush(top, 1e-140).StoreUnsafe(ref y);
        Vectors.Flush(bottom, 1e-140).StoreUnsafe(ref y, 8);
    }

    public void Accumulate(double sign, ref double x, ref double y)
    {
        var (top, bottom) = Times(ref x);
        Vectors.AddScaled(Vector512.LoadUnsafe(ref y), sign, top).StoreUnsafe(ref y);
        Vectors.AddScaled(Vector512.LoadUnsafe(ref y, 8), sign, bottom).StoreUnsafe(ref y, 8);
    }

    [MethodImpl(AggressiveInlining)]
    private (Vector512<double> Top, Vector512<double> Bottom) Times(ref double x) => (
        topLeft.Times(ref x) + topRight.Times(ref Unsafe.Add(ref x, 8)),
        bottomLeft.Times(ref x) + bottomRight.Times(ref Unsafe.Add(ref x, 8)));
}
