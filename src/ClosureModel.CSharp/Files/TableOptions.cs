using System.Text;
using ClosureModel.Files;

namespace ClosureModel;

/// <summary>
/// Settles what a file leaves open. Whatever is not set is detected, and an error names the one to set.
/// </summary>
public sealed class TableOptions
{
    private readonly string[] missing = [], variables = [];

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

    /// <summary>
    /// The texts, such as "n/a" or "-999", that stand for a missing value. They are read as NaN, and so is such a
    /// number in any other spelling.
    /// </summary>
    public IReadOnlyList<string> Missing
    {
        get => missing.AsReadOnly();
        init => missing = [.. value ?? throw new ArgumentNullException(nameof(Missing))];
    }

    /// <summary>
    /// Whether a short row is filled with NaN: where it leaves a blank in aligned columns, or else on the right.
    /// Otherwise it is an error.
    /// </summary>
    public bool PadShortRows { get; init; }

    /// <summary>
    /// Whether blocks of rows under one header are one table, even where the first column starts afresh after an
    /// empty line. The zones and curves of Tecplot and Fluent stay apart.
    /// </summary>
    public bool JoinBlocks { get; init; }

    /// <summary>The encoding of a file with no byte-order mark that is not UTF-8, UTF-16 or Windows-1252.</summary>
    public Encoding? Encoding { get; init; }

    /// <summary>
    /// The variables to take from a NetCDF or HDF5 file, by name or by path. Their coordinates come with them. The
    /// name of a dimension, alone, stands for every variable along it.
    /// </summary>
    public IReadOnlyList<string> Variables
    {
        get => variables.AsReadOnly();
        init => variables = value is null || value.Contains(null)
            ? throw new ArgumentNullException(nameof(Variables))
            : [.. value];
    }

    /// <summary>The time to take from a NetCDF or HDF5 file, to seven digits; or infinity for its last.</summary>
    public double? Time
    {
        get;
        init => field = value is double.NaN or double.NegativeInfinity
            ? throw Require.Refusal(nameof(Time), value.Value, "a time in the file, or infinity for its last")
            : value;
    }

    internal ReadOptions ForReaders() => new()
    {
        Separator = Separator,
        DecimalMark = DecimalMark,
        HeaderLine = HeaderLine,
        FirstLine = FirstLine,
        LastLine = LastLine,
        Missing = missing,
        PadShortRows = PadShortRows,
        JoinBlocks = JoinBlocks,
        Variables = variables,
        Time = Time,
    };

    private static int? Line(int? value, int least, string name) =>
        value is { } line ? Require.Between(line, least, int.MaxValue, name) : null;
}
