using System.Diagnostics.CodeAnalysis;
using ClosureModel.Column;
using static System.FormattableString;

namespace ClosureModel;

/// <summary>Solves the closure in a column. Any number of threads may call it at once.</summary>
public static class Solve
{
    /// <summary>
    /// The stable turbulent steady state. A case's start, if it has one, is tried first. Where the closure has none
    /// although a GSF or fingering mode grows, this gives the laminar flow with the warning <c>MissedInstability</c>.
    /// </summary>
    /// <param name="flowCase">What to solve. Its perturbation, tolerance and step limit are not used.</param>
    /// <param name="progress">Receives reports in place of the progress bar.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="SolveException">There is no turbulent state, or the turbulence never settles.</exception>
    public static Profile Steady(
        Case flowCase, IProgress<WorkProgress>? progress = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(flowCase);
        using var job = Job.Begin("Seeking the steady state", progress, cancellation);
        try
        {
            return new SteadySearch(new(flowCase), job, reports: true).Find();
        }
        catch (SolveException failure) when (failure.Cause == SolveFailure.MissedInstability)
        {
            return failure.LastProfile;
        }
    }

    /// <summary>As <see cref="Steady"/>, but gives a failure in place of throwing it. Bad input still throws.</summary>
    public static bool TrySteady(
        Case flowCase,
        [NotNullWhen(true)] out Profile? profile,
        [NotNullWhen(false)] out SolveException? failure,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        try
        {
            (profile, failure) = (Steady(flowCase, progress, cancellation), null);
            return true;
        }
        catch (SolveException exception)
        {
            (profile, failure) = (null, exception);
            return false;
        }
    }

    /// <summary>Evolves a case from t = 0, and saves a profile at each of the times.</summary>
    /// <param name="times">In any order, each from 0 to 1e15. A repeated time counts once.</param>
    /// <param name="flowCase">What to solve.</param>
    /// <param name="progress">Receives reports in place of the progress bar.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="SolveException">The run could not reach the last time. It holds what was reached.</exception>
    public static Run Evolve(
        IEnumerable<double> times,
        Case flowCase,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(flowCase);
        return Record(times, flowCase, null, progress, cancellation);
    }

    /// <summary>Goes on from the end of a run, and gives the whole run with the new profiles added.</summary>
    /// <param name="times">In any order, each after the run's last time.</param>
    /// <param name="run">The run so far.</param>
    /// <param name="progress">Receives reports in place of the progress bar.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="SolveException">The run could not reach the last time. It holds what was reached.</exception>
    public static Run Resume(
        IEnumerable<double> times,
        Run run,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(run);
        run.Final.RequireNotSimulated(
            "the rest of its run", "Dns.fromCheckpoint, or give the profile to Case.withStart");
        return Record(times, run.Case, run, progress, cancellation);
    }

    private static Run Record(
        IEnumerable<double> times, Case flowCase, Run? past, IProgress<WorkProgress>? progress,
        CancellationToken cancellation)
    {
        double[] sorted = Limits.SortedTimes(times, past?.Profiles.Length ?? 0, flowCase.Points);
        if (past is not null && sorted[0] <= past.Final.Time)
        {
            throw Require.Refusal(nameof(times), sorted[0], Invariant($"after the run's end, t = {past.Final.Time}"));
        }

        using var job = Job.Begin("Evolving", progress, cancellation);
        return new Evolution(flowCase, past, job).Through(sorted);
    }
}
