using ClosureModel.Files;
using static ClosureModel.Files.ItemColumns;

namespace ClosureModel.Analysis;

/// <summary>Each analysis as a table, whose columns bear the names of the result's properties.</summary>
internal static class ResultTables
{
    public static Table Of(IEnumerable<Mixing> mixing) => new(Properties(mixing));

    public static Table Of(IEnumerable<Overshoot> overshoots) => new(Properties(overshoots));

    public static Table Of(IEnumerable<Estimate> estimates)
    {
        Estimate[] rows = Require.Items(estimates, Table.MostRows, nameof(estimates));
        TableColumn names = new(nameof(Parameter), null, [.. rows.Select(row => row.Parameter.Name())]);
        return new([.. Properties(rows).Select(column => column.Name == names.Name ? names : column)]);
    }

    public static Table Of(EddyScaleFit fit)
    {
        ArgumentNullException.ThrowIfNull(fit);
        Observations data = fit.Observations;
        return Table.OfColumns(
            [("z", data.Z), ("Observed", data.Values), ("Weight", data.Weights), ("Residual", fit.Residuals)]);
    }

    public static Table Of(Band band)
    {
        ArgumentNullException.ThrowIfNull(band);
        return Table.OfColumns([("Lower", band.Lower), ("Median", band.Median), ("Upper", band.Upper)]);
    }

    public static Table Of(Budget budget)
    {
        ArgumentNullException.ThrowIfNull(budget);
        IEnumerable<TableColumn> terms =
            budget.Terms.Select(term => new TableColumn($"{term}", [.. budget.Get(term)]));
        return new([new("z", [.. budget.Z]), .. terms]);
    }

    public static Table Of(IEnumerable<Tracer> tracers) => new(Columns(
        Require.Items(tracers, Table.MostRows, nameof(tracers)).SelectMany(at => at.Z.Select((_, i) => (at, i))),
        ("t", point => point.at.Time),
        ("z", point => point.at.Z[point.i]),
        ("Concentration", point => point.at.Concentration[point.i])));

    public static Table Of(Branch branch)
    {
        ArgumentNullException.ThrowIfNull(branch);
        return new(
        [
            .. Columns(branch.Points, ("Parameter", point => point.Parameter)),
            .. Summaries([.. branch.Points.Select(point => point.Profile)]),
            .. Columns(branch.Points, ("IsStable", point => point.IsStable ? 1 : 0)),
        ]);
    }

    public static Table Of(IEnumerable<Outcome<Profile>> sweep) => OfSweep(
        Require.Items(sweep, Table.MostRows, nameof(sweep))
            .Select(each => (each.Succeeded ? each.Value : null, each.Failure)));

    public static Table OfSweep(IEnumerable<(Profile? Profile, Exception? Failure)> sweep)
    {
        var rows = Require.Items(sweep, Table.MostRows, nameof(sweep));
        string[] outcomes = [.. rows.Select(row => row.Failure?.Message.ReplaceLineEndings(" ") ?? "solved")];
        return new([.. Summaries([.. rows.Select(row => row.Profile)]), new("Outcome", null, outcomes)]);
    }

    private static TableColumn[] Summaries(Profile?[] profiles) => Columns(
        profiles,
        ("Reynolds", p => p?.Case.Reynolds ?? double.NaN),
        ("RiPe", p => p?.Case.RiPe ?? double.NaN),
        ("LargestU", p => p?.U.Max() ?? double.NaN),
        ("BulkVelocity", p => p?.BulkVelocity ?? double.NaN),
        ("Ux2", p => p?.Energies.Ux2 ?? double.NaN),
        ("Uy2", p => p?.Energies.Uy2 ?? double.NaN),
        ("Uz2", p => p?.Energies.Uz2 ?? double.NaN));
}
