using System.Numerics;
using System.Reflection;
using PureHDF;
using PureHDF.Selections;
using PureHDF.VOL.Native;
using static System.FormattableString;

namespace ClosureModel.Formats;

/// <summary>HDF5's values as doubles. PureHDF converts nothing, so each must be asked for in its own type.</summary>
internal static class Hdf5Values
{
    public const string Convert = "Copy the values to a plain file: in h5py, new['u'] = old['u'][:].";

    private const double MostChunks = 1 << 22, MostUnpacked = 4L << 30;

    static Hdf5Values() => PureHDF.Filters.H5Filter.Register(new BoundedDeflate());

    /// <summary>Null for what is not a real number of a usual size.</summary>
    public static ClassicType? TypeOf(IH5DataType type) => (type.Class, type.Size) switch
    {
        (H5DataTypeClass.FloatingPoint, 4) => ClassicType.Float,
        (H5DataTypeClass.FloatingPoint, 8) => ClassicType.Double,
        (H5DataTypeClass.FixedPoint, 1) => type.FixedPoint.IsSigned ? ClassicType.SignedByte : ClassicType.UnsignedByte,
        (H5DataTypeClass.FixedPoint, 2) => type.FixedPoint.IsSigned ? ClassicType.Short : ClassicType.UnsignedShort,
        (H5DataTypeClass.FixedPoint, 4) => type.FixedPoint.IsSigned ? ClassicType.Int : ClassicType.UnsignedInt,
        (H5DataTypeClass.FixedPoint, 8) => type.FixedPoint.IsSigned ? ClassicType.Long : ClassicType.UnsignedLong,
        _ => null,
    };

    /// <summary>A string, an array of doubles, or null.</summary>
    public static object? Attribute(IH5Object owner, string name)
    {
        if (!owner.AttributeExists(name) || owner.Attribute(name) is not { Space.Type: not H5DataspaceType.Null } found)
        {
            return null;
        }

        return TypeOf(found.Type) is { } type ? Numbers(type, new Source(found, null, null))
            : found.Type.Class is H5DataTypeClass.String or H5DataTypeClass.VariableLength
                ? found.Read<string?[]>().FirstOrDefault()?.TrimEnd('\0')
            : null;
    }

    public static double[] Block(string path, IH5Dataset data, long[] starts, long[] counts)
    {
        InvalidDataException Refusal(string cause) => new($"{path}: {TextFile.Quote(data.Name)} {cause}");
        if (data.Layout.Class == H5DataLayoutClass.VirtualStorage)
        {
            // PureHDF would give zeros for a source that is missing.
            throw Refusal($"is a virtual dataset, which is not read. {Convert}");
        }

        var chunk = data.Layout.Class == H5DataLayoutClass.Chunked ? data.Layout.Chunks : [];
        var bytes = chunk.Aggregate((double)data.Type.Size, (product, length) => product * length);
        if (bytes > TextFile.MostBytes)
        {
            throw Refusal(Invariant($"has chunks that unpack to over {TextFile.MostBytes >> 20} MiB, the limit."));
        }

        var chunks = chunk.Index()
            .Aggregate(1.0, (n, axis) => n * Math.Ceiling(counts[axis.Index] / (double)axis.Item));
        if (chunks > MostChunks || chunks * bytes > MostUnpacked)
        {
            throw Refusal(Invariant($"lies in {chunks} chunks of {bytes} bytes, which would take too long. {Convert}"));
        }

        if (IsMisnumbered(data, chunk))
        {
            throw Refusal($"has room to grow along an inner axis, in a layout that is not read. {Convert}");
        }

        static ulong[] Unsigned(long[] numbers) => Array.ConvertAll(numbers, number => (ulong)number);
        var block = new HyperslabSelection(starts.Length, Unsigned(starts), Unsigned(counts));
        return Numbers(TypeOf(data.Type)!.Value, new Source(null, data, block));
    }

    /// <summary>A block with NaN wherever it reaches past what has been written.</summary>
    public static double[] Padded(string path, IH5Dataset data, long[] starts, long[] counts)
    {
        long[] shape =
            [.. counts.Select((count, i) => Math.Clamp((long)data.Space.Dimensions[i] - starts[i], 0, count))];
        var written = shape.Contains(0) ? [] : Block(path, data, starts, shape);
        if (shape.SequenceEqual(counts))
        {
            return written;
        }

        double[] values =
            [.. Enumerable.Repeat(double.NaN, (int)counts.Aggregate((product, count) => product * count))];
        var origin = new long[shape.Length];
        for (var i = 0; i < written.Length; i++)
        {
            values[Place(i, origin, shape, counts)] = written[i];
        }

        return values;
    }

    /// <summary>Where the value number i of a piece, of this origin and shape, lies in a block.</summary>
    public static long Place(long i, long[] origin, long[] shape, long[] block)
    {
        long at = 0, stride = 1;
        for (var axis = shape.Length - 1; axis >= 0; i /= shape[axis], stride *= block[axis--])
        {
            at += (origin[axis] + (i % shape[axis])) * stride;
        }

        return at;
    }

    /// <summary>
    /// Since 1.10, HDF5 may number the chunks over the largest shape, and PureHDF 2.2 looks for them over the present
    /// one. It does not publish the layout's version, so one that cannot be learnt counts as new.
    /// </summary>
    private static bool IsMisnumbered(IH5Dataset data, ulong[] chunk)
    {
        var (shape, most) = (data.Space.Dimensions, data.Space.MaxDimensions);
        bool Grows(int i) => (most[i] - 1) / chunk[i] != (shape[i] - 1) / chunk[i];
        var layout = data.GetType().GetProperty("InternalDataLayout", BindingFlags.Instance | BindingFlags.NonPublic);
        return chunk.Length > 1 && most.Count(length => length == ulong.MaxValue) < 2
            && (most.Skip(1).Contains(ulong.MaxValue)
                || Enumerable.Range(0, chunk.Length).SkipWhile(i => shape[i] <= chunk[i]).Skip(1).Any(Grows))
            && layout?.GetValue(data)?.GetType().Name is not ("DataLayoutMessage12" or "DataLayoutMessage3");
    }

    private static double[] Numbers(ClassicType type, Source source) => type switch
    {
        ClassicType.SignedByte => source.Read<sbyte>(),
        ClassicType.UnsignedByte => source.Read<byte>(),
        ClassicType.Short => source.Read<short>(),
        ClassicType.UnsignedShort => source.Read<ushort>(),
        ClassicType.Int => source.Read<int>(),
        ClassicType.UnsignedInt => source.Read<uint>(),
        ClassicType.Long => source.Read<long>(),
        ClassicType.UnsignedLong => source.Read<ulong>(),
        ClassicType.Float => source.Read<float>(),
        _ => source.Read<double>(),
    };

    /// <summary>An attribute, or else a block of a dataset.</summary>
    private sealed record Source(IH5Attribute? Attribute, IH5Dataset? Data, Selection? Block)
    {
        public double[] Read<T>()
            where T : INumber<T>
        {
            var values = Attribute?.Read<T[]>()
                ?? ((NativeDataset)Data!).Read<T[]>(new H5DatasetAccess(ChunkCache: new Cache()), Block);
            return values as double[] ?? Array.ConvertAll(values, double.CreateTruncating);
        }
    }

    /// <summary>PureHDF's own sorts its chunks at each miss, and unpacks one of over 1 MiB anew for each row.</summary>
    private sealed class Cache : IReadingChunkCache
    {
        private readonly Dictionary<ulong, Memory<byte>> kept = [];

        public Memory<byte> GetChunk(ulong chunkIndex, Func<Memory<byte>> chunkReader)
        {
            if (!kept.TryGetValue(chunkIndex, out var chunk))
            {
                chunk = chunkReader();
                if (kept.Count * (chunk.Length + 4096L) > TextFile.MostBytes)
                {
                    kept.Clear();
                }

                kept[chunkIndex] = chunk;
            }

            return chunk;
        }
    }
}
