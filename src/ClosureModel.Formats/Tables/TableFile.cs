using System.Text;
using static System.FormattableString;

namespace ClosureModel.Formats;

/// <summary>Chooses the reader of a file by its signature, and holds what all the readers share.</summary>
internal static class TableFile
{
    public const int MostTables = 100_000;

    private const int HeadLines = 2000, HeadCharacters = 1 << 20;

    /// <summary>Every table of the file, in order. There is at least one.</summary>
    public static ParsedTable[] Read(TextFile file, ReadOptions options)
    {
        if (options.Variables.Count > 0 || options.Time is not null)
        {
            throw file.Error("this is text, but the options Variables and Time are for NetCDF and HDF5.");
        }

        int characters = 0;
        TextLine[] head = [.. options.LinesOf(file).Take(HeadLines)
            .TakeWhile((line, i) => (characters += line.Text.Length) < HeadCharacters || i == 0)];
        if (!options.StateTheForm && OtherFormats.Text(head) is { } other)
        {
            throw file.Error(other);
        }

        try
        {
            return [.. Tables(file, head, options)];
        }
        catch (InvalidDataException) when (OtherFormats.Markup(head) is { } markup)
        {
            throw file.Error(markup);
        }
    }

    /// <summary>A table that says how it was read, and from which lines.</summary>
    public static ParsedTable Table(TextFile file, TableColumn[] columns, IEnumerable<string> account, Range lines)
    {
        string encoding = file.Encoding is UTF8Encoding ? "" : file.Encoding.WebName;
        return new(columns, file.Path, string.Join(", ", account.Append(encoding).Where(part => part.Length > 0)))
        {
            Lines = lines,
        };
    }

    public static void CheckCount(TextFile file, int tables)
    {
        if (tables > MostTables)
        {
            throw file.Error(Invariant($"there are over {MostTables} tables, the limit."));
        }
    }

    /// <summary>Padding and repeat counts must not make more values than the largest file has bytes.</summary>
    public static void CheckValues(TextFile file, double values)
    {
        if (values > TextFile.MostBytes)
        {
            throw file.Error(Invariant($"its rows make {values:0} values, and the limit is {TextFile.MostBytes}."));
        }
    }

    public static InvalidDataException Changed(TextFile file) =>
        file.Error("the file changed while it was being read. Read it again.");

    /// <summary>A user who states the form overrides a format's reader, unless only that can make rows of it.</summary>
    private static IEnumerable<ParsedTable> Tables(TextFile file, TextLine[] head, ReadOptions options) => head switch
    {
        [] => throw file.Error("the file is empty."),
        _ when Tecplot.IsPacked(head) => Tecplot.Read(file, options),
        _ when OpenFoam.HasVectors(head) => OpenFoam.Read(file, options),
        _ when Ipac.Starts(head) => [Ipac.Read(file, head, options)],
        _ when options.StateTheForm => TableBlocks.Read(file, options),
        _ when Tecplot.Starts(head) => Tecplot.Read(file, options),
        _ when OpenFoam.HasProbes(head) => OpenFoam.Read(file, options),
        _ when Fluent.Starts(head) => Fluent.Read(file, options),
        _ when Ecsv.Starts(head) => [Ecsv.Read(file, head, options)],
        _ when Toa5.Starts(head) => [Toa5.Read(file, head, options)],
        _ when MesaModel.Starts(head) => [MesaModel.Read(file, head, options)],
        _ when Fgong.Starts(head) =>
            throw file.Error("this is a stellar model in FGONG or OSC, which Star.read reads."),
        _ => TableBlocks.Read(file, options),
    };
}
