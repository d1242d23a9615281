using ClosureModel.Internal.Dns;

namespace ClosureModel;

/// <summary>Direct numerical simulation in 3D: in a periodic box, in a shearing box or between walls.</summary>
public static class Dns
{
    /// <summary>Simulates a case, resuming from the settings' checkpoint if there is one.</summary>
    /// <param name="settings">The grid, the box, the start and the times.</param>
    /// <param name="flowCase">The flow. Its closure shapes only a periodic default start.</param>
    /// <param name="progress">Receives reports in place of the progress bar.</param>
    /// <param name="cancellation">Stops the run, after saving its checkpoint.</param>
    /// <exception cref="InvalidDataException">The checkpoint is damaged, or belongs to another run.</exception>
    public static DnsResult Run(
        DnsSettings settings,
        Case flowCase,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(settings);
        ArgumentNullException.ThrowIfNull(flowCase);
        Feasibility.Check(flowCase, settings, Feasibility.Memory);
        using var job = Job.Begin("Simulating", progress, cancellation);
        var (begun, reduction) = Plan.Of(flowCase, settings).Run(job);
        return new(flowCase, begun, reduction);
    }

    /// <summary>
    /// Chooses a shearing box for a uniform shear: a height and lengths that hold its fastest mode and several eddies,
    /// a grid that resolves them, and times long enough for a mean. Off the equator the box holds two steady jets, and
    /// starts from one wide one. Its grid then has the subgrid model.
    /// </summary>
    /// <returns>The case with that height, and the settings.</returns>
    public static (Case Case, DnsSettings Settings) ChooseBox(Case flowCase)
    {
        ArgumentNullException.ThrowIfNull(flowCase);
        return BoxChoice.For(flowCase);
    }

    /// <summary>Any smooth function of the time means of several independent runs, with its standard error.</summary>
    /// <param name="quantity">It takes the means in the order of the runs.</param>
    /// <param name="runs">At least one.</param>
    public static Measurement MeasureTogether(Func<IReadOnlyList<Profile>, double> quantity, IEnumerable<DnsResult> runs)
    {
        ArgumentNullException.ThrowIfNull(quantity);
        var all = Require.Items(runs, 10_000, nameof(runs));

        // A run that is given twice errs in step with itself.
        Measurement[] each =
        [
            .. all.Distinct().Select(varied =>
                varied.Measure(mean => quantity([.. all.Select(run => run == varied ? mean : run.Mean)]))),
        ];
        return new(each[0].Value, Math.Sqrt(each.Sum(part => part.StandardError * part.StandardError)));
    }

    /// <summary>
    /// Saves a result as JSON, to five significant digits and its slices to three. The write is atomic.
    /// </summary>
    public static void Save(string path, DnsResult result)
    {
        ArgumentNullException.ThrowIfNull(result);
        DnsFile.Write(path, result);
    }

    /// <summary>Loads a result that <see cref="Save"/> wrote.</summary>
    /// <exception cref="InvalidDataException">The file is not a saved simulation, or is of a later version.</exception>
    public static DnsResult Load(string path) => DnsFile.Read(path);

    /// <summary>The velocity of a checkpoint, as arrays.</summary>
    /// <param name="checkpoint">The checkpoint of any run, which is left alone.</param>
    /// <param name="progress">Receives reports in place of the progress bar.</param>
    /// <param name="cancellation">Stops the reading.</param>
    /// <exception cref="InvalidDataException">The checkpoint is damaged, or is not one.</exception>
    public static VelocityField Velocity(
        string checkpoint, IProgress<WorkProgress>? progress = null, CancellationToken cancellation = default)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(checkpoint);
        using var job = Job.Begin("Reading", progress, cancellation);
        return VelocityFile.Read(checkpoint, job);
    }

    /// <summary>
    /// Writes the velocity of a checkpoint as NetCDF: u, v and w on z, y and x. Between walls all three are on the
    /// faces of the cells. The write is atomic.
    /// </summary>
    /// <param name="checkpoint">The checkpoint of any run, which is left alone.</param>
    /// <param name="path">The file to write.</param>
    /// <param name="progress">Receives reports in place of the progress bar.</param>
    /// <param name="cancellation">Stops the export, which then leaves no file.</param>
    /// <exception cref="InvalidDataException">The checkpoint is damaged, or is not one.</exception>
    public static void ExportVelocity(
        string checkpoint,
        string path,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(checkpoint);
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        using var job = Job.Begin("Exporting", progress, cancellation);
        VelocityFile.Write(checkpoint, path, job);
    }
}
