using ClosureModel.Files;
using static System.FormattableString;

namespace ClosureModel.Stars;

/// <summary>Reads the "MESA format" of the oscillation code GYRE, in the five versions that its manual lists.</summary>
internal static class GyreModel
{
    /// <summary>
    /// Whether the fields are a count of points, a mass, a radius, a luminosity and perhaps a version.
    /// </summary>
    public static bool IsHeader(string[] fields) =>
        fields.Length is 4 or 5 && fields[0].All(char.IsAsciiDigit)
        && fields.All(field => NumberText.TryParse(field, '.', out _)) && Number(fields[1]) > 1e20;

    public static StarFile Read(TextFile file, TextLine top)
    {
        string[] header = TableLine.Fields(top.Text, TableLine.Spaces);
        double count = Number(header[0]), total = Number(header[1]);
        double version = header.Length == 5 ? Number(header[4]) : 1;
        int width = version switch
        {
            1 or 19 or 100 or 101 => 19,
            120 => 20,
            _ => throw file.Error(
                top.Number, Invariant($"the GYRE version is {version}, but only 1, 19, 100, 101 and 120 are known.")),
        };

        Table table = StarFile.Rows(file, [], top.Number);
        if (table.Names.Length != width || table.RowCount != count)
        {
            throw file.Error(
                Invariant($"its first line promises {count} rows of {width} columns, ")
                + Invariant($"but there are {table.RowCount} of {table.Names.Length}."));
        }

        double[] Column(int position) => StarFile.WithoutMarkers(table.ColumnAt(position));
        var points = new GyrePoints
        {
            Radius = Column(2),
            Mass = version >= 100 ? Column(3) : GyrePoints.MassOfRatios(table.ColumnAt(3), total),
            Pressure = Column(5),
            Temperature = Column(6),
            Density = Column(7),
            Gradient = Column(8),
            N2 = Column(9),

            // The first version has c_P, chi_T and chi_rho where the others have nabla_ad, delta and the opacity.
            Expansion = version == 1 ? [.. Column(12).Zip(Column(13), (t, rho) => t / rho)] : Column(12),
            Opacity = Column(version == 1 ? 14 : 13),
            Omega = version == 1 ? null : Column(width),
        };
        string format = Invariant($"GYRE model, version {version / 100:0.00}");
        return version == 1 ? points.WithHeatCapacity(Column(11), format) : points.WithAdiabat(Column(11), format);
    }

    private static double Number(string text) => NumberText.TryParse(text, '.', out double value) ? value : double.NaN;
}
