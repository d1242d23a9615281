using ClosureModel.Numerics;
using static System.FormattableString;
using static ClosureModel.Column.Unknown;

namespace ClosureModel.Column;

/// <summary>
/// Finds the stable turbulent state. Newton's method usually gets there from the case's start or from the local model.
/// Where it does not, the flow is evolved in earnest, which also shows whether it dies or never settles.
/// </summary>
internal sealed class SteadySearch(ColumnSystem column, Job job, int marchSteps = 6000, bool reports = false)
{
    private const int NewtonSteps = 80;
    private const double MarchTolerance = 1e-3;

    private bool metUnstable, isBesideUnstable;

    /// <summary>Spares the search for growing modes in a state that is very close to the case's start.</summary>
    public bool StartIsStable { get; init; }

    private Cost Cost => new(job.Elapsed, column.Steps, column.Evaluations);

    public Profile Find()
    {
        double[] state = FindState();
        return column.ToProfile(state, null, Cost, column.WarningsOn(state));
    }

    public double[] FindState()
    {
        double[]? start = column.Case.Start is null ? null : column.Start();
        if (start is not null
            && Settle(start, 100 * column.ShearTime(start), NewtonSteps / 4, StartIsStable) is { } near)
        {
            return near;
        }

        double[]? guess = new FirstGuess(column).State();
        return (guess is null ? null : Settle(guess, 0.3 * column.ShearTime(guess), NewtonSteps) ?? Follow(guess))
            ?? Follow(Kicked())
            ?? throw new SolveException(
                SolveFailure.NoTurbulentState,
                $"There is no turbulent state of {column.Case.Title}: even strong turbulence dies away. "
                + "Raise Re, lower RiPe or change L.",
                column.ToProfile(column.Perturbed(0), null, Cost, []));
    }

    /// <summary>
    /// The laminar flow with eddies that turn as fast as the shear, as the strongest local state's do.
    /// </summary>
    private double[] Kicked()
    {
        double[] laminar = column.Perturbed(0), lengths = column.Get(laminar, L);
        double speed = lengths.Select((length, i) => length * Math.Abs(column.Laminar.Shear[i])).Max();
        return column.Perturbed(Math.Pow(Math.Min(speed, column.Laminar.Velocity.Max(Math.Abs) * 2), 2));
    }

    private double[]? Settle(double[] from, double step, int mostSteps, bool fromStable = false)
    {
        double[] y = [.. from];
        isBesideUnstable = false;
        if (!Newton.TryConverge(column, y, step, mostSteps, job))
        {
            return null;
        }

        double[] moved = [.. y];
        Vectors.AddScaled(moved, -1, from);
        bool isClose = column.LargestChange(moved, from) < 0.01;
        if ((fromStable && isClose && !column.Differences.Matrix.IsNegative) || column.IsStable(y))
        {
            return y;
        }

        (metUnstable, isBesideUnstable) = (true, isClose);
        return null;
    }

    /// <summary>Evolves a state, trying Newton's method now and then. Null means that the turbulence died.</summary>
    private double[]? Follow(double[] start)
    {
        // Without noise, a symmetric flow could rest on a state that any asymmetry would upset.
        var random = new Random(1);
        for (int at = 0; at < start.Length; at += column.Size)
        {
            start[at + Rxx] *= 1 + (0.01 * random.NextDouble());
        }

        var march = new March(column, start, MarchTolerance);
        long first = column.Steps, nextTry = first + 50;
        while (!column.IsQuieterThan(march.State, 1e-24))
        {
            if (march.Advance(first + marchSteps) is { } cause)
            {
                throw Unsettled(march, cause);
            }

            job.Report(reports ? (double)(column.Steps - first) / marchSteps : 0);
            if (column.Steps >= nextTry || march.Stepper.LastStep > 100 * column.SlowestTime)
            {
                if (Settle(march.State, 10 * march.Stepper.LastStep, NewtonSteps / 2) is { } settled)
                {
                    return settled;
                }

                // Long steps of an L-stable method would damp a growing mode.
                march.LongestStep = isBesideUnstable ? 2 * column.ShearTime(march.State) : 10 * column.SlowestTime;
                nextTry = column.Steps + ((column.Steps - first) / 2);
            }
        }

        return null;
    }

    private SolveException Unsettled(March march, SolveFailure cause)
    {
        string what = cause == SolveFailure.Stalled ? "no time step met the tolerance"
            : metUnstable ? "its steady state is unstable, and it was still changing"
            : "it was still changing";
        return new(
            cause == SolveFailure.Stalled ? cause : SolveFailure.NeverSettles,
            Invariant($"The turbulence of {column.Case.Title} does not settle: {what} at t = {march.Time:G4}. ")
            + "Evolve it to see what it does, or raise C_turb.",
            column.ToProfile(march.State, march.Time, Cost, column.WarningsOn(march.State)));
    }
}
