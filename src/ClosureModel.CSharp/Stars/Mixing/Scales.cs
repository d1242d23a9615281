using ClosureModel.Files;
using ClosureModel.Stars;
using static System.FormattableString;

namespace ClosureModel;

/// <summary>
/// A real layer in cgs, as the units of a <see cref="Case"/>: its thickness is the unit of length, and the inverse of
/// its shear that of time. It makes cases, and turns their results back into cgs and years.
/// </summary>
public sealed class Scales
{
    private const string Mirrored = "free layer and its mirror image";

    /// <summary>A front then spans about a cell. From half of this to twenty times it, the results agree.</summary>
    private const double Thickening = 0.04;

    private readonly Shell shell;
    private readonly double shear;

    private Scales(double thickness, Shell shell, double shear, double? latitude, Constants? constants)
    {
        (this.shell, this.shear, Latitude) = (shell, shear, latitude);
        Constants = constants ?? shell.Home?.Star.Constants ?? Constants.Paper;
        Length = Require.Positive(thickness, nameof(thickness));
        Time = 1 / Require.Positive(Math.Abs(shear), "the size of the shear");
        Require.NonNegative(RiPe, latitude is null ? "RiPe, from N2," : "RiPe, from N2 less CompositionN2,");
        if (Reynolds > 1e15 || RiPe > 1e15)
        {
            throw new ArgumentOutOfRangeException(nameof(thickness), Invariant(
                $"thickness gives Re = {Reynolds:G3} and RiPe = {RiPe:G3}, above 1e15. Take a thinner layer."));
        }
    }

    /// <summary>The unit of length in cm: the thickness.</summary>
    public double Length { get; }

    /// <summary>The unit of time in s.</summary>
    public double Time { get; }

    /// <summary>The unit of time in years.</summary>
    public double Years => Time / Microphysics.Year;

    /// <summary>The unit of velocity in cm/s.</summary>
    public double Speed => Length / Time;

    /// <summary>The unit of diffusivity and of viscosity in cm^2/s.</summary>
    public double Diffusivity => Length * Speed;

    /// <summary>
    /// In degrees, or null for the paper's closure, which has no rotation and takes all of N^2 for heat's.
    /// </summary>
    public double? Latitude { get; }

    /// <summary>The Reynolds number.</summary>
    public double Reynolds => Diffusivity / shell.Viscosity;

    /// <summary>The product of the Richardson and Peclet numbers.</summary>
    public double RiPe =>
        (shell.N2 - (Latitude is null ? 0 : shell.CompositionN2)) * Time * Length * Length / shell.ThermalDiffusivity;

    /// <summary>
    /// The layer with its own shear held at every height. A zone's law, or else its star, lends its constants.
    /// </summary>
    public Case Layer =>
        Own(Case.OfUniformShear(1, Math.Sign(shear) * double.CosPi((Latitude ?? 0) / 180)));

    private Constants Constants { get; }

    /// <summary>The scales of a layer of this thickness in cm, with these conditions in cgs.</summary>
    public static Scales Of(double thickness, ZoneConditions conditions)
    {
        ArgumentNullException.ThrowIfNull(conditions);
        return new(thickness, conditions.Shell, conditions.Shear, null, null);
    }

    /// <summary>
    /// The scales of a layer of this thickness in cm, with the conditions of a radiative zone, the closure's constants
    /// in its law, and any latitude that it has.
    /// </summary>
    public static Scales OfZone(double thickness, ZoneMixing zone)
    {
        ArgumentNullException.ThrowIfNull(zone);
        return zone.Regime is Regime.BadData or Regime.NoEstimate or Regime.Convective
            ? throw new ArgumentException($"zone is {zone.Regime}, but must be radiative, with data.", nameof(zone))
            : new(thickness, zone.Shell, zone.Shear, zone.Latitude, zone.Law.Constants);
    }

    /// <summary>A copy that gives its cases the rotation at a latitude in degrees, and the composition too.</summary>
    public Scales AtLatitude(double latitude) =>
        new(Length, shell, shear, Require.Between(latitude, -90, 90, nameof(latitude)), Constants);

    /// <summary>A copy of a case with this Re, RiPe, rotation and composition.</summary>
    public Case Apply(Case flowCase)
    {
        ArgumentNullException.ThrowIfNull(flowCase);
        double schmidt = shell.Viscosity / (shell.CompositionDiffusivity ?? shell.Viscosity);
        return flowCase.WithReynolds(Reynolds).WithRiPe(RiPe).With(
            Latitude is { } latitude && shell.Omega != 0 ? new(shell.Omega * Time, latitude) : null,
            Latitude is not null && shell.CompositionN2 != 0 ? new(shell.CompositionN2 * Time * Time, schmidt) : null);
    }

    /// <summary>
    /// Lets the layer decay, with no force and no stress on its ends. The run holds the layer and its mirror image, in
    /// the case's units; <see cref="ToTable"/> gives the layer alone, in cgs.
    /// </summary>
    /// <param name="velocity">In cm/s at the start, at each height from 0 to the thickness in cm.</param>
    /// <param name="years">The times at which to save a profile.</param>
    /// <param name="progress">Receives reports in place of the progress bar.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="InvalidOperationException">The layer rotates, and its mirror image would not.</exception>
    public Run Decay(
        Func<double, double> velocity, IEnumerable<double> years, IProgress<WorkProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(velocity);
        Case free = Own(Case.Of(Flow.Custom(2, Drive.Forcing, _ => 0) with { Name = Mirrored })).WithPoints(512);
        if (free.Rotation is not null)
        {
            throw new InvalidOperationException("A rotating layer cannot have free ends. Leave out the latitude.");
        }

        // Turbulence cannot enter a quiet cell that is many eddies wide, so its front is thickened to the grid.
        double eddies = 2.0 / free.Points / EddyScale.LTheor(shell.OuterScale / Length, RiPe);
        free = free.WithCTurb(Math.Clamp(Thickening * eddies * eddies, Constants.CTurb, 1e6));

        double[] heights = free.NewGrid().Nodes;
        double Start(double z) => Require.Finite(velocity(Math.Min(z, 2 - z) * Length), nameof(velocity)) / Speed;
        Table table = new([new("z", heights), new($"{Field.U}", Array.ConvertAll(heights, Start))]);
        double[] times = Limits.SortedTimes(years, 0, free.Points, nameof(years));
        return Solve.Evolve(
            times.Select(time => time / Years), free.WithStart(table.ToProfile("z", free)), progress, cancellation);
    }

    /// <summary>
    /// A row for each grid point of each profile, in years and cgs: t, z, the fields, BuoyancyFlux in place of the
    /// heat's, TracerDiffusivity and RatioViscosity. The table has the units. A simulation's TracerDiffusivity is NaN.
    /// </summary>
    /// <exception cref="ArgumentException">A profile's Re or RiPe is not that of these scales.</exception>
    public Table ToTable(IEnumerable<Profile> profiles)
    {
        Profile[] all = Require.Items(profiles, Limits.Profiles, nameof(profiles));
        if (Array.Find(all, each => Math.Abs(each.Case.Reynolds - Reynolds) > 1e-9 * Reynolds
            || Math.Abs(each.Case.RiPe - RiPe) > 1e-9 * RiPe) is { } other)
        {
            throw new ArgumentException(
                Invariant($"A profile has Re = {other.Case.Reynolds:G6} and RiPe = {other.Case.RiPe:G6}, ")
                + Invariant($"but these scales have {Reynolds:G6} and {RiPe:G6}."),
                nameof(profiles));
        }

        // The closure's diffusivities would pass for measured ones beside a simulation's fields.
        Mixing[][]? mixing = all.Any(each => each.IsSimulated)
            ? null
            : Array.ConvertAll(all, each => Transport.Along(each).ToArray());
        (int K, int I)[] rows =
        [
            .. all.SelectMany((each, k) => Enumerable.Range(0, each.Z.Length)
                .Where(i => each.Case.Flow.Name != Mirrored || each.Z[i] < 1 + 1e-9).Select(i => (k, i))),
        ];
        TableColumn Column(string name, int lengths, int times, Func<int, int, double> value) => new(
            name,
            Array.ConvertAll(rows, row => value(row.K, row.I) * Math.Pow(Length, lengths) / Math.Pow(Time, times)),
            Unit: (lengths == 0 ? "1" : $"cm{Power(lengths)}") + (times == 0 ? "" : $"/s{Power(times)}"));
        return new(
        [
            new("t", Array.ConvertAll(rows, row => all[row.K].Time * Years), Unit: "years"),
            Column("z", 1, 0, (k, i) => all[k].Z[i]),
            .. from field in all[0].FieldsInUse
               let powers = Dimension(field)
               where powers is not null
               select Column($"{field}", powers.Value.Lengths, powers.Value.Times, (k, i) => all[k].Get(field)[i]),
            Column("BuoyancyFlux", 2, 3, (k, i) => RiPe * all[k].Fz[i]),
            Column(nameof(Mixing.TracerDiffusivity), 2, 1, (k, i) => mixing?[k][i].TracerDiffusivity ?? double.NaN),
            Column(nameof(Mixing.RatioViscosity), 2, 1, (k, i) =>
                mixing?[k][i].RatioViscosity ?? (-all[k].Rxz[i] / all[k].Shear[i])),
        ]);
    }

    /// <inheritdoc/>
    public override string ToString() =>
        Invariant($"Units of {Length:G4} cm and {Time:G4} s: Re = {Reynolds:G4}, RiPe = {RiPe:G4}, ")
        + Invariant($"J Pr = {RiPe / Reynolds:G3}{Layer.AddedPhysics}")
        + (Latitude is null && (shell.Omega != 0 || shell.CompositionN2 != 0)
            ? "\n  As in the paper, there is no rotation and all of N^2 is heat's. Scales.atLatitude changes both."
            : "");

    private static string Power(int power) => power == 1 ? "" : Invariant($"{power}");

    /// <summary>Null for the fields of the temperature, whose unit the scales do not know.</summary>
    private static (int Lengths, int Times)? Dimension(Field field) => field switch
    {
        Field.U or Field.V => (1, 1),
        Field.Shear => (0, 1),
        Field.L => (1, 0),
        Field.Rxx or Field.Ryy or Field.Rzz or Field.Rxz or Field.Rxy or Field.Ryz => (2, 2),
        Field.Composition => (1, 2),
        Field.CompositionFlux => (2, 3),
        Field.CompositionVariance => (2, 4),
        _ => null,
    };

    /// <summary>
    /// The layer's own eddies, started at about their full strength. An evolving L would freeze where they die, and on
    /// a grid that is coarser than they are it would keep them from coming back.
    /// </summary>
    private Case Own(Case flowCase)
    {
        double outer = shell.OuterScale / Length;
        return Apply(flowCase).WithConstants(Constants).WithEddyScale(EddyScale.Theoretical(outer))
            .WithPerturbation(Math.Pow(EddyScale.LTheor(outer, RiPe), 2));
    }
}
