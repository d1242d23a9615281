using System.Collections.Immutable;
using ClosureModel.Stars;

namespace ClosureModel;

/// <summary>A spherical stellar model whose rotation depends on the radius alone. Every quantity is in cgs.</summary>
public sealed partial class Star
{
    private readonly Shell[] shells;
    private readonly Lazy<ImmutableArray<ZoneMixing>> zones;

    private Star(string name, Shell[] shells, bool hasRotation, ImmutableArray<string> notes, Constants constants)
    {
        (Name, this.shells, HasRotation, Notes, Constants) = (name, shells, hasRotation, notes, constants);
        zones = new(MixEveryZone);
    }

    /// <summary>The file and its format, or "arrays".</summary>
    public string Name { get; }

    /// <summary>Whether the rotation is known. <see cref="Mixing"/> needs it.</summary>
    public bool HasRotation { get; }

    /// <summary>What the file left out, and how it was estimated.</summary>
    public ImmutableArray<string> Notes { get; }

    /// <summary>The closure's constants.</summary>
    public Constants Constants { get; }

    /// <summary>A star from your own arrays of at least two zones. A value out of range is refused by name.</summary>
    public static Star OfArrays(StarStructure structure)
    {
        ArgumentNullException.ThrowIfNull(structure);
        return new("arrays", Shell.Of(structure, false), structure.Omega is not null, [], Constants.Paper);
    }

    /// <summary>The calculation of <see cref="Mixing"/> for one point.</summary>
    public static ZoneMixing MixingAt(Constants constants, ZoneConditions conditions)
    {
        ArgumentNullException.ThrowIfNull(constants);
        ArgumentNullException.ThrowIfNull(conditions);
        var shell = new Shell(0, 0, conditions.N2, conditions.CompositionN2, conditions.Omega)
        {
            ThermalDiffusivity = conditions.ThermalDiffusivity,
            Viscosity = conditions.Viscosity,
            OuterScale = conditions.OuterScale,
        };
        return new(constants, shell, conditions.Shear);
    }

    /// <summary>A copy that rotates at this rate in rad/s at each radius in cm.</summary>
    public Star WithRotation(Func<double, double> omega)
    {
        ArgumentNullException.ThrowIfNull(omega);
        Shell Rotating(Shell shell) => shell with
        {
            Omega = Require.Finite(omega(shell.Radius), FormattableString.Invariant($"omega at r = {shell.Radius:G6}")),
        };
        return new(Name, Array.ConvertAll(shells, Rotating), true, Notes, Constants);
    }

    /// <summary>A copy that mixes by these constants.</summary>
    public Star WithConstants(Constants constants) =>
        new(Name, shells, HasRotation, Notes, constants ?? throw new ArgumentNullException(nameof(constants)));

    /// <summary>The local closure's mixing in each zone, from the centre outwards.</summary>
    /// <exception cref="InvalidOperationException">The star has no rotation profile.</exception>
    public ImmutableArray<ZoneMixing> Mixing() =>
        HasRotation ? zones.Value : throw new InvalidOperationException(StarSummary.NoRotation);

    /// <summary>Where the star mixes, or how far from the threshold it is.</summary>
    public override string ToString() =>
        string.Join("\n  ", [.. StarSummary.Lines(this, shells), .. Notes.Select(note => $"note: {note}")]);

    private ImmutableArray<ZoneMixing> MixEveryZone()
    {
        double[] slopes = Shell.Derivative([.. shells.Select(s => s.Radius)], [.. shells.Select(s => s.Omega)]);
        ZoneMixing[] all = [.. shells.Select((shell, i) => new ZoneMixing(Constants, shell, shell.Radius * slopes[i]))];

        // N^2 vanishes at the very centre, however stable the core is.
        if (all is [{ Radius: 0, Regime: Regime.Convective }, { Regime: not Regime.Convective }, ..])
        {
            all[0] = new(Constants, shells[0], 0) { Regime = Regime.Stable };
        }

        return [.. all];
    }
}
