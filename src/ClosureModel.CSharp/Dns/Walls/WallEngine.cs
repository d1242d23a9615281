using ClosureModel.Numerics.Fourier;

namespace ClosureModel.Internal.Dns.Walls;

/// <summary>The engine between no-slip walls: Fourier modes in x and y, and second-order differences in z.</summary>
internal sealed class WallEngine<T> : Engine
    where T : unmanaged, ILanes<T>
{
    private readonly Products<T>[] products;
    private readonly PencilPass<T>[] pencils;
    private readonly SubgridModel<T>? subgrid;
    private readonly Sampler<T> sampler;
    private readonly StressSampler<T>? stresses;
    private readonly StressPass<T>[] stressPasses = [];
    private readonly float[] advection;

    public WallEngine(Equation equation, FlowField start, int threads)
        : base(equation, threads)
    {
        var (box, physics) = ((WalledBox)equation.Box, equation.Physics);
        State = new(Arena, box, T.Count, box.Levels, start.Components);
        var increments = new ModeArray(Arena, box, T.Count, box.Levels, physics.Carried);
        var fluxes = new ModeArray(Arena, box, T.Count, box.Levels, physics.Fluxes);
        products = ForEachThread(() => new Products<T>(Arena, State, fluxes, physics));
        subgrid = physics.SubgridModel ? new(Arena, this) : null;
        pencils = ForEachThread(() => new PencilPass<T>(Arena, equation, (State, increments, fluxes), subgrid));
        sampler = new(Arena, this, subgrid, ForEachThread(() => new Temperature<T>(Arena, equation)));
        if (physics.StressBudgets)
        {
            stresses = new(Arena, this);
            var arrays = (State, fluxes, stresses.Squares);
            stressPasses = ForEachThread(() => new StressPass<T>(Arena, equation, arrays, subgrid));
        }

        advection = new float[box.Levels];
        State.Exchange(start, load: true);
        ImposeWalls();
    }

    public override ModeArray State { get; }

    /// <summary>A thread takes a slab of levels, and first reads the level below it.</summary>
    protected override unsafe double SweepPlanes()
    {
        var cells = Equation.Box.Z.Points;
        var slabs = Threads == 1 ? 1 : Math.Min(2 * Threads, cells / 4);
        Share(slabs, (worker, slab) =>
        {
            var below = slab * cells / slabs;
            products[worker].Run(below, store: false);
            for (var level = below + 1; level <= (slab + 1) * cells / slabs; level++)
            {
                advection[level] = products[worker].Run(level);
            }
        });
        return advection.Max();
    }

    protected override double BeginStep() => (subgrid?.Update() ?? 0) / Stage.MaxDecay;

    protected override void SweepPencils(Stage stage) =>
        ShareBundles((worker, bundle) => pencils[worker].Advance(bundle, stage));

    protected override unsafe void Measure(Sample sample)
    {
        subgrid?.Update();
        sampler.Measure(sample);
        if (stresses is not null)
        {
            var (box, mean) = ((WalledBox)Equation.Box, (sampler.Mean(FlowField.U), sampler.Mean(FlowField.V)));
            SweepPlanes();
            ShareInRuns(box.Z.Points, (worker, below) => stresses.Square(worker, State, below + 1, below));
            stresses.Measure(sample, (worker, bundle, sums) => stressPasses[worker].Add(bundle, sums, mean), box.ToFaces);
        }
    }

    /// <summary>The fluid moves with the walls, and the tracer is -1/2 on the bottom one and 1/2 on the top.</summary>
    private unsafe void ImposeWalls()
    {
        var top = Equation.Box.Z.Points;
        for (var bundle = 0; bundle < State.Bundles; bundle++)
        {
            new Span<Complex<T>>(State.At<T>(bundle), (int)State.LevelStride).Clear();
            new Span<Complex<T>>(State.At<T>(bundle, top + 1), (int)State.LevelStride).Clear();
            State.At<T>(bundle, top)[FlowField.W] = default;
        }

        for (var level = 0; level <= top; level++)
        {
            // No fluid crosses the walls, so none crosses any plane in the mean.
            State.Mode(0, 0, level)[2 * FlowField.W * T.Count] = 0;
        }

        foreach (var (level, side) in new[] { (0, -1), (top + 1, 1) })
        {
            var mean = State.At<T>(State.MeanBundle, level);
            mean[FlowField.U] = Complex<T>.InFirstLane(side * Equation.WallSpeed);
            if (Equation.Physics.Tracer)
            {
                mean[FlowField.C] = Complex<T>.InFirstLane(side * 0.5);
            }
        }
    }
}
