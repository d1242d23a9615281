using System.Collections.Immutable;
using static System.FormattableString;

namespace ClosureModel;

/// <summary>An evolution in time, from the closure or from a simulation.</summary>
public sealed partial class Run
{
    internal Run(
        Case flowCase,
        ImmutableArray<Profile> profiles,
        ImmutableArray<Energies> history,
        Cost cost,
        ImmutableArray<Warning> warnings) =>
        (Case, Profiles, History, Cost, Warnings) = (flowCase, profiles, history, cost, warnings);

    /// <summary>The case that was evolved.</summary>
    public Case Case { get; }

    /// <summary>The saved profiles, at least one, in order of time.</summary>
    public ImmutableArray<Profile> Profiles { get; }

    /// <summary>The times of the saved profiles.</summary>
    public ImmutableArray<double> Times => ImmutableArray.CreateRange(Profiles, profile => profile.Time);

    /// <summary>The last saved profile.</summary>
    public Profile Final => Profiles[^1];

    /// <summary>The energies from the start to the end, closely spaced whatever profiles were saved.</summary>
    public ImmutableArray<Energies> History { get; }

    /// <summary>The work that the run took.</summary>
    public Cost Cost { get; }

    /// <summary>The reasons to read this run with care.</summary>
    public ImmutableArray<Warning> Warnings { get; }

    /// <summary>The profile at one of the saved <see cref="Times"/>.</summary>
    public Profile At(double time)
    {
        Require.Finite(time, nameof(time));
        Profile nearest = Profiles.MinBy(profile => Math.Abs(profile.Time - time))!;
        return Math.Abs(nearest.Time - time) <= 1e-9 * Math.Abs(time)
            ? nearest
            : throw Require.Refusal(
                nameof(time), time, Invariant($"a saved time ({SavedTimes}); the nearest is {nearest.Time}"));
    }

    /// <inheritdoc/>
    public override string ToString() =>
        $"Run of {Case.Title}\n  profiles at t = {SavedTimes}\n  at the end {Final.Energies}\n  "
        + Invariant($"{Final.Z.Length} points, {Cost}")
        + Warning.Lines(Warnings);

    private string SavedTimes => Profiles.Length <= 6
        ? string.Join(", ", Profiles.Select(profile => Invariant($"{profile.Time:G6}")))
        : Invariant($"{Profiles[0].Time:G6}, {Profiles[1].Time:G6}, ..., {Final.Time:G6}, {Profiles.Length} in all");
}
