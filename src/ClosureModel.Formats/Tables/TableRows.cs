using static System.FormattableString;

namespace ClosureModel.Formats;

/// <summary>Holds every row of a table to its layout, and fills the columns.</summary>
internal sealed class TableRows
{
    private readonly TextFile file;
    private readonly TableBlock block;
    private readonly TableLayout layout;
    private readonly ReadOptions options;
    private readonly double[]?[] numbers;
    private readonly PackedTexts?[] texts;
    private readonly List<ReadOnlyMemory<char>> fields = [];
    private readonly List<TextLine> wrapped = [];
    private readonly DecimalMarks marks = new();
    private readonly int needed;
    private int rows, lines, lastRow, overflow;

    private TableRows(TextFile file, TableBlock block, ReadOptions options)
    {
        (this.file, this.block, layout, this.options) = (file, block, block.Layout, options);
        int width = layout.Width, count = block.Lines / layout.LinesPerRow;
        bool IsText(int i) => i < layout.Body.Kinds.Length && layout.Body.Kinds[i] == TableBody.Text;
        numbers = [.. Enumerable.Range(0, width).Select(i => IsText(i) ? null : new double[count])];
        texts = [.. Enumerable.Range(0, width).Select(i => IsText(i) ? new PackedTexts(width) : null)];
        needed = layout.Header.Line > 0 ? width : layout.Body.FilledWidth;
    }

    /// <summary>Reads blocks that are in the order of the file, in one pass.</summary>
    public static IEnumerable<ParsedTable> Read(TextFile file, IReadOnlyList<TableBlock> blocks, ReadOptions options)
    {
        TableFile.CheckValues(file, blocks.Sum(b => (long)b.Lines / b.Layout.LinesPerRow * b.Layout.Width));
        using IEnumerator<TextLine> source = file.Lines().GetEnumerator();
        foreach (TableBlock block in blocks)
        {
            var table = new TableRows(file, block, options);
            while (table.lines < block.Lines)
            {
                TextLine line = source.MoveNext() ? source.Current : throw TableFile.Changed(file);
                if (line.Number >= block.FirstLine && TableLine.IsRow(line.Text))
                {
                    table.Add(line);
                }
            }

            yield return table.Finish();
        }
    }

    /// <summary>The one table of a file that states its layout. Its rows are those among these lines.</summary>
    public static ParsedTable Read(TextFile file, TableLayout layout, IEnumerable<TextLine> lines, ReadOptions options)
    {
        TableBlock block = lines.Where(line => TableLine.IsRow(line.Text)).Aggregate(
            (First: 0, Last: 0, Count: 0),
            (seen, line) => (seen.Count == 0 ? line.Number : seen.First, line.Number, seen.Count + 1),
            seen => new TableBlock(layout, seen.First, seen.Last, seen.Count));
        return block.Lines > 0
            ? Read(file, [block], options).Single()
            : throw file.Error("there is no row of numbers.");
    }

    private void Add(TextLine line)
    {
        lines++;
        if (layout.LinesPerRow > 1)
        {
            wrapped.Add(line);
            if (wrapped.Count < layout.LinesPerRow)
            {
                return;
            }
        }

        TextLine row = layout.LinesPerRow > 1 ? WrappedRows.Joined(wrapped) : line;
        wrapped.Clear();
        Split(row);
        if (!TryStore(row) && !Respacings(row).Any(text => TryStore(row, text)))
        {
            Split(row);
            if (options.PadShortRows && fields.Count < needed && layout.Alignment is { } alignment)
            {
                TableLine.Split(alignment.WithBlanks(row), TableLine.Spaces, fields);
            }

            if (!TryStore(row, options.PadShortRows))
            {
                throw BadRow(row);
            }
        }

        (rows, lastRow) = (rows + 1, line.Number);
    }

    private void Split(TextLine row)
    {
        if (layout.Split is { } split)
        {
            fields.Clear();
            fields.AddRange(split(row).Select(field => field.AsMemory()));
            return;
        }

        string text = layout.Fortran is { } tail ? FortranText.Spaced(row.Text, tail) : row.Text;
        TableLine.Split(text, layout.Body.Separator, fields);
    }

    /// <summary>Fortran's numbers may first touch far down a file. The table's width says how to part them.</summary>
    private IEnumerable<string> Respacings(TextLine row)
    {
        if (layout.Body.Separator is TableLine.Spaces or ',' && FortranText.NeedsSpacing(row.Text))
        {
            yield return FortranText.Spaced(row.Text, SignedTail.Exponent);
            yield return FortranText.Spaced(row.Text, SignedTail.Integer);
        }

        if (layout.Alignment?.Cut(row) is { } cut)
        {
            yield return cut;
        }
    }

    private bool TryStore(TextLine row, string respaced)
    {
        TableLine.Split(respaced, TableLine.Spaces, fields);
        return TryStore(row);
    }

    private bool TryStore(TextLine row, bool mayBeShort = false)
    {
        if (FieldCount() > numbers.Length || (fields.Count < needed && !mayBeShort) || FirstBadField() >= 0)
        {
            return false;
        }

        for (int i = 0; i < numbers.Length; i++)
        {
            ReadOnlySpan<char> field = Field(i);
            if (numbers[i] is not { } column)
            {
                texts[i]!.Add(field);
            }
            else if (double.IsNaN(column[rows]))
            {
                overflow = overflow == 0 && FortranText.IsOverflow(field) ? row.Number : overflow;
            }
            else if (options.DecimalMark is null)
            {
                marks.See(field, row.Number);
            }
        }

        return true;
    }

    private ReadOnlySpan<char> Field(int i) => i < fields.Count ? fields[i].Span : [];

    private int FieldCount()
    {
        int count = fields.Count;
        while (count > numbers.Length && fields[count - 1].IsEmpty)
        {
            count--;
        }

        return count;
    }

    /// <summary>Parses the fields into the columns, up to the first that is no number. -1 means that all are.</summary>
    private int FirstBadField()
    {
        for (int i = 0; i < numbers.Length; i++)
        {
            if (numbers[i] is { } column && !options.TryParse(Field(i), out column[rows]))
            {
                return i;
            }
        }

        return -1;
    }

    private InvalidDataException BadRow(TextLine row)
    {
        int count = FieldCount(), bad = FirstBadField();
        string has = count == 1 ? "1 field" : Invariant($"{count} fields");
        string cause = Invariant($"{TextFile.Quote(row.Text)} has {has}, but the table has {needed}."), advice = "";
        if (count > numbers.Length)
        {
            advice = " Look for a stray separator.";
        }
        else if (count < needed && (!options.PadShortRows || bad < 0))
        {
            advice = bad < 0 && layout.LinesPerRow == 1 ? " Set the option PadShortRows to fill it with NaN." : "";
        }
        else
        {
            ReadOnlySpan<char> field = Field(bad);
            string name = layout.Header.NameOf(bad) is { } known ? TextFile.Quote(known) : Invariant($"{bad + 1}");
            (char mark, char other) = options.MarkOf(field) == '.' ? ('.', ',') : (',', '.');
            (cause, advice) = NumberText.IsNumber(field)
                ? ($"is no number with '{mark}' as its decimal mark.", $" Set the option DecimalMark to '{other}'.")
                : ("is not a number.", " If it marks a missing value, list it in the option Missing.");
            cause = $"{TextFile.Quote(field)} in column {name} {cause}";
        }

        advice += rows > 0 ? Invariant($" If the table has ended, set the option LastLine to {lastRow}.")
            : layout.Body.FirstLine == 0 ? ""
            : Invariant($" If the line is no row, set the option FirstLine to {row.Number + 1}")
                + (count == needed ? Invariant($", or HeaderLine to {row.Number} if it holds the names.") : ".");
        return file.Error(row.Number, options.AreFixed ? cause : cause + advice);
    }

    private ParsedTable Finish()
    {
        if (wrapped is [var cut, ..])
        {
            throw file.Error(
                cut.Number,
                Invariant($"a row takes {layout.LinesPerRow} lines, but the last has {wrapped.Count}. ")
                + Invariant($"If the table has ended, set the option LastLine to {lastRow}."));
        }

        marks.Check(file);
        Array.ForEach(texts, column => column?.Pack());

        // Separators at the ends of the rows leave columns with neither a name nor a value.
        int width = numbers.Length;
        while (width > layout.Body.FilledWidth && layout.Header.NameOf(width - 1) is null
            && numbers[width - 1]!.All(double.IsNaN))
        {
            width--;
        }

        TableHeader header = layout.Header;
        TableColumn[] columns = [.. Enumerable.Range(0, width).Select(i => header.Column(i, numbers[i], texts[i]))];
        string[] account =
        [
            layout.Title,
            header.Line > 0 ? Invariant($"names on line {header.Line}") : "no names",
            Invariant($"rows on lines {block.FirstLine} to {block.LastLine}"),
            layout.LinesPerRow > 1 ? Invariant($"{layout.LinesPerRow} lines a row") : "",
            marks.HasCommas ? "decimal commas" : "",
            overflow > 0 ? Invariant($"NaN where a value overflowed into stars, first on line {overflow}") : "",
        ];
        return TableFile.Table(file, columns, account, block.FirstLine..block.LastLine);
    }
}
