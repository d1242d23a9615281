using System.Security.Cryptography;
using System.Text;
using ClosureModel.Files;
using ClosureModel.Internal.Dns;
using static System.FormattableString;

namespace ClosureModel.Campaigns;

/// <summary>One run of a campaign, held against what its files and Slurm's queue say of it now.</summary>
internal sealed class Entry
{
    private readonly Face[] slices;
    private readonly string course = "", definition = "";
    private readonly string[] identity = [];
    private readonly string? beginning;

    /// <param name="campaign">The run's campaign.</param>
    /// <param name="run">The run.</param>
    /// <param name="earlier">The entry of the run that it continues.</param>
    /// <param name="inQueue">What Slurm says of a job, or null once that has left the queue.</param>
    public Entry(Campaign campaign, NamedRun run, Entry? earlier, Func<string, string?> inQueue)
    {
        (Run, Earlier, Files) = (run, earlier, campaign.FilesOf(run));
        slices = [.. Face.All.Where(face => campaign.KeepsSlice(run.Name, face.Component, face.Normal))];
        Settings = run.Settings.WithCheckpoint(Files.Checkpoint);
        Settings = earlier is null ? Settings : Settings.FromCheckpoint(earlier.Files.Checkpoint);
        CheckpointHeader? saved;
        try
        {
            var source = Settings.Source is { } path && earlier is null ? CheckpointFile.Peek(path) : null;
            Begin = earlier?.Settings.End ?? (source?.Time < Settings.End ? source.Time : 0);
            Feasibility.Check(run.Case, Settings.BeginningAt(Begin), double.PositiveInfinity);
            var plan = Plan.Of(run.Case, Settings);
            identity = plan.Identity;
            beginning = earlier is null
                ? plan.Beginning ?? RunRecord.Read(Files).Beginning
                : Identity.BeginningOf(earlier.identity, earlier.beginning, earlier.Settings.End);
            course = Hash([.. identity, Settings.End, .. Settings.Snapshots, earlier?.course ?? ""]);
            definition = Hash([course, Settings.HasOwnWindow ? Settings.AverageStart : "", .. slices,
                .. Settings.SnapshotSlices.Select(face => $"each {face}")]);
            saved = CheckpointFile.Peek(Files.Checkpoint);
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            // The user's own functions may throw anything, and the other runs go on.
            (Status, IsBlocked) = (new(run.Name, RunState.Failed, error.Message), true);
            return;
        }

        // The lock comes first, or a run that ended in between would look killed.
        var isHeld = RunLock.IsHeld(Files);
        Record = RunRecord.Read(Files);
        isHeld = isHeld || (Record.State == RunState.Running && RunLock.IsHeld(Files));
        HasCheckpoint = saved is not null;
        var conflict = saved is null ? null : Conflict(saved, Record);
        var (state, detail) = isHeld ? (RunState.Running, Record.State == RunState.Running ? Record.Detail : "")
            : IsDone(Record) ? (RunState.Finished, "")
            : Record.Job is { } job && inQueue(job) is { } place ? (RunState.Queued, $"job {job}, {place}")
            : conflict is not null ? (RunState.Changed, $"'{Files.Checkpoint}' {conflict}. Delete it to start afresh.")
            : Idle(Record, campaign.Folder);
        IsBlocked = conflict is not null;
        var done = saved is null || IsBlocked ? 0 : Math.Clamp((saved.Time - Begin) / (Settings.End - Begin), 0, 1);
        Status = new(run.Name, state, detail)
        {
            Fraction = state == RunState.Finished ? 1 : done,
            Remaining = state != RunState.Finished && done > 1e-6 ? saved!.Cost.Elapsed * ((1 - done) / done) : null,
        };
    }

    public NamedRun Run { get; }

    public Entry? Earlier { get; }

    public RunFiles Files { get; }

    public DnsSettings Settings { get; }

    public RunStatus Status { get; }

    public RunRecord? Record { get; }

    public double Begin { get; }

    public bool HasCheckpoint { get; }

    /// <summary>Whether the user must put something right before it can run.</summary>
    public bool IsBlocked { get; }

    /// <summary>Whether a later run has yet to start from this one's last state.</summary>
    public bool IsAwaited { get; set; }

    /// <summary>Whether it has work left. A finished run is done again if its checkpoint is needed and gone.</summary>
    public bool IsWanted => Status.State != RunState.Finished || (IsAwaited && (!HasCheckpoint || IsBlocked));

    /// <summary>Whether it has work left that nobody has taken on.</summary>
    public bool IsDue => IsWanted && !IsBlocked && Status.State is not (RunState.Running or RunState.Queued);

    /// <summary>The run whose end this one has yet to start from, or null.</summary>
    public Entry? Source => IsWanted && !HasCheckpoint ? Earlier : null;

    /// <summary>The memory that it needs, with that for reading the run which it continues.</summary>
    public double Bytes(int threads) => Feasibility.Bytes(Run.Case, Settings.WithThreads(threads))
        + (Settings.Source is not { } source || HasCheckpoint ? 0
            : Earlier is not null ? Feasibility.CheckpointBytes(Earlier.Run.Case, Earlier.Settings)
            : File.Exists(source) ? new FileInfo(source).Length : 0);

    /// <summary>The caller holds the lock, as a start from a velocity is written as the first checkpoint.</summary>
    public RunTicket NewTicket(int threads)
    {
        var plan = Plan.Of(Run.Case, Settings.WithThreads(threads)) with { Beginning = beginning };
        if (Settings.Start == DnsStart.Velocity && !File.Exists(Files.Checkpoint))
        {
            AtomicFile.RemoveDrafts(Files.Checkpoint);
            CheckpointFile.Write(Files.Checkpoint, plan.Identity, beginning, plan.NewStart());
        }

        var saved = SavedPlan.Of(Run.Case, plan);
        return new(
            RunTicket.FormatName, RunTicket.Latest, Run.Name, Files, saved, slices, definition, course,
            Earlier?.course, Earlier?.Files);
    }

    /// <summary>Records what has become of it outside a simulation. The caller holds the lock.</summary>
    public void Note(RunState state, string detail = "", string? job = null) =>
        (RunRecord.Read(Files) with { State = state, Definition = definition, Detail = detail, Job = job })
            .Write(Files);

    private static string Hash(object[] parts) => Convert.ToHexString(
        SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', parts.Select(part => Invariant($"{part}"))))));

    private bool IsDone(RunRecord record) =>
        record.State == RunState.Finished && IsOfThis(record) && record.Result == Files.ResultHash();

    private bool IsOfThis(RunRecord record) =>
        record.Definition == definition && !Identity.Differ(record.Beginning, beginning);

    /// <summary>Why the run cannot go on from its checkpoint, or null.</summary>
    private string? Conflict(CheckpointHeader saved, RunRecord record) =>
        Identity.Difference(saved, identity, Earlier is null ? beginning : null)
        ?? (Earlier is not null
            && ((record.Origin ?? Earlier.course) != Earlier.course || Identity.Differ(saved.Beginning, beginning))
            ? $"started from '{Earlier.Run.Name}', which has changed since"
            : saved.Time > Settings.End && !Simulation.Coincide(saved.Time, Settings.End)
                ? Invariant($"has reached t = {saved.Time:G9}, which is past the end")
                : null);

    /// <summary>The state of an unfinished run that no process or job has.</summary>
    private (RunState, string) Idle(RunRecord record, string folder)
    {
        var atRest = HasCheckpoint ? RunState.Stopped : RunState.Waiting;
        var log = record.Job is { } job ? JobFiles.EndOfLog(folder, job) : "";
        return (record.State, IsOfThis(record)) switch
        {
            (RunState.Finished, true) => (atRest, $"'{Files.Result}' is gone or was altered"),
            (RunState.Finished, false) => (atRest, "its settings have changed since it finished"),
            (RunState.Failed, true) => (RunState.Failed, record.Detail),
            (RunState.Running, true) => (RunState.Failed, $"{record.Detail} was killed, or its machine failed. {log}"),
            (RunState.Queued, true) when log != "" => (RunState.Failed, $"job {record.Job} did not begin it. {log}"),
            _ when !HasCheckpoint && Earlier is { Status.State: not RunState.Finished } =>
                (atRest, $"after '{Earlier.Run.Name}'"),
            (RunState.Queued, true) => (atRest, $"job {record.Job} left the queue before it began"),
            _ => (atRest, HasCheckpoint ? log : $"{Settings.BeginningAt(Begin)}"),
        };
    }
}
