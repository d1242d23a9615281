namespace ClosureModel.Model;

/// <summary>The values of the covariance of (u, v, w, b), where b is the buoyancy of the composition.</summary>
internal readonly record struct Covariance(
    double Xx, double Yy, double Zz, double Xz, double Xy = 0, double Yz = 0,
    double Bx = 0, double By = 0, double Bz = 0, double Bb = 0)
{
    public double Trace => Xx + Yy + Zz;

    /// <summary>Whether it can belong to a real flow: whether it is positive semidefinite, to rounding.</summary>
    public bool IsRealizable => Holds(1 - 1e-9);

    public double this[Unknown moment] => moment switch
    {
        Unknown.Rxx => Xx,
        Unknown.Ryy => Yy,
        Unknown.Rzz => Zz,
        Unknown.Rxz => Xz,
        Unknown.Rxy => Xy,
        Unknown.Ryz => Yz,
        Unknown.Bx => Bx,
        Unknown.By => By,
        Unknown.Bz => Bz,
        Unknown.Bb => Bb,
        _ => 0,
    };

    public static Covariance Of(Func<Unknown, double> value) => new(
        value(Unknown.Rxx), value(Unknown.Ryy), value(Unknown.Rzz), value(Unknown.Rxz), value(Unknown.Rxy),
        value(Unknown.Ryz), value(Unknown.Bx), value(Unknown.By), value(Unknown.Bz), value(Unknown.Bb));

    public Covariance Times(double factor) => Scaled(factor, factor);

    /// <summary>
    /// The moments that a profile holds, with variances raised to zero and correlations weakened until they belong to a
    /// realizable covariance. Bx and By are left out: if the rest is within its bounds, some values complete it.
    /// </summary>
    public Covariance Realizable()
    {
        // The margin keeps each inequality true after rounding.
        static double Within(double value, double first, double second) =>
            value * value > first * second ? Math.CopySign(Math.Sqrt(first * second) * (1 - 1e-15), value) : value;
        (double xx, double yy, double zz, double bb) = (Math.Max(Xx, 0), Math.Max(Yy, 0), Math.Max(Zz, 0), Math.Max(Bb, 0));
        Covariance stresses = new(xx, yy, zz, Within(Xz, xx, zz), Within(Xy, xx, yy), Within(Yz, yy, zz));
        if (stresses is not { Xy: 0, Yz: 0 } && !stresses.Holds(1))
        {
            double kept = 0;
            for (double step = 0.5; step > 1e-12; step /= 2)
            {
                kept += stresses.Holds(kept + step) ? step : 0;
            }

            stresses = stresses.Scaled(1, kept);
        }

        return stresses with { Bz = Within(Bz, zz, bb), Bb = bb };
    }

    private Covariance Scaled(double own, double cross) => new(
        own * Xx, own * Yy, own * Zz, cross * Xz, cross * Xy, cross * Yz, cross * Bx, cross * By, cross * Bz, own * Bb);

    /// <summary>Whether Cholesky's elimination meets no negative pivot, with this part of each correlation.</summary>
    private bool Holds(double part)
    {
        static double Over(double value, double pivot) => value == 0 ? 0 : value / pivot;
        double xy = part * Xy, xz = part * Xz, xb = part * Bx, y = Over(xy, Xx), z = Over(xz, Xx);
        double yy = Yy - (y * xy), yz = (part * Yz) - (y * xz), yb = (part * By) - (y * xb), w = Over(yz, yy);
        double zz = Zz - (z * xz) - (w * yz), zb = (part * Bz) - (z * xb) - (w * yb);
        return Xx >= 0 && yy >= 0 && zz >= 0
            && Bb >= (xb * Over(xb, Xx)) + (yb * Over(yb, yy)) + (zb * Over(zb, zz));
    }
}
