using System.Text.RegularExpressions;
using static System.FormattableString;

namespace ClosureModel.Formats;

/// <summary>
/// The names and units of a table's columns, as found above its rows. Line is 0 where there are none.
/// </summary>
internal sealed partial record TableHeader(string[] Names, string[] Units, int Line)
{
    private const int Reach = 3;

    private const string Unit =
        @"[kcmµunMG]?(m|s|g|K|Pa|J|W|N|Hz|rad|bar)|erg|dyn|deg|sec|min|h|yr|°C?|[MRL]sun|units?|none|n/a";

    /// <summary>
    /// Other lines of the header that fit as well. Any of them may hold the names that the user has in mind.
    /// </summary>
    public string[][] Aliases { get; init; } = [];

    public string? NameOf(int column) =>
        Names.ElementAtOrDefault(column) is { Length: > 0 } name ? CsvText.Unguard(name).Replace('\n', ' ') : null;

    /// <summary>These values under the name, the unit and the aliases at a position, counting from 0.</summary>
    public TableColumn Column(int i, double[]? numbers, IReadOnlyCollection<string>? texts = null) =>
        new(NameOf(i) ?? Invariant($"column{i + 1}"), numbers, texts, Units.ElementAtOrDefault(i) ?? "")
        {
            Aliases = [.. Aliases.Select(line => line.ElementAtOrDefault(i) ?? "").Where(alias => alias.Length > 0)],
        };

    public static TableHeader Find(TextFile file, IReadOnlyList<TextLine> top, TableBody body, ReadOptions options)
    {
        var none = new TableHeader([], [], 0);
        TextLine[] above =
        [
            .. top.Where(line => line.Number < body.FirstLine && line.Number >= (options.HeaderLine ?? 0))
                .Where(line => !TableLine.IsFiller(TableLine.WithoutCommentMark(line.Text)))
                .Reverse(),
        ];
        if (options.HeaderLine == 0)
        {
            return none;
        }

        if (options.HeaderLine is { } chosen)
        {
            string[] units = above.Length > 1 ? UnitsOn(above[^2], body) : [];
            return above is [.., var line] && line.Number == chosen
                ? NumberedNames.Find([.. above.Reverse()], body.FilledWidth)?.Header is { } list && list.Line == chosen
                    ? list
                    : new(
                        Fitting(line, body) ?? Labelled(line, top, body) ?? Unfitting(file, line, top, body),
                        units,
                        chosen)
                : throw file.Error(chosen, "HeaderLine points here, but this is no line of names above the rows.");
        }

        // A line that is no comment is the likelier header, however many comments lie under it.
        TextLine[] bare = Array.FindAll(above, line => !TableLine.IsComment(line.Text));
        TableHeader? found = Stacked(above, body) ?? Nearest(bare, 1, body) ?? Nearest(above, Reach, body);
        if (NumberedNames.Find([.. above.Reverse()], body.FilledWidth) is var (legend, end)
            && !(found?.Line > end || (found?.Line < legend.Line && bare.Any(line => line.Number == found.Line))))
        {
            return legend with { Aliases = found?.Line == legend.Line ? [found.Names] : [] };
        }

        if (found is not null)
        {
            return found;
        }

        if (bare is [var last, ..] && Labelled(last, top, body) is { } labelled && !last.Text.Contains('='))
        {
            return new(labelled, [], last.Number);
        }

        if (bare is [var nearest, ..] && body.Separator != TableLine.Spaces
            && Fields(nearest, body) is { Length: > 1 } names)
        {
            throw Mismatch(file, nearest, names.Length, body);
        }

        return none;
    }

    /// <summary>The words of a line, as names that hold no spaces.</summary>
    public static string[] Words(TextLine line) => TableLine.Fields(
        Label().Replace(TableLine.WithoutCommentMark(line.Text), "").Replace(',', ' '), TableLine.Spaces);

    /// <summary>
    /// Whether these fields read as units: bracketed, dashes, or made of the common symbols. A 1 beside nothing but
    /// dashes and the like is a row with missing values.
    /// </summary>
    public static bool AreUnits(string[] fields) =>
        fields.Any(field => field is not ("" or "1") && !NumberText.IsNumber(field)
            && !(field is "-" or "–" or "n/a" or "none" && fields.Contains("1")))
        && fields.All(field => field.Length < 40 && UnitText().IsMatch(field));

    private static InvalidDataException Mismatch(TextFile file, TextLine line, int names, TableBody body) => file.Error(
        line.Number,
        Invariant($"there are {names} names, but the rows have {body.FilledWidth} fields. ")
        + "Set the option HeaderLine to 0 to take the columns by position, or to the line of another header.");

    /// <summary>R and pandas give no name to a first column that labels the rows.</summary>
    private static string[]? Labelled(TextLine line, IReadOnlyList<TextLine> top, TableBody body)
    {
        TextLine[] rows = [.. body.RowsOf(top)];
        bool hasLabels = body.Kinds[0] == TableBody.Text || rows.All(row => row.Text[0] == '"' && row.Text[^1] != '"')
            || (rows.Length > 1 && NumericHeader.Counts(rows.Select(row => First(row, body))));
        return hasLabels && Fields(line, body) is var names && names.Length == body.FilledWidth - 1
            ? ["", .. names]
            : null;
    }

    /// <summary>The names that the user points to, even too few or many, unless a column may have moved.</summary>
    private static string[] Unfitting(TextFile file, TextLine line, IReadOnlyList<TextLine> top, TableBody body)
    {
        string[] names = Fields(line, body);
        TextLine[] rows = [.. body.RowsOf(top)];
        bool mayBeSplit = body.Separator == TableLine.Spaces
            && rows.All(row => TableLine.Fields(row.Text, TableLine.Spaces).Length < names.Length);
        bool mayBeLabelled = names.Length == body.FilledWidth - 1
            && rows.All(row => NumericHeader.IsInteger(First(row, body)));
        return mayBeSplit || mayBeLabelled ? throw Mismatch(file, line, names.Length, body) : names;
    }

    private static string First(TextLine row, TableBody body) =>
        TableLine.Fields(row.Text, body.Separator).FirstOrDefault("");

    /// <summary>
    /// Names over two further lines, as data loggers write: units, and types, descriptions or the processing.
    /// </summary>
    private static TableHeader? Stacked(TextLine[] above, TableBody body)
    {
        string[]? Filled(TextLine line) => Fitting(line, body) is { } fields
            ? fields[..Math.Max(body.FilledWidth, TableLine.FilledWidth(fields))]
            : null;

        if (above is not [var low, var middle, var high, ..]
            || (Filled(low), Filled(middle), Filled(high)) is not ({ } third, { } second, { } names)
            || !AreNames(names) || TableLine.IsComment(high.Text) != TableLine.IsComment(low.Text))
        {
            return null;
        }

        static bool AreNames(string[] fields) => fields.Length > 1 && fields.Distinct().Count() == fields.Length
            && !fields.Any(field => field.Length == 0 || NumberText.IsNumber(field));
        static bool HasSpaces(string[] fields) => fields.Any(field => field.Contains(' '));
        static bool AreMostlyUnits(string[] fields) => AreUnits(fields)
            || (fields.Length > 2 && 2 * fields.Count(field => field.Length > 0 && AreUnits([field])) >= fields.Length);

        // A preamble may end with a setting such as "Units,m", just above the real names.
        bool hasUnitsBetween = AreMostlyUnits(second) && !AreMostlyUnits(names)
            && !second[0].StartsWith("unit", StringComparison.OrdinalIgnoreCase);

        // A title may have a word for each column by chance, but hardly a separator for each of three or more.
        bool isDelimited = body.Separator != TableLine.Spaces && !TableLine.IsComment(high.Text);
        bool isHeader = (isDelimited && names.Length > 2 && !AreMostlyUnits(names))
            || (AreMostlyUnits(third)
                ? !AreNames(second) || (HasSpaces(second) && !HasSpaces(names))
                : third.Distinct().Count() < third.Length);
        string[] units = hasUnitsBetween ? second : AreMostlyUnits(third) ? third : [];
        return hasUnitsBetween || (isHeader && high.Number == low.Number - 2)
            ? new(names, units, high.Number) { Aliases = Array.FindAll([second, third], line => line != units) }
            : null;
    }

    private static TableHeader? Nearest(TextLine[] above, int reach, TableBody body)
    {
        for (int i = 0; i < Math.Min(reach, above.Length); i++)
        {
            if (UnitsOn(above[i], body) is { Length: > 0 } units
                && i + 1 < above.Length && Fitting(above[i + 1], body) is { } named)
            {
                string[]? higher = i + 2 < above.Length ? Fitting(above[i + 2], body) : null;
                return new(named, units, above[i + 1].Number) { Aliases = [higher ?? []] };
            }

            if (Fitting(above[i], body) is { } names && !names.Any(name => name == "=" || NumberText.IsNumber(name)))
            {
                bool isStacked = names.Length > 1 && i + 1 < above.Length && above[i + 1].Number == above[i].Number - 1;
                string[]? aliases = isStacked ? Fitting(above[i + 1], body) : null;
                return new(names, [], above[i].Number) { Aliases = [aliases ?? []] };
            }
        }

        return null;
    }

    private static string[] UnitsOn(TextLine line, TableBody body) =>
        Fitting(line, body) is { } fields && AreUnits(fields) ? fields : [];

    private static string[] Fields(TextLine line, TableBody body)
    {
        string[] fields = TableLine.Fields(TableLine.WithoutCommentMark(line.Text), body.Separator);
        return fields[..TableLine.FilledWidth(fields)];
    }

    /// <summary>The first way of splitting the line that gives each column a field, or null.</summary>
    private static string[]? Fitting(TextLine line, TableBody body)
    {
        string text = TableLine.WithoutCommentMark(line.Text), listed = Label().Replace(text, "");

        // Fluent's reports put their line of names in parentheses.
        listed = listed is ['(', '"', .., '"', ')'] ? listed[1..^1] : listed;
        bool isFree = body.Separator == TableLine.Spaces || TableLine.IsComment(line.Text);

        // gnuplot takes a line in quotes for the title of a block.
        bool isOneText = listed.Trim() is ['"', .. var inside, '"'] && !inside.Contains('"');
        string[][] ways = isFree && !isOneText
            ?
            [
                TableLine.Fields(listed, body.Separator == TableLine.Spaces ? '\t' : body.Separator),
                TableLine.Fields(listed, ','),
                TableLine.Fields(listed, TableLine.Spaces),
                [.. NameWithUnit().Matches(listed).Select(name => name.Value)],
                WideGap().Split(listed.Trim()),
                listed.TrimEnd() is [.., ']' or ')'] ? [.. UpToUnit().Matches(listed).Select(m => m.Value.Trim())] : [],
                Divider().Split(listed.Trim()),

                // The Pencil Code pads its names with dashes.
                listed.StartsWith('-') ? listed.Split('-', StringSplitOptions.RemoveEmptyEntries) : [],
            ]
            : [TableLine.Fields(text, body.Separator)];
        return Array.Find(
            ways, fields => fields.Length >= body.FilledWidth && TableLine.FilledWidth(fields) <= body.Kinds.Length);
    }

    [GeneratedRegex(
        @"^([-–%1]?|\[.*\]|\(.*\)|(1/)?((" + Unit + @")(\^?-?[0-9]|[²³⁻¹]+)?([/*·. ](?=.)|$))+)$",
        RegexOptions.ExplicitCapture)]
    private static partial Regex UnitText();

    [GeneratedRegex(@"^\s*(columns?|variables|fields)\s*[:=]", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Label();

    [GeneratedRegex(@"\S+(\s+(\[[^\]]*\]|\([^)]*\)))?", RegexOptions.NonBacktracking)]
    private static partial Regex NameWithUnit();

    [GeneratedRegex(@"[^\[(]+(\[[^\]]*\]|\([^)]*\))+", RegexOptions.NonBacktracking)]
    private static partial Regex UpToUnit();

    [GeneratedRegex(@"\s+-\s+|\s*[|;]\s*")]
    private static partial Regex Divider();

    [GeneratedRegex(@"\s{2,}")]
    private static partial Regex WideGap();
}
