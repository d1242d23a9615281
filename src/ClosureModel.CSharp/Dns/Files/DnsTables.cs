using ClosureModel.Files;
using static ClosureModel.Files.ItemColumns;

namespace ClosureModel.Internal.Dns;

/// <summary>A simulation's results as tables, whose columns bear the names of their properties.</summary>
internal static class DnsTables
{
    public static Table Of(DnsResult dns)
    {
        ArgumentNullException.ThrowIfNull(dns);
        IEnumerable<TableColumn> errors =
            dns.Mean.FieldsInUse.Select(field => new TableColumn($"{field}Error", [.. dns.StandardError(field)]));
        return new([.. ProfileTables.ProfileColumns([dns.Mean]), .. errors]);
    }

    public static Table OfSpectrum(DnsResult dns)
    {
        ArgumentNullException.ThrowIfNull(dns);
        return new([new("Wavenumber", [.. dns.Wavenumbers]), new("Spectrum", [.. dns.Spectrum])]);
    }

    public static Table Of(StressBudget budget)
    {
        ArgumentNullException.ThrowIfNull(budget);
        return new(
        [
            new("z", [.. budget.Z]),
            .. budget.Terms.Select(term => new TableColumn($"{term}", [.. budget.Get(term)])),
            .. budget.Terms.Where(_ => budget.IsMeasured)
                .Select(term => new TableColumn($"{term}Error", [.. budget.StandardError(term)])),
        ]);
    }

    public static Table Of(Slice slice)
    {
        ArgumentNullException.ThrowIfNull(slice);
        return new(Columns(
            slice.Values.SelectMany((row, j) => row.Select((value, i) => (i, j, value))),
            ("Across", point => slice.Across[point.i]),
            ("Up", point => slice.Up[point.j]),
            ("Value", point => point.value)));
    }
}
