using System.Collections.Immutable;
using System.Runtime.InteropServices;
using System.Text.Json;
using ClosureModel.Numerics;
using static ClosureModel.Files.JsonFile;

namespace ClosureModel.Model;

/// <summary>The energies against time, a column each.</summary>
internal sealed record SavedHistory(double[] Time, double[] Ux2, double[] Uy2, double[] Uz2)
{
    public static SavedHistory Of(IReadOnlyList<Energies> history) => new(
        [.. history.Select(e => e.Time)],
        [.. history.Select(e => e.Ux2)],
        [.. history.Select(e => e.Uy2)],
        [.. history.Select(e => e.Uz2)]);

    public Energies[] ToEnergies()
    {
        int count = Sized(Time, 1, int.MaxValue, "time").Length;
        double[] x = Sized(Ux2, count, "ux2"), y = Sized(Uy2, count, "uy2"), z = Sized(Uz2, count, "uz2");
        return [.. Time.Select((time, i) => new Energies(time, x[i], y[i], z[i]))];
    }
}

/// <summary>A result's cost and warnings.</summary>
internal sealed record SavedWork(double Seconds, long Steps, long Evaluations, SavedWork.SavedWarning[] Warnings)
{
    public static SavedWork Of(Cost cost, ImmutableArray<Warning> warnings) => new(
        cost.Elapsed.TotalSeconds,
        cost.Steps,
        cost.Evaluations,
        [.. warnings.Select(w => new SavedWarning(w.Kind, w.Message))]);

    public Cost ToCost() => new(
        new((long)Math.Round(Require.Between(Seconds, 0, 1e11, "seconds") * TimeSpan.TicksPerSecond)),
        Steps,
        Evaluations);

    public ImmutableArray<Warning> ToWarnings() =>
        [.. Sized(Warnings, 0, int.MaxValue, "warnings").Select(saved => new Warning(saved.Kind, saved.Message))];

    internal sealed record SavedWarning(WarningKind Kind, string Message);
}

/// <summary>A profile without its case. It leaves out Z if that is the previous profile's.</summary>
internal sealed record SavedProfile(
    double Time,
    bool IsSteady,
    SavedWork Work,
    Dictionary<Field, double[]> Fields,
    double[]? Z = null,
    double[]? CellVelocity = null,
    double[]? CellTemperature = null,
    Dictionary<Unknown, double[]>? Carried = null)
{
    public static SavedProfile Of(Profile profile, Profile? previous) => new(
        profile.Time,
        profile.IsSteady,
        SavedWork.Of(profile.Cost, profile.Warnings),
        Profile.Fields.Where(field => field < Field.Temperature || profile.Get(field).Any(value => value != 0))
            .ToDictionary(field => field, field => ImmutableCollectionsMarshal.AsArray(profile.Get(field))!),
        previous is not null && previous.Z.SequenceEqual(profile.Z) ? null : profile.Grid.Nodes,
        profile.CellVelocity,
        profile.CellTemperature,
        profile.Carried);

    public static double[] Heights(double[]? saved, double? below)
    {
        double[] z = Sized(saved, 2, int.MaxValue, "z");
        return z[0] >= 0 && !(z[^1] >= below) && z.Zip(z.Skip(1)).All(pair => pair.First < pair.Second)
            ? z
            : throw new JsonException("z must increase, and lie within the domain.");
    }

    public Profile ToProfile(Case flowCase, Profile? previous)
    {
        bool periodic = flowCase.Boundary == Boundary.Periodic;
        Grid grid = Z is null && previous is not null
            ? previous.Grid
            : Grid.Through(
                Heights(Z, periodic ? flowCase.Height : flowCase.Height * (1 + 1e-12)), flowCase.Height, periodic);
        double[]? Optional(double[]? values, string name) => values is null ? null : Sized(values, grid.Count, name);
        var fields = Profile.Fields.Where(field => field < Field.Temperature || Fields.ContainsKey(field))
            .ToDictionary(field => field, field => Sized(Fields.GetValueOrDefault(field), grid.Count, $"{field}"));
        return new(flowCase, Require.Between(Time, previous?.Time ?? 0, double.MaxValue, "time"), grid, fields)
        {
            IsSteady = IsSteady,
            Cost = Work.ToCost(),
            Warnings = Work.ToWarnings(),
            CellVelocity = Optional(CellVelocity, "cellVelocity"),
            CellTemperature = Optional(CellTemperature, "cellTemperature"),
            Carried = Carried?.ToDictionary(pair => pair.Key, pair => Sized(pair.Value, grid.Count, $"{pair.Key}")),
        };
    }
}
