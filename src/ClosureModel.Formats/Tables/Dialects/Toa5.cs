namespace ClosureModel.Formats;

/// <summary>Campbell Scientific's data loggers: a line each of the station, names, units and processing.</summary>
internal static class Toa5
{
    public static bool Starts(TextLine[] head) => head.Length > 4 && Fields(head[0]) is ["TOA5", _, ..];

    public static ParsedTable Read(TextFile file, TextLine[] head, ReadOptions options)
    {
        var header = new TableHeader(Fields(head[1]), Fields(head[2]), head[1].Number);
        string[][] rows = [.. head[4..].Where(line => TableLine.IsRow(line.Text)).Select(Fields)];
        char Kind(int i) => rows.Any(row => i < row.Length && row[i].Length > 0 && options.IsValue(row[i]))
            ? TableBody.Number
            : TableBody.Text;
        return TableRows.Read(
            file,
            TableLayout.Stated("TOA5", header, string.Concat(header.Names.Select((_, i) => Kind(i))), ','),
            options.LinesOf(file).Where(line => line.Number > head[3].Number),
            options);
    }

    private static string[] Fields(TextLine line) => TableLine.Fields(line.Text, ',');
}
