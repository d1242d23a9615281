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
            ? CubicSpline.InterpolatePchipSorted(z, values)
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
}
