using System.Diagnostics;
using ClosureModel.Numerics.Fourier;

namespace ClosureModel.Internal.Dns;

/// <summary>All that is needed to continue a simulation exactly.</summary>
internal sealed record SimulationState(double Time, Cost Cost, FlowField Field, IReadOnlyList<Sample> Samples);

/// <summary>A simulation under way: it steps from one sampling time to the next, and keeps every sample.</summary>
internal sealed class Simulation : IDisposable
{
    private readonly Engine engine;
    private readonly DnsSettings settings;
    private readonly List<Sample> samples;
    private readonly Queue<double> stops;
    private readonly Cost earlier;
    private readonly FlowField saved;
    private readonly long started = Stopwatch.GetTimestamp();
    private long steps;

    public Simulation(Equation equation, DnsSettings settings, SimulationState state)
    {
        this.settings = settings;
        (Time, earlier, saved, samples) = (state.Time, state.Cost, state.Field, [.. state.Samples]);
        engine = equation.Box.NewEngine(equation, state.Field, settings.Threads, Lanes.Widest);
        if (samples.Count == 0)
        {
            engine.Project();
            samples.Add(Measure());
        }

        stops = new(Stops(settings).Where(stop => stop > Time && !Coincide(stop, samples[^1].Time)));
    }

    public double Time { get; private set; }

    public bool HasEnded => stops.Count == 0;

    /// <summary>Whether two times differ by no more than rounding.</summary>
    public static bool Coincide(double a, double b) => Math.Abs(a - b) <= 1e-9 * Math.Max(a, b);

    public void Step()
    {
        double stop = stops.Peek(), left = stop - Time, step = engine.Step(left, settings.Courant, Time);
        steps++;
        Time = step == left ? stops.Dequeue() : Time + step;
        if (step == left)
        {
            samples.Add(Measure());
        }
    }

    /// <summary>Overwrites the starting field. New ones would pile up past a job's memory until collected.</summary>
    public SimulationState Save() => new(
        Time,
        earlier.Plus(new(Stopwatch.GetElapsedTime(started), steps, steps * Stage.Count)),
        engine.SaveInto(saved),
        [.. samples]);

    public void Dispose() => engine.Dispose();

    private Sample Measure()
    {
        var sample = engine.Measure(Time);
        if (settings.SnapshotSlices.IsEmpty || !settings.Snapshots.Any(time => Coincide(time, Time)))
        {
            return sample;
        }

        engine.SaveInto(saved);
        return sample.With([.. settings.SnapshotSlices.Select(face => Slice.Of(saved, face, Time))]);
    }

    private static IEnumerable<double> Stops(DnsSettings settings)
    {
        var interval = settings.SampleInterval;
        double Snap(double time) =>
            Math.Round(time / interval) * interval is var near && Coincide(near, time) ? near : time;
        return Enumerable.Range(1, (int)(settings.End / interval)).Select(count => count * interval)
            .Concat(settings.Snapshots.Append(settings.End).Select(Snap)).Distinct().Order();
    }
}
