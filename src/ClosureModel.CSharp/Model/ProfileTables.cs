using ClosureModel.Files;
using static ClosureModel.Files.ItemColumns;

namespace ClosureModel.Model;

/// <summary>Profiles and runs as tables, whose columns bear the names of their properties.</summary>
internal static class ProfileTables
{
    public static Table Of(Profile profile)
    {
        ArgumentNullException.ThrowIfNull(profile);
        return new(ProfileColumns([profile]));
    }

    public static Table Of(Run run)
    {
        ArgumentNullException.ThrowIfNull(run);
        return Stacked("t", [.. run.Profiles.Select(profile => (profile.Time, profile))]);
    }

    public static Table Of(IEnumerable<Energies> history) =>
        new(Columns(history, ("t", e => e.Time), ("Ux2", e => e.Ux2), ("Uy2", e => e.Uy2), ("Uz2", e => e.Uz2)));

    /// <summary>Profiles one under another, told apart by a first column.</summary>
    private static Table Stacked(string name, (double Key, Profile Profile)[] profiles) => new(
    [
        new(name, [.. profiles.SelectMany(entry => Enumerable.Repeat(entry.Key, entry.Profile.Z.Length))]),
        .. ProfileColumns([.. profiles.Select(entry => entry.Profile)]),
    ]);

    public static TableColumn[] ProfileColumns(Profile[] profiles) =>
    [
        new("z", [.. profiles.SelectMany(profile => profile.Z)]),
        .. profiles[0].FieldsInUse
            .Select(field => new TableColumn($"{field}", [.. profiles.SelectMany(p => p.Get(field))])),
    ];
}
