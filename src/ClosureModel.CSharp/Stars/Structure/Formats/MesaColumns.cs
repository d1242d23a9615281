using System.Text.RegularExpressions;
using ClosureModel.Files;

namespace ClosureModel.Stars;

/// <summary>A MESA profile's columns, and arithmetic on them that gives null where a column is missing.</summary>
internal sealed partial class MesaColumns(Table table)
{
    public static readonly string[] HydrogenNames = ["x_mass_fraction_H", "x", "h1"];
    public static readonly string[] HeliumNames = ["y_mass_fraction_He", "y", "he4"];
    public static readonly string[] MixingTypeNames =
        ["mixing_type", "mix_type", "conv_mixing_type", "mlt_mixing_type"];

    private bool IsThinned { get; } =
        table.TryColumn("zone") is [var first, .., var last] && last - first >= table.RowCount;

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

    /// <summary>
    /// The mass fractions. A face has half of each cell beside it, which keeps the mass of each species.
    /// </summary>
    public (string Name, double[] Values)[] Abundances(double[] mass)
    {
        double[] Shared(double[] cells)
        {
            double Cell(int k) => mass[k] - (k + 1 < mass.Length ? mass[k + 1] : 0);
            return [.. OnFaces(cells)!.Select((plain, k) => k > 0 && !IsThinned && Cell(k) > 0 && Cell(k - 1) > 0
                ? cells[k] + ((cells[k - 1] - cells[k]) * Cell(k - 1) / (Cell(k - 1) + Cell(k)))
                : plain)];
        }

        return
        [
            .. table.Names.Select(name => Abundance().Match(name)).Where(match => match.Success)
                .DistinctBy(match => match.Groups[2].Value)
                .Select(match => (
                    match.Groups[2].Value,
                    Shared((match.Groups[1].Success ? Logarithmic(match.Value) : Linear(match.Value))!))),
        ];
    }

    /// <summary>
    /// The chemical diffusivities of MESA's rotational mixing. An am_log_D column is a part of the viscosity, of which
    /// chemicals get am_D_mix_factor. The file shows that factor only in their sum, log_D_mix_rotation.
    /// </summary>
    public (string Name, double[] Values)[] OwnMixing(List<string> notes)
    {
        const string Prefix = "am_log_";
        double[]? sum = Logarithmic("log_D_mix_rotation");
        (string Name, double[] Values)[] parts =
        [
            .. table.Names.Where(name => name.StartsWith(Prefix + "D_", StringComparison.Ordinal))
                .Except([Prefix + "D_visc"])
                .Select(name => (Name: name[Prefix.Length..], Values: Logarithmic(name)!))
                .Where(part => part.Values.Any(value => value > 0)),
        ];
        double[] ratios =
        [
            .. (Map(v => v[0] / v.Skip(1).Sum(), [sum, .. parts.Select(part => part.Values)]) ?? [])
                .Where(double.IsFinite).Order(),
        ];
        if (parts.Length > 0 && ratios.Length == 0)
        {
            notes.Add("The am_log_D columns are parts of MESA's viscosity. Chemicals are taken to get the usual 1/30 "
                + "of them. Add log_D_mix_rotation to be exact.");
        }

        double factor = ratios.Length > 0 ? ratios[ratios.Length / 2] : 1.0 / 30;
        return
        [
            .. sum is null ? [] : new[] { ("D_mix_rotation", sum) },
            .. parts.Select(part => (part.Name, Map(v => factor * v[0], part.Values)!)),
        ];
    }

    /// <summary>Adds to the zone of a row what MESA says of its mixing, its burning and its shape.</summary>
    public Func<Shell, int, Shell> Details()
    {
        const int Convection = 1, Overshoot = 2;
        double[]? numbers = Linear("zone"), type = Linear(MixingTypeNames), inertia = Linear("i_rot");
        double[]? diffusivity = Logarithmic("log_D_mix"), convective = Logarithmic("log_D_conv");
        double[]? overshoot = Logarithmic("log_D_ovr", "log_D_mix_non_rotation") ?? diffusivity;
        double[]? viscosity = Logarithmic("am_log_nu_omega", "log_am_nu");
        double[]? burning = OnFaces(Linear("eps_nuc")
            ?? Map(v => v.Sum(), Linear("pp"), Linear("cno"), Linear("tri_alpha", "tri_alfa")));
        return (shell, k) => shell with
        {
            Number = numbers?[k] is >= 1 and < int.MaxValue and var number ? (int)number : shell.Number,
            IsMarkedConvective = type is null ? convective?[k] > 0 : type[k] == Convection,
            Overshoot =
                type?[k] != Overshoot ? 0 : overshoot?[k] is >= 0 and var given ? given : double.PositiveInfinity,
            OwnDiffusivity = diffusivity?[k] ?? double.NaN,
            OwnViscosity = viscosity?[k] ?? double.NaN,
            Flattening = 1.5 * inertia?[k] / (shell.Radius * shell.Radius) is > 0.5 and < 2 and var ratio ? ratio : 1,
            Matter = shell.Matter! with { Burning = burning?[k] is > 0 and var power ? power : 0 },
        };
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
        return table.RowCount > 1 && !IsThinned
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
