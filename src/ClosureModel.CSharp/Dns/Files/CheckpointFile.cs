using System.Runtime.InteropServices;
using System.Security.Cryptography;
using ClosureModel.Files;
using static System.FormattableString;

namespace ClosureModel.Internal.Dns;

/// <summary>Which run a checkpoint belongs to, and how far that has come.</summary>
internal sealed record CheckpointHeader(int Version, string[] Identity, string? Beginning, double Time, Cost Cost);

/// <summary>
/// The whole state of a simulation, in binary: a signature and version, lines that identify the run and its start, the
/// time and cost, the fields, every sample so far with any slices, and a SHA-256 hash of all that.
/// </summary>
internal static class CheckpointFile
{
    private const int Version = 4;
    private const string Damaged = "is damaged or cut short";

    private static ReadOnlySpan<byte> Signature => "ClosureModel DNS checkpoint\n"u8;

    public static void Write(string path, string[] identity, string? beginning, SimulationState state) =>
        AtomicFile.Write(path, stream => Write(stream, identity, beginning, state));

    private static void Write(Stream stream, string[] identity, string? beginning, SimulationState state)
    {
        using var hash = SHA256.Create();
        using (var writer = new BinaryWriter(new CryptoStream(stream, hash, CryptoStreamMode.Write, leaveOpen: true)))
        {
            writer.Write(Signature);
            writer.Write(Version);
            writer.Write(string.Join('\n', identity));
            writer.Write(beginning ?? "");
            writer.Write(state.Time);
            writer.Write(state.Cost.Elapsed.Ticks);
            writer.Write(state.Cost.Steps);
            writer.Write(state.Cost.Evaluations);
            writer.Write(state.Field.Tilt);
            writer.Write(state.Field.Lost);
            InPieces(state.Field.Values, bytes => writer.Write(bytes));
            writer.Write(state.Samples.Count);
            foreach (var sample in state.Samples)
            {
                writer.Write(sample.Time);
                Array.ForEach(Sample.Statistics, part => InPieces(sample[part], bytes => writer.Write(bytes)));
                writer.Write(sample.Slices.Length);
                foreach (var slice in sample.Slices)
                {
                    writer.Write([(byte)slice.Component, (byte)slice.Normal]);
                    InPieces([.. slice.Values.SelectMany(row => row)], bytes => writer.Write(bytes));
                }
            }
        }

        stream.Write(hash.Hash);
    }

    /// <summary>
    /// The saved state, or null if there is no file. A file of another run is refused, not overwritten.
    /// </summary>
    public static SimulationState? Read(string path, string[] identity, string? beginning, Equation equation)
    {
        if (!File.Exists(path))
        {
            return null;
        }

        const string advice = " Name another file, or delete this one.";
        using var reader = new BinaryReader(File.OpenRead(path));
        var header = ReadHeader(reader, path, advice, verify: true);
        return Identity.Difference(header, identity, beginning) is { } difference
            ? throw new InvalidDataException($"'{path}' {difference}.{advice}")
            : ReadState(reader, header, equation.Box, equation.Physics);
    }

    /// <summary>Any run's checkpoint, on its own grid.</summary>
    public static (string[] Identity, SimulationState State) ReadAny(string path, string purpose)
    {
        using var reader = new BinaryReader(File.Exists(path)
            ? File.OpenRead(path)
            : throw new FileNotFoundException($"There is no checkpoint '{path}' to {purpose}.", path));
        var header = ReadHeader(reader, path, "", verify: true);
        var (box, physics) = Identity.ShapeOf(header.Identity);
        return (header.Identity, ReadState(reader, header, box, physics));
    }

    /// <summary>The header alone, or null if there is no file. It is quick, as the hash is not checked.</summary>
    public static CheckpointHeader? Peek(string path)
    {
        if (!File.Exists(path))
        {
            return null;
        }

        using var reader = new BinaryReader(File.OpenRead(path));
        try
        {
            return ReadHeader(reader, path, "", verify: false);
        }
        catch (Exception error) when (error is EndOfStreamException or FormatException)
        {
            throw new InvalidDataException($"'{path}' {Damaged}.", error);
        }
    }

    /// <summary>Whether there is a file here that begins as a checkpoint does.</summary>
    public static bool IsAt(string path)
    {
        using var reader = File.Exists(path) ? new BinaryReader(File.OpenRead(path)) : null;
        return reader is not null && Signature.SequenceEqual(reader.ReadBytes(Signature.Length));
    }

    private static CheckpointHeader ReadHeader(BinaryReader reader, string path, string advice, bool verify)
    {
        InvalidDataException Refusal(string reason) => new($"'{path}' {reason}.{advice}");
        if (reader.BaseStream.Length < Signature.Length + sizeof(int)
            || !Signature.SequenceEqual(reader.ReadBytes(Signature.Length)))
        {
            throw Refusal("is not a checkpoint");
        }

        var version = reader.ReadInt32();
        return version is < 1 or > Version
            ? throw Refusal(Invariant($"is a checkpoint of version {version}, but only 1 to {Version} can be read"))
            : verify && !IsIntact(path) ? throw Refusal(Damaged)
            : new(
                version,
                [.. reader.ReadString().Split('\n'), .. version == 1 ? Identity.Options(hasWalls: false, default) : []],
                version >= 3 && reader.ReadString() is { Length: > 0 } beginning ? beginning : null,
                reader.ReadDouble(),
                new(TimeSpan.FromTicks(reader.ReadInt64()), reader.ReadInt64(), reader.ReadInt64()));
    }

    private static SimulationState ReadState(
        BinaryReader reader, CheckpointHeader header, Box box, AddedPhysics physics)
    {
        var field = new FlowField(box, physics);
        (field.Tilt, field.Lost) = header.Version >= 3 ? (reader.ReadDouble(), reader.ReadDouble()) : default;
        InPieces(field.Values, reader.BaseStream.ReadExactly);
        var samples = new Sample[reader.ReadInt32()];
        for (var i = 0; i < samples.Length; i++)
        {
            samples[i] = Sample.Empty(reader.ReadDouble(), box, physics);
            Array.ForEach(
                Sample.SavedIn(header.Version), part => InPieces(samples[i][part], reader.BaseStream.ReadExactly));
            var slices = Enumerable.Range(0, header.Version >= 4 ? reader.ReadInt32() : 0);
            samples[i] = samples[i].With([.. slices.Select(_ => ReadSlice(reader, box, samples[i].Time))]);
        }

        return new(header.Time, header.Cost, field, samples);
    }

    private static Slice ReadSlice(BinaryReader reader, Box box, double time)
    {
        Face face = new((Direction)reader.ReadByte(), (Direction)reader.ReadByte());
        var across = Slice.AcrossOf(box, face.Normal).Points;
        var values = new double[across * Slice.UpOf(box, face.Normal).Length];
        InPieces(values, reader.BaseStream.ReadExactly);
        return new(box, face, time, values.Chunk(across));
    }

    private static bool IsIntact(string path)
    {
        using var stream = File.OpenRead(path);
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        var buffer = new byte[1 << 16];
        for (var left = stream.Length - SHA256.HashSizeInBytes; left > 0; left -= buffer.Length)
        {
            var piece = buffer.AsSpan(0, (int)Math.Min(left, buffer.Length));
            stream.ReadExactly(piece);
            hash.AppendData(piece);
        }

        return hash.GetHashAndReset().AsSpan().SequenceEqual(buffer.AsSpan(0, stream.Read(buffer)));
    }

    // A span of bytes cannot cover an array of over 2 GB.
    private static void InPieces<T>(T[] values, Action<Span<byte>> transfer)
        where T : unmanaged
    {
        for (var rest = values.AsSpan(); !rest.IsEmpty;)
        {
            var piece = rest[..Math.Min(rest.Length, 1 << 18)];
            transfer(MemoryMarshal.AsBytes(piece));
            rest = rest[piece.Length..];
        }
    }
}
