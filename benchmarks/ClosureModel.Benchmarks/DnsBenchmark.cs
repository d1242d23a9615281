using ClosureModel.Numerics.Fourier;

namespace ClosureModel.Benchmarks;

/// <summary>The simulation against peers/fftw_dns.c, on the Kolmogorov flow at Re = 100 and RiPe = 1.</summary>
internal static class DnsBenchmark
{
    private const int Repeats = 3, PeerStages = 3;

    // Both start from 4 sin z plus noise. This is the variance of the peer's noise.
    private const double Amplitude = 4, Variance = 4.3;

    // Each run takes the peer a few seconds at most.
    private static readonly (int Points, double End)[] Sizes = [(64, 1), (128, 0.1), (192, 0.03)];

    public static void Run()
    {
        var peer = Peer.Build("fftw_dns", "libfftw3-dev", "-ffast-math", "-fopenmp", "-lfftw3f_omp", "-lfftw3f");
        Console.WriteLine($"\nDNS against FFTW, with {Lanes.Widest} lanes; the best of {Repeats} runs each, in turn\n");
        Console.WriteLine(
            "| grid | threads | ms a right-hand side | peer | ratio "
            + "| s a unit of time | peer | ratio | bytes a point |");
        Console.WriteLine("| --- | --- | --- | --- | --- | --- | --- | --- | --- |");
        Timing.Of(Settings(Sizes[0].Points, 2).Until(Sizes[0].End), Case.Kolmogorov);
        foreach (var (points, end) in Sizes)
        {
            foreach (var threads in (int[])[1, 2])
            {
                // Ours pays for its statistics every 0.1 units of time, which the peer is spared.
                var settings = Settings(points, threads).Until(end);
                var comparison = Timing.Compare(
                    Repeats, () => Timing.Of(settings, Case.Kolmogorov), () => Theirs(peer, points, threads, end));
                Console.WriteLine(
                    $"| {points}^3 | {threads} | {comparison} | {Timing.BytesPerPoint(settings, Case.Kolmogorov):0} |");
            }
        }
    }

    /// <summary>What the shearing box costs over the periodic engine on the same grid.</summary>
    public static void RunShearingBox()
    {
        var periodic = Case.OfForcing(5, _ => 0).WithReynolds(300);
        var rotating = Case.OfUniformShear(5, -1).WithReynolds(300).WithRotation(1, 45);
        (string Name, Case Case)[] cases =
        [
            ("periodic", periodic),
            ("sheared and rotating", rotating),
            ("with composition too", rotating.WithComposition(0.02, 1)),
        ];
        var settings = DnsSettings.Cube(128).WithThreads(2).FromMeanFlow(1, _ => 0).SampleEvery(1).Until(1);
        Console.WriteLine($"\nThe shearing box at 128^3 on two threads; the best of {Repeats} runs each, in turn\n");
        Console.WriteLine("| box | ms a right-hand side | over the periodic one | bytes a point |");
        Console.WriteLine("| --- | --- | --- | --- |");
        double[][] runs = [.. Enumerable.Range(0, Repeats)
            .Select(_ => Array.ConvertAll(cases, each => Timing.Of(settings, each.Case).Milliseconds))];
        foreach (var (i, (name, flow)) in cases.Index())
        {
            double best = runs.Min(run => run[i]), ratio = best / runs.Min(run => run[0]);
            Console.WriteLine($"| {name} | {best:0.00} | {ratio:0.00} | {Timing.BytesPerPoint(settings, flow):0} |");
        }
    }

    /// <summary>What the stresses' budgets and the subgrid model add to a run, with the campaign's sampling.</summary>
    public static void RunOptions()
    {
        var (layer, couette) = (Case.Kolmogorov.WithReynolds(30), Case.Couette.WithReynolds(16_000));
        var periodic = Settings(48, 1).Until(4);
        var walled = DnsSettings.Cube(48).WithThreads(1).SampleEvery(0.5).Until(25);
        (string Name, Case Case, DnsSettings Without, DnsSettings With)[] options =
        [
            ("budgets, periodic", layer, periodic, periodic.WithStressBudgets()),
            ("budgets, between walls", couette, walled, walled.WithStressBudgets()),
            ("the subgrid model, between walls", couette, walled, walled.WithSubgridModel()),
        ];
        Console.WriteLine($"\nOptions at 48^3 on one thread; the best of {2 * Repeats} runs each, in turn\n");
        Console.WriteLine("| option | ms a right-hand side | without it | ratio |\n| --- | --- | --- | --- |");
        foreach (var (name, flow, without, with) in options)
        {
            (Timing With, Timing Without)[] runs =
                [.. Enumerable.Range(0, 2 * Repeats).Select(_ => (Timing.Of(with, flow), Timing.Of(without, flow)))];
            double on = runs.Min(run => run.With.Milliseconds), off = runs.Min(run => run.Without.Milliseconds);
            Console.WriteLine($"| {name} | {on:0.00} | {off:0.00} | {on / off:0.00} |");
        }
    }

    private static DnsSettings Settings(int points, int threads) =>
        DnsSettings.Cube(points).WithThreads(threads).FromMeanFlow(Variance, z => Amplitude * Math.Sin(z));

    private static Timing Theirs(Peer? peer, int points, int threads, double end)
    {
        if (peer?.Run(points, threads, 100, 1, Amplitude, 2 * end, end) is not { } readings)
        {
            return Timing.None;
        }

        var milliseconds = readings["ms_per_stage"];
        return new(milliseconds, milliseconds * PeerStages * readings["steps"] / 1000 / end);
    }
}
