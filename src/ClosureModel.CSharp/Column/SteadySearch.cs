using ClosureModel.Numerics;
using static System.FormattableString;
using static ClosureModel.Model.Unknown;

namespace ClosureModel.Column;

/// <summary>
/// Finds the stable turbulent state. Newton's method usually gets there from the case's start or from the local model.
/// Where it does not, the flow is evolved in earnest, which also shows whether it dies or never settles.
/// </summary>
internal sealed class SteadySearch(ColumnSystem column, Job job, int marchSteps = 6000, bool reports = false)
{
    private const int NewtonSteps = 80;
    private const double MarchTolerance = 1e-3;

    private double[]? unstable;
    private bool isBesideUnstable;

    /// <summary>Whether a failure with no turbulence looks for growing modes of the real flow.</summary>
    public bool ChecksLaminarFlow { get; init; } = true;

    private Cost Cost => new(job.Elapsed, column.Steps, column.Evaluations);

    public Profile Find()
    {
        double[] state = FindState();
        return column.ToProfile(state, null, Cost, column.WarningsOn(state));
    }

    public double[] FindState()
    {
        column.Case.RequireUnmodulated("a steady state");
        double[]? start = column.Case.Start is null ? null : column.Start();
        if (start is not null && Settle(start, 100 * column.ShearTime(start), NewtonSteps / 4) is { } near)
        {
            return near;
        }

        double[]? guess = new FirstGuess(column).State();
        return (guess is null ? null : Settle(guess, 0.3 * column.ShearTime(guess), NewtonSteps) ?? Follow(guess))
            ?? Follow(Kicked())
            ?? throw Laminar();
    }

    /// <summary>The failure of a flow whose turbulence dies, with any reason to doubt that the real flow's does.</summary>
    private SolveException Laminar()
    {
        double[] y = column.Perturbed(0);
        Warning[] local = [.. column.Doubts(column.Describe(y))];
        Warning[] doubts = [.. local, .. ChecksLaminarFlow ? LaminarWarnings.OfClosure(column.Case) : []];
        static bool IsMissed(Warning doubt) => doubt.Kind == WarningKind.MissedInstability;
        Warning[] laminar = doubts.Any(IsMissed)
            ? [new(WarningKind.Laminar, "The closure has no turbulent state.")] : [];

        // A growing wave leaves the cause as it is, so that a sweep or a band never takes the laminar flow for
        // turbulence.
        return new(
            local.Any(IsMissed) ? SolveFailure.MissedInstability : SolveFailure.NoTurbulentState,
            $"{(doubts is [] ? "There is" : "The closure has")} no turbulent state of {column.Case.Title}: even strong "
            + $"turbulence dies away. {(doubts is [] ? "Raise Re, lower RiPe or change L." : string.Join(" ", doubts))}",
            column.ToProfile(y, null, Cost, [.. laminar, .. doubts]));
    }

    /// <summary>
    /// The laminar flow with eddies that turn as fast as they are driven, as the strongest local state's do.
    /// </summary>
    private double[] Kicked()
    {
        (_, double[] drive, double[] lengths, _, _) = column.Describe(column.Perturbed(0));
        double most = (2 * column.Laminar.Velocity.Max(Math.Abs)) + (column.Overturning * lengths.Max());
        return column.Perturbed(Math.Pow(Math.Min(lengths.Select((length, i) => length * drive[i]).Max(), most), 2));
    }

    private double[]? Settle(double[] from, double step, int mostSteps)
    {
        double[] y = [.. from];
        isBesideUnstable = false;
        if (!Newton.TryConverge(column, y, step, mostSteps, job))
        {
            return null;
        }

        if (column.IsStable(y))
        {
            return y;
        }

        double[] moved = [.. y];
        Vectors.AddScaled(moved, -1, from);
        (unstable, isBesideUnstable) = (y, column.LargestChange(moved, from) < 0.01);
        return null;
    }

    /// <summary>Evolves a state, trying Newton's method now and then. Null means that the turbulence died.</summary>
    private double[]? Follow(double[] start)
    {
        // Without noise, a symmetric flow could rest on a state that any asymmetry would upset.
        var random = new Random(1);
        double[] streamwise = column.Get(start, Rxx);
        column.Set(start, Rxx, i => streamwise[i] * (1 + (0.01 * random.NextDouble())));
        var march = new March(column, start, MarchTolerance);
        long first = column.Steps, nextTry = first + 50;
        double[] integral = column.Differences.NewState(), before = column.Differences.NewState();
        List<Energies> late = [];
        double strength = column.EnergiesOf(start, 0).Uy2;
        while (!column.IsQuieterThan(march.State, 1e-24))
        {
            if (march.Advance(first + marchSteps) is { } cause)
            {
                return cause == SolveFailure.StepLimit && IsDying(late, strength)
                    ? null
                    : throw Unsettled(march, cause, late, integral);
            }

            if (column.Steps > first + (marchSteps / 2))
            {
                double half = late.Count > 0 ? march.Stepper.LastStep / 2 : 0;
                Vectors.AddScaled(integral, half, before);
                Vectors.AddScaled(integral, half, march.State);
                march.State.CopyTo(before, 0);
                late.Add(column.EnergiesOf(march.State, march.Time));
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

    /// <summary>
    /// Rotation makes fading eddies swing, and steps that follow each swing run out long before they are gone. So
    /// turbulence also dies if it weakens in each quarter of the late steps, and either has lost nearly all its
    /// strength or lies in a held shear that has no turbulent state at any height.
    /// </summary>
    private bool IsDying(List<Energies> late, double strength)
    {
        double[] peaks = [.. late.Chunk((late.Count / 4) + 1).Select(part => part.Max(e => e.Uy2 + e.Uz2))];
        bool Weakens(double factor) =>
            peaks.Length == 4 && peaks.Zip(peaks.Skip(1)).All(pair => pair.Second < factor * pair.First);
        return (Weakens(0.85) && peaks[^1] < 1e-3 * strength)
            || (Weakens(1) && column.Case.Boundary == Boundary.Open && column.Laminar.Shear
                .Select((shear, i) => LocalModel.Turbulent(column.Case.Constants, column.Equations.LayerAt(i, shear)))
                .All(state => state is null));
    }

    private SolveException Unsettled(March march, SolveFailure cause, List<Energies> late, double[] integral)
    {
        Profile last = column.ToProfile(march.State, march.Time, Cost, column.WarningsOn(march.State));
        string opening = $"The turbulence of {column.Case.Title} does not settle: ";
        if (cause == SolveFailure.Stalled || late.Count == 0 || march.Time == late[0].Time)
        {
            return new(
                SolveFailure.Stalled,
                opening + Invariant($"no time step met the tolerance at t = {march.Time:G4}. Raise C_turb."),
                last);
        }

        Vectors.Scale(integral, [1 / (march.Time - late[0].Time)]);
        double? period = new Oscillation(late, MarchTolerance / 10).Period;
        Profile Marked(double[] state, double? time, string note) =>
            column.ToProfile(state, time, Cost, [.. column.WarningsOn(state), new(WarningKind.NotSettled, note)]);
        string message = opening + (unstable is null ? "" : "its steady state is unstable, and ")
            + (period is null ? "it was still changing" : Invariant($"it oscillated with a period of {period:G3}"))
            + Invariant($" at t = {march.Time:G4}. This error holds its MeanProfile")
            + $"{(unstable is null ? "" : " and UnstableState")}. Evolve it to see more, or raise C_turb.";
        return new(SolveFailure.NeverSettles, message, last)
        {
            UnstableState = unstable is null
                ? null
                : Marked(unstable, null, Health.Unstable.Message),
            MeanProfile = Marked(integral, march.Time, Invariant(
                $"This is the mean, from t = {late[0].Time:G4} to {march.Time:G4}, of a flow that does not settle.")),
            Period = period,
        };
    }
}
