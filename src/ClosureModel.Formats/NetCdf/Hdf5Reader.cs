using System.Buffers.Binary;
using PureHDF;
using PureHDF.VOL.Native;
using static System.FormattableString;

namespace ClosureModel.Formats;

/// <summary>Reads HDF5, and so NetCDF-4, through PureHDF. The dimensions are HDF5's dimension scales.</summary>
internal sealed class Hdf5Reader(string path, NativeFile file)
{
    private const int MostObjects = 100_000, MostDepth = 32;

    private readonly Dictionary<(object? Scale, long Length), Dimension> dimensions = [];
    private int objects;

    public static bool Starts(ReadOnlySpan<byte> head) =>
        head is [0x89, ..] && head[1..].StartsWith("HDF\r\n\u001A\n"u8);

    /// <summary>Lends every variable but the coordinates, which their dimensions hold.</summary>
    public static T Read<T>(string path, Stream stream, Func<StoredVariable[], T> use) =>
        Open(path, stream, file => use([.. new Hdf5Reader(path, file).Variables(file, "", 0)]));

    /// <summary>Lends the file itself, and names it in any error.</summary>
    public static T Open<T>(string path, Stream stream, Func<NativeFile, T> use)
    {
        try
        {
            CheckLength(path, stream);
            using var file = H5File.Open(new GuardedStream(stream));
            return use(file);
        }
        catch (Exception error) when (error is not (InvalidDataException or UnauthorizedAccessException))
        {
            // PureHDF throws plain exceptions, whatever the cause.
            var cause = error.GetBaseException().Message;
            throw new InvalidDataException($"{path}: the HDF5 file is damaged, or cannot be read here. {cause}", error);
        }
    }

    /// <summary>The superblock's third address is where the file should end.</summary>
    private static void CheckLength(string path, Stream stream)
    {
        Span<byte> head = stackalloc byte[52];
        var isWhole = stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false) == head.Length;
        var (size, first) = head[8] < 2 ? (head[13], 24 + (4 * head[8])) : (head[9], 12);
        if (!isWhole || (size == 8 && BinaryPrimitives.ReadInt64LittleEndian(head[(first + 16)..]) > stream.Length))
        {
            throw ArrayFile.Damaged(path, "HDF5");
        }

        stream.Position = 0;
    }

    private IEnumerable<StoredVariable> Variables(IH5Group group, string prefix, int depth)
    {
        foreach (var child in group.Children().OrderBy(child => child.Name, StringComparer.Ordinal))
        {
            if (++objects > MostObjects || depth > MostDepth)
            {
                throw new InvalidDataException(Invariant(
                    $"{path}: it has over {MostObjects} objects or {MostDepth} levels of groups, the limits."));
            }

            var found = child switch
            {
                IH5Group inner => Variables(inner, $"{prefix}{child.Name}/", depth + 1),
                IH5Dataset data when Hdf5Values.Attribute(data, "CLASS") is not "DIMENSION_SCALE" =>
                    [Variable(data, prefix + child.Name, DimensionsOf(data))],
                _ => [],
            };
            foreach (var variable in found)
            {
                yield return variable;
            }
        }
    }

    private StoredVariable Variable(IH5Dataset data, string name, Dimension[] axes) => new(
        name,
        axes,
        Hdf5Values.TypeOf(data.Type),
        attribute => Hdf5Values.Attribute(data, attribute),
        (starts, counts) => Dedalus.IsInPieces(data)
            ? Dedalus.Join(path, file, name, starts, counts)
            : Hdf5Values.Block(path, data, starts, counts));

    private Dimension[] DimensionsOf(IH5Dataset data)
    {
        T[] List<T>(string name) => data.AttributeExists(name) ? data.Attribute(name).Read<T[]>() : [];
        var (scales, labels) = (List<NativeObjectReference1[]?>("DIMENSION_LIST"), List<string?>("DIMENSION_LABELS"));
        var components = Dedalus.ComponentAxes(data);
        Dimension Axis(ulong size, int i)
        {
            // Of several scales the first serves, which in Dedalus is the simulation's time.
            var (label, length) = (labels.ElementAtOrDefault(i) ?? "", checked((long)size));
            return scales.ElementAtOrDefault(i) is [var scale, ..]
                ? Shared(scale, length, () => Scaled((IH5Dataset)file.Get(scale), label, length))
                : i >= 1 && i <= components ? new("", length) { IsOfComponents = true }
                : Shared(label, length, () => new(label, length));
        }

        Dimension[] axes = [.. data.Space.Dimensions.Select(Axis)];
        if (Dedalus.IsInPieces(data) && axes[0].Coordinate is { Dimensions: [var times] })
        {
            // The joint file does not record how far its pieces have grown.
            axes[0] = Axis((ulong)times.Length, 0);
        }

        return axes;
    }

    private Dimension Shared(object scale, long length, Func<Dimension> make) =>
        dimensions.GetValueOrDefault((scale, length)) ?? (dimensions[(scale, length)] = make());

    private Dimension Scaled(IH5Dataset scale, string label, long length)
    {
        // NetCDF-4 writes an empty scale for a dimension that has no coordinate.
        var hasValues = Hdf5Values.TypeOf(scale.Type) is not null && !$"{Hdf5Values.Attribute(scale, "NAME")}"
            .StartsWith("This is a netCDF dimension", StringComparison.Ordinal);
        return new(label is "" ? scale.Name : label, length)
        {
            Coordinate = hasValues && scale.Space.Dimensions is [var size]
                ? Variable(scale, scale.Name, [new("", checked((long)size))])
                : null,
        };
    }
}
