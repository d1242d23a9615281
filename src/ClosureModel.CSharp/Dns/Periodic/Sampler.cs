using System.Numerics;
using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;
using static ClosureModel.Internal.Dns.FlowField;

namespace ClosureModel.Internal.Dns.Periodic;

/// <summary>Measures profiles. Means over planes come from Parseval's theorem, with sums in double precision.</summary>
internal static unsafe class Sampler
{
    /// <summary>The mean flow, the mean scalars and the power of the force.</summary>
    public static void MeasureMeans(ModeArray state, Equation equation, Sample sample)
    {
        var z = equation.Box.Z;
        Complex Mean(int field, int level) =>
            new(
                state.Mode(0, 0, level)[2 * field * state.Lanes],
                state.Mode(0, 0, level)[((2 * field) + 1) * state.Lanes]);
        Complex[] Pencil(int field) => [.. Enumerable.Range(0, z.Modes).Select(level => Mean(field, level))];
        double[] Slope(Complex[] pencil) => FourierSeries.RealValues(
            [.. pencil.Select((mode, level) => mode * new Complex(0, (level - z.Cutoff) * z.Fundamental))], z);

        var u = Pencil(U);
        FourierSeries.RealValues(u, z).CopyTo(sample[Statistic.U], 0);
        Slope(u).CopyTo(sample[Statistic.Shear], 0);
        sample[Statistic.Power][0] = u.Zip(equation.Forcing, (mode, force) => (mode * Complex.Conjugate(force)).Real).Sum();
        if (equation.Physics.Tracer)
        {
            Array.ConvertAll(Slope(Pencil(C)), slope => 1 + slope).CopyTo(sample[Statistic.TracerGradient], 0);
        }

        if (equation.Physics is { HasTemperature: true } physics)
        {
            Array.ConvertAll(FourierSeries.RealValues(Pencil(physics.Temperature), z), value => physics.Peclet * value)
                .CopyTo(sample[Statistic.Temperature], 0);
        }
    }

    /// <summary>The stresses and fluxes at one height, from the carried fields and the temperature.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void MeasurePlane(ModeArray planes, AddedPhysics physics, int plane, Sample sample)
    {
        var (box, lanes, temperature) = (planes.Box, planes.Lanes, physics.Temperature);
        double xx = 0, yy = 0, zz = 0, xz = 0, fx = 0, fz = 0, wc = 0, variance = 0;
        for (var y = -box.Y.Cutoff; y <= box.Y.Cutoff; y++)
        {
            for (var x = y == 0 ? 1 : 0; x <= box.X.Cutoff; x++)
            {
                var mode = planes.Mode(x, y, plane);
                var copies = x == 0 ? 1.0 : 2.0;
                xx += copies * Product(mode, lanes, U, U);
                yy += copies * Product(mode, lanes, V, V);
                zz += copies * Product(mode, lanes, W, W);
                xz += copies * Product(mode, lanes, U, W);
                fx += copies * Product(mode, lanes, U, temperature);
                fz += copies * Product(mode, lanes, W, temperature);
                wc += physics.Tracer ? copies * Product(mode, lanes, W, C) : 0;
                variance += physics.HasTemperature ? copies * Product(mode, lanes, temperature, temperature) : 0;
            }
        }

        (sample[Statistic.Rxx][plane], sample[Statistic.Ryy][plane], sample[Statistic.Rzz][plane]) = (xx, yy, zz);
        (sample[Statistic.Rxz][plane], sample[Statistic.Fx][plane], sample[Statistic.Fz][plane]) = (xz, fx, fz);
        if (physics.Tracer)
        {
            sample[Statistic.TracerFlux][plane] = wc;
        }

        if (physics.HasTemperature)
        {
            sample[Statistic.TemperatureVariance][plane] = physics.Peclet * physics.Peclet * variance;
        }
    }

    /// <summary>The real part of a conj(b), for two fields of one mode.</summary>
    [MethodImpl(AggressiveInlining)]
    private static double Product(float* mode, int lanes, int a, int b) =>
        ((double)mode[2 * a * lanes] * mode[2 * b * lanes])
        + ((double)mode[((2 * a) + 1) * lanes] * mode[((2 * b) + 1) * lanes]);
}
