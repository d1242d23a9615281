using System.Collections.Immutable;

namespace ClosureModel.Analysis;

/// <summary>The reasons to read a fit with care.</summary>
internal static class FitWarnings
{
    public static ImmutableArray<Warning> Of(LeastSquares problem, Estimate[] estimates, bool converged, Trial[] trials)
    {
        Profile?[] states = Array.ConvertAll(trials, trial => trial.Profile);
        double[] best = Array.ConvertAll(estimates, estimate => estimate.Value);
        Estimate[] atZero = [.. estimates.Where((e, k) => e.Parameter.IsConstant() && problem.WantsOtherSign(best, k))];
        bool IsAtEdge(Estimate estimate, int k)
        {
            // A parameter that the data do not see may have run to the end of its range, which is no such edge.
            bool isAtEdge = double.IsFinite(estimate.StandardError) && !atZero.Contains(estimate)
                && problem.IsAtEdge(best, k);
            Trial.Restore(trials, states);
            return isAtEdge;
        }

        return
        [
            .. atZero.Select(OtherSign),
            .. Undetermined(estimates.Except(atZero)),
            .. estimates.Where(IsAtEdge).Select(estimate => new Warning(
                WarningKind.FitAtEdge,
                $"This {estimate.Parameter.Name()} is at the edge of stable turbulence. The data may ask for a flow "
                + "that the closure does not have, so look at the residuals, and do not rely on the standard error.")),
            .. converged ? [] : (Warning[])[Unconverged],
            .. trials.SelectMany(trial => trial.Profile!.Warnings).DistinctBy(warning => warning.Kind),
        ];
    }

    public static Warning Unconverged { get; } =
        new(WarningKind.Undetermined, "The fit stopped before it found a minimum.");

    public static IEnumerable<Warning> Undetermined(IEnumerable<Estimate> estimates) =>
        from estimate in estimates
        where !estimate.IsDetermined
        select new Warning(
            WarningKind.Undetermined,
            estimate.IsSigned && double.IsFinite(estimate.StandardError)
                ? $"The data cannot tell {estimate.Parameter.Name()} from zero."
                : $"The data cannot determine {estimate.Parameter.Name()}. "
                    + "Hold it fixed, or add other cases or fields.");

    private static Warning OtherSign(Estimate estimate) => new(
        WarningKind.OtherSign,
        $"The fit drove {estimate.Parameter.Name()} to zero: the data want the other sign. "
        + (ParameterNames.OfUser(estimate.Parameter) is null
            ? "This constant cannot be negative, so its term does not suit them."
            : "Allow it with Term.signed."));
}
