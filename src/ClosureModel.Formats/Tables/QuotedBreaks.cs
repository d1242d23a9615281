namespace ClosureModel.Formats;

/// <summary>Joins the lines of a CSV row whose quoted cell holds a line break, as RFC 4180 allows.</summary>
internal static class QuotedBreaks
{
    /// <summary>A quote that is not closed within so many lines is taken for a stray one.</summary>
    private const int MostLines = 200;

    private const string Separators = ",;\t|";

    public static IEnumerable<TextLine> Join(IEnumerable<TextLine> lines)
    {
        using var queue = new LineQueue(lines);
        while (queue.TryTake(out TextLine line))
        {
            int count = line.Text.Contains('"') && !TableLine.IsComment(line.Text) && EndsOpen(line.Text, false) == true
                ? LinesToClose(line, queue)
                : 0;
            for (int last = line.Number; count > 0 && queue.TryTake(out TextLine next); count--, last = next.Number)
            {
                string breaks = new('\n', Math.Min(next.Number - last, MostLines));
                line = line with { Text = line.Text + breaks + next.Text };
            }

            yield return line;
        }
    }

    private static int LinesToClose(TextLine first, LineQueue queue)
    {
        (int count, int length) = (0, first.Text.Length);
        foreach (TextLine next in queue.Ahead().Take(MostLines))
        {
            (count, length) = (count + 1, length + next.Text.Length);
            bool? isOpen = length > TextFile.LongestLine ? null : EndsOpen(next.Text, true);
            if (isOpen != true)
            {
                return isOpen is null || (HasDitto(first.Text) && HasDitto(next.Text)) ? 0 : count;
            }
        }

        return 0;
    }

    /// <summary>Whether a whole cell is one quote, as people write for "the same again".</summary>
    private static bool HasDitto(string text) => text.Split(Separators.ToCharArray()).Any(cell => cell.Trim() == "\"");

    /// <summary>
    /// Whether a quoted cell is open at the end of the line, or null if one closes in the middle of a cell.
    /// </summary>
    private static bool? EndsOpen(ReadOnlySpan<char> text, bool isOpen)
    {
        for (int at = 0; at < text.Length; at++)
        {
            if (text[at] != '"')
            {
                continue;
            }

            if (!isOpen)
            {
                isOpen = text[..at].TrimEnd(' ') is var before && (before.IsEmpty || Separators.Contains(before[^1]));
            }
            else if (at + 1 < text.Length && text[at + 1] == '"')
            {
                at++;
            }
            else if (text[(at + 1)..].TrimStart(' ') is [var after, ..] && !Separators.Contains(after))
            {
                return null;
            }
            else
            {
                isOpen = false;
            }
        }

        return isOpen;
    }
}
