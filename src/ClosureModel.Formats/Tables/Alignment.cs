using System.Text.RegularExpressions;

namespace ClosureModel.Formats;

/// <summary>Where on the line each column stands, in a table whose fields are parted by spaces.</summary>
internal sealed partial class Alignment
{
    private const int MostRows = 200;

    private readonly (int Start, int End)[] spans;
    private readonly bool endsAreFixed, isSingleSpaced;
    private readonly int indent;

    private Alignment(TextLine[] rows, (int Start, int End)[][] places, int width)
    {
        spans = [.. Enumerable.Range(0, width).Select(i => (places.Min(r => r[i].Start), places.Max(r => r[i].End)))];
        endsAreFixed = places.All(row => row.Zip(spans).All(pair => pair.First.End == pair.Second.End));
        indent = rows[0].Indent;
        isSingleSpaced = rows.All(row => row.Indent == indent && !row.Text.Contains("  ", StringComparison.Ordinal));
    }

    /// <summary>The alignment of those rows that are whole, or null if none is.</summary>
    public static Alignment? Of(IEnumerable<TextLine> rows, int width)
    {
        TextLine[] whole =
            [.. rows.Take(MostRows).Where(row => !row.Text.Contains('\t') && Field().Count(row.Text) == width)];
        return whole.Length == 0 ? null : new(whole, Array.ConvertAll(whole, Places), width);
    }

    /// <summary>A short row with "" in each column that it leaves blank, so that no value moves to the left.</summary>
    public string WithBlanks(TextLine row)
    {
        (int Start, int End)[] places = Places(row);
        int[] columns = Array.ConvertAll(places, OnlyColumnUnder);
        if (columns.Zip(columns.Prepend(-1)).All(pair => pair.First > pair.Second))
        {
            string[] fields = [.. Enumerable.Repeat("\"\"", columns[^1] + 1)];
            for (int i = 0; i < places.Length; i++)
            {
                fields[columns[i]] = row.Text[(places[i].Start - row.Indent)..(places[i].End - row.Indent)];
            }

            return string.Join(' ', fields);
        }

        // A program that joins fields with one space leaves two round an empty one.
        return isSingleSpaced && row.Indent >= indent
            ? string.Join(' ', (new string(' ', row.Indent - indent) + row.Text).Split(' ').Select(Filled))
            : row.Text;
    }

    /// <summary>A row cut where the fields of a fixed format end, for values that touch; or null.</summary>
    public string? Cut(TextLine row)
    {
        string text = new string(' ', row.Indent) + row.Text;

        // Single spaces may line up by chance. A point for each column shows that none was left out.
        return endsAreFixed && text.Length == spans[^1].End && (!isSingleSpaced || text.Count('.') == spans.Length)
            ? string.Join(' ', spans.Select((span, i) => text[(i == 0 ? 0 : spans[i - 1].End)..span.End]))
            : null;
    }

    private static string Filled(string field) => field.Length == 0 ? "\"\"" : field;

    private static (int Start, int End)[] Places(TextLine row) =>
        [.. Field().Matches(row.Text).Select(f => (row.Indent + f.Index, row.Indent + f.Index + f.Length))];

    private int OnlyColumnUnder((int Start, int End) place)
    {
        bool Overlaps((int Start, int End) span) => span.Start < place.End && place.Start < span.End;
        int first = Array.FindIndex(spans, Overlaps);
        return isSingleSpaced || first != Array.FindLastIndex(spans, Overlaps) ? -1 : first;
    }

    [GeneratedRegex(@"""[^""]*""|\S+")]
    private static partial Regex Field();
}
