using static System.FormattableString;

namespace ClosureModel.Stars;

/// <summary>How long a snapshot's mixing would take, and how long its shear lasts.</summary>
internal static class MixingTimes
{
    /// <summary>
    /// The e-folding time in years of the slowest mode in zones with closed ends, by inverse iteration.
    /// </summary>
    public static double Slowest(Shell[] shells, MixingLaw law)
    {
        var weights = new ZoneWeights(shells, isSlice: true);
        var cells = Cells.Of(shells, weights.Mass, weights.Inertia, law);
        var mixer =
            new Mixer(cells, law, ZoneWeights.Filled([.. shells.Select(shell => shell.Omega)]), withDoubt: false);
        double Conductance(Face face, int i) => face is { State: null, Diffusivity: 0 }
            ? throw new InvalidOperationException(
                Invariant($"The zones near r = {face.Radius:G4} cm have no data, so their mixing time is not known."))
            : 1 / Face.Resistance(1, face.Conductance, face.Diffusivity + mixer.Carried[i].Diffusivity);

        double[] links = [.. cells.Faces.Select(Conductance)], mass = cells.Mass;
        if (links.Contains(0) || Array.TrueForAll(links, double.IsInfinity))
        {
            return links.Contains(0) ? double.PositiveInfinity : 0;
        }

        double[] mode = [.. mass.Select((_, i) => (double)i)];
        double total = mass.Sum(), time = 0;
        for (double last = -1; time - last > 1e-9 * time;)
        {
            double mean = mode.Zip(mass, (x, m) => x * m).Sum() / total;
            double size = Math.Sqrt(mode.Zip(mass, (x, m) => m * (x - mean) * (x - mean)).Sum());
            double[] content = [.. mode.Zip(mass, (x, m) => m * (x - mean) / size)];

            // The flux through a face is the content on either side. The lighter side has the less rounding.
            double[] outside = new double[mass.Length];
            for (int i = links.Length - 1; i >= 0; i--)
            {
                outside[i] = outside[i + 1] + content[i + 1];
            }

            (last, time, mode[0]) = (time, 0, 0);
            double inside = 0, enclosed = 0;
            for (int i = 0; i < links.Length; i++)
            {
                (inside, enclosed) = (inside + content[i], enclosed + mass[i]);
                double flux = enclosed < total / 2 ? -inside : outside[i];
                mode[i + 1] = mode[i] + (flux / links[i]);
                time += flux * flux / links[i];
            }
        }

        return time / Microphysics.Year;
    }

    /// <summary>
    /// A warning for the summary, if the widest turbulent layer loses its shear long before it is mixed.
    /// </summary>
    public static string[] Fleeting(ZoneMixing[] zones, MixingLaw law, Constants constants)
    {
        if (ZoneSpans.Of(zones, zone => zone.TracerDiffusivity > 0).Select(span => zones[span.First..(span.Last + 1)])
            .Where(run => run[0].TracerDiffusivity > 0).MaxBy(run => run[^1].Radius - run[0].Radius)
            is not { Length: >= 5 } layer)
        {
            return [];
        }

        // The shear diffuses by the slope of the stress, over a scale height or as the layer's own slowest mode.
        double width = (layer[^1].Radius - layer[0].Radius) / Math.PI;
        double lasts = layer
            .Select(zone => Math.Pow(Math.Min(zone.Shell.OuterScale, width), 2) / Math.Abs(zone.SlopeViscosity))
            .Order().ElementAt(layer.Length / 2) / Microphysics.Year;
        double mixes = Slowest([.. layer.Select(zone => zone.Shell)], law.With(constants));
        return lasts < mixes / 10
            ?
            [
                Invariant($"this D is a snapshot: it needs {mixes:G2} years to mix the widest layer, but changes"),
                Invariant($"  the shear of half its zones within about {lasts:G1} years. Use Star.evolve."),
            ]
            : [];
    }
}
