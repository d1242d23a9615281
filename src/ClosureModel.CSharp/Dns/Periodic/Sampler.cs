using System.Numerics;
using System.Runtime.CompilerServices;
using ClosureModel.Numerics.Fourier;
using static System.Runtime.CompilerServices.MethodImplOptions;
using static ClosureModel.Internal.Dns.FlowField;

namespace ClosureModel.Internal.Dns.Periodic;

/// <summary>Measures profiles by Parseval's theorem, summed in one order on every processor.</summary>
internal sealed unsafe class Sampler<T>(Equation equation, ModeArray state, ModeArray planes)
    where T : unmanaged, ILanes<T>
{
    private readonly (Statistic Statistic, int A, int B, double Scale)[] moments = MomentsOf(equation.Physics);

    /// <summary>The mean flow, the mean scalars and the power put in. The planes must have been measured.</summary>
    public void MeasureMeans(Sample sample)
    {
        var (z, physics, factor) = (equation.Box.Z, equation.Physics, equation.FactorAt(sample.Time));
        void Mean(Statistic statistic, int field, double scale = 1) =>
            Array.ConvertAll(FourierSeries.RealValues(Pencil(field), z), value => scale * value)
                .CopyTo(sample[statistic], 0);
        void Slope(Statistic statistic, int field, double background) =>
            MeanSlope(field, background).CopyTo(sample[statistic], 0);
        double Work(int field, Complex[] forces) =>
            Pencil(field).Zip(forces, (mode, force) => (mode * Complex.Conjugate(force)).Real).Sum();

        Mean(Statistic.U, U);
        Mean(Statistic.V, V);
        Slope(Statistic.Shear, U, factor * (physics.Shear ?? 0));
        sample[Statistic.Power][0] = (factor * Work(U, equation.Forcing)) + Work(V, equation.ThermalWind)
            - (factor * (physics.Shear ?? 0) * sample.Average(Statistic.Rxz));
        if (physics.Tracer)
        {
            Slope(Statistic.TracerGradient, C, 1);
        }

        if (physics.HasComposition)
        {
            Mean(Statistic.Composition, physics.CompositionPlace);
            Slope(Statistic.CompositionGradient, physics.CompositionPlace, 1);
        }

        if (physics.HasTemperature)
        {
            Mean(Statistic.Temperature, physics.TemperaturePlace, physics.Peclet);
        }

        if (sample[Statistic.Jets] is { Length: > 0 } jets)
        {
            MeasureJets(jets);
        }
    }

    /// <summary>The gradient of a field's mean at each height.</summary>
    public double[] MeanSlope(int field, double background)
    {
        var z = equation.Box.Z;
        return FourierSeries.RealValues(
            [.. Pencil(field).Select((mode, level) =>
                level == z.Cutoff ? background : mode * new Complex(0, (level - z.Cutoff) * z.Fundamental))],
            z);
    }

    /// <summary>The stresses and fluxes at one height, from the carried fields and the temperature.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void MeasurePlane(int plane, Sample sample)
    {
        var (box, stride) = (planes.Box, planes.Groups * planes.BundleStride);
        foreach (var (statistic, a, b, scale) in moments)
        {
            var total = 0.0;
            for (var group = 0; group < planes.Groups; group++)
            {
                T sum = default;
                var mode = planes.At<T>(group, plane);
                for (var y = -box.Y.Cutoff; y <= box.Y.Cutoff; y++, mode += stride)
                {
                    sum += Complex<T>.Dot(y == 0 && group == 0 ? WithoutMean(mode[a]) : mode[a], mode[b]);
                }

                for (var lane = 0; lane < T.Count; lane++)
                {
                    total += (group + lane == 0 ? 1.0 : 2.0) * ((float*)&sum)[lane];
                }
            }

            sample[statistic][plane] = scale * total;
        }
    }

    private void MeasureJets(double[] sums)
    {
        var box = equation.Box;
        sums[0] = 1;
        for (var y = 1; y <= box.Y.Cutoff; y++)
        {
            foreach (var (level, mode) in Pencil(U, y).Index())
            {
                var k = double.Hypot(y * box.Y.Fundamental, (level - box.Z.Cutoff) * box.Z.Fundamental);
                var variance = 2 * mode.Magnitude * mode.Magnitude;
                Sample.AddTo(sums, [0, 1, k, k * k], variance);
            }
        }
    }

    /// <summary>The modes of a field that do not vary along x.</summary>
    private Complex[] Pencil(int field, int y = 0) => [.. Enumerable.Range(0, equation.Box.Z.Modes).Select(level =>
        new Complex(state.Mode(0, y, level)[2 * field * T.Count], state.Mode(0, y, level)[((2 * field) + 1) * T.Count]))];

    [MethodImpl(NoInlining)]
    private static Complex<T> WithoutMean(Complex<T> modes) => (T.All(1) - Complex<T>.InFirstLane(1).Re) * modes;

    private static (Statistic, int, int, double)[] MomentsOf(AddedPhysics physics)
    {
        var (heat, composition) = (physics.TemperaturePlace, physics.CompositionPlace);
        (bool IsMeasured, (Statistic, int, int, double) Moment)[] all =
        [
            (true, (Statistic.Rxx, U, U, 1)),
            (true, (Statistic.Ryy, V, V, 1)),
            (true, (Statistic.Rzz, W, W, 1)),
            (true, (Statistic.Rxy, U, V, 1)),
            (true, (Statistic.Rxz, U, W, 1)),
            (true, (Statistic.Ryz, V, W, 1)),
            (true, (Statistic.Fx, U, heat, 1)),
            (true, (Statistic.Fz, W, heat, 1)),
            (physics.Tracer, (Statistic.TracerFlux, W, C, 1)),
            (physics.HasComposition, (Statistic.CompositionFlux, W, composition, 1)),
            (physics.HasComposition, (Statistic.CompositionVariance, composition, composition, 1)),
            (physics.HasTemperature, (Statistic.TemperatureVariance, heat, heat, physics.Peclet * physics.Peclet)),
        ];
        return [.. all.Where(entry => entry.IsMeasured).Select(entry => entry.Moment)];
    }
}
