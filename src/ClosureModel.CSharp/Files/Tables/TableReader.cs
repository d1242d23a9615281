using System.Text;
using System.Text.RegularExpressions;
using static System.FormattableString;

namespace ClosureModel.Files;

/// <summary>Finds a table's layout from the top of its file, and then holds every row to it in one pass.</summary>
internal sealed partial class TableReader
{
    private const int LinesWithDigits = 2000, MostTopLines = 100_000, MostTopCharacters = 4 << 20;

    private readonly TextFile file;
    private readonly TableOptions options;
    private readonly TableBody body;
    private readonly TableHeader header;
    private readonly List<double>?[] numbers;
    private readonly List<string>?[] texts;
    private readonly List<ReadOnlyMemory<char>> fields = [];
    private TextLine? withPoint, withComma;
    private bool commaIsDecimal;

    private TableReader(TextFile file, TableOptions options)
    {
        (this.file, this.options) = (file, options);
        List<TextLine> top = Top();
        body = TableBody.Find(file, top, options);
        header = TableHeader.Find(file, top, body, options);
        RefuseLoneComma(top);

        int named = TableLine.FilledWidth(header.Names);
        int width = header.Line > 0 ? Math.Max(named, body.FilledWidth) : body.Kinds.Length;
        bool IsText(int i) => i < body.Kinds.Length && body.Kinds[i] == TableBody.Text;
        numbers = [.. Enumerable.Range(0, width).Select(i => IsText(i) ? null : new List<double>())];
        texts = [.. Enumerable.Range(0, width).Select(i => IsText(i) ? new List<string>() : null)];
    }

    public static Table Read(TextFile file, TableOptions options) => new TableReader(file, options).ReadRows();

    private IEnumerable<TextLine> Lines() => file.Lines().TakeWhile(line => !(line.Number > options.LastLine));

    /// <summary>The preamble and enough of the rows to tell their form.</summary>
    private List<TextLine> Top()
    {
        List<TextLine> top = [];
        int withDigits = 0, characters = 0, start = Math.Max(options.FirstLine ?? 0, options.HeaderLine ?? 0);
        foreach (TextLine line in Lines())
        {
            if (line.Number < start - MostTopLines / 2 && line.Number != options.HeaderLine)
            {
                continue;
            }

            // A spreadsheet quotes a name that holds a line break.
            if (top is [.., var open] && OpenQuote().IsMatch(open.Text) && line.Text.AsSpan().Count('"') % 2 == 1)
            {
                top[^1] = open with { Text = $"{open.Text} {line.Text}" };
                continue;
            }

            top.Add(line);
            if (line.Number >= start && !TableLine.IsComment(line.Text)
                && line.Text.AsSpan().ContainsAnyInRange('0', '9'))
            {
                (withDigits, characters) = (withDigits + 1, characters + line.Text.Length);
            }

            if (withDigits == LinesWithDigits || characters > MostTopCharacters || top.Count == MostTopLines)
            {
                break;
            }
        }

        return top;
    }

    /// <summary>Rows such as 1,234 may be two columns or one, unless a header names two.</summary>
    private void RefuseLoneComma(List<TextLine> top)
    {
        TextLine[] rows = [.. top.Where(IsRow)];
        if (body.Separator == ',' && header.Line == 0 && options is { Separator: null, DecimalMark: null }
            && rows.All(row => NumberText.IsNumber(row.Text)))
        {
            throw file.Error(
                rows[0].Number,
                $"{TextFile.Quote(rows[0].Text)} may be one number or several. Set the option Separator to ',' for "
                + "several, DecimalMark to ',' for a decimal comma, "
                + "or Separator to ';' and DecimalMark to '.' for thousands.");
        }
    }

    /// <summary>Among the rows, asterisks are no rule: Fortran writes them for a number that does not fit.</summary>
    private bool IsRow(TextLine line) => line.Number >= body.FirstLine
        && (line.Text[0] is (>= '0' and <= '9') or '*'
            || !(TableLine.IsComment(line.Text) || TableLine.IsFiller(line.Text)));

    private Table ReadRows()
    {
        int last = 0;
        foreach (TextLine line in Lines().Where(IsRow))
        {
            Add(line);
            last = line.Number;
        }

        if (withComma is { } comma && (withPoint is not null || !commaIsDecimal))
        {
            string doubt = withPoint is { } point
                ? Invariant($"has a comma, but {TextFile.Quote(point.Text)} on line {point.Number} has a point")
                : "may have a decimal comma, or a comma for thousands";
            throw file.Error(
                comma.Number, $"{TextFile.Quote(comma.Text)} {doubt}. Set the option DecimalMark to ',' or '.'.");
        }

        // Separators at the ends of the rows leave columns with neither a name nor a value.
        int width = numbers.Length;
        while (width > body.FilledWidth && NameOf(width - 1) is null && numbers[width - 1]!.TrueForAll(double.IsNaN))
        {
            width--;
        }

        TableColumn Column(int i) => new(
            NameOf(i) ?? Invariant($"column{i + 1}"),
            numbers[i]?.ToArray(),
            texts[i]?.ToArray(),
            header.Units.ElementAtOrDefault(i) ?? "")
        { Alias = header.Aliases.ElementAtOrDefault(i) ?? "" };

        string layout = (header.Line > 0 ? Invariant($"names on line {header.Line}") : "no names")
            + Invariant($", rows on lines {body.FirstLine} to {last}")
            + (withComma is null ? "" : ", decimal commas")
            + (file.Encoding is UTF8Encoding ? "" : $", {file.Encoding.WebName}");
        return new([.. Enumerable.Range(0, width).Select(Column)], file.Path, layout);
    }

    private string? NameOf(int column) =>
        header.Names.ElementAtOrDefault(column) is { Length: > 0 } name ? CsvText.Unguard(name) : null;

    private void Add(TextLine line)
    {
        TableLine.Split(line.Text, body.Separator, fields);
        int width = numbers.Length, count = fields.Count;
        while (count > width && fields[count - 1].IsEmpty)
        {
            count--;
        }

        int needed = header.Line > 0 ? width : body.FilledWidth;
        if (count > width || (count < needed && !options.PadShortRows))
        {
            string has = count == 1 ? "1 field" : Invariant($"{count} fields");
            throw BadRow(
                line,
                Invariant($"{TextFile.Quote(line.Text)} has {has}, but the table has {needed}."),
                count > width ? "Look for a stray separator." : "Set the option PadShortRows to fill it with NaN.");
        }

        for (int i = 0; i < width; i++)
        {
            ReadOnlySpan<char> field = i < count ? fields[i].Span : [];
            numbers[i]?.Add(options.IsMissing(field) ? double.NaN : Parse(field, line, i));
            texts[i]?.Add(CsvText.Unguard(field.ToString()));
        }
    }

    private double Parse(ReadOnlySpan<char> field, TextLine line, int column)
    {
        char mark = options.DecimalMark ?? (field.Contains(',') ? ',' : '.');
        if (options.DecimalMark is null)
        {
            withPoint ??= field.Contains('.') ? new(line.Number, field.ToString()) : null;
            withComma ??= mark == ',' ? new(line.Number, field.ToString()) : null;
            commaIsDecimal = commaIsDecimal || (mark == ',' && !NumberText.MayBeThousands(field));
        }

        if (NumberText.TryParse(field, mark, out double value))
        {
            return value;
        }

        string name = NameOf(column) is { } known ? TextFile.Quote(known) : Invariant($"{column + 1}");
        string where = $"{TextFile.Quote(field)} in column {name}";
        throw NumberText.IsNumber(field)
            ? BadRow(line, $"{where} is no number with '{mark}' as its decimal mark.", "Set the option DecimalMark.")
            : BadRow(line, $"{where} is not a number.", "If it marks a missing value, list it in the option Missing.");
    }

    private InvalidDataException BadRow(TextLine line, string cause, string advice)
    {
        string ifNoRow = line.Number == body.FirstLine
            ? "If the line is no row, set HeaderLine or FirstLine."
            : "If the table has ended, set LastLine.";
        return file.Error(line.Number, options.AreFixed ? cause : $"{cause} {advice} {ifNoRow}");
    }

    [GeneratedRegex(@"^(?![#%!])(?:(?>(?:[^""]*""){2}))*(?:[^""]*[,;\t])?""[^""]*$")]
    private static partial Regex OpenQuote();
}
