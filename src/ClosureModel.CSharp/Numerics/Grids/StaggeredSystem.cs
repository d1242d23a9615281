using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace ClosureModel.Numerics;

/// <summary>Equations in z and t, given at one point.</summary>
internal interface IPointEquations
{
    /// <summary>The factor on the time derivative of each unknown.</summary>
    double[] Mass { get; }

    /// <summary>Fixed fields on the nodes. In y they follow the unknowns, and last comes a negligible size.</summary>
    double[][] Given { get; }

    /// <summary>
    /// For an unknown on the nodes, mass dy/dt = source + diffusivity d2y/dz2. For a conserved one, y holds its
    /// gradient, source receives its flux, and its diffusivity is left alone.
    /// </summary>
    void Evaluate<T>(ReadOnlySpan<T> y, Span<T> source, Span<T> diffusivity)
        where T : struct, IScalar<T>;
}

/// <summary>An unknown that lies on the cells, and changes by the divergence of a flux.</summary>
/// <param name="Unknown">Its place among the unknowns of a point.</param>
/// <param name="Forcing">Its source on each cell.</param>
/// <param name="Jump">On a bounded grid, its value at the top less that at the bottom.</param>
internal sealed record Conserved(int Unknown, double[] Forcing, double Jump);

/// <summary>
/// Second-order differences of point equations on a staggered grid, with their exact Jacobian. At the ends of a
/// bounded grid, an unknown that is not pinned has no gradient.
/// </summary>
internal sealed unsafe class StaggeredSystem
{
    // The arrays that the kernels read and write.
    private const int State = 0, Differenced = 1, Fixed = 2, Uniform = 3, Rate = 4, Own = 5, Below = 6, Above = 7;

    // The fixed fields that come before those of the equations.
    private const int PerNode = 0, FromBelow = 1, FromAbove = 2, PerCell = 3, Geometry = 4;

    private readonly IPointEquations equations;
    private readonly int size, width;
    private readonly int[] conserved;
    private readonly (int Row, int Lane, int Unknown)[] pinned;
    private readonly double[] fields, forcings, jumps, differenced;
    private readonly Pack[] inputs, uniform, spareBelow, spareAbove;
    private Kernel? ratesKernel, jacobianKernel;
    private BlockRing? matrix;

    /// <summary>
    /// Sets up the differences. The entries of the state that are <paramref name="pinned"/> never change.
    /// </summary>
    public StaggeredSystem(
        IPointEquations equations, Grid grid, Conserved[] conserved, IEnumerable<(int Point, int Unknown)> pinned)
    {
        (this.equations, size) = (equations, equations.Mass.Length);
        this.conserved = Array.ConvertAll(conserved, field => field.Unknown);
        Layout = new(grid.Count, size);
        List<(int, int, int)> held = [];
        foreach ((int point, int unknown) in pinned)
        {
            (int row, int lane) = Layout.Locate(point);
            held.Add((row, lane, unknown));
        }

        this.pinned = [.. held, .. Enumerable.Range(0, Layout.Blanks * size).Select(at => (0, at / size, at % size))];
        double[] cells = grid.Map(i => grid.CellWidths[i] > 0 ? 1 / grid.CellWidths[i] : 0);
        double[] nodes = grid.Map(i => 1 / grid.NodeWidths[i]);
        double[] fromBelow = grid.Map(i => cells[grid.Below(i)] * nodes[i]);
        fields = Layout.Arrange([nodes, fromBelow, grid.Map(i => cells[i] * nodes[i]), cells, .. equations.Given]);
        width = Geometry + equations.Given.Length;
        forcings = Layout.Arrange(Array.ConvertAll(conserved, field => field.Forcing));
        jumps = Layout.Arrange(Array.ConvertAll(conserved, field => grid.Map(i => i == 0 ? field.Jump : 0)));
        (differenced, inputs) = (NewState(), new Pack[size + equations.Given.Length + 1]);
        (uniform, spareBelow, spareAbove) = (new Pack[size + 1], new Pack[size], new Pack[size]);
    }

    public Layout Layout { get; }

    /// <summary>The last input of the equations, the same at every point.</summary>
    public double Negligible { get; set; }

    /// <summary>The matrix of <see cref="Assemble"/>. Systems of one shape that take turns may share it.</summary>
    public BlockRing Matrix
    {
        get => matrix ??= BlockRing.Create(Layout, conserved);
        set => matrix = value;
    }

    public double[] NewState() => Layout.NewState();

    /// <summary>The y that the equations of a row read. The next call overwrites it.</summary>
    [MethodImpl(AggressiveOptimization)]
    public ReadOnlySpan<Pack> Inputs(double[] y, int row)
    {
        Span<Pack> state = Vectors.Of(y), here = state.Slice(row * size, size);
        here.CopyTo(inputs);
        Vectors.Of(fields).Slice((row * width) + Geometry, width - Geometry).CopyTo(inputs.AsSpan(size));
        SetGradients(here, Layout.Below(state, row, spareBelow), row, inputs);
        return inputs;
    }

    /// <summary>The d2y/dz2 of each unknown, or dy/dz if it is conserved. The next call overwrites it.</summary>
    [MethodImpl(AggressiveOptimization)]
    public double[] Difference(double[] y)
    {
        Span<Pack> state = Vectors.Of(y), results = Vectors.Of(differenced), geometry = Vectors.Of(fields);
        for (int row = 0; row < Layout.Rows; row++)
        {
            Span<Pack> result = results.Slice(row * size, size), here = state.Slice(row * size, result.Length);
            ReadOnlySpan<Pack> below = Layout.Below(state, row, spareBelow)[..result.Length];
            ReadOnlySpan<Pack> above = Layout.Above(state, row, spareAbove)[..result.Length];
            Pack down = geometry[(row * width) + FromBelow], up = geometry[(row * width) + FromAbove];
            for (int k = 0; k < result.Length; k++)
            {
                result[k] = ((below[k] - here[k]) * down) + ((above[k] - here[k]) * up);
            }

            SetGradients(here, below, row, result);
        }

        return differenced;
    }

    [MethodImpl(AggressiveOptimization)]
    public void ClearPinned(double[] values)
    {
        foreach ((int row, int lane, int unknown) in pinned)
        {
            values[(((row * size) + unknown) * Pack.Count) + lane] = 0;
        }
    }

    public void Rates(double[] y, double[] rates) => Run(ratesKernel ??= Record(withSlopes: false), y, rates, default);

    /// <summary>
    /// Gives the rates, and fills <see cref="Matrix"/> with the diagonal of shifts less the Jacobian.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public void Assemble(double[] y, ReadOnlySpan<double> shifts, double[] rates)
    {
        for (int k = 0; k < size; k++)
        {
            uniform[k] = shifts[k];
        }

        Run(jacobianKernel ??= Record(withSlopes: true), y, rates, Matrix.Arrays);
        for (int f = 0; f < conserved.Length; f++)
        {
            DivergeSlopes(f, shifts[conserved[f]]);
        }

        foreach ((int row, int lane, int unknown) in pinned)
        {
            Matrix.Pin(row, lane, unknown);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private void SetGradients(ReadOnlySpan<Pack> here, ReadOnlySpan<Pack> below, int row, Span<Pack> result)
    {
        for (int f = 0; f < conserved.Length; f++)
        {
            int k = conserved[f];
            Pack jump = Vectors.Of(jumps)[(row * conserved.Length) + f];
            result[k] = (here[k] - (below[k] - jump)) * Vectors.Of(fields)[(row * width) + PerNode];
        }
    }

    private void Run(Kernel kernel, double[] y, double[] rates, (Rows Own, Rows Below, Rows Above) blocks)
    {
        uniform[size] = Negligible;
        fixed (void* state = y, changes = Difference(y), given = fields, same = uniform,
            rate = rates.AsSpan(0, differenced.Length))
        {
            kernel.Run(
                [
                    new(state, size), new(changes, size), new(given, width), new(same, 0), new(rate, size),
                    blocks.Own, blocks.Below, blocks.Above,
                ],
                Layout.Rows);
        }

        Diverge(rates);
    }

    /// <summary>Records a point's rates and blocks, with a flux where a conserved unknown's rate will be.</summary>
    private Kernel Record(bool withSlopes)
    {
        var tape = new Tape();
        var y = new Dual<Formula>[inputs.Length];
        Dual<Formula>[] source = new Dual<Formula>[size], diffusivity = new Dual<Formula>[size];
        for (int k = 0; k < y.Length; k++)
        {
            y[k] = new(
                k < size ? tape.Load(conserved.Contains(k) ? Differenced : State, k)
                : k + 1 < y.Length ? tape.Load(Fixed, Geometry + k - size)
                : tape.Load(Uniform, size),
                0);
        }

        equations.Evaluate<Dual<Formula>>(y, source, diffusivity);
        for (int k = 0; k < size; k++)
        {
            tape.Store(source[k].Value + (diffusivity[k].Value * tape.Load(Differenced, k)), Rate, k);
        }

        for (int j = 0; j < size && withSlopes; j++)
        {
            // The seeds are negative, as the matrix is. A gradient is a difference of two cells over their distance.
            int field = Array.IndexOf(conserved, j);
            y[j] = new(y[j].Value, field >= 0 ? -tape.Load(Fixed, PerNode) : -1);
            equations.Evaluate<Dual<Formula>>(y, source, diffusivity);
            y[j] = new(y[j].Value, 0);
            Formula below = diffusivity[j].Value * tape.Load(Fixed, FromBelow);
            Formula above = diffusivity[j].Value * tape.Load(Fixed, FromAbove);
            tape.Store(below, Below, j);
            tape.Store(above, Above, j);
            for (int k = 0; k < size; k++)
            {
                Formula slope = source[k].Slope + (diffusivity[k].Slope * tape.Load(Differenced, k));
                Formula entry = k == j && field < 0 ? tape.Load(Uniform, j) + below + above + slope : slope;
                tape.Store(entry, Own, (j * size) + k);
                if (field >= 0)
                {
                    tape.Store(entry, Below, ((field + 1) * size) + k);
                }
            }
        }

        return tape.Compile();
    }

    /// <summary>Turns fluxes into rates: that of a cell is the flux at its own node less that at the next.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void Diverge(double[] rates)
    {
        Span<Pack> all = Vectors.Of(rates), forcing = Vectors.Of(forcings), geometry = Vectors.Of(fields);
        ReadOnlySpan<Pack> beyond = Layout.Above(all, Layout.Rows - 1, spareAbove);
        for (int f = 0; f < conserved.Length; f++)
        {
            Pack above = beyond[conserved[f]];
            for (int row = Layout.Rows - 1, at = (row * size) + conserved[f]; row >= 0; row--, at -= size)
            {
                Pack flux = all[at];
                all[at] = ((flux - above) * geometry[(row * width) + PerCell])
                    + forcing[(row * conserved.Length) + f];
                above = flux;
            }
        }

        ClearPinned(rates);
    }

    /// <summary>Does to the slopes of one conserved unknown's flux what <see cref="Diverge"/> does to it.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void DivergeSlopes(int field, double shift)
    {
        (int unknown, BlockRing blocks) = (conserved[field], Matrix);
        Span<Pack> slopes = Vectors.Of(differenced);
        for (int row = 0; row < Layout.Rows; row++)
        {
            Span<Pack> own = blocks.Own(row);
            for (int k = 0; k < size; k++)
            {
                slopes[(row * size) + k] = own[(k * size) + unknown];
            }
        }

        for (int row = 0; row < Layout.Rows; row++)
        {
            Span<Pack> own = blocks.Own(row), above = blocks.Above(row).Slice((field + 1) * size, size);
            ReadOnlySpan<Pack> next = Layout.Above(slopes, row, spareAbove);
            Pack perWidth = Vectors.Of(fields)[(row * width) + PerCell];
            for (int k = 0; k < above.Length; k++)
            {
                own[(k * size) + unknown] *= perWidth;
                above[k] = next[k] * perWidth;
            }

            own[unknown * (size + 1)] += shift;
            for (int f = 0; f < conserved.Length; f++)
            {
                own[(conserved[f] * size) + unknown] += above[conserved[f]];
                blocks.Below(row)[((f + 1) * size) + unknown] *= perWidth;
            }
        }
    }
}
