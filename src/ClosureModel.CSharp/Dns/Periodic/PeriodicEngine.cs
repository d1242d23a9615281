using ClosureModel.Numerics.Fourier;

namespace ClosureModel.Internal.Dns.Periodic;

/// <summary>The pseudo-spectral engine of a periodic or a shearing box. Only heat diffuses implicitly.</summary>
internal sealed class PeriodicEngine<T> : Engine
    where T : unmanaged, ILanes<T>
{
    // Horizontal modes by height: the carried fields before a sweep of the planes, and their fluxes after it.
    private readonly ModeArray planes;
    private readonly Products<T>[] products;
    private readonly PencilPass<T>[] pencils;
    private readonly SubgridModel? subgrid;
    private readonly Spectra<T> spectra;
    private readonly Sampler<T> sampler;
    private readonly StressSampler<T>? stresses;
    private readonly StressPass<T>[] stressPasses = [];
    private readonly ShearingFrame<T> frame;
    private readonly float[] advection;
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
        frame = new(Arena, State, physics.Shear, start);
        spectra = new(this, frame, subgrid);
        sampler = new(equation, State, planes);
        products = ForEachThread(() => new Products<T>(Arena, planes, physics));
        pencils = ForEachThread(() => new PencilPass<T>(Arena, equation, (State, increment, planes), frame, subgrid));
        if (physics.StressBudgets)
        {
            stresses = new(Arena, this);
            stressPasses = ForEachThread(() => new StressPass<T>(Arena, equation, (State, planes, stresses.Squares)));
        }

        advection = new float[box.Z.Points];
        State.Exchange(start, load: true);
        Synthesize();
    }

    public override ModeArray State { get; }

    public override FlowField SaveInto(FlowField field)
    {
        (field.Tilt, field.Lost) = (frame.Tilt, frame.Lost);
        return base.SaveInto(field);
    }

    protected override unsafe double SweepPlanes()
    {
        ShareInRuns(advection.Length, (worker, plane) =>
            advection[plane] = products[worker].Run(plane, phases: frame.Phases(plane)));
        return advection.Max();
    }

    protected override double BeginStep()
    {
        KeepReal();
        plateau = subgrid is null ? 0 : SubgridModel.Plateau(Equation.Box, spectra.Take().Shells);
        return plateau * (subgrid?.FastestDecay ?? 0) / Stage.MaxDecay;
    }

    protected override void SweepPencils(Stage stage)
    {
        frame.Begin(stage);
        ShareBundles((worker, bundle) => pencils[worker].Advance(bundle, stage, (float)plateau));
        if (stage.IsLast)
        {
            frame.EndStep();
        }
    }

    protected override void Measure(Sample sample)
    {
        var sums = spectra.Take();
        var eddyViscosity = subgrid is null ? 0 : SubgridModel.Plateau(Equation.Box, sums.Shells);
        if (stresses is not null)
        {
            MeasureStresses(stresses, sample, (float)eddyViscosity);
        }

        Synthesize();
        Share(advection.Length, (_, plane) => sampler.MeasurePlane(plane, sample));
        sampler.MeasureMeans(sample);
        Array.Fill(sample[Statistic.Lost], frame.Lost);
        sums.Shells.CopyTo(sample[Statistic.Spectrum], 0);
        sums.Spanwise.CopyTo(sample[Statistic.SpanwiseSpectrum], 0);
        sample[Statistic.Power][1] = Equation.Viscosity * sums.Gradient;
        Array.Fill(sample[Statistic.SubgridPower], eddyViscosity * sums.CuspGradient);
    }

    /// <summary>Leaves the fluxes in the planes, in place of the fields.</summary>
    private unsafe void MeasureStresses(StressSampler<T> budgets, Sample sample, float eddyViscosity)
    {
        ShareInRuns(advection.Length, (worker, plane) =>
        {
            budgets.Square(worker, planes, plane, plane, frame.Phases(plane));
            products[worker].Run(plane, phases: frame.Phases(plane));
        });
        var background = Equation.FactorAt(sample.Time) * (Equation.Physics.Shear ?? 0);
        var shear = (sampler.MeanSlope(FlowField.U, background), sampler.MeanSlope(FlowField.V, 0));
        budgets.Measure(sample, (worker, bundle, sums) =>
        {
            stressPasses[worker].Add(bundle, sums, frame.Offsets(bundle).Now, shear, pencils[worker].Temperature(bundle));
            if (subgrid is not null)
            {
                stressPasses[worker].AddSubgrid(bundle, sums, eddyViscosity, (T*)subgrid.Cusps(bundle));
            }
        });
    }

    /// <summary>
    /// At kx = 0 both a mode and its opposite are stored. The transforms never see how they differ, so nothing would
    /// saturate that difference in a linearly unstable flow, and it would grow from rounding without bound.
    /// </summary>
    private unsafe void KeepReal()
    {
        var (box, parts) = (Equation.Box, 2 * Equation.Physics.Carried);
        for (var y = 0; y <= box.Y.Cutoff; y++)
        {
            float* mode = State.Mode(0, y, 0), opposite = State.Mode(0, -y, box.Levels - 1);
            for (var level = 0; level < box.Levels; level++, opposite -= 2 * parts * T.Count)
            {
                for (var part = 0; part < parts; part += 2, mode += 2 * T.Count, opposite += 2 * T.Count)
                {
                    float re = (mode[0] + opposite[0]) / 2, im = (mode[T.Count] - opposite[T.Count]) / 2;
                    (mode[0], opposite[0], opposite[T.Count], mode[T.Count]) = (re, re, -im, im);
                }
            }
        }
    }

    private void Synthesize() => ShareBundles((worker, bundle) => pencils[worker].Synthesize(bundle));
}
