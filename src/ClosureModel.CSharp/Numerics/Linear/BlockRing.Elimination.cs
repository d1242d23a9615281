using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace ClosureModel.Numerics;

/// <summary>
/// The partition method (Wang 1981). Each lane eliminates the points of its arc in turn, but for the last. That gives
/// every point a dense link to the end of the arc before, and leaves a <see cref="LaneRing{TSize}"/> of the ends.
/// A periodic domain needs no special case.
/// </summary>
internal sealed unsafe class BlockRing<TSize>(Layout layout, int[] full)
    : BlockRing(layout, full, LaneRing<TSize>.Blocks)
    where TSize : struct, ISize
{
    private static int N { [MethodImpl(AggressiveInlining)] get => TSize.Count; }

    private int Link { [MethodImpl(AggressiveInlining)] get => N * (1 + Full.Length); }

    /// <summary>The second unknown with full links, or 0 if there is none.</summary>
    private int Second { get; } = full[^1];

    /// <summary>For each row, its link to the end of the arc before.</summary>
    private Pack* ToEnd => Work;

    /// <summary>For each row, that end's link to it.</summary>
    private Pack* FromEnd => Work + (Layout.Rows * N * N);

    private Pack* Ends => Work + (2 * Layout.Rows * N * N);

    [MethodImpl(AggressiveOptimization)]
    public override void Factor()
    {
        int area = N * N, last = Layout.Rows - 1, link = Link;
        Pack* toEnds = ToEnd, fromEnds = FromEnd;
        Pack* onward = stackalloc Pack[area];
        Pack* back = stackalloc Pack[area];
        Pack* loop = stackalloc Pack[area];
        new Span<Pack>(ToEnd, area).Clear();
        new Span<Pack>(FromEnd, area).Clear();
        Join(0, 1 - Layout.IsShort);
        Pack signs = 1;
        for (int row = 0; row < last; row++)
        {
            Pack* own = Owns + (row * area), toEnd = toEnds + (row * area), fromEnd = fromEnds + (row * area);
            Pack* below = Belows + ((row + 1) * link);
            signs *= Block<TSize>.Invert(own);
            Block<TSize>.Multiply(own, toEnd, back, N);
            Block<TSize>.MultiplyAdd(fromEnd, back, loop, N);
            BelowTimes(below, back, toEnd + area);
            TimesAbove(own, Aboves + (row * link), onward);
            Block<TSize>.Multiply(fromEnd, onward, fromEnd + area, N);
            SubtractBelowTimes(below, onward, own + area);
            if (row == 0)
            {
                Join(1, Layout.IsShort);
            }
        }

        Pack* ends = Ends;
        for (int k = 0, at = last * area; k < area; k++, at++)
        {
            ends[k] = Owns[at] - Pack.Rotate(loop[k], 1);
            ends[area + k] = ToEnd[at];
            ends[(2 * area) + k] = Pack.Rotate(FromEnd[at], 1);
        }

        double sign = LaneRing<TSize>.Factor(ends);
        for (int lane = 0; lane < Pack.Count; lane++)
        {
            sign *= signs.Lanes[lane];
        }

        IsNegative = sign < 0;
    }

    [MethodImpl(AggressiveOptimization)]
    public override void Solve(double[] b)
    {
        Pack* end = stackalloc Pack[N];
        fixed (Pack* first = Vectors.Of(b)[..(Layout.Rows * N)])
        {
            Pack* last = first + ((Layout.Rows - 1) * N);
            SweepUp(first, last, end);
            for (int k = 0; k < N; k++)
            {
                last[k] += Pack.Rotate(end[k], 1);
            }

            LaneRing<TSize>.Solve(Ends, last);
            Block<TSize>.Rotate(last, -1, end, 1);
            SweepDown(first, last, end);
        }

        GC.KeepAlive(this);
    }

    /// <summary>Passes each row's b on to the next row, and to the end of the arc before.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void SweepUp(Pack* b, Pack* last, Pack* end)
    {
        Pack* alone = stackalloc Pack[N];
        Pack* own = Owns, fromEnd = FromEnd, below = Belows + Link;
        for (; b < last; b += N, own += N * N, fromEnd += N * N, below += Link)
        {
            Block<TSize>.Apply(own, b, alone, add: false);
            Through(below, alone, b + N, sign: 1, keep: true);
            Block<TSize>.Apply(fromEnd, alone, end, add: true);
        }
    }

    /// <summary>Solves each row from the next, and from the end of the arc before.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void SweepDown(Pack* first, Pack* last, Pack* end)
    {
        int row = Layout.Rows - 2, link = Link, second = Second;
        Pack* own = Owns + (row * N * N), toEnd = ToEnd + (row * N * N), above = Aboves + (row * link);
        for (Pack* x = last - N; x >= first; x -= N, own -= N * N, toEnd -= N * N, above -= link)
        {
            Block<TSize>.Apply(toEnd, end, x, add: true);
            Pack* next = x + N;
            Pack product = default;
            for (nint k = 0; k < N; k++)
            {
                x[k] = Pack.MultiplyAdd(above[k], next[k], x[k]);
                product += above[N + k] * next[k];
            }

            x[0] += product;
            for (int k = 0; k < N && second > 0; k++)
            {
                x[second] += above[(2 * N) + k] * next[k];
            }

            Block<TSize>.Apply(own, x, x, add: false);
        }
    }

    /// <summary>Links a row, in the lanes where it begins its arc, with the end of the arc before.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void Join(int row, Pack begins)
    {
        int area = N * N;
        Pack* identity = stackalloc Pack[area];
        Pack* below = stackalloc Pack[area];
        Pack* above = stackalloc Pack[area];
        for (int k = 0; k < area; k += N + 1)
        {
            identity[k] = 1;
        }

        BelowTimes(Belows + (row * Link), identity, below);
        TimesAbove(identity, Aboves + ((Layout.Rows - 1) * Link), above);
        for (int k = 0, at = row * area; k < area; k++, at++)
        {
            ToEnd[at] += begins * below[k];
            FromEnd[at] += begins * Pack.Rotate(above[k], -1);
        }
    }

    /// <summary>y = sign Below x, added to y if that is kept.</summary>
    [MethodImpl(AggressiveInlining)]
    private void Through(Pack* below, Pack* x, Pack* y, int sign, bool keep)
    {
        Pack first = x[0];
        for (nint k = 0; k < N; k++)
        {
            Pack term = Pack.MultiplyAdd(below[N + k], first, below[k] * x[k]);
            y[k] = !keep ? term : sign > 0 ? y[k] + term : y[k] - term;
        }

        if (Second > 0)
        {
            Block<TSize>.AddScaled(y, sign * x[Second], below + (2 * N));
        }
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void BelowTimes(Pack* below, Pack* block, Pack* result)
    {
        for (int j = 0; j < N; j++, block += N, result += N)
        {
            Through(below, block, result, sign: 1, keep: false);
        }
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void SubtractBelowTimes(Pack* below, Pack* block, Pack* result)
    {
        for (int j = 0; j < N; j++, block += N, result += N)
        {
            Through(below, block, result, sign: -1, keep: true);
        }
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void TimesAbove(Pack* block, Pack* above, Pack* result)
    {
        Pack* column = block;
        for (int j = 0; j < N; j++, column += N, result += N)
        {
            Pack diagonal = above[j], full = above[N + j];
            for (nint k = 0; k < N; k++)
            {
                result[k] = Pack.MultiplyAdd(block[k], full, column[k] * diagonal);
            }

            if (Second > 0)
            {
                Block<TSize>.AddScaled(result, above[(2 * N) + j], block + (Second * N));
            }
        }
    }
}
