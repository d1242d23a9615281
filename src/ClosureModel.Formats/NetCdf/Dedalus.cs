using PureHDF;
using static System.FormattableString;

namespace ClosureModel.Formats;

/// <summary>
/// What is special to the output of Dedalus 3, as its core/evaluator.py writes it. A task's axes are the time, those
/// of any vector or tensor, and those of space.
/// </summary>
internal static class Dedalus
{
    private const string Space = "grid_space";

    /// <summary>How many axes after the first count components.</summary>
    public static int ComponentAxes(IH5Dataset data) =>
        data.AttributeExists(Space) && data.Attribute(Space).Space.Dimensions is [var count]
            ? data.Space.Rank - 1 - (int)count
            : 0;

    /// <summary>Under MPI a task is a virtual dataset, over a file for each process.</summary>
    public static bool IsInPieces(IH5Dataset data) =>
        data.Layout.Class == H5DataLayoutClass.VirtualStorage && data.AttributeExists(Space);

    /// <summary>A task at some times, whole in every other axis. No part of it may be missing.</summary>
    public static double[] Join(string path, IH5Group joint, string task, long[] starts, long[] counts)
    {
        var number = (Hdf5Values.Attribute(joint, "set_number") as double[])?[0];
        var set = Path.GetFileName(Invariant($"{Hdf5Values.Attribute(joint, "handler_name")}_s{number}"));
        var folder = Path.Combine(Path.GetDirectoryName(Path.GetFullPath(path))!, set);
        var values = new double[counts.Aggregate(1L, (product, count) => product * count)];
        var isSet = new bool[values.Length];
        foreach (var piece in Directory.Exists(folder) ? Directory.GetFiles(folder, $"{set}_p*.h5") : [])
        {
            using var stream = TextFile.Open(piece);
            using var file = H5File.Open(new GuardedStream(stream));
            var data = file.LinkExists(task) ? file.Dataset(task) : null;
            if (data is null || Hdf5Values.Attribute(data, "local_start") is not double[] local
                || (long)data.Space.Dimensions[0] < starts[0] + counts[0])
            {
                continue;
            }

            long[] origin = [0, .. local.Select(start => (long)start)];
            long[] shape = [counts[0], .. data.Space.Dimensions.Skip(1).Select(length => (long)length)];
            if (shape.Length != counts.Length || shape.Where((length, i) => origin[i] + length > counts[i]).Any())
            {
                throw new InvalidDataException($"{path}: '{piece}' is a piece of another run.");
            }

            foreach (var (i, value) in Hdf5Values.Block(piece, data, starts, shape).Index())
            {
                var at = Hdf5Values.Place(i, origin, shape, counts);
                (values[at], isSet[at]) = (value, true);
            }
        }

        return !isSet.Contains(false) ? values : throw new InvalidDataException(
            $"{path}: {TextFile.Quote(task)} is stored in pieces in '{folder}', and some are missing or unfinished.");
    }
}
