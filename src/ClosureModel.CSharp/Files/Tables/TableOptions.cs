using System.Text;

namespace ClosureModel;

/// <summary>
/// Settles what a file leaves open. Whatever is not set is detected, and an error names the one to set.
/// </summary>
public sealed class TableOptions
{
    /// <summary>What parts the fields: ',', ';', '|', a tab, or ' ' for any run of spaces and tabs.</summary>
    public char? Separator
    {
        get;
        init => field = value is null or ',' or ';' or '|' or '\t' or ' '
            ? value
            : throw new ArgumentOutOfRangeException(
                nameof(Separator), $"Separator is '{value}', but must be ',', ';', '|', a tab or a space.");
    }

    /// <summary>'.' or ','. The other of the two may then set off thousands.</summary>
    public char? DecimalMark
    {
        get;
        init => field = value is null or '.' or ','
            ? value
            : throw new ArgumentOutOfRangeException(
                nameof(DecimalMark), $"DecimalMark is '{value}', but must be '.' or ','.");
    }

    /// <summary>The line that holds the names of the columns, counting from 1, or 0 if none does.</summary>
    public int? HeaderLine { get; init => field = Line(value, 0, nameof(HeaderLine)); }

    /// <summary>The line at which the rows start, counting from 1.</summary>
    public int? FirstLine { get; init => field = Line(value, 1, nameof(FirstLine)); }

    /// <summary>The last line to read, counting from 1.</summary>
    public int? LastLine { get; init => field = Line(value, 1, nameof(LastLine)); }

    /// <summary>The texts, such as "n/a" or "-999", that stand for a missing value. They are read as NaN.</summary>
    public IReadOnlyList<string> Missing
    {
        get;
        init => field = [.. value ?? throw new ArgumentNullException(nameof(Missing))];
    } = [];

    /// <summary>Whether a short row is filled with NaN on the right. Otherwise it is an error.</summary>
    public bool PadShortRows { get; init; }

    /// <summary>The encoding of a file with no byte-order mark that is not UTF-8, UTF-16 or Windows-1252.</summary>
    public Encoding? Encoding { get; init; }

    /// <summary>Whether a format's own reader chose these, so that an error should not advise changing them.</summary>
    internal bool AreFixed { get; private init; }

    /// <summary>For a format whose rows are numbers between spaces, and start at a known line.</summary>
    internal static TableOptions Fixed(int headerLine, int firstLine) =>
        new() { Separator = ' ', DecimalMark = '.', HeaderLine = headerLine, FirstLine = firstLine, AreFixed = true };

    internal bool IsMissing(ReadOnlySpan<char> text)
    {
        for (int i = 0; i < Missing.Count; i++)
        {
            if (text.SequenceEqual(Missing[i]))
            {
                return true;
            }
        }

        return text.IsEmpty;
    }

    private static int? Line(int? value, int least, string name) =>
        value is { } line ? Require.Between(line, least, int.MaxValue, name) : null;
}
