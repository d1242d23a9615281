using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace ClosureModel.Numerics;

/// <summary>
/// Where the unknowns of a ring of points lie in an array. The ring is cut into one arc for each lane of a
/// <see cref="Pack"/>, and row r holds the r-th point of every arc, a pack for each unknown. So one instruction serves
/// that many points, whose neighbours are the rows on either side. An arc that is one point short begins with a blank,
/// which stays zero.
/// </summary>
internal sealed class Layout
{
    private readonly int[] places;

    public Layout(int points, int size)
    {
        Require.Between(points, Pack.Count, int.MaxValue, nameof(points));
        (Size, Rows) = (size, Math.Max(2, (points + Pack.Count - 1) / Pack.Count));
        Blanks = (Rows * Pack.Count) - points;
        places = new int[points];
        for (int lane = 0, point = 0; lane < Pack.Count; lane++)
        {
            for (int row = lane < Blanks ? 1 : 0; row < Rows; row++)
            {
                places[point++] = (row * size * Pack.Count) + lane;
            }
        }

        IsShort = Vectors.Of([.. Enumerable.Range(0, Pack.Count).Select(lane => lane < Blanks ? 1.0 : 0)])[0];
    }

    public int Points => places.Length;

    /// <summary>The unknowns of a point.</summary>
    public int Size { get; }

    public int Rows { get; }

    /// <summary>The first this many arcs are short.</summary>
    public int Blanks { get; }

    /// <summary>1 in the lanes of the short arcs, and 0 in the others.</summary>
    public Pack IsShort { get; }

    public int this[int point, int unknown]
    {
        [MethodImpl(AggressiveInlining)]
        get => places[point] + (unknown * Pack.Count);
    }

    public double[] NewState() => new double[Rows * Size * Pack.Count];

    [MethodImpl(AggressiveInlining)]
    public (int Row, int Lane) Locate(int point) => Math.DivRem(places[point], Size * Pack.Count);

    /// <summary>Lays out these fields of the points as if they were the unknowns.</summary>
    public double[] Arrange(params ReadOnlySpan<double[]> fields)
    {
        double[] arranged = new double[Rows * fields.Length * Pack.Count];
        for (int i = 0; i < Points; i++)
        {
            (int row, int lane) = Locate(i);
            for (int k = 0; k < fields.Length; k++)
            {
                arranged[(((row * fields.Length) + k) * Pack.Count) + lane] = fields[k][i];
            }
        }

        return arranged;
    }

    /// <summary>Takes one field back out of what <see cref="Arrange"/> laid out.</summary>
    public double[] Gather(double[] arranged, int field)
    {
        double[] values = new double[Points];
        for (int i = 0, stride = arranged.Length / Rows; i < values.Length; i++)
        {
            (int row, int lane) = Locate(i);
            values[i] = arranged[(row * stride) + (field * Pack.Count) + lane];
        }

        return values;
    }

    /// <summary>The neighbours below a row. At the start of the arcs they are put together in the spare row.</summary>
    [MethodImpl(AggressiveInlining)]
    public ReadOnlySpan<Pack> Below(ReadOnlySpan<Pack> rows, int row, Span<Pack> spare) =>
        row > 1 ? rows.Slice((row - 1) * spare.Length, spare.Length) : BelowStart(rows, row, spare);

    /// <summary>The neighbours above a row. At the end of the arcs they are put together in the spare row.</summary>
    [MethodImpl(AggressiveInlining)]
    public ReadOnlySpan<Pack> Above(ReadOnlySpan<Pack> rows, int row, Span<Pack> spare) =>
        row + 1 < Rows ? rows.Slice((row + 1) * spare.Length, spare.Length) : AboveEnd(rows, spare);

    [MethodImpl(AggressiveOptimization)]
    private Span<Pack> BelowStart(ReadOnlySpan<Pack> rows, int row, Span<Pack> spare)
    {
        for (int k = 0; k < spare.Length; k++)
        {
            Pack end = Pack.Rotate(rows[rows.Length - spare.Length + k], -1);
            spare[k] = row == 0 ? end : Pack.IfPositive(IsShort, end, rows[k]);
        }

        return spare;
    }

    [MethodImpl(AggressiveOptimization)]
    private Span<Pack> AboveEnd(ReadOnlySpan<Pack> rows, Span<Pack> spare)
    {
        for (int k = 0; k < spare.Length; k++)
        {
            spare[k] = Pack.Rotate(Pack.IfPositive(IsShort, rows[spare.Length + k], rows[k]), 1);
        }

        return spare;
    }
}
