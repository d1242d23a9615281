using MathNet.Numerics.RootFinding;

namespace ClosureModel;

/// <summary>
/// The closure in a uniform, steady shear. It has two parameters, both 0 or above: the stratification
/// sigma = J Pe_S L^2 / C_nukappa, and the viscosity epsilon = C_nu / (Re_S L^2).
/// </summary>
public static class Local
{
    /// <summary>Damping this many times faster than the shear leaves no turbulence.</summary>
    private const double Beyond = 1e3;

    /// <summary>The stable turbulent state, or null where the flow can only be laminar.</summary>
    public static LocalState? Turbulent(Constants constants, double sigma, double epsilon) =>
        IsCubic(constants, sigma, epsilon)
            ? new LocalCubic(constants, sigma, epsilon).Turbulent()
            : StateOf(Balance(constants, sigma, epsilon).Turbulent());

    /// <summary>
    /// The repelling state that a perturbation must exceed, or null where the flow can only be laminar.
    /// </summary>
    public static LocalState? Threshold(Constants constants, double sigma, double epsilon) =>
        IsCubic(constants, sigma, epsilon)
            ? new LocalCubic(constants, sigma, epsilon).Threshold()
            : GeneralThreshold(constants, sigma, epsilon);

    /// <summary>The largest sigma with a turbulent state, or null if viscosity alone forbids one.</summary>
    public static double? CriticalSigma(Constants constants, double epsilon) =>
        Margin(constants, 0, epsilon) > 0 ? null
        : epsilon == 0 && IsCubic(constants, 0, 0) ? PapersCriticalSigma(constants)
        : Fold(sigma => Margin(constants, sigma, epsilon), 2 * PapersCriticalSigma(constants));

    /// <summary>The largest epsilon with a turbulent state, or null if stratification alone forbids one.</summary>
    public static double? CriticalEpsilon(Constants constants, double sigma) =>
        Margin(constants, sigma, 0) > 0 ? null : Fold(epsilon => Margin(constants, sigma, epsilon), 1);

    /// <summary>The closed form of lambda at epsilon = 0, or null above the critical sigma.</summary>
    public static double? Inviscid(Constants constants, double sigma)
    {
        if (!IsCubic(constants, sigma, 0))
        {
            return Turbulent(constants, sigma, 0)?.Lambda;
        }

        if (sigma > PapersCriticalSigma(constants))
        {
            return null;
        }

        double k = 2 * constants.C2 / (3 * constants.C1), sum = constants.C1 + constants.C2;
        return Math.Max(0, Math.Sqrt(((1 + k) * (1 + k) * sigma * sigma) + k) - ((3 + k) * sigma)) / sum;
    }

    /// <summary>The paper's straight line through the two ends of <see cref="Inviscid"/>, or null beyond it.</summary>
    public static double? InviscidLinear(Constants constants, double sigma) => Inviscid(constants, sigma) is not null
        ? Inviscid(constants, 0) * (1 - (sigma / CriticalSigma(constants, 0)))
        : null;

    /// <summary>The largest J Pr = epsilon sigma C_nukappa / C_nu at which any eddy scale is turbulent.</summary>
    /// <param name="constants">Constants with C_nu above 0.</param>
    public static double CriticalJPr(Constants constants) =>
        JPrAtFold(constants, MostUnstable(constants).Epsilon);

    /// <summary>The J Pr at which eddies of this epsilon die.</summary>
    internal static double JPrAtFold(Constants constants, double epsilon) =>
        (CriticalSigma(constants, epsilon) ?? 0) * epsilon * constants.CNuKappa
        / Require.Positive(constants.CNu, nameof(constants.CNu));

    /// <summary>The turbulent state of eddies of this size in a shear of this magnitude.</summary>
    internal static LocalState? InShear(Constants c, double shear, double length, double riPe, double viscosity)
    {
        (double sigma, double epsilon) = Parameters(c, shear, length, riPe, viscosity);
        return !(sigma < Beyond && epsilon < Beyond) ? null
            : LocalPaths.Of(c) == LocalPath.Descent
                && LocalDescent.TryTurbulent(c, sigma, epsilon, out LocalState? state) ? state
            : Turbulent(c, sigma, epsilon);
    }

    internal static (double Sigma, double Epsilon) Parameters(
        Constants c, double shear, double length, double riPe, double viscosity) =>
        (riPe * length * length / (c.CNuKappa * shear), c.CNu * viscosity / (shear * length * length));

    /// <summary>The point of the fold at which the product of sigma and epsilon is largest.</summary>
    internal static (double Sigma, double Epsilon) MostUnstable(Constants constants)
    {
        double Sigma(double epsilon) => CriticalSigma(constants, epsilon) ?? 0;
        double most = CriticalEpsilon(constants, 0)!.Value;
        double best = MathNet.Numerics.FindMinimum.OfScalarFunctionConstrained(
            part => -part * Sigma(part * most), 0, 1, 1e-9);
        return (Sigma(best * most), best * most);
    }

    /// <summary>The layer of unit shear and L. Its viscosity is epsilon / C_nu, so C_nu must not be zero.</summary>
    internal static LocalBalance Balance(Constants constants, double sigma, double epsilon)
    {
        Constants c = constants.CNu > 0 ? constants : constants.WithCNu(1);
        return LocalBalance.Of(c, new(1, sigma * c.CNuKappa, epsilon / c.CNu, 1));
    }

    /// <summary>Where even the least disturbance grows, lambda is zero, and the ratios are those of the limit.</summary>
    internal static LocalState? GeneralThreshold(Constants c, double sigma, double epsilon)
    {
        LocalBalance balance = Balance(c, sigma, epsilon);
        return balance.Turbulent() is not { } upper ? null
            : StateOf(balance.Threshold(upper.Turnover)) ?? new(0, StateOf(
                Balance(c, sigma, Math.Max(epsilon, 1e-20 * upper.Turnover)).Threshold(upper.Turnover))?.Ratios ?? default);
    }

    internal static LocalState? StateOf(Rest? rest) =>
        rest is { Shape: var r } found ? new(found.Turnover, new(r.Xx, r.Yy, r.Zz, r.Xz)) : null;

    private static double PapersCriticalSigma(Constants c) => 0.5 / Math.Sqrt((3 * c.C1 / c.C2) + 1);

    /// <summary>Checks the arguments, and says whether the paper's cubic holds.</summary>
    private static bool IsCubic(Constants constants, double sigma, double epsilon)
    {
        ArgumentNullException.ThrowIfNull(constants);
        Require.NonNegative(sigma, nameof(sigma));
        Require.NonNegative(epsilon, nameof(epsilon));
        return LocalPaths.Of(constants) == LocalPath.Cubic;
    }

    private static double Margin(Constants constants, double sigma, double epsilon) =>
        IsCubic(constants, sigma, epsilon)
            ? new LocalCubic(constants, sigma, epsilon).Margin
            : Balance(constants, sigma, epsilon).Margin;

    private static double Fold(Func<double, double> margin, double beyond)
    {
        while (margin(beyond) <= 0 && beyond < Beyond)
        {
            beyond *= 2;
        }

        double fold = Brent.FindRoot(margin, 0, beyond, 1e-15, 500);

        // Step to the turbulent side, so that the state at the critical value exists.
        for (double step = 1e-16 * beyond; margin(fold) > 0; step *= 2)
        {
            fold = Math.Max(0, fold - step);
        }

        return fold;
    }
}
