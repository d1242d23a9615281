namespace ClosureModel.Formats;

/// <summary>Finds the times that a file does not give as the coordinate of a dimension.</summary>
internal static class TimeAxes
{
    /// <param name="all">The file's variables.</param>
    /// <param name="isWanted">Whether the user asked for a time, so that an axis with no name may be one.</param>
    public static void Mark(StoredVariable[] all, bool isWanted)
    {
        var lines = all.Where(one => one is { Dimensions: [_], Type: not null }).ToLookup(one => one.Dimensions[0]);
        HashSet<string> cited = [.. all.SelectMany(one => $"{one.Attribute("coordinates")}".Split(' '))];
        int Claim(StoredVariable line) => !line.IsMarkedAsTime && !Dimension.NamesTime(line.Name) ? 0
            : 1 + (cited.Contains(line.Name) ? 4 : 0) + (line.IsMarkedAsTime ? 2 : 0)
                + (line.Name is "t" or "time" ? 1 : 0);
        foreach (var along in lines.Where(along => along.Key.Coordinate is null))
        {
            along.Key.Clocks = along.GroupBy(Claim).MaxBy(equals => equals.Key) is { Key: > 0 } best ? [.. best] : [];
        }

        foreach (var variable in all.Where(one => !one.Dimensions.Any(axis => axis.IsTime)).ToArray())
        {
            // Where neither axis has a clock, the one that another array lies along is the height.
            Dimension[] axes = [.. variable.Dimensions.Where(axis => axis is { Length: > 1, IsOfComponents: false })];
            var found = Array.FindAll(axes, axis => axis.Clocks.Length > 0);
            found = found is [] && isWanted && axes.All(axis => axis.Name is "")
                ? Array.FindAll(axes, axis => !lines.Contains(axis))
                : found;
            if (axes.Length == 2 && found is [var time])
            {
                time.IsTime = true;
            }
        }
    }
}
