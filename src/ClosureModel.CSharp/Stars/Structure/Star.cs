using System.Collections.Immutable;
using ClosureModel.Stars;
using static System.FormattableString;

namespace ClosureModel;

/// <summary>
/// A spherical stellar model whose rotation depends on the radius alone. Every quantity is in cgs, and every array runs
/// from the centre outwards.
/// </summary>
public sealed partial class Star
{
    /// <summary>
    /// Omega^2 r^3 / GM at the critical Roche surface, whose radius is that of a sphere of its volume.
    /// </summary>
    private const double BreakUp = 0.541;

    private readonly Lazy<ImmutableArray<ZoneMixing>> zones;
    private readonly Lazy<ZoneWeights> weights;

    internal Star(StarState state)
    {
        State = state with { Shells = [.. state.Shells.Select((shell, i) => shell with { Home = (this, i) })] };
        Notes = [.. state.Notes, .. state.Evolved?.Notes ?? [], .. PastBreakUp(state.Shells)];
        (zones, weights) = (new(() => MixEveryZone(MixingLaw.Shear)), new(() => new(Shells)));
    }

    /// <summary>The file and its format, or "arrays".</summary>
    public string Name => State.Name;

    /// <summary>Whether the rotation is known. <see cref="Mixing"/> needs it.</summary>
    public bool HasRotation => State.HasRotation;

    /// <summary>What the file left out and how it was estimated, and what else to beware of.</summary>
    public ImmutableArray<string> Notes { get; }

    /// <summary>The age in years, if the file gives it.</summary>
    public double? AgeInYears => State.AgeInYears;

    /// <summary>The constants of <see cref="MixingLaw.Shear"/> in this star.</summary>
    public Constants Constants => State.Constants;

    /// <summary>The radius of each zone in cm.</summary>
    public ImmutableArray<double> Radius => [.. Shells.Select(shell => shell.Radius)];

    /// <summary>The mass inside each zone's radius in g. A value that the file marks as bad is NaN.</summary>
    public ImmutableArray<double> Mass => [.. Shells.Select(shell => shell.Mass)];

    /// <summary>The rotation rate of each zone in rad/s. A value that the file marks as bad is NaN.</summary>
    /// <exception cref="InvalidOperationException">The star has no rotation profile.</exception>
    public ImmutableArray<double> Omega => [.. Rotating().Select(shell => shell.Omega)];

    /// <summary>
    /// The angular momentum in g cm^2/s, over the zones whose rotation is known. The shells are spheres, unless a MESA
    /// profile gives their i_rot.
    /// </summary>
    /// <exception cref="InvalidOperationException">The star has no rotation profile.</exception>
    public double AngularMomentum =>
        Weights.Inertia.Zip(Omega, (each, rate) => each * rate).Where(double.IsFinite).Sum();

    internal StarState State { get; }

    internal Shell[] Shells => State.Shells;

    internal ZoneWeights Weights => weights.Value;

    /// <summary>A star from your own arrays of at least two zones. A value out of range is refused by name.</summary>
    public static Star OfArrays(StarStructure structure)
    {
        ArgumentNullException.ThrowIfNull(structure);
        return new(new("arrays", Shell.Of(structure, expectBadValues: false), structure.Omega is not null)
        {
            Notes = Shell.NotesOn(structure),
        });
    }

    /// <summary>A copy that rotates at this rate in rad/s at each radius in cm.</summary>
    public Star WithRotation(Func<double, double> omega)
    {
        ArgumentNullException.ThrowIfNull(omega);
        return WithOmega(Shells.Select(shell =>
            Require.Finite(omega(shell.Radius), Invariant($"omega at r = {shell.Radius:G6}"))));
    }

    /// <summary>A copy that rotates at these rates in rad/s, one for each <see cref="Radius"/>.</summary>
    public Star WithOmega(IEnumerable<double> omega) => new(State with
    {
        Shells = [.. Shells.Zip(OnePerZone(omega, 1e50, nameof(omega)), (shell, rate) => shell with { Omega = rate })],
        HasRotation = true,
        Evolved = State.Evolved is { } evolved ? evolved with { LenientOmega = null } : null,
    });

    /// <summary>A copy with this age in years, by which <see cref="Follow"/> places it in a run.</summary>
    public Star WithAge(double years) =>
        new(State with { AgeInYears = Require.Between(years, 0, 1e15, nameof(years)) });

    /// <summary>A copy in which <see cref="MixingLaw.Shear"/> has these constants.</summary>
    public Star WithConstants(Constants constants)
    {
        ArgumentNullException.ThrowIfNull(constants);
        return new(State with { Constants = constants });
    }

    /// <summary>Where the star mixes, or how far from the threshold it is.</summary>
    public override string ToString() =>
        string.Join("\n  ", [.. StarSummary.Lines(this, Shells), .. Notes.Select(note => $"note: {note}")]);

    private static string[] PastBreakUp(Shell[] shells)
    {
        static double Share(Shell shell) => shell is { Radius: > 0, Mass: > 0 }
            ? Math.Abs(shell.Omega) * Math.Sqrt(shell.Radius / (BreakUp * Shell.Gravity(shell.Mass, shell.Radius)))
            : 0;
        Shell[] past = Array.FindAll(shells, shell => Share(shell) > 1);
        return past.Length == 0 ? [] :
        [
            Invariant(
                $"Omega is above the critical rate of break-up in {past.Length} zones, from r = {past[0].Radius:G3} ")
            + Invariant(
                $"to {past[^1].Radius:G3} cm, and reaches {past.Max(Share):G3} times it. A real star would shed ")
            + "that mass, so no result holds there.",
        ];
    }

    private Shell[] Rotating() => HasRotation ? Shells : throw new InvalidOperationException(StarSummary.NoRotation);

    private double[] OnePerZone(IEnumerable<double> values, double most, string name)
    {
        ArgumentNullException.ThrowIfNull(values, name);
        double[] all = [.. values.Take(Shells.Length + 1)];
        return all.Length == Shells.Length
            ? [.. all.Select((value, i) =>
                Math.Abs(value) <= most ? value : Require.Between(value, -most, most, Invariant($"{name}[{i}]")))]
            : throw new ArgumentException(
                Invariant($"{name} has {(all.Length > Shells.Length ? "too many" : all.Length)} values, ")
                + Invariant($"but needs one for each of the star's {Shells.Length} zones, from the centre outwards."),
                name);
    }
}
