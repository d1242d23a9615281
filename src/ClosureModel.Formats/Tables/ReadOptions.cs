namespace ClosureModel.Formats;

/// <summary>What is taken as given about a file. The core's TableOptions checks and describes each.</summary>
internal sealed record ReadOptions
{
    private readonly double[] missingNumbers = [];

    public char? Separator { get; init; }

    public char? DecimalMark { get; init; }

    public int? HeaderLine { get; init; }

    public int? FirstLine { get; init; }

    public int? LastLine { get; init; }

    public bool PadShortRows { get; init; }

    public bool JoinBlocks { get; init; }

    public double? Time { get; init; }

    public IReadOnlyList<string> Variables { get; init; } = [];

    public string[] Missing
    {
        get;
        init => (field, missingNumbers) = (value, Array.ConvertAll(value, text => NumberText.Value(text)));
    } = [];

    /// <summary>Whether a format's own reader chose these, so that an error should not advise changing them.</summary>
    public bool AreFixed { get; private init; }

    /// <summary>Whether the user has said where the rows are or how they are written.</summary>
    public bool StateTheForm => (HeaderLine ?? FirstLine) is not null || Separator is not null || DecimalMark == ',';

    /// <summary>For a stellar model, whose reader takes no options.</summary>
    public static ReadOptions Fixed { get; } = new() { DecimalMark = '.', AreFixed = true };

    /// <summary>A copy with another line of names or none, and no first line.</summary>
    public ReadOptions Placed(int? headerLine) => this with { HeaderLine = headerLine, FirstLine = null };

    public IEnumerable<TextLine> LinesOf(TextFile file) =>
        LastLine is { } last ? file.Lines().TakeWhile(line => line.Number <= last) : file.Lines();

    /// <summary>Whether the field is a number under either mark, or stands for one that is missing.</summary>
    public bool IsValue(ReadOnlySpan<char> field) => NumberText.IsNumber(field) || IsMissing(field);

    public char MarkOf(ReadOnlySpan<char> field) => DecimalMark ?? (field.Contains(',') ? ',' : '.');

    /// <summary>Reads a field as a number, or as NaN if it is missing.</summary>
    public bool TryParse(ReadOnlySpan<char> field, out double value)
    {
        bool isNumber = NumberText.TryParse(field, MarkOf(field), out value);
        value = isNumber && Array.IndexOf(missingNumbers, value) < 0 ? value : double.NaN;
        return isNumber || IsMissing(field);
    }

    /// <summary>Puts NaN for the numbers that stand for a missing value, which a file may hold as floats.</summary>
    public void MarkMissing(Span<double> values)
    {
        foreach (double marker in missingNumbers)
        {
            values.Replace(marker, double.NaN);
            values.Replace((float)marker, double.NaN);
        }
    }

    private bool IsMissing(ReadOnlySpan<char> field)
    {
        foreach (string marker in Missing)
        {
            if (field.SequenceEqual(marker))
            {
                return true;
            }
        }

        return field.IsEmpty || FortranText.IsOverflow(field);
    }
}
