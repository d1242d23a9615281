namespace ClosureModel;

/// <summary>The largest work that the column accepts. A request past a limit is refused before it starts.</summary>
public static class Limits
{
    /// <summary>The most grid points in z.</summary>
    public static int Points => 131_072;

    /// <summary>The most profiles that one run saves.</summary>
    public static int Frames => 100_000;

    /// <summary>The most grid points summed over the saved profiles of one run: about 2 GB.</summary>
    public static int SavedPoints => 20_000_000;

    /// <summary>The most time steps that a case may allow.</summary>
    public static int Steps => 10_000_000;
}
