using ClosureModel.Numerics;
using MathNet.Numerics.RootFinding;
using static System.FormattableString;

namespace ClosureModel.Model;

/// <summary>
/// The local model of whatever terms the <see cref="Closure"/> has, in units of the shear and of R. At each lambda,
/// Newton's method finds the ratios that hold Ryy, Rzz and Rxz at rest. The states are where the energy rests too.
/// </summary>
internal sealed class LocalBalance(Constants constants, double sigma, double epsilon)
{
    private const double LeastLambda = 1e-100;

    /// <summary>The viscosity is epsilon / (C_nu lambda^2), so C_nu must not be zero.</summary>
    private readonly Constants c = constants.CNu > 0 ? constants : constants.WithCNu(1);

    /// <summary>Negative where there are states, and zero at the fold.</summary>
    public double Margin => -At(Liveliest(Decaying())).Gain;

    public LocalState? Turbulent() => Bracket() is var (growing, decaying) ? Root(growing, decaying) : null;

    /// <summary>Where even the least disturbance grows, lambda and the ratios are zero.</summary>
    public LocalState? Threshold() =>
        Bracket() is not var (growing, decaying) ? null
        : At(LeastLambda).Gain < 0 ? Root(LeastLambda, growing)
        : new LocalState(0, FaintestRatios(Root(growing, decaying).Lambda / 2));

    /// <summary>With no viscosity the threshold's ratios are 0/0, so they are taken in the limit.</summary>
    private Ratios FaintestRatios(double growing)
    {
        var viscous = new LocalBalance(c, sigma, Math.Max(epsilon, 1e-20 * growing));
        return viscous.At(LeastLambda).Gain < 0 ? viscous.Root(LeastLambda, growing).Ratios : default;
    }

    private (double Growing, double Decaying)? Bracket()
    {
        double decaying = Decaying();
        double growing = At(decaying / 8).Gain > 0 ? decaying / 8 : Liveliest(decaying);
        return At(growing).Gain >= 0 ? (growing, decaying) : null;
    }

    /// <summary>A lambda above every state. Shear can feed no cascade faster than 1 / C1.</summary>
    private double Decaying()
    {
        double lambda = 1 / c.C1;
        while (At(lambda).Gain >= 0)
        {
            lambda = lambda < 1e11 ? 2 * lambda : throw Failure();
        }

        return lambda;
    }

    /// <summary>
    /// The lambda of most gain, by golden section in its cube root, since it can be tiny. MathNet's search would leave
    /// the interval when the best is at an end, as it is with no viscosity.
    /// </summary>
    private double Liveliest(double most)
    {
        const double Golden = 0.3819660112501051;
        double Lambda(double part) => most * part * part * part;
        double near = 0, far = 1, best = Golden, gain = At(Lambda(best)).Gain;
        while (Math.Abs(far - near) > 1e-9 && gain < 1)
        {
            double next = best + (Golden * (far - best)), nextGain = At(Lambda(next)).Gain;
            (near, far, best, gain) = nextGain > gain ? (best, far, next, nextGain) : (next, near, best, gain);
        }

        return Lambda(best);
    }

    private LocalState Root(double low, double high)
    {
        double Lambda(double power) => power == 0 ? low : low * Math.Pow(high / low, power);
        Brent.TryFindRoot(power => At(Lambda(power)).Gain, 0, 1, 1e-14, 200, out double found);
        double lambda = Lambda(found);
        (double gain, Ratios ratios) = At(lambda);

        // A state that branches from the laminar one lies beside a zero of the determinant, where the gain is noisy.
        return Math.Abs(gain) < 1e-9 || lambda < 1e-5 ? new(lambda, ratios) : throw Failure();
    }

    /// <summary>The energy's growth over its production plus its losses, with the other stresses at rest.</summary>
    private (double Gain, Ratios Ratios) At(double lambda)
    {
        double yy = 0, zz = 0, xz = 0, last = 1;
        for (int tries = 0; tries < 50; tries++)
        {
            (Triple rates, Triple byYy, double growth) = Rates(lambda, new(yy, zz, xz), new(1, 0, 0));
            Triple byZz = Rates(lambda, new(yy, zz, xz), new(0, 1, 0)).Slopes;
            Triple byXz = Rates(lambda, new(yy, zz, xz), new(0, 0, 1)).Slopes;

            // Cramer's rule. Three decaying modes have a negative determinant; otherwise one grows by itself.
            double determinant = Triple.Determinant(byYy, byZz, byXz);
            if (determinant >= 1e-12 * byYy.Yy * byZz.Zz * byXz.Xz)
            {
                return (1, default);
            }

            double dYy = Triple.Determinant(rates, byZz, byXz) / determinant;
            double dZz = Triple.Determinant(byYy, rates, byXz) / determinant;
            double dXz = Triple.Determinant(byYy, byZz, rates) / determinant;
            double size = Math.Max(Relative(dYy, yy), Math.Max(Relative(dZz, zz), Relative(dXz, xz)));

            // Beside a zero of the determinant, round-off stops the changes from shrinking.
            if (size < 1e-14 || last < 1e-7 || (last < 1e-2 && size >= last))
            {
                double production = Math.Abs(2 * xz), losses = Math.Abs(production - growth);
                return (growth / (production + losses), new(1 - yy - zz, yy, zz, xz));
            }

            (yy, zz, xz, last) = (yy - dYy, zz - dZz, xz - dXz, size);
        }

        throw Failure();
    }

    /// <summary>The rates of Ryy, Rzz and Rxz, their slopes in one direction, and the rate of R.</summary>
    private (Triple Rates, Triple Slopes, double Growth) Rates(double lambda, Triple ratios, Triple direction)
    {
        Eddies<Dual<Real>> e = default;
        (e.Ryy, e.Rzz) = (new(ratios.Yy, direction.Yy), new(ratios.Zz, direction.Zz));
        e.Rxz = new(ratios.Xz, direction.Xz);
        (e.Rxx, e.Shear, e.Viscosity) = (1 - e.Ryy - e.Rzz, 1, epsilon / (c.CNu * lambda * lambda));
        e.SetLength(1 / lambda);

        // Far from a state the ratios are huge, and their sum would lose the trace to rounding.
        (e.Trace, e.Speed, e.Turnover) = (1, 1, lambda);

        // Only RiPe L^2 matters, so the fluxes are those of a unit L.
        e.BuoyancyX = sigma * c.CNuKappa * Closure.UniformFlux(c, e.Rxz, 1);
        e.BuoyancyZ = sigma * c.CNuKappa * Closure.UniformFlux(c, e.Rzz, 1);
        StressRates<Dual<Real>> r = Closure.Stresses(c, e);
        return (
            new(r.Yy.Value.Value, r.Zz.Value.Value, r.Xz.Value.Value),
            new(r.Yy.Slope.Value, r.Zz.Slope.Value, r.Xz.Slope.Value),
            (r.Xx + r.Yy + r.Zz).Value.Value);
    }

    private static double Relative(double change, double value) => change == 0 ? 0 : Math.Abs(change / value);

    private ArithmeticException Failure() => new(
        Invariant($"The local model did not converge at sigma = {sigma}, epsilon = {epsilon}, with {c}."));

    private readonly record struct Triple(double Yy, double Zz, double Xz)
    {
        public static double Determinant(Triple a, Triple b, Triple c) =>
            (a.Yy * ((b.Zz * c.Xz) - (b.Xz * c.Zz)))
            - (b.Yy * ((a.Zz * c.Xz) - (a.Xz * c.Zz)))
            + (c.Yy * ((a.Zz * b.Xz) - (a.Xz * b.Zz)));
    }
}
