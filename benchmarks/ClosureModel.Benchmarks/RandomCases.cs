namespace ClosureModel.Benchmarks;

/// <summary>Seeded cases from far beyond the range that the closure was made for. The tests draw on them too.</summary>
public static class RandomCases
{
    public static Case Draw(int seed)
    {
        var random = new Random(seed);
        double Between(double least, double most) => least * Math.Pow(most / least, random.NextDouble());
        Case flow = random.Next(2) == 0 ? Case.Kolmogorov : Case.TanhFlow(0.5 + (3 * random.NextDouble()));
        double length = Between(0.01, 10);
        return flow.WithReynolds(Between(1, 1e5))
            .WithRiPe(random.Next(10) == 0 ? 0 : Between(1e-3, 1e6))
            .WithCTurb(random.Next(5) == 0 ? 0 : random.NextDouble())
            .WithPerturbation(random.Next(20) == 0 ? 0 : Between(1e-12, 10))
            .WithEddyScale(random.Next(4) switch
            {
                0 => EddyScale.Constant(length),
                1 => EddyScale.Varying(z => length * (1 + (0.5 * Math.Sin(Math.Tau * z / flow.Height)))),
                2 => EddyScale.Theoretical(length),
                _ => EddyScale.Prognostic(length),
            });
    }
}
