using System.Text.RegularExpressions;
using ClosureModel.Files;
using static System.FormattableString;

namespace ClosureModel.Stars;

/// <summary>Finds the profiles in a MESA run's LOGS folder.</summary>
internal static partial class MesaLogs
{
    private const string IndexName = "profiles.index";

    /// <summary>The profiles in the order of the index, or in no order if the folder has no index.</summary>
    /// <param name="path">The folder, or its index.</param>
    public static (string[] Paths, bool AreInOrder) Find(string path)
    {
        var folder = Folder.TryList(path)
            ?? throw new DirectoryNotFoundException($"There is no folder '{path}'. Give a MESA run's LOGS folder.");

        // Where a profile is there both plain and packed, the plain one sorts first.
        Dictionary<string, string> byNumber = folder.Files
            .Select(file => (Number: ProfileName().Match(Path.GetFileName(file)).Groups[1].Value, File: file))
            .Where(found => found.Number != "")
            .DistinctBy(found => found.Number)
            .ToDictionary();
        string? index = folder.Given ?? Array.Find(folder.Files, file => Path.GetFileName(file) == IndexName);

        // A run may set the prefix and the suffix of the names, and then the headers tell which files are profiles.
        Lazy<ILookup<string, string>> byModel = new(() => folder.Files
            .DistinctBy(file => file.EndsWith(".gz", StringComparison.Ordinal) ? file[..^3] : file).ToLookup(ModelOf));
        string[] Matches(string model, string number) => byNumber.TryGetValue(number, out string? usual)
            ? [usual]
            : [.. byModel.Value[model]
                .Where(file => Path.GetFileName(file).Contains(number, StringComparison.Ordinal))];
        return index is not null ? (TextFile.Read(index, null, file => Listed(file, Matches)), true)
            : byNumber.Count > 0 ? ([.. byNumber.Values], false)
            : byModel.Value.Where(model => model.Key != "").SelectMany(files => files).ToArray() is [_, ..] all
                ? (all, false)
            : throw new FileNotFoundException(
                $"'{path}' holds neither {IndexName} nor a file like profile1.data. Give a MESA run's LOGS folder.");
    }

    /// <summary>The model number in a profile's header, or "" for any other file.</summary>
    private static string ModelOf(string path)
    {
        try
        {
            return TextFile.Read(path, null, file => file.Lines().Skip(1).Take(2)
                .Select(line => TableLine.Fields(line.Text, TableLine.Spaces)).ToArray())
                is [["model_number", "num_zones", ..], [var model, ..]] ? model : "";
        }
        catch (InvalidDataException)
        {
            return "";
        }
    }

    /// <summary>A line that counts the models, and then each one's model number, priority and profile number.</summary>
    private static string[] Listed(TextFile file, Func<string, string, string[]> matches)
    {
        TextLine[] lines = [.. file.Lines().Where(line => TableLine.IsContent(line.Text))];
        if (lines.Length == 0 || !Heading().IsMatch(lines[0].Text))
        {
            throw file.Error(
                $"this does not start as MESA's {IndexName} does, with the number of models. "
                + "Star.readAll takes a LOGS folder, and Star.read one model.");
        }

        string Profile(TextLine line) => Entry().Match(line.Text) is not { Success: true } entry
            ? throw file.Error(
                line.Number, $"{TextFile.Quote(line.Text)} is not a model number, a priority and a profile number.")
            : matches(entry.Groups[1].Value, entry.Groups[2].Value) switch
            {
                [var only] => only,
                [] => throw new FileNotFoundException(
                    Invariant($"{file.Path}, line {line.Number}: the folder has no profile{entry.Groups[2]}.data, ")
                    + $"and no other profile of model {entry.Groups[1]}. Restore it, or take that line out."),
                var several => throw file.Error(
                    line.Number, $"this could be '{several[0]}' or '{several[1]}'. Keep one run in a folder."),
            };

        // The count is not checked, since lines may have been taken out by hand.
        return lines.Length > 1 ? Array.ConvertAll(lines[1..], Profile) : throw file.Error("it lists no profile.");
    }

    [GeneratedRegex(@"^profile([0-9]+)\.data(\.gz)?$")]
    private static partial Regex ProfileName();

    [GeneratedRegex(@"^\s*[0-9]+\s+models?\b")]
    private static partial Regex Heading();

    [GeneratedRegex(@"^\s*([0-9]+)\s+-?[0-9]+\s+([0-9]+)\s*$")]
    private static partial Regex Entry();
}
