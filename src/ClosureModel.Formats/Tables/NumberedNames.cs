using System.Text.RegularExpressions;
using static System.FormattableString;

namespace ClosureModel.Formats;

/// <summary>Names that carry their column's number, on one line or many: "1: z", "[1]=time" or "[01 time]".</summary>
internal static partial class NumberedNames
{
    /// <summary>The last such list that numbers every column, and the line where it ends; or null.</summary>
    public static (TableHeader Header, int LastLine)? Find(IEnumerable<TextLine> above, int width)
    {
        (TableHeader, int)? found = null;
        List<string> names = [];
        int expected = -1, start = 0;
        foreach (TextLine line in above)
        {
            string text = TableLine.WithoutCommentMark(line.Text).Trim();
            if (Mark().Match(text) is not { Success: true } mark)
            {
                continue;
            }

            int number = int.Parse(mark.Groups["number"].ValueSpan, provider: null);
            if (number != expected)
            {
                (names, expected, start) = ([], number <= 1 ? number : -1, line.Number);
            }

            if (number == expected)
            {
                string[] listed = [.. NamesOn(text, mark, number)];
                names.AddRange(listed);
                expected += listed.Length;
                bool fits = names.Count == width && width > 1 && names.TrueForAll(IsName);
                found = fits ? (new([.. names], [], start), line.Number) : names.Count > width ? null : found;
            }
        }

        return found;
    }

    private static bool IsName(string text) => text.Length > 0 && !NumberText.IsNumber(text.Split(' ')[0]);

    /// <summary>Each name ends where the next number is marked in the same way as the first.</summary>
    private static IEnumerable<string> NamesOn(string text, Match mark, int number)
    {
        string before = mark.Groups["before"].Value.Trim(), after = mark.Groups["after"].Value.Trim();
        bool isEnclosed = before.EndsWith('[') && !after.StartsWith(']');
        var marks = new Regex(
            (before.Length == 0 ? @"(?<=[\s,;])" : Regex.Escape(before) + @"\s*")
            + @"0*([0-9]+)" + (after.Length == 0 ? @"\s" : @"\s*" + Regex.Escape(after)));
        int from = mark.Length;
        string NameUpTo(int end) =>
            text[from..end].Trim(' ', '\t', ',', ';') is var name && isEnclosed ? name.TrimEnd(']').Trim() : name;

        for (Match next = marks.Match(text, from); next.Success; next = next.NextMatch())
        {
            if (next.Groups[1].Value == Invariant($"{number + 1}"))
            {
                yield return NameUpTo(next.Index);
                (from, number) = (next.Index + next.Length, number + 1);
            }
        }

        yield return NameUpTo(text.Length);
    }

    [GeneratedRegex(
        @"^(?<before>(col(umn)?\.?\s*)?[\[(#$]?)\s*(?<number>[0-9]{1,4})"
        + @"(?<after>[\])]\s*[:=]?|\s*[:=]|(\.|\s+-)(?=\s)|(?=\s))",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture)]
    private static partial Regex Mark();
}
