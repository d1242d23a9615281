using System.Globalization;
using ClosureModel.Benchmarks;

CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
(string Name, Action Run)[] benchmarks =
[
    // First, since it reports the peak memory of the whole process.
    ("tables", TableBenchmark.Run),
    ("column", ColumnBenchmark.Run),
    ("fits", ColumnBenchmark.RunFits),
    ("random", RandomCampaign.Run),
    ("dns", DnsBenchmark.Run),
    ("box", DnsBenchmark.RunShearingBox),
    ("walls", WallBenchmark.Run),
    ("options", DnsBenchmark.RunOptions),
    ("stars", StarBenchmark.Run),
    ("evolve", StarEvolutionBenchmark.Run),
    ("follow", StarEvolutionBenchmark.RunFollow),
    ("native", NativeBenchmark.Run),
];

string[] names = [.. benchmarks.Select(benchmark => benchmark.Name)];
if (args.Except(names).FirstOrDefault() is { } unknown)
{
    Console.Error.WriteLine($"There is no benchmark '{unknown}'. Choose from: {string.Join(", ", names)}.");
    return 2;
}

foreach (var (_, run) in benchmarks.Where(benchmark => args.Length == 0 || args.Contains(benchmark.Name)))
{
    run();
}

return 0;
