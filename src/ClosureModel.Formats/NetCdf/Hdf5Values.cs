using System.Numerics;
using PureHDF;
using PureHDF.Selections;
using static System.FormattableString;

namespace ClosureModel.Formats;

/// <summary>HDF5's values as doubles. PureHDF converts nothing, so each must be asked for in its own type.</summary>
internal static class Hdf5Values
{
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
            throw Refusal("is a virtual dataset, which is not read. Copy its values to a plain one.");
        }

        var chunk = data.Layout.Class == H5DataLayoutClass.Chunked ? data.Layout.Chunks : [];
        if (chunk.Aggregate((double)data.Type.Size, (bytes, length) => bytes * length) > TextFile.MostBytes)
        {
            throw Refusal(Invariant($"has chunks that unpack to over {TextFile.MostBytes >> 20} MiB, the limit."));
        }

        static ulong[] Unsigned(long[] numbers) => Array.ConvertAll(numbers, number => (ulong)number);
        var block = new HyperslabSelection(starts.Length, Unsigned(starts), Unsigned(counts));
        return Numbers(TypeOf(data.Type)!.Value, new Source(null, data, block));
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
            var values = Attribute?.Read<T[]>() ?? Data!.Read<T[]>(Block);
            return values as double[] ?? Array.ConvertAll(values, double.CreateTruncating);
        }
    }
}
