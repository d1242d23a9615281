using System.Text.RegularExpressions;
using nietras.SeparatedValues;

namespace ClosureModel.Files;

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

    private static void SplitQuoted(string line, char separator, List<ReadOnlyMemory<char>> fields)
    {
        var options = new SepReaderOptions(new Sep(separator))
        {
            HasHeader = false,
            Unescape = true,
            Trim = SepTrim.All,
            DisableFastFloat = true,
        };
        using SepReader reader = options.FromText(separator == Spaces ? line.Replace('\t', Spaces) : line);
        reader.MoveNext();
        for (int i = 0; i < reader.Current.ColCount; i++)
        {
            if (separator != Spaces || !reader.Current[i].Span.IsEmpty)
            {
                fields.Add(reader.Current[i].ToString().AsMemory());
            }
        }
    }

    [GeneratedRegex(@"^\s*#(N/A|NV\b|[A-Z][A-Z/0]+[!?])")]
    private static partial Regex SpreadsheetError();

    [GeneratedRegex(
        @"^(?:[\s,;""]*|[\s,;|+:]*[-=_*~]{3}[-=_*~\s,;|+:]*|```\w*|ZONE .*=.*)$", RegexOptions.NonBacktracking)]
    private static partial Regex Filler();

    [GeneratedRegex(@"^\s*[-+.0-9][^#!]*(?=\s[#!](\s|$))")]
    private static partial Regex RowWithRemark();
}
