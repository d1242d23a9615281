using System.Text;
using System.Text.RegularExpressions;
using static System.FormattableString;

namespace ClosureModel.Formats;

/// <summary>The first pass over a Tecplot file: its VARIABLES, its ZONE records, and their counts of values.</summary>
internal sealed partial class TecplotRecords(TextFile file, ReadOptions options)
{
    private readonly List<TecplotZone> zones = [];
    private readonly StringBuilder record = new();
    private readonly List<ReadOnlyMemory<char>> fields = [];
    private TableHeader header = new([], [], 0);
    private TextLine variables, commented;
    private TecplotZone? open;
    private string keyword = "";
    private int recordLine;

    /// <summary>A list of variables in a comment serves only where there is no real one.</summary>
    private TextLine Declared => variables.Number > 0 ? variables : commented;

    /// <summary>The record that the line starts, in capitals, or "".</summary>
    public static string Keyword(string line) => Record().Match(line).Groups["k"].Value.ToUpperInvariant();

    /// <summary>A line, in parts if it starts several records.</summary>
    public static IEnumerable<TextLine> Records(TextLine line) =>
        TableLine.StartsWithNumber(line.Text) || Keyword(line.Text) == ""
            ? [line]
            : NextRecord().Split(line.Text).Where(part => part.Trim() != "")
                .Select(part => line with { Text = part.Trim() });

    public List<TecplotZone> Zones()
    {
        foreach (TextLine line in options.LinesOf(file).SelectMany(Records))
        {
            if (TableLine.StartsWithNumber(line.Text)
                || (TableLine.IsRow(line.Text) && Tecplot.IsValues(line, options)))
            {
                AddValues(line);
            }
            else if (Keyword(line.Text) is not "" and var next)
            {
                EndRecord();
                (keyword, recordLine, open) = (next, line.Number, null);
                record.Append(line.Text);
            }
            else if (open is not null && TableLine.IsContent(line.Text))
            {
                throw file.Error(
                    line.Number,
                    $"{TextFile.Quote(line.Text)} is neither numbers nor a record of Tecplot's. "
                    + Invariant($"If the table has ended, set the option LastLine to {open.LastLine}."));
            }
            else if (TableLine.IsContent(line.Text) && record.Length < TextFile.LongestLine)
            {
                record.Append('\n').Append(line.Text);
            }
            else if (header.Line == 0 && Keyword(TableLine.WithoutCommentMark(line.Text).Trim()) == "VARIABLES")
            {
                commented = line;
            }
        }

        EndRecord();
        foreach (TecplotZone zone in zones)
        {
            zone.Check(isLast: zone == zones[^1], options.LastLine is not null);
        }

        return zones;
    }

    private void AddValues(TextLine line)
    {
        // The numbers of a drawing are no data, and nor is a number in a preamble.
        if (keyword is "GEOMETRY" or "TEXT" || (Declared.Number == 0 && keyword is not ("VARIABLES" or "ZONE")))
        {
            return;
        }

        int count = Tecplot.Split(line, fields);
        if (open is null)
        {
            EndRecord(count);
            open = zones is [.., { Values: 0 } declared] ? declared : AddZone("", line.Number, count);
        }

        open.Tally(line, count);
    }

    private void EndRecord(int values = 0)
    {
        if (record.Length > 0 && keyword == "VARIABLES")
        {
            (variables, header) = (new(recordLine, record.ToString()), new([], [], 0));
        }
        else if (record.Length > 0 && keyword == "ZONE")
        {
            AddZone(record.ToString(), recordLine, values);
        }

        record.Clear();
    }

    private TecplotZone AddZone(string text, int line, int values)
    {
        if (Declared.Number > 0 && header.Line == 0)
        {
            string[] names = Names(Declared, values), others = commented.Number > 0 ? Names(commented, values) : [];
            header = new(names, [], Declared.Number) { Aliases = others.Length == names.Length ? [others] : [] };
            (variables, commented) = (Declared, default);
        }

        zones.Add(new(file, header, text, line));
        TableFile.CheckCount(file, zones.Count);
        return zones[^1];
    }

    /// <summary>Spaces part bare names, as commas do, unless the commas alone give a name to each value.</summary>
    private static string[] Names(TextLine declaration, int values)
    {
        string list = declaration.Text[(declaration.Text.IndexOf('=') + 1)..];
        bool GoesOn(string line) =>
            list.Contains('"') ? line.TrimStart(' ', '\t', ',').StartsWith('"') : !line.Contains('=');
        list = string.Join(' ', list.Split('\n').TakeWhile((line, i) => i == 0 || GoesOn(line)));
        string[] listed = list.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        return listed.Length == values && !list.AsSpan().ContainsAny('"', '\'')
            ? listed
            : [.. Name().Matches(list).Select(name => name.Groups["name"].Value.Trim())];
    }

    [GeneratedRegex(
        @"^\s*(?:(?<k>ZONE)(?=[\s,]*$|[\s,]+[\w.]+\s*=)|(?<k>VARIABLES|TITLE|FILETYPE)\s*="
        + @"|(?<k>TEXT|GEOMETRY|DATASETAUXDATA|VARAUXDATA|CUSTOMLABELS)\b.*[=""])",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Record();

    [GeneratedRegex(
        @"[\s,](?=VARIABLES\s*=|ZONE[\s,]+\w+\s*=)(?<=^[^""]*(?:""[^""]*""[^""]*)*)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex NextRecord();

    [GeneratedRegex(@"""(?<name>(\\""|[^""])*)""|'(?<name>[^']*)'|(?<name>[^\s,]+)")]
    private static partial Regex Name();
}
