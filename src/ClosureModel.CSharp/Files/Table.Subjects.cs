using ClosureModel.Analysis;
using ClosureModel.Internal.Dns;
using ClosureModel.Stars;

namespace ClosureModel;

// Released as members of Table, so they must be declared on it. Each only forwards to its subject's own folder.
public sealed partial class Table
{
    /// <summary>Two columns as (z, value) in order of z, for a fit or a chart. Every value must be finite.</summary>
    public (double Z, double Value)[] Points(string z, string value) => new TableFunctions(this).Points(z, value);

    /// <summary>
    /// A column as a smooth function of another, such as a shear or an eddy scale. Positive values stay positive.
    /// The end values hold for one more spacing, as suits cell centres; further out the function throws.
    /// </summary>
    public Func<double, double> Interpolate(string z, string value) => new TableFunctions(this).Interpolate(z, value);

    /// <summary>A column as a smooth periodic function of another, such as a forcing or a laminar flow.</summary>
    /// <param name="z">
    /// The name of the column of heights. They must cover one period; the last may repeat the first.
    /// </param>
    /// <param name="value">The name of the column of values.</param>
    /// <param name="period">The period, above 0.</param>
    public Func<double, double> InterpolatePeriodic(string z, string value, double period) =>
        new TableFunctions(this).InterpolatePeriodic(z, value, period);

    /// <summary>
    /// The table as a profile on a case's grid, to start from or to plot. Columns are taken by the names of
    /// <see cref="Field"/>, and U is needed. A missing shear is du/dz, a missing L is the case's own, missing normal
    /// stresses are a third of its perturbation each, and the rest is zero.
    /// </summary>
    /// <param name="z">The name of the column of heights, which must cover the case's domain.</param>
    /// <param name="flowCase">The case that gives the domain and the grid.</param>
    public Profile ToProfile(string z, Case flowCase) => new TableFunctions(this).ToProfile(z, flowCase);

    /// <summary>A row for each grid point: z and every field. <see cref="ToProfile"/> turns it back.</summary>
    public static Table Of(Profile profile) => ProfileTables.Of(profile);

    /// <summary>A row for each grid point of each saved profile: t, z and every field.</summary>
    public static Table Of(Run run) => ProfileTables.Of(run);

    /// <summary>A row for each time of a run's <see cref="Run.History"/>: t, Ux2, Uy2 and Uz2.</summary>
    public static Table Of(IEnumerable<Energies> history) => ProfileTables.Of(history);

    /// <summary>A simulation's mean profile, and each field's standard error as UError, ShearError and so on.</summary>
    public static Table Of(DnsResult dns) => DnsTables.Of(dns);

    /// <summary>A row for each shell of a simulation's spectrum: Wavenumber and Spectrum.</summary>
    public static Table OfSpectrum(DnsResult dns) => DnsTables.OfSpectrum(dns);

    /// <summary>A row for each height: z, every term that acts, and if measured ProductionError and so on.</summary>
    public static Table Of(StressBudget budget) => DnsTables.Of(budget);

    /// <summary>A row for each point of a slice: Across, Up and Value.</summary>
    public static Table Of(Slice slice) => DnsTables.Of(slice);

    /// <summary>A row for each height, with a column for each number.</summary>
    public static Table Of(IEnumerable<Mixing> mixing) => ResultTables.Of(mixing);

    /// <summary>
    /// A row for each edge of a turbulent layer, of which there must be one, with all its properties.
    /// </summary>
    public static Table Of(IEnumerable<Overshoot> overshoots) => ResultTables.Of(overshoots);

    /// <summary>A row for each fitted number: Value, StandardError, Parameter and IsDetermined.</summary>
    public static Table Of(IEnumerable<Estimate> estimates) => ResultTables.Of(estimates);

    /// <summary>A row for each observation: z, Observed, Weight and Residual.</summary>
    public static Table Of(EddyScaleFit fit) => ResultTables.Of(fit);

    /// <summary>A row for each number of a band: Lower, Median and Upper.</summary>
    public static Table Of(Band band) => ResultTables.Of(band);

    /// <summary>A row for each grid point: z and every term.</summary>
    public static Table Of(Budget budget) => ResultTables.Of(budget);

    /// <summary>A row for each grid point at each time: t, z and Concentration.</summary>
    public static Table Of(IEnumerable<Tracer> tracers) => ResultTables.Of(tracers);

    /// <summary>
    /// A row for each state: Parameter, Reynolds, RiPe, LargestU, BulkVelocity, Ux2, Uy2, Uz2, and IsStable as 1 or 0.
    /// </summary>
    public static Table Of(Branch branch) => ResultTables.Of(branch);

    /// <summary>
    /// A row for each case, in order: Reynolds, RiPe, LargestU, BulkVelocity, Ux2, Uy2, Uz2 and Outcome. That is
    /// "solved", or else the reason for a failure, whose row is NaN.
    /// </summary>
    public static Table Of(IEnumerable<Outcome<Profile>> sweep) => ResultTables.Of(sweep);

    /// <summary>A row for each zone, with a column for each number and one of text for its Regime.</summary>
    public static Table Of(IEnumerable<ZoneMixing> zones) => StarTables.Of(zones);

    /// <summary>
    /// A row for each zone: Radius, Mass, TracerDiffusivity, the diffusivity of each <see cref="Prescription"/> under
    /// its name, and Regime.
    /// </summary>
    public static Table OfPrescriptions(IEnumerable<ZoneMixing> zones) => StarTables.OfPrescriptions(zones);
}
