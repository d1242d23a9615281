using ClosureModel.Internal.Dns;

namespace ClosureModel;

public sealed partial class DnsResult
{
    /// <summary>The exact terms of a stress's equation, as means over the window, with their standard errors.</summary>
    /// <param name="stress">Rxx, Ryy, Rzz, Rxy, Rxz or Ryz.</param>
    /// <exception cref="InvalidOperationException">The run did not measure them.</exception>
    public StressBudget StressBudget(Field stress)
    {
        var (heights, place) = (Box.Heights.Count, ClosureModel.StressBudget.PlaceOf(stress));
        if (!Settings.HasStressBudgets)
        {
            throw new InvalidOperationException(
                "This run did not measure its budgets. Add withStressBudgets to its settings.");
        }

        // A shearing box's profiles end with the top, which repeats the bottom.
        Dictionary<StressTerm, double[]> TermsOf(Sample sample) => Sample.StressTerms
            .Where(term => sample[term].Length > 0)
            .ToDictionary(
                term => Enum.Parse<StressTerm>($"{term}"),
                term => Mean.Grid.Map(j => sample[term][(place * heights) + (j % heights)]));
        StressBudget[] partial = [.. LeaveOneOut().Select(sample => new StressBudget(stress, Mean, TermsOf(sample)))];
        return new(stress, Mean, TermsOf(mean), quantity => Jackknife(partial.Select(quantity)));
    }
}
