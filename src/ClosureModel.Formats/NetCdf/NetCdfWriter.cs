using System.Buffers.Binary;
using System.Runtime.InteropServices;
using System.Text;

namespace ClosureModel.Formats;

/// <summary>
/// Collects the variables of a NetCDF file, and then streams them out in the classic format. PureHDF cannot write the
/// dimension scales that NetCDF-4 needs.
/// </summary>
internal sealed class NetCdfWriter
{
    private readonly OrderedDictionary<string, int> dimensions = [];
    private readonly OrderedDictionary<string, object> attributes = [];
    private readonly List<Variable> variables = [];

    /// <summary>Whether to write version 5, which fewer programs read, even if no variable takes 4 GiB.</summary>
    public bool IsWide { get; set; }

    /// <summary>Sets an attribute of the file, unless the text is empty.</summary>
    public void Describe(string name, string text) => _ = text != "" && attributes.TryAdd(name, text);

    /// <summary>Sets an attribute of the file, unless there is no number.</summary>
    public void Describe(string name, double? number) => _ = number is { } value && attributes.TryAdd(name, value);

    /// <summary>
    /// A dimension and its coordinate. ParaView needs the mark on a time, but takes "X" and "Y" for a globe's.
    /// </summary>
    public void AddAxis(string name, string longName, IReadOnlyList<double> values, bool isTime = false)
    {
        dimensions.Add(name, values.Count);
        Add(name, longName, [name], [values]);
        if (isTime)
        {
            variables[^1].Attributes.Add("axis", "T");
        }
    }

    /// <summary>A variable of doubles, as rows along its last dimension.</summary>
    public void Add(string name, string longName, string[] along, IEnumerable<IEnumerable<double>> rows) =>
        Add(name, longName, along, ClassicType.Double, stream =>
        {
            foreach (var row in rows)
            {
                Write(stream, [.. row]);
            }
        });

    /// <summary>A variable of floats, which hands over its values in pieces when the file is written.</summary>
    public void AddFloats(string name, string longName, string[] along, Action<Action<ReadOnlySpan<float>>> produce) =>
        Add(name, longName, along, ClassicType.Float, stream =>
        {
            int[] swapped = [];
            produce(piece =>
            {
                Array.Resize(ref swapped, piece.Length);
                BinaryPrimitives.ReverseEndianness(MemoryMarshal.Cast<float, int>(piece), swapped);
                stream.Write(MemoryMarshal.AsBytes(swapped.AsSpan()));
            });
        });

    public void WriteTo(Stream stream)
    {
        IsWide |= variables.Any(variable => variable.Bytes > uint.MaxValue - 3);

        // The header holds where the data begin, which is known once it has been written.
        WriteHeader(stream, 0);
        var begin = stream.Position;
        stream.Position = 0;
        WriteHeader(stream, begin);
        foreach (var variable in variables)
        {
            variable.Write(stream);
            if (stream.Position != (begin += variable.Bytes))
            {
                throw new InvalidOperationException($"The values of '{variable.Name}' do not fill its dimensions.");
            }
        }
    }

    private static void Write(Stream stream, double[] values)
    {
        var bits = MemoryMarshal.Cast<double, long>(values.AsSpan());
        BinaryPrimitives.ReverseEndianness(bits, bits);
        stream.Write(MemoryMarshal.AsBytes(bits));
    }

    private void Add(string name, string longName, string[] along, ClassicType type, Action<Stream> write)
    {
        var bytes = along.Aggregate((long)ClassicFormat.SizeOf(type), (product, axis) => product * dimensions[axis]);
        variables.Add(new(name, along, new() { ["long_name"] = longName }, type, bytes, write));
    }

    private void WriteHeader(Stream stream, long begin)
    {
        void Integer(long value, int size) =>
            stream.Write(BitConverter.GetBytes(BinaryPrimitives.ReverseEndianness(value)).AsSpan(^size..));
        void Count(long value) => Integer(value, IsWide ? 8 : 4);
        void Text(string text)
        {
            var bytes = Encoding.UTF8.GetBytes(text);
            Count(bytes.Length);
            Array.Resize(ref bytes, (int)ClassicFormat.Padded(bytes.Length));
            stream.Write(bytes);
        }

        void List<T>(int tag, IReadOnlyCollection<T> items, Func<T, string> name, Action<T> write)
        {
            Integer(items.Count == 0 ? 0 : tag, 4);
            Count(items.Count);
            foreach (var item in items)
            {
                Text(name(item));
                write(item);
            }
        }

        void Attributes(OrderedDictionary<string, object> all) => List(ClassicFormat.Attributes, all, a => a.Key, a =>
        {
            Integer((int)(a.Value is string ? ClassicType.Character : ClassicType.Double), 4);
            if (a.Value is string text)
            {
                Text(text);
                return;
            }

            Count(1);
            Write(stream, [(double)a.Value]);
        });

        stream.Write([.. ClassicFormat.Signature, (byte)(IsWide ? 5 : 2)]);
        Count(0); // No dimension is unlimited, so there are no records.
        List(ClassicFormat.Dimensions, dimensions, axis => axis.Key, axis => Count(axis.Value));
        Attributes(attributes);
        List(ClassicFormat.Variables, variables, variable => variable.Name, variable =>
        {
            Count(variable.Along.Length);
            Array.ForEach(variable.Along, axis => Count(dimensions.IndexOf(axis)));
            Attributes(variable.Attributes);
            Integer((int)variable.Type, 4);
            Count(variable.Bytes);
            Integer(begin, 8);
            begin += variable.Bytes;
        });
    }

    private sealed record Variable(
        string Name,
        string[] Along,
        OrderedDictionary<string, object> Attributes,
        ClassicType Type,
        long Bytes,
        Action<Stream> Write);
}
