namespace ClosureModel.Formats;

/// <summary>One table of a file: its layout, where its rows start and end, and how many lines they fill.</summary>
internal sealed record TableBlock(TableLayout Layout, int FirstLine, int LastLine, int Lines);

/// <summary>
/// The general reader, for files with no signature. A first pass finds where each table ends and counts its rows, so
/// that the second can fill arrays of just the right size.
/// </summary>
internal sealed class TableBlocks
{
    /// <summary>How many rows on each side of a gap show whether the first column carries on.</summary>
    private const int Reach = 8;

    private const int MostGapLines = 1000;

    private readonly TextFile file;
    private readonly ReadOptions options;
    private readonly LineQueue lines;
    private readonly TableLayout layout;
    private readonly List<TextLine> gap = [], opening = [];
    private readonly Queue<TextLine> recent = [];
    private int count, last, unbroken;
    private bool hasBadRow;

    private TableBlocks(TextFile file, ReadOptions options, LineQueue lines, TableLayout layout) =>
        (this.file, this.options, this.lines, this.layout) = (file, options, lines, layout);

    public static IEnumerable<ParsedTable> Read(TextFile file, ReadOptions options) =>
        TableRows.Read(file, Find(file, options), options);

    private static List<TableBlock> Find(TextFile file, ReadOptions options)
    {
        int start = Math.Max(options.FirstLine ?? 0, options.HeaderLine ?? 0) - (TableLayout.MostTopLines / 2);
        using var lines = new LineQueue(
            options.LinesOf(file).Where(line => line.Number >= start || line.Number == options.HeaderLine));
        List<TableBlock> blocks = [];
        TableLayout? layout = TableLayout.Find(file, lines.Ahead(), options, isFirst: true);
        TextLine? first = null;
        while (layout is not null)
        {
            var scan = new TableBlocks(file, options.Placed(null), lines, layout);
            (TableLayout? next, first) = scan.ToNextTable(first);
            blocks.Add(new(layout, scan.opening[0].Number, scan.last, scan.count));
            TableFile.CheckCount(file, blocks.Count);
            layout = next;
        }

        return blocks;
    }

    /// <summary>Counts this table's rows, and gives the next one's layout with the line that showed it.</summary>
    private (TableLayout?, TextLine?) ToNextTable(TextLine? first)
    {
        if (first?.Number >= layout.Body.FirstLine)
        {
            Count(first.Value);
        }

        while (lines.TryTake(out TextLine line))
        {
            if (line.Number < layout.Body.FirstLine)
            {
                continue;
            }

            if (!TableLine.IsRow(line.Text))
            {
                gap.RemoveRange(0, gap.Count == MostGapLines ? MostGapLines / 2 : 0);
                gap.Add(line);
            }
            else if (count > 0 && !hasBadRow && TableAt(line) is { } next)
            {
                return (next, line);
            }
            else
            {
                Count(line);
            }
        }

        return (null, null);
    }

    private void Count(TextLine line)
    {
        if (count % layout.LinesPerRow == 0)
        {
            unbroken = line.Number == last + 1 ? unbroken + 1 : 1;
            recent.Enqueue(line);
            if (recent.Count > Reach)
            {
                recent.Dequeue();
            }
            else
            {
                opening.Add(line);
            }
        }

        (count, last) = (count + 1, line.Number);
        gap.Clear();
    }

    /// <summary>The layout of a table that starts at this line, or null if the line belongs to this one.</summary>
    private TableLayout? TableAt(TextLine line)
    {
        bool isApart = line.Number > last + 1;
        if (IsWords(line))
        {
            TableLayout? found = Probe(line);

            // A row of markers such as "-" or "missing" is no header.
            int words = found?.Header.Names.Where(word => word.Any(char.IsLetter)).Distinct().Count() ?? 0;
            bool isMarkers = found?.Header.Names is { Length: > 1 } names && names.Distinct().Count() == 1;
            hasBadRow = isMarkers || !(found?.Body.FirstLine > line.Number && (isApart || words > 1));
            return hasBadRow ? null : Named(found!);
        }

        if (!isApart || count % layout.LinesPerRow != 0)
        {
            return null;
        }

        TextLine[] run = [.. lines.Ahead().Take(Reach * layout.LinesPerRow).Prepend(line)
            .TakeWhile((next, i) => next.Number == line.Number + i && TableLine.IsRow(next.Text) && !IsWords(next))
            .Where((_, i) => i % layout.LinesPerRow == 0)];
        int width = Width(line);
        bool isReshaped = !options.PadShortRows && width != Width(recent.Last()) && run.Length > 1
            && run.Concat(recent).Select(Width).SequenceEqual(
                [.. run.Select(_ => width), .. recent.Select(_ => Width(recent.Peek()))]);
        (bool carriesOn, bool restarts) = Trend(run);
        restarts = !options.JoinBlocks && (restarts || gap.Exists(filler => TableLine.IsZone(filler.Text)));

        // A comment of as many words as there are columns is not enough: it must start with the same name.
        string name = layout.Header.Names.FirstOrDefault("");
        bool mayBeNamed = name.Length > 0
            && gap.Exists(comment => comment.Text.Contains(name, StringComparison.Ordinal));
        TableLayout? next = isReshaped || mayBeNamed || (restarts && gap.Count > 0) ? Probe(line) : null;
        next = next?.Body.FirstLine == line.Number ? next : null;
        bool isRenamed = mayBeNamed && next?.Header.Names.FirstOrDefault() == name
            && (!next.Header.Names.SequenceEqual(layout.Header.Names) || !(carriesOn || options.JoinBlocks));
        return next is not null && (isReshaped || isRenamed || (restarts && next.Header.Line > 0)) ? Named(next)
            : restarts ? layout with { Body = layout.Body with { FirstLine = line.Number } }
            : null;
    }

    private TableLayout? Probe(TextLine line) => TableLayout.TryFind(
        () => TableLayout.Find(file, gap.Append(line).Concat(lines.Ahead()), options, isFirst: false));

    /// <summary>A table with no header of its own takes the names of the one before it.</summary>
    private TableLayout Named(TableLayout next) =>
        next.Header.Line == 0 && next.Width == layout.Width ? next with { Header = layout.Header } : next;

    /// <summary>Whether the first column of numbers keeps its order across a gap, or starts afresh.</summary>
    private (bool CarriesOn, bool Restarts) Trend(TextLine[] run)
    {
        int column = layout.Body.Kinds.IndexOf(TableBody.Number);
        double[] Values(IEnumerable<TextLine> rows) =>
            [.. rows.Select(row => NumberText.Value(Fields(row).ElementAtOrDefault(column) ?? ""))];
        (double[] start, double[] before, double[] after) = (Values(opening), Values(recent), Values(run));
        if (WrappedRows.IsInOrder([.. before, .. after]))
        {
            return (true, false);
        }

        int shared = Math.Min(start.Length, after.Length);
        bool isSameGrid = shared > 1 && start[0] != start[1] && start.Take(shared).SequenceEqual(after.Take(shared));
        bool turnsBack = WrappedRows.IsInOrder(before) && WrappedRows.IsInOrder(after)
            && (after.Length > 1 || after[0] == start[0]);
        return (false, unbroken > 1 && (isSameGrid || turnsBack));
    }

    /// <summary>Whether the line has a word where this table has its first number.</summary>
    private bool IsWords(TextLine line)
    {
        string kinds = layout.Body.Kinds;
        if (kinds[0] == TableBody.Number && TableLine.StartsWithNumber(line.Text))
        {
            return false;
        }

        string[] fields = Fields(line);
        return fields.Where((field, i) => field.Length > 0 && (i >= kinds.Length || kinds[i] == TableBody.Number))
            .FirstOrDefault() is { } value
            ? !options.IsValue(value)
            : fields.Length < layout.Body.FilledWidth && !options.PadShortRows;
    }

    private int Width(TextLine row) =>
        Math.Max(TableLine.FilledWidth(Fields(row)), Math.Min(Fields(row).Length, layout.Width));

    private string[] Fields(TextLine row) => TableLine.Fields(
        layout.Fortran is { } tail ? FortranText.Spaced(row.Text, tail) : row.Text, layout.Body.Separator);
}
