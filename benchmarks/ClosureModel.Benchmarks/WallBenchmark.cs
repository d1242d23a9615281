namespace ClosureModel.Benchmarks;

/// <summary>
/// The simulation between walls against peers/fftw_walls.c, on Couette flow at Re = 16,000 and RiPe = 10. The two have
/// the same grid and the same differences in z. Each takes its own stable step, and samples at the same interval.
/// Only developed turbulence is timed, since its steps are shorter than those of the start.
/// </summary>
internal static class WallBenchmark
{
    private const int Threads = 2, Points = 96;
    private const double Reynolds = 16_000, RiPe = 10, SampleInterval = 0.25, Developed = 30, End = 40;

    public static void Run()
    {
        var peer = Peer.Build("fftw_walls", "libfftw3-dev", "-ffast-math", "-fopenmp", "-lfftw3f");
        var flow = Case.Couette.WithReynolds(Reynolds).WithRiPe(RiPe);
        Console.WriteLine($"\nBetween walls against FFTW, at {Points}^3, from t = {Developed} to {End}\n");
        Console.WriteLine(
            "| threads | ms a right-hand side | peer | ratio | s a unit of time | peer | ratio | bytes a point |");
        Console.WriteLine("| --- | --- | --- | --- | --- | --- | --- | --- |");
        var settings = DnsSettings.Cube(Points).WithThreads(Threads).SampleEvery(SampleInterval);
        var folder = Directory.CreateTempSubdirectory();
        var start = Path.Combine(folder.FullName, "developed.checkpoint");
        Timing.Of(settings.Until(Developed).WithCheckpoint(start), flow);
        Timing Theirs() =>
            peer?.Run(
                "couette", Points, Points, Points, Math.PI, Math.PI / 2, Reynolds, RiPe, 0, Developed, End, Threads)
                is { } run
                ? new(run["ms_per_stage"], run["seconds_per_time"])
                : Timing.None;
        var comparison = Timing.Compare(1, () => Timing.Of(settings.FromCheckpoint(start).Until(End), flow), Theirs);
        Console.WriteLine($"| {Threads} | {comparison} | {Timing.BytesPerPoint(settings, flow):0} |");
        folder.Delete(recursive: true);
    }
}
