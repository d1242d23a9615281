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
        Shell[] plain = Shell.Of(file.Structure, expectBadValues: true);
        double[] Outwards(double[] values) => Array.ConvertAll(plain, shell => values[shell.Number - 1]);
        Species[] species = Array.ConvertAll(file.Abundances, each => new Species(each.Name, [Outwards(each.Values)]));
        Shell[] shells =
            CompositionTerm.Cleaned([.. plain.Select(shell => file.Complete(shell, shell.Number - 1))], species);
        return new(new($"{Path.GetFileName(path)} ({file.Format})", shells, file.Structure.Omega is not null)
        {
            Notes = [.. file.Notes, .. Shell.NotesOn(file.Structure), .. lost, .. CompositionTerm.NotesOn(shells)],
            AgeInYears = file.AgeInYears,
            Species = species,
            OwnMixing = Array.ConvertAll(file.OwnMixing, each => (each.Name, Outwards(each.Values))),
        });
    }

    /// <summary>Reads a star that <see cref="Save"/> wrote.</summary>
    /// <exception cref="InvalidDataException">The file is broken, or of another kind.</exception>
    public static Star Load(string path) => new(SavedStar.Read(path));

    /// <summary>Writes the whole star as JSON, with all that an evolution has done to it.</summary>
    public void Save(string path) => SavedStar.Write(path, State);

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
