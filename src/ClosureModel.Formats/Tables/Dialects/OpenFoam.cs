using System.Text.RegularExpressions;
using static System.FormattableString;

namespace ClosureModel.Formats;

/// <summary>The output of OpenFOAM's function objects, which put each vector or tensor in parentheses.</summary>
internal static partial class OpenFoam
{
    public static bool HasVectors(TextLine[] head) =>
        Array.Find(head, line => TableLine.StartsWithNumber(line.Text)).Text is { } row && RowWithVector().IsMatch(row);

    public static bool HasProbes(TextLine[] head) => Probe().IsMatch(head[0].Text);

    /// <summary>Joined files repeat their header. A table ends there, unless the names and the time carry on.</summary>
    public static IEnumerable<ParsedTable> Read(TextFile file, ReadOptions options)
    {
        List<TableBlock> blocks = [];
        List<TextLine> comments = [];
        TableLayout? layout = null;
        TextLine last = default;
        int first = 0, count = 0;
        foreach (TextLine line in options.LinesOf(file))
        {
            bool isRow = layout is null ? TableLine.StartsWithNumber(line.Text) : TableLine.IsRow(line.Text);
            if (!isRow || line.Number < options.FirstLine)
            {
                comments.RemoveRange(0, comments.Count == TableLayout.MostTopLines ? comments.Count / 2 : 0);
                comments.AddRange(isRow ? [] : [line]);
                continue;
            }

            if (layout is null || comments.Exists(comment => TimeHeader().IsMatch(comment.Text)))
            {
                TableLayout next = Layout(comments, line, options);
                if (layout is not null && (!next.Header.Names.SequenceEqual(layout.Header.Names)
                    || (Time(line) < Time(last) && !options.JoinBlocks)))
                {
                    blocks.Add(new(layout, first, last.Number, count));
                    TableFile.CheckCount(file, blocks.Count + 1);
                    layout = null;
                }

                (layout, first, count) = layout is null ? (next, line.Number, 0) : (layout, first, count);
            }

            (last, count) = (line, count + 1);
            comments.Clear();
        }

        return layout is null
            ? throw file.Error("there is no row of numbers.")
            : TableRows.Read(file, [.. blocks, new(layout, first, last.Number, count)], options);
    }

    private static double Time(TextLine row) => NumberText.Value(Flat(row.Text).FirstOrDefault());

    private static TableLayout Layout(List<TextLine> comments, TextLine first, ReadOptions options)
    {
        int[] sizes = [.. Group().Matches(first.Text).Select(group => Flat(group.Value).Length)];
        TextLine top = comments.LastOrDefault(line => !TableLine.IsFiller(TableLine.WithoutCommentMark(line.Text)));
        string text = TableLine.WithoutCommentMark(top.Text ?? "");
        string[] probes = [.. comments.Select(line => Probe().Match(line.Text))
            .Where(probe => probe.Success).Select(probe => $"probe{probe.Groups[1]}")];
        string[] groups = probes.Length > 0 ? ["Time", .. probes] : Flat(text), nested = Nested(text);
        string[] names = groups.Length == sizes.Sum() ? groups
            : groups.Length == sizes.Length ? [.. groups.Zip(sizes).SelectMany(Components)]
            : nested.Length == sizes.Length ? [.. nested.Zip(sizes).SelectMany(Components)]
            : groups is ["Time", ..] ? ["Time"]
            : [];
        var header = new TableHeader(names, [], names.Length > 0 ? top.Number : 0);
        string kinds =
            string.Concat(Flat(first.Text).Select(f => options.IsValue(f) ? TableBody.Number : TableBody.Text));
        return TableLayout.Stated("OpenFOAM", header, kinds) with { Split = row => Flat(row.Text) };
    }

    private static string[] Flat(string text) =>
        TableLine.Fields(text.Replace('(', ' ').Replace(')', ' '), TableLine.Spaces);

    /// <summary>Older versions write "forces(pressure viscous)" over two vectors, and "max(U)" over one.</summary>
    private static string[] Nested(string text) =>
    [
        .. Call().Matches(text).SelectMany(call => Flat(call.Groups[2].Value) is { Length: > 1 } parts
            ? parts.Select(part => $"{call.Groups[1]}_{part.TrimEnd(',')}")
            : [call.Value]),
    ];

    private static IEnumerable<string> Components((string Name, int Size) group) => (group.Size switch
    {
        1 => [""],
        2 => ["_x", "_y"],
        3 => ["_x", "_y", "_z"],
        6 => ["_xx", "_xy", "_xz", "_yy", "_yz", "_zz"],
        9 => ["_xx", "_xy", "_xz", "_yx", "_yy", "_yz", "_zx", "_zy", "_zz"],
        _ => Enumerable.Range(1, group.Size).Select(i => Invariant($"_{i}")),
    }).Select(suffix => group.Name + suffix);

    [GeneratedRegex(@"^[-+.0-9][^(,;""]*\s\(+\s*([-+.0-9eEnaif]+\s+)+[-+.0-9eEnaif]+\s*\)")]
    private static partial Regex RowWithVector();

    [GeneratedRegex(@"^#\s*Probe\s+([0-9]+)\s*\(")]
    private static partial Regex Probe();

    [GeneratedRegex(@"^#\s*Time\b")]
    private static partial Regex TimeHeader();

    [GeneratedRegex(@"\([^()]*\)|[^\s()]+")]
    private static partial Regex Group();

    [GeneratedRegex(@"([^\s()]+)(?:\(([^()]*)\))?")]
    private static partial Regex Call();
}
