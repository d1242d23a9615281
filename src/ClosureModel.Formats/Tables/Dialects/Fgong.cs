using System.Text.RegularExpressions;
using static System.FormattableString;

namespace ClosureModel.Formats;

/// <summary>
/// The numbers of an FGONG file: four lines of text, a line of sizes, the constants, and then each point's variables.
/// </summary>
internal sealed partial record Fgong(int Version, double[] Constants, double[][] Points)
{
    private const int MostTextLines = 4, LeastVariables = 15;

    public static bool Starts(IReadOnlyList<TextLine> head) => SizesAt(head) >= 0;

    public static Fgong Read(TextFile file, IReadOnlyList<TextLine> head)
    {
        TextLine top = head[SizesAt(head)];
        int[] sizes =
            [.. Sizes().Match(top.Text).Groups[1].Captures.Select(c => int.Parse(c.ValueSpan, provider: null))];
        (int points, int constants, int variables) = (sizes[0], sizes[1], sizes[2]);
        IEnumerable<double> Values(TextLine line) => Fields(line).Select(field =>
            NumberText.TryParse(field, '.', out double value) ? value
            : FortranText.IsOverflow(field) ? double.NaN
            : throw file.Error(line.Number, $"{TextFile.Quote(field)} is not a number."));

        double[] all =
            [.. file.Lines().Where(line => line.Number > top.Number && TableLine.IsRow(line.Text)).SelectMany(Values)];
        return all.Length == constants + ((long)points * variables) && variables >= LeastVariables && constants >= 3
            ? new(sizes[3], all[..constants], [.. all.Skip(constants).Chunk(variables)])
            : throw file.Error(
                top.Number,
                Invariant($"FGONG's sizes promise {constants} constants and {points} points of {variables} variables, ")
                + Invariant($"but there are {all.Length} numbers. A point needs at least {LeastVariables}."));
    }

    /// <summary>The sizes are four integers, and the constants under them start with a star's mass in grams.</summary>
    private static int SizesAt(IReadOnlyList<TextLine> head)
    {
        TextLine[] top = [.. head.Take(MostTextLines + 10)];
        return Enumerable.Range(0, Math.Max(0, top.Length - 1)).FirstOrDefault(
            i => Sizes().IsMatch(top[i].Text) && Fields(top[i + 1]) is [var mass, _, _, _, _]
                && NumberText.Value(mass) > 1e25,
            -1);
    }

    private static string[] Fields(TextLine line) =>
        TableLine.Fields(FortranText.Spaced(line.Text, SignedTail.Exponent), TableLine.Spaces);

    [GeneratedRegex(@"^(?:([0-9]{1,9})(?:\s+|$)){4}$")]
    private static partial Regex Sizes();
}
