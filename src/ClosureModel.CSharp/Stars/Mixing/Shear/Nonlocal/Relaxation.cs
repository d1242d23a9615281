using System.Runtime.CompilerServices;
using ClosureModel.Numerics;
using static System.Runtime.CompilerServices.MethodImplOptions;
using static ClosureModel.Stars.RegionEquations;

namespace ClosureModel.Stars;

/// <summary>
/// Brings the stresses of a region to rest by pseudo-transient continuation. Unlike a column's, they span many decades
/// and have many separate edges, so each point has a time step and a scale of its own.
/// </summary>
internal sealed class Relaxation
{
    /// <summary>The relative change that counts as rest.</summary>
    private const double Tolerance = 1e-4;

    /// <summary>Time steps, in units of a point's own shear and turnover.</summary>
    private const double FirstStep = 4, LeastStep = 0.5, MostStep = 1e5;

    /// <summary>The relative change of a point that its step aims at, and the most that is applied.</summary>
    private const double AimedChange = 0.4, MostChange = 1;

    private readonly RegionPoint[] points;
    private readonly RegionEquations equations;
    private readonly StaggeredSystem system;
    private readonly Layout at;
    private readonly double[] state, change, traces, guessed, steps, stepRatios, speeds;
    private readonly int[] lastMoved;

    /// <summary>Starts from this R and these ratios at each point.</summary>
    public Relaxation(Constants constants, RegionPoint[] points, (double Trace, Ratios Ratios)[] guess)
    {
        int count = points.Length;
        (this.points, equations) = (points, new(constants, points));
        system = new(equations, equations.Grid, [], []);
        (at, state, change) = (system.Layout, system.NewState(), system.NewState());
        guessed = Array.ConvertAll(guess, point => point.Trace);
        (traces, steps, speeds) = ([.. guessed], Array.ConvertAll(guess, _ => FirstStep), new double[count]);
        lastMoved = new int[count];
        stepRatios =
            [.. points.Zip(points.Skip(1), (a, b) => 1 + ((b.Radius - a.Radius) / (a.Length + b.Length)))];
        for (int i = 0; i < count; i++)
        {
            (RegionPoint point, (double trace, Ratios ratios)) = (points[i], guess[i]);
            double flux = -point.RiPe * Closure.UniformFlux(constants, point.Length).Value;
            double zz = trace * ratios.Zz, xz = Math.Sign(point.Shear) * trace * ratios.Xz;
            (state[at[i, Rxx]], state[at[i, Ryy]]) = (trace * ratios.Xx, trace * ratios.Yy);
            (state[at[i, Rzz]], state[at[i, Rxz]], state[at[i, Fz]], state[at[i, Fx]]) = (zz, xz, flux * zz, flux * xz);
        }
    }

    public Eddies EddiesAt(int point) =>
        equations.EddiesAt(point, Enumerable.Range(0, Size).Select(k => state[at[point, k]]));

    /// <summary>Takes at most this many steps, and says of each point whether it was still moving near the end.</summary>
    public bool[] Settle(int mostSteps, Job? job)
    {
        double[] noShifts = new double[at.Size];
        for (int taken = 1; taken <= mostSteps; taken++)
        {
            job?.ThrowIfCancelled();
            system.Assemble(state, noShifts, change);
            AddInertia();
            system.Matrix.Factor();
            system.Matrix.Solve(change);
            if (!double.IsFinite(Vectors.Dot(change, change)))
            {
                return Array.ConvertAll(points, _ => true);
            }

            if (Advance(taken))
            {
                return new bool[points.Length];
            }
        }

        // A point that swings is at rest for a moment now and then.
        return Array.ConvertAll(lastMoved, step => step > 0.9 * mostSteps);
    }

    [MethodImpl(AggressiveOptimization)]
    private void AddInertia()
    {
        for (int i = 0; i < points.Length; i++)
        {
            (int row, int lane) = at.Locate(i);
            double inertia = (Math.Abs(points[i].Shear) + (Math.Sqrt(traces[i]) / points[i].Length)) / steps[i];
            Span<Pack> own = system.Matrix.Own(row);
            for (int k = Rxx; k <= Rxz; k++)
            {
                BlockRing.Entry(own, k * (Size + 1), lane) += inertia;
            }
        }
    }

    /// <summary>Applies the change, sets the next steps, and says whether every point is at rest.</summary>
    [MethodImpl(AggressiveOptimization)]
    private bool Advance(int taken)
    {
        (bool isAtRest, double below) = (true, 0);
        for (int i = 0; i < points.Length; i++)
        {
            double largest = 0;
            for (int k = Rxx; k <= Rxz; k++)
            {
                largest = Math.Max(largest, Math.Abs(change[at[i, k]]));
            }

            // Turbulence may flow in from a neighbour, or die away, far faster than its own size would allow.
            double beside = Math.Max(below, traces[Math.Min(i + 1, points.Length - 1)]);
            double own = traces[i] + points[i].FaintTrace + (1e-6 * beside);
            double scale = own + (0.1 * beside) + (0.01 * guessed[i]), size = largest / scale;

            // A short step moves a point only part of its way to rest.
            if (largest / own * (1 + (1e3 / steps[i])) > Tolerance)
            {
                (isAtRest, lastMoved[i]) = (false, taken);
            }

            below = traces[i];
            Apply(i, Math.Min(1, MostChange / size));

            double move = (traces[i] - below) / scale, speed = (traces[i] - below) / steps[i];
            steps[i] = NextStep(steps[i], size, Math.Abs(move) > Tolerance && speeds[i] != 0 ? speed / speeds[i] : 0);
            speeds[i] = speed;
        }

        ShareSteps();
        return isAtRest;
    }

    /// <summary>
    /// A point that gathers speed is leaving a state, or the ghost of one just past the fold. A step that outlasts
    /// that growth would throw it back, which shows as a reversal.
    /// </summary>
    private static double NextStep(double step, double size, double speedUp)
    {
        double next = step * Math.Clamp(AimedChange / size, 0.2, 2.5);
        double safe = speedUp > 1 ? 0.35 * step / (1 - (1 / speedUp)) : speedUp < -0.3 ? 0.1 * step : MostStep;
        return Math.Clamp(Math.Min(next, Math.Max(safe, FirstStep)), LeastStep, MostStep);
    }

    /// <summary>Points within an eddy of each other move as one, so a short step must hold for them all.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void ShareSteps()
    {
        for (int i = 1; i < steps.Length; i++)
        {
            steps[i] = Math.Min(steps[i], steps[i - 1] * stepRatios[i - 1]);
        }

        for (int i = steps.Length - 2; i >= 0; i--)
        {
            steps[i] = Math.Min(steps[i], steps[i + 1] * stepRatios[i]);
        }
    }

    /// <summary>Adds a part of a point's change, but lets a variance fall at most tenfold.</summary>
    [MethodImpl(AggressiveInlining)]
    private void Apply(int point, double part)
    {
        for (int k = Rxx; k <= Fz; k++)
        {
            ref double value = ref state[at[point, k]];
            double next = value + (part * change[at[point, k]]);
            next = k <= Rzz ? Math.Max(next, 0.1 * value) : next;
            value = Math.Abs(next) < 1e-100 ? 0 : next;
        }

        traces[point] = state[at[point, Rxx]] + state[at[point, Ryy]] + state[at[point, Rzz]];
    }
}
