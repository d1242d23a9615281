using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace ClosureModel.Numerics;

/// <summary>
/// Solves Own[i] x[i] = b[i] + Below[i] x[i - 1] + Above[i] x[i + 1] on a ring of any length. Own is dense. The links
/// are diagonal, but that Below has a full column, and Above a full row, for each of the first few unknowns. It
/// does not pivot: a zero pivot gives NaN, which callers must reject.
/// </summary>
internal abstract unsafe class BlockRing
{
    private readonly double[] storage;
    private readonly int area, link;

    protected BlockRing(Layout layout, int full, int spareBlocks)
    {
        (Layout, Full, area, link) = (layout, full, layout.Size * layout.Size, layout.Size * (1 + full));
        int packs = (layout.Rows * ((3 * area) + (2 * link))) + (spareBlocks * area);

        // Pinned, so that the packs stay aligned with the cache lines.
        storage = GC.AllocateUninitializedArray<double>((packs * Pack.Count) + 8, pinned: true);
        Owns = (Pack*)((Marshal.UnsafeAddrOfPinnedArrayElement(storage, 0) + 63) & ~63);
        Belows = Owns + (layout.Rows * area);
        Aboves = Belows + (layout.Rows * link);
    }

    /// <summary>Whether the determinant of the factored matrix is negative.</summary>
    public bool IsNegative { get; protected set; }

    protected Layout Layout { get; }

    /// <summary>How many unknowns have a full column below and a full row above: at least one.</summary>
    protected int Full { get; }

    protected Pack* Owns { get; }

    protected Pack* Belows { get; }

    protected Pack* Aboves { get; }

    /// <summary>Two blocks for each row, and then the spare ones.</summary>
    protected Pack* Work => Aboves + (Layout.Rows * link);

    public static BlockRing Create(Layout layout, int full) => BlockSize.NewRing(layout, full);

    /// <summary>A row's block, to fill column by column before <see cref="Factor"/>.</summary>
    [MethodImpl(AggressiveInlining)]
    public Span<Pack> Own(int row) => new(Owns + (row * area), area);

    /// <summary>A diagonal, and then the full columns, which add to it.</summary>
    [MethodImpl(AggressiveInlining)]
    public Span<Pack> Below(int row) => new(Belows + (row * link), link);

    /// <summary>A diagonal, and then the full rows, which add to it.</summary>
    [MethodImpl(AggressiveInlining)]
    public Span<Pack> Above(int row) => new(Aboves + (row * link), link);

    /// <summary>The same three, for a kernel to fill.</summary>
    public (Rows Own, Rows Below, Rows Above) Arrays => (new(Owns, area), new(Belows, link), new(Aboves, link));

    /// <summary>One number of a point's <see cref="Own"/>, <see cref="Below"/> or <see cref="Above"/>.</summary>
    [MethodImpl(AggressiveInlining)]
    public static ref double Entry(Span<Pack> packs, int index, int lane) =>
        ref MemoryMarshal.Cast<Pack, double>(packs)[(index * Pack.Count) + lane];

    /// <summary>Makes one equation say that its unknown equals b.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Pin(int row, int lane, int unknown)
    {
        int size = Layout.Size;
        for (int k = 0; k < size; k++)
        {
            Entry(Own(row), (k * size) + unknown, lane) = k == unknown ? 1 : 0;
        }

        Entry(Below(row), unknown, lane) = Entry(Above(row), unknown, lane) = 0;
        for (int f = 0, at = size; f < Full; f++, at += size)
        {
            Entry(Below(row), at + unknown, lane) = 0;
            for (int k = 0; k < size && f == unknown; k++)
            {
                Entry(Above(row), at + k, lane) = 0;
            }
        }
    }

    /// <summary>Factors the matrix in place.</summary>
    public abstract void Factor();

    /// <summary>Replaces b, whose blanks are zero, by the solution.</summary>
    public abstract void Solve(double[] b);
}
