using ClosureModel.Numerics.Fourier;

namespace ClosureModel.Spectral;

/// <summary>
/// Advances the velocity in time. A right-hand side is two sweeps over memory, one by planes and one by columns. No sum
/// crosses planes or columns, so the result does not depend on the number of threads.
/// </summary>
internal sealed class Engine : IDisposable
{
    /// <summary>The scheme is stable for oscillations up to 3.34 radians a step.</summary>
    public const double MaxCourant = 3.3;

    // The scheme is stable for decay up to 4.65 e-foldings a step.
    private const double MaxDecayPerStep = 4;

    // Columns go to a thread in runs, so that each can prefetch the next.
    private const int ColumnsPerTask = 8;

    // The five-stage, fourth-order, two-register scheme of Carpenter and Kennedy (1994, NASA TM-109112, solution 3).
    private static readonly (double Keep, double Weight)[] Scheme =
    [
        (0, 1432997174477.0 / 9575080441755),
        (-567301805773.0 / 1357537059087, 5161836677717.0 / 13612068292357),
        (-2404267990393.0 / 2016746695238, 1720146321549.0 / 2090206949498),
        (-3550918686646.0 / 2091501179385, 3134564353537.0 / 4481467310338),
        (-1275806237668.0 / 842570457699, 2277821191437.0 / 14882151754819),
    ];

    private readonly Arena arena = new();
    private readonly (IPlanePass Planes, IColumnPass Columns)[] workers;
    private readonly float[] advection;

    public Engine(Equation equation, Velocity start, int threads, int lanes)
    {
        Equation = equation;
        Fields = new Fields(arena, equation.Box, lanes);
        advection = new float[equation.Box.Z.Points];
        Func<(IPlanePass, IColumnPass)> newWorker =
            lanes switch { 16 => Worker<Lanes512>, 8 => Worker<Lanes256>, _ => Worker<Lanes128> };
        workers = [.. Enumerable.Range(0, threads).Select(_ => newWorker())];
        Fields.Load(start);
        Synthesize();
    }

    public static int StagesPerStep => Scheme.Length;

    public Equation Equation { get; }

    public Fields Fields { get; }

    public long Bytes => arena.Bytes;

    public static ArithmeticException Overflow() =>
        new("The simulated velocity overflowed. Lower the Courant number, or rescale the case towards order one.");

    /// <summary>
    /// Takes the longest stable step that divides <paramref name="interval"/> evenly, and returns it.
    /// The last step of an interval is the interval itself, exactly.
    /// </summary>
    public double Step(double interval, double courant)
    {
        SweepPlanes();
        var rate = (advection.Max() / courant) + (Equation.FastestDecay / MaxDecayPerStep);
        if (!double.IsFinite(rate))
        {
            throw Overflow();
        }

        var step = interval / Math.Max(1, Math.Ceiling(interval * rate));
        for (var index = 0; index < Scheme.Length; index++)
        {
            if (index > 0)
            {
                SweepPlanes();
            }

            var stage = new Stage((float)Scheme[index].Keep, (float)Scheme[index].Weight, (float)step);
            SweepColumns((pass, column) => pass.Advance(column, stage));
        }

        return step;
    }

    /// <summary>Fills <see cref="Fields.Mixed"/> with the velocity and the temperature over Pe.</summary>
    public void Synthesize() => SweepColumns((pass, column) => pass.Synthesize(column));

    /// <summary>
    /// Runs body(worker, task) for every task. Threads take tasks as they come free, so a busy core holds nobody up for
    /// long.
    /// </summary>
    public void Share(int tasks, Action<int, int> body)
    {
        var taken = -1;
        if (workers.Length == 1)
        {
            Drain(0);
        }
        else
        {
            Parallel.For(0, workers.Length, Drain);
        }

        void Drain(int worker)
        {
            for (int task; (task = Interlocked.Increment(ref taken)) < tasks;)
            {
                body(worker, task);
            }
        }
    }

    public void Dispose() => arena.Dispose();

    private (IPlanePass, IColumnPass) Worker<T>()
        where T : unmanaged, ILanes<T> => (new PlanePass<T>(arena, Fields), new ColumnPass<T>(arena, Fields, Equation));

    private void SweepPlanes() =>
        Share(advection.Length, (worker, plane) => advection[plane] = workers[worker].Planes.Run(plane));

    private void SweepColumns(Action<IColumnPass, int> body) =>
        Share((Fields.Columns + ColumnsPerTask - 1) / ColumnsPerTask, (worker, task) =>
        {
            int first = task * ColumnsPerTask, end = Math.Min(Fields.Columns, first + ColumnsPerTask);
            for (var column = first; column < end; column++)
            {
                body(workers[worker].Columns, column);
            }
        });
}
