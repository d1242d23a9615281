using System.IO.Compression;
using System.Text;
using static System.FormattableString;

namespace ClosureModel.Formats;

/// <summary>A line that is not blank, trimmed of spaces, of which Indent stood before it. Lines count from 1.</summary>
internal readonly record struct TextLine(int Number, string Text, int Indent = 0);

/// <summary>
/// A user's text file, which may be in gzip. Its encoding is detected, and its size and its lines are bounded.
/// </summary>
internal sealed class TextFile
{
    public const int MostBytes = 256 << 20, LongestLine = 1 << 20;

    private const int Probe = 4096, Chunk = 1 << 14;

    // Tabs stay, since one at either end marks an empty field. DOS ends a file with Ctrl-Z.
    private const string Padding = " \u00A0\uFEFF\f\u001A";

    private TextFile(string path, Encoding encoding) => (Path, Encoding) = (path, encoding);

    public string Path { get; }

    /// <summary>The encoding of a file that has no byte-order mark.</summary>
    public Encoding Encoding { get; }

    /// <summary>
    /// Has <paramref name="read"/> read the file, again as Windows-1252 if it turns out not to be UTF-8.
    /// </summary>
    public static T Read<T>(string path, Encoding? encoding, Func<TextFile, T> read)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        Encoding detected = Inspect(path);
        try
        {
            return read(new(path, encoding ?? detected));
        }
        catch (DecoderFallbackException) when (encoding is null)
        {
            return read(new(path, CodePagesEncodingProvider.Instance.GetEncoding(1252)!));
        }
    }

    /// <summary>Part of a line for a message: short, and with nothing that a terminal would act on.</summary>
    public static string Quote(ReadOnlySpan<char> text) =>
        $"'{string.Concat(text[..Math.Min(text.Length, 40)].ToArray().Select(c => char.IsControl(c) ? ' ' : c))}"
        + (text.Length > 40 ? "...'" : "'");

    public InvalidDataException Error(string cause) => new($"{Path}: {cause}");

    public InvalidDataException Error(int line, string cause) => new(Invariant($"{Path}, line {line}: {cause}"));

    /// <summary>The lines that are not blank. One that breaks inside a quoted cell is joined with the next.</summary>
    public IEnumerable<TextLine> Lines() => QuotedBreaks.Join(BrokenLines());

    /// <summary>The lines that are not blank, whatever their endings. StreamReader's own have no bound.</summary>
    private IEnumerable<TextLine> BrokenLines()
    {
        using var reader =
            new StreamReader(Unpacked(Open(Path)), Encoding, detectEncodingFromByteOrderMarks: true, 1 << 16);
        char[] buffer = new char[2 * Chunk];
        int start = 0, end = 0, number = 0;
        bool afterReturn = false;
        while (true)
        {
            int length = buffer.AsSpan(start, end - start).IndexOfAny('\n', '\r', '\0');
            if ((length < 0 ? end - start : length) > LongestLine)
            {
                throw Error(number + 1, Invariant($"the line has over {LongestLine} characters, the limit."));
            }

            if (length < 0)
            {
                Array.Copy(buffer, start, buffer, 0, end - start);
                (start, end) = (0, end - start);
                if (end + Chunk > buffer.Length)
                {
                    Array.Resize(ref buffer, 2 * buffer.Length);
                }

                int count = reader.Read(buffer, end, Chunk);
                if (count == 0 && end == 0)
                {
                    yield break;
                }

                if (count == 0)
                {
                    buffer[end++] = '\r';
                }

                end += count;
                continue;
            }

            char ending = buffer[start + length];
            if (ending == '\0')
            {
                throw Error(number + 1, "there is a zero byte, so the file is binary or damaged.");
            }

            number += afterReturn && length == 0 && ending == '\n' ? 0 : 1;
            afterReturn = ending == '\r';

            int indent = length - buffer.AsSpan(start, length).TrimStart(Padding).Length;
            string text = buffer.AsSpan(start + indent, length - indent).TrimEnd(Padding).ToString();
            start += length + 1;
            if (!string.IsNullOrWhiteSpace(text))
            {
                yield return new(number, text, indent);
            }
        }
    }

    // A simulation or a spreadsheet may still hold the file open.
    public static FileStream Open(string path) => new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);

    public static Stream Unpacked(FileStream stream)
    {
        bool isGzip = stream.ReadByte() == 0x1F && stream.ReadByte() == 0x8B;
        stream.Position = 0;
        return isGzip ? new GZipStream(stream, CompressionMode.Decompress) : stream;
    }

    private static Encoding Inspect(string path)
    {
        if (Directory.Exists(path))
        {
            throw new IOException($"'{path}' is a folder. Give the name of a file.");
        }

        using FileStream stream = Open(path);
        if (!stream.CanSeek || stream.Length > MostBytes)
        {
            throw new InvalidDataException(stream.CanSeek
                ? Invariant($"{path}: the file has {stream.Length} bytes, and the limit is {MostBytes >> 20} MiB.")
                : $"{path}: this is a pipe or a device. Save its content to a file.");
        }

        using Stream content = Unpacked(stream);
        if (content is GZipStream)
        {
            Gzip.Check(path, stream);
            stream.Position = 0;
        }

        byte[] head = new byte[Probe];
        head = head[..content.ReadAtLeast(head, Probe, throwOnEndOfStream: false)];
        int ZerosAt(int parity) => head.Where((b, i) => b == 0 && i % 2 == parity).Count();
        return (head, ZerosAt(0), ZerosAt(1)) switch
        {
            _ when OtherFormats.Binary(head) is { } format => throw new InvalidDataException($"{path}: {format}"),
            ([0xFF, 0xFE, ..], _, _) => Encoding.Unicode,
            ([0xFE, 0xFF, ..], _, _) => Encoding.BigEndianUnicode,
            (_, 0, var odd) when odd > head.Length / 3 => Encoding.Unicode,
            (_, var even, 0) when even > head.Length / 3 => Encoding.BigEndianUnicode,
            _ when head.Any(b => b < 8) => throw new InvalidDataException(
                $"{path}: the file is binary, in no format that is known here. Save its content as text."),
            _ => new UTF8Encoding(encoderShouldEmitUTF8Identifier: false, throwOnInvalidBytes: true),
        };
    }
}
