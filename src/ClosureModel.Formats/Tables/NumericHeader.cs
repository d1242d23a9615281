using System.Text.RegularExpressions;
using static System.FormattableString;

namespace ClosureModel.Formats;

/// <summary>Tells a header of numbers, such as the 0, 1, 2 that pandas writes by default, from a first row.</summary>
internal static partial class NumericHeader
{
    /// <summary>Whether the first of the rows holds names. If it may or may not, the file is refused.</summary>
    public static bool IsFirstOf(TextFile file, TextLine[] rows, char separator)
    {
        if (rows.Length < 2)
        {
            return false;
        }

        string[] first = TableLine.Fields(rows[0].Text, separator);
        first = first[..TableLine.FilledWidth(first)];
        string[][] rest = [.. rows.Skip(1).Select(row => TableLine.Fields(row.Text, separator))];
        bool hasIndex = rest.Length > 1 && Counts(rest.Select(row => row.FirstOrDefault("")));
        bool hasEmptyCorner = first is ["", _, ..] && rest.All(row => row is [not "", ..]);
        if (hasEmptyCorner || (AllQuoted().IsMatch(rows[0].Text) && !rows.Skip(1).Any(row => row.Text.Contains('"'))))
        {
            return true;
        }

        if (first is not ["0", "1", ..] || !Counts(first) || rest.Any(row => row.Length < first.Length))
        {
            return false;
        }

        if (hasIndex && rest.All(row => TableLine.FilledWidth(row) == first.Length + 1))
        {
            return true;
        }

        // pandas writes every real number with a point, even 1.0, where %g would write 1.
        bool[][] isWhole = [.. first.Select((_, i) => rest.Select(row => IsInteger(row[i])).Distinct().ToArray())];
        if (first.Length < 3 || isWhole.Any(column => column.Length > 1) || isWhole.All(column => column[0]))
        {
            return false;
        }

        return isWhole.All(column => !column[0]) ? true : throw file.Error(
            rows[0].Number,
            $"{TextFile.Quote(rows[0].Text)} may be the names that pandas gives, or a row. "
            + Invariant($"Set the option HeaderLine to {rows[0].Number} for names, or to 0 for a row."));
    }

    /// <summary>Whether the texts count up by one, from 0 or from 1.</summary>
    public static bool Counts(IEnumerable<string> texts)
    {
        string[] all = [.. texts];
        return all is ["0" or "1", ..]
            && all.Index().All(text => text.Item == Invariant($"{text.Index + (all[0] == "0" ? 0 : 1)}"));
    }

    public static bool IsInteger(string text) => long.TryParse(text, provider: null, out _);

    [GeneratedRegex(@"^""[^""]*""([\s,;|]+""[^""]*"")+$")]
    private static partial Regex AllQuoted();
}
