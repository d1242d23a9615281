namespace ClosureModel.Benchmarks;

/// <summary>
/// The processor time that a star's rotation and its species take, with the structure held or followed.
/// </summary>
internal static class StarEvolutionBenchmark
{
    public static void Run()
    {
        var table = new StringWriter();
        table.WriteLine("\nA star and its tracer through 1e7 years, in processor time, best of 2\n");
        table.WriteLine("| law | zones | turbulent at the start | at the end | seconds |");
        table.WriteLine("| --- | --- | --- | --- | --- |");
        (MixingLaw, int)[] stars =
            [(MixingLaw.Shear, 3000), (MixingLaw.Shear, 30_000), (MixingLaw.Rotating, 300), (MixingLaw.Rotating, 3000)];
        foreach (var (law, zones) in stars)
        {
            Star star = Polytrope(zones), later = star;
            double seconds = Seconds(() => later = star.Evolve(law, [1e7], new Progress<WorkProgress>())[0]);
            int Turbulent(Star each) => each.MixingBy(law).Count(zone => zone.TracerDiffusivity > 0);
            table.WriteLine($"| {law} | {zones} | {Turbulent(star)} | {Turbulent(later)} | {seconds:0.00} |");
        }

        EarlierBuild.Report($"{table}", folder => Peer.Execute(
            "dotnet",
            [$"{folder}/benchmarks/ClosureModel.Benchmarks/bin/Release/net10.0/ClosureModel.Benchmarks.dll",
                "evolve"]));
    }

    public static void RunFollow()
    {
        Console.WriteLine("\nStar.follow, in processor time, best of 2\n");
        Console.WriteLine("| run | law | profiles | zones | seconds |\n| --- | --- | --- | --- | --- |");
        Star[] real = [.. Star.ReadAll("notebooks/data/LOGS_10Msun", new Progress<WorkProgress>())];
        Star[] Shrinking(int profiles, int zones) =>
        [
            .. Enumerable.Range(0, profiles).Select(k => k / (profiles - 1.0))
                .Select(part => Polytrope(zones, 1 - (0.2 * part)).WithAge(1e7 * part)),
        ];
        (string, MixingLaw, Star[])[] runs =
        [
            ("MESA", MixingLaw.OfProfile, real), ("MESA", MixingLaw.Rotating, real),
            ("polytrope", MixingLaw.Rotating, Shrinking(11, 300)),
                ("polytrope", MixingLaw.Rotating, Shrinking(11, 3000)),
            ("polytrope", MixingLaw.Rotating, Shrinking(110, 300)),
        ];
        foreach (var (name, law, stars) in runs)
        {
            double seconds = Seconds(() => Star.Follow(law, stars, null, new Progress<WorkProgress>()));
            Console.WriteLine($"| {name} | {law} | {stars.Length} | {stars[0].Radius.Length} | {seconds:0.00} |");
        }
    }

    private static double Seconds(Action work) => Enumerable.Range(0, 2).Min(_ =>
    {
        TimeSpan start = Environment.CpuUsage.TotalTime;
        work();
        return (Environment.CpuUsage.TotalTime - start).TotalSeconds;
    });

    /// <summary>The polytrope of index 5, at about 10 solar masses, with a convective core that spins fast.</summary>
    private static Star Polytrope(int zones, double size = 1)
    {
        const double Gravitation = 6.6743e-8, Gas = 1.35e8;
        double density = 10 / Math.Pow(size, 3), temperature = 3e7 / size;
        double unit = Math.Sqrt(6 * Gas * temperature / (4 * Math.PI * Gravitation * density));
        double[] Each(Func<double, double> value) =>
            [.. Enumerable.Range(1, zones).Select(i => value(12.0 * i / zones))];
        static double Theta(double xi) => 1 / Math.Sqrt(1 + (xi * xi / 3));
        double Mass(double xi) => 4 * Math.PI / 3 * density * Math.Pow(unit * xi * Theta(xi), 3);
        double N2(double xi) =>
            Math.Pow(Gravitation * Mass(xi) / (unit * xi * unit * xi), 2) / (Gas * temperature * Theta(xi))
            * (0.4 - (1.0 / 6));
        return Star.OfArrays(new()
        {
            Radius = Each(xi => unit * xi),
            Mass = Each(Mass),
            Pressure = Each(xi => Gas * density * temperature * Math.Pow(Theta(xi), 6)),
            Temperature = Each(xi => temperature * Theta(xi)),
            Density = Each(xi => density * Math.Pow(Theta(xi), 5)),
            Opacity = Each(_ => 0.34),
            HeatCapacity = Each(_ => 2.5 * Gas),
            HydrogenFraction = Each(_ => 0.7),
            N2 = Each(xi => xi < 1 ? 0 : N2(xi)),
            Omega = Each(xi => 1e-4 / Math.Max(xi, 1)),
        }).WithTracer(radius => Math.Exp(-radius / unit));
    }
}
