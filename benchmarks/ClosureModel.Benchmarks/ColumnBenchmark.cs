using System.Diagnostics;
using ClosureModel.Model;
using MathNet.Numerics;

namespace ClosureModel.Benchmarks;

/// <summary>
/// The column against SUNDIALS IDA, and the local model against MathNet. Each time is the best of several.
/// </summary>
internal static class ColumnBenchmark
{
    private static readonly double[] Times = [10, 20, 30, 100];
    private static readonly Case Kolmogorov = Case.Kolmogorov.WithEddyScale(EddyScale.Constant(0.9));
    private static readonly Case Tanh =
        Case.TanhFlow(2).WithRiPe(10).WithEddyScale(EddyScale.Constant(0.7)).WithPerturbation(1e-8);

    public static void Run()
    {
        Peer? peer = Peer.Build(
            "ida_column", "libsundials-dev",
            "-lsundials_ida", "-lsundials_nvecserial", "-lsundials_sunmatrixband", "-lsundials_sunlinsolband");
        Compare(
            "tanh flow to t = 100", points => [.. Solve.Evolve(Times, Tanh.WithPoints(points)).Profiles], peer,
            [256, 1e-3, 2, 100, 10, 0.7, 0.2, 1e-8, 10, 20, 30, 100],
            Reference("tanh.csv").Where(row => row["scale"] == "constant"));
        Compare(
            "steady Kolmogorov flow", points => [Solve.Steady(Kolmogorov.WithPoints(points))], peer,
            [256, 1e-3, 0, 100, 1, 0.9, 0.2, 1e-2, 2000],
            Reference("kolmogorov.csv").Where(row => row["ripe"] == "1" && row["c_turb"] == "0.2"));
        Console.WriteLine($"stratified channel to t = 100: {Solve.Evolve([100], Case.Channel.WithRiPe(10)).Cost}");
        CompareAddedPhysics();
        CompareLocal();
        TimeFit();
        Console.Write(Peer.Execute("dotnet", ["fsi", "benchmarks/ClosureModel.Benchmarks/first-call.fsx"]));
    }

    /// <summary>
    /// What derivatives, a user's term in the local model, and the check of the laminar flow add. Then the refit.
    /// </summary>
    public static void RunFits()
    {
        Case refined = Case.Kolmogorov.WithConstants(Constants.Refined);
        Parameter[] seven = [.. Constants.Refined.InUse.Select(constant => constant.Symbol)];
        Ratio("derivatives by seven constants, against one steady solve",
            () => Sensitivity.Steady(seven, profile => profile.At(1).U, refined), () => Solve.Steady(refined));

        Constants rapid =
            Constants.Paper.WithTerm(Term.OfFormula("CRapid", 0.3, (c, at) => -c * at.Production.Deviator));
        static Action Many(Action<double> solve) => () =>
        {
            for (int i = 0; i < 1000; i++)
            {
                solve(i / 1000.0);
            }
        };
        Action States(Constants c) => Many(part => Local.Turbulent(c, 0.4 * part, 0.01));
        Action Transports(Case flow) => Many(part => Transport.Local(1 + (5 * part), flow));
        Ratio("1,000 local states with a term", States(rapid), States(Constants.Paper));
        Ratio("1,000 local transports with a term", Transports(Case.Kolmogorov.WithConstants(rapid)),
            Transports(Case.Kolmogorov));

        foreach (Case quiet in (Case[])[Case.Kolmogorov.WithRiPe(5000), Case.Channel.WithRiPe(1e8)])
        {
            Ratio($"the search for growing modes of {quiet.Name}, against its laminar solve",
                () => LaminarWarnings.OfClosure(quiet), () => Solve.TrySteady(quiet, out _, out _), 1);
        }

        Console.Write(Peer.Execute("dotnet", ["fsi", "benchmarks/ClosureModel.Benchmarks/refit.fsx"]));
    }

    private static void Ratio(string title, Action added, Action plain, int tries = 10)
    {
        double ours = double.MaxValue, without = ours;
        for (int round = 0; round < 8; round++)
        {
            (ours, without) = (Math.Min(ours, Best(added, tries)), Math.Min(without, Best(plain, tries)));
        }

        Console.WriteLine($"{title}: {1e3 * ours:F2} ms, {ours / without:F2} times as long");
    }

    private static void Compare(
        string title, Func<int, Profile[]> solve, Peer? peer, object[] arguments,
        IEnumerable<Dictionary<string, string>> reference)
    {
        double Error(IEnumerable<IReadOnlyDictionary<string, double>> results) => results.Zip(reference).Max(pair =>
            Measures(null).Keys.Where(name => pair.Second.ContainsKey(ColumnOf(name)))
                .Max(name => Math.Abs((pair.First[name] / double.Parse(pair.Second[ColumnOf(name)], null)) - 1)));

        // The three take turns, so that each meets the same noise.
        double ours = double.MaxValue, large = ours, theirs = ours;
        for (int round = 0; round < 8; round++)
        {
            ours = Math.Min(ours, Best(() => solve(256), 15));
            large = Math.Min(large, Best(() => solve(2560), 2));
            theirs = Math.Min(theirs, peer?.Run(arguments)["seconds"] ?? double.NaN);
        }

        Console.WriteLine($"{title}: {1e3 * ours:F2} ms, largest error {Error(solve(256).Select(Measures)):P3}");
        if (peer is not null)
        {
            var lines =
                peer.Output(arguments).Split('\n').Where(line => line.StartsWith("t=", StringComparison.Ordinal));
            Console.WriteLine($"  IDA: {1e3 * theirs:F0} ms, largest error {Error(lines.Select(Peer.Readings)):P3}");
            Console.WriteLine($"  ratio {theirs / ours:F1}");
        }

        (long small, long big) = (Allocated(() => solve(256)), Allocated(() => solve(2560)));
        Console.WriteLine($"  2,560 points: {large / ours:F1} times the time");
        Console.WriteLine($"  2,560 points: {(double)big / small:F1} times the {small / 1e6:F2} MB allocated");
    }

    /// <summary>What rotation, composition and a user's formulas cost, against the same flow without them.</summary>
    private static void CompareAddedPhysics()
    {
        foreach (double latitude in (double[])[0, 45])
        {
            Case rotating = Kolmogorov.WithRotation(0.02, latitude).WithComposition(0.03, 1);
            Ratio($"steady, with rotation at {latitude} degrees and composition",
                () => Solve.Steady(rotating), () => Solve.Steady(Kolmogorov));
        }

        // Each formula restates a built-in one, so that both take the same steps.
        var cascade = Term.OfFormula("CMore", 0.1, (c, at) => -c * at.Turnover * at.Stress);
        Case own = Tanh.WithEddyScale(EddyScale.OfFormula(_ => 0.7)).WithConstants(Constants.Paper.WithC1(0.31).WithTerm(cascade));
        Ratio("tanh flow, with a user's L and term", () => Solve.Evolve(Times, own), () => Solve.Evolve(Times, Tanh));
        own = Kolmogorov.WithEddyScale(EddyScale.OfFormula(_ => 0.9)).WithConstants(own.Constants);
        Ratio("steady, with a user's L and term", () => Solve.Steady(own), () => Solve.Steady(Kolmogorov));

        const int Count = 1000;
        void Layers()
        {
            for (int i = 0; i < Count; i++)
            {
                LocalModel.Turbulent(
                    Constants.Paper,
                    new(-1, 1, 1e-3, 1) { North = 2.0 * i / Count, CompositionN2 = 0.03, CompositionDiffusivity = 1e-3 });
            }
        }

        Console.WriteLine($"local solution with rotation and composition: {1e9 * Best(Layers, 200) / Count:F0} ns");
    }

    private static void CompareLocal()
    {
        const int Count = 100_000;
        Constants c = Constants.Paper;
        double sum = 0;
        void Ours()
        {
            for (int i = 0; i < Count; i++)
            {
                sum += Local.Turbulent(c, 0.2 * i / Count, 0.01)!.Value.Ratios.Xz;
            }
        }

        // MathNet is handed the coefficients of the same cubics ready made.
        var cubics =
            Enumerable.Range(0, Count).Select(i => new LocalCubic(c, 0.2 * i / Count, 0.01).Coefficients).ToArray();
        void Theirs()
        {
            foreach ((double a0, double a1, double a2, double a3) in cubics)
            {
                sum += FindRoots.Cubic(a0, a1, a2, a3).Item1.Real;
            }
        }

        (double ours, double theirs) = (Best(Ours, 200) / Count, Best(Theirs, 200) / Count);
        Console.WriteLine($"local solution: {1e9 * ours:F1} ns, {Allocated(Ours)} bytes allocated in {Count} calls");
        Console.WriteLine($"  FindRoots.Cubic: {1e9 * theirs:F1} ns\n  ratio {theirs / ours:F1}");
        GC.KeepAlive(sum);
    }

    private static void TimeFit()
    {
        var data = Observations.Of(Field.U, Solve.Steady(Kolmogorov));
        Case start = Kolmogorov.WithEddyScale(EddyScale.Constant(2.7));
        Console.WriteLine(
            $"fit of L from three times too large: {1e3 * Best(() => Fit.EddyScale(data, start), 5):F0} ms");
    }

    /// <summary>What the peer prints, under its names.</summary>
    private static Dictionary<string, double> Measures(Profile? profile) => new()
    {
        ["ux2"] = profile?.Energies.Ux2 ?? 0,
        ["uy2"] = profile?.Energies.Uy2 ?? 0,
        ["uz2"] = profile?.Energies.Uz2 ?? 0,
        ["u_quarter"] = profile?.At(profile.Case.Height / 4).U ?? 0,
        ["shear0"] = profile?.Shear[0] ?? 0,
        ["rxx0"] = profile?.Rxx[0] ?? 0,
        ["rzz0"] = profile?.Rzz[0] ?? 0,
        ["rxz0"] = profile?.Rxz[0] ?? 0,
    };

    private static string ColumnOf(string measure) => measure == "u_quarter" ? "u_peak" : measure.TrimEnd('0');

    private static IEnumerable<Dictionary<string, string>> Reference(string name)
    {
        string[][] rows = [.. File.ReadLines(Path.Combine(AppContext.BaseDirectory, "reference", name))
            .Where(line => !line.StartsWith('#')).Select(line => line.Split(','))];
        return rows.Skip(1).Select(row => rows[0].Zip(row).ToDictionary());
    }

    private static double Best(Action work, int tries) => Enumerable.Range(0, tries).Min(_ =>
    {
        long start = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    });

    private static long Allocated(Action work)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        work();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }
}
