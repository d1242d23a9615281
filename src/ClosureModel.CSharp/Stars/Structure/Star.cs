using System.Collections.Immutable;
using ClosureModel.Stars;

namespace ClosureModel;

/// <summary>A spherical stellar model whose rotation depends on the radius alone. Every quantity is in cgs.</summary>
public sealed partial class Star
{
    private readonly Lazy<ImmutableArray<ZoneMixing>> zones;
    private readonly Lazy<MesaMixing> mesa;

    private Star(
        string name, Shell[] shells, bool hasRotation, ImmutableArray<string> notes, Constants constants, double? age)
    {
        (Name, HasRotation, Notes, Constants, AgeInYears) = (name, hasRotation, notes, constants, age);
        Shells = [.. shells.Select((shell, i) => shell with { Home = (this, i) })];
        (zones, mesa) = (new(() => MixEveryZone(MixingLaw.Shear)), new(() => new(this)));
    }

    /// <summary>The file and its format, or "arrays".</summary>
    public string Name { get; }

    /// <summary>Whether the rotation is known. <see cref="Mixing"/> needs it.</summary>
    public bool HasRotation { get; }

    /// <summary>What the file left out, and how it was estimated.</summary>
    public ImmutableArray<string> Notes { get; }

    /// <summary>The age in years, if the file gives it.</summary>
    public double? AgeInYears { get; }

    /// <summary>The closure's constants.</summary>
    public Constants Constants { get; }

    /// <summary>The zones from the centre outwards.</summary>
    internal Shell[] Shells { get; }

    internal ProfileColumns Columns { get; private init; } = ProfileColumns.None;

    internal MesaMixing Mesa => mesa.Value;

    /// <summary>A star from your own arrays of at least two zones. A value out of range is refused by name.</summary>
    public static Star OfArrays(StarStructure structure)
    {
        ArgumentNullException.ThrowIfNull(structure);
        Shell[] shells = Shell.Of(structure, expectBadValues: false);
        return new("arrays", shells, structure.Omega is not null, [.. Shell.NotesOn(structure)], Constants.Paper, null);
    }

    /// <summary>The calculation of <see cref="Mixing"/> for one point.</summary>
    public static ZoneMixing MixingAt(Constants constants, ZoneConditions conditions)
    {
        ArgumentNullException.ThrowIfNull(constants);
        ArgumentNullException.ThrowIfNull(conditions);
        return new(constants, conditions.ToShell(), conditions.Shear);
    }

    /// <summary>
    /// <see cref="MixingLaw.Rotating"/> at one latitude in degrees, where the shear is its cosine times that given.
    /// </summary>
    public static ZoneMixing RotatingMixingAt(double latitude, ZoneConditions conditions)
    {
        ArgumentNullException.ThrowIfNull(conditions);
        return new(RotatingLaw.Fitted, conditions.ToShell(), conditions.Shear, latitude, withSlopes: true);
    }

    /// <summary>The calculation of <see cref="MixingBy"/> for one zone.</summary>
    public static ZoneMixing ZoneMixingBy(MixingLaw law, ZoneConditions conditions)
    {
        ArgumentNullException.ThrowIfNull(law);
        ArgumentNullException.ThrowIfNull(conditions);
        return law.Mix(Constants.Paper, conditions.ToShell(), conditions.Shear, withSlopes: true);
    }

    /// <summary>The GSF or fingering mode that grows fastest at a latitude in degrees, or null if none grows.</summary>
    /// <exception cref="ArgumentException">The point is not stably stratified, in all and by heat.</exception>
    public static FastestMode? FastestMode(double latitude, ZoneConditions conditions)
    {
        ArgumentNullException.ThrowIfNull(conditions);
        AxisymmetricModes layer = new Sphere(conditions.ToShell(), conditions.Shear).At(latitude);
        return !(conditions.N2 > 0 && layer.RiPe > 0)
            ? throw new ArgumentException(
                "N2 must be above both 0 and CompositionN2. Otherwise convection or semiconvection sets in.",
                nameof(conditions))
            : layer.Fastest() is { } mode ? new(layer, mode) : null;
    }

    /// <summary>A copy that rotates at this rate in rad/s at each radius in cm.</summary>
    public Star WithRotation(Func<double, double> omega)
    {
        ArgumentNullException.ThrowIfNull(omega);
        Shell Rotating(Shell shell) => shell with
        {
            Omega = Require.Finite(omega(shell.Radius), FormattableString.Invariant($"omega at r = {shell.Radius:G6}")),
        };
        return Copy(Array.ConvertAll(Shells, Rotating), true, Constants);
    }

    /// <summary>A copy that mixes by these constants.</summary>
    public Star WithConstants(Constants constants)
    {
        ArgumentNullException.ThrowIfNull(constants);
        return Copy(Shells, HasRotation, constants);
    }

    /// <summary>The local closure's mixing in each zone, from the centre outwards.</summary>
    /// <exception cref="InvalidOperationException">The star has no rotation profile.</exception>
    public ImmutableArray<ZoneMixing> Mixing() =>
        HasRotation ? zones.Value : throw new InvalidOperationException(StarSummary.NoRotation);

    /// <summary>The mixing in each zone by a local law, from the centre outwards.</summary>
    /// <exception cref="InvalidOperationException">The star has no rotation profile.</exception>
    public ImmutableArray<ZoneMixing> MixingBy(MixingLaw law)
    {
        ArgumentNullException.ThrowIfNull(law);
        return HasRotation && law != MixingLaw.Shear ? MixEveryZone(law) : Mixing();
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

    /// <summary>Where the star mixes, or how far from the threshold it is.</summary>
    public override string ToString() =>
        string.Join("\n  ", [.. StarSummary.Lines(this, Shells), .. Notes.Select(note => $"note: {note}")]);

    private Star Copy(Shell[] shells, bool hasRotation, Constants constants) =>
        new(Name, shells, hasRotation, Notes, constants, AgeInYears)
        {
            Columns = Columns,
            Carried = Carried,
            EvolvedYears = EvolvedYears,
        };

    private ImmutableArray<ZoneMixing> MixEveryZone(MixingLaw law)
    {
        Shell[] shells = Shells;
        double[] slopes = Shell.Derivative([.. shells.Select(s => s.Radius)], [.. shells.Select(s => s.Omega)]);
        ZoneMixing[] all =
            [.. shells.Select((shell, i) => law.Mix(Constants, shell, shell.Radius * slopes[i], true))];

        // N^2 vanishes at the very centre, however stable the core is.
        if (all is [{ Radius: 0, Regime: Regime.Convective }, { Regime: not Regime.Convective }, ..])
        {
            all[0] = new(Constants, shells[0], 0) { Regime = Regime.Stable };
        }

        return [.. all];
    }
}
