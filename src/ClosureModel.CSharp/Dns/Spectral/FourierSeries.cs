using System.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace ClosureModel.Internal.Dns;

/// <summary>
/// Fourier series along one axis, in double precision, for starts and results. Modes run from minus the cutoff to it.
/// </summary>
internal static class FourierSeries
{
    /// <summary>Enough samples of a smooth function that aliasing does not reach the kept modes.</summary>
    public static int Samples(Axis axis) => 4 * axis.Points;

    /// <summary>The modes of a real function, from its values at any number of evenly spaced points.</summary>
    public static Complex[] Of(double[] values, Axis axis)
    {
        var modes = Of([.. values.Select(value => (Complex)value)], axis);
        var half = modes[(axis.Cutoff + 1)..];
        return [.. half.Select(Complex.Conjugate).Reverse(), modes[axis.Cutoff].Real, .. half];
    }

    public static Complex[] Of(Complex[] values, Axis axis)
    {
        Complex[] sums = [.. values];
        Fourier.Forward(sums, FourierOptions.NoScaling);
        var modes = new Complex[axis.Modes];
        for (var mode = -axis.Cutoff; mode <= axis.Cutoff; mode++)
        {
            modes[mode + axis.Cutoff] = sums[(mode + sums.Length) % sums.Length] / sums.Length;
        }

        return modes;
    }

    /// <summary>The function at the axis's points.</summary>
    public static Complex[] Values(Complex[] modes, Axis axis)
    {
        var values = new Complex[axis.Points];
        for (var mode = -axis.Cutoff; mode <= axis.Cutoff; mode++)
        {
            values[axis.Wrap(mode)] = modes[mode + axis.Cutoff];
        }

        Fourier.Inverse(values, FourierOptions.NoScaling);
        return values;
    }

    public static double[] RealValues(Complex[] modes, Axis axis) => [.. Values(modes, axis).Select(v => v.Real)];
}
