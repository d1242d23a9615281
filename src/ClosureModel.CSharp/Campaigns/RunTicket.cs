using ClosureModel.Files;
using ClosureModel.Internal.Dns;
using static System.FormattableString;

namespace ClosureModel.Campaigns;

/// <summary>
/// One run as plain data, which any process can carry out. So a job needs neither the user's script nor a compiler.
/// The hashes are those of <see cref="RunRecord"/>.
/// </summary>
internal sealed record RunTicket(
    string Format,
    int Version,
    string Name,
    RunFiles Files,
    SavedPlan Plan,
    Face[] Slices,
    string Definition,
    string Course,
    string? Origin = null,
    RunFiles? Earlier = null) : IDocument
{
    public const string FormatName = "ClosureModel order";
    public const int Latest = 3;

    public static RunTicket Read(string path) =>
        JsonFile.Read<RunTicket, RunTicket>(path, "an order for a run", FormatName, Latest, ticket => ticket);

    /// <summary>Runs to the end, and records how that went. The caller holds the lock.</summary>
    public void CarryOut(string? slurmJob, IProgress<WorkProgress>? progress, CancellationToken cancellation)
    {
        using var job = Job.Begin("Simulating", progress, cancellation);
        var isFresh = !File.Exists(Files.Checkpoint);
        var process = Invariant($"process {Environment.ProcessId} on {Environment.MachineName}");
        var record = RunRecord.Read(Files);
        record = (record with
        {
            State = RunState.Running,
            Definition = Definition,
            Course = Course,
            Beginning = Plan.Beginning,
            Origin = isFresh ? Origin : record.Origin ?? Origin,
            Detail = slurmJob is null ? process : $"job {slurmJob}, {process}",
            Job = slurmJob,
        }).Write(Files);
        try
        {
            CheckOrigin(record, isFresh);
            AtomicFile.RemoveDrafts(Files.Result);
            Plan.Run(job, Files.Result, slice => Slices.Contains(slice.Face));
            (record with { State = RunState.Finished, Detail = "", Result = Files.ResultHash() }).Write(Files);
        }
        catch (Exception error)
        {
            var (state, cause) =
                error is OperationCanceledException ? (RunState.Stopped, "") : (RunState.Failed, error.Message);
            (record with { State = state, Detail = cause }).Write(Files);
            throw;
        }
    }

    /// <summary>A checkpoint knows its source only by name, and the campaign may have changed since.</summary>
    private void CheckOrigin(RunRecord record, bool isFresh)
    {
        if (record.Origin != Origin && Origin is not null)
        {
            throw new InvalidDataException($"'{Files.Checkpoint}' started from another state than this run does.");
        }

        if (isFresh && Earlier is not null
            && !(RunRecord.Read(Earlier) is { State: RunState.Finished } earlier && earlier.Course == Origin))
        {
            throw new InvalidOperationException(
                $"It starts from '{Earlier.Checkpoint}', whose run is not finished or has changed.");
        }
    }
}
