using ClosureModel.Numerics;

namespace ClosureModel.Stars;

/// <summary>
/// The terms of the <see cref="Closure"/> in a spherical shell whose shear is held, and whose viscosity and
/// stratification vary. It has no means, and RiPe is taken into the fluxes.
/// </summary>
/// <remarks>In x = -1/r the radial Laplacian is r^-4 d2/dx2, so plane differences serve.</remarks>
internal sealed class RegionEquations : IPointEquations
{
    /// <summary>The places of the unknowns.</summary>
    public const int Rxx = 0, Ryy = 1, Rzz = 2, Rxz = 3, Fx = 4, Fz = 5, Size = 6;

    /// <summary>The places of the given fields among a point's inputs.</summary>
    private const int Shear = Size, RiPe = Size + 1, Viscosity = Size + 2, Length = Size + 3, Faint = Size + 4;
    private const int Metric = Size + 5;

    private static readonly Unknowns Unknowns = new(isTilted: false, hasComposition: false, parent: null);

    private readonly Constants constants;

    public RegionEquations(Constants constants, RegionPoint[] points)
    {
        this.constants = constants.Terms.FirstOrDefault(term => term.Record.ReadsNeighbours) is { } far
            ? throw new ArgumentException(
                $"The term {far.Name} is a flux or reads a gradient, which a star's regions cannot take.")
            : constants;
        double top = points[^1].Radius;
        double[] Each(Converter<RegionPoint, double> value) => Array.ConvertAll(points, value);
        Grid = Grid.Through(Each(point => -top * (top / point.Radius)), -top, periodic: false);
        Given =
        [
            Each(point => point.Shear), Each(point => point.RiPe), Each(point => point.Viscosity),
            Each(point => point.Length), Each(point => point.FaintTrace),
            Each(point => Math.Pow(top / point.Radius, 4)),
        ];
    }

    public Grid Grid { get; }

    public double[] Mass => Unknowns.Mass;

    public double[][] Given { get; }

    /// <summary>The eddies of one point, given its unknowns.</summary>
    public Eddies EddiesAt(int point, IEnumerable<double> unknowns) =>
        Describe([.. unknowns.Concat(Given.Select(field => field[point])).Select(value => (Formula)value)]);

    public void Evaluate(ReadOnlySpan<Formula> y, Span<Formula> source, Span<Formula> diffusivity)
    {
        Unknowns.Assemble(constants, Describe([.. y]), source, diffusivity);
        for (int k = 0; k < Size; k++)
        {
            diffusivity[k] *= y[Metric];
        }
    }

    private Eddies Describe(Formula[] y)
    {
        var e = new Eddies { Shear = y[Shear], Viscosity = y[Viscosity], RiPe = y[RiPe], Heat = (y[RiPe], 1) };
        Unknowns.Read(y, e);
        e.SetLength(y[Length], 1e-6 * y[Faint]);
        Realizability.LimitBuoyancy(e, y[RiPe] * Closure.UniformFlux(constants, e.L));
        return e;
    }
}
