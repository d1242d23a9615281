using System.Runtime.CompilerServices;

namespace ClosureModel.Numerics;

/// <summary>The equations M dy/dt = f(y). The diagonal mass M is zero on algebraic equations.</summary>
internal interface IStiffSystem
{
    /// <summary>The diagonal of M: a number for each pack of a row, which repeat along y.</summary>
    double[] Mass { get; }

    void Rates(double[] y, double[] rates);

    /// <summary>Gives f(y), and factors shift M - df/dy for <see cref="Solve"/>.</summary>
    void Linearize(double[] y, double shift, double[] rates);

    void Solve(double[] b);

    /// <summary>The size of an error, relative to the states before and after a step.</summary>
    double RelativeSize(double[] error, double[] before, double[] after);
}

/// <summary>
/// RODAS (Hairer and Wanner 1996, section VI.4): fourth order, L-stable and stiffly accurate, with error control and
/// dense output. A step takes one factorization and no Newton iteration, and allocates nothing.
/// </summary>
internal sealed class Rosenbrock
{
    private const double Gamma = 0.25;

    /// <summary>Smaller values are flushed to zero, before their products are denormal.</summary>
    private const double Tiny = 1e-100;

    /// <summary>The weights of the earlier stages in each stage's state, and last in the solution.</summary>
    private static readonly double[][] StateWeights =
    [
        [],
        [1.544],
        [0.9466785280815826, 0.2557011698983284],
        [3.314825187068521, 2.896124015972201, 0.9986419139977817],
        [1.221224509226641, 6.019134481288629, 12.53708332932087, -0.6878860361058950],
        [1.221224509226641, 6.019134481288629, 12.53708332932087, -0.6878860361058950, 1],
        [1.221224509226641, 6.019134481288629, 12.53708332932087, -0.6878860361058950, 1, 1],
    ];

    private static readonly double[][] RateWeights =
    [
        [],
        [-5.6688],
        [-2.430093356833875, -0.2063599157091915],
        [-0.1073529058151375, -9.594562251023355, -20.47028614809616],
        [7.496443313967647, -10.24680431464352, -33.99990352819905, 11.70890893206160],
        [8.083246795921522, -7.981132988064893, -31.52159432874371, 16.31930543123136, -6.058818238834054],
    ];

    private static readonly double[]
        Quadratic = [10.12623508344586, -7.487995877610167, -34.80091861555747, -7.992771707568823, 1.025137723295662],
        Cubic = [-0.6762803392801253, 6.087714651680015, 16.43084320892478, 24.76722511418386, -6.594389125716872];

    /// <summary>Each stage's time as a part of the step, and its weight on df/dt.</summary>
    private static readonly double[] StageTimes = [0, 0.386, 0.21, 0.63, 1, 1],
        DriftWeights = [0.25, -0.1043, 0.1035, -0.0362, 0, 0];

    private readonly IStiffSystem system;
    private readonly double tolerance;
    private readonly double[][] stages;
    private readonly double[] massPerStep, carried, denseWeights = new double[6];
    private double[] other;
    private double[]? drift;
    private double lastError = 1;
    private bool wasRejected;

    /// <summary>Takes over a state that satisfies the algebraic equations, at t = 0.</summary>
    public Rosenbrock(IStiffSystem system, double[] state, double tolerance, double firstStep)
    {
        (this.system, this.tolerance, State, NextStep) = (system, tolerance, state, firstStep);
        stages = Array.ConvertAll(RateWeights, _ => new double[state.Length]);
        (other, carried) = (new double[state.Length], new double[state.Length]);
        massPerStep = new double[system.Mass.Length];
    }

    public double[] State { get; private set; }

    public double Time { get; private set; }

    /// <summary>The length of the last accepted step.</summary>
    public double LastStep { get; private set; }

    public double NextStep { get; set; }

    /// <summary>For equations that depend on the time: sets it for the system's next evaluations.</summary>
    public Action<double>? SetTime { get; init; }

    /// <summary>Tries one step. If its error is too large, the state stays and the next try is shorter.</summary>
    public bool TryStep()
    {
        double step = NextStep;
        for (int k = 0; k < massPerStep.Length; k++)
        {
            massPerStep[k] = system.Mass[k] / step;
        }

        SetTime?.Invoke(Time);
        system.Linearize(State, 1 / (Gamma * step), stages[0]);
        FindDrift(step);
        SolveStage(0, step);
        for (int stage = 1; stage < stages.Length; stage++)
        {
            Prepare(stage);
            SetTime?.Invoke(Time + (StageTimes[stage] * step));
            system.Rates(other, stages[stage]);
            Vectors.AddScaled(stages[stage], massPerStep, carried);
            SolveStage(stage, step);
        }

        // The last stage is the difference from the embedded third-order solution.
        Combine(other, State, StateWeights[^1]);
        double error = system.RelativeSize(stages[^1], State, other) / tolerance;
        if (!(error <= 1))
        {
            NextStep = step * (double.IsFinite(error) ? Math.Max(0.1, 0.8 * Math.Pow(error, -1.0 / 3)) : 0.1);
            wasRejected = true;
            return false;
        }

        // Gustafsson's (1994) predictive control shortens the step while the error is growing.
        double growth = 0.9 * Math.Pow(Math.Max(error, 1e-4), -0.25);
        double trend = LastStep > 0 ? step / LastStep * Math.Pow(lastError / Math.Max(error, 1e-4), 0.25) : 1;
        NextStep = step * Math.Clamp(growth * Math.Min(1, trend), 0.2, wasRejected ? 1 : 6);
        (State, other) = (other, State);
        (Time, LastStep, lastError, wasRejected) = (Time + step, step, Math.Max(error, 1e-2), false);
        return true;
    }

    /// <summary>The state at a time within the step that has just been accepted, to third order.</summary>
    public void Interpolate(double time, double[] state)
    {
        double part = 1 - ((Time - time) / LastStep);
        for (int k = 0; k < denseWeights.Length; k++)
        {
            double bend = k < Cubic.Length ? Quadratic[k] + (part * Cubic[k]) : 0;
            denseWeights[k] = part * (StateWeights[^1][k] + ((1 - part) * bend));
        }

        Combine(state, other, denseWeights);
    }

    /// <summary>df/dt at a fixed state, by a difference from the first stage's rates.</summary>
    private void FindDrift(double step)
    {
        if (SetTime is not null)
        {
            double later = Math.Max(Time + (1e-6 * step), Math.BitIncrement(Time));
            SetTime(later);
            system.Rates(State, drift ??= new double[State.Length]);
            Vectors.AddScaled(drift, -1, stages[0]);
            Vectors.Scale(drift, [1 / (later - Time)]);
        }
    }

    private void SolveStage(int stage, double step)
    {
        if (drift is not null)
        {
            Vectors.AddScaled(stages[stage], DriftWeights[stage] * step, drift);
        }

        system.Solve(stages[stage]);
    }

    /// <summary>Sets a stage's state, and the sum of the earlier stages that its equation carries.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe void Prepare(int stage)
    {
        fixed (Pack* start = Packs(State), state = Packs(other), sum = Packs(carried), k0 = Packs(stages[0]),
            k1 = Packs(stages[1]), k2 = Packs(stages[2]), k3 = Packs(stages[3]), k4 = Packs(stages[4]))
        fixed (double* a = StateWeights[stage], c = RateWeights[stage])
        {
            for (nint i = 0, end = State.Length / Pack.Count; i < end; i++)
            {
                Pack y = Pack.MultiplyAdd(a[0], k0[i], start[i]), rate = c[0] * k0[i];
                if (stage > 1)
                {
                    (y, rate) = (Pack.MultiplyAdd(a[1], k1[i], y), Pack.MultiplyAdd(c[1], k1[i], rate));
                }

                if (stage > 2)
                {
                    (y, rate) = (Pack.MultiplyAdd(a[2], k2[i], y), Pack.MultiplyAdd(c[2], k2[i], rate));
                }

                if (stage > 3)
                {
                    (y, rate) = (Pack.MultiplyAdd(a[3], k3[i], y), Pack.MultiplyAdd(c[3], k3[i], rate));
                }

                if (stage > 4)
                {
                    (y, rate) = (Pack.MultiplyAdd(a[4], k4[i], y), Pack.MultiplyAdd(c[4], k4[i], rate));
                }

                (state[i], sum[i]) = (Pack.Flush(y, Tiny), rate);
            }
        }
    }

    /// <summary>result = start + the weighted sum of all the stages.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe void Combine(double[] result, double[] start, double[] weights)
    {
        Pack w0 = weights[0], w1 = weights[1], w2 = weights[2], w3 = weights[3], w4 = weights[4], w5 = weights[5];
        fixed (Pack* results = Packs(result), starts = Packs(start), k0 = Packs(stages[0]), k1 = Packs(stages[1]),
            k2 = Packs(stages[2]), k3 = Packs(stages[3]), k4 = Packs(stages[4]), k5 = Packs(stages[5]))
        {
            for (nint i = 0, end = State.Length / Pack.Count; i < end; i++)
            {
                Pack sum = (w0 * k0[i]) + (w1 * k1[i]) + ((w2 * k2[i]) + (w3 * k3[i])) + ((w4 * k4[i]) + (w5 * k5[i]));
                results[i] = Pack.Flush(starts[i] + sum, Tiny);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<Pack> Packs(double[] values) => Vectors.Of(values)[..(State.Length / Pack.Count)];
}
