using ClosureModel.Numerics.Fourier;

namespace ClosureModel.Internal.Dns;

/// <summary>
/// Advances a flow in time. A right-hand side is two sweeps over memory: one by horizontal planes, which forms the
/// fluxes, and one by vertical pencils, which does the rest. No sum depends on how tasks fall to threads, so neither
/// does the result.
/// </summary>
internal abstract class Engine(Equation equation, int threads) : IDisposable
{
    private const int LongestRun = 8;

    // As a share of the stable step.
    private const double Sliver = 1e-4;

    private (double Courant, StepLimit[] Terms) limits;

    public Equation Equation { get; } = equation;

    public long Bytes => Arena.Bytes;

    public abstract ModeArray State { get; }

    protected Arena Arena { get; } = new();

    protected int Threads { get; } = threads;

    /// <summary>
    /// Takes the longest stable step that divides <paramref name="interval"/> evenly, and returns it.
    /// The last step of an interval is the interval itself, exactly.
    /// </summary>
    public double Step(double interval, double courant, double time = 0)
    {
        limits = limits.Courant == courant ? limits : (courant, Equation.Box.StepLimits(Equation, courant));
        var rate = StepLimit.Total(limits.Terms, (SweepPlanes() / courant) + BeginStep());
        if (!double.IsFinite(rate))
        {
            throw Overflow();
        }

        var modulation = Equation.Modulation;
        rate = modulation is null ? rate : ModulatedRate(modulation, time, Math.Min(interval, 1 / rate), rate, courant);
        var step = interval / Math.Max(1, Math.Ceiling(interval * rate));
        var stages = Stage.Of(step, step * rate < Sliver);
        stages = modulation is null ? stages : Array.ConvertAll(stages, stage => stage.Under(modulation, time));
        SweepPencils(stages[0]);
        foreach (var stage in stages.AsSpan(1))
        {
            SweepPlanes();
            SweepPencils(stage);
        }

        return step;
    }

    /// <summary>Removes any divergence from the state.</summary>
    public void Project() => SweepPencils(Stage.Projection);

    public Sample Measure(double time)
    {
        var sample = Sample.Empty(time, Equation.Box, Equation.Physics);
        Measure(sample);
        sample[Statistic.Power][2] = (-Equation.RiPe * sample.Average(Statistic.Fz))
            - (Equation.Physics.Composition is { N2: var n2 } ? n2 * sample.Average(Statistic.CompositionFlux) : 0);
        return double.IsFinite(sample[Statistic.Power].Sum()) ? sample : throw Overflow();
    }

    public FlowField Save() => SaveInto(new(Equation.Box, Equation.Physics));

    public virtual FlowField SaveInto(FlowField field)
    {
        State.Exchange(field, load: false);
        return field;
    }

    /// <summary>
    /// Runs body(worker, task) for every task. Threads take tasks as they come free, so a busy core holds nobody up for
    /// long.
    /// </summary>
    public void Share(int tasks, Action<int, int> body)
    {
        var taken = -1;
        if (Threads == 1)
        {
            Drain(0);
        }
        else
        {
            Parallel.For(0, Threads, Drain);
        }

        void Drain(int worker)
        {
            for (int task; (task = Interlocked.Increment(ref taken)) < tasks;)
            {
                body(worker, task);
            }
        }
    }

    public TWorker[] ForEachThread<TWorker>(Func<TWorker> create) =>
        [.. Enumerable.Range(0, Threads).Select(_ => create())];

    public void Dispose() => Arena.Dispose();

    /// <summary>Forms the fluxes, and returns the radians that the fastest wave turns in a unit of time.</summary>
    protected abstract double SweepPlanes();

    /// <summary>Fixes what holds for a whole step, and returns the rate of steps that this needs.</summary>
    protected virtual double BeginStep() => 0;

    protected abstract void SweepPencils(Stage stage);

    /// <summary>Fills every part of a sample but the work against buoyancy.</summary>
    protected abstract void Measure(Sample sample);

    /// <summary>Runs body(worker, bundle) for every bundle.</summary>
    protected void ShareBundles(Action<int, int> body) => ShareInRuns(State.Bundles, body);

    /// <summary>Runs body(worker, item) for every item. A thread takes a run of them, and so can prefetch.</summary>
    protected void ShareInRuns(int items, Action<int, int> body)
    {
        var run = Math.Clamp(items / (8 * Threads), 1, LongestRun);
        Share((items + run - 1) / run, (worker, task) =>
        {
            for (int item = task * run, end = Math.Min(items, item + run); item < end; item++)
            {
                body(worker, item);
            }
        });
    }

    /// <summary>
    /// The steps in a unit of time that follow the modulation, and the shear that it may have raised.
    /// </summary>
    private double ModulatedRate(Modulation modulation, double time, double step, double rate, double courant)
    {
        var smooth = modulation.LongestStep(time, step, 100 * step);
        var factor = Math.Max(Math.Abs(modulation.At(time)), Math.Abs(modulation.At(time + smooth)));
        var tilting = StepLimit.OfShear(factor * (Equation.Physics.Shear ?? 0), courant).AccurateRate;
        return Math.Max(tilting, smooth < step ? 1 / smooth : rate);
    }

    private static ArithmeticException Overflow() =>
        new("The simulated velocity overflowed. Lower the Courant number, or rescale the case towards order one.");
}
