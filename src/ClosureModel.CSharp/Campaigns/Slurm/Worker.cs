using ClosureModel.Internal.Dns;
using static System.FormattableString;

namespace ClosureModel.Campaigns;

/// <summary>The program of a Slurm task. It carries out one ticket, and writes to the task's log.</summary>
internal static class Worker
{
    // The submitter keeps the lock until it has recorded every task of the array.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    /// <summary>Exits with 0 only if the run is finished, since that lets the runs which continue it begin.</summary>
    public static int Start(string[] arguments)
    {
        using var signals = new StopSignals(CancellationToken.None);
        var job = Environment.GetEnvironmentVariable("SLURM_ARRAY_JOB_ID") is { } array
            ? $"{array}_{Environment.GetEnvironmentVariable("SLURM_ARRAY_TASK_ID")}"
            : null;
        try
        {
            return Finish(RunTicket.Read(arguments[0]), job, signals.Token) ? 0 : 1;
        }
        catch (Exception error)
        {
            Log($"Failed: {error.Message}");
            return 1;
        }
    }

    private static bool Finish(RunTicket ticket, string? job, CancellationToken stop)
    {
        using var held = RunLock.TryTake(ticket.Files, Patience)
            ?? throw new IOException($"Another process has taken '{ticket.Name}'.");

        // Only the submitter knows whether it must name the cluster to find this job.
        job = RunRecord.Read(ticket.Files).Job is { } named && Scheduler.Parts(named).Task == job ? named : job;
        var before = CheckpointFile.Peek(ticket.Files.Checkpoint);
        Log(before is null ? $"Starting {ticket.Name}" : Invariant($"Resuming {ticket.Name} at t = {before.Time:G9}"));
        try
        {
            ticket.CarryOut(job, null, stop);
        }
        catch (OperationCanceledException)
        {
            var after = CheckpointFile.Peek(ticket.Files.Checkpoint);
            Log(Invariant($"Saved and stopped at t = {after?.Time ?? 0:G9}"));
            if (job is not null)
            {
                Requeue(ticket.Files, job, hasAdvanced: after?.Cost.Steps > (before?.Cost.Steps ?? 0));
            }

            return false;
        }

        Log($"Finished. {Dns.Load(ticket.Files.Result)}");
        return true;
    }

    private static void Requeue(RunFiles files, string job, bool hasAdvanced)
    {
        try
        {
            // It would go round the queue for ever.
            if (!hasAdvanced)
            {
                throw new IOException("it had taken no step. If the time limit stopped it, give it a longer one.");
            }

            Log(Scheduler.Installed.RequeueUnlessCancelled(job) ? "Requeued" : "Not requeued: the job has ended");
        }
        catch (IOException error)
        {
            var cause = $"job {job} saved and stopped, but was not requeued: {error.Message}";
            (RunRecord.Read(files) with { State = RunState.Failed, Detail = cause }).Write(files);
            Log(cause);
        }
    }

    private static void Log(string line)
    {
        try
        {
            Console.WriteLine(Invariant($"{DateTime.Now:s} {line}"));
        }
        catch (IOException)
        {
            // The log is on the disk that may be full, and the run's record tells of that.
        }
    }
}
