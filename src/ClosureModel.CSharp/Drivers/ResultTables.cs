using ClosureModel.Files;

namespace ClosureModel;

// Each kind of result as a table, whose columns bear the names of the result's properties.
public sealed partial class Table
{
    /// <summary>A row for each grid point: z and every field. <see cref="ToProfile"/> turns it back.</summary>
    public static Table Of(Profile profile)
    {
        ArgumentNullException.ThrowIfNull(profile);
        return new(ProfileColumns([profile]));
    }

    /// <summary>A row for each grid point of each saved profile: t, z and every field.</summary>
    public static Table Of(Run run)
    {
        ArgumentNullException.ThrowIfNull(run);
        return Stacked("t", [.. run.Profiles.Select(profile => (profile.Time, profile))]);
    }

    /// <summary>A row for each time of a run's <see cref="Run.History"/>: t, Ux2, Uy2 and Uz2.</summary>
    public static Table Of(IEnumerable<Energies> history) =>
        new(Columns(history, ("t", e => e.Time), ("Ux2", e => e.Ux2), ("Uy2", e => e.Uy2), ("Uz2", e => e.Uz2)));

    /// <summary>A simulation's mean profile, and each field's standard error as UError, ShearError and so on.</summary>
    public static Table Of(DnsResult dns)
    {
        ArgumentNullException.ThrowIfNull(dns);
        IEnumerable<TableColumn> errors =
            Profile.Fields.Select(field => new TableColumn($"{field}Error", [.. dns.StandardError(field)]));
        return new([.. ProfileColumns([dns.Mean]), .. errors]);
    }

    /// <summary>A row for each shell of a simulation's spectrum: Wavenumber and Spectrum.</summary>
    public static Table OfSpectrum(DnsResult dns)
    {
        ArgumentNullException.ThrowIfNull(dns);
        return new([new("Wavenumber", [.. dns.Wavenumbers]), new("Spectrum", [.. dns.Spectrum])]);
    }

    /// <summary>A row for each point of a slice: Across, Up and Value.</summary>
    public static Table Of(Slice slice)
    {
        ArgumentNullException.ThrowIfNull(slice);
        return new(Columns(
            slice.Values.SelectMany((row, j) => row.Select((value, i) => (i, j, value))),
            ("Across", point => slice.Across[point.i]),
            ("Up", point => slice.Up[point.j]),
            ("Value", point => point.value)));
    }

    private static TableColumn[] Columns<T>(IEnumerable<T> items, params (string Name, Func<T, double> Value)[] columns)
    {
        T[] rows = Require.Items(items, 100_000_000, nameof(items));
        return [.. columns.Select(column => new TableColumn(column.Name, [.. rows.Select(column.Value)]))];
    }

    /// <summary>Profiles one under another, told apart by a first column.</summary>
    private static Table Stacked(string name, (double Key, Profile Profile)[] profiles) => new(
    [
        new(name, [.. profiles.SelectMany(entry => Enumerable.Repeat(entry.Key, entry.Profile.Z.Length))]),
        .. ProfileColumns([.. profiles.Select(entry => entry.Profile)]),
    ]);

    private static TableColumn[] ProfileColumns(Profile[] profiles) =>
    [
        new("z", [.. profiles.SelectMany(profile => profile.Z)]),
        .. Profile.Fields.Select(field => new TableColumn($"{field}", [.. profiles.SelectMany(p => p.Get(field))])),
    ];
}
