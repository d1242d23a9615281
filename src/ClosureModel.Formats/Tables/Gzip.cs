using System.Buffers.Binary;
using System.IO.Compression;
using static System.FormattableString;

namespace ClosureModel.Formats;

/// <summary>Checks a gzip file before it is read.</summary>
internal static class Gzip
{
    /// <summary>Refuses a file that is damaged or cut short, or that unpacks to more than the limit.</summary>
    /// <returns>The size that it unpacks to.</returns>
    public static long Check(string path, Stream packed)
    {
        // GZipStream takes a file that was cut short for a whole one. A whole one ends with its unpacked size.
        long size = UnpackedSize(path, packed);
        Span<byte> trailer = stackalloc byte[4];
        packed.Position = Math.Max(0, packed.Length - trailer.Length);
        packed.ReadAtLeast(trailer, trailer.Length, throwOnEndOfStream: false);
        return BinaryPrimitives.ReadUInt32LittleEndian(trailer) == size || EndsWithWholeMember(path, packed, size)
            ? size
            : throw Damaged(path);
    }

    /// <summary>The checked content in memory, for a reader that must seek.</summary>
    public static MemoryStream Unpack(string path, Stream packed)
    {
        byte[] content = new byte[Check(path, packed)];
        packed.Position = 0;
        using var unpacked = new GZipStream(packed, CompressionMode.Decompress, leaveOpen: true);
        unpacked.ReadExactly(content);
        return new(content);
    }

    /// <summary>Files may be joined end to end. One more unpacks only if the last was whole.</summary>
    private static bool EndsWithWholeMember(string path, Stream packed, long size)
    {
        const int Added = 1000;
        using var longer = new MemoryStream((int)packed.Length + Added);
        packed.Position = 0;
        packed.CopyTo(longer);
        using (var member = new GZipStream(longer, CompressionLevel.Optimal, leaveOpen: true))
        {
            member.Write(new byte[Added]);
        }

        return UnpackedSize(path, longer, Added) == size + Added;
    }

    private static long UnpackedSize(string path, Stream packed, int allowance = 0)
    {
        packed.Position = 0;
        using var unpacked = new GZipStream(packed, CompressionMode.Decompress, leaveOpen: true);
        byte[] buffer = new byte[1 << 16];
        long size = 0;
        try
        {
            for (int count = 1; count > 0 && size <= TextFile.MostBytes + allowance; size += count)
            {
                count = unpacked.Read(buffer);
            }
        }
        catch (InvalidDataException)
        {
            throw Damaged(path);
        }

        return size <= TextFile.MostBytes + allowance ? size : throw new InvalidDataException(
            Invariant($"{path}: the file unpacks to over {TextFile.MostBytes >> 20} MiB, the limit."));
    }

    private static InvalidDataException Damaged(string path) =>
        new($"{path}: the gzip file is damaged, or was cut short. Copy or write it again.");
}
