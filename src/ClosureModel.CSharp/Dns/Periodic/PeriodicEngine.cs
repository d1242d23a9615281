using ClosureModel.Numerics.Fourier;

namespace ClosureModel.Internal.Dns.Periodic;

/// <summary>The pseudo-spectral engine of a triply periodic box. Only heat diffuses implicitly.</summary>
internal sealed class PeriodicEngine<T> : Engine
    where T : unmanaged, ILanes<T>
{
    // Horizontal modes by height: the carried fields before a sweep of the planes, and their fluxes after it.
    private readonly ModeArray planes;
    private readonly Products<T>[] products;
    private readonly PencilPass<T>[] pencils;
    private readonly SubgridModel? subgrid;
    private readonly Spectra<T> spectra;
    private readonly float[] advection;
    private readonly double fastestDecay;
    private double plateau;

    public PeriodicEngine(Equation equation, FlowField start, int threads)
        : base(equation, threads)
    {
        var (box, physics) = (equation.Box, equation.Physics);

        // A last level holds the zeros that stand for the dropped modes.
        State = new(Arena, box, T.Count, box.Levels + 1, physics.Carried);
        var increment = new ModeArray(Arena, box, T.Count, box.Levels + 1, physics.Carried);
        planes = new(Arena, box, T.Count, box.Z.Points, physics.Fluxes, byLevel: true);
        subgrid = physics.SubgridModel ? new(Arena, State) : null;
        spectra = new(this, subgrid);
        products = ForEachThread(() => new Products<T>(Arena, planes, physics));
        pencils = ForEachThread(() => new PencilPass<T>(Arena, equation, State, increment, planes, subgrid));
        advection = new float[box.Z.Points];

        // Buoyancy acts most on the longest horizontal wave. At finite Pe it may act twice as fast, where that wave is
        // critically damped, but never faster than N.
        var buoyant = equation.LargestRiPe / Math.Pow(Math.Min(box.X.Fundamental, box.Y.Fundamental), 2);
        if (physics.HasTemperature)
        {
            buoyant = 2 * Math.Min(buoyant, Math.Sqrt(equation.LargestRiPe / physics.Peclet));
        }

        fastestDecay = (equation.Viscosity * box.CornerSquared) + buoyant;
        State.Exchange(start, load: true);
        Synthesize();
    }

    public override ModeArray State { get; }

    protected override double SweepPlanes()
    {
        Share(advection.Length, (worker, plane) => advection[plane] = products[worker].Run(plane));
        return advection.Max();
    }

    protected override double BeginStep()
    {
        plateau = subgrid is null ? 0 : SubgridModel.Plateau(Equation.Box, spectra.Take().Shells);
        return (fastestDecay + (plateau * (subgrid?.FastestDecay ?? 0))) / Stage.MaxDecay;
    }

    protected override void SweepPencils(Stage stage) =>
        ShareBundles((worker, bundle) => pencils[worker].Advance(bundle, stage, (float)plateau));

    protected override void Measure(Sample sample)
    {
        Synthesize();
        Share(advection.Length, (_, plane) => Sampler.MeasurePlane(planes, Equation.Physics, plane, sample));
        Sampler.MeasureMeans(State, Equation, sample);
        var sums = spectra.Take();
        sums.Shells.CopyTo(sample[Statistic.Spectrum], 0);
        sums.Spanwise.CopyTo(sample[Statistic.SpanwiseSpectrum], 0);
        sample[Statistic.Power][1] = Equation.Viscosity * sums.Gradient;
        if (subgrid is not null)
        {
            sample[Statistic.SubgridPower][0] = SubgridModel.Plateau(Equation.Box, sums.Shells) * sums.CuspGradient;
        }
    }

    private void Synthesize() => ShareBundles((worker, bundle) => pencils[worker].Synthesize(bundle));
}
