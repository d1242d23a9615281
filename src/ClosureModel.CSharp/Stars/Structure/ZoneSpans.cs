namespace ClosureModel.Stars;

/// <summary>Groups neighbouring zones.</summary>
internal static class ZoneSpans
{
    /// <summary>The spans of neighbouring zones that share a key, as their first and last indices.</summary>
    public static IEnumerable<(int First, int Last)> Of<TZone, T>(IReadOnlyList<TZone> zones, Func<TZone, T> key)
    {
        int[] firsts =
            [.. Enumerable.Range(0, zones.Count).Where(i => i == 0 || !Equals(key(zones[i]), key(zones[i - 1])))];
        return firsts.Zip([.. firsts.Skip(1).Select(next => next - 1), zones.Count - 1]);
    }
}
