using System.Text.Json;
using ClosureModel.Files;
using ClosureModel.Numerics;
using static ClosureModel.Internal.Dns.DnsFile;

namespace ClosureModel.Internal.Dns;

/// <summary>A simulation's settings as they are saved, with every default filled in.</summary>
internal sealed record SavedSettings(
    int PointsX,
    int PointsY,
    int PointsZ,
    double LengthX,
    double LengthY,
    double End,
    double AverageStart,
    double SampleInterval,
    double[] Snapshots,
    int Seed,
    double Courant,
    int Threads,
    DnsStart Start,
    double? Variance = null,
    double[]? MeanFlow = null,
    string? Source = null,
    bool Tracer = false,
    bool SubgridModel = false,
    bool StressBudgets = false,
    double? WallStretch = null,
    Face[]? SnapshotSlices = null)
{
    public static SavedSettings Of(DnsSettings s, Box box)
    {
        var saved = new SavedSettings(
            s.PointsX, s.PointsY, s.PointsZ, box.X.Length, box.Y.Length, s.End, s.AverageStart, s.SampleInterval,
            [.. s.Snapshots], s.Seed, s.Courant, s.Threads, s.Start,
            Source: Path.GetFileName(s.Source), Tracer: s.HasTracer, SubgridModel: s.HasSubgridModel,
            StressBudgets: s.HasStressBudgets, WallStretch: s.WallStretch,
            SnapshotSlices: s.SnapshotSlices.IsEmpty ? null : [.. s.SnapshotSlices]);
        return s.MeanFlow is not { } meanFlow ? saved : saved with
        {
            Variance = s.Variance,
            MeanFlow = Rounded(box.Heights.Nodes.Select(meanFlow), 7),
        };
    }

    public DnsSettings ToGrid()
    {
        var grid = DnsSettings.Grid(PointsX, PointsY, PointsZ).WithBox(LengthX, LengthY);
        return WallStretch is { } stretch ? grid.WithWallStretch(stretch) : grid;
    }

    public DnsSettings ToSettings(Grid heights)
    {
        var settings = ToGrid().Until(End).AverageFrom(AverageStart).SampleEvery(SampleInterval).WithSeed(Seed)
            .WithCourant(Courant).WithThreads(Threads);
        settings = Tracer ? settings.WithTracer() : settings;
        settings = SubgridModel ? settings.WithSubgridModel() : settings;
        settings = StressBudgets ? settings.WithStressBudgets() : settings;
        settings = JsonFile.Sized(SnapshotSlices ?? [], 0, int.MaxValue, "snapshotSlices")
            .Aggregate(settings, (sofar, face) => sofar.WithSnapshotSlices(face.Component, face.Normal));
        settings = Snapshots.Length == 0 ? settings : settings.WithSnapshots(Snapshots);
        return Start switch
        {
            DnsStart.MeanFlow => settings.FromMeanFlow(Variance ?? 0, Through(MeanFlow, heights, "meanFlow")),
            DnsStart.Checkpoint => settings.FromCheckpoint(Source ?? throw new JsonException("It has no source.")),
            _ => settings.From(Start),
        };
    }
}
