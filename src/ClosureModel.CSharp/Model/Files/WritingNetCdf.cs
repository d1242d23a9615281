using ClosureModel.Files;

namespace ClosureModel;

public sealed partial class Profile
{
    /// <summary>Saves every field along z as NetCDF, with the case as attributes. The write is atomic.</summary>
    public void WriteNetCdf(string path)
    {
        var file = ProfileNetCdf.Begin(IsSteady ? "Steady profile" : "Profile", this, Warnings);
        ProfileNetCdf.DescribeClosure(file, this);
        if (!IsSteady)
        {
            file.Describe("time", Time);
        }

        foreach (var (field, longName) in ProfileNetCdf.FieldsOf(Case))
        {
            file.Add($"{field}", longName, ["z"], [Get(field)]);
        }

        file.Write(path);
    }
}

public sealed partial class Run
{
    /// <summary>
    /// Saves every field along time and z, and the history of the energies, as NetCDF. The write is atomic.
    /// </summary>
    public void WriteNetCdf(string path)
    {
        var file = ProfileNetCdf.Begin("Run", Final, Warnings);
        ProfileNetCdf.DescribeClosure(file, Final);
        file.AddAxis("time", "time", Times, isTime: true);
        IEnumerable<double> Row(Profile profile, Field field) =>
            profile.Z.SequenceEqual(Final.Z) ? profile.Get(field) : Final.Z.Select(z => profile.Interpolate(field, z));
        foreach (var (field, longName) in ProfileNetCdf.FieldsOf(Case))
        {
            file.Add($"{field}", longName, ["time", "z"], Profiles.Select(profile => Row(profile, field)));
        }

        ProfileNetCdf.AddHistory(file, History);
        file.Write(path);
    }
}
