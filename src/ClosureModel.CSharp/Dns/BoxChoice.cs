using static System.FormattableString;

namespace ClosureModel.Internal.Dns;

/// <summary>What makes a shearing box good for a case: it holds the fastest mode, and several eddies.</summary>
internal static class BoxChoice
{
    // A box is this many Zahn scales wide and high, or this many wavelengths of the eddies that a mode drives.
    private const double ZahnScales = 5, Wavelengths = 3;

    // A box misses the fastest mode if its best one has less than this share of the growth rate.
    private const double EnoughGrowth = 0.7;

    // A box is too small if its longest waves hold more than this share of the energy, or of its jets' vorticity.
    private const double MostInLongestWaves = 0.5, MostInWidestJet = 2.0 / 3;

    public static (Case Case, DnsSettings Settings) For(Case flowCase)
    {
        var shear = Math.Abs(flowCase.Flow.UniformShear ?? throw new ArgumentException(
            $"The {flowCase.Name} is no shearing box. Make the case with ofUniformShear.", nameof(flowCase)));
        var layer = LayerOf(flowCase);
        if (Jets.GrowIn(layer))
        {
            return OfJets(flowCase, layer);
        }

        var fastest = layer.RiPe > 0 ? layer.Fastest() : null;

        // With no stratification nothing but the box limits the eddies, so the case keeps its height.
        var zahn = shear > 0 && layer.RiPe > 0 ? Math.Sqrt(shear / layer.RiPe) : flowCase.Height / ZahnScales;
        double width = ZahnScales * zahn, height = width, power = 0.05 * Math.Pow(shear, 3) * zahn * zahn;
        double start = 50 / shear, span = 300 / shear;
        if (fastest is { } mode)
        {
            // The eddies keep the mode's direction, and grow until heat drags on them as fast as they are fed.
            var (rate, cosine) = (mode.GrowthRate, mode.Ky / mode.Wavenumber);
            var eddy = Math.Min(mode.Wavenumber, cosine * Math.Sqrt(layer.RiPe / rate));
            var size = Math.Max(Wavelengths * 2 * Math.PI / eddy, shear > 0 ? width : 0);
            double Fitting(double k) => Math.Max(1, Math.Round(size * k / (2 * Math.PI))) * 2 * Math.PI / k;
            (width, height) = layer.GrowthRate(mode.Wavenumber, 0) > 0.95 * rate
                ? (size, size)
                : (Fitting(eddy * cosine), Fitting(eddy * cosine * Math.Abs(mode.Tilt)));

            // Saturated as in Brown et al. (2013): the velocity is 7 s / k, and the mode's own rate feeds it.
            power = Math.Max(power, 49 * Math.Pow(rate, 3) / (eddy * eddy));
            (start, span) = shear > 0
                ? ((30 / shear) + (6 / rate), Math.Max(100 / shear, 20 / rate))
                : (20 / rate, 60 / rate);
        }
        else if (shear == 0)
        {
            throw new ArgumentException(
                "The case has no shear, and no mode of a finite size grows in it, so nothing sets a box.",
                nameof(flowCase));
        }

        var length = fastest is null ? 2 * width : Math.Max(width, height);
        var finest = Math.Pow(power / Math.Pow(layer.Viscosity, 3), 0.25) * Math.Sqrt(Math.Max(1, layer.Schmidt));
        int Points(double side) => DnsSettings.UsableSizes.FirstOrDefault(
            size => size >= 24 && new Axis(size, side).MaxWavenumber >= finest, DnsSettings.UsableSizes.Last());
        return Rounded(flowCase, [length, width, height], Points, start, span);
    }

    public static IEnumerable<Warning> Warnings(Case flowCase, Sample mean, Sample[] blocks)
    {
        var (layer, box) = (LayerOf(flowCase), mean.Box);
        if (layer.Fastest() is { } mode)
        {
            var best = Enumerable.Range(1, box.Y.Cutoff).Max(y => Enumerable.Range(-box.Z.Cutoff, box.Z.Modes)
                .Max(z => layer.GrowthRate(y * box.Y.Fundamental, z * box.Z.Fundamental)));
            if (best < EnoughGrowth * mode.GrowthRate)
            {
                yield return new(
                    WarningKind.MissedMode,
                    Invariant($"The box misses the fastest mode, which grows at {mode.GrowthRate:G3} with ")
                    + Invariant($"ky = {mode.Ky:G3} and kz = {mode.Kz:G3}. ")
                    + (best > 0 ? Invariant($"Its own best grows at {best:G3}") : "None of its own grows")
                    + ", so it may show too little turbulence. chooseBox gives one that holds the mode.");
            }
        }

        var spectrum = mean[Statistic.Spectrum];
        var (share, most, held) = Jets.ShareOfWidest(mean, layer) is { } ofJets
            ? (ofJets, MostInWidestJet, "jets' squared vorticity")
            : ((spectrum[0] + spectrum[1]) / spectrum.Sum(), MostInLongestWaves, "energy");
        if (share > most)
        {
            yield return new(
                WarningKind.SmallBox,
                Invariant($"The longest waves of the box hold {100 * share:0} % of the {held}, ")
                + "so its size may decide the result. Compare with a larger box.");
        }

        if (Jets.GrowIn(layer) && Jets.Unsettled(blocks) is { } unsettled)
        {
            yield return unsettled;
        }
    }

    public static AxisymmetricModes LayerOf(Case flowCase) => AxisymmetricModes.Of(
        flowCase,
        flowCase.Flow.UniformShear!.Value,
        flowCase.NewGrid().Nodes.Average(flowCase.Stratification.At));

    private static (Case Case, DnsSettings Settings) OfJets(Case flowCase, in AxisymmetricModes layer)
    {
        var (length, width, height, cell, start, span) = Jets.BoxFor(layer);
        int Points(double side) => DnsSettings.UsableSizes.MinBy(size => Math.Abs(Math.Log(size * cell / side)));
        var (resized, settings) = Rounded(flowCase, [length, width, height], Points, start, span);

        // The subgrid model is for a low Peclet number. Without it the result says if the grid is too coarse.
        return (resized, flowCase.FinitePeclet is null ? settings.FromJet().WithSubgridModel() : settings.FromJet());
    }

    /// <summary>Round numbers are the same on every machine, so a campaign knows its runs again.</summary>
    private static (Case Case, DnsSettings Settings) Rounded(
        Case flowCase, double[] exact, Func<double, int> points, double start, double span)
    {
        double[] sides = DnsFile.Rounded(exact, 4), times = DnsFile.Rounded([start, start + span], 2);
        return (
            flowCase.WithUniformHeight(sides[2]),
            DnsSettings.Grid(points(exact[0]), points(exact[1]), points(exact[2])).WithBox(sides[0], sides[1])
                .AverageFrom(times[0]).Until(times[1]).SampleEvery(DnsFile.Rounded([span / 300], 1)[0]));
    }
}
