using ClosureModel.Numerics.Fourier;
using ClosureModel.Spectral;

namespace ClosureModel.Benchmarks;

/// <summary>The simulation against peers/fftw_dns.c, on the Kolmogorov flow at Re = 100 and RiPe = 1.</summary>
internal static class DnsBenchmark
{
    private const int Repeats = 3, PeerStages = 3;

    // Both start from 4 sin z plus noise. This is the variance of the peer's noise.
    private const double Amplitude = 4, Variance = 4.3;

    // Each run takes the peer about a second.
    private static readonly (int Points, double End)[] Sizes = [(64, 1), (96, 0.3), (128, 0.1)];

    public static void Run()
    {
        var peer = Peer.Build("fftw_dns", "libfftw3-dev", "-ffast-math", "-fopenmp", "-lfftw3f_omp", "-lfftw3f");
        Console.WriteLine($"\nDNS against FFTW, with {Lanes.Widest} lanes; the best of {Repeats} runs each, in turn\n");
        Console.WriteLine(
            "| grid | threads | ms a right-hand side | peer | ratio "
            + "| s a unit of time | peer | ratio | bytes a point |");
        Console.WriteLine("| --- | --- | --- | --- | --- | --- | --- | --- | --- |");
        Ours(Sizes[0].Points, 2, Sizes[0].End);
        foreach (var (points, end) in Sizes)
        {
            foreach (var threads in (int[])[1, 2])
            {
                (Timing Ours, Timing Theirs)[] runs = [.. Enumerable.Range(0, Repeats)
                    .Select(_ => (Ours(points, threads, end), Theirs(peer, points, threads, end)))];
                Timing ours = runs.Select(run => run.Ours).MinBy(timing => timing.Milliseconds);
                Timing theirs = runs.Select(run => run.Theirs).MinBy(timing => timing.Milliseconds);
                Console.WriteLine(
                    $"| {points}^3 | {threads} | {Compare(ours.Milliseconds, theirs.Milliseconds)} "
                    + $"| {Compare(ours.SecondsPerUnit, theirs.SecondsPerUnit)} "
                    + $"| {BytesPerPoint(points, threads):0} |");
            }
        }
    }

    private static string Compare(double ours, double theirs) =>
        double.IsNaN(theirs) ? $"{ours:0.00} | - | -" : $"{ours:0.00} | {theirs:0.00} | {theirs / ours:0.0}";

    private static DnsSettings Settings(int points, int threads) =>
        DnsSettings.Cube(points).WithThreads(threads).FromMeanFlow(Variance, z => Amplitude * Math.Sin(z));

    // Ours pays for its statistics every 0.1 units of time, which the peer is spared.
    private static Timing Ours(int points, int threads, double end)
    {
        var cost = Dns.Run(Settings(points, threads).Until(end), Case.Kolmogorov, new Progress<WorkProgress>()).Cost;
        return new(cost.Elapsed.TotalMilliseconds / cost.Evaluations, cost.Elapsed.TotalSeconds / end);
    }

    private static Timing Theirs(Peer? peer, int points, int threads, double end)
    {
        if (peer?.Run(points, threads, 100, 1, Amplitude, 2 * end, end) is not { } readings)
        {
            return new(double.NaN, double.NaN);
        }

        var milliseconds = readings["ms_per_stage"];
        return new(milliseconds, milliseconds * PeerStages * readings["steps"] / 1000 / end);
    }

    // The solver's own arrays, and the copies of the velocity that starting and saving need.
    private static double BytesPerPoint(int points, int threads)
    {
        var box = Settings(points, threads).BoxOf(Case.Kolmogorov);
        var start = new Velocity(box);
        using var engine = new Engine(Equation.Of(Case.Kolmogorov, box), start, threads, Lanes.Widest);
        return (engine.Bytes + (2.0 * sizeof(float) * start.Values.Length)) / box.Points;
    }

    private readonly record struct Timing(double Milliseconds, double SecondsPerUnit);
}
