namespace ClosureModel.Model;

/// <summary>
/// The fast path of <see cref="LocalBalance"/> for the paper's terms: a cubic in lambda, the losses less the gain
/// (2 C2 / 3) lambda. It is convex for lambda &gt; 0 and has two positive roots or none. Closed formulas lose the small
/// root, of order epsilon^3, to cancellation; this form keeps both to full relative accuracy.
/// </summary>
internal readonly struct LocalCubic
{
    private readonly Constants c;
    private readonly double sigma, epsilon, a3, a2, a1, a0;

    public LocalCubic(Constants c, double sigma, double epsilon)
    {
        (this.c, this.sigma, this.epsilon) = (c, sigma, epsilon);

        // The losses are (b2 lambda^2 + b1 lambda + b0) (sum lambda + damping).
        double sum = c.C1 + c.C2, damping = (2 * sigma) + epsilon;
        double b2 = c.C1 * sum;
        double b1 = (4 * sigma * (c.C1 + (c.C2 / 3))) + (epsilon * (c.C1 + sum));
        double b0 = epsilon * ((4 * sigma) + epsilon);
        a3 = b2 * sum;
        a2 = (b2 * damping) + (b1 * sum);
        a1 = (b1 * damping) + (b0 * sum) - (2 * c.C2 / 3);
        a0 = b0 * damping;
    }

    public (double, double, double, double) Coefficients => (a0, a1, a2, a3);

    /// <summary>Of order one, negative where there are roots, and zero at the fold.</summary>
    public double Margin => a1 < 0 && Trough is var trough ? At(trough) / (a0 - (a1 * trough)) : 1;

    private double Trough => -a1 / (a2 + Math.Sqrt((a2 * a2) - (3 * a3 * a1)));

    public LocalState? Turbulent() => UpperRoot() is { } lambda ? new(lambda, RatiosAt(lambda)) : null;

    public LocalState? Threshold()
    {
        // With no viscosity lambda is zero and the ratios are 0/0, so they are taken in the limit.
        var viscous = new LocalCubic(c, sigma, Math.Max(epsilon, 1e-90));
        return UpperRoot() is { } upper ? new(LowerRoot(upper), viscous.RatiosAt(viscous.LowerRoot(upper))) : null;
    }

    /// <summary>The ratios that balance the Ryy, Rzz and Rxz equations at this lambda.</summary>
    public static Ratios RatiosAt(double c1, double c2, double sigma, double epsilon, double lambda)
    {
        double decay = ((c1 + c2) * lambda) + epsilon, isotropization = c2 * lambda / 3;
        double yy = isotropization / decay, zz = isotropization / (decay + (4 * sigma));
        return new(1 - yy - zz, yy, zz, -zz / (decay + (2 * sigma)));
    }

    private Ratios RatiosAt(double lambda) => RatiosAt(c.C1, c.C2, sigma, epsilon, lambda);

    private double At(double lambda) => (((((a3 * lambda) + a2) * lambda) + a1) * lambda) + a0;

    private double? UpperRoot()
    {
        double trough = Trough, depth = -At(trough);
        if (!(a1 < 0 && depth >= 0))
        {
            return null;
        }

        // At a distance d above the trough the cubic is a3 d^3 + curvature d^2 - depth. Newton's method descends
        // on that root from the parabola's, and stays well conditioned at the fold.
        double curvature = a2 + (3 * a3 * trough), d = Math.Sqrt(depth / curvature), step = d;
        while (step > 1e-8 * d)
        {
            step = ((((a3 * d) + curvature) * d * d) - depth) / (((3 * a3 * d) + (2 * curvature)) * d);
            d -= step;
        }

        return trough + d;
    }

    /// <summary>The smaller positive root, from the sum and product of the two that remain (Vieta).</summary>
    private double LowerRoot(double upper)
    {
        double halfSum = ((a2 / a3) + upper) / 2, product = a0 / (a3 * upper);
        return Math.Min(upper, product / (halfSum + Math.Sqrt((halfSum * halfSum) + product)));
    }
}
