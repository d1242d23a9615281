using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace ClosureModel.Numerics;

/// <summary>
/// Solves Own[i] x[i] = b[i] + Below[i] x[i - 1] + Above[i] x[i + 1] on a ring of any length, by block cyclic
/// reduction (Heller 1976). Unlike a band LU it needs no special case for a periodic domain, and its eliminations are
/// independent, so the processor overlaps them. It does not pivot: a zero pivot gives NaN, which callers must reject.
/// </summary>
internal abstract class BlockRing
{
    // Each point holds five blocks. The last two are filled by the factorization.
    protected const int OwnPart = 0, BelowPart = 1, AbovePart = 2, ToLeftPart = 3, ToRightPart = 4, Parts = 5;

    private readonly double[] storage;
    private readonly int start, area;

    protected BlockRing(int size, int count)
    {
        (area, Count) = (size * size, count);

        // Pinned, so that the blocks stay aligned with the cache lines.
        storage = GC.AllocateUninitializedArray<double>((count * Parts * area) + Vectors.Width, pinned: true);
        start = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(storage, 0) & 63) / sizeof(double);
    }

    /// <summary>Whether the determinant of the factored matrix is negative.</summary>
    public bool IsNegative { get; protected set; }

    protected int Count { get; }

    protected ref double First => ref storage[start];

    public static BlockRing Create(int size, int count) =>
        size == Block8.Size ? new BlockRing<Block8>(count) : new BlockRing<Block16>(count);

    /// <summary>A block to fill, column by column, before <see cref="Factor"/>.</summary>
    public Span<double> Own(int i) => Part(i, OwnPart);

    public Span<double> Below(int i) => Part(i, BelowPart);

    public Span<double> Above(int i) => Part(i, AbovePart);

    /// <summary>Factors the matrix in place.</summary>
    public abstract void Factor();

    /// <summary>Replaces b by the solution.</summary>
    public abstract void Solve(double[] b);

    [MethodImpl(AggressiveInlining)]
    private Span<double> Part(int i, int part) => storage.AsSpan(start + (((i * Parts) + part) * area), area);
}

/// <inheritdoc/>
internal sealed class BlockRing<TBlock>(int count) : BlockRing(TBlock.Size, count)
    where TBlock : struct, IBlock<TBlock>
{
    [MethodImpl(AggressiveOptimization)]
    public override void Factor()
    {
        ref double all = ref First;
        long signs = 0;
        for (int stride = 1; stride < Count; stride *= 2)
        {
            for (int i = stride; i < Count; i += 2 * stride)
            {
                signs ^= Invert(ref At(ref all, i, OwnPart));
                Eliminate(ref all, i - stride, i, i + stride < Count ? i + stride : 0);
            }
        }

        // The last point is its own neighbour on both sides.
        Span<double> own = Own(0), below = Below(0), above = Above(0);
        for (int k = 0; k < own.Length; k++)
        {
            own[k] -= below[k] + above[k];
        }

        IsNegative = (signs ^ Invert(ref all)) < 0;
    }

    [MethodImpl(AggressiveOptimization)]
    public override void Solve(double[] b)
    {
        ref double all = ref First;
        ref double x = ref b.AsSpan(0, Count * TBlock.Size)[0];
        int stride = 1;
        for (; stride < Count; stride *= 2)
        {
            for (int i = stride; i < Count; i += 2 * stride)
            {
                ref double here = ref Vector(ref x, i);
                int right = i + stride < Count ? i + stride : 0;
                TBlock.Load(ref At(ref all, i, OwnPart)).Multiply(ref here, ref here);
                TBlock.Load(ref At(ref all, i, ToLeftPart)).Accumulate(1, ref here, ref Vector(ref x, i - stride));
                TBlock.Load(ref At(ref all, i, ToRightPart)).Accumulate(1, ref here, ref Vector(ref x, right));
            }
        }

        TBlock.Load(ref all).Multiply(ref x, ref x);
        for (stride /= 2; stride >= 1; stride /= 2)
        {
            for (int i = stride; i < Count; i += 2 * stride)
            {
                ref double here = ref Vector(ref x, i);
                int right = i + stride < Count ? i + stride : 0;
                TBlock.Load(ref At(ref all, i, BelowPart)).Accumulate(1, ref Vector(ref x, i - stride), ref here);
                TBlock.Load(ref At(ref all, i, AbovePart)).Accumulate(1, ref Vector(ref x, right), ref here);
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static ref double At(ref double all, int i, int part) =>
        ref Unsafe.Add(ref all, (((nint)i * Parts) + part) * (TBlock.Size * TBlock.Size));

    /// <summary>Column i of a block, or point i of a solution.</summary>
    [MethodImpl(AggressiveInlining)]
    private static ref double Vector(ref double first, int i) => ref Unsafe.Add(ref first, (nint)i * TBlock.Size);

    /// <summary>Writes point i in terms of its neighbours, and couples those directly.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static void Eliminate(ref double all, int left, int i, int right)
    {
        ref double below = ref At(ref all, i, BelowPart);
        ref double above = ref At(ref all, i, AbovePart);
        TBlock inverse = TBlock.Load(ref At(ref all, i, OwnPart));
        for (int column = 0; column < TBlock.Size; column++)
        {
            inverse.Multiply(ref Vector(ref below, column), ref Vector(ref below, column));
            inverse.Multiply(ref Vector(ref above, column), ref Vector(ref above, column));
        }

        Bridge(ref At(ref all, left, OwnPart), ref At(ref all, left, AbovePart), ref below, ref above,
            ref At(ref all, i, ToLeftPart));
        Bridge(ref At(ref all, right, OwnPart), ref At(ref all, right, BelowPart), ref above, ref below,
            ref At(ref all, i, ToRightPart));
    }

    /// <summary>Replaces a neighbour's link to an eliminated point by the paths back and onward through it.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static void Bridge(ref double own, ref double link, ref double back, ref double onward, ref double kept)
    {
        TBlock toPoint = TBlock.Load(ref link);
        for (int column = 0; column < TBlock.Size; column++)
        {
            MemoryMarshal.CreateSpan(ref Vector(ref link, column), TBlock.Size)
                .CopyTo(MemoryMarshal.CreateSpan(ref Vector(ref kept, column), TBlock.Size));
            toPoint.Accumulate(-1, ref Vector(ref back, column), ref Vector(ref own, column));
            toPoint.Multiply(ref Vector(ref onward, column), ref Vector(ref link, column));
        }
    }

    /// <summary>Gauss-Jordan inversion in place, by column operations. The sign returned is the determinant's.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static long Invert(ref double block)
    {
        long signs = 0;
        for (int p = 0; p < TBlock.Size; p++)
        {
            ref double pivotColumn = ref Vector(ref block, p);
            double pivot = Unsafe.Add(ref pivotColumn, p), reciprocal = 1 / pivot;
            signs ^= BitConverter.DoubleToInt64Bits(pivot);
            Vector512<double> topRow = Vectors.Lane(p), bottomRow = Vectors.Lane(p - Vectors.Width);
            Vector512<double> top = Replace(ref pivotColumn, 0, topRow, 1) * reciprocal;
            Vector512<double> bottom = IsWide ? Replace(ref pivotColumn, 8, bottomRow, 1) * reciprocal : default;
            for (int j = 0; j < TBlock.Size; j++)
            {
                ref double column = ref Vector(ref block, j);
                double factor = -Unsafe.Add(ref column, p);
                Vectors.AddScaled(Replace(ref column, 0, topRow, 0), factor, top).StoreUnsafe(ref column);
                if (IsWide)
                {
                    Vectors.AddScaled(Replace(ref column, 8, bottomRow, 0), factor, bottom).StoreUnsafe(ref column, 8);
                }
            }

            top.StoreUnsafe(ref pivotColumn);
            if (IsWide)
            {
                bottom.StoreUnsafe(ref pivotColumn, 8);
            }
        }

        return signs;
    }

    private static bool IsWide { [MethodImpl(AggressiveInlining)] get => TBlock.Size > Vectors.Width; }

    [MethodImpl(AggressiveInlining)]
    private static Vector512<double> Replace(ref double column, nuint offset, Vector512<double> row, double value) =>
        Vector512.ConditionalSelect(row, Vector512.Create(value), Vector512.LoadUnsafe(ref column, offset));
}
