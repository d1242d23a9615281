using static System.FormattableString;

namespace ClosureModel.Formats;

/// <summary>Reads the chosen variables of a NetCDF or HDF5 file as tables, each with its coordinates first.</summary>
internal sealed class VariableTables(VariableChoice choice)
{
    private double values, tables;

    public static ParsedTable[] Of(VariableChoice choice, bool onlyOne)
    {
        if (choice.Fields() is [_, ..] fields)
        {
            return [new VariableTables(choice).OfPoints(fields)];
        }

        var (groups, reader) = (choice.Groups(), new VariableTables(choice));
        if (onlyOne && groups.Length > 1)
        {
            throw choice.Error(
                $"its variables do not share one dimension: {choice.Describe(groups)}. Set the option Variables to "
                + "some that do, or to a dimension for all along it. Table.readAll gives every table.");
        }

        var leftOut = choice.LeftOut(groups);
        return [.. groups.SelectMany(group => reader.Tables(group, onlyOne, leftOut))];
    }

    /// <summary>Seven digits are enough to name a time, unless others are as close as that.</summary>
    private static int[] Matches(double[] times, double wanted)
    {
        if (double.IsPositiveInfinity(wanted))
        {
            return [Math.Max(0, Array.FindLastIndex(times, double.IsFinite))];
        }

        int[] Within(double slack) =>
            [.. Enumerable.Range(0, times.Length).Where(i => Math.Abs(times[i] - wanted) <= slack)];
        return Within(0) is { Length: > 0 } exact ? exact
            : Within(1e-6 * Math.Abs(wanted)) is [var near, ..] found
                && Within(100 * Math.Abs(times[near] - wanted)).All(i => times[i] == times[near]) ? found
            : [];
    }

    private static string Listing(double[] times)
    {
        var inBrief = times.Zip(times[1..], (a, b) => a == b || Math.Abs(b - a) > 1e-4 * Math.Abs(b)).All(far => far);
        return VariableChoice.Listing(times, time => inBrief ? Invariant($"{time:G7}") : Invariant($"{time}"));
    }

    /// <summary>A row for each point of a grid, with the last dimension varying fastest.</summary>
    private ParsedTable OfPoints(StoredVariable[] fields)
    {
        var axes = fields[0].Dimensions;
        var points = axes.Aggregate(1.0, (product, axis) => product * axis.Length);
        Spend((axes.Length + fields.Length) * points);
        TableColumn Place(Dimension axis, int index)
        {
            var (at, stride) = (Coordinate(axis)!, axes.Skip(index + 1).Aggregate(1L, (all, next) => all * next.Length));
            double[] places = [.. Enumerable.Range(0, (int)points).Select(i => at[i / stride % at.Length])];
            return Column(axis.Name, places, axis.Coordinate);
        }

        TableColumn Values(StoredVariable field)
        {
            var block = field.Read(new long[axes.Length], [.. axes.Select(axis => axis.Length)]);
            choice.Options.MarkMissing(block);
            return Column(choice.NameOf(field), block, field);
        }

        return new([.. axes.Select(Place), .. fields.Select(Values)], choice.Path, "variables at every point of a grid");
    }

    private IEnumerable<ParsedTable> Tables(VariableGroup group, bool onlyOne, string leftOut)
    {
        var (along, time) = (group.Along, group.Time);
        Spend(time?.Length ?? 0);
        var clock = time?.Coordinate ?? (time?.Clocks is [var only] ? only : null);
        if (time is { Clocks.Length: > 1 } && double.IsFinite(choice.Options.Time ?? double.NaN))
        {
            throw choice.Error(
                $"its time could be any of {VariableChoice.Listing(time.Clocks, one => $"'{one.Name}'")}. "
                + "Leave out the option Time, and Table.readAll gives a table for each record.");
        }

        double[] times = clock?.Read([0], [time!.Length]) ?? [.. Enumerable.Range(0, (int)(time?.Length ?? 1))];
        var (first, count) = time is null ? (0, 1) : Span(times, onlyOne);
        var components = group.Variables.Sum(variable => variable.Dimensions
            .Aggregate(1.0, (product, axis) => axis.IsOfComponents ? product * axis.Length : product));
        var coordinates = (along.Coordinate is null ? 0 : 1) + (time is null ? 0 : 1);
        Spend((components + coordinates) * along.Length * count);
        if ((tables += count) > TableFile.MostTables)
        {
            throw choice.Error(Invariant($"there are over {TableFile.MostTables} tables, the limit."));
        }

        TableColumn[] place = Coordinate(along) is { } at ? [Column(along.Name, at, along.Coordinate)] : [];
        var columns = Array.ConvertAll(group.Variables, variable => Columns(variable, time, first, count));
        var timeName = (time?.Coordinate is null ? clock?.Name : null) ?? (time?.Name is "" ? "record" : time?.Name);
        TableColumn[] When(double now) => time is null ? []
            : [Column(timeName!, [.. Enumerable.Repeat(now, (int)along.Length)], clock) with { Aliases = [time.Name] }];
        string Account(double now) => (along.Name is "" ? "variables of one length" : $"variables along {along.Name}")
            + (time is null ? "" : Invariant($" at {timeName} = {now:G9}{(clock is null ? " (an index from 0)" : "")}"))
            + (count == 1 && times.Count(now.Equals) is > 1 and var n ? $", the last of {n} records at that time" : "")
            + leftOut;
        return times.Skip(first).Take(count).Select((now, i) => new ParsedTable(
            [.. place, .. columns.SelectMany(atTime => atTime(i)), .. When(now)],
            choice.Path,
            VariableChoice.Printable(Account(now))));
    }

    /// <summary>The first of the times to read, and their number.</summary>
    private (int First, int Count) Span(double[] times, bool onlyOne)
    {
        var advice = Invariant($"Its {times.Length} times are {Listing(times)}. Set the option Time to one of them, ")
            + "or to infinity for the last. Table.readAll gives a table for each.";
        return choice.Options.Time is not { } wanted
            ? onlyOne && times.Length > 1
                ? throw choice.Error($"there is a choice of times. {advice}")
                : (0, times.Length)
            : Matches(times, wanted) switch
            {
                // A run that restarted wrote some times again, and went on from the later ones.
                [.., var last] => (last, 1),
                [] => throw choice.Error(Invariant($"it has no time {wanted}. {advice}")),
            };
    }

    /// <summary>Reads a variable at all the times together, as a compressed chunk may span many of them.</summary>
    private Func<int, IEnumerable<TableColumn>> Columns(StoredVariable variable, Dimension? time, int first, int count)
    {
        var axes = variable.Dimensions;
        long[] counts = [.. axes.Select(axis => axis == time ? count : axis.Length)];
        var block = variable.Read([.. axes.Select(axis => axis == time ? first : 0L)], counts);
        int Stride(int axis) => (int)counts.Skip(axis + 1).Aggregate(1L, (product, length) => product * length);
        var along = Array.FindIndex(axes, axis => axis != time && axis is { Length: > 1, IsOfComponents: false });
        var (rowStride, timeStride) = (Stride(along), axes.Contains(time) ? Stride(Array.IndexOf(axes, time)) : 0);
        (string Suffix, int Start)[] parts = [("", 0)];
        foreach (var (i, axis) in axes.Index().Where(axis => axis.Item.IsOfComponents))
        {
            parts =
            [
                .. from part in parts
                   from k in Enumerable.Range(0, (int)axis.Length)
                   select (Invariant($"{part.Suffix}_{k}"), part.Start + (k * Stride(i))),
            ];
        }

        double[] Line(int start) => block.Length == counts[along]
            ? block
            : [.. Enumerable.Range(0, (int)counts[along]).Select(row => block[start + (row * rowStride)])];
        choice.Options.MarkMissing(block);
        var name = choice.NameOf(variable);
        return i => parts.Select(part =>
            Column(name + part.Suffix, Line(part.Start + (i * timeStride)), variable) with
            {
                Aliases = [variable.Path + part.Suffix],
            });
    }

    private static TableColumn Column(string name, double[] numbers, StoredVariable? source) =>
        new(VariableChoice.Printable(name), numbers, Unit: VariableChoice.Printable(source?.Unit ?? ""));

    private double[]? Coordinate(Dimension axis) => axis.Coordinate switch
    {
        null => null,
        { Dimensions: [var own] } scale when own.Length >= axis.Length => scale.Read([0], [axis.Length]),
        _ => throw choice.Error(
            $"the coordinate {TextFile.Quote(axis.Name)} is too short. Is the file still being written?"),
    };

    /// <summary>The file may be of any size, but not what is unpacked from it.</summary>
    private void Spend(double count)
    {
        if ((values += count) * sizeof(double) > TextFile.MostBytes)
        {
            throw choice.Error(
                Invariant($"its variables unpack to over {TextFile.MostBytes >> 20} MiB, the limit. ")
                + "Choose fewer with the options Variables and Time.");
        }
    }
}
