using static System.FormattableString;

namespace ClosureModel.Formats;

/// <summary>Variables that make one table at each time: they lie along one dimension, and perhaps a time.</summary>
internal sealed record VariableGroup(Dimension Along, Dimension? Time, StoredVariable[] Variables);

/// <summary>Finds the one-dimensional variables of a file, and those of them that the options ask for.</summary>
internal sealed class VariableChoice(string path, StoredVariable[] all, ReadOptions options)
{
    private const int MostListed = 60;

    private readonly ILookup<string, StoredVariable> byName = all.ToLookup(variable => variable.Name);

    public string Path { get; } = path;

    public ReadOptions Options { get; } = options;

    /// <summary>Some items for a message, with nothing that a terminal would act on.</summary>
    public static string Listing<T>(IReadOnlyList<T> items, Func<T, string> text, string separator = ", ") =>
        Printable(string.Join(separator, items.Count <= MostListed
            ? items.Select(text)
            : [.. items.Take(MostListed / 2).Select(text), "...", .. items.TakeLast(MostListed / 2).Select(text)]));

    public static string Printable(string text) => string.Concat(text.Select(c => char.IsControl(c) ? ' ' : c)).Trim();

    public InvalidDataException Error(string cause) => new($"{Path}: {cause}");

    /// <summary>Its own name, unless another group has one of that name too.</summary>
    public string NameOf(StoredVariable variable) => byName[variable.Name].Count() > 1 ? variable.Path : variable.Name;

    /// <summary>The variables, if all are fields on one grid and no option asks for less; or else none.</summary>
    public StoredVariable[] Fields()
    {
        TimeAxes.Mark(all, Options.Time is not null);
        bool IsField(StoredVariable variable) => variable.Type is not null && Alone(variable) is null
            && variable.Dimensions.Length > 1 && variable.Dimensions.SequenceEqual(all[0].Dimensions)
            && variable.Dimensions.All(axis => axis is { Coordinate: not null, IsTime: false, Length: > 0 });
        return Options is { Variables.Count: 0, Time: null } && all.All(IsField) ? all : [];
    }

    /// <summary>At least one group.</summary>
    public VariableGroup[] Groups()
    {
        TimeAxes.Mark(all, Options.Time is not null);
        VariableGroup[] each = [.. all.Select(Alone).OfType<VariableGroup>()];
        if (each.Length == 0)
        {
            throw Error(all.Length == 0
                ? "it has no variables, or only coordinates."
                : $"no variable is one-dimensional. It has {Listing(all, Shape)}. Save a mean or a line of one.");
        }

        var groups = Joined(Options.Variables.Count == 0 ? each : Named(each));
        return Options.Time is null ? groups
            : Array.FindAll(groups, group => group.Time is not null) is { Length: > 0 } timed ? timed
            : throw Error($"the option Time is set, but no profile among these has a time: {Describe(groups)}.");
    }

    /// <summary>Words on the variables that are in no table, unless the user chose.</summary>
    public string LeftOut(VariableGroup[] groups)
    {
        var used = groups.SelectMany(g => g.Time?.Clocks is [var clock] ? [.. g.Variables, clock] : g.Variables);
        StoredVariable[] rest = Options.Variables.Count == 0 ? [.. all.Except(used)] : [];
        return rest is [] ? "" : $", leaving out {Listing(rest, Shape)}";
    }

    public string Describe(VariableGroup[] groups) => Listing(
        groups,
        group => Listing(group.Variables, variable => $"'{NameOf(variable)}'")
            + (group.Along.Name is "" ? " along " : $" along '{group.Along.Name}' of ")
            + Invariant($"{group.Along.Length} points"),
        "; ");

    /// <summary>Null unless it has one dimension, leaving aside a time, components, and those of length 1.</summary>
    private static VariableGroup? Alone(StoredVariable variable)
    {
        var time = Array.Find(variable.Dimensions, axis => axis.IsTime);
        List<Dimension> rest = [.. variable.Dimensions.Where(axis => axis is { Length: not 1, IsOfComponents: false })];
        rest.Remove(time!);
        return variable.Type is null || variable.Dimensions.Any(axis => axis.Length == 0) ? null : rest switch
        {
            [var along] when along != time => new(along, time, [variable]),
            [] when time is { Length: > 1 } => new(time, null, [variable]),
            _ => null,
        };
    }

    /// <summary>A variable that has no time joins the others on its dimension at each of theirs.</summary>
    private static VariableGroup[] Joined(VariableGroup[] each) =>
    [
        .. from alike in each.GroupBy(one => one.Along)
           from time in alike.Select(one => one.Time).Where(time => time is not null).Distinct().DefaultIfEmpty()
           select new VariableGroup(
               alike.Key,
               time,
               [.. alike.Where(one => one.Time is null || one.Time == time).SelectMany(one => one.Variables)]),
    ];

    private VariableGroup[] Named(VariableGroup[] each)
    {
        static bool IsOn(VariableGroup group, string axis) => group.Along.Name == axis || group.Time?.Name == axis;
        List<VariableGroup> chosen = [];
        List<string> axes = [];
        foreach (var name in Options.Variables)
        {
            if (Array.Find(all, one => one.Path == name.TrimStart('/') || NameOf(one) == name) is { } found)
            {
                chosen.Add(Alone(found) ?? throw Error(
                    $"{Printable(Shape(found))} is not a one-dimensional array of real numbers. "
                    + $"Set the option Variables to some of: {Describe(Joined(each))}."));
            }
            else
            {
                axes.Add(name != "" && each.Any(group => IsOn(group, name)) ? name : throw Error(
                    $"no variable is named '{name}'. Set the option Variables to some of: {Describe(Joined(each))}."));
            }
        }

        if (chosen.Count == 0)
        {
            chosen.AddRange(each.Where(group => axes.Contains(group.Along.Name)));
        }

        if (axes.Find(axis => !chosen.Any(group => IsOn(group, axis))) is { } stray)
        {
            throw Error($"none of the chosen variables lies along '{stray}'. There are: {Describe(Joined(each))}.");
        }

        // With no dimension scales, the one array along a series of profiles is their coordinate.
        chosen.InsertRange(0, [
            .. from profiles in chosen
               where profiles is { Time: not null, Along.Name: "" }
               let lines = Array.FindAll(each, other => other.Time is null && other.Along == profiles.Along)
               where lines.Length == 1
               select lines[0],
        ]);

        // A variable whose axis has no name may be set beside any of its length.
        Dimension Shared(Dimension along) => along.Name != "" ? along : chosen.Select(group => group.Along)
            .FirstOrDefault(other => other.Name != "" && other.Length == along.Length, along);
        return [.. chosen.DistinctBy(one => one.Variables[0]).Select(one => one with { Along = Shared(one.Along) })];
    }

    private string Shape(StoredVariable variable) => $"'{NameOf(variable)}' (" + (variable switch
    {
        { Type: null } => "not real numbers",
        { Dimensions: [] } => "one number",
        _ => string.Join(" x ", variable.Dimensions.Select(axis => Invariant($"{axis.Name} {axis.Length}").Trim())),
    }) + ")";
}
