using System.Text;
using System.Text.RegularExpressions;

namespace ClosureModel.Formats;

/// <summary>Knows by their signatures the formats that are not read, so that an error can name them.</summary>
internal static partial class OtherFormats
{
    private const string Export = "Save the table as CSV.", Unpack = "Unpack it first.";

    private static readonly (int Offset, string Signature, string Name, string Advice)[] Signatures =
    [
        (0, "MATLAB 5.0 MAT", "a MATLAB file", Export),
        (0, "MATLAB 7.3 MAT", "a MATLAB file", Export),
        (0, "HDF5-based Julia", "Julia's JLD2", "Write NetCDF instead."),
        (0, "\u0089HDF\r\n", "HDF5, as in NetCDF-4 and GYRE's GSM models", "Save its content as text."),
        (0, "CDF\u0001", "NetCDF", Export),
        (0, "CDF\u0002", "NetCDF", Export),
        (0, "CDF\u0005", "NetCDF", Export),
        (0, "PK\u0003\u0004", "a zip archive, such as an Excel workbook or NumPy's .npz", Export),
        (0, "\u00D0\u00CF\u0011\u00E0", "an old Excel workbook", Export),
        (0, "\u0093NUMPY", "NumPy's .npy", Export),
        (0, "\u0080\u0004\u0095", "a Python pickle", Export),
        (0, "\u0080\u0005\u0095", "a Python pickle", Export),
        (0, "PAR1\u0015", "Parquet", Export),
        (0, "ARROW1\0", "Arrow or Feather", Export),
        (0, "SQLite format 3", "an SQLite database", Export),
        (0, "SIMPLE  =   ", "FITS", Export),
        (0, "#!TDV", "Tecplot's .plt", "Write it from Tecplot as ASCII."),
        (0, "#!SZPLT", "Tecplot's .szplt", "Write it from Tecplot as ASCII."),
        (0, "%PDF-", "PDF", Export),
        (4, "1AY&SY", "bzip2", Unpack),
        (0, "\u00FD7zXZ", "xz", Unpack),
        (0, "(\u00B5/\u00FD", "Zstandard", Unpack),
        (0, "7z\u00BC\u00AF", "a 7-Zip archive", Unpack),
        (0, "\u001F\u008B", "gzip inside gzip", Unpack),
        (257, "ustar", "a tar archive", Unpack),
    ];

    /// <summary>What is wrong with a file that starts with these bytes, or null if it is not known.</summary>
    public static string? Binary(byte[] head)
    {
        string text = Encoding.Latin1.GetString(head);
        return Signatures
            .Where(format => text.AsSpan(Math.Min(format.Offset, text.Length)).StartsWith(format.Signature))
            .Select(format => $"this is {format.Name}, a binary format that is not read. {format.Advice}")
            .FirstOrDefault();
    }

    /// <summary>The same for a text format, whose numbers might pass for a table.</summary>
    public static string? Text(IReadOnlyList<TextLine> head) => head switch
    {
        [] => null,
        _ when head[0].Text.StartsWith("version https://git-lfs", StringComparison.Ordinal) =>
            "this is a Git LFS pointer, and not the data. Fetch them with git lfs pull.",
        _ when head[0].Text.StartsWith("# vtk DataFile", StringComparison.Ordinal) => NotRead("VTK"),
        _ when head.Any(line => line.Text == "FoamFile") =>
            "this is an OpenFOAM field or dictionary, which is not read. Sample the field along a line.",
        _ when FluentProfile().IsMatch(head[0].Text) =>
            "this is a Fluent boundary profile, which is not read. Write an XY plot file.",
        _ => null,
    };

    /// <summary>The same for a file that failed to read as a table. A real table's preamble may start so.</summary>
    public static string? Markup(IReadOnlyList<TextLine> head) => head switch
    {
        [var first, ..] when Xml().IsMatch(first.Text) => NotRead("XML or HTML"),
        [var first, ..] when Json().IsMatch(first.Text) => NotRead("JSON"),
        _ => null,
    };

    private static string NotRead(string name) => $"this is {name}, which is not read as a table. {Export}";

    [GeneratedRegex(@"^\(\(\S+ (point|line|radial|axial|mesh|transient) [0-9]")]
    private static partial Regex FluentProfile();

    [GeneratedRegex(@"^<(\?xml|!DOCTYPE|html|table|VTKFile|VOTABLE)", RegexOptions.IgnoreCase)]
    private static partial Regex Xml();

    [GeneratedRegex(@"^(\{\s*(""|$)|\[\s*([\[{]|$))")]
    private static partial Regex Json();
}
