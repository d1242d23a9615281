using System.Globalization;
using System.Numerics;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using ClosureModel.Files;
using static System.FormattableString;

namespace ClosureModel.Internal.Dns;

/// <summary>
/// The lines of a checkpoint that say what shaped its trajectory and its samples. The end, the mean's window and the threads do not,
/// and may change on resuming.
/// </summary>
internal static class Identity
{
    private const string Walls = "walls", Tracer = "a tracer", Subgrid = "the subgrid model", Budgets = "stress budgets";
    private const string BoxPrefix = "a box of ", PecletPrefix = " and Pe = ";
    private const string ShearPrefix = "a uniform shear of ", RotationPrefix = "Omega x latitude = ";
    private const string CompositionPrefix = "N_mu^2 x Sc = ", StretchPrefix = "a stretch of ";

    private static readonly string[] None = [];

    public static string[] Of(Case flowCase, DnsSettings settings, Equation equation)
    {
        var box = equation.Box;
        string Of(Complex[] pencil) => Fingerprint(box.HasWalls ? pencil : pencil[box.Z.Cutoff..]);
        string Given(NoisyFlow start) =>
            Invariant($"mean flow {Of(start.MeanFlow)} and noise of variance {start.Variance:G6}");
        var start = settings.Start switch
        {
            DnsStart.Closure when flowCase.Flow.UniformShear is null =>
                box.HasWalls ? "a mixing-length flow" : "the closure's steady flow",
            DnsStart.Jet => "the widest jet",
            DnsStart.Velocity => $"velocity {Fingerprint(Probes(settings, box))}",

            // By name alone, so that the run can be moved, and resumed once its source is deleted.
            DnsStart.Checkpoint => $"the checkpoint {Path.GetFileName(settings.Source)!.ReplaceLineEndings(" ")}",
            _ => Given(Start.NoisyFlowOf(flowCase, settings, box)!),
        };
        var stratification = equation.Stratification is { } shape
            ? Of(box.ToPencil([.. shape.Select(value => (Complex)value)]))
            : "uniform";
        return
        [
            Invariant($"{box.X.Points} x {box.Y.Points} x {box.Z.Points} points"),
            Invariant($"{BoxPrefix}{box.X.Length:G9} x {box.Y.Length:G9} x {box.Z.Length:G9}"),
            Invariant($"Re = {flowCase.Reynolds}"),
            Invariant($"RiPe = {flowCase.RiPe}")
                + (flowCase.FinitePeclet is { } heat ? Invariant($"{PecletPrefix}{heat.Peclet}") : ""),
            $"forcing {Of(equation.Forcing)}"
                + (flowCase.Modulation is { } modulation ? $" times the modulation #{Hash(modulation.Lines)}" : ""),
            $"stratification {stratification}",
            $"a start from {start}",
            Invariant($"seed {settings.Seed}"),
            Invariant($"samples every {settings.SampleInterval}"),
            Invariant($"Courant number {settings.Courant}"),
            .. Options(box.HasWalls, equation.Physics),
            .. settings.WallStretch is { } stretch and not Boxes.DefaultStretch
                ? [Invariant($"{StretchPrefix}{stretch}")]
                : None,
        ];
    }

    /// <summary>The last lines, which version 1 did not have. Any physics that version 2 lacked ends them.</summary>
    public static string[] Options(bool hasWalls, AddedPhysics physics) =>
    [
        hasWalls ? Walls : "no walls",
        physics.Tracer ? Tracer : "no tracer",
        physics.SubgridModel ? Subgrid : "no subgrid model",
        .. physics.Shear is { } shear ? [Invariant($"{ShearPrefix}{shear}")] : None,
        .. physics.Rotation is { } r ? [Invariant($"{RotationPrefix}{r.Omega} x {r.Latitude}")] : None,
        .. physics.Composition is { } c ? [Invariant($"{CompositionPrefix}{c.N2} x {c.Schmidt}")] : None,
        .. physics.StressBudgets ? [Budgets] : None,
    ];

    /// <summary>
    /// A hash of what the lines name but do not describe: the checkpoint that a run starts from, or the case that the
    /// closure solves for its default start. Null if there is neither, or that checkpoint is gone.
    /// </summary>
    public static string? BeginningOf(Case flowCase, DnsSettings settings) => settings switch
    {
        { Source: { } source } => CheckpointFile.Peek(source) is { } header
            ? BeginningOf(header.Identity, header.Beginning, header.Time)
            : null,
        { Start: DnsStart.Closure } when flowCase.Boundary == Boundary.Periodic =>
            Hash(Leaves(JsonSerializer.Deserialize<JsonElement>(JsonFile.ToBytes(SavedCase.Of(flowCase))))),
        _ => null,
    };

    /// <summary>The same for a start from another run at some time.</summary>
    public static string BeginningOf(string[] source, string? beginning, double time) =>
        Hash([.. source, beginning ?? "", Invariant($"{time:G9}")]);

    /// <summary>The first way in which a checkpoint's run differs from another, in words; or null.</summary>
    public static string? Difference(CheckpointHeader saved, string[] wanted, string? beginning) =>
        saved.Identity.Append("nothing more").Zip(wanted.Append("nothing more"))
            .Where(line => line.First != line.Second)
            .Select(line => $"is from a run with {line.First}, but this run has {line.Second}")
            .FirstOrDefault()
        ?? (Differ(saved.Beginning, beginning)
            ? "is from a run that began otherwise: the checkpoint or the closure's case that it starts from has changed"
            : null);

    /// <summary>Whether two beginnings are both known, and not the same. Files before version 3 hold none.</summary>
    public static bool Differ(string? saved, string? wanted) =>
        saved is not null && wanted is not null && saved != wanted;

    /// <summary>The grid and the fields that these lines describe.</summary>
    public static (Box Box, AddedPhysics Physics) ShapeOf(string[] lines)
    {
        static double[] Numbers(string text) =>
            [.. text.Split(" x ").Select(part => double.Parse(part.Split(' ')[0], CultureInfo.InvariantCulture))];
        var axes = Numbers(lines[0])
            .Zip(Numbers(lines[1][BoxPrefix.Length..]), (n, length) => new Axis((int)n, length)).ToArray();
        var peclet = lines[3].Split(PecletPrefix) is [_, var number] ? Numbers(number)[0] : 0;
        double[]? After(string prefix) =>
            Array.Find(lines, line => line.StartsWith(prefix, StringComparison.Ordinal)) is { } found
                ? Numbers(found[prefix.Length..])
                : null;
        return (
            Boxes.Of(axes[0], axes[1], axes[2], lines.Contains(Walls), After(StretchPrefix)?[0]),
            new(lines.Contains(Tracer), lines.Contains(Subgrid), peclet, After(ShearPrefix)?[0])
            {
                Rotation = After(RotationPrefix) is [var omega, var latitude] ? new(omega, latitude) : null,
                Composition = After(CompositionPrefix) is [var n2, var schmidt] ? new(n2, schmidt) : null,
                StressBudgets = lines.Contains(Budgets),
            });
    }

    /// <summary>The numbers of the flow that these lines describe.</summary>
    public static (double Reynolds, double RiPe) NumbersOf(string[] lines)
    {
        static double Value(string line) => double.Parse(line.Split(' ')[2], CultureInfo.InvariantCulture);
        return (Value(lines[2]), Value(lines[3]));
    }

    private static string Hash(IEnumerable<string> parts) =>
        Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', parts))))[..16];

    // Numbers are cut to single precision, for the same reason as in a fingerprint. A start's cost decides nothing.
    private static IEnumerable<string> Leaves(JsonElement json) => json.ValueKind switch
    {
        JsonValueKind.Object => json.EnumerateObject().Where(member => member.Name != "work")
            .SelectMany(member => Leaves(member.Value).Prepend(member.Name)),
        JsonValueKind.Array => json.EnumerateArray().SelectMany(Leaves),
        JsonValueKind.Number => [Invariant($"{(float)json.GetDouble()}")],
        _ => [json.GetRawText()],
    };

    // Points that no symmetry of a field is likely to relate.
    private static Complex[] Probes(DnsSettings settings, Box box) => [.. Enumerable.Range(1, 48).Select(i =>
        (Complex)Start.Evaluate(
            settings.Velocity!,
            i % 3,
            i * Math.Sqrt(2) % 1 * box.X.Length,
            i * Math.Sqrt(3) % 1 * box.Y.Length,
            i * Math.Sqrt(5) % 1 * box.Z.Length))];

    // Tells functions apart, but unlike a hash it survives the last digits that differ between maths libraries.
    private static string Fingerprint(Complex[] values)
    {
        var turned = values.Select((value, k) =>
            (value.Real * Math.Cos(k + 0.5)) + (value.Imaginary * Math.Sin(k + 0.5)));
        return Invariant($"#{turned.Sum():G6}");
    }
}
