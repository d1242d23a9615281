using System.Text.RegularExpressions;
using ClosureModel.Files;

namespace ClosureModel.Stars;

/// <summary>A MESA profile's columns, and arithmetic on them that gives null where a column is missing.</summary>
internal sealed partial class MesaColumns(Table table)
{
    public static readonly string[] HydrogenNames = ["x_mass_fraction_H", "x", "h1"];

    /// <summary>The first of these columns that exists, times a factor.</summary>
    public double[]? Linear(double factor, params string[] names) =>
        names.Select(table.TryColumn).FirstOrDefault(found => found is not null) is { } values
            ? Map(v => factor * v[0], StarFile.WithoutMarkers(values))
            : null;

    public double[]? Linear(params string[] names) => Linear(1, names);

    /// <summary>The same for columns of log10, in which -99 stands for the logarithm of zero.</summary>
    public double[]? Logarithmic(double factor, params string[] names) =>
        Map(v => v[0] < -98.9 ? 0 : factor * Math.Pow(10, v[0]), Linear(names));

    public double[]? Logarithmic(params string[] names) => Logarithmic(1, names);

    /// <summary>What a star keeps of the columns, besides its structure.</summary>
    public ProfileColumns Kept()
    {
        Dictionary<string, double[]> abundances = [], diffusivities = [];
        foreach (string name in table.Names)
        {
            if (Abundance().Match(name) is { Success: true, Groups: var parts })
            {
                abundances.TryAdd(parts[2].Value, OnFaces(parts[1].Success ? Logarithmic(name) : Linear(name))!);
            }
            else if (name.StartsWith("am_log_D_", StringComparison.Ordinal))
            {
                diffusivities.TryAdd(name, Logarithmic(name)!);
            }
        }

        double[]? burning = Linear("eps_nuc")
            ?? Map(v => v.Sum(), Linear("pp"), Linear("cno"), Linear("tri_alpha", "tri_alfa"));
        return new(abundances, diffusivities) { Numbers = Linear("zone"), Burning = OnFaces(burning) };
    }

    /// <summary>A formula of each zone's values, or null if any of its columns is missing.</summary>
    public static double[]? Map(Func<double[], double> formula, params double[]?[] columns) => columns.Contains(null)
        ? null
        : [.. columns[0]!.Select((_, zone) => formula(Array.ConvertAll(columns, column => column![zone])))];

    /// <summary>
    /// dln(T)/dln(P) on the faces from the cells on either side, as MESA's own equation has it, or null if zones were
    /// left out.
    /// </summary>
    public double[]? GradientBetween(double[] temperature, double[] pressure)
    {
        double Across(int k) =>
            Math.Log(temperature[k] / temperature[k - 1]) / Math.Log(pressure[k] / pressure[k - 1]);
        return table.RowCount > 1 && !(table.TryColumn("zone") is { } zones && zones[^1] - zones[0] >= table.RowCount)
            ? [.. temperature.Select((_, k) => Across(Math.Max(k, 1)))]
            : null;
    }

    /// <summary>
    /// Moves values from the cells' centres to their outer faces, where the radius, N^2 and omega are. A face is half
    /// a zone from its centre, however many zones were left out between the rows.
    /// </summary>
    public double[]? OnFaces(double[]? centres)
    {
        double[]? zones = table.TryColumn("zone");
        double OnFace(double value, int row)
        {
            double step = row == 0 ? 0 : zones?[row] - zones?[row - 1] ?? 1, outer = centres[Math.Max(row - 1, 0)];
            return !(outer > 0 && value > 0 && step >= 1) ? value
                : step == 1 ? (value + outer) / 2
                : value * Math.Pow(outer / value, 0.5 / step);
        }

        return centres?.Select(OnFace).ToArray();
    }

    [GeneratedRegex("^(log_)?([a-z]{1,2}[0-9]{1,3}|[xyz]|[xyz]_mass_fraction_(?:H|He|metals))$")]
    private static partial Regex Abundance();
}
