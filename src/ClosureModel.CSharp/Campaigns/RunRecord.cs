using ClosureModel.Files;

namespace ClosureModel.Campaigns;

/// <summary>What last happened to a run. Only the holder of its lock writes this.</summary>
/// <param name="Format">The name of this format.</param>
/// <param name="Version">Its version.</param>
/// <param name="State">A Running or a Queued outlives a process or a job that is killed.</param>
/// <param name="Definition">The hash of all that the result depends on, at the time.</param>
/// <param name="Detail">Where it ran, or why it failed.</param>
/// <param name="Course">The hash of all that the last state depends on.</param>
/// <param name="Origin">The course of the run that the checkpoint started from.</param>
/// <param name="Result">The hash of the saved result.</param>
/// <param name="Job">Slurm's name for the task, as 12_3.</param>
/// <param name="Beginning">The hash of what it started from, which version 1 did not keep.</param>
internal sealed record RunRecord(
    string Format,
    int Version,
    RunState State,
    string Definition,
    string Detail = "",
    string? Course = null,
    string? Origin = null,
    string? Result = null,
    string? Job = null,
    string? Beginning = null) : IDocument
{
    private const string Name = "ClosureModel run state";
    private const int Latest = 2, Room = 4096, LongestDetail = 500;

    private static readonly RunRecord None = new(Name, Latest, RunState.Waiting, "");

    /// <summary>A record that is lost costs nothing: the run goes on from its checkpoint.</summary>
    public static RunRecord Read(RunFiles files)
    {
        try
        {
            return File.Exists(files.Record)
                ? JsonFile.Read<RunRecord, RunRecord>(files.Record, "a run's state", Name, Latest, record => record)
                : None;
        }
        catch (InvalidDataException)
        {
            return None;
        }
    }

    /// <summary>In place and in one write, so that it needs no more space once the disk is full.</summary>
    public RunRecord Write(RunFiles files)
    {
        var json = JsonFile.ToBytes(
            this with { Version = Latest, Detail = Detail[..Math.Min(Detail.Length, LongestDetail)] });
        using var stream = File.Open(files.Record, FileMode.OpenOrCreate, FileAccess.Write, FileShare.ReadWrite);
        var padding = Math.Max(0, Math.Max(Room, (int)stream.Length) - json.Length);
        stream.Write([.. json, .. Enumerable.Repeat((byte)' ', padding)]);
        stream.Flush(flushToDisk: true);
        return this;
    }
}
