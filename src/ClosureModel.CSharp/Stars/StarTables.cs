using ClosureModel.Files;
using static ClosureModel.Files.ItemColumns;

namespace ClosureModel.Stars;

/// <summary>A star's zones as a table.</summary>
internal static class StarTables
{
    public static Table Of(IEnumerable<ZoneMixing> zones) => new(Properties(zones));

    public static Table OfPrescriptions(IEnumerable<ZoneMixing> zones)
    {
        ZoneMixing[] rows = Require.Items(zones, Table.MostRows, nameof(zones));
        return new(
        [
            .. Columns(
                rows,
                (nameof(ZoneMixing.Radius), zone => zone.Radius),
                (nameof(ZoneMixing.Mass), zone => zone.Mass),
                (nameof(ZoneMixing.TracerDiffusivity), zone => zone.TracerDiffusivity)),
            .. Enum.GetValues<Prescription>().Select(each =>
                new TableColumn($"{each}", [.. rows.Select(zone => zone.DiffusivityOf(each))])),
            new(nameof(ZoneMixing.Regime), null, [.. rows.Select(zone => $"{zone.Regime}")]),
        ]);
    }
}
