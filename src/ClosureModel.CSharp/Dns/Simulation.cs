using System.Diagnostics;
using ClosureModel.Numerics.Fourier;
using static System.FormattableString;

namespace ClosureModel.Spectral;

/// <summary>All that is needed to continue a simulation exactly.</summary>
internal sealed record SimulationState(double Time, Cost Cost, Velocity Velocity, IReadOnlyList<Sample> Samples);

/// <summary>A simulation under way: it steps from one sampling time to the next, and keeps every sample.</summary>
internal sealed class Simulation : IDisposable
{
    private readonly Engine engine;
    private readonly DnsSettings settings;
    private readonly List<Sample> samples;
    private readonly Queue<double> stops;
    private readonly Cost earlier;
    private readonly long started = Stopwatch.GetTimestamp();
    private long steps;

    public Simulation(Equation equation, DnsSettings settings, SimulationState state)
    {
        this.settings = settings;
        (Time, earlier, samples) = (state.Time, state.Cost, [.. state.Samples]);
        engine = new Engine(equation, state.Velocity, settings.Threads, Lanes.Widest);
        if (samples.Count == 0)
        {
            samples.Add(Sampler.Take(engine, Time));
        }

        stops = new(Stops(settings).Where(stop => stop > Time && !Coincide(stop, samples[^1].Time)));
    }

    public double Time { get; private set; }

    public bool HasEnded => stops.Count == 0;

    /// <summary>Whether two times differ by no more than rounding.</summary>
    public static bool Coincide(double a, double b) => Math.Abs(a - b) <= 1e-9 * Math.Max(a, b);

    /// <summary>Refuses what cannot be simulated, before anything large is allocated.</summary>
    public static void Check(Case flowCase, DnsSettings settings)
    {
        if (flowCase.Boundary != Boundary.Periodic)
        {
            var ends = flowCase.Boundary == Boundary.Walls ? "walls" : "open ends";
            throw new ArgumentException(
                $"The {flowCase.Name} has {ends}, but the simulation uses Fourier modes in z "
                + "and needs a periodic case.",
                nameof(flowCase));
        }

        if (flowCase.FinitePeclet is not null)
        {
            throw new ArgumentException(
                "The case has a finite Peclet number, but the simulation solves only the low-Peclet equations.",
                nameof(flowCase));
        }

        var beforeEnd = Invariant($"before the end of the run, {settings.End}");
        if (settings.AverageStart >= settings.End)
        {
            throw Require.Refusal("averageFrom", settings.AverageStart, beforeEnd);
        }

        if (settings.Snapshots is [.., var last] && last > settings.End)
        {
            throw Require.Refusal("snapshots", last, $"at or {beforeEnd}");
        }

        double needed = Bytes(settings.BoxOf(flowCase), settings);
        double available = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        if (needed > available)
        {
            throw new ArgumentException(
                Invariant($"A run on {settings} needs {needed / 1e9:G3} GB, but there are {available / 1e9:G3} GB. ")
                + "Use fewer points, or sample less often.",
                nameof(settings));
        }

        if (settings.BoxOf(flowCase).Modes > Array.MaxLength / 6)
        {
            throw new ArgumentException(
                $"A run on {settings} has more modes than an array can hold.", nameof(settings));
        }
    }

    public void Step()
    {
        double stop = stops.Peek(), left = stop - Time, step = engine.Step(left, settings.Courant);
        steps++;
        Time = step == left ? stops.Dequeue() : Time + step;
        if (step == left)
        {
            samples.Add(Sampler.Take(engine, Time));
        }
    }

    public SimulationState Save() => new(
        Time,
        earlier.Plus(new(Stopwatch.GetElapsedTime(started), steps, steps * Engine.StagesPerStep)),
        engine.Fields.Save(),
        [.. samples]);

    public void Dispose() => engine.Dispose();

    // The fields, a starting and a saved copy of the velocity, each thread's plane, and the samples.
    private static double Bytes(Box box, DnsSettings settings) =>
        Fields.Bytes(box, Lanes.Widest) + (2 * 24.0 * box.Modes)
        + (settings.Threads * 40.0 * (box.X.Cutoff + Lanes.Widest) * (box.Y.Points + Lanes.Widest))
        + (8.0 * Sample.Parts.Sum(part => Sample.Length(part, box)) * settings.End / settings.SampleInterval);

    private static IEnumerable<double> Stops(DnsSettings settings)
    {
        var interval = settings.SampleInterval;
        double Snap(double time) =>
            Math.Round(time / interval) * interval is var near && Coincide(near, time) ? near : time;
        return Enumerable.Range(1, (int)(settings.End / interval)).Select(count => count * interval)
            .Concat(settings.Snapshots.Append(settings.End).Select(Snap)).Distinct().Order();
    }
}
