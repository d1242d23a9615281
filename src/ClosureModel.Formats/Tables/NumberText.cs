using System.Globalization;
using System.Text.RegularExpressions;

namespace ClosureModel.Formats;

/// <summary>Numbers as C, Fortran, Python and spreadsheets spell them.</summary>
internal static partial class NumberText
{
    private const int Longest = 400;

    private const NumberStyles Plain =
        NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;

    /// <summary>Whether the text is a number under either decimal mark.</summary>
    public static bool IsNumber(ReadOnlySpan<char> text) => TryParse(text, '.', out _) || TryParse(text, ',', out _);

    /// <summary>The number under whichever mark reads it, or NaN.</summary>
    public static double Value(ReadOnlySpan<char> text) =>
        TryParse(text, text.Contains(',') ? ',' : '.', out double value) ? value : double.NaN;

    /// <summary>Whether a point or a comma in the text could as well be setting off thousands.</summary>
    public static bool MayBeThousands(ReadOnlySpan<char> text) => OneGroup().IsMatch(text);

    /// <summary>Reads a number with this decimal mark. The other mark may set off groups of three digits.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, char mark, out double value)
    {
        // An infinity here may be an overflow, such as 1e999, which is no number.
        if (mark == '.' && double.TryParse(text, Plain, CultureInfo.InvariantCulture, out value)
            && double.IsFinite(value))
        {
            return true;
        }

        value = 0;
        return text.Length is > 0 and <= Longest && TryParseUnusual(text, mark, out value);
    }

    private static bool TryParseUnusual(ReadOnlySpan<char> text, char mark, out double value)
    {
        char group = mark == '.' ? ',' : '.';
        Span<char> plain = stackalloc char[(2 * text.Length) + 1];
        int length = 0;
        for (int i = 0; i < text.Length; i++)
        {
            char c = text[i] switch { '\u2212' or '\u2013' => '-', 'D' or 'd' => 'E', var other => other };

            // Fortran drops the letter from an exponent of three digits. A range such as 10-20 has no such form.
            if (c is '+' or '-' && i > 0 && i == text.Length - 4
                && char.IsAsciiDigit(text[i - 1]) && text.Contains(mark))
            {
                plain[length++] = 'E';
            }

            if (c != group)
            {
                plain[length++] = c == mark ? '.' : c;
            }
        }

        plain = plain[..length];
        if (text.Contains(group) && !(mark == '.' ? GroupedByCommas() : GroupedByPoints()).IsMatch(text))
        {
            value = 0;
            return false;
        }

        if (double.TryParse(plain, Plain, CultureInfo.InvariantCulture, out value) && double.IsFinite(value))
        {
            return mark == '.' || (text[0] != ',' && text[^1] != ',');
        }

        value = NotANumber().IsMatch(plain) ? double.NaN
            : plain.StartsWith('-') ? double.NegativeInfinity
            : double.PositiveInfinity;
        return double.IsNaN(value) || Infinity().IsMatch(plain);
    }

    [GeneratedRegex(@"^[-+\u2212\u2013]?[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex OneGroup();

    [GeneratedRegex(@"^[-+\u2212\u2013]?[1-9][0-9]{0,2}(,[0-9]{3})+(\.[0-9]*)?$")]
    private static partial Regex GroupedByCommas();

    [GeneratedRegex(@"^[-+\u2212\u2013]?[1-9][0-9]{0,2}(\.[0-9]{3})+(,[0-9]+)?$")]
    private static partial Regex GroupedByPoints();

    [GeneratedRegex(@"^[-+]?nan(\(\w*\))?$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex NotANumber();

    [GeneratedRegex(@"^[-+]?(inf|infinity|\u221E)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Infinity();
}
