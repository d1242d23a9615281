using System.Collections.Immutable;
using static System.FormattableString;

namespace ClosureModel;

/// <summary>
/// The discretization error of a result of the closure, estimated by solving again with half the spacing and a quarter
/// of the tolerance. Each error is the largest over z and the saved times, relative to the field's largest magnitude.
/// </summary>
public sealed class GridError
{
    private readonly double[] errors;

    private GridError(IReadOnlyList<Profile> coarse, ImmutableArray<Profile> fine)
    {
        Finer = fine;
        errors = Array.ConvertAll(Profile.Fields, field =>
            coarse.Zip(fine).Max(pair => Error(field, pair.First, pair.Second)));
    }

    /// <summary>The same profiles on the finer grid.</summary>
    public ImmutableArray<Profile> Finer { get; }

    /// <summary>The largest error of any field.</summary>
    public double Largest => errors.Max();

    /// <summary>The error of a steady or evolved profile.</summary>
    /// <exception cref="SolveException">The finer grid has no such state: the result is far from converged.</exception>
    public static GridError Of(
        Profile profile, IProgress<WorkProgress>? progress = null, CancellationToken cancellation = default)
    {
        Case finer = Refined(profile);
        return new([profile], [profile.IsSteady
            ? Solve.Steady(finer.WithStart(profile), progress, cancellation)
            : Solve.Evolve([profile.Time], finer, progress, cancellation).Final]);
    }

    /// <summary>The error of a run.</summary>
    /// <exception cref="SolveException">The run fails on the finer grid.</exception>
    public static GridError Of(
        Run run, IProgress<WorkProgress>? progress = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(run);
        return new(run.Profiles, Solve.Evolve(run.Times, Refined(run.Final), progress, cancellation).Profiles);
    }

    /// <summary>The error of one field.</summary>
    public double Get(Field field) => errors[(int)Require.Defined(field, nameof(field))];

    /// <inheritdoc/>
    public override string ToString() => Invariant($"Relative errors, from {Finer[0].Z.Length} points: ") + string.Join(
        ", ", Profile.Fields.Where(field => Get(field) > 0).Select(field => Invariant($"{field} {Get(field):0.0e0}")));

    private static Case Refined(Profile profile)
    {
        ArgumentNullException.ThrowIfNull(profile);
        Case coarse = profile.CellVelocity is not null ? profile.Case : throw new ArgumentException(
            "profile is from a simulation or a table, but must be a solution of the closure.", nameof(profile));

        if (profile.Warnings.FirstOrDefault(warning => warning.Kind == WarningKind.NotSettled) is { } unsettled)
        {
            throw new ArgumentException($"profile cannot be found again on a finer grid. {unsettled}", nameof(profile));
        }

        // Every old node is a new node too.
        return coarse.WithPoints((2 * coarse.Points) - (profile.Grid.IsPeriodic ? 0 : 1))
            .WithTolerance(Math.Max(coarse.Tolerance / 4, 1e-11))
            .WithMaxSteps(Math.Min(4 * coarse.MaxSteps, Limits.Steps));
    }

    /// <summary>
    /// At second order the finer solution keeps a quarter of the error, so the difference is 3/4 of it.
    /// </summary>
    private static double Error(Field field, Profile coarse, Profile fine)
    {
        ImmutableArray<double> old = coarse.Get(field), better = fine.Get(field);
        double size = Math.Max(old.Max(Math.Abs), better.Max(Math.Abs));
        return size > 0 ? 4.0 / 3 * old.Select((value, i) => Math.Abs(value - better[2 * i])).Max() / size : 0;
    }
}
