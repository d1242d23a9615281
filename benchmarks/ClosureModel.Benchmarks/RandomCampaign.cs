namespace ClosureModel.Benchmarks;

/// <summary>Evolves 1,000 random cases to t = 100, solves each for its steady state, and counts the outcomes.</summary>
internal static class RandomCampaign
{
    public static void Run()
    {
        Case[] cases = [.. Enumerable.Range(0, 1000).Select(RandomCases.Draw)];
        Report("Evolutions", Sweep.Map(flow => Solve.Evolve([100], flow).Final, cases));
        Report("Steady states", Sweep.Steady(cases));
    }

    private static void Report(string title, IReadOnlyList<Outcome<Profile>> outcomes)
    {
        // Any exception but the solver's own typed failure ends the campaign.
        static Profile StateOf(Outcome<Profile> outcome) =>
            (outcome.Failure as SolveException)?.LastProfile ?? outcome.Value;
        Profile[] states = [.. outcomes.Select(StateOf)];
        long[] steps = [.. states.Select(state => state.Cost.Steps).Order()];
        Console.WriteLine($"{title}: {states.Count(IsPhysical)} of {states.Length} finite and realizable");
        Console.WriteLine($"  steps: median {steps[500]}, 99th percentile {steps[990]}, most {steps[^1]}");
        string Kind(int seed) => (outcomes[seed].Failure as SolveException)?.Cause.ToString() ?? "Succeeded";
        foreach (var group in Enumerable.Range(0, outcomes.Count).GroupBy(Kind))
        {
            string seeds = string.Join(", ", group.Take(12));
            Console.WriteLine($"  {group.Key}: {group.Count()}, with seeds {seeds}, ...");
        }
    }

    private static bool IsPhysical(Profile p) =>
        Enum.GetValues<Field>().All(field => p.Get(field).All(double.IsFinite))
        && Enumerable.Range(0, p.Z.Length).All(i =>
            Math.Min(p.Rxx[i], Math.Min(p.Ryy[i], p.Rzz[i])) >= 0 && p.Rxz[i] * p.Rxz[i] <= p.Rxx[i] * p.Rzz[i]);
}
