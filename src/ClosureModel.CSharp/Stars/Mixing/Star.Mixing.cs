using System.Collections.Concurrent;
using System.Collections.Immutable;
using ClosureModel.Stars;

namespace ClosureModel;

// A snapshot of the mixing, in a star or at one point.
public sealed partial class Star
{
    private readonly ConcurrentDictionary<Prescription, ZoneMixing[]> published = [];

    /// <summary>The calculation of <see cref="Mixing"/> for one point.</summary>
    public static ZoneMixing MixingAt(Constants constants, ZoneConditions conditions) =>
        ZoneMixingBy(MixingLaw.OfConstants(constants), conditions);

    /// <summary>
    /// <see cref="MixingLaw.Rotating"/> at one latitude in degrees, where the shear is its cosine times that given.
    /// </summary>
    public static ZoneMixing RotatingMixingAt(double latitude, ZoneConditions conditions)
    {
        ArgumentNullException.ThrowIfNull(conditions);
        Require.Between(latitude, -90, 90, nameof(latitude));
        return MixingLaw.Rotating.AtPoints(withSlopes: true, latitude)(conditions.Shell, conditions.Shear);
    }

    /// <summary>The calculation of <see cref="MixingBy"/> for one zone.</summary>
    /// <exception cref="InvalidOperationException">The law needs a whole star, as MESA's formulas do.</exception>
    public static ZoneMixing ZoneMixingBy(MixingLaw law, ZoneConditions conditions)
    {
        ArgumentNullException.ThrowIfNull(law);
        ArgumentNullException.ThrowIfNull(conditions);
        return law.Mix([conditions.Shell], [conditions.Shear], true, conditions.Shell.Home?.Star.Constants)[0];
    }

    /// <summary>The GSF or fingering mode that grows fastest at a latitude in degrees, or null if none grows.</summary>
    /// <exception cref="ArgumentException">The point is not stably stratified, in all and by heat.</exception>
    public static FastestMode? FastestMode(double latitude, ZoneConditions conditions)
    {
        ArgumentNullException.ThrowIfNull(conditions);
        (double sin, double cos) = double.SinCosPi(Require.Between(latitude, -90, 90, nameof(latitude)) / 180);
        AxisymmetricModes layer =
            Sphere.Layer(Sphere.Equator(conditions.Shell, conditions.Omega, conditions.Shear), sin, cos);
        return !(conditions.N2 > 0 && layer.RiPe > 0)
            ? throw new ArgumentException(
                "N2 must be above both 0 and CompositionN2. Otherwise convection or semiconvection sets in.",
                nameof(conditions))
            : layer.Fastest() is { } mode ? new(layer, mode) : null;
    }

    /// <summary>The local closure's mixing in each zone, from the centre outwards.</summary>
    /// <exception cref="InvalidOperationException">The star has no rotation profile.</exception>
    public ImmutableArray<ZoneMixing> Mixing() => zones.Value;

    /// <summary>The mixing in each zone by a law, from the centre outwards.</summary>
    /// <exception cref="InvalidOperationException">The star has no rotation profile.</exception>
    public ImmutableArray<ZoneMixing> MixingBy(MixingLaw law)
    {
        ArgumentNullException.ThrowIfNull(law);
        return MixEveryZone(law);
    }

    /// <summary>
    /// The mixing in each zone by the whole closure, in which turbulence spreads. Each radiative region is solved for
    /// its steady state, with the shear held. A part that does not settle keeps its local values, as
    /// <see cref="Regime.Unsolved"/>.
    /// </summary>
    /// <param name="progress">Receives reports in place of the progress bar.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="InvalidOperationException">The star has no rotation profile.</exception>
    public ImmutableArray<ZoneMixing> NonlocalMixing(
        IProgress<WorkProgress>? progress = null, CancellationToken cancellation = default)
    {
        using var job = Job.Begin("Solving the radiative regions", progress, cancellation);
        return [.. Stars.NonlocalMixing.Of(Constants, [.. Mixing()], new(), job)];
    }

    /// <summary>The zones by a published formula, which are kept since each zone asks for its own.</summary>
    internal ZoneMixing[] By(Prescription prescription) => published.GetOrAdd(
        prescription, each => MixingLaw.OfPrescription(each).Mix(Shells, Shell.Shears(Shells), withSlopes: false));

    private ImmutableArray<ZoneMixing> MixEveryZone(MixingLaw law)
    {
        ZoneMixing[] all = law.Mix(Rotating(), Shell.Shears(Shells), withSlopes: true, Constants);

        // N^2 vanishes at the very centre, however stable the core is.
        if (all is [{ Radius: 0, Regime: Regime.Convective }, { Regime: not Regime.Convective }, ..])
        {
            all[0] = new(law, Shells[0], 0, new(Regime.Stable));
        }

        return [.. all];
    }
}
