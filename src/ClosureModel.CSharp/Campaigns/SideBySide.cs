using System.Collections.Concurrent;
using ClosureModel.Internal.Dns;

namespace ClosureModel.Campaigns;

/// <summary>Carries out runs on this machine, as many at once as its cores and its memory allow.</summary>
internal static class SideBySide
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(1);

    /// <summary>Gives the cause of each failure, by the run's name.</summary>
    public static IReadOnlyDictionary<string, string> Run(
        List<Entry> entries, int? threads, IProgress<WorkProgress>? progress, CancellationToken cancellation)
    {
        using var signals = new StopSignals(cancellation);
        using var job = Job.Begin("Running the campaign", progress, signals.Token);
        Entry[] due = [.. entries.Where(entry => entry.IsDue)];
        var (cores, atFirst) = (Environment.ProcessorCount, due.Count(entry => entry.Source is not { IsDue: true }));
        int Threads(Entry entry) => threads ?? entry.Settings.OwnThreads ?? Math.Max(1, cores / atFirst);
        var scheduler = new ConcurrentExclusiveSchedulerPair(TaskScheduler.Default, AtOnce(due, Threads));
        var whole = new Tally(job, due);
        ConcurrentDictionary<string, string> failures = [];
        bool Finish(Entry entry)
        {
            try
            {
                job.ThrowIfCancelled();
                return TryFinish(entry, Threads(entry), whole.ListenerFor(entry));
            }
            catch (Exception error)
            {
                if (error is not OperationCanceledException)
                {
                    failures[entry.Run.Name] = error.Message;
                }

                return false;
            }
        }

        Dictionary<Entry, Task<bool>> tasks = [];
        foreach (var entry in due)
        {
            var ready = entry.Source is { IsWanted: true } source
                ? tasks.GetValueOrDefault(source) ?? Task.FromResult(false)
                : Task.FromResult(true);
            tasks[entry] = ready.ContinueWith(before => before.Result && Finish(entry), scheduler.ConcurrentScheduler);
        }

        Task.WaitAll(tasks.Values, CancellationToken.None);
        job.ThrowIfCancelled();
        return failures;
    }

    /// <summary>False if another process has the run, or this machine is too small for it.</summary>
    private static bool TryFinish(Entry entry, int threads, IProgress<WorkProgress> listener)
    {
        using var held = RunLock.TryTake(entry.Files, Patience);
        if (held is null)
        {
            return false;
        }

        // Hours may have passed since its entry was made.
        if (RunRecord.Read(entry.Files) is { State: RunState.Queued or RunState.Finished } now && now != entry.Record)
        {
            return now.State == RunState.Finished;
        }

        if (Feasibility.Obstacle(entry.Run.Case, entry.Settings.WithThreads(threads), Feasibility.Memory) is { } cause)
        {
            entry.Note(RunState.Failed, cause);
            return false;
        }

        entry.Files.CheckResultIsOurs(entry.Run);
        entry.NewTicket(threads).CarryOut(null, listener, CancellationToken.None);
        return true;
    }

    /// <summary>How many of the runs fit on the machine together, whichever they are.</summary>
    private static int AtOnce(Entry[] due, Func<Entry, int> threads)
    {
        int Fitting(Func<Entry, double> need, double room) =>
            due.Select(need).OrderDescending().TakeWhile(each => (room -= each) >= 0).Count();
        var byCores = Fitting(entry => threads(entry), Environment.ProcessorCount);
        return Math.Max(1, Math.Min(byCores, Fitting(entry => entry.Bytes(threads(entry)), Feasibility.Memory)));
    }

    /// <summary>The progress of the whole, with each run weighed by its points and its span of time.</summary>
    private sealed class Tally(Job job, Entry[] due)
    {
        private readonly Lock gate = new();
        private readonly Dictionary<Entry, double> done = due.ToDictionary(entry => entry, e => e.Status.Fraction);

        public IProgress<WorkProgress> ListenerFor(Entry entry) => new Listener(this, entry);

        private static double Weight(Entry e) =>
            (e.Settings.End - e.Begin) * e.Settings.PointsX * e.Settings.PointsY * e.Settings.PointsZ;

        private void Note(Entry entry, double fraction)
        {
            lock (gate)
            {
                done[entry] = fraction;
                job.Report(done.Sum(run => run.Value * Weight(run.Key)) / due.Sum(Weight));
            }
        }

        private sealed class Listener(Tally tally, Entry entry) : IProgress<WorkProgress>
        {
            public void Report(WorkProgress value)
            {
                if (!value.HasEnded)
                {
                    tally.Note(entry, value.Fraction);
                }
            }
        }
    }
}
