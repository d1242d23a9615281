using System.Collections.Immutable;
using ClosureModel.Analysis;
using ClosureModel.Column;
using static System.FormattableString;

namespace ClosureModel;

/// <summary>Why a branch ends where it does. Later versions may add reasons.</summary>
public enum BranchEnd
{
    /// <summary>The parameter reached the target.</summary>
    ReachedTarget,

    /// <summary>The branch went round a fold, and came back to the value that it started from.</summary>
    TurnedBack,

    /// <summary>No step, however short, could go further.</summary>
    Stalled,

    /// <summary>The branch has 2,000 states, the most that it may.</summary>
    PointLimit,
}

/// <summary>One steady state on a branch.</summary>
public sealed record BranchPoint
{
    internal BranchPoint(double parameter, Profile profile, bool isStable) =>
        (Parameter, Profile, IsStable) = (parameter, profile, isStable);

    /// <summary>The value of the parameter.</summary>
    public double Parameter { get; }

    /// <summary>The steady state.</summary>
    public Profile Profile { get; }

    /// <summary>Whether every small disturbance decays. At a fold it does not.</summary>
    public bool IsStable { get; }

    /// <inheritdoc/>
    public override string ToString() =>
        Invariant($"{Parameter:G6}, {(IsStable ? "stable" : "unstable")}: {Profile.Energies}");
}

/// <summary>The steady turbulent states that join up as one parameter varies.</summary>
public sealed class Branch
{
    internal Branch(Parameter parameter, List<BranchPoint> points, List<BranchPoint> folds, BranchEnd end, Cost cost) =>
        (Parameter, Points, Folds, End, Cost) = (parameter, [.. points], [.. folds], end, cost);

    /// <summary>What varies.</summary>
    public Parameter Parameter { get; }

    /// <summary>The states in order along the branch, folds included.</summary>
    public ImmutableArray<BranchPoint> Points { get; }

    /// <summary>The states at which the parameter turns round.</summary>
    public ImmutableArray<BranchPoint> Folds { get; }

    /// <summary>Why the branch ends.</summary>
    public BranchEnd End { get; }

    /// <summary>The work that the branch took.</summary>
    public Cost Cost { get; }

    /// <summary>
    /// Follows a case's stable turbulent state, round any folds, as a parameter moves towards a target.
    /// </summary>
    /// <param name="parameter">What varies.</param>
    /// <param name="target">A valid value of the parameter, other than the case's.</param>
    /// <param name="flowCase">Where the branch starts.</param>
    /// <param name="progress">Receives reports in place of the progress bar.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="SolveException">The case itself has no stable turbulent state.</exception>
    public static Branch Follow(
        Parameter parameter,
        double target,
        Case flowCase,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(flowCase);
        if (flowCase.With(parameter, target).Get(parameter) == flowCase.Get(parameter))
        {
            throw Require.Refusal(nameof(target), target, $"other than the case's own {parameter.Name()}");
        }

        using var job = Job.Begin("Following the branch", progress, cancellation);
        return new Continuation(flowCase, parameter, target, job).Follow();
    }

    /// <inheritdoc/>
    public override string ToString() =>
        $"Branch in {Parameter.Name()} of {Points[0].Profile.Case.Title}\n  "
        + Invariant($"{Points.Length} states, {Points.Count(point => point.IsStable)} stable; ")
        + (Folds.IsEmpty ? "no fold" : "folds at ")
        + string.Join(", ", Folds.Select(fold => Invariant($"{fold.Parameter:G6}")))
        + Invariant($"\n  it ends at {Points[^1].Parameter:G6} ({End}), after {Cost}");
}
