using System.IO.Compression;
using PureHDF.Filters;

namespace ClosureModel.Formats;

/// <summary>
/// PureHDF's own filter unpacks whatever it is given. This one stops at the chunk's size, which no sound file exceeds,
/// so it may stand in for the other throughout the process.
/// </summary>
internal sealed class BoundedDeflate : IH5Filter
{
    // Filters before this one may have added a header or a checksum.
    private const int Slack = 1024;

    private readonly DeflateFilter plain = new();

    public ushort FilterId => plain.FilterId;

    public string Name => plain.Name;

    public Memory<byte> Filter(FilterInfo info)
    {
        if (!info.Flags.HasFlag(H5FilterFlags.Decompress))
        {
            return plain.Filter(info);
        }

        using var unpacked = new ZLibStream(new MemoryStream(info.Buffer.ToArray()), CompressionMode.Decompress);
        var chunk = new byte[info.ChunkSize + Slack];
        var length = unpacked.ReadAtLeast(chunk, chunk.Length, throwOnEndOfStream: false);
        return length < chunk.Length
            ? chunk.AsMemory(0, length)
            : throw new InvalidDataException("A chunk unpacks to more than its size.");
    }

    public uint[] GetParameters(uint[] chunkDimensions, uint typeSize, Dictionary<string, object>? options) =>
        plain.GetParameters(chunkDimensions, typeSize, options);
}
