using System.Globalization;

namespace ClosureModel.Benchmarks;

/// <summary>Another checkout of this project, already built, as a peer. A variable names its folder.</summary>
internal static class EarlierBuild
{
    private const string Variable = "CLOSUREMODEL_EARLIER";

    /// <summary>
    /// Prints tables whose rows end in a time, each with its speed-up over the same row of that build.
    /// </summary>
    public static void Report(string tables, Func<string, string> runIn)
    {
        static double? Time(string row) =>
            row.Split('|') is [_, .., var last, _]
                && double.TryParse(last, CultureInfo.InvariantCulture, out double time)
                ? time
                : null;
        string[] earlier = Environment.GetEnvironmentVariable(Variable) is { } folder ? runIn(folder).Split('\n') : [];
        foreach ((int i, string row) in tables.Split('\n').Index())
        {
            double? theirs = i < earlier.Length ? Time(earlier[i]) : null;
            Console.WriteLine(row + (theirs / Time(row) is { } ratio ? $" {ratio:0.0} times as fast as {theirs}" : ""));
        }
    }
}
