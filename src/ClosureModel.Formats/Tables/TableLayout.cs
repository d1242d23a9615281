
namespace ClosureModel.Formats;

/// <summary>How to read a table's rows. A format states it, or <see cref="Find"/> works it out.</summary>
internal sealed record TableLayout(TableBody Body, TableHeader Header)
{
    private const int LinesWithDigits = 2000, MostTopCharacters = 4 << 20, MostPreambleCharacters = 16 << 20;

    /// <summary>A later table is judged by fewer lines, since a file may hold thousands.</summary>
    private const int LaterLinesWithDigits = 100;

    public const int MostTopLines = 100_000;

    /// <summary>What the table prints before its lines: its format, or its title.</summary>
    public string Title { get; init; } = "";

    public int LinesPerRow { get; init; } = 1;

    /// <summary>Set where every line needs <see cref="FortranText.Spaced"/>.</summary>
    public SignedTail? Fortran { get; init; }

    public Alignment? Alignment { get; init; }

    /// <summary>A format's own way to cut a line into fields.</summary>
    public Func<TextLine, IEnumerable<string>>? Split { get; init; }

    /// <summary>The number of columns.</summary>
    public int Width =>
        Header.Line > 0 ? Math.Max(TableLine.FilledWidth(Header.Names), Body.FilledWidth) : Body.Kinds.Length;

    /// <summary>A table whose file states its columns.</summary>
    public static TableLayout Stated(string title, TableHeader header, string kinds, char separator = ' ') =>
        new(new(separator, kinds, kinds.Length, 0), header) { Title = title };

    /// <summary>The layout of the table that these lines start with.</summary>
    public static TableLayout Find(TextFile file, IEnumerable<TextLine> lines, ReadOptions options, bool isFirst)
    {
        List<TextLine> top = Top(lines, options, isFirst);
        return options.Separator is null or TableLine.Spaces && top.Exists(line => FortranText.NeedsSpacing(line.Text))
            ? OfFortran(file, top, options)
            : OfPlain(file, top, options);
    }

    /// <summary>The layout, or null if the lines hold no table that is clear.</summary>
    public static TableLayout? TryFind(Func<TableLayout> find)
    {
        try
        {
            return find();
        }
        catch (InvalidDataException)
        {
            return null;
        }
    }

    /// <summary>The preamble and enough of the rows to tell their form, short of any second table.</summary>
    private static List<TextLine> Top(IEnumerable<TextLine> lines, ReadOptions options, bool isFirst)
    {
        List<TextLine> top = [];
        int withDigits = 0, characters = 0, all = 0, start = Math.Max(options.FirstLine ?? 0, options.HeaderLine ?? 0);
        (int Line, int Numbers) last = (0, 0);
        bool hasRows = false;
        foreach (TextLine line in lines)
        {
            if (line.Number >= start && TableLine.IsContent(line.Text))
            {
                int numbers = NumbersOn(line.Text, options);
                bool isApart = line.Number > last.Line + 1 && !options.PadShortRows;
                if (hasRows && (numbers == 0 || (isApart && (numbers != last.Numbers || !isFirst))))
                {
                    break;
                }

                hasRows |= numbers > 1 && numbers == last.Numbers;
                last = (line.Number, numbers);
                if (line.Text.AsSpan().ContainsAnyInRange('0', '9'))
                {
                    (withDigits, characters) = (withDigits + 1, characters + line.Text.Length);
                }
            }

            top.Add(line);
            all += line.Text.Length;
            if (withDigits == (isFirst ? LinesWithDigits : LaterLinesWithDigits) || characters > MostTopCharacters
                || top.Count == MostTopLines || all > MostPreambleCharacters)
            {
                break;
            }
        }

        return top;
    }

    /// <summary>How many numbers a line holds under any separator, or 0 if it holds a word too.</summary>
    private static int NumbersOn(string line, ReadOptions options)
    {
        string[] fields = (FortranText.NeedsSpacing(line) ? FortranText.Spaced(line, SignedTail.Exponent) : line)
            .Split([' ', '\t', ',', ';', '|', '"'], StringSplitOptions.RemoveEmptyEntries);
        return fields.All(field => options.IsValue(field)) ? fields.Length : 0;
    }

    /// <summary>The header, or else the agreement of the rows, says how touching numbers are to be parted.</summary>
    private static TableLayout OfFortran(TextFile file, List<TextLine> top, ReadOptions options)
    {
        (TableLayout? Layout, double Share) Read(SignedTail tail)
        {
            List<TextLine> spaced = top.ConvertAll(line => line with { Text = FortranText.Spaced(line.Text, tail) });
            if (TryFind(() => OfPlain(file, spaced, options)) is not { Body.Separator: TableLine.Spaces } layout)
            {
                return (null, 0);
            }

            string[][] rows = [.. layout.Body.RowsOf(spaced).Chunk(layout.LinesPerRow)
                .Select(lines => TableLine.Fields(WrappedRows.Joined(lines).Text, TableLine.Spaces))];
            bool IsWhole(string[] row) => row.Length == layout.Body.Kinds.Length && row.All(f => options.IsValue(f));
            return (
                layout with { Fortran = tail, Alignment = AlignmentOf(layout.Body, top) },
                rows.Average(row => IsWhole(row) ? 1 : 0));
        }

        var readings = Enum.GetValues<SignedTail>().Select(Read).Where(reading => reading.Share > 0.5)
            .OrderByDescending(reading => (reading.Layout!.Header.Line > 0, reading.Share)).ToArray();
        if (readings is [{ Layout.Header.Line: > 0 } named, ..])
        {
            return named.Layout!;
        }

        if (readings.Length == 0 || TryFind(() => OfPlain(file, top, options)) is { Header.Line: > 0 })
        {
            return OfPlain(file, top, options);
        }

        TextLine row = readings[0].Layout!.Body.RowsOf(top)
            .FirstOrDefault(line => FortranText.Doubtful(line.Text) != "");
        if (row.Number > 0 && readings is [var one, var other] && one.Share == other.Share)
        {
            string field = FortranText.Doubtful(row.Text);
            throw file.Error(
                row.Number,
                $"{TextFile.Quote(field)} may be the one number {FortranText.Spaced(field, SignedTail.Exponent)}, or "
                + $"the two numbers {FortranText.Spaced(field, SignedTail.Integer).Replace(" ", " and ")}. "
                + "Put a line above the rows, with a name for each column.");
        }

        return readings[0].Layout!;
    }

    private static TableLayout OfPlain(TextFile file, List<TextLine> top, ReadOptions options)
    {
        TableBody body = TableBody.Find(file, top, options);
        TextLine[] rows = [.. body.RowsOf(top)];
        TextLine? names = top.LastOrDefault(line => options.HeaderLine is { } given
            ? line.Number == given
            : line.Number < body.FirstLine && !TableLine.IsFiller(TableLine.WithoutCommentMark(line.Text)));
        names = names.Value.Number > 0 ? names : null;
        string[] found = TryFind(() => new(body, TableHeader.Find(file, top, body, options)))?.Header.Names ?? [];
        bool isUnnamed = TableLine.FilledWidth(found) < Math.Min(2, body.FilledWidth);
        if (body.Separator == TableLine.Spaces && (isUnnamed || rows.Length > 1 && Differ(rows))
            && WrappedRows.LinesPerRow(file, rows, names, options.HeaderLine) is > 1 and var count)
        {
            List<TextLine> joined =
            [
                .. top.Where(line => line.Number < body.FirstLine),
                .. rows.Chunk(count).Where(lines => lines.Length == count).Select(WrappedRows.Joined),
            ];
            body = TableBody.Find(file, joined, options);
            return new(body, TableHeader.Find(file, joined, body, options)) { LinesPerRow = count };
        }

        if (options is { HeaderLine: null, FirstLine: null } && isUnnamed
            && NumericHeader.IsFirstOf(file, rows, body.Separator))
        {
            return OfPlain(file, top, options.Placed(rows[0].Number))
                with
            { Title = "a line of numbers taken for names" };
        }

        TableHeader header = TableHeader.Find(file, top, body, options);

        if (options is { Separator: null, DecimalMark: null })
        {
            RefuseLoneComma(file, rows, body, header, top.Find(line => line.Number == header.Line).Text ?? "");
        }

        return new(body, header) { Alignment = AlignmentOf(body, top) };
    }

    /// <summary>Rows such as 1,234 may be two columns or one, unless the header and all the rows agree.</summary>
    private static void RefuseLoneComma(
        TextFile file, TextLine[] rows, TableBody body, TableHeader header, string names)
    {
        static bool HasBareComma(string text) => text.Contains(',') && !text.Contains('"');
        bool isOpen = body.Separator == ','
            ? header.Line == 0 || (header.Names is ["", _] && !names.Contains(','))
            : body.Kinds.Length == 1 && HasBareComma(names) && !TableLine.IsComment(names);
        if (isOpen && rows.All(row => NumberText.IsNumber(row.Text))
            && Array.Find(rows, row => HasBareComma(row.Text)) is { Number: > 0 } first)
        {
            throw file.Error(
                first.Number,
                $"{TextFile.Quote(first.Text)} may be one number or several. Set the option Separator to ',' for "
                + "several, DecimalMark to ',' for a decimal comma, "
                + "or Separator to ';' and DecimalMark to '.' for thousands.");
        }
    }

    private static bool Differ(TextLine[] rows) =>
        rows.Take(20).Select(row => TableLine.Fields(row.Text, TableLine.Spaces).Length).Distinct().Count() > 1;

    private static Alignment? AlignmentOf(TableBody body, List<TextLine> top) =>
        body.Separator == TableLine.Spaces ? Alignment.Of(body.RowsOf(top), body.Kinds.Length) : null;
}
