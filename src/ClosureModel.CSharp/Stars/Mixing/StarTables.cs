using ClosureModel.Files;
using static ClosureModel.Files.ItemColumns;

namespace ClosureModel.Stars;

/// <summary>A star's zones as a table.</summary>
internal static class StarTables
{
    private static readonly string[] OfRange =
    [
        nameof(ZoneMixing.Instability), nameof(ZoneMixing.LeastDiffusivity), nameof(ZoneMixing.MostDiffusivity),
        nameof(ZoneMixing.Extrapolation), nameof(ZoneMixing.LeastViscosity), nameof(ZoneMixing.MostViscosity),
        nameof(ZoneMixing.CriticalField),
    ];

    /// <summary>The numbers that need no turbulence, and so may be known in a zone that lacks some data.</summary>
    private static readonly Dictionary<string, Func<ZoneMixing, double>> Inputs = new()
    {
        [nameof(ZoneMixing.Radius)] = zone => zone.Radius,
        [nameof(ZoneMixing.Mass)] = zone => zone.Shell.Mass,
        [nameof(ZoneMixing.Omega)] = zone => zone.Shell.Omega,
        [nameof(ZoneMixing.Shear)] = zone => double.IsFinite(zone.Shell.Omega) ? zone.Shear : double.NaN,
        [nameof(ZoneMixing.N2)] = zone => zone.Shell.N2,
        [nameof(ZoneMixing.CompositionN2)] = zone => zone.Shell.CompositionN2,
        [nameof(ZoneMixing.ThermalDiffusivity)] = zone => zone.Shell.ThermalDiffusivity,
        [nameof(ZoneMixing.Viscosity)] = zone => zone.Shell.Viscosity,
    };

    /// <summary>The unit of each column whose name ends so. Any other is a diffusivity or a viscosity.</summary>
    private static readonly (string Unit, string[] Endings)[] Units =
    [
        ("1", ["Richardson", "Prandtl", "JPr", "Peclet", "Rossby", "Extrapolation", "Zone"]),
        ("cm", ["Radius", "L", "OuterScale"]), ("g", ["Mass"]), ("rad/s", ["Omega"]), ("1/s2", ["N2"]),
        ("cm/s", ["Speed"]), ("g/cm3", ["Density"]), ("G", ["Field"]),
    ];

    /// <summary>A zone gives 0 for what is not known. A table gives NaN, so that a gap reads as one.</summary>
    public static Table Of(IEnumerable<ZoneMixing> zones)
    {
        ZoneMixing[] rows = Require.Items(zones, Table.MostRows, nameof(zones));
        double WithGap(string name, ZoneMixing zone, double value) =>
            Inputs.TryGetValue(name, out Func<ZoneMixing, double>? input) ? input(zone)
            : name is nameof(ZoneMixing.Prandtl) or nameof(ZoneMixing.JPr)
                && double.IsNaN(zone.Shell.Viscosity + zone.Shell.ThermalDiffusivity) ? double.NaN
            : OrGap(zone, value);
        bool hasRange = rows.Any(zone => zone.Law.HasRange || zone.MostDiffusivity > zone.TracerDiffusivity);
        return InCgs(
        [
            .. Properties(rows)
                .Where(column => hasRange || !OfRange.Contains(column.Name))
                .Select(column => column.Numbers is not { } values ? column
                    : column with
                        { Numbers = [.. rows.Zip(values, (zone, value) => WithGap(column.Name, zone, value))] }),
            .. Columns(
                rows,
                ("Zone", zone => zone.Shell.Number > 0 ? zone.Shell.Number : double.NaN),
                (nameof(Matter.Density), zone => zone.Shell.Matter?.Density ?? double.NaN),
                (nameof(Shell.OuterScale), zone => zone.Shell.OuterScale),
                (nameof(Shell.CompositionDiffusivity), zone => zone.Shell.CompositionDiffusivity ?? zone.Viscosity)),
        ]);
    }

    /// <summary>The chemical diffusivities of the zones' profiles that are not empty.</summary>
    public static (string Name, Func<ZoneMixing, double> Value)[] OwnDiffusivities(ZoneMixing[] zones)
    {
        static Func<ZoneMixing, double> Column(string name) => zone => zone.Shell.Home is (Star star, int i)
            ? Array.Find(star.State.OwnMixing, each => each.Name == name).Values?[i] ?? double.NaN
            : double.NaN;
        return
        [
            .. zones.Select(zone => zone.Shell.Home?.Star).Distinct()
                .SelectMany(star => star?.State.OwnMixing.Select(each => each.Name) ?? []).Distinct()
                .Where(name => zones.Any(zone => Column(name)(zone) > 0))
                .Select(name => (name, Column(name))),
        ];
    }

    public static Table OfPrescriptions(IEnumerable<ZoneMixing> zones)
    {
        ZoneMixing[] rows = Require.Items(zones, Table.MostRows, nameof(zones));
        return InCgs(
        [
            .. Columns(
                rows,
                (nameof(ZoneMixing.Radius), zone => zone.Radius),
                (nameof(ZoneMixing.Mass), zone => zone.Shell.Mass),
                (nameof(ZoneMixing.TracerDiffusivity), zone => OrGap(zone, zone.TracerDiffusivity))),
            .. Enum.GetValues<Prescription>().Select(each =>
                new TableColumn($"{each}", [.. rows.Select(zone => OrGap(zone, zone.DiffusivityOf(each)))])),
            .. Columns(rows, OwnDiffusivities(rows)),
            new(nameof(ZoneMixing.Regime), null, [.. rows.Select(zone => $"{zone.Regime}")]),
        ]);
    }

    private static Table InCgs(TableColumn[] columns)
    {
        static string UnitOf(string name) => name == nameof(ZoneMixing.Shear) ? "1/s"
            : Array.Find(Units, each => each.Endings.Any(end => name.EndsWith(end, StringComparison.Ordinal))).Unit ?? "cm2/s";
        return new([.. columns.Select(column => column.Numbers is null ? column : column with { Unit = UnitOf(column.Name) })]);
    }

    private static double OrGap(ZoneMixing zone, double value) =>
        zone.Regime is Regime.BadData or Regime.NoEstimate ? double.NaN : value;
}
