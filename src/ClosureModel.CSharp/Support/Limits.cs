using static System.FormattableString;

namespace ClosureModel;

/// <summary>The largest work that the column accepts. A request past a limit is refused before it starts.</summary>
public static class Limits
{
    /// <summary>The most grid points in z.</summary>
    public static int Points => 131_072;

    /// <summary>The most profiles that one run saves.</summary>
    public static int Profiles => 100_000;

    /// <summary>The most grid points summed over the saved profiles of one run: about 2 GB.</summary>
    public static int SavedPoints => 20_000_000;

    /// <summary>The most time steps that a case may allow.</summary>
    public static int Steps => 10_000_000;

    /// <summary>
    /// Checks the times at which profiles of this many points are to join those that are saved already.
    /// </summary>
    internal static double[] SortedTimes(IEnumerable<double> times, int saved, int points, string name = "times")
    {
        double[] sorted = Require.Items(times, Profiles, name);
        Array.Sort(sorted);
        Require.Between(sorted[0], 0, 1e15, name);
        Require.Between(sorted[^1], 0, 1e15, name);
        sorted = [.. sorted.Distinct()];
        long frames = sorted.Length + saved;
        return frames <= Profiles && frames * points <= SavedPoints ? sorted : throw new ArgumentOutOfRangeException(
            name,
            Invariant($"{name} asks for {frames} profiles of {points} points, but a run may save at most ")
            + Invariant($"{Profiles} profiles and {SavedPoints} points in all."));
    }
}
