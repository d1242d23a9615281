using System.Globalization;
using ClosureModel.Files;
using ClosureModel.Numerics;
using static ClosureModel.Files.JsonFile;

namespace ClosureModel.Internal.Dns;

/// <summary>The reduced data of a simulation, as JSON. docs/dns-files.md lists the members.</summary>
internal static class DnsFile
{
    private const string Format = "ClosureModel DNS";
    private const int Version = 4;

    public static void Write(string path, DnsResult result) => Write(
        path,
        SimulatedCase.Of(result.Case, result.Box),
        SavedSettings.Of(result.Settings, result.Box),
        result.Reduction);

    public static void Write(string path, SimulatedCase flowCase, SavedSettings settings, Reduction data) =>
        JsonFile.Write(path, Document.Of(flowCase, settings, data));

    public static DnsResult Read(string path) =>
        JsonFile.Read<Document, DnsResult>(path, "a saved simulation", Format, Version, saved => saved.ToResult());

    public static double[] Rounded(IEnumerable<double> values, int digits = 5) => [.. values.Select(value =>
        double.Parse(value.ToString($"G{digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture))];

    /// <summary>A function through its values at the heights of a grid.</summary>
    public static Func<double, double> Through(double[]? values, Grid grid, string name, bool keepShape = false)
    {
        var samples = Sized(values, grid.Count, name);
        return grid.IsPeriodic
            ? Interpolant.Periodic(grid.Nodes, samples, grid.Height, keepShape)
            : Interpolant.Through(grid.Nodes, samples, keepShape);
    }

    private static SavedHistory Rounded(SavedHistory history) =>
        new(Rounded(history.Time, 12), Rounded(history.Ux2), Rounded(history.Uy2), Rounded(history.Uz2));

    private sealed record Document(
        string Format,
        int Version,
        SimulatedCase Case,
        SavedSettings Settings,
        SavedCost Cost,
        double Stored,
        double LeastKMaxEta,
        SavedSample[] Blocks,
        SavedSample Fluctuation,
        SavedSample[] Snapshots,
        SavedHistory History,
        SavedSlice[] Slices,
        double Remapped = 0) : IDocument
    {
        public static Document Of(SimulatedCase flowCase, SavedSettings settings, Reduction data) => new(
            DnsFile.Format,
            DnsFile.Version,
            flowCase,
            settings,
            new(Math.Round(data.Cost.Elapsed.TotalSeconds, 3), data.Cost.Steps, data.Cost.Evaluations),
            data.Stored,
            data.LeastResolution,
            [.. data.Blocks.Select(SavedSample.Of)],
            SavedSample.Of(data.Fluctuation),
            [.. data.Snapshots.Select(SavedSample.Of)],
            Rounded(SavedHistory.Of(data.History)),
            [.. data.Slices.Select(SavedSlice.Of)],
            data.Remapped);

        public DnsResult ToResult()
        {
            var flowCase = Case.ToCase(Settings.ToGrid());
            var box = Settings.ToGrid().BoxOf(flowCase);
            var settings = Settings.ToSettings(box.Heights);
            var physics = settings.PhysicsOf(flowCase);
            var withoutBudgets = physics with { StressBudgets = false };
            Sample[] Samples(SavedSample[] saved, int least, string name, AddedPhysics held) =>
                [.. Sized(saved, least, int.MaxValue, name).Select(sample => sample.ToSample(box, held, Version))];
            var seconds = Require.Between(Cost.Seconds, 0, 1e11, "seconds");
            return new(flowCase, settings, new(
                Samples(Blocks, 2, "blocks", physics),
                Fluctuation.ToSample(box, withoutBudgets, Version),
                Samples(Snapshots, 1, "snapshots", withoutBudgets),
                History.ToEnergies(),
                Stored,
                Remapped,
                LeastKMaxEta,
                [.. Sized(Slices, 0, int.MaxValue, "slices").Select(slice => slice.ToSlice(box, settings.End))],
                new(TimeSpan.FromSeconds(seconds), Cost.Steps, Cost.Evaluations)));
        }
    }

    private sealed record SavedCost(double Seconds, long Steps, long Evaluations);

    private sealed record SavedSample(double Time, Dictionary<Statistic, double[]> Parts, SavedSlice[]? Slices = null)
    {
        public static SavedSample Of(Sample sample) => new(
            Rounded([sample.Time], 12)[0],
            Sample.Statistics.Where(part => sample[part].Length > 0)
                .ToDictionary(part => part, part => Rounded(sample[part])),
            sample.Slices.Length == 0 ? null : [.. sample.Slices.Select(SavedSlice.Of)]);

        /// <summary>What an earlier version did not measure is zero.</summary>
        public Sample ToSample(Box box, AddedPhysics physics, int version) => Sample.Of(Time, box, part =>
            Sample.SavedIn(version).Contains(part)
                ? Sized(Parts.GetValueOrDefault(part) ?? [], Sample.Length(part, box, physics), $"{part}")
                : new double[Sample.Length(part, box, physics)])
            .With([.. Sized(Slices ?? [], 0, int.MaxValue, "slices").Select(slice => slice.ToSlice(box, Time))]);
    }

    private sealed record SavedSlice(Direction Component, Direction Normal, double[][] Rows)
    {
        public static SavedSlice Of(Slice slice) =>
            new(slice.Component, slice.Normal, [.. slice.Values.Select(row => Rounded(row, 3))]);

        public Slice ToSlice(Box box, double time)
        {
            var (across, up) = (Slice.AcrossOf(box, Normal), Slice.UpOf(box, Normal));
            var rows = Sized(Rows, up.Length, "rows").Select(row => Sized(row, across.Points, "A row of a slice"));
            return new(box, new(Component, Normal), time, rows);
        }
    }
}
