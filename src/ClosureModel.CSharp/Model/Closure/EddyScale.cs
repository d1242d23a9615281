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
}

/// <summary>A model for the eddy scale L, in the case's unit of length. Lengths lie from 1e-9 to 1e9.</summary>
public sealed class EddyScale
{
    private const double Least = 1e-9, Most = 1e9, DefaultFloor = 0.01;

    private EddyScale(EddyScaleKind kind, Curve length, double floor = DefaultFloor)
    {
        Kind = kind;
        Length = length;
        Floor = floor;
    }

    /// <summary>How L follows the flow.</summary>
    public EddyScaleKind Kind { get; }

    /// <summary>The least L_theor, which would otherwise vanish with the shear. It never exceeds l_max.</summary>
    public double Floor { get; }

    /// <summary>L itself when it is prescribed; otherwise l_max.</summary>
    internal Curve Length { get; }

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

    /// <summary>The paper's L_theor = 1 / (1 / l_max + sqrt(J Pe_S)), with no floor.</summary>
    /// <param name="lMax">The size of the shear layer, above 0.</param>
    /// <param name="jPe">J Pe_S = RiPe / |S|, 0 or above.</param>
    public static double LTheor(double lMax, double jPe) => LTheor<Real>(
        Require.Positive(lMax, nameof(lMax)), Require.NonNegative(jPe, nameof(jPe)), 1, 0).Value;

    /// <summary>A copy with this <see cref="Floor"/>. The default is 0.01.</summary>
    public EddyScale WithFloor(double floor) => new(Kind, Length, Require.Between(floor, Least, Most, nameof(floor)));

    /// <inheritdoc/>
    public override string ToString() => Kind switch
    {
        EddyScaleKind.Prescribed => Invariant($"L = {Length}"),
        EddyScaleKind.Theoretical => Invariant($"L = L_theor with l_max = {Length}"),
        _ => Invariant($"evolving L with l_max = {Length}"),
    };

    internal static EddyScale Of(EddyScaleKind kind, double length) =>
        new(kind, Curve.Of(LengthName(kind), length, Least, Most));

    internal static EddyScale Of(EddyScaleKind kind, Func<double, double> length) =>
        new(kind, Curve.Of(LengthName(kind), length, 0, Most));

    /// <summary>L_theor, multiplied through by sqrt|S| so that zero shear needs no special case.</summary>
    internal static T LTheor<T>(T lMax, T riPe, T shear, double floor)
        where T : struct, IScalar<T>
    {
        T root = T.Sqrt(Scalar.Abs(shear)), buoyant = lMax * T.Sqrt(riPe);
        return T.IfPositive(buoyant, Scalar.Max(lMax * root / (root + buoyant), Scalar.Min(lMax, floor)), lMax);
    }

    /// <summary>The same, with the bound of stratification where these constants put it.</summary>
    internal static T LTheor<T>(Constants c, T lMax, T riPe, T shear, double floor)
        where T : struct, IScalar<T> => LTheor(lMax, c[Parameter.CZahn] * c[Parameter.CZahn] * riPe, shear, floor);

    /// <summary>The L that is in balance with this shear, given <see cref="Length"/> at the same place.</summary>
    internal T InBalance<T>(Constants c, T length, T riPe, T shear)
        where T : struct, IScalar<T> =>
        Kind == EddyScaleKind.Prescribed ? length : LTheor(c, length, riPe, shear, Floor);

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

    private static string LengthName(EddyScaleKind kind) => kind == EddyScaleKind.Prescribed ? "L" : "l_max";
}
