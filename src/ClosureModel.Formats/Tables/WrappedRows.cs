using static System.FormattableString;

namespace ClosureModel.Formats;

/// <summary>Finds rows that run over several lines, as Fortran's list-directed output does.</summary>
internal static class WrappedRows
{
    /// <summary>A line that is shorter than this had room for another number.</summary>
    private const int FullLine = 56;

    /// <summary>The number of lines that make a row.</summary>
    /// <param name="file">The file, for an error.</param>
    /// <param name="lines">The first lines of the rows.</param>
    /// <param name="names">The line that may name the columns.</param>
    /// <param name="headerLine">The user's option.</param>
    public static int LinesPerRow(TextFile file, TextLine[] lines, TextLine? names, int? headerLine)
    {
        string[][] fields =
        [
            .. lines.Select(line => TableLine.Fields(line.Text, TableLine.Spaces))
                .TakeWhile(row => row.Length > 0 && row.All(field => NumberText.IsNumber(field))),
        ];
        int named = names is { } line ? TableHeader.Words(line).Length : 0;
        if (fields.Length < 2 || named == fields[0].Length)
        {
            return 1;
        }

        int width = fields[0].Length, count = Array.FindIndex(fields, row => row.Length != width) + 1;
        bool isFull = lines[0].Indent + lines[0].Text.Length >= FullLine;
        if (count > 0)
        {
            int last = fields[count - 1].Length;
            bool repeats = last < width && (fields.Length >= 2 * count || (isFull && named > width))
                && fields.Index().All(row => row.Item.Length == ((row.Index + 1) % count == 0 ? last : width));
            return repeats && (isFull || named == ((count - 1) * width) + last) ? count : 1;
        }

        // Lines of one width may be rows under a title of many words. Then their first column is in order.
        count = named / width;
        double[] starts = Array.ConvertAll(fields, row => NumberText.Value(row[0]));
        if (starts.Length > 2 && IsInOrder(starts))
        {
            return 1;
        }

        if (count < 2 || named % width != 0 || fields.Length < count)
        {
            return headerLine is null && isFull && lines[0].Indent > 0 && Period(starts) is > 1 and var period
                ? throw file.Error(
                    lines[0].Number,
                    Invariant($"a row may take {period} lines here, or one. Put a line above the rows with a name for ")
                    + "each column, or set the option HeaderLine to 0 for rows of one line.")
                : 1;
        }

        double[] joined = [.. starts.Where((_, i) => i % count == 0)];
        bool joinedIsInOrder = joined.Length >= (isFull ? 2 : 4) && IsInOrder(joined) && joined[0] != joined[^1];
        return joinedIsInOrder || (isFull && headerLine > 0) ? count : !isFull ? 1 : throw file.Error(
            names!.Value.Number,
            Invariant($"these may be {named} names over rows of {count} lines, or a title over rows of one. Set the ")
            + Invariant($"option HeaderLine to {names.Value.Number} for names, or to 0 for a title."));
    }

    /// <summary>The least step at which many of the values are distinct and in order, or 0.</summary>
    private static int Period(double[] values) => Enumerable.Range(2, 7).FirstOrDefault(step =>
        values.Where((_, i) => i % step == 0).ToArray() is { Length: >= 4 } picked
        && (values.Length % step == 0 || picked.Length > 100)
        && IsInOrder(picked) && picked.Distinct().Count() == picked.Length);

    /// <summary>Whether the values never fall, or never rise.</summary>
    public static bool IsInOrder(IReadOnlyList<double> values) =>
        values.Zip(values.Skip(1)).All(pair => pair.First <= pair.Second)
        || values.Zip(values.Skip(1)).All(pair => pair.First >= pair.Second);

    public static TextLine Joined(IReadOnlyList<TextLine> lines) =>
        lines[0] with { Text = string.Join(' ', lines.Select(line => line.Text)) };
}
