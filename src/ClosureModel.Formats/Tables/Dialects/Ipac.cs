namespace ClosureModel.Formats;

/// <summary>
/// IPAC tables, of IRSA and astropy. Up to four lines between bars give the names, types, units and null markers,
/// and each value stands between its column's bars.
/// </summary>
internal static class Ipac
{
    private static readonly string[] NumberTypes = ["double", "float", "real", "integer", "long"];

    public static bool Starts(TextLine[] head)
    {
        TextLine[] rest = [.. head.SkipWhile(IsKeyword)];
        int bars = rest.TakeWhile(IsHeader).Count();
        return bars is >= 1 and <= 4 && bars < rest.Length && rest[0].Text.AsSpan().ContainsAnyExcept("|-+= ")
            && !rest[bars].Text.Contains('|');
    }

    public static ParsedTable Read(TextFile file, TextLine[] head, ReadOptions options)
    {
        TextLine[] top = [.. head.SkipWhile(IsKeyword).TakeWhile(IsHeader)];
        int[] bars = [.. top[0].Text.Index().Where(c => c.Item == '|').Select(c => c.Index + top[0].Indent)];
        string Entry(int line, int column) =>
            top.ElementAtOrDefault(line).Text?.Split('|').ElementAtOrDefault(column + 1)?.Trim(' ', '-') ?? "";
        string[] Entries(int line) => [.. bars[1..].Select((_, column) => Entry(line, column))];
        string[] nulls = Array.ConvertAll(
            top.ElementAtOrDefault(3).Text?.Split('|')[1..] ?? [], marker => marker.Trim());

        // Values that have strayed under the bars are still told apart if none is blank.
        string[] Cells(TextLine row)
        {
            string text = (new string(' ', row.Indent) + row.Text).PadRight(bars[^1] + 1);
            return bars.All(bar => text[bar] == ' ') && text.Length == bars[^1] + 1
                ? [.. bars[1..].Select((bar, i) => text[bars[i]..bar].Trim())]
                : TableLine.Fields(row.Text, TableLine.Spaces);
        }

        string[] Fields(TextLine row) =>
            [.. Cells(row).Select((cell, i) => cell == (nulls.ElementAtOrDefault(i) ?? "null") ? "" : cell)];

        // A type may be cut down to its first letters, and d is double.
        string[] first = Fields(Array.Find(head, line => line.Number > top[^1].Number));
        bool IsNumber(string type, int i) => type.Length == 0
            ? options.IsValue(first.ElementAtOrDefault(i))
            : NumberTypes.Any(known => known.StartsWith(type, StringComparison.OrdinalIgnoreCase));
        string kinds = string.Concat(Entries(1).Select((t, i) => IsNumber(t, i) ? TableBody.Number : TableBody.Text));
        int start = Math.Max(top[^1].Number + 1, options.FirstLine ?? 0);
        return TableRows.Read(
            file,
            TableLayout.Stated("IPAC", new(Entries(0), Entries(2), top[0].Number), kinds) with { Split = Fields },
            options.LinesOf(file).Where(line => line.Number >= start),
            options);
    }

    private static bool IsKeyword(TextLine line) => line.Text[0] == '\\';

    private static bool IsHeader(TextLine line) => line.Text is ['|', .., '|'];
}
