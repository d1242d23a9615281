using System.Text.RegularExpressions;
using static System.FormattableString;

namespace ClosureModel.Formats;

/// <summary>The settings of one ZONE of a Tecplot file, and a tally of the lines of numbers under it.</summary>
internal sealed partial class TecplotZone
{
    /// <summary>A line with this many whole points is no row that lacks some names.</summary>
    private const int ManyPoints = 8;

    private readonly TextFile file;
    private readonly Dictionary<string, string> settings = new(StringComparer.OrdinalIgnoreCase);
    private readonly int start, stored;
    private int linesOfRow, linesPerRow;
    private bool hasOddLine;

    /// <summary>Reads the text of the ZONE record, which starts on the given line.</summary>
    public TecplotZone(TextFile file, TableHeader header, string record, int line)
    {
        (this.file, Header, start) = (file, header, line);
        foreach (Match setting in Setting().Matches(record))
        {
            settings.TryAdd(setting.Groups["key"].Value, setting.Groups["value"].Value);
        }

        if (Get("VARLOCATION").Contains("CELLCENTERED", StringComparison.OrdinalIgnoreCase))
        {
            throw file.Error(
                line, "this Tecplot zone has cell-centred variables, which are not read. Save them at nodes.");
        }

        IsBlock = Get("DATAPACKING", "F").EndsWith("BLOCK", StringComparison.OrdinalIgnoreCase);
        HasElements = Get("ZONETYPE", "F").StartsWith("FE", StringComparison.OrdinalIgnoreCase) || Get("ET") != "";
        Points = HasElements ? Size("NODES", "N", "I") : Size("I") * (Size("J") ?? 1) * (Size("K") ?? 1);
        Passive = [.. Variables(Get("PASSIVEVARLIST"))];
        Shared = Sharing().Matches(Get("VARSHARELIST"))
            .SelectMany(list => Variables(list.Groups[1].Value).Select(i => (i, Number(list.Groups[2].Value))))
            .Concat(Variables(Get("D")).Select(i => (i, (int?)null)))
            .DistinctBy(pair => pair.Item1).ToDictionary();
        Stored =
            [.. Enumerable.Range(0, header.Names.Length).Where(i => !Passive.Contains(i) && !Shared.ContainsKey(i))];
        stored = Stored.Length;
        if (stored == 0 || (Points is null && HasElements))
        {
            throw file.Error(line, $"this Tecplot zone has no {(stored == 0 ? "VARIABLES" : "count of NODES")}.");
        }
    }

    public TableHeader Header { get; }

    public string Title => Get("T").Trim();

    /// <summary>Whether all the values of one variable come before those of the next.</summary>
    public bool IsBlock { get; }

    /// <summary>The variables whose values the zone holds, counting from 0.</summary>
    public int[] Stored { get; }

    /// <summary>The variables that have no values here.</summary>
    public HashSet<int> Passive { get; }

    /// <summary>Those taken from another zone, counting from 1, or from the one before.</summary>
    public Dictionary<int, int?> Shared { get; }

    /// <summary>The number of points, if the zone states it.</summary>
    public double? Points { get; }

    public int FirstLine { get; private set; }

    public int LastLine { get; private set; }

    public long Values { get; private set; }

    public int Rows => (int)(Values / stored);

    /// <summary>Whether the nodes' values are followed by the elements that join them.</summary>
    private bool HasElements { get; }

    /// <summary>Counts a line of values.</summary>
    public void Tally(TextLine line, long count)
    {
        if (HasElements && Values >= Points * stored)
        {
            return;
        }

        long filled = (Values % stored) + count;
        (FirstLine, LastLine, Values) = (FirstLine == 0 ? line.Number : FirstLine, line.Number, Values + count);
        hasOddLine |= count != stored;
        if (IsBlock || Points is not null || (filled == count && count % stored == 0 && count >= ManyPoints * stored))
        {
            return;
        }

        // With no count of points, only the shape of the lines can show that a value is missing.
        linesOfRow++;
        if (filled > stored || (linesPerRow > 0 && (filled == stored) != (linesOfRow == linesPerRow)))
        {
            throw file.Error(
                line.Number,
                Invariant($"the row that reaches {TextFile.Quote(line.Text)} has {filled} values, but Tecplot's ")
                + Invariant($"VARIABLES on line {Header.Line} are {stored}."));
        }

        (linesPerRow, linesOfRow) = filled == stored ? (linesOfRow, 0) : (linesPerRow, linesOfRow);
    }

    /// <summary>Refuses a zone whose values are not the rows that it promises.</summary>
    /// <param name="isLast">Whether the file ends with this zone.</param>
    /// <param name="endIsGiven">Whether the user said where it ends.</param>
    public void Check(bool isLast, bool endIsGiven)
    {
        bool hasRows = !IsBlock && Values % stored == 0;

        // Counts typed by hand go stale. With a whole row on each line no value can move, and the table says so.
        bool isPlain = Values > 0 && !hasOddLine;
        if (Values == Points * stored
            || (hasRows && (Points is null || isPlain || (Rows < Points && isLast && endIsGiven))))
        {
            return;
        }

        throw file.Error(start, Points is null && IsBlock
            ? "this Tecplot zone is in blocks, but does not give its size I."
            : Invariant($"this Tecplot zone has {Values} values, which are not ")
                + (Points is null ? "whole rows" : Invariant($"{Points} points"))
                + Invariant($" of {stored} variables.")
                + (hasRows && isLast && Rows < Points && Rows > 0
                    ? Invariant($" To read the rows that are there, set the option LastLine to {LastLine}.")
                    : ""));
    }

    private static int? Number(string text) => int.TryParse(text, provider: null, out int value) ? value : null;

    private IEnumerable<int> Variables(string list) => Span().Matches(list).SelectMany(span =>
        Enumerable.Range(0, Header.Names.Length).Where(i => i + 1 >= Number(span.Groups[1].Value)
            && i + 1 <= (Number(span.Groups[2].Value) ?? Number(span.Groups[1].Value))));

    private string Get(params string[] keys) =>
        keys.Select(settings.GetValueOrDefault).FirstOrDefault(value => value is not null) ?? "";

    private double? Size(params string[] keys) => Number(Get(keys));

    [GeneratedRegex(
        @"(?<key>[\w.]+)\s*=\s*(""(?<value>(\\""|[^""])*)""|'(?<value>[^']*)'"
        + @"|(?<value>\([^)]*\)|\[[^\]]*\]|[^\s,]+))")]
    private static partial Regex Setting();

    [GeneratedRegex(@"\[([^\]]*)\](?:\s*=\s*([0-9]+))?")]
    private static partial Regex Sharing();

    [GeneratedRegex(@"([0-9]+)(?:\s*-\s*([0-9]+))?")]
    private static partial Regex Span();
}
