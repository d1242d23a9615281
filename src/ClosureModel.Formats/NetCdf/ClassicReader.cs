using System.Text;
using static System.Buffers.Binary.BinaryPrimitives;

namespace ClosureModel.Formats;

/// <summary>Reads NetCDF's classic formats, versions 1, 2 and 5, which PureHDF does not.</summary>
internal sealed class ClassicReader(string path, Stream stream)
{
    private const int MostDimensions = 1024, LongestHeader = 16 << 20;

    private int version;

    public static bool Starts(ReadOnlySpan<byte> head) => head is [_, _, _, 1 or 2 or 5, ..]
        && head.StartsWith(ClassicFormat.Signature);

    /// <summary>Every variable but the coordinates, which their dimensions hold.</summary>
    public StoredVariable[] Variables()
    {
        try
        {
            return ReadHeader();
        }
        catch (Exception error) when (error is EndOfStreamException or OverflowException)
        {
            throw Damaged();
        }
    }

    private static double Number(ClassicType type, ReadOnlySpan<byte> bytes) => type switch
    {
        ClassicType.SignedByte => (sbyte)bytes[0],
        ClassicType.UnsignedByte => bytes[0],
        ClassicType.Short => ReadInt16BigEndian(bytes),
        ClassicType.UnsignedShort => ReadUInt16BigEndian(bytes),
        ClassicType.Int => ReadInt32BigEndian(bytes),
        ClassicType.UnsignedInt => ReadUInt32BigEndian(bytes),
        ClassicType.Long => ReadInt64BigEndian(bytes),
        ClassicType.UnsignedLong => ReadUInt64BigEndian(bytes),
        ClassicType.Float => ReadSingleBigEndian(bytes),
        _ => ReadDoubleBigEndian(bytes),
    };

    private StoredVariable[] ReadHeader()
    {
        stream.Position = ClassicFormat.Signature.Length;
        version = stream.ReadByte();
        var records = Count();
        var lengths = List(ClassicFormat.Dimensions, name => (Name: name, Length: Count()));

        // A length of 0 marks the unlimited dimension.
        var unlimited = lengths.FindIndex(axis => axis.Length == 0);
        var dimensions = lengths.ConvertAll(axis => new Dimension(axis.Name, axis.Length == 0 ? records : axis.Length));
        Attributes();
        var entries = List(ClassicFormat.Variables, name =>
        {
            int[] axes = [.. Enumerable.Range(0, Below(MostDimensions)).Select(_ => Below(dimensions.Count))];
            var (attributes, type) = (Attributes(), Type());

            // The size that the header states is cut off at 4 GiB.
            Count();
            var hasRecords = axes is [var first, ..] && first == unlimited;
            var size = axes.Skip(hasRecords ? 1 : 0)
                .Aggregate((long)ClassicFormat.SizeOf(type), (bytes, axis) => checked(bytes * dimensions[axis].Length));
            Dimension[] along = [.. axes.Select(axis => dimensions[axis])];
            return new Entry(name, along, attributes, type, hasRecords, size, Integer(version == 1 ? 4 : 8));
        });

        // A record holds a padded slab of each variable that has records, unless there is only one.
        long[] slabs = [.. entries.Where(entry => entry.HasRecords).Select(entry => entry.Size)];
        var record = slabs is [var only] ? only : slabs.Sum(ClassicFormat.Padded);
        long End(Entry entry) => checked(entry.Begin + entry.Size + (entry.HasRecords ? (records - 1) * record : 0));
        if (entries.Any(entry => (records > 0 || !entry.HasRecords) && End(entry) > stream.Length))
        {
            throw Damaged();
        }

        var variables = entries.ConvertAll(entry => new StoredVariable(
            entry.Name,
            entry.Along,
            entry.Type == ClassicType.Character ? null : entry.Type,
            name => entry.Attributes.GetValueOrDefault(name).Value,
            (starts, counts) => Block(entry, record, starts, counts))
        {
            IsReal = name => entry.Attributes.GetValueOrDefault(name).Type is ClassicType.Float or ClassicType.Double,
        });
        foreach (var variable in variables)
        {
            if (variable is { Dimensions: [var own], Type: not null } && own.Name == variable.Name)
            {
                own.Coordinate = variable;
            }
        }

        return [.. variables.Where(v => !v.Dimensions.Any(axis => ReferenceEquals(axis.Coordinate, v)))];
    }

    private double[] Block(Entry entry, long record, long[] starts, long[] counts)
    {
        var values = new double[counts.Aggregate(1L, (product, count) => product * count)];
        Span<byte> bytes = stackalloc byte[ClassicFormat.SizeOf(entry.Type)];
        for (var i = 0; i < values.Length; i++)
        {
            var (position, stride, rest) = (entry.Begin, (long)bytes.Length, (long)i);
            for (var axis = counts.Length - 1; axis >= 0; stride *= entry.Along[axis--].Length)
            {
                (rest, var index) = Math.DivRem(rest, counts[axis]);
                position += (starts[axis] + index) * (axis == 0 && entry.HasRecords ? record : stride);
            }

            if (stream.Position != position)
            {
                stream.Position = position;
            }

            stream.ReadExactly(bytes);
            values[i] = Number(entry.Type, bytes);
        }

        return values;
    }

    private Dictionary<string, (ClassicType, object)> Attributes() => List(ClassicFormat.Attributes, name =>
    {
        var type = Type();
        var bytes = Bytes(checked(Count() * ClassicFormat.SizeOf(type)));
        return (Name: name, Value: (type, type == ClassicType.Character
            ? (object)Encoding.UTF8.GetString(bytes).TrimEnd('\0')
            : bytes.Chunk(ClassicFormat.SizeOf(type)).Select(number => Number(type, number)).ToArray()));
    }).DistinctBy(attribute => attribute.Name).ToDictionary();

    private List<T> List<T>(int tag, Func<string, T> read)
    {
        var (found, count) = (Integer(4), Count());
        List<T> items = found == tag || (found, count) == (0, 0) ? [] : throw Damaged();
        while (items.Count < count)
        {
            items.Add(read(Encoding.UTF8.GetString(Bytes(Count()))));
        }

        return items;
    }

    private ClassicType Type() => (ClassicType)Integer(4) is var type && Enum.IsDefined(type) ? type : throw Damaged();

    private int Below(int limit) => Count() is var count && count < limit ? (int)count : throw Damaged();

    private long Count() => Integer(version == 5 ? 8 : 4);

    private long Integer(int size) =>
        size == 4 ? ReadUInt32BigEndian(Bytes(size)) : checked((long)ReadUInt64BigEndian(Bytes(size)));

    private byte[] Bytes(long count)
    {
        var bytes = count <= LongestHeader - stream.Position ? new byte[ClassicFormat.Padded(count)] : throw Damaged();
        stream.ReadExactly(bytes);
        return bytes[..(int)count];
    }

    private InvalidDataException Damaged() => ArrayFile.Damaged(path, "NetCDF");

    private sealed record Entry(
        string Name,
        Dimension[] Along,
        Dictionary<string, (ClassicType Type, object Value)> Attributes,
        ClassicType Type,
        bool HasRecords,
        long Size,
        long Begin);
}
