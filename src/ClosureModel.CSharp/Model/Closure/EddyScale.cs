using ClosureModel.Numerics;
using static System.FormattableString;

namespace ClosureModel;

/// <summary>How the eddy scale L follows the flow.</summary>
public enum EddyScaleKind
{
    /// <summary>L is given, as a constant or a function of z.</summary>
    Prescribed,

    /// <summary>L is the paper's L_theor of the shear at each point and instant.</summary>
    Theoretical,

    /// <summary>L relaxes towards L_theor over an eddy turnover, and diffuses.</summary>
    Prognostic,

    /// <summary>L is your own formula of the mean state at each point and instant.</summary>
    Formula,
}

/// <summary>A model for the eddy scale L, in the case's unit of length. Lengths lie from 1e-9 to 1e9.</summary>
public sealed class EddyScale
{
    internal const double DefaultFloor = 0.01;

    private const double Least = 1e-9, Most = 1e9;

    private static readonly string[] InputNames = [.. MeanState.InputNames, "Z"];

    private readonly Recording? recording;

    private EddyScale(EddyScaleKind kind, Curve length, double? floor = null, Recording? recording = null) =>
        (Kind, Length, GivenFloor, this.recording) = (kind, length, floor, recording);

    /// <summary>How L follows the flow.</summary>
    public EddyScaleKind Kind { get; }

    /// <summary>
    /// The least L_theor, which would otherwise vanish with the shear. It never exceeds l_max. Unless you set it, a
    /// case lowers this 0.01 to (Re RiPe)^(-1/4) where that is less, which is below every turbulent eddy.
    /// </summary>
    public double Floor => GivenFloor ?? DefaultFloor;

    internal double? GivenFloor { get; }

    /// <summary>L itself when it is prescribed; otherwise l_max. A formula does not read it.</summary>
    internal Curve Length { get; }

    /// <summary>A formula, as it is saved.</summary>
    internal string[]? Lines => recording?.ToLines(InputNames);

    internal bool HasTrigonometry => recording?.HasTrigonometry ?? false;

    /// <summary>The same L everywhere.</summary>
    public static EddyScale Constant(double length) => Of(EddyScaleKind.Prescribed, length);

    /// <summary>L as a function of z. It may be zero on a wall, and nowhere else.</summary>
    public static EddyScale Varying(Func<double, double> length) => Of(EddyScaleKind.Prescribed, length);

    /// <summary>L_theor, with the size of the shear layer as <paramref name="lMax"/>.</summary>
    public static EddyScale Theoretical(double lMax) => Of(EddyScaleKind.Theoretical, lMax);

    /// <summary>L_theor, with l_max a function of z. It may be zero on a wall, and nowhere else.</summary>
    public static EddyScale TheoreticalVarying(Func<double, double> lMax) => Of(EddyScaleKind.Theoretical, lMax);

    /// <summary>The evolving L, with the size of the shear layer as <paramref name="lMax"/>.</summary>
    public static EddyScale Prognostic(double lMax) => Of(EddyScaleKind.Prognostic, lMax);

    /// <summary>The evolving L, with l_max a function of z. It may be zero on a wall, and nowhere else.</summary>
    public static EddyScale PrognosticVarying(Func<double, double> lMax) => Of(EddyScaleKind.Prognostic, lMax);

    /// <summary>L as your own formula, which must be finite and 0 or above. It has no floor unless you set one.</summary>
    public static EddyScale OfFormula(Func<MeanStateAtHeight, Formula> length)
    {
        ArgumentNullException.ThrowIfNull(length);
        return Of(Recording.Of(InputNames.Length, inputs => [length(new() { Inputs = inputs, Z = inputs[^1] })]));
    }

    /// <summary>The paper's L_theor = 1 / (1 / l_max + sqrt(J Pe_S)), with no floor.</summary>
    /// <param name="lMax">The size of the shear layer, above 0.</param>
    /// <param name="jPe">J Pe_S = RiPe / |S|, 0 or above.</param>
    public static double LTheor(double lMax, double jPe) => LTheor(
        Require.Positive(lMax, nameof(lMax)), Require.NonNegative(jPe, nameof(jPe)), 1, 0).Value;

    /// <summary>A copy with this <see cref="Floor"/>, which no case then lowers.</summary>
    public EddyScale WithFloor(double floor) =>
        new(Kind, Length, Require.Between(floor, Least, Most, nameof(floor)), recording);

    /// <inheritdoc/>
    public override string ToString() => Kind switch
    {
        EddyScaleKind.Prescribed => Invariant($"L = {Length}"),
        EddyScaleKind.Theoretical => Invariant($"L = L_theor with l_max = {Length}"),
        EddyScaleKind.Formula => "L = a formula",
        _ => Invariant($"evolving L with l_max = {Length}"),
    };

    internal static EddyScale Of(EddyScaleKind kind, double length) =>
        new(kind, Curve.Of(LengthName(kind), length, Least, Most));

    internal static EddyScale Of(EddyScaleKind kind, Func<double, double> length) =>
        new(kind, Curve.Of(LengthName(kind), length, 0, Most));

    internal static EddyScale Parse(string[] lines) => Of(Recording.Parse(lines, InputNames, 1));

    /// <summary>L_theor with no floor, with the bound of stratification where these constants put it.</summary>
    internal static double LTheor(Constants c, double lMax, double riPe, double shear) =>
        LTheor(lMax, c[Parameter.CZahn] * c[Parameter.CZahn] * riPe, Math.Abs(shear), 0).Value;

    /// <summary>The error for a formula that gave this at a point.</summary>
    internal static ArgumentException Fault(double length, double z, double shear) => new(
        Invariant($"The formula of the eddy scale gives {length:G6} at z = {z:G6}, where the shear is {shear:G6}, ")
        + "but must give a finite length, 0 or above.");

    internal EddyScale WithLength(double length) => new(Kind, Of(Kind, length).Length, GivenFloor);

    /// <summary>The floor in a fluid. The least turbulent L_theor is about 3.5 (nu / RiPe)^(1/4).</summary>
    internal double FloorIn(double viscosity, double riPe) => Kind == EddyScaleKind.Prescribed ? 0
        : GivenFloor ?? (recording is null ? Math.Min(DefaultFloor, Math.Sqrt(Math.Sqrt(viscosity / riPe))) : 0);

    /// <summary>The L that is in balance with a mean state. A formula's faults are passed on, for callers to report.</summary>
    /// <param name="c">The constants.</param>
    /// <param name="at">The mean state.</param>
    /// <param name="place">The height, and <see cref="Length"/> and the floor there.</param>
    /// <param name="size">The magnitude of the shear, if L_theor should not read the state's own.</param>
    internal Formula InBalance(
        Coefficients c, MeanState at, (Formula Z, Formula Length, Formula Floor) place, Formula? size = null) =>
        Kind == EddyScaleKind.Prescribed ? place.Length
        : recording?.Replay([.. at.Inputs, place.Z])[0] is { } own
            ? Formula.IfPositive(-own, own, Formula.Max(own, place.Floor))
        : LTheor(
            place.Length,
            c[Parameter.CZahn] * c[Parameter.CZahn] * at.RiPe,
            size ?? Formula.Hypot(at.Shear, at.SpanwiseShear),
            place.Floor);

    /// <summary><see cref="Length"/> at each node.</summary>
    internal double[] LengthsOn(Grid grid, Boundary boundary) => grid.Map(i =>
    {
        double z = grid.Nodes[i], length = Length.At(z);
        return length > 1e-12 || (boundary == Boundary.Walls && (i == 0 || i == grid.Count - 1))
            ? length
            : throw new ArgumentOutOfRangeException(
                Length.Name,
                Invariant($"{Length.Name} is {length} at z = {z:G6}, but must be above 1e-12 away from a wall."));
    });

    private static EddyScale Of(Recording recording) => new(EddyScaleKind.Formula, Constant(1).Length, null, recording);

    /// <summary>L_theor, multiplied through by sqrt|S| so that zero shear needs no special case.</summary>
    private static Formula LTheor(Formula lMax, Formula riPe, Formula size, Formula floor)
    {
        Formula root = Formula.Sqrt(size), buoyant = lMax * Formula.Sqrt(riPe);
        return Formula.IfPositive(buoyant, Formula.Max(lMax * root / (root + buoyant), Formula.Min(lMax, floor)), lMax);
    }

    private static string LengthName(EddyScaleKind kind) => kind == EddyScaleKind.Prescribed ? "L" : "l_max";
}
