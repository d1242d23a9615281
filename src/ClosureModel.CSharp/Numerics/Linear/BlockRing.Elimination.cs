using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace ClosureModel.Numerics;

/// <summary>
/// The partition method (Wang 1981). Each lane eliminates the points of its arc in turn, but for the last. That gives
/// every point a dense link to the end of the arc before, and leaves a <see cref="LaneRing{TSize}"/> of the ends.
/// A periodic domain needs no special case.
/// </summary>
internal sealed unsafe class BlockRing<TSize>(TSize size, Layout layout, int full)
    : BlockRing(layout, full, LaneRing<TSize>.Blocks)
    where TSize : struct, ISize
{
    private readonly Block<TSize> dense = new(size);

    private int N { [MethodImpl(AggressiveInlining)] get => dense.N; }

    private int Link { [MethodImpl(AggressiveInlining)] get => N * (1 + Full); }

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
            signs *= dense.Invert(own);
            dense.Multiply(own, toEnd, back, N);
            dense.MultiplyAdd(fromEnd, back, loop, N);
            BelowTimes(below, back, toEnd + area);
            TimesAbove(own, Aboves + (row * link), onward);
            dense.Multiply(fromEnd, onward, fromEnd + area, N);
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

        double sign = LaneRing<TSize>.Factor(dense, ends);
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

            LaneRing<TSize>.Solve(dense, Ends, last);
            dense.Rotate(last, -1, end, 1);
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
            dense.Apply(own, b, alone, add: false);
            Through(below, alone, b + N, sign: 1, keep: true);
            dense.Apply(fromEnd, alone, end, add: true);
        }
    }

    /// <summary>Solves each row from the next, and from the end of the arc before.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void SweepDown(Pack* first, Pack* last, Pack* end)
    {
        int row = Layout.Rows - 2, link = Link, full = Full;
        Pack* sum = stackalloc Pack[N];
        Pack* own = Owns + (row * N * N), toEnd = ToEnd + (row * N * N), above = Aboves + (row * link);
        for (Pack* x = last - N; x >= first; x -= N, own -= N * N, toEnd -= N * N, above -= link)
        {
            dense.Apply(toEnd, end, x, add: true);
            Pack* next = x + N;
            Pack product = default;
            for (nint k = 0; k < N; k++)
            {
                sum[k] = Pack.MultiplyAdd(above[k], next[k], x[k]);
                product += above[N + k] * next[k];
            }

            sum[0] += product;
            for (int f = 1; f < full; f++)
            {
                product = sum[f];
                for (nint k = 0; k < N; k++)
                {
                    product = Pack.MultiplyAdd(above[((f + 1) * N) + k], next[k], product);
                }

                sum[f] = product;
            }

            dense.Apply(own, sum, x, add: false);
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

        for (int f = 1; f < Full; f++)
        {
            dense.AddScaled(y, sign * x[f], below + ((f + 1) * N));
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

            for (int f = 1; f < Full; f++)
            {
                dense.AddScaled(result, above[((f + 1) * N) + j], block + (f * N));
            }
        }
    }
}
