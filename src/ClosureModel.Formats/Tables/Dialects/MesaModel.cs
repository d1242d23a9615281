namespace ClosureModel.Formats;

/// <summary>A model that MESA saved to start from. Its rows are numbered, and the number has no name.</summary>
internal static class MesaModel
{
    public static bool Starts(IReadOnlyList<TextLine> head) =>
        head.FirstOrDefault(line => TableLine.IsContent(line.Text)).Text?
            .Contains("model for mesa/star", StringComparison.Ordinal) is true;

    public static ParsedTable Read(TextFile file, TextLine[] head, ReadOptions options)
    {
        TextLine top = Array.Find(head, line => line.Text.StartsWith("lnd ", StringComparison.Ordinal));
        if (top.Number == 0)
        {
            throw file.Error("this MESA saved model has no line of names that starts with lnd.");
        }

        var header = new TableHeader(["", .. TableLine.Fields(top.Text, TableLine.Spaces)], [], top.Number);
        return TableRows.Read(
            file,
            TableLayout.Stated("MESA saved model", header, new(TableBody.Number, header.Names.Length)),
            options.LinesOf(file).Where(line => line.Number > top.Number)
                .TakeWhile(line => !line.Text.StartsWith("previous", StringComparison.Ordinal)),
            options);
    }
}
