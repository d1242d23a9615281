using MathNet.Numerics.Interpolation;

namespace ClosureModel.Numerics;

/// <summary>Cubic interpolation that returns the samples themselves exactly, and holds the end values.</summary>
internal static class Interpolant
{
    private const int Padding = 8;

    /// <summary>Interpolates values at increasing <paramref name="z"/>.</summary>
    /// <param name="z">At least two increasing positions.</param>
    /// <param name="values">The value at each position.</param>
    /// <param name="keepShape">Never overshoot, so that positive data stay positive; otherwise be smooth.</param>
    public static Func<double, double> Through(double[] z, double[] values, bool keepShape)
    {
        CubicSpline spline = keepShape && z.Length > 2
            ? CubicSpline.InterpolateHermiteSorted(z, values, MonotoneSlopes(z, values))
            : CubicSpline.InterpolateNaturalSorted(z, values);
        return at =>
        {
            at = Math.Clamp(at, z[0], z[^1]);
            int knot = Array.BinarySearch(z, at);
            return knot >= 0 ? values[knot] : spline.Interpolate(at);
        };
    }

    /// <summary>As <see cref="Through"/>, for samples that span less than one period.</summary>
    public static Func<double, double> Periodic(double[] z, double[] values, double period, bool keepShape)
    {
        int count = z.Length;
        double[] paddedZ = new double[count + (2 * Padding)], padded = new double[paddedZ.Length];
        for (int i = 0; i < padded.Length; i++)
        {
            int turns = (int)Math.Floor((i - Padding) / (double)count), source = i - Padding - (turns * count);
            paddedZ[i] = z[source] + (turns * period);
            padded[i] = values[source];
        }

        Func<double, double> inside = Through(paddedZ, padded, keepShape);
        return at => inside(at - (period * Math.Floor((at - z[0]) / period)));
    }

    /// <summary>
    /// The slopes of PCHIP (Fritsch and Butland 1984). Math.NET's own takes any slope below 1e-15 for zero, whatever
    /// the units.
    /// </summary>
    private static double[] MonotoneSlopes(double[] z, double[] values)
    {
        double Width(int i) => z[i + 1] - z[i];
        double Secant(int i) => (values[i + 1] - values[i]) / Width(i);
        bool Agree(double a, double b) => (a > 0 && b > 0) || (a < 0 && b < 0);
        double Inside(int i)
        {
            double weight = (Width(i - 1) + (2 * Width(i))) / (3 * (Width(i - 1) + Width(i)));
            return Agree(Secant(i - 1), Secant(i)) ? 1 / ((weight / Secant(i - 1)) + ((1 - weight) / Secant(i))) : 0;
        }

        double AtEnd(int end, int next)
        {
            double slope = Secant(end) + ((Secant(end) - Secant(next)) * Width(end) / (Width(end) + Width(next)));
            return !Agree(slope, Secant(end)) ? 0
                : Math.Abs(slope) > 3 * Math.Abs(Secant(end)) ? 3 * Secant(end)
                : slope;
        }

        int last = z.Length - 1;
        return [AtEnd(0, 1), .. Enumerable.Range(1, last - 1).Select(Inside), AtEnd(last - 1, last - 2)];
    }
}
