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

    /// <summary>Numbers that are the same at every point, and may change between evaluations.</summary>
    double[] Settings => [];

    /// <summary>
    /// Whether the sources on the nodes read the points on either side. The matrix's links are then dense.
    /// </summary>
    bool ReadsNeighbours => false;

    /// <summary>Comes before <see cref="Evaluate"/>.</summary>
    void Receive(Surroundings surroundings)
    {
    }

    /// <summary>
    /// For an unknown on the nodes, mass dy/dt = source + diffusivity d2y/dz2. For a conserved one, y holds its
    /// gradient, source receives its flux, and its diffusivity is left alone.
    /// </summary>
    void Evaluate(ReadOnlySpan<Formula> y, Span<Formula> source, Span<Formula> diffusivity);
}

/// <summary>One of the first unknowns, which lies on the cells, and changes by the divergence of a flux.</summary>
/// <param name="Forcing">Its fixed source on each cell.</param>
/// <param name="Jump">On a bounded grid, its value at the top less that at the bottom.</param>
/// <param name="Coupling">A further source: this multiple of each conserved unknown, in order.</param>
internal sealed record Conserved(double[] Forcing, double Jump, params double[] Coupling);

/// <summary>
/// Second-order differences of point equations on a staggered grid, with their exact Jacobian. At the ends of a
/// bounded grid, an unknown that is not pinned has no gradient.
/// </summary>
internal sealed unsafe class StaggeredSystem
{
    // The arrays that the kernels read and write.
    private const int State = 0, Differenced = 1, Fixed = 2, Uniform = 3, Rate = 4, Own = 5, Below = 6, Above = 7;
    private const int Beside = 8, FixedBeside = 9;

    // The fixed fields that come before those of the equations.
    private const int PerNode = 0, FromBelow = 1, FromAbove = 2, PerCell = 3, Geometry = 4;

    private readonly IPointEquations equations;
    private readonly int size, width;
    private readonly Conserved[] conserved;
    private readonly (int Row, int Lane, int Unknown)[] pinned;
    private readonly double[] fields, forcings, jumps, differenced;
    private readonly Pack[] uniform, spareBelow, spareAbove;
    private readonly Tape tape = new();
    private readonly Formula[] inputs, diffusivities, pointRates;
    private readonly Surroundings surroundings;

    /// <summary>For each row, the state or the fixed fields of the points below, and then of those above.</summary>
    private readonly double[] beside = [], fixedBeside = [];
    private Kernel? ratesKernel, jacobianKernel;
    private BlockRing? matrix;

    /// <summary>
    /// Sets up the differences. The entries of the state that are <paramref name="pinned"/> never change.
    /// </summary>
    public StaggeredSystem(
        IPointEquations equations, Grid grid, Conserved[] conserved, IEnumerable<(int Point, int Unknown)> pinned)
    {
        (this.equations, size, this.conserved) = (equations, equations.Mass.Length, conserved);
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
        differenced = NewState();
        (uniform, spareBelow, spareAbove) =
            (new Pack[size + 1 + equations.Settings.Length], new Pack[size], new Pack[size]);

        inputs =
        [
            .. Enumerable.Range(0, size).Select(k => tape.Load(k < conserved.Length ? Differenced : State, k)),
            .. Enumerable.Range(Geometry, width - Geometry).Select(k => tape.Load(Fixed, k)),
            tape.Load(Uniform, size),
        ];
        if (equations.ReadsNeighbours)
        {
            double[][] Shifted(Func<int, int> to) =>
                Array.ConvertAll(equations.Given, field => grid.Map(i => field[to(i)]));
            fixedBeside = Layout.Arrange(
                [grid.Map(i => cells[grid.Below(i)]), .. Shifted(grid.Below), cells, .. Shifted(grid.Above)]);
            beside = new double[2 * differenced.Length];
        }

        Formula[] settings = [.. equations.Settings.Select((_, k) => tape.Load(Uniform, size + 1 + k))];
        equations.Receive(surroundings = new(settings, tape.Load(Fixed, PerNode), NeighbourOn(0), NeighbourOn(1)));
        (pointRates, diffusivities) = (new Formula[size], new Formula[size]);
        equations.Evaluate(inputs, pointRates, diffusivities);
        for (int k = conserved.Length; k < size; k++)
        {
            pointRates[k] += diffusivities[k] * Curvature(k);
        }
    }

    public Layout Layout { get; }

    /// <summary>The last input of the equations, the same at every point.</summary>
    public double Negligible { get; set; }

    /// <summary>The factor on the fixed source of the first conserved unknown.</summary>
    public double ForcingFactor { get; set; } = 1;

    /// <summary>The matrix of <see cref="Assemble"/>. Systems of one shape that take turns may share it.</summary>
    public BlockRing Matrix
    {
        get => matrix ??= BlockRing.Create(Layout, equations.ReadsNeighbours ? size : Math.Max(1, conserved.Length));
        set => matrix = value;
    }

    /// <summary>The y that the equations read, from which the quantities of a <see cref="Probe"/> are made.</summary>
    public ReadOnlySpan<Formula> Inputs => inputs;

    public double[] NewState() => Layout.NewState();

    /// <summary>The d2y/dz2 of an unknown on the nodes.</summary>
    public Formula Curvature(int unknown) => tape.Load(Differenced, unknown);

    /// <summary>
    /// A function that gives these quantities at every point of a state, laid out as if they were the unknowns. Its
    /// next call overwrites them.
    /// </summary>
    public Func<double[], double[]> Probe(params Formula[] quantities)
    {
        Kernel kernel = tape.Compile([.. quantities.Select((quantity, k) => (quantity, Rate, k))]);
        double[] results = new double[Layout.Rows * quantities.Length * Pack.Count];
        return y =>
        {
            Run(kernel, y, results, quantities.Length, default);
            return results;
        };
    }

    [MethodImpl(AggressiveOptimization)]
    public void ClearPinned(double[] values)
    {
        foreach ((int row, int lane, int unknown) in pinned)
        {
            values[(((row * size) + unknown) * Pack.Count) + lane] = 0;
        }
    }

    public void Rates(double[] y, double[] rates)
    {
        Run(ratesKernel ??= tape.Compile(StoredRates()), y, rates, size, default);
        Diverge(y, rates);
    }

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

        Run(jacobianKernel ??= RecordJacobian(), y, rates, size, Matrix.Arrays);
        Diverge(y, rates);
        for (int f = 0; f < conserved.Length; f++)
        {
            DivergeSlopes(f, shifts[f]);
        }

        foreach ((int row, int lane, int unknown) in pinned)
        {
            Matrix.Pin(row, lane, unknown);
        }
    }

    private Neighbour? NeighbourOn(int side)
    {
        int given = equations.Given.Length, first = side * (given + 1);
        return !equations.ReadsNeighbours ? null : new(
            [
                .. Enumerable.Range(0, size)
                .Select(k => k < conserved.Length ? 0 : tape.Load(Beside, (side * size) + k)),
                .. Enumerable.Range(first + 1, given).Select(k => tape.Load(FixedBeside, k)),
                inputs[^1],
            ],
            tape.Load(FixedBeside, first));
    }

    /// <summary>Finds the d2y/dz2 of each unknown, or dy/dz if it is conserved.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void Difference(double[] y)
    {
        Span<Pack> state = Vectors.Of(y), results = Vectors.Of(differenced), geometry = Vectors.Of(fields);
        Span<Pack> jump = Vectors.Of(jumps);
        for (int row = 0, count = conserved.Length; row < Layout.Rows; row++)
        {
            Span<Pack> result = results.Slice(row * size, size), here = state.Slice(row * size, result.Length);
            ReadOnlySpan<Pack> below = Layout.Below(state, row, spareBelow)[..result.Length];
            ReadOnlySpan<Pack> above = Layout.Above(state, row, spareAbove)[..result.Length];
            if (beside.Length > 0)
            {
                below.CopyTo(Vectors.Of(beside)[(2 * row * size)..]);
                above.CopyTo(Vectors.Of(beside)[(((2 * row) + 1) * size)..]);
            }

            Pack down = geometry[(row * width) + FromBelow], up = geometry[(row * width) + FromAbove];
            for (int k = 0; k < result.Length; k++)
            {
                result[k] = k < count
                    ? (here[k] - (below[k] - jump[(row * count) + k])) * geometry[(row * width) + PerNode]
                    : ((below[k] - here[k]) * down) + ((above[k] - here[k]) * up);
            }
        }
    }

    private void Run(Kernel kernel, double[] y, double[] results, int count, (Rows Own, Rows Below, Rows Above) blocks)
    {
        uniform[size] = Negligible;
        for (int k = size + 1; k < uniform.Length; k++)
        {
            uniform[k] = equations.Settings[k - size - 1];
        }

        Difference(y);
        fixed (void* state = y, changes = differenced, given = fields, same = uniform, near = beside,
            givenNear = fixedBeside,
            result = results.AsSpan(0, Layout.Rows * count * Pack.Count))
        {
            kernel.Run(
                [
                    new(state, size), new(changes, size), new(given, width), new(same, 0), new(result, count),
                    blocks.Own, blocks.Below, blocks.Above,
                    new(near, 2 * size), new(givenNear, 2 * (width - Geometry + 1)),
                ],
                Layout.Rows);
        }
    }

    private List<(Formula, int, int)> StoredRates() => [.. pointRates.Select((rate, k) => (rate, Rate, k))];

    /// <summary>Records a point's rates and blocks, with a flux where a conserved unknown's rate will be.</summary>
    private Kernel RecordJacobian()
    {
        // The seeds are negative, as the matrix is. A gradient is a difference of two cells over their distance.
        Formula[] seeds = [.. inputs.Select((_, j) => j < conserved.Length ? -tape.Load(Fixed, PerNode) : -1)];
        Formula[][] slopes = tape.Slopes(pointRates, inputs.AsSpan(0, size), seeds);
        List<(Formula, int, int)> stores = StoredRates();
        for (int j = 0; j < size; j++)
        {
            Formula below = diffusivities[j] * tape.Load(Fixed, FromBelow);
            Formula above = diffusivities[j] * tape.Load(Fixed, FromAbove);
            slopes[j][j] += j < conserved.Length ? 0 : tape.Load(Uniform, j) + below + above;
            stores.AddRange([(below, Below, j), (above, Above, j)]);
            for (int k = 0; k < size; k++)
            {
                stores.Add((slopes[j][k], Own, (j * size) + k));
                if (j < conserved.Length)
                {
                    stores.Add((slopes[j][k], Below, ((j + 1) * size) + k));
                }
            }

            if (conserved.Length == 0 && !equations.ReadsNeighbours)
            {
                stores.AddRange([(0, Below, size + j), (0, Above, size + j)]);
            }
        }

        return tape.Compile([.. stores, .. DenseLinks()]);
    }

    /// <summary>The rest of the full columns below and rows above: those of the unknowns on the nodes.</summary>
    private IEnumerable<(Formula, int, int)> DenseLinks()
    {
        if (surroundings is not { Below: { } lower, Above: { } upper })
        {
            yield break;
        }

        int first = conserved.Length;
        Formula[][] SlopesBy(Neighbour side) =>
            tape.Slopes(pointRates, side.Inputs.AsSpan(first..size), [.. pointRates.Select(_ => Formula.One)]);
        (Formula[][] below, Formula[][] above) = (SlopesBy(lower), SlopesBy(upper));
        for (int j = first; j < size; j++)
        {
            for (int k = 0; k < size; k++)
            {
                yield return (below[j - first][k], Below, ((j + 1) * size) + k);
                yield return (k < first ? 0 : above[k - first][j], Above, ((j + 1) * size) + k);
            }
        }
    }

    /// <summary>Turns fluxes into rates: that of a cell is the flux at its own node less that at the next.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void Diverge(double[] y, double[] rates)
    {
        Span<Pack> all = Vectors.Of(rates), forcing = Vectors.Of(forcings), geometry = Vectors.Of(fields);
        ReadOnlySpan<Pack> state = Vectors.Of(y), beyond = Layout.Above(all, Layout.Rows - 1, spareAbove);
        for (int f = 0; f < conserved.Length; f++)
        {
            (Pack above, double[] coupling, Pack factor) =
                (beyond[f], conserved[f].Coupling, f == 0 ? ForcingFactor : 1);
            for (int row = Layout.Rows - 1, at = row * size; row >= 0; row--, at -= size)
            {
                Pack flux = all[at + f], source = factor * forcing[(row * conserved.Length) + f];
                for (int other = 0; other < coupling.Length; other++)
                {
                    source += coupling[other] * state[at + other];
                }

                all[at + f] = ((flux - above) * geometry[(row * width) + PerCell]) + source;
                above = flux;
            }
        }

        ClearPinned(rates);
    }

    /// <summary>Does to the slopes of one conserved unknown's flux what <see cref="Diverge"/> does to it.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void DivergeSlopes(int unknown, double shift)
    {
        (double[] coupling, BlockRing blocks) = (conserved[unknown].Coupling, Matrix);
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
            Span<Pack> own = blocks.Own(row), above = blocks.Above(row).Slice((unknown + 1) * size, size);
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
                own[(f * size) + unknown] += f < coupling.Length ? above[f] - coupling[f] : above[f];
                blocks.Below(row)[((f + 1) * size) + unknown] *= perWidth;
            }
        }
    }
}
