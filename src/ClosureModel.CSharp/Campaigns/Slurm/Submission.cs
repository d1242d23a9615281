using ClosureModel.Files;
using ClosureModel.Internal.Dns;
using static System.FormattableString;

namespace ClosureModel.Campaigns;

/// <summary>
/// Hands runs to Slurm. The tasks of an array share their request, so there is an array for each size of run, and for
/// each run that others wait for.
/// </summary>
internal sealed class Submission(Scheduler scheduler, string folder, SlurmOptions options)
{
    // Slurm's MaxArraySize is 1001 by default, and each task holds a lock open while it is submitted.
    private const int MostTasks = 500;

    // The runtime and its garbage, and the step in which memory is asked for.
    private const int RuntimeMiB = 192, StepMiB = 64;

    // The warning must leave time to end a step and to save, on a disk that others use too.
    private const double LeastWarningSeconds = 120, SavedBytesPerSecond = 10e6;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(1);

    private readonly Dictionary<string, string> failures = [];
    private readonly Dictionary<Entry, string> jobs = [];

    /// <summary>Gives the cause of each failure, by the run's name.</summary>
    public IReadOnlyDictionary<string, string> Submit(List<Entry> entries)
    {
        static int Depth(Entry entry) => entry.Source is { IsWanted: true } source ? Depth(source) + 1 : 0;
        foreach (var entry in entries)
        {
            if (entry is { Status.State: RunState.Queued or RunState.Running, Record.Job: { } job })
            {
                jobs[entry] = job;
            }
        }

        foreach (var generation in entries.Where(entry => entry.IsDue).GroupBy(Depth).OrderBy(group => group.Key))
        {
            var ready = generation.Where(entry => generation.Key == 0 || jobs.ContainsKey(entry.Source!));
            foreach (var alike in ready.GroupBy(RequestOf))
            {
                foreach (var tasks in alike.Chunk(MostTasks))
                {
                    SubmitArray(alike.Key, tasks);
                }
            }
        }

        return failures;
    }

    private Request RequestOf(Entry entry)
    {
        var threads = options.Threads ?? entry.Settings.OwnThreads ?? 1;
        var memory = (1.1 * entry.Bytes(threads) / (1 << 20)) + RuntimeMiB;
        var after = entry.Source is { IsWanted: true } source ? jobs[source] : null;
        return new(threads, StepMiB * (long)Math.Ceiling(memory / StepMiB), after);
    }

    private void SubmitArray(Request request, Entry[] entries)
    {
        List<IDisposable> locks = [];
        try
        {
            Entry[] tasks = [.. entries.Where(entry => TryTicket(entry, request.Threads, locks))];
            if (tasks.Length == 0)
            {
                return;
            }

            string[] command = [.. JobFiles.Install(folder), .. tasks.Select(entry => entry.Files.Ticket)];
            Func<int, string> nameOf;
            try
            {
                nameOf = scheduler.Submit(Options(request, tasks), command);
            }
            catch (IOException error) when (error is not FileNotFoundException)
            {
                Array.ForEach(tasks, entry => entry.Note(RunState.Failed, failures[entry.Run.Name] = error.Message));
                return;
            }

            foreach (var (index, entry) in tasks.Index())
            {
                entry.Note(RunState.Queued, job: jobs[entry] = nameOf(index));
            }
        }
        finally
        {
            locks.ForEach(held => held.Dispose());
        }
    }

    /// <summary>Takes a run and writes its ticket, unless another process has been at it meanwhile.</summary>
    private bool TryTicket(Entry entry, int threads, List<IDisposable> locks)
    {
        try
        {
            if (RunLock.TryTake(entry.Files, Patience) is not { } held)
            {
                return false;
            }

            locks.Add(held);
            if (RunRecord.Read(entry.Files) != entry.Record)
            {
                return false;
            }

            entry.Files.CheckResultIsOurs(entry.Run);
            AtomicFile.RemoveDrafts(entry.Files.Ticket);
            JsonFile.Write(entry.Files.Ticket, entry.NewTicket(threads));
            return true;
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            failures[entry.Run.Name] = error.Message;
            return false;
        }
    }

    private string[] Options(Request request, Entry[] tasks)
    {
        var saving = tasks.Max(e => Feasibility.CheckpointBytes(e.Run.Case, e.Settings)) / SavedBytesPerSecond;
        var warning = Math.Min(LeastWarningSeconds + saving, options.TimeLimit?.TotalSeconds / 4 ?? ushort.MaxValue);
        var (after, cluster) = request.After is null ? default : Scheduler.Parts(request.After);
        string[] own = [.. options.Arguments
            .Where(word => after is not null && word.StartsWith("--dep", StringComparison.Ordinal))];
        var theirs = own is [.., var last] ? $",{last.Split('=', 2)[^1]}" : "";
        (string Name, object? Value)[] values =
        [
            ("array", Invariant($"0-{tasks.Length - 1}")),
            ("nodes", 1),
            ("ntasks", 1),
            ("cpus-per-task", request.Threads),
            ("mem", HasOwnMemory() ? null : Invariant($"{request.MemoryMiB}M")),
            ("partition", options.Partition),
            ("account", options.Account),
            ("time", options.TimeLimit is { } limit ? Math.Ceiling(limit.TotalMinutes) : null),
            ("signal", Invariant($"B:USR1@{warning:0}")),
            ("dependency", after is null ? null : $"afterok:{after}{theirs}"),
            ("kill-on-invalid-dep", request.After is null ? null : "yes"),
            ("chdir", JobFiles.FolderOf(folder)),
            ("output", JobFiles.LogPattern(folder)),
            ("open-mode", "append"),
        ];
        var given = values.Where(option => option.Value is not null)
            .Select(option => Invariant($"--{option.Name}={option.Value}"));

        // A job can wait only for one on its own cluster.
        string[] beside = cluster is null ? [] : [$"--clusters={cluster}"];
        return ["--requeue", .. given, .. options.Arguments.Except(own), .. beside];
    }

    /// <summary>sbatch takes only one of --mem, --mem-per-cpu and --mem-per-gpu.</summary>
    private bool HasOwnMemory() =>
        options.Arguments.Any(word => word.StartsWith("--mem-per", StringComparison.Ordinal));

    private sealed record Request(int Threads, long MemoryMiB, string? After);
}
