using System.Numerics;
using ClosureModel.Numerics;
using ClosureModel.Numerics.Fourier;

namespace ClosureModel.Internal.Dns.Walls;

/// <summary>
/// The staggered grid between walls. Level j, from 1 to the points in z, holds u, v, the tracer and the pressure at the
/// centre of a cell, and w on its top face. The levels before and after those hold the values on the walls.
/// </summary>
internal sealed class WalledBox(Axis x, Axis y, Axis z, double stretch) : Box(x, y, z)
{
    // Crank-Nicolson is stable at any step, but past this many e-foldings it barely damps the finest wiggle.
    private const double MostViscousDecay = 200;

    // The fastest decay by buoyancy is below this, in units of RiPe (height / pi)^2.
    private const double BuoyantDecay = 0.4;

    public override bool HasWalls => true;

    public override int Levels => Z.Points + 2;

    /// <summary>The faces of the cells, from wall to wall.</summary>
    public override Grid Heights { get; } = Grid.Stretched(z.Length, z.Points + 1, stretch);

    public override double MaxWavenumber =>
        Math.Min(Math.Min(X.MaxWavenumber, Y.MaxWavenumber), Math.PI / Heights.CellWidths.Max());

    public override double ShellWidth => Math.Max(X.Fundamental, Y.Fundamental);

    /// <summary>These shells are ellipses, with the shape of the kept modes.</summary>
    public override int WholeShells => Math.Min(X.Cutoff, Y.Cutoff) - 1;

    public override double CornerSquared => Math.Pow(X.MaxWavenumber, 2) + Math.Pow(Y.MaxWavenumber, 2);

    /// <summary>The level of the cell just below the middle.</summary>
    public int Middle => Z.Points / 2;

    /// <summary>By level, the reciprocal of the cell's height.</summary>
    public float[] PerCell => [0, .. Heights.CellWidths[..^1].Select(width => (float)(1 / width))];

    /// <summary>By level, the reciprocal of the gap between the cell's centre and the next.</summary>
    public float[] PerGap => [.. Heights.NodeWidths.Select(width => (float)(1 / width))];

    public override Complex[] PencilOf(Func<double, double> function) =>
        [.. SampledHeights(FlowField.U).Select(height => (Complex)function(height))];

    public override (Complex[] Velocity, Complex[] Forcing) Laminar(Case flowCase)
    {
        var laminar = LaminarFlow.On(Heights, flowCase.Flow, flowCase.Reynolds);
        return ([-flowCase.Flow.WallSpeed, .. laminar.Velocity], [0, .. laminar.Forcing[..^1], 0]);
    }

    public override double[] SampledHeights(int component) =>
        component == FlowField.W ? Heights.Nodes : [0, .. Heights.Centres];

    public override Complex[] ToPencil(Complex[] values) => values.Length == Levels ? values : [.. values, 0];

    public override Complex[] AtHeights(int component, Complex[] pencil) => component == FlowField.W
        ? pencil[..^1]
        : [.. Heights.Nodes.Select((_, face) => pencil[face] + (Share(face) * (pencil[face + 1] - pencil[face])))];

    /// <summary>The slice is halfway between the walls.</summary>
    public override Complex OnSlice(int component, Complex[] pencil) =>
        component == FlowField.W ? pencil[Middle] : (pencil[Middle] + pencil[Middle + 1]) / 2;

    public override Complex[] Regrid(int component, Box source, Complex[] pencil)
    {
        if (source.Heights.Nodes.SequenceEqual(Heights.Nodes))
        {
            return pencil;
        }

        var from = source.SampledHeights(component);
        Func<double, double> Through(Func<Complex, double> part) =>
            Interpolant.Through(from, [.. pencil.Take(from.Length).Select(part)], keepShape: false);
        var (real, imaginary) = (Through(value => value.Real), Through(value => value.Imaginary));
        return ToPencil([.. SampledHeights(component).Select(height => new Complex(real(height), imaginary(height)))]);
    }

    public override void AddNoise(FlowField field, double variance, int seed) => Noise.Add(field, variance, seed);

    /// <summary>From the middle towards either wall; half the height if there is no zero.</summary>
    public override double EddyScale(Sample sample)
    {
        double[] lags = [.. Heights.Centres[(Middle - 1)..^1].Select(z => z - Heights.Centres[Middle - 1])];
        var correlation = Interpolant.Through(lags, sample[Statistic.SpanwiseCorrelation], keepShape: false);
        return Math.Min(Sample.FirstZero(correlation, lags) ?? Z.Length, Z.Length / 2);
    }

    public override StepLimit[] StepLimits(Equation equation, double courant) =>
    [
        new(
            "diffusion, at so low a Re",
            equation.Viscosity * (CornerSquared + (4 / Math.Pow(Heights.CellWidths[0], 2))) / MostViscousDecay),
        StepLimit.OfDecay(
            "buoyancy, at so high a RiPe", BuoyantDecay * equation.LargestRiPe * Math.Pow(Z.Length / Math.PI, 2)),
    ];

    public override Engine NewEngine(Equation equation, FlowField start, int threads, int lanes) => lanes switch
    {
        16 => new WallEngine<Lanes512>(equation, start, threads),
        8 => new WallEngine<Lanes256>(equation, start, threads),
        _ => new WallEngine<Lanes128>(equation, start, threads),
    };

    public override double EngineBytes(AddedPhysics physics, int lanes) =>
        ModeArray.LevelBytes(this, lanes) * (Levels + 1.0) * ((2 * physics.Carried) + 1 + physics.Fluxes);

    /// <summary>Interpolates values from the levels' centres to the faces.</summary>
    public double[] ToFaces(double[] levels) =>
        Heights.Map(face => double.Lerp(levels[face], levels[face + 1], Share(face)));

    /// <summary>The weight of the level above a face, in a linear interpolation to that face.</summary>
    public double Share(int face) => Heights.CellWidths[Heights.Below(face)] / (2 * Heights.NodeWidths[face]);
}
