using System.Collections.Immutable;
using ClosureModel.Campaigns;

namespace ClosureModel;

/// <summary>
/// Named simulations, to run on this machine or under Slurm. All that is known of them lies in one folder, so any
/// process with the same campaign can report on them or carry them on. Begin with <see cref="InFolder"/>.
/// </summary>
public sealed class Campaign
{
    private ImmutableList<NamedRun> runs = [];
    private ImmutableHashSet<string>? chosen;

    private Campaign(string folder) => Folder = ResultFolder = folder;

    /// <summary>The folder of the checkpoints, the states and Slurm's logs, as a full path.</summary>
    public string Folder { get; }

    /// <summary>The folder of the results, as a full path. The default is <see cref="Folder"/>.</summary>
    private string ResultFolder { get; set; }

    /// <summary>The names of the runs, in the order in which they were added.</summary>
    public ImmutableArray<string> Names => [.. runs.Select(run => run.Name).Where(IsChosen)];

    internal Func<string, Direction, Direction, bool> KeepsSlice { get; private set; } = (_, _, _) => true;

    internal Scheduler Scheduler { get; private set; } = Scheduler.Installed;

    /// <summary>A campaign with no runs. The folder is made when a run needs it.</summary>
    public static Campaign InFolder(string folder) => new(FullPath(folder));

    /// <summary>A copy with one more run.</summary>
    /// <param name="name">Any text that is new to the campaign, whatever its case, and fits in a file's name.</param>
    /// <param name="flowCase">The flow.</param>
    /// <param name="settings">With no checkpoint, as the campaign names that.</param>
    public Campaign Add(string name, Case flowCase, DnsSettings settings) => Add(name, flowCase, settings, null);

    /// <summary>A copy with a run that waits for an earlier one, and starts from its last state and time.</summary>
    public Campaign AddAfter(string earlier, string name, Case flowCase, DnsSettings settings) =>
        Add(name, flowCase, settings, Find(earlier));

    /// <summary>A copy that saves its results in another folder.</summary>
    public Campaign WithResultsIn(string folder) => With(c => c.ResultFolder = FullPath(folder));

    /// <summary>A copy whose results keep only some slices, which are most of a file.</summary>
    /// <param name="keep">It is given the run's name, the component of the velocity, and the face's normal.</param>
    public Campaign KeepSlices(Func<string, Direction, Direction, bool> keep) =>
        With(c => c.KeepsSlice = keep ?? throw new ArgumentNullException(nameof(keep)));

    /// <summary>A copy that attends only to these runs, and to any that they have yet to start from.</summary>
    public Campaign Only(IEnumerable<string> names)
    {
        ArgumentNullException.ThrowIfNull(names);
        return With(c => c.chosen = [.. names.Select(name => Find(name).Name)]);
    }

    /// <summary>Each run's state, progress and time left, and the cause of any failure. It changes nothing.</summary>
    public ImmutableArray<RunStatus> Status() => [.. CampaignEntries.Of(this).Select(entry => entry.Status)];

    /// <summary>
    /// Carries out the unfinished runs side by side on this machine, and gives the status. A run that fails stops only
    /// those that continue it.
    /// </summary>
    /// <param name="threads">The threads of each run. By default its settings say, or the cores are shared out.</param>
    /// <param name="progress">Receives reports on the whole, in place of the progress bar.</param>
    /// <param name="cancellation">Has every run save and stop, as Ctrl-C and SIGTERM do.</param>
    /// <exception cref="OperationCanceledException">The runs have saved and stopped.</exception>
    public ImmutableArray<RunStatus> Run(
        int? threads = null, IProgress<WorkProgress>? progress = null, CancellationToken cancellation = default) =>
        Status(SideBySide.Run(CampaignEntries.Of(this), SlurmOptions.Checked(threads), progress, cancellation));

    /// <summary>Submits what is not finished, running or queued as job arrays, and gives the status.</summary>
    /// <exception cref="IOException">Slurm is not installed, or does not answer.</exception>
    public ImmutableArray<RunStatus> Submit(SlurmOptions? options = null) =>
        Status(new Submission(Scheduler, Folder, options ?? new())
            .Submit(CampaignEntries.Of(this, needsQueue: true)));

    /// <summary>The saved result of a run.</summary>
    /// <exception cref="InvalidOperationException">The run is not finished with its present settings.</exception>
    public DnsResult Result(string name)
    {
        var entry = CampaignEntries.Of(Only([name]))[^1];
        return entry.Status.State == RunState.Finished
            ? Dns.Load(entry.Files.Result)
            : throw new InvalidOperationException($"The run is not finished: {entry.Status}");
    }

    /// <summary>The path of a run's checkpoint, which need not exist yet.</summary>
    public string CheckpointOf(string name) => FilesOf(Find(name)).Checkpoint;

    /// <summary>Obeys a command line: status, run or submit. "help" describes them.</summary>
    /// <returns>The exit code: 0 if all is well, 1 if a run has not gone as asked, and 2 for a wrong command.</returns>
    public int Command(IEnumerable<string> arguments)
    {
        ArgumentNullException.ThrowIfNull(arguments);
        return CommandLine.Obey(this, [.. arguments], Console.Out, Console.Error);
    }

    /// <inheritdoc/>
    public override string ToString() => $"Campaign of {Names.Length} runs in {Folder}";

    internal IEnumerable<NamedRun> ChosenRuns() => runs.Where(run => IsChosen(run.Name));

    internal RunFiles FilesOf(NamedRun run) => RunFiles.Of(run.Name, Folder, ResultFolder);

    internal Campaign On(Scheduler scheduler) => With(c => c.Scheduler = scheduler);

    private static string FullPath(string folder)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(folder);
        return Path.GetFullPath(folder);
    }

    /// <summary>A full or read-only disk may have kept a failure from its run's own record.</summary>
    private ImmutableArray<RunStatus> Status(IReadOnlyDictionary<string, string> failures) =>
    [
        .. CampaignEntries.Of(this, alsoShown: [.. failures.Keys]).Select(entry =>
            entry.Status.State != RunState.Running && failures.TryGetValue(entry.Run.Name, out var cause)
                ? entry.Status with { State = RunState.Failed, Detail = cause }
                : entry.Status),
    ];

    private Campaign Add(string name, Case flowCase, DnsSettings settings, NamedRun? earlier)
    {
        ArgumentNullException.ThrowIfNull(flowCase);
        ArgumentNullException.ThrowIfNull(settings);
        var run = new NamedRun(RunFiles.CheckedName(name), flowCase, settings, earlier);
        if (runs.Find(other => other.Name.Equals(name, StringComparison.OrdinalIgnoreCase)) is { } twin)
        {
            throw new ArgumentException($"The campaign already has a run named '{twin.Name}'.", nameof(name));
        }

        return settings.Checkpoint is { } path
            ? throw new ArgumentException(
                $"The run '{name}' has the checkpoint '{path}', but a campaign names its own. Leave it out.",
                nameof(settings))
            : With(c => (c.runs, c.chosen) = (runs.Add(run), chosen?.Add(name)));
    }

    private bool IsChosen(string name) => chosen?.Contains(name) ?? true;

    private NamedRun Find(string name) => runs.Find(run => run.Name == name) ?? throw new ArgumentException(
        $"No run is named '{name}'. The campaign has: {string.Join(", ", runs.Select(run => run.Name))}.",
        nameof(name));

    private Campaign With(Action<Campaign> change)
    {
        var copy = (Campaign)MemberwiseClone();
        change(copy);
        return copy;
    }
}
