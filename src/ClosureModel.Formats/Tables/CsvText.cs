using System.Globalization;
using System.Text;

namespace ClosureModel.Formats;

/// <summary>Writes CSV that reads back exactly, and whose text no spreadsheet takes for a formula.</summary>
internal static class CsvText
{
    public static void Write(Stream stream, IReadOnlyList<TableColumn> columns)
    {
        // Excel needs a byte-order mark to read UTF-8, but some other readers trip on it.
        bool isAscii = columns.All(
            column => Ascii.IsValid(column.Name) && (column.Texts ?? []).All(t => Ascii.IsValid(t)));
        using var text = new StreamWriter(stream, new UTF8Encoding(!isAscii), leaveOpen: true);
        string[]?[] texts = [.. columns.Select(column => column.Texts?.ToArray())];
        for (int i = -1; i < columns[0].Length; i++)
        {
            for (int j = 0; j < columns.Count; j++)
            {
                text.Write(
                    i < 0 ? Cell(columns[j].Name) : texts[j] is { } t ? Cell(t[i]) : Cell(columns[j].Numbers![i]));
                text.Write(j + 1 < columns.Count ? ',' : '\n');
            }
        }
    }

    /// <summary>Takes off the apostrophe that <see cref="Guard"/> put on.</summary>
    public static string Unguard(string text) => text.StartsWith('\'') && NeedsGuard(text[1..]) ? text[1..] : text;

    /// <summary>An apostrophe keeps text from being read as a formula, a comment or a number.</summary>
    public static string Guard(string text) => NeedsGuard(text) ? "'" + text : text;

    private static bool NeedsGuard(string text) =>
        text is ['=' or '+' or '-' or '@' or '#' or '%' or '!' or '\'' or '\t' or '\r', ..]
            || NumberText.IsNumber(text);

    /// <summary>Quoted as in RFC 4180.</summary>
    private static string Cell(string text) => text.AsSpan().ContainsAny(",\"\r\n")
        ? $"\"{Guard(text).Replace("\"", "\"\"", StringComparison.Ordinal)}\""
        : Guard(text);

    private static string Cell(double value) => value switch
    {
        double.PositiveInfinity => "inf",
        double.NegativeInfinity => "-inf",
        _ => value.ToString("R", CultureInfo.InvariantCulture),
    };
}
