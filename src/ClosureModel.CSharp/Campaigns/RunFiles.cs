using System.Security.Cryptography;
using System.Text;
using static System.FormattableString;

namespace ClosureModel.Campaigns;

/// <summary>The files of one run.</summary>
/// <param name="Stem">The full path of its working files, less their endings.</param>
/// <param name="Result">The full path of its result.</param>
internal sealed record RunFiles(string Stem, string Result)
{
    // File systems allow 255, and the draft of a checkpoint adds 48.
    private const int MostNameBytes = 200;

    internal string Checkpoint => $"{Stem}.checkpoint";

    internal string Lock => $"{Stem}.lock";

    internal string Record => $"{Stem}.state";

    internal string Ticket => $"{Stem}.order";

    public static RunFiles Of(string name, string folder, string resultFolder) =>
        new(Path.Combine(folder, Escaped(name)), Path.Combine(resultFolder, $"{Escaped(name)}.json"));

    public static string CheckedName(string name)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        return Encoding.UTF8.GetByteCount(Escaped(name)) <= MostNameBytes ? name : throw new ArgumentException(
            Invariant($"The name '{name}' is too long: as a file's name it may take {MostNameBytes} bytes."),
            nameof(name));
    }

    /// <summary>The hash of the result, or null if there is none.</summary>
    public string? ResultHash()
    {
        using var stream = File.Exists(Result) ? File.OpenRead(Result) : null;
        return stream is null ? null : Convert.ToHexString(SHA256.HashData(stream));
    }

    /// <summary>A file in the result's place must be one that this run wrote, or one of the same simulation.</summary>
    public void CheckResultIsOurs(NamedRun run)
    {
        static object Outline(Case flow, DnsSettings s) =>
            (flow.Reynolds, flow.RiPe, s.PointsX, s.PointsY, s.PointsZ, s.End, s.Seed);
        var written = RunRecord.Read(this).Result;
        try
        {
            if (!File.Exists(Result) || (written is not null && (Result == $"{Stem}.json" || written == ResultHash()))
                || (Dns.Load(Result) is var saved
                    && Outline(saved.Case, saved.Settings).Equals(Outline(run.Case, run.Settings))))
            {
                return;
            }
        }
        catch (InvalidDataException)
        {
            // It is no simulation at all.
        }

        throw new IOException($"Its result would overwrite '{Result}', which is not of this run. Move that file away.");
    }

    /// <summary>What some file system forbids is written as in a URL, so each name has its own file.</summary>
    private static string Escaped(string name) => string.Concat(
        name.Select(c => char.IsControl(c) || "%/\\:*?\"<>|".Contains(c) ? Invariant($"%{(int)c:X2}") : $"{c}"));
}
