namespace ClosureModel.Model;

/// <summary>
/// The fast path of <see cref="LocalBalance"/> for the turbulent state of the refined terms, which a stellar code needs
/// in every zone. They are the paper's with a C2 that depends on lambda, so the ratios keep their closed form.
/// </summary>
internal static class LocalDescent
{
    private const double Tolerance = 1e-14;

    /// <summary>
    /// The losses over the production are convex in lambda. So secants from above stay above the state, and pass the
    /// least value only if there is none. False means that they did not behave so, and the state is not known.
    /// </summary>
    public static bool TryTurbulent(Constants c, double sigma, double epsilon, out LocalState? state)
    {
        double c1 = c.C1, c2 = c.C2, sluggish = c[Parameter.CSluggish] * epsilon;
        Ratios RatiosAt(double lambda) => LocalCubic.RatiosAt(
            c1, c2 * lambda * lambda / ((lambda * lambda) + (sluggish * sluggish)), sigma, epsilon, lambda);
        double Excess(double lambda, Ratios r) => (((c1 * lambda) + epsilon + (4 * sigma * r.Zz)) / (-2 * r.Xz)) - 1;

        // Shear can feed no cascade faster than 1 / C1.
        double last = 1 / c1, lastExcess = Excess(last, RatiosAt(last)), next = 0.9 * last;
        state = null;
        for (int steps = 0; steps < 60; steps++)
        {
            Ratios ratios = RatiosAt(next);
            double excess = Excess(next, ratios);
            if (excess <= Tolerance)
            {
                state = new(next, ratios);
                return excess >= -Tolerance;
            }

            if (excess >= lastExcess)
            {
                return true;
            }

            double step = excess * (last - next) / (lastExcess - excess);
            (last, lastExcess, next) = (next, excess, next - Math.Min(step, 0.4 * next));
        }

        return false;
    }
}
