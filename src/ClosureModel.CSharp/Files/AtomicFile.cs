namespace ClosureModel.Files;

/// <summary>Writes a file so that a crash leaves the old content or the new, never a part.</summary>
internal static class AtomicFile
{
    public static void Write(string path, Action<Stream> write)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        string target = Path.GetFullPath(path);
        if (Directory.Exists(target))
        {
            throw new IOException($"'{path}' is a folder. Give the name of a file.");
        }

        Directory.CreateDirectory(Path.GetDirectoryName(target)!);

        // Beside the target, because a rename is atomic only within one file system.
        string draft = $"{target}.{Guid.NewGuid():N}.tmp";
        try
        {
            using (var stream = new FileStream(draft, FileMode.CreateNew, FileAccess.Write, FileShare.None, 1 << 16))
            {
                write(stream);
                stream.Flush(flushToDisk: true);
            }

            File.Move(draft, target, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }

    /// <summary>
    /// Deletes the drafts of a file that killed processes have left. It lists the folder, so it is not done at every
    /// write.
    /// </summary>
    public static void RemoveDrafts(string path)
    {
        string target = Path.GetFullPath(path), folder = Path.GetDirectoryName(target) ?? target;
        bool IsDraft(string file) => file.StartsWith($"{target}.", StringComparison.Ordinal)
            && Guid.TryParseExact(file[..^".tmp".Length].AsSpan(target.Length).TrimStart('.'), "N", out _);
        foreach (string draft in Directory.Exists(folder) ? Directory.GetFiles(folder, "*.tmp").Where(IsDraft) : [])
        {
            try
            {
                File.OpenHandle(draft, FileMode.Open, FileAccess.Write, FileShare.None, FileOptions.DeleteOnClose)
                    .Dispose();
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                // Its writer is alive and holds the lock, or it is another user's.
            }
        }
    }
}
