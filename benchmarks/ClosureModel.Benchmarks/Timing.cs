using ClosureModel.Internal.Dns;
using ClosureModel.Numerics.Fourier;

namespace ClosureModel.Benchmarks;

/// <summary>The time that a simulation took for a right-hand side, and for a unit of simulated time.</summary>
internal readonly record struct Timing(double Milliseconds, double SecondsPerUnit)
{
    /// <summary>For a peer that could not be built.</summary>
    public static Timing None => new(double.NaN, double.NaN);

    public static Timing Of(DnsSettings settings, Case flowCase)
    {
        var result = Dns.Run(settings, flowCase, new Progress<WorkProgress>());
        var (cost, span) = (result.Cost, settings.End - result.Run.History[0].Time);
        return new(cost.Elapsed.TotalMilliseconds / cost.Evaluations, cost.Elapsed.TotalSeconds / span);
    }

    /// <summary>Runs the two in turn, and gives the best of each as six cells of a table.</summary>
    public static string Compare(int repeats, Func<Timing> runOurs, Func<Timing> runTheirs)
    {
        static string Cells(double ours, double theirs) =>
            double.IsNaN(theirs) ? $"{ours:0.00} | - | -" : $"{ours:0.00} | {theirs:0.00} | {theirs / ours:0.0}";
        (Timing Ours, Timing Theirs)[] runs = [.. Enumerable.Range(0, repeats).Select(_ => (runOurs(), runTheirs()))];
        Timing ours = runs.Select(run => run.Ours).MinBy(timing => timing.Milliseconds);
        Timing theirs = runs.Select(run => run.Theirs).MinBy(timing => timing.Milliseconds);
        return $"{Cells(ours.Milliseconds, theirs.Milliseconds)} | {Cells(ours.SecondsPerUnit, theirs.SecondsPerUnit)}";
    }

    /// <summary>The engine's own arrays, and the copies of the state that starting and saving need.</summary>
    public static double BytesPerPoint(DnsSettings settings, Case flowCase)
    {
        var box = settings.BoxOf(flowCase);
        var equation = Equation.Of(flowCase, box, settings.PhysicsOf(flowCase));
        var start = new FlowField(box, equation.Physics);
        using var engine = box.NewEngine(equation, start, settings.Threads, Lanes.Widest);
        return (engine.Bytes + (2.0 * sizeof(float) * start.Values.Length)) / box.Points;
    }
}
