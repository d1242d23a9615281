using System.Text.Json;
using ClosureModel.Files;
using static ClosureModel.Files.JsonFile;

namespace ClosureModel.Stars;

/// <summary>
/// A star as JSON. As in MESA, 1e99 stands for a value that is not known, and here -1e99 for an infinite one.
/// </summary>
internal sealed record SavedStar(
    string? Format,
    int Version,
    string Name,
    bool HasRotation,
    string[] Notes,
    Dictionary<string, double> Constants,
    Dictionary<string, double[]> Zones,
    Dictionary<string, double[][]> Species,
    Dictionary<string, double[]> OwnMixing,
    double? AgeInYears = null,
    string? Tracer = null,
    Evolved? Evolved = null,
    SavedCase.SavedTerm[]? Terms = null) : IDocument
{
    private const string FormatName = "ClosureModel.Star";
    private const double Marker = 1e99;

    private static readonly (string Name, Func<Shell, double> Of)[] Columns =
    [
        ("radius", s => s.Radius), ("mass", s => s.Mass), ("n2", s => s.N2), ("compositionN2", s => s.CompositionN2),
        ("omega", s => s.Omega), ("thermalDiffusivity", s => s.ThermalDiffusivity), ("viscosity", s => s.Viscosity),
        ("compositionDiffusivity", s => s.CompositionDiffusivity ?? s.Viscosity), ("outerScale", s => s.OuterScale),
        ("lacksEstimate", s => s.LacksEstimate ? 1 : 0), ("compositionDoubt", s => s.CompositionDoubt),
        ("isMarkedConvective", s => s.IsMarkedConvective ? 1 : 0), ("overshoot", s => s.Overshoot),
        ("ownDiffusivity", s => s.OwnDiffusivity), ("ownViscosity", s => s.OwnViscosity),
        ("flattening", s => s.Flattening), ("number", s => s.Number), ("density", s => s.Matter!.Density),
        ("pressure", s => s.Matter!.Pressure), ("temperature", s => s.Matter!.Temperature),
        ("heatCapacity", s => s.Matter!.HeatCapacity), ("hydrogen", s => s.Matter!.Hydrogen),
        ("burning", s => s.Matter!.Burning),
    ];

    public static void Write(string path, StarState star) => JsonFile.Write(path, new SavedStar(
        FormatName,
        1,
        star.Name,
        star.HasRotation,
        star.Notes,
        star.Constants.InUse.ToDictionary(each => $"{each.Symbol}", each => star.Constants[each.Symbol]),
        Columns.ToDictionary(column => column.Name, column => Marked([.. star.Shells.Select(column.Of)])),
        star.Species.ToDictionary(each => each.Name, each => Array.ConvertAll(each.Variants, Marked)),
        star.OwnMixing.ToDictionary(each => each.Name, each => Marked(each.Values)),
        star.AgeInYears,
        star.Tracer,
        star.Evolved,
        star.Constants.Terms.IsEmpty
            ? null
            : [.. star.Constants.Terms.Select(SavedCase.SavedTerm.Of)]));

    public static StarState Read(string path) =>
        Read<SavedStar, StarState>(path, "a saved star", FormatName, 1, saved => saved.ToState());

    private static double[] Marked(double[] values) =>
        Array.ConvertAll(values, value => double.IsNaN(value) ? Marker : double.IsInfinity(value) ? -Marker : value);

    private StarState ToState()
    {
        double[] radius = Sized(Zones.GetValueOrDefault("radius"), 2, int.MaxValue, "zones.radius");
        double[] Values(double[]? values, string name) => Array.ConvertAll(
            Sized(values, radius.Length, name),
            value => value == Marker ? double.NaN : value == -Marker ? double.PositiveInfinity : value);
        var zones = Columns.ToDictionary(
            column => column.Name, column => Values(Zones.GetValueOrDefault(column.Name), $"zones.{column.Name}"));
        Shell At(int i)
        {
            double Of(string name) => zones[name][i];
            double Size(string name) => Of(name) < 0 ? throw new JsonException($"zones.{name} is negative.") : Of(name);
            double r = Require.Between(Of("radius"), i == 0 ? 0 : radius[i - 1], 1e50, "a radius");
            return new(r, Size("mass"), Of("n2"), Of("compositionN2"), Of("omega"))
            {
                ThermalDiffusivity = Size("thermalDiffusivity"),
                Viscosity = Size("viscosity"),
                CompositionDiffusivity = Size("compositionDiffusivity"),
                OuterScale = Size("outerScale"),
                LacksEstimate = Of("lacksEstimate") != 0,
                CompositionDoubt = Size("compositionDoubt"),
                IsMarkedConvective = Of("isMarkedConvective") != 0,
                Overshoot = Size("overshoot"),
                OwnDiffusivity = Size("ownDiffusivity"),
                OwnViscosity = Size("ownViscosity"),
                Flattening = Size("flattening"),
                Number = (int)Of("number"),
                Matter = new(Size("density"), Size("pressure"), Size("temperature"), Size("heatCapacity"),
                    Of("hydrogen"))
                {
                    Burning = Size("burning"),
                },
            };
        }

        if (Evolved is not null)
        {
            _ = Values(Evolved.MeanDiffusivity, "evolved.meanDiffusivity");
            _ = Values(Evolved.LenientOmega ?? radius, "evolved.lenientOmega");
        }

        return new(Name, [.. Enumerable.Range(0, radius.Length).Select(At)], HasRotation)
        {
            Notes = Sized(Notes, 0, int.MaxValue, "notes"),
            Constants = Sized(Terms ?? [], 0, 1000, "terms").Aggregate(
                ClosureModel.Constants.Of(each => Constants.GetValueOrDefault($"{each.Symbol}", each.Default)),
                (constants, term) => constants.WithTerm(term.ToTerm())),
            AgeInYears = AgeInYears,
            Species =
            [
                .. Species.Select(each => new Species(
                    each.Key, [.. Sized(each.Value, 1, 4, each.Key).Select(values => Values(values, each.Key))])),
            ],
            Tracer = Tracer is null || Species.ContainsKey(Tracer)
                ? Tracer
                : throw new JsonException($"The tracer {Tracer} is not among the species."),
            OwnMixing = [.. OwnMixing.Select(each => (each.Key, Values(each.Value, each.Key)))],
            Evolved = Evolved,
        };
    }
}
