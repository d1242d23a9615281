using System.Text.RegularExpressions;

namespace ClosureModel.Formats;

/// <summary>The form of a table's rows and the line where they start, as found from the top of its file.</summary>
/// <param name="Separator">What parts the fields.</param>
/// <param name="Kinds">A letter for each field of a typical row: <see cref="Text"/> or <see cref="Number"/>.</param>
/// <param name="FilledWidth">The most fields that such a row has, not counting empty ones at its end.</param>
/// <param name="FirstLine">The number of the first line that is, or was meant to be, a row.</param>
internal sealed partial record TableBody(char Separator, string Kinds, int FilledWidth, int FirstLine)
{
    public const char Text = 't', Number = 'n';

    public IEnumerable<TextLine> RowsOf(IEnumerable<TextLine> lines) =>
        lines.Where(line => line.Number >= FirstLine && TableLine.IsRow(line.Text));

    public static TableBody Find(TextFile file, IReadOnlyList<TextLine> top, ReadOptions options)
    {
        int after = options.FirstLine - 1 ?? options.HeaderLine ?? 0;
        TextLine[] lines = [.. top.Where(line => line.Number > after && TableLine.IsContent(line.Text))];
        char[] separators = options.Separator is { } given ? [given]
            : options.DecimalMark == ',' ? [';', '\t', TableLine.Spaces, '|']
            : [';', '\t', ',', TableLine.Spaces, '|'];

        Reading best = separators.Select(separator => new Reading(lines, separator, options)).MaxBy(r => r.Score)!;
        if (best.Typical is not { } typical)
        {
            throw file.Error(top.Count == 0 ? "the file is empty." : "there is no row of numbers.");
        }

        Row[] rows = best.Rows;
        int first = options.FirstLine is null ? FirstRow(rows, typical, options.HeaderLine > 0) : 0;
        for (int i = 1; i < first; i++)
        {
            if (rows[i] is { IsNumeric: true, Kinds.Length: > 1 } && rows[i].Kinds == rows[i - 1].Kinds)
            {
                throw file.Error(
                    rows[first].Line.Number,
                    "the rows change their form here. For those from here on, set the option FirstLine to "
                    + FormattableString.Invariant($"{rows[first].Line.Number}."));
            }
        }

        int filled = rows.Skip(first).Where(row => row.Kinds == typical.Kinds).Max(row => row.FilledWidth);
        return new(best.Separator, typical.Kinds, filled, rows[first].Line.Number);
    }

    private static int FirstRow(Row[] rows, Row typical, bool isBelowHeader)
    {
        // MESA and others number their columns on a line above the names. Under names, 1 2 3 is a row.
        bool NumbersTheColumns(int i) =>
            i + 1 < rows.Length && !rows[i + 1].HasNumber && !isBelowHeader
            && (i == 0 || rows[i - 1].HasNumber || rows[i - 1].Kinds.Length != rows[i].Kinds.Length)
            && rows[i].Fields.Index().All(field => field.Item == FormattableString.Invariant($"{field.Index + 1}"));

        int first = Enumerable.Range(0, rows.Length)
            .FirstOrDefault(i => rows[i].HasNumber && rows[i].Kinds == typical.Kinds && !NumbersTheColumns(i));

        // A broken row must not pass for the preamble. It is taken as a row, and so gets its error.
        bool HasRowWidth(Row row) => row.Kinds.Length == typical.Kinds.Length && !Setting().IsMatch(row.Line.Text);
        bool MayBeRow(Row row) => row.Fields.All(Marker().IsMatch) || (!TableHeader.AreUnits(row.Fields)
            && (isBelowHeader || (row.HasNumber && (row.Kinds[0] == Number || HasRowWidth(row)))));

        while (first > 0 && MayBeRow(rows[first - 1]))
        {
            first--;
        }

        return first;
    }

    [GeneratedRegex(@"\w\s*=|:[\s,;]")]
    private static partial Regex Setting();

    [GeneratedRegex(@"^(n/a|NA|null|#.*|\?|[-.0-9*]{12,})$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Marker();

    private sealed class Row
    {
        public Row(TextLine line, char separator, ReadOptions options)
        {
            Line = line;
            Fields = TableLine.Fields(line.Text, separator);
            Kinds = string.Concat(Fields.Select(f => options.IsValue(f) ? Number : Text));
            FilledWidth = TableLine.FilledWidth(Fields);
            Numbers = Fields.Where((field, i) => Kinds[i] == Number && field.Trim('*').Length > 0).Count();
        }

        public TextLine Line { get; }

        public string[] Fields { get; }

        public string Kinds { get; }

        public int FilledWidth { get; }

        public int Numbers { get; }

        public bool HasNumber => Numbers > 0;

        public bool IsNumeric => HasNumber && !Kinds.Contains(Text);
    }

    /// <summary>The lines under one separator, and how well that explains them.</summary>
    private sealed class Reading
    {
        public Reading(TextLine[] lines, char separator, ReadOptions options)
        {
            Separator = separator;
            Rows = Array.ConvertAll(lines, line => new Row(line, separator, options));

            // Rows of numbers alone come first, so that a word among them is an error and not a column of text.
            Row[] lastRun = [.. Rows.Reverse().SkipWhile(row => !row.HasNumber).TakeWhile(row => row.HasNumber)];
            Row[] numeric = Array.FindAll(lastRun, row => row.IsNumeric);
            Row[] candidates = numeric.Length > 0 ? numeric
                : Array.Find(Rows, row => row.IsNumeric) is not null && lastRun.Length < 3
                    ? Array.FindAll(Rows, row => row.IsNumeric)
                : lastRun;
            Row[]? commonest = candidates.GroupBy(row => row.Kinds).MaxBy(g => (g.Count(), g.Key.Length))?.ToArray();
            Typical = commonest?[0];
            Score = commonest?.Sum(row => row.Numbers / (1.0 + row.Kinds.Count(kind => kind == Text))) ?? 0;
        }

        public char Separator { get; }

        public Row[] Rows { get; }

        public Row? Typical { get; }

        public double Score { get; }
    }
}
