using System.Text.Json;
using ClosureModel.Files;
using ClosureModel.Numerics;
using static ClosureModel.Files.JsonFile;

namespace ClosureModel.Model;

/// <summary>A case as it is saved. docs/saved-runs.md lists the members.</summary>
internal sealed record SavedCase(
    SavedCase.SavedFlow Flow,
    double Reynolds,
    double RiPe,
    SavedCase.SavedScale EddyScale,
    Dictionary<string, JsonElement> Constants,
    double Perturbation,
    int Points,
    double Tolerance,
    int MaxSteps,
    SavedCase.Samples? Stratification = null,
    FinitePeclet? FinitePeclet = null,
    SavedCase.SavedStart? Start = null,
    Rotation? Rotation = null,
    Composition? Composition = null,
    SavedCase.SavedTerm[]? Terms = null,
    string[]? Modulation = null)
{
    /// <summary>The version that added rotation, composition, formulas and carried unknowns.</summary>
    private const int RotatingVersion = 3;

    /// <summary>
    /// The version that added modulation, trigonometry, and terms of other kinds or with more constants.
    /// </summary>
    private const int ModulatedVersion = 4;

    /// <summary>The latest version of the format, which a new constant raises.</summary>
    public static int LatestVersion =>
        Math.Max(ModulatedVersion, ClosureModel.Constants.Declared.Max(constant => constant.Since));

    /// <summary>The first version that can hold a case. An earlier reader would pass over its new constants.</summary>
    public static int VersionOf(Case c) => Math.Max(
        Math.Max(c.Constants.Version, c.Start is { } start ? VersionOf(start) : 1),
        NeedsModulatedVersion(c) ? ModulatedVersion
        : c is { Rotation: null, Composition: null, UniformShear: null, Constants.Terms: [], EddyScale.Lines: null }
            && !IsFloorFixed(c) ? 1
        : RotatingVersion);

    public static int VersionOf(Profile profile) =>
        Math.Max(VersionOf(profile.Case), profile.Carried is null ? 1 : RotatingVersion);

    public static SavedCase Of(Case c)
    {
        (Flow flow, Constants k, EddyScale scale, Grid grid) = (c.Flow, c.Constants, c.EddyScale, c.NewGrid());
        Samples? Sample(Curve curve) => curve.Constant is null ? Samples.Of(curve, grid) : null;
        bool isBuiltIn = Model.Flow.BuiltIn(flow.Name, flow.Shape) is not null;
        return new(
            isBuiltIn
                ? new(flow.Name, flow.Height, flow.Shape)
                : new(flow.Name, flow.Height, null, flow.Drive, Sample(flow.Curve), flow.UniformShear),
            c.Reynolds,
            c.RiPe,
            new(
                scale.Kind,
                scale.Floor,
                scale.Lines is null ? scale.Length.Constant : null,
                Sample(scale.Length),
                scale.Lines,
                IsFloorFixed(c) ? true : null),
            k.InUse.ToDictionary(NameOf, constant => JsonSerializer.SerializeToElement(k[constant.Symbol])),
            c.Perturbation,
            c.Points,
            c.Tolerance,
            c.MaxSteps,
            Sample(c.Stratification),
            c.FinitePeclet,
            c.Start is { } start ? new(Of(start.Case), SavedProfile.Of(start, null)) : null,
            c.Rotation,
            c.Composition,
            k.Terms.IsEmpty ? null : [.. k.Terms.Select(SavedTerm.Of)],
            c.Modulation?.Lines);
    }

    public Case ToCase()
    {
        Case c = Case.Of(Flow.ToFlow());
        double? period = c.Boundary == Boundary.Periodic ? c.Height : null;
        EddyScale scale = EddyScale.Kind == EddyScaleKind.Formula ? ClosureModel.EddyScale.Parse(EddyScale.Formula ?? [])
            : EddyScale.Length is { } length ? ClosureModel.EddyScale.Of(EddyScale.Kind, length)
            : ClosureModel.EddyScale.Of(EddyScale.Kind, Samples.ToFunction(EddyScale.Samples, period, keepShape: true));
        bool isDefault = EddyScale is { Floor: ClosureModel.EddyScale.DefaultFloor, IsFloorFixed: not true };
        Constants constants = Sized(Terms ?? [], 0, 1000, "terms").Aggregate(
            ClosureModel.Constants.Of(ValueOf), (k, term) => k.WithTerm(term.ToTerm()));
        c = c.WithReynolds(Reynolds).WithRiPe(RiPe).WithEddyScale(isDefault ? scale : scale.WithFloor(EddyScale.Floor))
            .WithConstants(constants)
            .WithPerturbation(Perturbation).WithPoints(Points).WithTolerance(Tolerance).WithMaxSteps(MaxSteps)
            .WithFinitePeclet(FinitePeclet).With(Rotation, Composition)
            .With(Modulation is null ? null : Model.Modulation.Parse(Modulation));
        c = Stratification is null
            ? c
            : c.WithStratification(Samples.ToFunction(Stratification, period, keepShape: true));
        return Start is null ? c : c.WithStart(Start.Profile.ToProfile(Start.Case.ToCase(), null));
    }

    private static bool NeedsModulatedVersion(Case c) => c.IsModulated || c.EddyScale.HasTrigonometry
        || c.Constants.Terms.Any(term => term.IsSigned || term.Parameters.Length > 1 || !term.Record.IsOfVersion3);

    /// <summary>A floor of 0.01 is read as the default, so it is marked where it was given and the default is less.</summary>
    private static bool IsFloorFixed(Case c) => c.EddyScale.GivenFloor == ClosureModel.EddyScale.DefaultFloor
        && (c.EddyScale.Lines is not null || c.LeastDefaultFloor < c.EddyScale.Floor);

    private static string NameOf(ConstantAttribute constant) =>
        JsonNamingPolicy.CamelCase.ConvertName($"{constant.Symbol}");

    private double ValueOf(ConstantAttribute constant) =>
        !Constants.TryGetValue(NameOf(constant), out JsonElement saved) && constant.Since > 1 ? constant.Default
        : saved.ValueKind == JsonValueKind.Number ? saved.GetDouble()
        : throw new JsonException($"constants has no number for {NameOf(constant)}.");

    internal sealed record SavedFlow(
        string Name,
        double Height,
        double? Shape = null,
        Drive? Drive = null,
        Samples? Samples = null,
        double? Shear = null)
    {
        public Flow ToFlow() => Shear is { } shear ? Model.Flow.Uniform(Height, shear) : Drive is { } drive
            ? Model.Flow.Custom(
                Height, drive, Samples.ToFunction(Samples, drive == Model.Drive.Shear ? null : Height, false))
                with
            { Name = Name }
            : Model.Flow.BuiltIn(Name, Shape)
                ?? throw new JsonException($"The flow '{Name}' is not built in, and has no samples.");
    }

    internal sealed record SavedScale(
        EddyScaleKind Kind,
        double Floor,
        double? Length = null,
        Samples? Samples = null,
        string[]? Formula = null,
        bool? IsFloorFixed = null);

    internal sealed record SavedTerm(
        string Name,
        double Value,
        string[] Formula,
        TermKind? Kind = null,
        bool? IsSigned = null,
        Dictionary<string, double>? Constants = null)
    {
        public static SavedTerm Of(Term term) => new(
            term.Name,
            term.Value,
            term.Record.Lines,
            term.Kind == TermKind.Stress ? null : term.Kind,
            term.IsSigned ? true : null,
            term.Parameters.Length == 1 ? null : term.Parameters.Skip(1).ToDictionary(ParameterNames.Name, term.Get));

        public Term ToTerm()
        {
            Term term = (Constants ?? []).Aggregate(
                Term.Parse(Kind ?? TermKind.Stress, Name, Value, Formula),
                (sum, more) => sum.WithConstant(more.Key, more.Value));
            return IsSigned == true ? term.WithEitherSign() : term;
        }
    }

    internal sealed record SavedStart(SavedCase Case, SavedProfile Profile);

    /// <summary>
    /// A user's function at every height where the solver reads it: the nodes and the cells' centres.
    /// </summary>
    internal sealed record Samples(double[] Z, double[] Values)
    {
        public static Samples Of(Curve curve, Grid grid)
        {
            double[] z = [.. grid.Nodes.Concat(grid.Centres).Distinct().Order()];
            return new(z, Array.ConvertAll(z, curve.At));
        }

        public static Func<double, double> ToFunction(Samples? saved, double? period, bool keepShape)
        {
            double[] z = SavedProfile.Heights(saved?.Z, period), values = Sized(saved!.Values, z.Length, "values");
            return period is { } height
                ? Interpolant.Periodic(z, values, height, keepShape)
                : Interpolant.Through(z, values, keepShape);
        }
    }
}
