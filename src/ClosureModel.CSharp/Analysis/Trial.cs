using System.Collections.Immutable;
using ClosureModel.Column;

namespace ClosureModel.Analysis;

/// <summary>Solves variants of one case for a fit, each from the last that had an answer.</summary>
internal sealed class Trial
{
    /// <summary>A trial value whose flow has not settled by now is treated as having no answer.</summary>
    private const int MarchSteps = 400;

    private readonly Job job;
    private readonly Parameter[] varied;
    private ColumnSystem? column;
    private (Profile At, Linearization Slopes)? linearized;
    private Profile? latest;

    /// <summary>
    /// The variants differ from the case in these constants, or with none, in anything but its unknowns.
    /// </summary>
    public Trial(Case flowCase, Observations observations, Parameter[] varied, Job job)
    {
        ArgumentNullException.ThrowIfNull(flowCase);
        ArgumentNullException.ThrowIfNull(observations);
        foreach (double z in flowCase.Boundary == Boundary.Periodic ? [] : observations.Z)
        {
            Require.Between(z, 0, flowCase.Height, "an observation's z");
        }

        (Case, Observations, this.varied, this.job) = (flowCase, observations, varied, job);
    }

    public Case Case { get; }

    public Observations Observations { get; }

    /// <summary>A trial of the same case that is always asked first, and so solves for this one too.</summary>
    public Trial? Leader { get; set; }

    /// <summary>The stable state that the next solve starts from: the last that was found, unless it is set.</summary>
    public Profile? Profile { get; set; }

    /// <summary>Why the first trial without an answer had none.</summary>
    public SolveException? Failure { get; private set; }

    public Cost Cost { get; private set; } = Cost.None;

    public ImmutableArray<double> Residuals =>
        [.. Observations.Values.Zip(Predicted(Profile!), (seen, model) => seen - model)];

    public static void Restore(Trial[] trials, Profile?[] states)
    {
        foreach ((Trial trial, Profile? state) in trials.Zip(states))
        {
            trial.Profile = state;
        }
    }

    /// <summary>The model's value at each observation, or null if this variant has no stable turbulent state.</summary>
    public double[]? Predict(Func<Case, Case?> change)
    {
        latest = Leader is not null ? Leader.latest : change(Case) is { } variant ? Search(variant) : null;
        Profile = latest ?? Profile;
        return latest is null ? null : Predicted(latest);
    }

    /// <summary>The same just beside <see cref="Profile"/>, to first order, for a slope.</summary>
    public double[]? PredictNearby(Func<Case, Case?> change)
    {
        latest = Leader is not null ? Leader.latest
            : change(Case) is { } variant ? Slopes().Beside(variant, varied.Length > 0)
            : null;
        return latest is null ? null : Predicted(latest);
    }

    private Linearization Slopes()
    {
        if (linearized?.At != Profile)
        {
            ColumnSystem at = ColumnOf(Profile!.Case);
            linearized = (Profile, new(at, at.From(Profile)));
        }

        return linearized!.Value.Slopes;
    }

    private ColumnSystem ColumnOf(Case variant)
    {
        column = column is not null && varied.Length > 0 ? column : new(variant, column, varied);
        (column.Case, linearized) = (variant, null);
        return column;
    }

    private Profile? Search(Case variant)
    {
        ColumnSystem system = ColumnOf(Profile is null ? variant : variant.WithStart(Profile));
        (long steps, long evaluations) = (system.Steps, system.Evaluations);
        try
        {
            return new SteadySearch(system, job, MarchSteps) { ChecksLaminarFlow = Profile is null }.Find()
                .For(variant);
        }
        catch (SolveException failure)
        {
            Failure ??= failure;
            return null;
        }
        finally
        {
            Cost = new(
                job.Elapsed, Cost.Steps + system.Steps - steps, Cost.Evaluations + system.Evaluations - evaluations);
        }
    }

    private double[] Predicted(Profile state) =>
        [.. Observations.Z.Select(z => state.Interpolate(Observations.Field, z))];
}
