using System.Numerics;
using ClosureModel.Internal.Dns.Walls;
using static System.FormattableString;
using VelocityFunction = System.Func<double, double, double, (double U, double V, double W)>;

namespace ClosureModel.Internal.Dns;

/// <summary>The pencil of a mean flow, and the variance of the noise to lay on it.</summary>
internal sealed record NoisyFlow(Complex[] MeanFlow, double Variance);

/// <summary>Builds the state that a simulation starts from.</summary>
internal static class Start
{
    private const double FastestVelocity = 1e9;

    public static SimulationState Of(Case flowCase, DnsSettings settings, Box box) => Of(
        Equation.Of(flowCase, box, settings.PhysicsOf(flowCase)), settings, NoisyFlowOf(flowCase, settings, box));

    public static SimulationState Of(Equation equation, DnsSettings settings, NoisyFlow? flow)
    {
        var box = equation.Box;
        var (field, time, hasTracer) = (new FlowField(box, equation.Physics), 0.0, false);
        switch (settings.Start)
        {
            case DnsStart.Checkpoint:
                (time, _, var source, _) = CheckpointFile.ReadAny(settings.Source!, "start from").State;
                Regrid(source, field, settings.Source!);
                hasTracer = source.Physics.Tracer;
                break;
            case DnsStart.Velocity:
                Transform(settings.Velocity!, field);
                break;
            default:
                field[FlowField.U, 0, 0] = flow!.MeanFlow;
                box.AddNoise(field, flow.Variance, settings.Seed);
                break;
        }

        if (settings is { Start: DnsStart.Jet } && equation.Physics is { Shear: { } shear, Rotation.Coriolis: var spin })
        {
            Jets.Seed(field, new(shear, spin.North, spin.Up, equation.RiPe, equation.Viscosity, 0, 1));
        }

        // Between moving walls a tracer obeys nearly the equation of u, so the mean flow is a close start for it.
        if (settings.HasTracer && !hasTracer && box.HasWalls)
        {
            field[FlowField.C, 0, 0] = equation.WallSpeed > 0
                ? [.. field[FlowField.U, 0, 0].Select(u => u / (2 * equation.WallSpeed))]
                : box.PencilOf(z => (z / box.Z.Length) - 0.5);
        }

        return new(time, Cost.None, field, []);
    }

    /// <summary>Null for a start from a whole field.</summary>
    public static NoisyFlow? NoisyFlowOf(Case flowCase, DnsSettings settings, Box box) => settings.Start switch
    {
        DnsStart.Checkpoint or DnsStart.Velocity => null,
        DnsStart.Jet => new(new Complex[box.Levels], Jets.NoiseOf(BoxChoice.LayerOf(flowCase))),
        DnsStart.Closure when flowCase is { UniformShear: { } shear, Start: null } => Stirred(flowCase, shear, box),
        DnsStart.Closure when flowCase.Flow.UniformShear is null => Default(flowCase, settings, box),
        _ => Given(flowCase, settings, box),
    };

    /// <summary>The mean flow and the variance of the noise, where the user or the case gives them.</summary>
    public static NoisyFlow Given(Case flowCase, DnsSettings settings, Box box) =>
        settings.MeanFlow is { } meanFlow ? new(box.PencilOf(meanFlow), settings.Variance)
        : flowCase.Start is { } profile ? Near(profile, box)
        : new(box.Laminar(flowCase).Velocity, flowCase.Perturbation);

    /// <summary>One component of the user's velocity at a point, checked.</summary>
    public static double Evaluate(VelocityFunction velocity, int component, double x, double y, double z)
    {
        var (u, v, w) = velocity(x, y, z);
        return Math.Abs(u) + Math.Abs(v) + Math.Abs(w) <= FastestVelocity
            ? component switch { FlowField.U => u, FlowField.V => v, _ => w }
            : throw new ArgumentOutOfRangeException(
                nameof(velocity),
                Invariant($"velocity is ({u}, {v}, {w}) at ({x:G6}, {y:G6}, {z:G6}), ")
                + "but must be finite and below 1e9.");
    }

    /// <summary>Shear turbulence needs a strong push, so this is about its own variance, on Zahn's scale.</summary>
    private static NoisyFlow Stirred(Case flowCase, double shear, Box box)
    {
        var area = Math.Min(Math.Pow(flowCase.Height / 4, 2), Math.Abs(shear) / flowCase.RiPe);
        return new(new Complex[box.Levels], shear == 0 ? flowCase.Perturbation : 0.5 * shear * shear * area);
    }

    private static NoisyFlow Default(Case flowCase, DnsSettings settings, Box box)
    {
        if (box.HasWalls)
        {
            var (velocity, variance) = MixingLength.Start(flowCase);
            return new(box.PencilOf(velocity), variance);
        }

        // Some flows never settle without the paper's turbulent diffusion, and past the threshold none is turbulent.
        Profile? Steady(Case c) => Solve.TrySteady(c.WithModulation(null), out var steady, out _) ? steady : null;
        return (Steady(flowCase) ?? Steady(flowCase.WithConstants(Constants.Paper))) is { } found
            ? Near(found, box)
            : Given(flowCase, settings, box);
    }

    // A laminar profile still gets the case's perturbation, or the simulation could never leave it.
    private static NoisyFlow Near(Profile profile, Box box) => new(
        box.PencilOf(z => profile.Interpolate(Field.U, z) - ((profile.Case.Flow.UniformShear ?? 0) * z)),
        Math.Max(
            profile.Grid.MeanOverNodes(j => profile.Rxx[j] + profile.Ryy[j] + profile.Rzz[j]),
            profile.Case.Perturbation));

    private static void Regrid(FlowField source, FlowField field, string path)
    {
        var (from, to) = (source.Box, field.Box);
        static bool Differ(Axis a, Axis b) => Math.Abs(a.Length - b.Length) > 1e-6 * b.Length;
        static string Kind(Box box) =>
            Invariant($"{(box.HasWalls ? "walls" : "a period")} of height {box.Z.Length:G6}");
        if (from.HasWalls != to.HasWalls || Differ(from.Z, to.Z))
        {
            throw new ArgumentException($"'{path}' is from a flow with {Kind(from)}, but this one has {Kind(to)}.");
        }

        if (Differ(from.X, to.X) || Differ(from.Y, to.Y))
        {
            throw new ArgumentException(
                Invariant($"'{path}' is from a box of {from.X.Length:G9} x {from.Y.Length:G9}, ")
                + Invariant($"but this run has {to.X.Length:G9} x {to.Y.Length:G9}. ")
                + "Give it those lengths with withBox.");
        }

        if (source.Tilt != 0 && field.Physics.Shear is null)
        {
            throw new ArgumentException($"'{path}' is from a shearing box, whose flow is not periodic in z.");
        }

        field.Tilt = source.Tilt;
        (int From, int To)[] shared =
        [
            .. Enumerable.Range(0, 3).Select(component => (component, component)),
            .. source.Physics.Places.Zip(field.Physics.Places)
                .Where(place => place is (not null, not null))
                .Select(place => (place.First!.Value, place.Second!.Value)),
        ];
        foreach (var (x, y) in to.Pencils.Where(mode => mode.X <= from.X.Cutoff && Math.Abs(mode.Y) <= from.Y.Cutoff))
        {
            foreach (var (old, component) in shared)
            {
                field[component, x, y] = to.Regrid(component, from, source[old, x, y]);
            }
        }
    }

    /// <summary>Samples a function one plane at a time. Until the last step, a level is a height.</summary>
    private static void Transform(VelocityFunction velocity, FlowField field)
    {
        var box = field.Box;
        double[] xs = box.X.Nodes, ys = box.Y.Nodes;
        for (var component = 0; component < 3; component++)
        {
            Complex[][] Plane(double z)
            {
                var rows = Array.ConvertAll(ys, y =>
                    FourierSeries.Of(Array.ConvertAll(xs, x => Evaluate(velocity, component, x, y, z)), box.X));
                return [.. Enumerable.Range(box.X.Cutoff, box.X.Cutoff + 1)
                    .Select(mode => FourierSeries.Of(Array.ConvertAll(rows, row => row[mode]), box.Y))];
            }

            var planes = Array.ConvertAll(box.SampledHeights(component), Plane);
            foreach (var (x, y) in box.Pencils.Where(mode => mode.X > 0 || mode.Y >= 0))
            {
                var column = Array.ConvertAll(planes, plane => plane[x][y + box.Y.Cutoff]);
                field.SetReal(component, x, y, box.ToPencil(column));
            }
        }

        // A plane's mean w is a divergence, or else a uniform drift, which no temperature could balance.
        field[FlowField.W, 0, 0] = new Complex[box.Levels];
    }
}
