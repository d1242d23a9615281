using System.Buffers.Binary;
using PureHDF;
using PureHDF.VOL.Native;
using static System.FormattableString;

namespace ClosureModel.Formats;

/// <summary>Reads HDF5, and so NetCDF-4, through PureHDF. The dimensions are HDF5's dimension scales.</summary>
internal sealed class Hdf5Reader(string path, NativeFile file)
{
    private const int MostObjects = 100_000, MostDepth = 32;

    // NetCDF-4's prefix for a variable that has the name of a dimension, but is not its coordinate.
    private const string Renamed = "_nc4_non_coord_";

    private readonly Dictionary<(object? Scale, long Length), Dimension> dimensions = [];
    private readonly Dictionary<object, IH5Dataset> scales = [];
    private int objects;

    /// <summary>Where the superblock is, after any user block of 512 bytes or a doubling of that; or -1.</summary>
    public static long Start(Stream stream)
    {
        // MATLAB's and Julia's own formats have such a block, and a tar archive's first member lies there.
        var end = OtherFormats.Binary(ArrayFile.Head(stream, 512)) is null ? stream.Length : 1;
        for (long at = 0; at < end; at = Math.Max(512, 2 * at))
        {
            stream.Position = at;
            if (ArrayFile.Head(stream) is [0x89, .. var rest] && rest.SequenceEqual("HDF\r\n\u001A\n"u8))
            {
                return at;
            }
        }

        return -1;
    }

    /// <summary>Lends every variable but the coordinates, which their dimensions hold.</summary>
    public static T Read<T>(string path, Stream stream, Func<StoredVariable[], T> use) =>
        Open(path, stream, file => use([.. new Hdf5Reader(path, file).Variables(file, "", 0)]));

    /// <summary>Lends the file itself, and names it in any error.</summary>
    public static T Open<T>(string path, Stream stream, Func<NativeFile, T> use)
    {
        try
        {
            using var file = H5File.Open(AtSuperblock(path, stream));
            return use(file);
        }
        catch (Exception error) when (error is not (InvalidDataException or UnauthorizedAccessException))
        {
            // PureHDF throws plain exceptions, whatever the cause.
            var cause = error.GetBaseException();
            throw new InvalidDataException(
                cause is NotSupportedException && cause.Message.Contains(" version ", StringComparison.Ordinal)
                    ? $"{path}: its layout of HDF5 is too new to be read here. {cause.Message} {Hdf5Values.Convert}"
                    : $"{path}: the HDF5 file is damaged, or cannot be read here. {cause.Message}",
                error);
        }
    }

    /// <summary>The superblock's first address is where it thinks that it is, and its third the file's end.</summary>
    private static GuardedStream AtSuperblock(string path, Stream stream)
    {
        var start = stream.Position = Start(stream);
        var head = ArrayFile.Head(stream, 52);
        var (size, first) = head[8] < 2 ? (head[13], 24 + (4 * head[8])) : (head[9], 12);
        long Address(int i) => size == 8 ? BinaryPrimitives.ReadInt64LittleEndian(head.AsSpan(first + (8 * i))) : start;
        return start + head.Length > stream.Length || start + Address(2) - Address(0) > stream.Length
            ? throw ArrayFile.Damaged(path, "HDF5")
            : new(stream, start - Address(0)) { Position = Address(0) };
    }

    private static bool IsScale(IH5Dataset data) => Hdf5Values.Attribute(data, "CLASS") is "DIMENSION_SCALE";

    private static double? NetCdfId(IH5Dataset scale) => (Hdf5Values.Attribute(scale, "_Netcdf4Dimid") as double[])?[0];

    private IEnumerable<StoredVariable> Variables(IH5Group group, string prefix, int depth)
    {
        IH5Object[] children = [.. group.Children().OrderBy(child => child.Name, StringComparer.Ordinal)];
        foreach (var scale in children.OfType<IH5Dataset>().Where(IsScale))
        {
            scales[NetCdfId(scale) ?? -1] = scale;
        }

        foreach (var child in children)
        {
            if (++objects > MostObjects || depth > MostDepth)
            {
                throw new InvalidDataException(Invariant(
                    $"{path}: it has over {MostObjects} objects or {MostDepth} levels of groups, the limits."));
            }

            var found = child switch
            {
                IH5Group inner => Variables(inner, $"{prefix}{child.Name}/", depth + 1),
                IH5Dataset data when !IsScale(data) || data.Space.Rank > 1 =>
                    [Variable(data, prefix + child.Name.Replace(Renamed, ""), DimensionsOf(data))],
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
            : Hdf5Values.Padded(path, data, starts, counts))
    {
        IsReal = attribute =>
            data.AttributeExists(attribute) && data.Attribute(attribute).Type.Class == H5DataTypeClass.FloatingPoint,
        IsNetCdf = data.AttributeExists("_Netcdf4Coordinates") || NetCdfId(data) is not null
            || file.AttributeExists("_NCProperties") || scales.Keys.Any(id => id is >= 0.0),
    };

    private Dimension[] DimensionsOf(IH5Dataset data)
    {
        T[] List<T>(string name) => data.AttributeExists(name) ? data.Attribute(name).Read<T[]>() : [];
        var (attached, labels) = (List<NativeObjectReference1[]?>("DIMENSION_LIST"), List<string?>("DIMENSION_LABELS"));
        var (components, ids) = (Dedalus.ComponentAxes(data), IsScale(data) ? List<int>("_Netcdf4Coordinates") : []);

        // Of several scales the first serves, which in Dedalus is the simulation's time.
        // A scale of several dimensions can have none attached, so NetCDF-4 lists their numbers.
        object? KeyOf(int i) => attached.ElementAtOrDefault(i) is [var first, ..]
            && (scales.ContainsKey(first) || scales.TryAdd(first, (IH5Dataset)file.Get(first)))
                ? (object?)NetCdfId(scales[first]) ?? first
            : i < ids.Length ? (double)ids[i]
            : null;
        Dimension Axis(ulong size, int i)
        {
            var (label, length) = (labels.ElementAtOrDefault(i) ?? "", checked((long)size));
            if (KeyOf(i) is not { } key)
            {
                return i >= 1 && i <= components ? new("", length) { IsOfComponents = true }
                    : Shared(label, length, () => new(label, length));
            }

            // Along an unlimited dimension each variable is only as long as it has been written.
            var scale = scales[attached.ElementAtOrDefault(i) is [var first, ..] ? first : key];
            var isUnlimited = data.Space.MaxDimensions.ElementAtOrDefault(i) == ulong.MaxValue;
            var axis = Shared(key, isUnlimited ? -1 : length, () => Scaled(scale, label, length));
            axis.Length = Math.Max(axis.Length, length);
            return axis;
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
