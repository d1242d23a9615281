using System.Text.RegularExpressions;

namespace ClosureModel.Formats;

/// <summary>Fluent's XY plot files: the labels of the axes, and then each curve in parentheses.</summary>
internal static partial class Fluent
{
    public static bool Starts(TextLine[] head) => head.Take(10).Any(line => Curve().IsMatch(line.Text));

    public static IEnumerable<ParsedTable> Read(TextFile file, ReadOptions options)
    {
        var header = new TableHeader([], [], 0);
        List<TableBlock> curves = [];
        TableLayout? open = null;
        int first = 0, last = 0, count = 0;
        void Close()
        {
            if (count > 0)
            {
                curves.Add(new(open!, first, last, count));
                TableFile.CheckCount(file, curves.Count);
            }

            (open, count) = (null, 0);
        }

        foreach (TextLine line in options.LinesOf(file).Where(line => TableLine.IsRow(line.Text)))
        {
            if (line.Text[0] == '(' && Curve().Match(line.Text) is { Success: true } curve)
            {
                Close();
                string kinds = new(TableBody.Number, Math.Max(2, header.Names.Length));
                open = TableLayout.Stated($"Fluent's curve {TextFile.Quote(curve.Groups[1].Value)}", header, kinds);
            }
            else if (line.Text[0] == ')')
            {
                Close();
            }
            else if (open is not null)
            {
                (first, last, count) = (count == 0 ? line.Number : first, line.Number, count + 1);
            }
            else if (line.Text.StartsWith("(labels", StringComparison.Ordinal))
            {
                header = new(TableLine.Fields(line.Text.TrimEnd()[..^1], TableLine.Spaces)[1..], [], line.Number);
            }
            else if (TableLine.StartsWithNumber(line.Text))
            {
                throw file.Error(line.Number, $"{TextFile.Quote(line.Text)} stands outside Fluent's curves.");
            }
        }

        if (count > 0 && options.LastLine is null)
        {
            throw file.Error(last, "the curve has no closing ')', so the file was cut short. "
                + FormattableString.Invariant($"To read it so, set the option LastLine to {last}."));
        }

        Close();
        return curves.Count > 0
            ? TableRows.Read(file, curves, options)
            : throw file.Error("there is no row of numbers.");
    }

    [GeneratedRegex(@"^\(\(xy/key/label\s*""?([^""]*)")]
    private static partial Regex Curve();
}
