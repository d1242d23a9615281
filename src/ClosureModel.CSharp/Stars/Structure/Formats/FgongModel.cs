using ClosureModel.Files;

namespace ClosureModel.Stars;

/// <summary>Makes a star of FGONG or OSC, numbered as in MESA's pulse_fgong.f90 and pulse_osc.f90.</summary>
internal static class FgongModel
{
    private static readonly (string Name, int Number)[] FgongAbundances =
        [("h1", 6), ("he3", 21), ("c12", 22), ("c13", 23), ("n14", 24), ("o16", 25)];

    public static StarFile Read(Fgong file)
    {
        double[] Variable(int number) =>
            StarFile.WithoutMarkers(Array.ConvertAll(file.Points, point => point.ElementAtOrDefault(number - 1)));
        double[] Each(Func<int, double> value) => [.. Enumerable.Range(0, file.Points.Length).Select(value)];

        double[] radius = Variable(1), temperature = Variable(3), pressure = Variable(4), density = Variable(5);
        double[] delta = Variable(12), buoyancy = Variable(15), metals = Variable(17);
        double[] Fraction(string[] all, string symbol) => Each(i => all.Zip(file.Points[i][^all.Length..])
            .Where(isotope => isotope.First.AsSpan().TrimEnd("1234").SequenceEqual(symbol))
            .Sum(isotope => isotope.Second));
        double[] hydrogen = file.Elements is null ? Variable(6) : Fraction(file.Elements, "H");
        double[] helium = file.Elements?.Contains("He4") is true ? Fraction(file.Elements, "He")
            : Each(i => 1 - hydrogen[i] - (file.Elements is null ? metals[i] : 0));
        double[] mass = Array.ConvertAll(file.Points, point => file.Constants[0] * Math.Exp(point[1]));
        double[] gravity = Each(i => Shell.Gravity(mass[i], radius[i]));
        double[] composition = CompositionTerm.OfWeight(
            Each(i => StarFile.N2PerGradient(gravity[i], pressure[i], density[i], delta[i])),
            temperature,
            pressure,
            Each(i => CompositionTerm.Particles(hydrogen[i], helium[i])));
        var structure = new StarStructure
        {
            Radius = radius,
            Mass = mass,
            Pressure = pressure,
            Temperature = temperature,
            Density = density,
            Opacity = Variable(8),
            HeatCapacity = Variable(13),
            HydrogenFraction = hydrogen,
            Omega = file.Elements is null ? null : Variable(16),

            // The file has A = N^2 r / g.
            N2 = Each(i => radius[i] > 0 ? buoyancy[i] * gravity[i] / radius[i] : 0),
            CompositionN2 = composition,
        };
        return new(
            structure,
            file.Elements is null ? FormattableString.Invariant($"FGONG, version {file.Version}") : "OSC",
            ["The composition's part of N^2 comes from the gradient of the molecular weight."])
        {
            Complete = (shell, row) =>
                shell with { CompositionDoubt = CompositionTerm.DoubtOfWeight(composition[row]) },
            Abundances =
            [
                .. file.Elements?.Select((name, k) => (
                    name.ToLowerInvariant(),
                        StarFile.WithoutMarkers(Each(i => file.Points[i][^(file.Elements.Length - k)]))))
                    .DistinctBy(each => each.Item1)
                    ?? FgongAbundances.Where(each => each.Number <= file.Points[0].Length)
                        .Select(each => (each.Name, Variable(each.Number)))
                        .Where(each => each.Item2.Any(value => value > 0)),
            ],
        };
    }
}
