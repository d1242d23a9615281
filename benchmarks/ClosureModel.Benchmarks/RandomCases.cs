namespace ClosureModel.Benchmarks;

/// <summary>Seeded cases from far beyond the range that the closure was made for. The tests draw on them too.</summary>
public static class RandomCases
{
    /// <summary>The kinds of flow, which successive seeds take in turn.</summary>
    private const int Flows = 7;

    public static Case Draw(int seed)
    {
        var random = new Random(seed);
        bool OneIn(int count) => random.Next(count) == 0;
        double Between(double least, double most) => least * Math.Pow(most / least, random.NextDouble());
        double height = Between(1, 30), second = random.NextDouble(), phase = Math.Tau * random.NextDouble();
        double Waves(double z) =>
            Math.Sin(Math.Tau * z / height) + (second * Math.Sin((2 * Math.Tau * z / height) + phase));
        double size = Between(0.1, 100);
        Case flow = (int)((uint)seed % Flows) switch
        {
            0 => Case.Kolmogorov,
            1 => Case.TanhFlow(0.5 + (3 * second)),
            2 => Case.OfForcing(height, Waves),
            3 => Case.OfLaminar(height, z => size * Waves(z)),
            4 => Case.OfShear(height, z => size * (second + Waves(z / 2))),
            5 => Case.Channel,
            _ => Case.Couette,
        };

        bool walls = flow.Boundary == Boundary.Walls;
        double length = Between(0.01, 10), top = flow.Height;
        double Shaped(double z) => walls
            ? Math.Min(length, Math.Min(z, top - z))
            : length * (1 + (0.5 * Math.Sin(Math.Tau * z / top)));

        // Most grids are coarse, which is cheap and leaves fronts unresolved. One in fifty is the flow's default.
        int Grid(int coarse) => seed % 50 == 0 ? flow.Points : coarse;
        flow = flow.WithReynolds(Between(1, 1e5))
            .WithPoints(Grid((int)Between(16, 65)))
            .WithRiPe(OneIn(10) ? 0 : Between(1e-3, 1e6))
            .WithCTurb(OneIn(5) ? 0 : random.NextDouble())
            .WithPerturbation(OneIn(20) ? 0 : Between(1e-12, 10))
            .WithEddyScale(random.Next(6) switch
            {
                0 => EddyScale.Constant(length),
                1 => EddyScale.Varying(Shaped),
                2 => EddyScale.Theoretical(length),
                3 => EddyScale.TheoreticalVarying(Shaped),
                4 => EddyScale.Prognostic(length),
                _ => EddyScale.PrognosticVarying(Shaped),
            });
        flow = random.Next(6) switch
        {
            0 => flow.WithStratification(z => 1 + (0.9 * Math.Cos((Math.Tau * z / top) + phase))),
            1 => flow.WithStratification(z => Math.Max(0, Math.Sin((Math.Tau * z / top) + phase))),
            _ => flow,
        };
        flow = OneIn(5)
            ? flow.WithFinitePeclet(new(Between(1e-4, 100), Between(0.3, 3), Between(0.3, 3), Between(1, 20)))
            : flow;

        // The rates range from far below a turbulent shear to above it. Half of the rotating cases are on the equator.
        double Signed(double least, double most) => (OneIn(2) ? 1 : -1) * Between(least, most);
        flow = OneIn(4) ? flow.WithRotation(Signed(1e-3, 10), OneIn(2) ? 0 : (180 * random.NextDouble()) - 90) : flow;
        return OneIn(4) ? flow.WithComposition(Signed(1e-3, 10), Between(0.1, 100)) : flow;
    }
}
