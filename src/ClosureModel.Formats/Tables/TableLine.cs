using System.Text.RegularExpressions;

namespace ClosureModel.Formats;

/// <summary>What one line of a table is, and the fields that it holds.</summary>
internal static partial class TableLine
{
    /// <summary>As a separator, a space stands for any run of spaces and tabs.</summary>
    public const char Spaces = ' ';

    private const string Blanks = " \t\u00A0";

    /// <summary>A spreadsheet's error, such as #N/A, starts with a comment mark but is a cell of a row.</summary>
    public static bool IsComment(string line) =>
        line.AsSpan().TrimStart() is ['#' or '%' or '!', ..] && !SpreadsheetError().IsMatch(line);

    /// <summary>Whether the line is only a rule of dashes, bare separators, a code fence or Tecplot's ZONE.</summary>
    public static bool IsFiller(string line) => Filler().IsMatch(line);

    public static bool IsContent(string line) => StartsWithNumber(line) || !(IsComment(line) || IsFiller(line));

    /// <summary>Among the rows, asterisks are no rule: Fortran writes them for a number that does not fit.</summary>
    public static bool IsRow(string line) => line[0] == '*' || IsContent(line);

    public static bool IsZone(string line) => line.StartsWith("ZONE", StringComparison.OrdinalIgnoreCase);

    public static bool StartsWithNumber(string line) => line.AsSpan().TrimStart('\t')
        is [>= '0' and <= '9', ..] or ['-' or '+' or '.', >= '0' and <= '9', ..] or ['-' or '+', '.', not '.', ..];

    public static string WithoutCommentMark(string line) =>
        IsComment(line) ? line.TrimStart().TrimStart('#', '%', '!') : line;

    public static string[] Fields(string line, char separator)
    {
        List<ReadOnlyMemory<char>> fields = [];
        Split(line, separator, fields);
        return [.. fields.Select(field => field.ToString())];
    }

    /// <summary>Replaces the content of <paramref name="fields"/> with the line's, trimmed and unquoted.</summary>
    public static void Split(string line, char separator, List<ReadOnlyMemory<char>> fields)
    {
        fields.Clear();
        if (line.Contains('"'))
        {
            SplitQuoted(line, separator, fields);
            return;
        }

        ReadOnlyMemory<char> rest = line.AsMemory();
        if (rest.Span.ContainsAny('#', '!') && RowWithRemark().Match(line) is { Success: true } row)
        {
            rest = rest[..row.Length];
        }

        for (int length = 0; length >= 0; rest = rest[(length + 1)..])
        {
            rest = separator == Spaces ? rest.TrimStart() : rest;
            length = separator == Spaces ? rest.Span.IndexOfAny(Blanks) : rest.Span.IndexOf(separator);
            if (separator != Spaces || !rest.IsEmpty)
            {
                fields.Add((length < 0 ? rest : rest[..length]).Trim());
            }
        }
    }

    /// <summary>The number of fields, not counting empty ones at the end.</summary>
    public static int FilledWidth(string[] fields) => Array.FindLastIndex(fields, field => field.Length > 0) + 1;

    /// <summary>A quote opens a field only at its start. Between spaces, "" is an empty field.</summary>
    private static void SplitQuoted(string line, char separator, List<ReadOnlyMemory<char>> fields)
    {
        string padding = separator == '\t' ? " " : Blanks;
        for (int at = 0; at <= line.Length; at++)
        {
            at = line.Length - line.AsSpan(at).TrimStart(padding).Length;
            if (separator == Spaces && at == line.Length)
            {
                return;
            }

            int start = at, close = at < line.Length && line[at] == '"' ? ClosingQuote(line, at) : -1;
            ReadOnlySpan<char> rest = line.AsSpan(at = Math.Max(at, close));
            int length = separator == Spaces ? rest.IndexOfAny(Blanks) : rest.IndexOf(separator);
            at += length < 0 ? rest.Length : length;
            ReadOnlyMemory<char> field = line.AsMemory(start..at).Trim();
            bool isQuoted = start + field.Length == close + 1 && close > 0;
            field = isQuoted ? field[1..^1].Trim() : field;
            fields.Add(
                isQuoted && field.Span.Contains('"') ? field.ToString().Replace("\"\"", "\"").AsMemory() : field);
        }
    }

    /// <summary>Where the quote that opens here is closed, or -1. Two together stand for one.</summary>
    private static int ClosingQuote(string line, int open)
    {
        int close = line.IndexOf('"', open + 1);
        while (close >= 0 && close + 1 < line.Length && line[close + 1] == '"')
        {
            close = line.IndexOf('"', close + 2);
        }

        return close;
    }

    [GeneratedRegex(@"^\s*#(N/A|NV\b|[A-Z][A-Z/0]+[!?])")]
    private static partial Regex SpreadsheetError();

    [GeneratedRegex(
        @"^(?:[\s,;""]*|[\s,;|+:]*[-=_*~]{3}[-=_*~\s,;|+:]*|```\w*|(?i:ZONE),? *\w+ *=.*)$",
        RegexOptions.NonBacktracking)]
    private static partial Regex Filler();

    [GeneratedRegex(@"^\s*[-+.0-9][^#!]*(?=\s[#!](\s|$))")]
    private static partial Regex RowWithRemark();
}
