using ClosureModel.Stars;

namespace ClosureModel.Benchmarks;

/// <summary>Radiative regions in cgs whose shear crosses the threshold, for the benchmarks and the tests.</summary>
public static class RandomRegions
{
    /// <summary>The local results of one region.</summary>
    /// <param name="constants">The closure's constants.</param>
    /// <param name="count">The number of zones, which are unevenly spaced.</param>
    /// <param name="widthInEddies">A zone's width over the eddy scale at the threshold.</param>
    /// <param name="shearAt">The shear over that of the threshold, at each part of the way through the region.</param>
    public static ZoneMixing[] Of(Constants constants, int count, double widthInEddies, Func<double, double> shearAt)
    {
        const double N2 = 1e-6, Bottom = 1e10, Thickness = 2e10, Critical = 1e-6;
        double eddy = Thickness / count / widthInEddies, conduction = N2 * eddy * eddy / Critical;
        Func<Shell, double, ZoneMixing> mix = MixingLaw.OfConstants(constants).AtPoints(withSlopes: true);
        ZoneMixing At(int i)
        {
            double x = (i + (0.3 * Math.Sin(i / 3.0))) / count, slope = Math.Exp(x - 0.5);
            var shell = new Shell(Bottom + (x * Thickness), 0, N2, 0, 0)
            {
                ThermalDiffusivity = conduction * slope,
                Viscosity = 0.007 * Critical * eddy * eddy * slope,
                OuterScale = Bottom,
            };
            return mix(shell, Critical * shearAt(x));
        }

        return [.. Enumerable.Range(0, count).Select(At)];
    }

    /// <summary>Layers of either sign, some with steps or noise, in zones of 0.01 to 10,000 eddies.</summary>
    public static (Constants Constants, ZoneMixing[] Zones) Draw(int seed)
    {
        var random = new Random(seed);
        double Between(double least, double most) => least * Math.Pow(most / least, random.NextDouble());
        Constants constants = seed % 4 == 0 ? Constants.Refined : Constants.Paper;
        int count = (int)Between(20, 400);
        double noise = seed % 3 == 0 ? Between(0.01, 1) : 0, power = seed % 5 == 0 ? 20 : 2;
        (double Place, double Width, double Peak)[] layers =
        [
            .. Enumerable.Range(0, random.Next(1, 5)).Select(_ =>
                (random.NextDouble(), Between(0.02, 0.4), Between(1, 300) * (random.Next(3) == 0 ? -1 : 1))),
        ];
        double ShearAt(double x) => (1 + (noise * ((2 * random.NextDouble()) - 1))) * layers.Sum(layer =>
            layer.Peak * Math.Exp(-Math.Pow(Math.Abs(x - layer.Place) / layer.Width, power)));
        return (constants, Of(constants, count, Between(0.01, 1e4), ShearAt));
    }
}
