using System.Text.RegularExpressions;
using static System.FormattableString;

namespace ClosureModel.Formats;

/// <summary>Tecplot's ASCII format: a table for each ZONE, whose values may be parted into lines in any way.</summary>
internal static partial class Tecplot
{
    private const string Separators = " \t,\u00A0";

    /// <summary>Whether a list of VARIABLES stands above the first numbers, which have decimal points.</summary>
    public static bool Starts(TextLine[] head) =>
        Preamble(head).Any(line => TecplotRecords.Keyword(line.Text) == "VARIABLES" && !Count().IsMatch(line.Text))
        && head.Any(IsNumbers)
        && !head.Any(line => IsNumbers(line) && OtherDialect().IsMatch(line.Text));

    /// <summary>Whether the lines of numbers are not rows, so that no other reader can make sense of them.</summary>
    public static bool IsPacked(TextLine[] head) =>
        head.SelectMany(TecplotRecords.Records).Any(line => TecplotRecords.Keyword(line.Text) == "ZONE")
        && head.Any(line => !TableLine.IsComment(line.Text) && Packing().IsMatch(line.Text));

    public static IEnumerable<ParsedTable> Read(TextFile file, ReadOptions options)
    {
        List<TecplotZone> zones = new TecplotRecords(file, options).Zones();
        TableFile.CheckValues(
            file, zones.Sum(zone => (double)zone.Values / zone.Stored.Length * zone.Header.Names.Length));
        if (!zones.Exists(zone => zone.Rows > 0 && !(zone.LastLine < options.FirstLine)))
        {
            throw file.Error("there is no row of numbers.");
        }

        using IEnumerator<TextLine> lines = file.Lines().GetEnumerator();
        List<double[][]> read = [];
        foreach (TecplotZone zone in zones)
        {
            double[][] columns = [.. zone.Header.Names.Select((_, i) => NewColumn(file, zone, i, read))];
            read.Add(columns);
            int overflow = Fill(file, zone, columns, lines, options);
            string[] account =
            [
                zone.Title == "" ? "Tecplot zone" : $"Tecplot zone {TextFile.Quote(zone.Title)}",
                Invariant($"names on line {zone.Header.Line}, values on lines {zone.FirstLine} to {zone.LastLine}"),
                zone.Points is { } stated && stated != zone.Rows ? Invariant($"but the zone states {stated} rows") : "",
                overflow > 0 ? Invariant($"NaN where a value overflowed into stars, first on line {overflow}") : "",
            ];
            if (zone.Rows > 0 && !(zone.LastLine < options.FirstLine))
            {
                TableColumn[] named = [.. columns.Select((values, i) => zone.Header.Column(i, values))];
                yield return TableFile.Table(file, named, account, zone.FirstLine..zone.LastLine);
            }
        }
    }

    public static bool IsValues(TextLine line, ReadOptions options) =>
        line.Text.Split(Separators.ToCharArray(), 2, StringSplitOptions.RemoveEmptyEntries) is [var first, ..]
        && options.IsValue(first);

    /// <summary>Puts a line's values in <paramref name="fields"/>, and counts them.</summary>
    public static int Split(TextLine line, List<ReadOnlyMemory<char>> fields)
    {
        string text = line.Text.Replace(',', ' ');
        TableLine.Split(MayTouch().IsMatch(text) ? FortranText.Spaced(text, SignedTail.Exponent) : text, ' ', fields);
        return fields.Count;
    }

    private static bool IsNumbers(TextLine line) =>
        TableLine.StartsWithNumber(line.Text) && !Words().IsMatch(line.Text);

    private static IEnumerable<TextLine> Preamble(TextLine[] head) =>
        head.TakeWhile(line => !IsNumbers(line)).SelectMany(TecplotRecords.Records);

    private static double[] NewColumn(TextFile file, TecplotZone zone, int variable, List<double[][]> earlier)
    {
        if (zone.Shared.TryGetValue(variable, out int? from))
        {
            return earlier.ElementAtOrDefault((from ?? earlier.Count) - 1)?.ElementAtOrDefault(variable) is { } shared
                && shared.Length == zone.Rows
                ? shared
                : throw file.Error(
                    zone.FirstLine, "this Tecplot zone shares a variable with no earlier one of its size.");
        }

        double[] column = new double[zone.Rows];
        column.AsSpan(0, zone.Passive.Contains(variable) ? column.Length : 0).Fill(double.NaN);
        return column;
    }

    /// <summary>Reads the zone's values into its columns, and gives the line of the first overflow, or 0.</summary>
    private static int Fill(
        TextFile file, TecplotZone zone, double[][] columns, IEnumerator<TextLine> lines, ReadOptions options)
    {
        List<ReadOnlyMemory<char>> fields = [];
        int done = 0, overflow = 0, width = zone.Stored.Length, rows = zone.Rows;
        while (done < zone.Values)
        {
            TextLine line = lines.MoveNext() ? lines.Current : throw TableFile.Changed(file);
            if (line.Number < zone.FirstLine || !TableLine.IsRow(line.Text))
            {
                continue;
            }

            int count = (int)Math.Min(Split(line, fields), zone.Values - done);
            for (int i = 0; i < count; i++, done++)
            {
                (int variable, int row) = zone.IsBlock ? (done / rows, done % rows) : (done % width, done / width);
                if (!options.TryParse(fields[i].Span, out columns[zone.Stored[variable]][row]))
                {
                    throw file.Error(
                        line.Number,
                        $"{TextFile.Quote(fields[i].Span)} is not a number. "
                        + "If it marks a missing value, list it in the option Missing.");
                }

                overflow = overflow == 0 && FortranText.IsOverflow(fields[i].Span) ? line.Number : overflow;
            }
        }

        return overflow;
    }

    [GeneratedRegex(@"=\s*[0-9]+\s*$")]
    private static partial Regex Count();

    [GeneratedRegex(@"^[^#!]*[A-Za-z]{4}")]
    private static partial Regex Words();

    /// <summary>Semicolons, bars, quotes, empty fields and decimal commas are for the general reader.</summary>
    [GeneratedRegex(@"^[^#!]*?([;|""]|,\s*,)|^(?=[^.]*$).*[0-9],[0-9].*[0-9]\s+[-+0-9]")]
    private static partial Regex OtherDialect();

    [GeneratedRegex(
        @"\b(F|DATAPACKING)\s*=\s*""?(FE|BLOCK)|\bZONETYPE\s*=\s*FE",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Packing();

    [GeneratedRegex(@"[0-9.][-+]|\*|[ED] ")]
    private static partial Regex MayTouch();
}
