using System.ComponentModel;
using System.Diagnostics;

namespace ClosureModel.Campaigns;

/// <summary>Slurm, through its own commands. No shell reads their arguments.</summary>
/// <param name="call">Runs a program and gives its output, or throws an <see cref="IOException"/>.</param>
internal sealed class Scheduler(Func<string, string[], string> call)
{
    private const string JobName = "--job-name=closuremodel", OurJobs = "--name=closuremodel";

    public static Scheduler Installed { get; } = new(Call);

    /// <summary>A task is named as 12_3, or as 12_3@name if sbatch named a cluster for it.</summary>
    public static (string Task, string? Cluster) Parts(string job) =>
        job.Split('@') is [var task, var cluster] ? (task, cluster) : (job, null);

    /// <summary>Submits a job array, and gives the name of each of its tasks.</summary>
    public Func<int, string> Submit(string[] options, string[] command)
    {
        var answer = call("sbatch", [.. options, "--parsable", JobName, .. command]).Trim().Split('\n')[^1].Split(';');
        return answer[0].Length > 0 && answer[0].All(char.IsAsciiDigit)
            ? task => FormattableString.Invariant($"{answer[0]}_{task}{(answer.Length > 1 ? $"@{answer[1]}" : "")}")
            : throw new IOException($"sbatch gave '{answer[0]}' in place of a job's number.");
    }

    /// <summary>Each task of ours on a cluster, as 12_3, with its state and reason. Empty with no Slurm.</summary>
    public Dictionary<string, string> Queue(string? cluster = null)
    {
        try
        {
            string[] where = cluster is null ? [] : [$"--clusters={cluster}"];
            return call("squeue", ["--noheader", "--all", "--array", OurJobs, "--format=%i|%T|%r", .. where])
                .Split('\n', StringSplitOptions.TrimEntries).Select(line => line.Split('|', 3))
                .Where(task => task.Length == 3).DistinctBy(task => task[0])
                .ToDictionary(task => task[0], task => task[2] == "None" ? task[1] : $"{task[1]} ({task[2]})");
        }
        catch (FileNotFoundException)
        {
            return [];
        }
    }

    /// <summary>
    /// Puts a task that has stopped back in the queue, and says whether it did. A cancellation sends the same SIGTERM
    /// as a time limit, and only the queue tells them apart.
    /// </summary>
    public bool RequeueUnlessCancelled(string job)
    {
        // The task itself asks, so its cluster is the local one.
        job = Parts(job).Task;
        var state = Queue().GetValueOrDefault(job, "");
        if (!state.StartsWith("RUNNING", StringComparison.Ordinal)
            && !state.EndsWith("(TimeLimit)", StringComparison.Ordinal))
        {
            return false;
        }

        try
        {
            call("scontrol", ["requeue", job]);
        }
        catch (IOException) when (Queue().GetValueOrDefault(job, state) != state)
        {
            // A requeue ends the job's processes, and may catch scontrol itself.
        }

        return true;
    }

    private static string Call(string program, string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments);
        start.RedirectStandardOutput = start.RedirectStandardError = true;

        // These would filter the queue or show another, and a job that is hidden would be submitted again.
        var filters = start.Environment.Keys.Where(name => name.StartsWith("SQUEUE_", StringComparison.Ordinal)
            || (name == "SLURM_CLUSTERS" && program != "sbatch"));
        filters.ToList().ForEach(name => start.Environment.Remove(name));
        try
        {
            using var process = Process.Start(start)!;
            var errors = process.StandardError.ReadToEndAsync();
            var output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return process.ExitCode == 0 ? output : throw new IOException($"{program} failed: {errors.Result.Trim()}");
        }
        catch (Win32Exception error)
        {
            throw new FileNotFoundException($"Slurm's {program} cannot be started. Is it on the PATH?", program, error);
        }
    }
}
