using PureHDF.VOL.Native;

namespace ClosureModel.Formats;

/// <summary>Opens a NetCDF or HDF5 file, which may be in gzip.</summary>
internal static class ArrayFile
{
    /// <summary>The tables of such a file, or null if the path is of anything else.</summary>
    /// <param name="path">The file.</param>
    /// <param name="options">The choice of variables and of a time.</param>
    /// <param name="onlyOne">Whether a choice that is left open is an error.</param>
    public static ParsedTable[]? TryRead(string path, ReadOptions options, bool onlyOne)
    {
        using var stream = TryOpen(path);
        if (stream is null)
        {
            return null;
        }

        if ((options.HeaderLine ?? options.FirstLine ?? options.LastLine) is not null)
        {
            throw new InvalidDataException(
                $"{path}: this is NetCDF or HDF5, which has no lines. Leave out HeaderLine, FirstLine and LastLine.");
        }

        ParsedTable[] Tables(StoredVariable[] all) =>
            VariableTables.Of(new VariableChoice(path, all, options), onlyOne);
        return ClassicReader.Starts(Head(stream))
            ? Tables(new ClassicReader(path, stream).Variables())
            : Hdf5Reader.Read(path, stream, Tables);
    }

    /// <summary>What a reader makes of an HDF5 file, or null if the path is of anything else.</summary>
    public static T? TryReadHdf5<T>(string path, Func<NativeFile, T> read)
        where T : class
    {
        using var stream = TryOpen(path);
        return stream is not null && Hdf5Reader.Start(stream) >= 0 ? Hdf5Reader.Open(path, stream, read) : null;
    }

    public static InvalidDataException Damaged(string path, string format) =>
        new($"{path}: the {format} file is damaged, was cut short, or is still being written.");

    /// <summary>The next bytes, or zeros past the end. A stream that can seek goes back to its start.</summary>
    public static byte[] Head(Stream stream, int length = 8)
    {
        var head = new byte[length];
        stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
        if (stream.CanSeek)
        {
            stream.Position = 0;
        }

        return head;
    }

    private static Stream? TryOpen(string path)
    {
        static bool IsOfArrays(Stream data) => ClassicReader.Starts(Head(data)) || Hdf5Reader.Start(data) >= 0;

        // A pipe has no length, and must not be opened twice. The reader of text explains such paths.
        if (!File.Exists(path) || new FileInfo(path) is { Length: 0, LinkTarget: null })
        {
            return null;
        }

        using var file = TextFile.Open(path);
        if (!file.CanSeek || IsOfArrays(file))
        {
            return file.CanSeek ? TextFile.Open(path) : null;
        }

        using var unpacked = TextFile.Unpacked(file);
        byte[] head;
        try
        {
            head = Head(unpacked, 1 << 13);
        }
        catch (InvalidDataException)
        {
            return null;
        }

        return IsOfArrays(new MemoryStream(head)) ? Gzip.Unpack(path, file) : null;
    }
}
