using System.Text.RegularExpressions;

namespace ClosureModel.Formats;

/// <summary>astropy's ECSV: comments in YAML that give each column's unit and type, and then CSV.</summary>
internal static partial class Ecsv
{
    public static bool Starts(TextLine[] head) => head[0].Text.StartsWith("# %ECSV", StringComparison.Ordinal);

    public static ParsedTable Read(TextFile file, TextLine[] head, ReadOptions options)
    {
        string yaml = string.Join('\n', head.TakeWhile(line => line.Text[0] == '#').Select(line => line.Text[1..]));
        char separator = CommaDelimiter().IsMatch(yaml) ? ',' : TableLine.Spaces;
        TextLine top = options.LinesOf(file).FirstOrDefault(line => line.Text[0] != '#');
        string[] names = TableLine.Fields(top.Text ?? "", separator);
        string[] entries = [.. Columns().Match(yaml).Groups["entry"].Captures.Select(entry => entry.Value)];
        if (names.Length != entries.Length || names.Length == 0)
        {
            throw file.Error(FormattableString.Invariant(
                $"this ECSV file describes {entries.Length} columns, but its line of names has {names.Length}."));
        }

        string kinds = string.Concat(entries.Select(
            entry => NumberType().IsMatch(Value(entry, "datatype")) ? TableBody.Number : TableBody.Text));
        var header = new TableHeader(names, Array.ConvertAll(entries, entry => Value(entry, "unit")), top.Number);
        return TableRows.Read(
            file,
            TableLayout.Stated("ECSV", header, kinds, separator),
            options.LinesOf(file).Where(line => line.Number > top.Number),
            options);
    }

    private static string Value(string entry, string key) =>
        Pair().Matches(entry).FirstOrDefault(pair => pair.Groups["key"].Value == key)
            ?.Groups["value"].Value.Trim() ?? "";

    [GeneratedRegex(@"^ ?delimiter:\s*['""]?,", RegexOptions.Multiline)]
    private static partial Regex CommaDelimiter();

    [GeneratedRegex(@"^ ?datatype:\s*?(?<entry>\n ?- .*(\n  +.*)*)+", RegexOptions.Multiline)]
    private static partial Regex Columns();

    [GeneratedRegex(@"(?<key>\w+):[ ]+('(?<value>[^']*)'|""(?<value>[^""]*)""|(?<value>[^,{}\n]*))")]
    private static partial Regex Pair();

    [GeneratedRegex(@"^(float|u?int)[0-9]*$")]
    private static partial Regex NumberType();
}
