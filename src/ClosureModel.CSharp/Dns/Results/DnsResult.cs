using System.Collections.Immutable;
using ClosureModel.Internal.Dns;
using ClosureModel.Numerics;
using static System.FormattableString;

namespace ClosureModel;

/// <summary>
/// What a simulation measured. Means are over horizontal planes and over the settings' window of time.
/// </summary>
public sealed partial class DnsResult
{
    private readonly Sample mean;

    internal DnsResult(Case flowCase, DnsSettings settings, Reduction reduction)
    {
        (Case, Settings, Reduction, Box) = (flowCase, settings, reduction, settings.BoxOf(flowCase));
        mean = Sample.Mean(reduction.Blocks);
        Warnings = [.. Caveats.Of(flowCase, settings, reduction, mean)];
        Slices = [.. reduction.Slices.Select(slice => slice.With(Warnings))];
        Mean = mean.ToProfile(flowCase, Cost, Warnings);
        var snapshots = reduction.Snapshots.Select(sample => sample.ToProfile(flowCase, Cost, Warnings));
        Run = new(flowCase, [.. snapshots], [.. reduction.History], Cost, Warnings);
    }

    /// <summary>The case that was simulated.</summary>
    public Case Case { get; }

    /// <summary>The grid, the box, the seed and the times.</summary>
    public DnsSettings Settings { get; }

    /// <summary>
    /// The time mean. Its time is the middle of the window, and its L is <see cref="EddyScale"/> at every z.
    /// </summary>
    public Profile Mean { get; }

    /// <summary>The snapshots, each with its own l_e as L, and the energies at every sample.</summary>
    /// <remarks>In a shearing box those energies, like the slices, leave out the background's flow.</remarks>
    public Run Run { get; }

    /// <summary>
    /// l_e: the first zero of the autocorrelation of the spanwise velocity in z, or else half the height. Between
    /// walls it is measured from the middle.
    /// </summary>
    public double EddyScale => Mean.L[0];

    /// <summary>The standard error of <see cref="EddyScale"/>.</summary>
    public double EddyScaleError => StandardError(Field.L)[0];

    /// <summary>Where the power of the forcing or the walls goes.</summary>
    public EnergyBudget Budget =>
        new(mean.Input, mean.Viscous, mean.Buoyant, mean.Subgrid, Reduction.Stored, Reduction.Remapped);

    /// <summary>The friction velocity and the resolution in wall units, or null if the case has no walls.</summary>
    public WallUnits? WallUnits =>
        Box.HasWalls ? new(Box, Case.Reynolds, MeasureSample(sample => sample.FrictionVelocity(Case.Reynolds))) : null;

    /// <summary>The jets of a shearing box off the equator. Null in other flows, and for a run begun before 0.4.0.</summary>
    public JetStatistics? Jets => Internal.Dns.Jets.AreMeasured(mean) ? new(MeasureSample) : null;

    /// <summary>
    /// The highest wavenumber kept in every direction, times the Kolmogorov scale of the mean dissipation.
    /// Below 1 the smallest eddies are not resolved. Between walls, see <see cref="WallUnits"/> instead.
    /// </summary>
    public double KMaxEta => mean.Resolution(Case.Reynolds);

    /// <summary>The least <see cref="KMaxEta"/> at any time, the start and any burst included.</summary>
    public double LeastKMaxEta => Reduction.LeastResolution;

    /// <summary>The wavenumbers of <see cref="Spectrum"/>, evenly spaced from 0.</summary>
    public ImmutableArray<double> Wavenumbers => [.. Enumerable.Range(0, Box.Shells).Select(i => i * Box.ShellWidth)];

    /// <summary>
    /// E(k): the mean kinetic energy of the fluctuations per unit of |k|. Shells past k_max are incomplete.
    /// Between walls k is horizontal.
    /// </summary>
    public ImmutableArray<double> Spectrum => [.. mean[Statistic.Spectrum].Select(energy => energy / Box.ShellWidth)];

    /// <summary>
    /// The final velocity on faces of the box: all nine after a run, and those that were saved after a load.
    /// </summary>
    public ImmutableArray<Slice> Slices { get; }

    /// <summary>The work that the run took, summed over every resumption.</summary>
    public Cost Cost => Reduction.Cost;

    /// <summary>The reasons to read this result with care.</summary>
    public ImmutableArray<Warning> Warnings { get; }

    internal Reduction Reduction { get; }

    internal Box Box { get; }

    private bool HasScalar => Settings.HasTracer || Case.Composition is not null;

    /// <summary>
    /// The standard error of a field of <see cref="Mean"/> at each z, allowing for correlation in time.
    /// </summary>
    public ImmutableArray<double> StandardError(Field field)
    {
        var partial = LeaveOneOut().Select(sample => sample.ToProfile(Case, Cost, []).Get(field)).ToArray();
        return [.. Mean.Z.Select((_, j) => Jackknife(partial.Select(values => values[j])))];
    }

    /// <summary>
    /// The r.m.s. fluctuation in time of a field at each z, from U to Fz. These are the paper's error bars.
    /// </summary>
    public ImmutableArray<double> Fluctuation(Field field) => Require.Defined(field, nameof(field)) <= Field.Fz
        ? [.. Reduction.Fluctuation.AtHeights(Enum.Parse<Statistic>($"{field}"))]
        : throw new ArgumentOutOfRangeException(nameof(field), $"field is {field}, but must be from U to Fz.");

    /// <summary>
    /// Any smooth function of <see cref="Mean"/>, such as a ratio of stresses or a fitted L, with its error.
    /// </summary>
    /// <param name="quantity">
    /// It is called on the mean, and on up to ten means that each leave out a part of the run.
    /// </param>
    public Measurement Measure(Func<Profile, double> quantity)
    {
        ArgumentNullException.ThrowIfNull(quantity);
        return MeasureSample(sample =>
            Require.Finite(quantity(sample == mean ? Mean : sample.ToProfile(Case, Cost, [])), nameof(quantity)));
    }

    /// <summary>
    /// How far a profile is from <see cref="Mean"/>: the mean over U, Rxx, Ryy and Rzz of the L2 norm of the difference
    /// over that of the simulation, on its heights. In a periodic flow U has its mean removed.
    /// </summary>
    /// <param name="profile">Of a case with the same height and boundaries, on any grid.</param>
    public double Score(Profile profile) => Scoring.Score(Mean, profile);

    /// <summary>
    /// The turbulent viscosity: -Rxz / S in a shearing box. In other flows it is the mean of -Rxz S over that of S^2.
    /// </summary>
    /// <exception cref="InvalidOperationException">The flow has no shear.</exception>
    public Measurement TurbulentViscosity()
    {
        double Viscosity(Sample sample)
        {
            var shear = Box.Heights.Map(j => Case.Flow.UniformShear ?? sample[Statistic.Shear][j]);
            return Box.Heights.MeanOverNodes(j => shear[j] * shear[j]) is > 0 and var square
                ? -Box.Heights.MeanOverNodes(j => sample[Statistic.Rxz][j] * shear[j]) / square
                : throw new InvalidOperationException("This flow has no shear, and so no turbulent viscosity.");
        }

        return Case.IsModulated
            ? throw new InvalidOperationException("A flow with a modulation in time has no one turbulent viscosity.")
            : MeasureSample(Viscosity);
    }

    /// <summary>
    /// The turbulent flux of the composition, or else of the tracer, down its mean gradient, over that gradient at one
    /// height. All heights of a shearing box are alike unless N^2 varies, so there it is the mean over the box.
    /// </summary>
    /// <exception cref="InvalidOperationException">The run had neither.</exception>
    public Measurement TracerDiffusivity(double z) =>
        Case is { Flow.UniformShear: not null, Stratification.Constant: not null } && double.IsFinite(z)
            ? TracerDiffusivity(0, Case.Height)
            : TracerDiffusivity(z, z);

    /// <summary>The same for the means of the flux and of the gradient over a layer, which is less noisy.</summary>
    /// <exception cref="InvalidOperationException">The run had no tracer and no composition.</exception>
    public Measurement TracerDiffusivity(double bottom, double top)
    {
        if (!HasScalar)
        {
            throw new InvalidOperationException("This run had no tracer. Add withTracer to its settings.");
        }

        var (flux, gradient) = Case.Composition is null
            ? (Statistic.TracerFlux, Statistic.TracerGradient)
            : (Statistic.CompositionFlux, Statistic.CompositionGradient);
        var (grid, name) = (Box.Heights, bottom.Equals(top) ? "z" : nameof(bottom));
        _ = Box.HasWalls ? Require.Between(bottom, 0, grid.Height, name) : Require.Finite(bottom, name);
        Require.Between(top, bottom, Box.HasWalls ? grid.Height : bottom + grid.Height, nameof(top));
        double Average(double[] values)
        {
            var at = Box.HasWalls
                ? Interpolant.Through(grid.Nodes, values, keepShape: false)
                : Interpolant.Periodic(grid.Nodes, values, grid.Height, keepShape: false);
            var count = 4 * grid.Count;
            return Enumerable.Range(0, count).Average(i => at(double.Lerp(bottom, top, (i + 0.5) / count)));
        }

        return MeasureSample(sample => -Average(sample[flux]) / Average(sample[gradient]));
    }

    /// <summary>One of the <see cref="Slices"/>.</summary>
    /// <param name="component">The component of the velocity.</param>
    /// <param name="normal">The coordinate that is zero on the face.</param>
    public Slice Slice(Direction component, Direction normal) =>
        Slices.FirstOrDefault(slice => slice.Component == component && slice.Normal == normal)
        ?? throw new ArgumentException(
            $"This result was saved without the velocity along {component} on the face {normal} = 0.",
            nameof(component));

    /// <summary>One slice of each snapshot, in order of time: the frames of a film.</summary>
    /// <param name="component">The component of the velocity.</param>
    /// <param name="normal">The coordinate that is zero on the face.</param>
    public ImmutableArray<Slice> SnapshotSlices(Direction component, Direction normal) =>
        Settings.SnapshotSlices.Contains(new(component, normal))
            ? [.. Reduction.Snapshots.SelectMany(sample => sample.Slices)
                .Where(slice => slice.Face == new Face(component, normal)).Select(slice => slice.With(Warnings))]
            : throw new ArgumentException(
                $"This run's snapshots did not keep the velocity along {component} on the face {normal} = 0. "
                + "Add withSnapshotSlices to its settings.",
                nameof(component));

    /// <summary>A copy that keeps only these <see cref="Slices"/>, which are most of a saved file.</summary>
    public DnsResult KeepSlices(Func<Slice, bool> keep) =>
        new(Case, Settings, Reduction with { Slices = [.. Reduction.Slices.Where(keep)] });

    /// <inheritdoc/>
    public override string ToString() =>
        Invariant($"Simulation of {Case.Name}, Re = {Case.Reynolds:G6}, RiPe = {Case.RiPe:G6}, ")
        + (Case.FinitePeclet is { } heat ? Invariant($"Pe = {heat.Peclet:G6}, ") : "")
        + (Case.AddedPhysics is [_, _, .. var added] ? $"{added}, " : "")
        + (Case.IsModulated ? "modulated in time, " : "")
        + Invariant($"in a box of {Box.X.Length:G4} x {Box.Y.Length:G4} x {Box.Z.Length:G4}\n  {Settings}; {Cost}\n  ")
        + (Case.Flow.UniformShear is null ? $"largest U = {Measure(profile => profile.U.Max())}, "
            : Case.Flow.UniformShear == 0 || Case.IsModulated ? "" : $"nu_t = {TurbulentViscosity()}, ")
        + (Case.Flow.UniformShear is not null && HasScalar ? $"D = {TracerDiffusivity(0)}, " : "")
        + $"l_e = {Measure(profile => profile.L[0])}, "
        + (WallUnits is { } units ? $"{units}" : Invariant($"k_max eta = {KMaxEta:0.00}")) + $"\n  {Budget}"
        + Warning.Lines(Warnings);

    // Leaving out one of n blocks moves a mean by 1 / (n - 1) of that block's own departure from it.
    private double Jackknife(IEnumerable<double> partial) =>
        (Reduction.Blocks.Length - 1) * BatchMeans.StandardError([.. partial]);

    private Measurement MeasureSample(Func<Sample, double> quantity) =>
        new(quantity(mean), Jackknife(LeaveOneOut().Select(quantity)));

    private IEnumerable<Sample> LeaveOneOut() =>
        Reduction.Blocks.Select(omitted => Sample.Mean([.. Reduction.Blocks.Where(block => block != omitted)]));
}
