using ClosureModel.Numerics.Fourier;
using static System.FormattableString;

namespace ClosureModel.Internal.Dns;

/// <summary>Refuses what cannot be simulated, before anything large is allocated.</summary>
internal static class Feasibility
{
    // A run is absurd if, before the flow even moves, it needs more steps than both of these.
    private const double MostSteps = 1e7, MostStepsPerSample = 1000;

    /// <summary>The bytes that this process may use.</summary>
    public static double Memory => GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    public static void Check(Case flowCase, DnsSettings settings, double memory)
    {
        if (flowCase is { Boundary: Boundary.Open, Flow.UniformShear: null })
        {
            throw new ArgumentException(
                $"The {flowCase.Name} has open ends, but the simulation needs a periodic case or one between walls, "
                + "or a uniform shear from ofUniformShear.",
                nameof(flowCase));
        }

        if (flowCase.Boundary == Boundary.Walls && (flowCase.Rotation is not null || flowCase.Composition is not null))
        {
            throw new ArgumentException(
                $"The {flowCase.Name} has {(flowCase.Rotation is null ? "composition" : "rotation")}, which the "
                + "simulation cannot have between walls. Use a periodic case or a uniform shear.",
                nameof(flowCase));
        }

        if (flowCase is { FinitePeclet: not null, Boundary: Boundary.Walls })
        {
            throw new ArgumentException(
                $"The {flowCase.Name} has a finite Peclet number, but between walls the simulation solves only the "
                + "low-Peclet equations.",
                nameof(flowCase));
        }

        if (settings.Start == DnsStart.Jet && !(flowCase is { Flow.UniformShear: not null, RiPe: > 0 }
            && Jets.WidestIn(settings.BoxOf(flowCase), BoxChoice.LayerOf(flowCase)) is not null))
        {
            throw new ArgumentException(
                "fromJet needs a stratified, uniform shear that rotates off the equator, in a box that holds a wave "
                + "along the axis of rotation. chooseBox gives such a box.",
                nameof(settings));
        }

        if (Obstacle(flowCase, settings, memory) is { } obstacle)
        {
            throw new ArgumentException(obstacle, nameof(settings));
        }

        CheckTimes(settings);
        CheckSteps(flowCase, settings);
    }

    public static void CheckTimes(DnsSettings settings)
    {
        var beforeEnd = Invariant($"before the end of the run, {settings.End}");
        var start = Invariant($"the start of the run, {settings.Begin:G9}");
        bool IsEarly(double time) => time < settings.Begin && !Simulation.Coincide(time, settings.Begin);
        static void RefuseIf(bool isWrong, string name, double time, string range) =>
            _ = isWrong ? throw Require.Refusal(name, time, range) : 0;

        var (end, window) = (settings.End, settings.AverageStart);
        RefuseIf(end <= settings.Begin || Simulation.Coincide(end, settings.Begin), "end", end, $"after {start}");
        RefuseIf(window >= end, "averageFrom", window, beforeEnd);
        RefuseIf(IsEarly(window), "averageFrom", window, $"at or after {start}");
        foreach (var time in settings.Snapshots.Reverse())
        {
            RefuseIf(time > end, "snapshots", time, $"at or {beforeEnd}");
            RefuseIf(IsEarly(time), "snapshots", time, $"at or after {start}");
        }
    }

    /// <summary>Why these settings cannot be used, with the nearest that can; or null.</summary>
    public static string? Obstacle(Case flowCase, DnsSettings settings, double memory)
    {
        bool Fits(DnsSettings grid) => Bytes(flowCase, grid) <= memory && IsAddressable(flowCase, grid);
        bool HasSlope(DnsSettings grid) => grid.BoxOf(flowCase).WholeShells >= EddyViscosity.FewestShells;
        if (settings is { Start: DnsStart.Velocity, Velocity: null })
        {
            return "These settings were loaded from a file, which cannot hold their starting velocity. "
                + "Give it again with fromVelocity.";
        }

        if (settings is { Source: { } source, Checkpoint: { } own }
            && Path.GetFullPath(source) == Path.GetFullPath(own))
        {
            return $"'{source}' is both the start and the checkpoint of this run. Name another file in withCheckpoint, "
                + "or leave out fromCheckpoint to resume the run.";
        }

        if (settings.WallStretch is not null && flowCase.Boundary != Boundary.Walls)
        {
            return $"The {flowCase.Name} has no walls for the grid to crowd towards. Leave out withWallStretch.";
        }

        if (settings is { SnapshotSlices.IsEmpty: false, Snapshots.IsEmpty: true })
        {
            return "The snapshots are to keep slices, but have no times. Give them with withSnapshots.";
        }

        if (settings.HasSubgridModel && flowCase.FinitePeclet is not null)
        {
            return "The case has a finite Peclet number, but the subgrid model is for a low one. Leave it out.";
        }

        if (settings.HasSubgridModel && !HasSlope(settings))
        {
            return $"A run on {settings} has too few modes for the subgrid model to measure the slope of its spectrum. "
                + (Nearest(settings, 1.02, HasSlope) ?? "Choose a box with sides more alike.");
        }

        var shortage = IsAddressable(flowCase, settings) || Bytes(flowCase, settings) > memory
            ? Invariant($"needs {Bytes(flowCase, settings) / 1e9:G3} GB, but there are {memory / 1e9:G3} GB")
            : "has more modes than an array can hold";
        var samples = SampleBytes(flowCase, settings) > memory / 2
            ? "Its samples take much of that: sample less often. "
            : "";
        return Fits(settings) ? null : $"A run on {settings} {shortage}. {samples}{Nearest(settings, 0.98, Fits)}";
    }

    /// <summary>The engine, the saved state and another run's, each thread's planes, and the samples.</summary>
    public static double Bytes(Case flowCase, DnsSettings settings)
    {
        var box = settings.BoxOf(flowCase);
        return box.EngineBytes(settings.PhysicsOf(flowCase), Lanes.Widest) + (2 * FieldBytes(flowCase, settings))
            + (settings.Threads * 112.0 * (box.X.Cutoff + Lanes.Widest) * (box.Y.Points + Lanes.Widest))
            + (settings.HasStressBudgets ? ModeArray.LevelBytes(box, Lanes.Widest) * (box.Z.Points + 2) : 0)
            + SampleBytes(flowCase, settings);
    }

    public static double CheckpointBytes(Case flowCase, DnsSettings settings) =>
        FieldBytes(flowCase, settings) + SampleBytes(flowCase, settings);

    private static void CheckSteps(Case flowCase, DnsSettings settings)
    {
        var box = settings.BoxOf(flowCase);
        var limits = box.StepLimits(Equation.Of(flowCase, box, settings.PhysicsOf(flowCase)), settings.Courant);
        double rate = StepLimit.Total(limits, 0), steps = rate * (settings.End - settings.Begin);
        if (steps > MostSteps && rate * settings.SampleInterval > MostStepsPerSample)
        {
            throw new ArgumentException(
                Invariant($"A run on {settings} would take at least {steps:0.0e0} steps, for the sake of ")
                + $"{limits.MaxBy(limit => Math.Max(limit.Rate, limit.AccurateRate)).Cause}. "
                + Invariant($"Change that, or shorten the run to {MostSteps / rate:G2} or less."),
                nameof(flowCase));
        }
    }

    /// <summary>Scales the three sizes together until the grid passes a test.</summary>
    private static string? Nearest(DnsSettings settings, double factor, Func<DnsSettings, bool> passes) =>
        Enumerable.Range(1, 400).Select(power => settings.Scaled(Math.Pow(factor, power))).FirstOrDefault(passes)
        is { } grid
            ? Invariant($"The nearest grid that can be used is {grid.PointsX} x {grid.PointsY} x {grid.PointsZ}.")
            : null;

    private static bool IsAddressable(Case flowCase, DnsSettings settings) =>
        FieldBytes(flowCase, settings) / sizeof(float) <= Array.MaxLength;

    private static double FieldBytes(Case flowCase, DnsSettings settings)
    {
        var box = settings.BoxOf(flowCase);
        return 8.0 * FlowField.Count(box, settings.PhysicsOf(flowCase)) * box.Modes;
    }

    private static double SampleBytes(Case flowCase, DnsSettings settings)
    {
        var box = settings.BoxOf(flowCase);
        var sample = Sample.Statistics.Sum(part => (double)Sample.Length(part, box, settings.PhysicsOf(flowCase)));
        var slices = settings.SnapshotSlices.Sum(
            face => (double)Slice.AcrossOf(box, face.Normal).Points * Slice.UpOf(box, face.Normal).Length);
        return 8 * ((sample * settings.End / settings.SampleInterval) + (slices * settings.Snapshots.Length));
    }
}
