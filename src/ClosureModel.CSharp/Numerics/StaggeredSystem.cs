using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace ClosureModel.Numerics;

/// <summary>Equations in z and t, given at one point.</summary>
internal interface IPointEquations
{
    /// <summary>The factor on the time derivative of each unknown. There are at most 16.</summary>
    double[] Mass { get; }

    /// <summary>
    /// For an unknown on the nodes, mass dy/dt = source + diffusivity d2y/dz2. For a conserved one, y holds its
    /// gradient, source receives its flux, and its diffusivity is left alone.
    /// </summary>
    void Evaluate<T>(int node, ReadOnlySpan<T> y, Span<T> source, Span<T> diffusivity)
        where T : struct, IScalar<T>;
}

/// <summary>An unknown that lies on the cells, and changes by the divergence of a flux.</summary>
/// <param name="Unknown">Its place among the unknowns of a point.</param>
/// <param name="Forcing">Its source on each cell.</param>
/// <param name="Jump">On a bounded grid, its value at the top less that at the bottom.</param>
internal sealed record Conserved(int Unknown, double[] Forcing, double Jump);

/// <summary>
/// Second-order differences of point equations on a staggered grid, with their exact Jacobian. The state holds
/// <see cref="Size"/> numbers a point. At the ends of a bounded grid, an unknown that is not pinned has no gradient.
/// </summary>
internal sealed class StaggeredSystem<TEquations>
    where TEquations : struct, IPointEquations
{
    private readonly TEquations equations;
    private readonly Grid grid;
    private readonly Conserved[] conserved;
    private readonly int[] pinned;
    private readonly int unknowns;
    private readonly double[] fromBelow, fromAbove, perCell, perNode, inputs, diffusivities, curvatures;
    private readonly double[] identity, scales, duals;
    private double[] slopes, slopesAbove;
    private BlockRing? matrix;

    /// <summary>
    /// Sets up the differences. The entries of the state that are <paramref name="pinned"/> never change.
    /// </summary>
    public StaggeredSystem(
        TEquations equations, Grid grid, Conserved[] conserved, IEnumerable<(int Point, int Unknown)> pinned)
    {
        (this.equations, this.grid, this.conserved) = (equations, grid, conserved);
        unknowns = equations.Mass.Length;
        Size = unknowns <= Block8.Size ? Block8.Size : Block16.Size;
        Mass = [.. equations.Mass, .. new double[Size - unknowns]];
        this.pinned = [.. pinned.Select(entry => (entry.Point * Size) + entry.Unknown)];
        perCell = grid.Map(i => grid.CellWidths[i] > 0 ? 1 / grid.CellWidths[i] : 0);
        perNode = grid.Map(i => 1 / grid.NodeWidths[i]);
        fromBelow = grid.Map(i => perCell[grid.Below(i)] * perNode[i]);
        fromAbove = grid.Map(i => perCell[i] * perNode[i]);
        (inputs, diffusivities, curvatures) = (NewState(), NewState(), NewState());
        (slopes, slopesAbove) = (new double[Size * Size], new double[Size * Size]);
        identity = [.. Enumerable.Range(0, Size * Size).Select(at => at % (Size + 1) == 0 ? 1.0 : 0)];
        scales = [.. Enumerable.Repeat(-1.0, Size)];
        duals = new double[3 * unknowns * Unsafe.SizeOf<Dual<WideSlopes>>() / sizeof(double)];
    }

    /// <summary>The numbers a point: the unknowns, padded to whole vectors.</summary>
    public int Size { get; }

    public double[] Mass { get; }

    /// <summary>The matrix of <see cref="Assemble"/>. Systems of one shape that take turns may share it.</summary>
    public BlockRing Matrix
    {
        get => matrix ??= BlockRing.Create(Size, grid.Count, Vector512.IsHardwareAccelerated);
        set => matrix = value;
    }

    public double[] NewState() => new double[grid.Count * Size];

    /// <summary>The state with each conserved unknown replaced by its gradient. The next call overwrites it.</summary>
    [MethodImpl(AggressiveOptimization)]
    public double[] Inputs(double[] y)
    {
        y.CopyTo(inputs, 0);
        foreach (Conserved field in conserved)
        {
            double below = y[y.Length - Size + field.Unknown] - field.Jump;
            for (int i = 0, at = field.Unknown; i < perNode.Length; i++, at += Size)
            {
                inputs[at] = (y[at] - below) * perNode[i];
                below = y[at];
            }
        }

        return inputs;
    }

    /// <summary>The d2y/dz2 of an unknown on the nodes, in the state last given to <see cref="Rates"/>.</summary>
    public double Curvature(int node, int unknown) => curvatures[(node * Size) + unknown];

    public void ClearPinned(double[] values)
    {
        foreach (int at in pinned)
        {
            values[at] = 0;
        }
    }

    [MethodImpl(AggressiveOptimization)]
    public void Rates(double[] y, double[] rates)
    {
        Span<Real> values = MemoryMarshal.Cast<double, Real>(Inputs(y).AsSpan());
        Span<Real> source = MemoryMarshal.Cast<double, Real>(rates.AsSpan());
        Span<Real> diffusivity = MemoryMarshal.Cast<double, Real>(diffusivities.AsSpan());
        int size = Size;
        if (unknowns < size)
        {
            source.Clear();
        }

        for (int i = 0, at = 0; i < perNode.Length; i++, at += size)
        {
            equations.Evaluate<Real>(i, values.Slice(at, size), source.Slice(at, size), diffusivity.Slice(at, size));
        }

        AddTransport(y, rates);
    }

    /// <summary>
    /// Gives the rates, and fills <see cref="Matrix"/> with the diagonal of shifts less the Jacobian.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public void Assemble(double[] y, ReadOnlySpan<double> shifts, double[] rates)
    {
        Rates(y, rates);

        // The sweep runs downwards, since a cell needs the flux of the node above it too.
        BlockRing blocks = Matrix;
        Differentiate(0, slopesAbove);
        for (int i = grid.Count - 1; i >= 0; i--)
        {
            Differentiate(i, slopes);
            Fill(i, shifts, blocks.Own(i), blocks.Below(i), blocks.Above(i));
            (slopes, slopesAbove) = (slopesAbove, slopes);
        }

        foreach (int at in pinned)
        {
            Pin(at / Size, at % Size);
        }
    }

    /// <summary>Turns sources and fluxes into rates.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void AddTransport(double[] y, double[] rates)
    {
        Span<Vector512<double>> state = Vectors.Of(y), rate = Vectors.Of(rates), spread = Vectors.Of(diffusivities);
        Span<Vector512<double>> curvature = Vectors.Of(curvatures);
        int step = Size / Vectors.Width;
        for (int part = 0; part < step; part++)
        {
            Vector512<double> below = state[state.Length - step + part], here = state[part];
            for (int i = 0, at = part; i < fromBelow.Length; i++, at += step)
            {
                Vector512<double> above = state[at + step < state.Length ? at + step : part];
                curvature[at] = ((below - here) * fromBelow[i]) + ((above - here) * fromAbove[i]);
                rate[at] += spread[at] * curvature[at];
                (below, here) = (here, above);
            }
        }

        foreach (Conserved field in conserved)
        {
            double above = rates[field.Unknown];
            for (int i = perCell.Length - 1, at = (i * Size) + field.Unknown; i >= 0; i--, at -= Size)
            {
                double flux = rates[at];
                rates[at] = ((flux - above) * perCell[i]) + field.Forcing[i];
                above = flux;
            }
        }

        ClearPinned(rates);
    }

    /// <summary>Minus the slopes of each equation at a node against the point's own state, row by row.</summary>
    [MethodImpl(AggressiveInlining)]
    private void Differentiate(int node, double[] result)
    {
        // A gradient is the difference of two cells over the distance between them.
        foreach (Conserved field in conserved)
        {
            scales[field.Unknown] = -perNode[node];
        }

        if (Vector512.IsHardwareAccelerated)
        {
            Differentiate(node, MemoryMarshal.Cast<double, WideSlopes>(result.AsSpan()));
        }
        else
        {
            Differentiate(node, MemoryMarshal.Cast<double, NarrowSlopes>(result.AsSpan()));
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private void Differentiate<TSlopes>(int node, Span<TSlopes> rows)
        where TSlopes : struct, ISlopes<TSlopes>
    {
        int size = Size, parts = size / TSlopes.Count, count = unknowns;
        Span<Dual<TSlopes>> scratch = MemoryMarshal.Cast<double, Dual<TSlopes>>(duals.AsSpan());
        Span<Dual<TSlopes>> variables = scratch[..count], source = scratch.Slice(count, count);
        Span<Dual<TSlopes>> spread = scratch.Slice(2 * count, count);
        ReadOnlySpan<double> values = inputs.AsSpan(node * size, count);
        ReadOnlySpan<double> curvature = curvatures.AsSpan(node * size, count);
        ReadOnlySpan<TSlopes> seeds = MemoryMarshal.Cast<double, TSlopes>(identity.AsSpan());
        for (int part = 0; part * TSlopes.Count < count; part++)
        {
            for (int k = 0; k < count; k++)
            {
                variables[k] = new(values[k], seeds[(k * parts) + part]);
            }

            equations.Evaluate<Dual<TSlopes>>(node, variables, source, spread);
            TSlopes scale = MemoryMarshal.Cast<double, TSlopes>(scales.AsSpan())[part];
            for (int k = 0; k < count; k++)
            {
                rows[(k * parts) + part] = scale * (source[k].Slopes + (spread[k].Slopes * curvature[k]));
            }
        }
    }

    /// <summary>Fills a point's blocks from its slopes and those of the node above.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void Fill(int i, ReadOnlySpan<double> shifts, Span<double> own, Span<double> below, Span<double> above)
    {
        int size = Size;
        double down = fromBelow[i], up = fromAbove[i], perWidth = perCell[i];
        Vectors.Transpose(slopes, own, size);
        Vectors.Clear(below);
        Vectors.Clear(above);
        foreach (Conserved field in conserved)
        {
            own.Slice(field.Unknown * size, size).CopyTo(below[(field.Unknown * size)..]);
        }

        // The rate of a cell is the flux at its own node less that at the node above.
        foreach (Conserved field in conserved)
        {
            ReadOnlySpan<double> here = slopes.AsSpan(field.Unknown * size, size);
            ReadOnlySpan<double> next = slopesAbove.AsSpan(field.Unknown * size, here.Length);
            for (int k = 0, at = field.Unknown; k < here.Length; k++, at += size)
            {
                own[at] = here[k] * perWidth;
                above[at] = next[k] * perWidth;
            }

            foreach (Conserved input in conserved)
            {
                own[(input.Unknown * size) + field.Unknown] += next[input.Unknown] * perWidth;
                below[(input.Unknown * size) + field.Unknown] *= perWidth;
            }
        }

        ReadOnlySpan<double> diffusivity = diffusivities.AsSpan(i * size, size);
        for (int k = 0, at = 0; k < diffusivity.Length; k++, at += size + 1)
        {
            own[at] += k < unknowns ? shifts[k] + (diffusivity[k] * (down + up)) : 1;
            below[at] += diffusivity[k] * down;
            above[at] += diffusivity[k] * up;
        }
    }

    private void Pin(int point, int unknown)
    {
        Span<double> own = Matrix.Own(point), below = Matrix.Below(point), above = Matrix.Above(point);
        for (int at = unknown; at < own.Length; at += Size)
        {
            own[at] = below[at] = above[at] = 0;
        }

        own[unknown * (Size + 1)] = 1;
    }
}
