using System.Collections.Immutable;
using ClosureModel.Files;
using ClosureModel.Stars;

namespace ClosureModel;

// The part of a star that touches the disk.
public sealed partial class Star
{
    /// <summary>
    /// Reads a MESA profile, a GYRE model as text or HDF5, FGONG or OSC, plain or in gzip. The content tells which.
    /// </summary>
    /// <exception cref="InvalidDataException">
    /// The file is broken, or lacks columns; the message names them all.
    /// </exception>
    public static Star Read(string path)
    {
        StarFile file = GsmModel.TryRead(path) ?? TextFile.Read(path, null, StarFile.Read);
        int rows = file.Structure.Radius.Count, placed = file.Structure.Radius.Count(radius => radius >= 0);
        if (placed < 2)
        {
            throw new InvalidDataException($"{path}: there are fewer than two zones with a radius.");
        }

        string[] lost = placed < rows
            ? [FormattableString.Invariant($"{rows - placed} of the zones have a bad radius, and are left out.")]
            : [];
        return new(
            $"{Path.GetFileName(path)} ({file.Format})",
            Shell.Of(file.Structure, expectBadValues: true, file.LacksEstimate),
            file.Structure.Omega is not null,
            [.. file.Notes, .. Shell.NotesOn(file.Structure), .. lost],
            Constants.Paper,
            file.AgeInYears)
        {
            Columns = file.Columns,
        };
    }

    /// <summary>
    /// Reads the profiles of a MESA run, in the order of its profiles.index, or by age if there is no index.
    /// </summary>
    /// <param name="folder">The LOGS folder. Its profiles may be in gzip.</param>
    /// <param name="progress">Receives reports in place of the progress bar.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="IOException">The folder, or a profile that the index lists, is not there.</exception>
    /// <exception cref="InvalidDataException">The index or a profile is broken.</exception>
    public static ImmutableArray<Star> ReadAll(
        string folder, IProgress<WorkProgress>? progress = null, CancellationToken cancellation = default)
    {
        (string[] paths, bool areInOrder) = MesaLogs.Find(folder);
        using var job = Job.Begin("Reading the profiles", progress, cancellation);
        List<Star> stars = [];
        foreach (string path in paths)
        {
            stars.Add(Read(path));
            job.Report((double)stars.Count / paths.Length);
        }

        return areInOrder ? [.. stars]
            : stars.Find(star => star.AgeInYears is null) is { } ageless
                ? throw new InvalidDataException(
                    $"{folder} has no profiles.index, and {ageless.Name} has no star_age to put it in order by.")
            : [.. stars.OrderBy(star => star.AgeInYears)];
    }
}
