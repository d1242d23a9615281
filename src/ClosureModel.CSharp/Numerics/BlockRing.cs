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
    // Blocks lie in the order of elimination, in two regions that the two sweeps of a solve read straight through.
    // The first holds each point's own block and two that the factorization fills; the second its two links.
    private readonly double[] storage;
    private readonly int[] ranks;
    private readonly int owns, links, area;

    protected BlockRing(int size, int count)
    {
        area = size * size;
        List<(int Left, int Point, int Right)> order = new(count);
        for (int stride = 1; stride < count; stride *= 2)
        {
            for (int i = stride; i < count; i += 2 * stride)
            {
                order.Add((i - stride, i, i + stride < count ? i + stride : 0));
            }
        }

        Order = [.. order];
        ranks = new int[count];
        ranks[0] = count - 1;
        for (int rank = 0; rank < Order.Length; rank++)
        {
            ranks[Order[rank].Point] = rank;
        }

        // Pinned, so that the blocks stay aligned with the cache lines.
        storage = GC.AllocateUninitializedArray<double>((5 * count * area) + Vectors.Width, pinned: true);
        owns = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(storage, 0) & 63) / sizeof(double);
        links = owns + (3 * count * area);
    }

    /// <summary>Whether the determinant of the factored matrix is negative.</summary>
    public bool IsNegative { get; protected set; }

    /// <summary>Every point but 0, in the order of elimination, with its neighbours at that time.</summary>
    protected (int Left, int Point, int Right)[] Order { get; }

    /// <summary>Either kind runs on any processor, but the wide one is the faster only with AVX-512.</summary>
    public static BlockRing Create(int size, int count, bool wide) =>
        size > Block8.Size ? new BlockRing<Block16>(count)
        : wide ? new BlockRing<Block8>(count)
        : new BlockRing<NarrowBlock8>(count);

    /// <summary>A block to fill, column by column, before <see cref="Factor"/>.</summary>
    [MethodImpl(AggressiveInlining)]
    public Span<double> Own(int i) => storage.AsSpan(owns + (3 * ranks[i] * area), area);

    [MethodImpl(AggressiveInlining)]
    public Span<double> Below(int i) => storage.AsSpan(links + (2 * ranks[i] * area), area);

    [MethodImpl(AggressiveInlining)]
    public Span<double> Above(int i) => storage.AsSpan(links + (((2 * ranks[i]) + 1) * area), area);

    /// <summary>Factors the matrix in place.</summary>
    public abstract void Factor();

    /// <summary>Replaces b by the solution.</summary>
    public abstract void Solve(double[] b);

    protected ref double Owns => ref storage[owns];

    protected ref double Links => ref storage[links];
}

/// <inheritdoc/>
internal sealed class BlockRing<TBlock>(int count) : BlockRing(TBlock.Size, count)
    where TBlock : struct, IBlock<TBlock>, allows ref struct
{
    /// <summary>Inversions that run side by side, to hide the latency of each pivot's division.</summary>
    private const int Batch = 4;

    private static bool IsWide { [MethodImpl(AggressiveInlining)] get => TBlock.Size > Vectors.Width; }

    [MethodImpl(AggressiveOptimization)]
    public override void Factor()
    {
        ref double owns = ref Owns;
        long signs = 0;
        for (int first = 0, end; first < Order.Length; first = end)
        {
            // Points can share a batch while they are of one level.
            int stride = Order[first].Point - Order[first].Left;
            end = Math.Min(first + Batch, Order.Length);
            end = Order[end - 1].Point - Order[end - 1].Left == stride ? end : first + 1;
            signs ^= Invert(ref Block(ref owns, 3 * first), end - first);
            for (int rank = first; rank < end; rank++)
            {
                Eliminate(rank);
            }
        }

        // The last point is its own neighbour on both sides.
        Span<double> own = Own(0), below = Below(0), above = Above(0);
        for (int k = 0; k < own.Length; k++)
        {
            own[k] -= below[k] + above[k];
        }

        IsNegative = (signs ^ Invert(ref own[0], 1)) < 0;
    }

    [MethodImpl(AggressiveOptimization)]
    public override void Solve(double[] b)
    {
        (int Left, int Point, int Right)[] order = Order;
        ref double x = ref b.AsSpan(0, (order.Length + 1) * TBlock.Size)[0];
        ref double block = ref Owns;
        foreach ((int left, int point, int right) in order)
        {
            ref double here = ref Vector(ref x, point);
            TBlock.Load(ref block).Multiply(ref here, ref here);
            TBlock.Load(ref Block(ref block, 1)).Accumulate(1, ref here, ref Vector(ref x, left));
            TBlock.Load(ref Block(ref block, 2)).Accumulate(1, ref here, ref Vector(ref x, right));
            block = ref Block(ref block, 3);
        }

        TBlock.Load(ref block).Multiply(ref x, ref x);
        ref double links = ref Links;
        for (int rank = order.Length - 1; rank >= 0; rank--)
        {
            (int left, int point, int right) = order[rank];
            ref double here = ref Vector(ref x, point);
            TBlock.Load(ref Block(ref links, (2 * rank) + 1)).Accumulate(1, ref Vector(ref x, right), ref here);
            TBlock.Load(ref Block(ref links, 2 * rank)).Accumulate(1, ref Vector(ref x, left), ref here);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static ref double Block(ref double first, int i) =>
        ref Unsafe.Add(ref first, (nint)i * (TBlock.Size * TBlock.Size));

    /// <summary>Column i of a block, or point i of a solution.</summary>
    [MethodImpl(AggressiveInlining)]
    private static ref double Vector(ref double first, int i) => ref Unsafe.Add(ref first, (nint)i * TBlock.Size);

    /// <summary>Replaces a neighbour's link to an eliminated point by the paths back and onward through it.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static void Bridge(ref double own, ref double link, ref double back, ref double onward, ref double kept)
    {
        for (nuint at = 0; at < (nuint)(TBlock.Size * TBlock.Size); at += Vectors.Width)
        {
            Vector512.LoadUnsafe(ref link, at).StoreUnsafe(ref kept, at);
        }

        TBlock toPoint = TBlock.Load(ref kept);
        for (int column = 0; column < TBlock.Size; column++)
        {
            toPoint.Accumulate(-1, ref Vector(ref back, column), ref Vector(ref own, column));
            toPoint.Multiply(ref Vector(ref onward, column), ref Vector(ref link, column));
        }
    }

    /// <summary>
    /// Inverts successive own blocks in place (Gauss-Jordan). The sign is that of their determinants.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    private static long Invert(ref double first, int blocks)
    {
        long signs = 0;
        for (int p = 0; p < TBlock.Size; p++)
        {
            Vector512<double> topRow = Vectors.Lane(p), bottomRow = Vectors.Lane(p - Vectors.Width);
            for (int b = 0; b < blocks; b++)
            {
                ref double block = ref Block(ref first, 3 * b);
                ref double pivotColumn = ref Vector(ref block, p);
                double pivot = Unsafe.Add(ref pivotColumn, p), scale = -1 / pivot;
                signs ^= BitConverter.DoubleToInt64Bits(pivot);
                Vector512<double> top = WithMinusOne(ref pivotColumn, 0, topRow) * scale;
                Vector512<double> bottom = IsWide ? WithMinusOne(ref pivotColumn, 8, bottomRow) * scale : default;
                for (int j = 0; j < TBlock.Size; j += 2)
                {
                    Reduce(ref Vector(ref block, j), p, top, bottom, topRow, bottomRow);
                    Reduce(ref Vector(ref block, j + 1), p, top, bottom, topRow, bottomRow);
                }

                top.StoreUnsafe(ref pivotColumn);
                if (IsWide)
                {
                    bottom.StoreUnsafe(ref pivotColumn, 8);
                }
            }
        }

        return signs;
    }

    [MethodImpl(AggressiveInlining)]
    private static Vector512<double> WithMinusOne(ref double column, nuint offset, Vector512<double> row) =>
        Vector512.ConditionalSelect(row, -Vector512<double>.One, Vector512.LoadUnsafe(ref column, offset));

    [MethodImpl(AggressiveInlining)]
    private static void Reduce(
        ref double column, int p, Vector512<double> top, Vector512<double> bottom, Vector512<double> topRow,
        Vector512<double> bottomRow)
    {
        double factor = Unsafe.Add(ref column, p);
        Vectors.AddScaled(Vector512.LoadUnsafe(ref column) & ~topRow, factor, top).StoreUnsafe(ref column);
        if (IsWide)
        {
            Vector512<double> rest = Vector512.LoadUnsafe(ref column, 8) & ~bottomRow;
            Vectors.AddScaled(rest, factor, bottom).StoreUnsafe(ref column, 8);
        }
    }

    /// <summary>
    /// Writes a point, whose own block is inverted, in terms of its neighbours, and couples those directly.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    private void Eliminate(int rank)
    {
        (int left, _, int right) = Order[rank];
        ref double own = ref Block(ref Owns, 3 * rank);
        ref double below = ref Block(ref Links, 2 * rank);
        ref double above = ref Block(ref below, 1);
        TBlock inverse = TBlock.Load(ref own);
        for (int column = 0; column < TBlock.Size; column++)
        {
            inverse.Multiply(ref Vector(ref below, column), ref Vector(ref below, column));
            inverse.Multiply(ref Vector(ref above, column), ref Vector(ref above, column));
        }

        Bridge(ref Own(left)[0], ref Above(left)[0], ref below, ref above, ref Block(ref own, 1));
        Bridge(ref Own(right)[0], ref Below(right)[0], ref above, ref below, ref Block(ref own, 2));
    }
}
