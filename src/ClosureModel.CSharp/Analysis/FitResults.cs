using System.Collections.Immutable;
using static System.FormattableString;

namespace ClosureModel;

/// <summary>A fitted number and its standard error.</summary>
public sealed record Estimate
{
    internal Estimate(Parameter parameter, double value, double variance) =>
        (Parameter, Value, StandardError) = (parameter, value, Math.Sqrt(variance));

    /// <summary>What was fitted.</summary>
    public Parameter Parameter { get; }

    /// <summary>The best value.</summary>
    public double Value { get; }

    /// <summary>
    /// From the scatter of the residuals, as if their errors were independent, or else from <see
    /// cref="Fit.LeaveOneOut"/>. It is infinite if the data do not depend on this parameter alone.
    /// </summary>
    public double StandardError { get; }

    /// <summary>Whether the standard error is smaller than the size of the value.</summary>
    public bool IsDetermined => StandardError < Math.Abs(Value);

    internal bool IsSigned { get; init; }

    /// <inheritdoc/>
    public override string ToString() =>
        Invariant($"{Parameter.Name()} = {Value:G5} ")
        + (IsDetermined || (IsSigned && double.IsFinite(StandardError))
            ? Invariant($"+- {StandardError:G2}")
            : "(undetermined)");
}

/// <summary>The constant eddy scale that best fits some observations.</summary>
public sealed class EddyScaleFit
{
    private readonly Estimate estimate;

    internal EddyScaleFit(Estimate estimate, Analysis.Trial trial, ImmutableArray<Warning> warnings) =>
        (this.estimate, Profile, Observations, Residuals, Cost, Warnings) =
        (estimate, trial.Profile!, trial.Observations, trial.Residuals, trial.Cost, warnings);

    /// <summary>The best L.</summary>
    public double Value => estimate.Value;

    /// <inheritdoc cref="Estimate.StandardError"/>
    public double StandardError => estimate.StandardError;

    /// <summary>The steady state with the best L.</summary>
    public Profile Profile { get; }

    /// <summary>What was fitted.</summary>
    public Observations Observations { get; }

    /// <summary>Each observation less the model's value, unweighted.</summary>
    public ImmutableArray<double> Residuals { get; }

    /// <summary>The work that the fit took.</summary>
    public Cost Cost { get; }

    /// <summary>The reasons to read the fit, and its profile, with care.</summary>
    public ImmutableArray<Warning> Warnings { get; }

    /// <inheritdoc/>
    public override string ToString() =>
        $"{estimate}, from {Observations}\n  "
        + Invariant($"root mean square residual {Math.Sqrt(Residuals.Average(r => r * r)):G3}; {Cost}")
        + Warning.Lines(Warnings);
}

/// <summary>The constants that best fit several sets of observations at once.</summary>
public sealed class ConstantsFit
{
    internal ConstantsFit(
        Analysis.JointFit problem,
        Estimate[] estimates,
        double[][] covariance,
        ImmutableArray<Profile> profiles,
        ImmutableArray<ImmutableArray<double>> residuals)
    {
        (Problem, Estimates, Profiles, Residuals) = (problem, [.. estimates], profiles, residuals);
        Covariance = [.. covariance.Select(row => row.ToImmutableArray())];
    }

    /// <summary>One for each chosen constant, in the order given.</summary>
    public ImmutableArray<Estimate> Estimates { get; }

    /// <summary>In the same order. One that the data cannot see has infinite variance, and zero covariances.</summary>
    public ImmutableArray<ImmutableArray<double>> Covariance { get; }

    /// <summary>The first case's constants, with the fitted values in place.</summary>
    public Constants Constants => Profiles[0].Case.Constants;

    /// <summary>The steady state of each case with the fitted values.</summary>
    public ImmutableArray<Profile> Profiles { get; }

    /// <summary>For each case, each observation less the model's value, unweighted.</summary>
    public ImmutableArray<ImmutableArray<double>> Residuals { get; }

    /// <summary>The work that the fit took.</summary>
    public Cost Cost { get; internal init; } = Cost.None;

    /// <summary>The reasons to read the fit, and its profiles, with care.</summary>
    public ImmutableArray<Warning> Warnings { get; internal init; }

    internal Analysis.JointFit Problem { get; }

    /// <inheritdoc/>
    public override string ToString() =>
        Invariant($"{string.Join(", ", Estimates)}\n  from {Profiles.Length} profile(s); {Cost}") + Warning.Lines(
            Warnings);
}
