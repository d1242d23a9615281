using System.Text.RegularExpressions;
using static System.FormattableString;

namespace ClosureModel.Files;

/// <summary>
/// The names and units of a table's columns, as found above its rows. Line is 0 where there are none.
/// </summary>
internal sealed partial record TableHeader(string[] Names, string[] Units, int Line)
{
    private const int Reach = 3;

    private const string Unit =
        @"[kcmµunMG]?(m|s|g|K|Pa|J|W|N|Hz|rad|bar)|erg|dyn|deg|sec|min|h|yr|°C?|[MRL]sun|units?|none|n/a";

    /// <summary>
    /// A line just above the names that fits as well. Either may be the real one, with units under it.
    /// </summary>
    public string[] Aliases { get; private init; } = [];

    public static TableHeader Find(TextFile file, IReadOnlyList<TextLine> top, TableBody body, TableOptions options)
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
                ? new(Fitting(line, body) ?? Fields(line, body), units, chosen)
                : throw file.Error(chosen, "HeaderLine points here, but this is no line of names above the rows.");
        }

        // A line that is no comment is the likelier header, however many comments lie under it.
        TextLine[] bare = Array.FindAll(above, line => !TableLine.IsComment(line.Text));
        if ((Nearest(bare, 1, body) ?? Nearest(above, Reach, body)) is { } found)
        {
            return found;
        }

        if (bare is [var nearest, ..] && body.Separator != TableLine.Spaces
            && Fields(nearest, body) is { Length: > 1 } names)
        {
            throw file.Error(
                nearest.Number,
                Invariant($"there are {names.Length} names, but the rows have {body.FilledWidth} fields. ")
                + "If this is no header, set the option HeaderLine to the line of one, or to 0.");
        }

        return none;
    }

    /// <summary>Whether these fields read as units: bracketed, dashes, or made of the common symbols.</summary>
    public static bool AreUnits(string[] fields) =>
        fields.Any(field => field is not ("" or "1") && !NumberText.IsNumber(field))
        && fields.All(field => field.Length < 40 && UnitText().IsMatch(field));

    private static TableHeader? Nearest(TextLine[] above, int reach, TableBody body)
    {
        for (int i = 0; i < Math.Min(reach, above.Length); i++)
        {
            if (UnitsOn(above[i], body) is { Length: > 0 } units
                && i + 1 < above.Length && Fitting(above[i + 1], body) is { } named)
            {
                return new(named, units, above[i + 1].Number);
            }

            if (Fitting(above[i], body) is { } names && !names.Any(name => name == "=" || NumberText.IsNumber(name)))
            {
                bool isStacked = names.Length > 1 && i + 1 < above.Length && above[i + 1].Number == above[i].Number - 1;
                string[]? aliases = isStacked ? Fitting(above[i + 1], body) : null;
                return new(names, [], above[i].Number) { Aliases = aliases ?? [] };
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
        bool isFree = body.Separator == TableLine.Spaces || TableLine.IsComment(line.Text);
        string[][] ways = isFree
            ?
            [
                TableLine.Fields(listed, body.Separator == TableLine.Spaces ? '\t' : body.Separator),
                TableLine.Fields(listed, ','),
                TableLine.Fields(listed, TableLine.Spaces),
                [.. NameWithUnit().Matches(listed).Select(name => name.Value)],
                WideGap().Split(listed.Trim()),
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

    [GeneratedRegex(@"\s{2,}")]
    private static partial Regex WideGap();
}
