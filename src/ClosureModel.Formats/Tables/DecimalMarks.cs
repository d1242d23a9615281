using static System.FormattableString;

namespace ClosureModel.Formats;

/// <summary>Follows the points and commas in a table's numbers, where no option gives the decimal mark.</summary>
internal sealed class DecimalMarks
{
    private TextLine? withPoint, withComma;
    private bool pointIsDecimal, commaIsDecimal;

    public bool HasCommas => withComma is not null;

    /// <summary>Notes a field that was read as a number, with a comma as its mark if it has one.</summary>
    public void See(ReadOnlySpan<char> field, int line)
    {
        if (field.Contains(','))
        {
            withComma ??= new(line, field.ToString());
            commaIsDecimal = commaIsDecimal || !NumberText.MayBeThousands(field);
        }

        if (!pointIsDecimal && field.Contains('.'))
        {
            withPoint ??= new(line, field.ToString());
            pointIsDecimal = !NumberText.TryParse(field, ',', out _);
        }
    }

    /// <summary>Refuses a table whose commas may set off thousands, and advises a mark that would read it.</summary>
    public void Check(TextFile file)
    {
        if (withComma is not { } comma || (withPoint is null && commaIsDecimal))
        {
            return;
        }

        string doubt = withPoint is { } point
            ? Invariant($"has a comma, but {TextFile.Quote(point.Text)} on line {point.Number} has a point")
            : "may have a decimal comma, or a comma for thousands";
        string advice = (pointIsDecimal, commaIsDecimal) switch
        {
            (true, true) => "Give all the file's numbers the same decimal mark.",
            (true, false) => "If commas set off thousands, set the option DecimalMark to '.'.",
            (false, true) => "If points set off thousands, set the option DecimalMark to ','.",
            _ => "Set the option DecimalMark to ',' or '.'.",
        };
        throw file.Error(comma.Number, $"{TextFile.Quote(comma.Text)} {doubt}. {advice}");
    }
}
