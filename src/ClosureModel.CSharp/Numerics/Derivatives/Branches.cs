namespace ClosureModel.Numerics;

/// <summary>
/// Records a function that compares formulas, as F#'s min, max and if do. It is called once for each way that its
/// comparisons can go, and the results are joined by choices.
/// </summary>
internal sealed class Branches
{
    private const int MostComparisons = 9;

    private readonly List<int> signs = [];
    private readonly List<(Formula A, Formula B)> asked = [];

    public static Formula[] Explore(Tape tape, Func<Formula[]> function)
    {
        try
        {
            return (tape.Branches = new()).Follow(function);
        }
        finally
        {
            tape.Branches = null;
        }
    }

    /// <summary>The sign of a - b on the path that is being followed.</summary>
    public int SignOf(Formula a, Formula b)
    {
        int place = asked.FindIndex(pair => pair.A.IsSameAs(a) && pair.B.IsSameAs(b));
        if (place < 0)
        {
            place = asked.Count < MostComparisons ? asked.Count : throw new ArgumentException(
                $"The formula makes over {MostComparisons} comparisons in a row. Use Formula.Min and Formula.Max.");
            asked.Add((a, b));
        }

        return place < signs.Count ? signs[place] : 1;
    }

    private Formula[] Follow(Func<Formula[]> function)
    {
        asked.Clear();
        Formula[] results = function();
        if (asked.Count <= signs.Count)
        {
            return results;
        }

        (Formula a, Formula b) = asked[signs.Count];
        Formula[] Where(int sign)
        {
            signs.Add(sign);
            Formula[] found = Follow(function);
            signs.RemoveAt(signs.Count - 1);
            return found;
        }

        Formula[] above = Where(1), below = Where(-1), equal = Where(0);
        return
        [
            .. equal.Select((tie, k) => tie.IsSameAs(above[k]) && tie.IsSameAs(below[k]) ? tie : Formula.IfOrdered(
                a,
                b,
                tie.IsSameAs(above[k])
                    ? Formula.IfPositive(b - a, below[k], tie)
                    : Formula.IfPositive(a - b, above[k], Formula.IfPositive(b - a, below[k], tie)))),
        ];
    }
}
