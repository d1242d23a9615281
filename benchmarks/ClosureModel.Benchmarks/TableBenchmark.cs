using System.Diagnostics;
using nietras.SeparatedValues;

namespace ClosureModel.Benchmarks;

/// <summary>
/// Reads 10 and 100 MB of CSV. The peer is Sep alone, which is told the layout and checks nothing more.
/// </summary>
internal static class TableBenchmark
{
    private const int Columns = 8;

    public static void Run()
    {
        string path = Path.GetTempFileName();
        try
        {
            Console.WriteLine("  MB      rows  Table.Read s  Sep s  ratio  peak MB of the process");
            foreach (int megabytes in (int[])[10, 100])
            {
                Write(path, megabytes);
                int rows = 0;
                double ours = Fastest(() => rows = Table.Read(path).RowCount), peer = Fastest(() => ReadWithSep(path));
                long peak = Process.GetCurrentProcess().PeakWorkingSet64 / 1_000_000;
                Console.WriteLine($"{megabytes,4}{rows,10}{ours,14:F2}{peer,7:F2}{ours / peer,7:F1}{peak,9}");
            }
        }
        finally
        {
            File.Delete(path);
        }
    }

    private static void Write(string path, int megabytes)
    {
        var random = new Random(1);
        using StreamWriter file = File.CreateText(path);
        file.WriteLine(string.Join(',', Enumerable.Range(0, Columns).Select(i => $"c{i}")));
        while (file.BaseStream.Position < megabytes * 1_000_000L)
        {
            file.WriteLine(string.Join(',', Enumerable.Range(0, Columns).Select(_ => random.NextDouble() - 0.5)));
        }
    }

    private static void ReadWithSep(string path)
    {
        List<double>[] columns = [.. Enumerable.Range(0, Columns).Select(_ => new List<double>())];
        using SepReader reader = new Sep(',').Reader().FromFile(path);
        foreach (SepReader.Row row in reader)
        {
            for (int i = 0; i < Columns; i++)
            {
                columns[i].Add(row[i].Parse<double>());
            }
        }
    }

    /// <summary>The least processor time of three runs, in seconds.</summary>
    private static double Fastest(Action read) => Enumerable.Range(0, 3).Min(_ =>
    {
        GC.Collect();
        TimeSpan before = Environment.CpuUsage.TotalTime;
        read();
        return (Environment.CpuUsage.TotalTime - before).TotalSeconds;
    });
}
