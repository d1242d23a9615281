using System.Numerics;
using ClosureModel.Numerics;
using ClosureModel.Numerics.Fourier;

namespace ClosureModel.Internal.Dns.Periodic;

/// <summary>The triply periodic grid. The levels of a pencil are its modes in z, from minus the cutoff to it.</summary>
internal sealed class PeriodicBox(Axis x, Axis y, Axis z) : Box(x, y, z)
{
    public override bool HasWalls => false;

    public override int Levels => Z.Modes;

    public override Grid Heights { get; } = Grid.Periodic(z.Length, z.Points);

    public override double MaxWavenumber => Math.Min(X.MaxWavenumber, Math.Min(Y.MaxWavenumber, Z.MaxWavenumber));

    public override double ShellWidth => Math.Max(X.Fundamental, Math.Max(Y.Fundamental, Z.Fundamental));

    public override int WholeShells => (int)((MaxWavenumber / ShellWidth) - 0.5);

    public override double CornerSquared =>
        Math.Pow(X.MaxWavenumber, 2) + Math.Pow(Y.MaxWavenumber, 2) + Math.Pow(Z.MaxWavenumber, 2);

    public override Complex[] PencilOf(Func<double, double> function) =>
        FourierSeries.Of(Array.ConvertAll(Grid.Periodic(Z.Length, FourierSeries.Samples(Z)).Nodes, function.Invoke), Z);

    public override (Complex[] Velocity, Complex[] Forcing) Laminar(Case flowCase)
    {
        if (flowCase.Flow.UniformShear is not null)
        {
            return (new Complex[Levels], new Complex[Levels]);
        }

        var (velocity, force) = LaminarFlow.Sample(flowCase, FourierSeries.Samples(Z));
        var forcing = FourierSeries.Of(force, Z);
        forcing[Z.Cutoff] = 0;
        return (FourierSeries.Of(velocity, Z), forcing);
    }

    public override double[] SampledHeights(int component) => Heights.Nodes;

    public override Complex[] ToPencil(Complex[] values) => FourierSeries.Of(values, Z);

    public override Complex[] AtHeights(int component, Complex[] pencil) => FourierSeries.Values(pencil, Z);

    /// <summary>The slice is at z = 0.</summary>
    public override Complex OnSlice(int component, Complex[] pencil) => pencil.Aggregate(Complex.Add);

    public override Complex[] Regrid(int component, Box source, Complex[] pencil) =>
        [.. Enumerable.Range(source.Z.Cutoff - Z.Cutoff, Z.Modes).Select(pencil.ElementAtOrDefault)];

    public override void AddNoise(FlowField field, double variance, int seed) => Noise.Add(field, variance, seed);

    /// <summary>Over the whole box; half the height if there is no zero.</summary>
    public override double EddyScale(Sample sample)
    {
        var spectrum = sample[Statistic.SpanwiseSpectrum];
        double Correlation(double lag) =>
            spectrum.Select((power, k) => power * Math.Cos(k * Z.Fundamental * lag)).Sum();
        return Sample.FirstZero(Correlation, Heights.Nodes[..((Z.Points / 2) + 1)]) ?? (Z.Length / 2);
    }

    public override StepLimit[] StepLimits(Equation equation, double courant)
    {
        var (physics, viscosity) = (equation.Physics, equation.Viscosity);
        double shear = Math.Abs(physics.Shear ?? 0), longest = Math.Pow(Math.Min(X.Fundamental, Y.Fundamental), 2);
        double diffusivity = viscosity / Math.Min(1, physics.Composition?.Schmidt ?? 1);
        double spin = 2 * Math.Abs(physics.Rotation?.Omega ?? 0), loss = (2 * viscosity * longest) + shear;
        var lifted = Math.Sqrt(Math.Abs(physics.Composition?.N2 ?? 0));

        // Heat drags most on the longest horizontal wave. At finite Pe it may act twice as fast, where that wave is
        // critically damped, but never faster than N. Past that point the wave rings.
        var (drag, ringing) = (equation.LargestRiPe / longest, 0.0);
        if (physics.HasTemperature)
        {
            double n2 = equation.LargestRiPe / physics.Peclet, damping = longest / physics.Peclet / 2;
            (drag, ringing) = (2 * Math.Min(drag, Math.Sqrt(n2)), Math.Sqrt(Math.Max(0, n2 - (damping * damping))));
        }

        var heatLoss = loss + (physics.HasTemperature ? longest / physics.Peclet : 0);
        return
        [
            StepLimit.OfDecay("diffusion, at so low a Re or Sc", diffusivity * CornerSquared),
            StepLimit.OfDecay("buoyancy, at so high a RiPe", drag),
            StepLimit.OfWave("gravity waves, at so high a RiPe / Pe", ringing, heatLoss, courant) with { Rate = 0 },
            StepLimit.OfWave("inertial waves, at so high an Omega", Math.Sqrt(spin * (spin + shear)), loss, courant),
            StepLimit.OfWave("the composition's waves, at so high an N_mu^2", lifted, loss, courant),
            StepLimit.OfShear(shear, courant),
        ];
    }

    public override Engine NewEngine(Equation equation, FlowField start, int threads, int lanes) => lanes switch
    {
        16 => new PeriodicEngine<Lanes512>(equation, start, threads),
        8 => new PeriodicEngine<Lanes256>(equation, start, threads),
        _ => new PeriodicEngine<Lanes128>(equation, start, threads),
    };

    public override double EngineBytes(AddedPhysics physics, int lanes) => ModeArray.LevelBytes(this, lanes)
        * (((Levels + 2.0) * ((2 * physics.Carried) + (physics.SubgridModel ? 0.5 : 0))) + (Z.Points * physics.Fluxes));
}
