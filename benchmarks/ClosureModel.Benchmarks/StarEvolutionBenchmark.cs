namespace ClosureModel.Benchmarks;

/// <summary>The processor time that a star's rotation and a tracer take through 10 million years.</summary>
internal static class StarEvolutionBenchmark
{
    public static void Run()
    {
        Console.WriteLine("\nA star and its tracer through 1e7 years, in processor time, best of 2\n");
        Console.WriteLine("| law | zones | turbulent at the start | at the end | seconds |");
        Console.WriteLine("| --- | --- | --- | --- | --- |");
        (MixingLaw, int)[] stars =
            [(MixingLaw.Shear, 3000), (MixingLaw.Shear, 30_000), (MixingLaw.Rotating, 300), (MixingLaw.Rotating, 3000)];
        foreach (var (law, zones) in stars)
        {
            Star star = Polytrope(zones), later = star;
            double seconds = Enumerable.Range(0, 2).Min(_ =>
            {
                TimeSpan start = Environment.CpuUsage.TotalTime;
                later = star.Evolve(law, [1e7], new Progress<WorkProgress>())[0];
                return (Environment.CpuUsage.TotalTime - start).TotalSeconds;
            });
            int Turbulent(Star each) => each.MixingBy(law).Count(zone => zone.TracerDiffusivity > 0);
            Console.WriteLine($"| {law} | {zones} | {Turbulent(star)} | {Turbulent(later)} | {seconds:0.00} |");
        }
    }

    /// <summary>The polytrope of index 5, at about 10 solar masses, with a convective core that spins fast.</summary>
    private static Star Polytrope(int zones)
    {
        const double Gravitation = 6.6743e-8, Gas = 1.35e8, Density = 10, Temperature = 3e7;
        double unit = Math.Sqrt(6 * Gas * Temperature / (4 * Math.PI * Gravitation * Density));
        double[] Each(Func<double, double> value) =>
            [.. Enumerable.Range(1, zones).Select(i => value(12.0 * i / zones))];
        static double Theta(double xi) => 1 / Math.Sqrt(1 + (xi * xi / 3));
        double Mass(double xi) => 4 * Math.PI / 3 * Density * Math.Pow(unit * xi * Theta(xi), 3);
        double N2(double xi) =>
            Math.Pow(Gravitation * Mass(xi) / (unit * xi * unit * xi), 2) / (Gas * Temperature * Theta(xi))
            * (0.4 - (1.0 / 6));
        return Star.OfArrays(new()
        {
            Radius = Each(xi => unit * xi),
            Mass = Each(Mass),
            Pressure = Each(xi => Gas * Density * Temperature * Math.Pow(Theta(xi), 6)),
            Temperature = Each(xi => Temperature * Theta(xi)),
            Density = Each(xi => Density * Math.Pow(Theta(xi), 5)),
            Opacity = Each(_ => 0.34),
            HeatCapacity = Each(_ => 2.5 * Gas),
            HydrogenFraction = Each(_ => 0.7),
            N2 = Each(xi => xi < 1 ? 0 : N2(xi)),
            Omega = Each(xi => 1e-4 / Math.Max(xi, 1)),
        }).WithTracer(radius => Math.Exp(-radius / unit));
    }
}
