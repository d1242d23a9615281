using System.Globalization;
using System.Text.RegularExpressions;

namespace ClosureModel.Formats;

/// <summary>What a field such as 1.375-1 means in Fortran's output.</summary>
internal enum SignedTail
{
    /// <summary>One number, whose exponent has no letter.</summary>
    Exponent,

    /// <summary>A number, and an integer that touches it.</summary>
    Integer,
}

/// <summary>Fortran's ways with a line of numbers: touching fields, repeat counts, and stars for an overflow.</summary>
internal static partial class FortranText
{
    public static bool IsOverflow(ReadOnlySpan<char> field) => !field.IsEmpty && !field.ContainsAnyExcept('*');

    /// <summary>Whether the line holds nothing but numbers, and some of them need <see cref="Spaced"/>.</summary>
    public static bool NeedsSpacing(string line) => OnlyNumbers().IsMatch(line)
        && (Touching().IsMatch(line) || Repeat().IsMatch(line) || Tailed().IsMatch(line) || BlankSign().IsMatch(line));

    /// <summary>The first field with two meanings, or "".</summary>
    public static string Doubtful(string line) =>
        OnlyNumbers().IsMatch(line) ? Tailed().Match(Touching().Replace(line, " ")).Value : "";

    /// <summary>The line with each value written out between spaces. One that holds words is left as it is.</summary>
    public static string Spaced(string line, SignedTail tail)
    {
        if (!OnlyNumbers().IsMatch(line) || EmptyField().IsMatch(line))
        {
            return line;
        }

        string text = Touching().Replace(BlankSign().Replace(line, "+"), " ");
        text = tail == SignedTail.Integer
            ? Tailed().Replace(text, "${number} ${tail}")
            : Tailed().Replace(text, AsExponent);
        bool isTooLong =
            Repeat().Matches(text).Sum(repeat => (long)Count(repeat) * repeat.Length) > TextFile.LongestLine;
        return isTooLong ? line : ListComma().Replace(Repeat().Replace(text, Repeated), " ");
    }

    /// <summary>A mantissa has one digit before the point, and several after it. A range has not.</summary>
    private static string AsExponent(Match field) => Mantissa().IsMatch(field.Groups["number"].ValueSpan)
        ? $"{field.Groups["number"]}E{field.Groups["tail"]}"
        : field.Value;

    private static int Count(Match repeat) => int.Parse(repeat.Groups["count"].ValueSpan, CultureInfo.InvariantCulture);

    private static string Repeated(Match repeat) =>
        string.Join(' ', Enumerable.Repeat(repeat.Groups["value"].Value, Count(repeat)));

    [GeneratedRegex(@"^(?>[-+.0-9*,\sEeDd]+|NaN|Infinity|Inf)+$")]
    private static partial Regex OnlyNumbers();

    /// <summary>Before Fortran 77, a positive exponent had a space for its sign.</summary>
    [GeneratedRegex(@"(?<=\.[0-9]+[ED]) (?=[0-9]{2})")]
    private static partial Regex BlankSign();

    [GeneratedRegex(@"^,|,\s*,|,[0-9]")]
    private static partial Regex EmptyField();

    [GeneratedRegex(@",(?=\s|$)")]
    private static partial Regex ListComma();

    [GeneratedRegex(
        @"(?<=[0-9.Nfy])(?=[-+]([0-9]*\.|Inf)|\*\*|NaN|Inf)|(?<=\*\*)(?=[-+.0-9])"
        + @"|(?<=[EeDd][-+][0-9]{2,3})(?=[0-9]\.[0-9])")]
    private static partial Regex Touching();

    [GeneratedRegex(@"(?<!\S)(?<number>[-+]?[0-9]*\.[0-9]+)(?<tail>[-+][0-9]{1,2})(?![^\s,])")]
    private static partial Regex Tailed();

    [GeneratedRegex(@"^[-+]?[0-9]?\.[0-9]{2,}$")]
    private static partial Regex Mantissa();

    [GeneratedRegex(@"(?<!\S)(?<count>[1-9][0-9]{0,4})\*(?<value>[^\s,*]+)")]
    private static partial Regex Repeat();
}
