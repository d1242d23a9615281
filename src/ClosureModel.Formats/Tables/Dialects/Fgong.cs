using System.Text.RegularExpressions;
using static System.FormattableString;

namespace ClosureModel.Formats;

/// <summary>
/// The numbers of an FGONG file: four lines of text, a line of sizes, the constants, and then each point's variables.
/// CESAM's OSC also names its elements above the sizes, and ends each point with their mass fractions.
/// </summary>
internal sealed partial record Fgong(int Version, double[] Constants, double[][] Points, string[]? Elements)
{
    private const int MostTextLines = 4, LeastVariables = 15;

    public static bool Starts(IReadOnlyList<TextLine> head) => SizesAt(head) >= 0;

    public static Fgong Read(TextFile file, IReadOnlyList<TextLine> head)
    {
        TextLine top = head[SizesAt(head)];
        int[] sizes =
            [.. TableLine.Fields(top.Text, TableLine.Spaces).Select(size => int.Parse(size, provider: null))];
        string[]? elements = sizes.Length == 4 ? null
            : [.. head.Take(SizesAt(head)).SelectMany(line => TableLine.Fields(line.Text, TableLine.Spaces))
                .TakeLast(sizes[3])];
        (int points, int constants, int variables) = (sizes[0], sizes[1], sizes[2] + (elements?.Length ?? 0));
        IEnumerable<double> Values(TextLine line) => Fields(line).Select(field =>
            NumberText.TryParse(field, '.', out double value) ? value
            : FortranText.IsOverflow(field) ? double.NaN
            : throw file.Error(line.Number, $"{TextFile.Quote(field)} is not a number."));

        double[] all =
            [.. file.Lines().Where(line => line.Number > top.Number && TableLine.IsRow(line.Text)).SelectMany(Values)];
        int least = elements is null ? LeastVariables : LeastVariables + 1;
        return sizes[2] < least
            ? throw file.Error(
                top.Number,
                Invariant($"a point has {sizes[2]} variables, but needs the usual {least} or more. A short model, ")
                + "made for adiabatic oscillations, holds no temperature or opacity.")
            : all.Length == constants + ((long)points * variables) && constants >= 3 && points > 0
            ? new(sizes[3], all[..constants], [.. all.Skip(constants).Chunk(variables)], elements)
            : throw file.Error(
                top.Number,
                Invariant($"the sizes promise {constants} constants and {points} points of {variables} variables, ")
                + Invariant($"but there are {all.Length} numbers."));
    }

    /// <summary>The sizes are four integers, or five in OSC. The constants start with a star's mass in grams.</summary>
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

    [GeneratedRegex(@"^([0-9]{1,9}\s+){3}[0-9]{1,9}(\s+-?[0-9]{1,9})?$")]
    private static partial Regex Sizes();
}
