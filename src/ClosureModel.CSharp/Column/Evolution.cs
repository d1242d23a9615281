using System.Collections.Immutable;
using static System.FormattableString;

namespace ClosureModel.Column;

/// <summary>
/// Records a run. The steps never aim at an output time: profiles come from the stepper's dense output, so asking for
/// more of them cannot change the answer.
/// </summary>
internal sealed class Evolution
{
    private const int HistoryPerStep = 2;

    /// <summary>How often a sharp front is looked for, and how many steps it may cost without a warning.</summary>
    private const int FrontCheck = 25, FrontSteps = 500;

    private readonly ColumnSystem column;
    private readonly Job job;
    private readonly March march;
    private readonly double origin;
    private readonly Cost earlier;
    private readonly List<Profile> profiles;
    private readonly List<Energies> history;
    private readonly double[] between;
    private bool wasLimited;
    private (long Checked, long Steps, double From, double To) front;

    /// <summary>Starts from the case's start, or goes on from the end of an earlier run.</summary>
    public Evolution(Case flowCase, Run? past, Job job)
    {
        this.job = job;
        column = new(flowCase);
        (origin, earlier) = (past?.Final.Time ?? 0, past?.Cost ?? Cost.None);
        column.SetTime(origin);
        march = new(column, past is null ? column.Start() : column.From(past.Final), flowCase.Tolerance, origin);
        profiles = [.. past?.Profiles ?? []];
        history = [.. past?.History ?? [column.EnergiesOf(march.State, 0)]];
        wasLimited = past?.Warnings.Any(warning => warning.Kind == WarningKind.RealizabilityLimit) ?? false;
        between = column.Differences.NewState();
    }

    private Cost Cost => earlier.Plus(new(job.Elapsed, column.Steps, column.Evaluations));

    /// <summary>Saves a profile at each of these increasing times.</summary>
    public Run Through(double[] times)
    {
        double span = times[^1] - origin;
        foreach (double time in times)
        {
            while (march.Time < time - origin)
            {
                Step(span);
            }

            column.SetTime(time);
            if (march.Time == 0)
            {
                march.State.CopyTo(between, 0);
            }
            else
            {
                march.Stepper.Interpolate(time - origin, between);
                if (column.Case.FinitePeclet is null)
                {
                    column.Balance(between);
                }
            }

            Save(between, time);
            job.ThrowIfCancelled();
        }

        return Result();
    }

    private void Step(double span)
    {
        column.SetTime(origin + march.Time);
        wasLimited = wasLimited || column.IsLimited(march.State);
        if (column.Case.Modulation is { } modulation)
        {
            march.LongestStep =
                modulation.LongestStep(origin + march.Time, Math.Min(march.Stepper.NextStep, span), span);
        }

        if (march.Advance(column.Case.MaxSteps) is { } cause)
        {
            throw Failure(cause);
        }

        WatchFront();
        for (int part = HistoryPerStep - 1; part >= 0; part--)
        {
            double time = Math.Min(march.Time - (march.Stepper.LastStep * part / HistoryPerStep), span);
            if (origin + time > history[^1].Time)
            {
                history.Add(column.EnergiesOf(StateAt(time), origin + time));
            }
        }

        job.Report(march.Time / span);
    }

    private void WatchFront()
    {
        if (column.Steps - front.Checked is >= FrontCheck and var steps)
        {
            double time = origin + march.Time;
            front = Health.Steepness(column.Describe(march.State).Trace) > Health.SharpFront
                ? (column.Steps, front.Steps + steps, front.Steps == 0 ? time : front.From, time)
                : front with { Checked = column.Steps };
        }
    }

    private double[] StateAt(double time)
    {
        column.SetTime(origin + time);
        if (time == march.Time)
        {
            return march.State;
        }

        march.Stepper.Interpolate(time, between);
        return between;
    }

    private void Save(double[] state, double time) =>
        profiles.Add(column.ToProfile(state, time, Cost, column.WarningsOn(state, wasLimited)));

    private SolveException Failure(SolveFailure cause)
    {
        double time = origin + march.Time;
        if (profiles.Count == 0 || profiles[^1].Time < time)
        {
            march.State.CopyTo(between, 0);
            column.SetTime(time);
            Save(between, time);
        }

        string reason = cause == SolveFailure.StepLimit
            ? Invariant($"it has tried {column.Case.MaxSteps} steps. ")
                + "Allow more, or damp its waves with a larger C_turb and the evolving L"
            : "no time step meets the tolerance. Try more points, or a larger C_turb";
        return new(
            cause, Invariant($"The evolution of {column.Case.Title} stopped at t = {time:G6}: {reason}."), profiles[^1],
            Result());
    }

    private Run Result()
    {
        // The last warning of each kind stands for the run, in a fixed order.
        List<Warning> warnings =
            [.. profiles.SelectMany(profile => profile.Warnings).Reverse().DistinctBy(warning => warning.Kind)];
        if (column.IsQuieterThan(between, 1e-6) && history[^1].Uy2 <= history[Math.Max(0, history.Count - 2)].Uy2
            && history[^1].Uy2 <= 1e-3 * history.Max(energies => energies.Uy2))
        {
            warnings.Add(new(WarningKind.Laminar, "No turbulence is left at the end. A larger perturbation may last."));
            warnings.AddRange(LaminarWarnings.OfClosure(column.Case));
        }
        else if (column.Case.Modulation is null
            && new Oscillation(history, column.Case.Tolerance) is { Lasts: true } oscillation)
        {
            string period = oscillation.Period is { } time ? Invariant($", with a period of {time:G3}") : "";
            warnings.Add(new(
                WarningKind.NotSettled,
                $"The flow is still oscillating at the end{period}, and shows no sign of settling."));
        }

        if (front.Steps > FrontSteps)
        {
            warnings.RemoveAll(warning => warning.Kind == WarningKind.SharpFront);
            warnings.Add(new(
                WarningKind.SharpFront,
                Invariant($"From t = {front.From:G3} to {front.To:G3} a front was thinner than a cell, which cost ")
                + Invariant($"about {front.Steps} steps. Ripples beside it belong to the grid. ")
                + "Widen it with a larger C_turb, start from a steady state, or use more points."));
        }

        return new(column.Case, [.. profiles], [.. history], Cost, [.. warnings.OrderBy(warning => warning.Kind)]);
    }
}
