using System.Collections.Immutable;
using ClosureModel.Column;

namespace ClosureModel;

/// <summary>What each parameter does to a steady state.</summary>
public static class Sensitivity
{
    /// <summary>The steps along the exact tangent, as a part of a parameter. They leave an error near 1e-9.</summary>
    private const double Nudge = 2e-5;

    /// <summary>
    /// The derivatives of a number that follows from the steady state, by each parameter. They come from the Jacobian
    /// of one solve, and are those of the equations on the case's grid.
    /// </summary>
    /// <param name="parameters">Any constants, Re, RiPe or a constant L. One that follows another still does.</param>
    /// <param name="measure">A smooth function of the profile.</param>
    /// <param name="flowCase">What to solve.</param>
    /// <param name="progress">Receives reports in place of the progress bar.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="SolveException">The case has no stable turbulent state.</exception>
    public static ImmutableArray<double> Steady(
        IEnumerable<Parameter> parameters,
        Func<Profile, double> measure,
        Case flowCase,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(measure);
        ArgumentNullException.ThrowIfNull(flowCase);
        Parameter[] chosen = Require.Items(parameters, 1000, nameof(parameters));
        double[] values = Array.ConvertAll(chosen, parameter => flowCase.Get(parameter));
        if (chosen.Contains(Parameter.RiPe) && flowCase is { RiPe: 0, EddyScale.Kind: not EddyScaleKind.Prescribed })
        {
            throw new ArgumentException(
                "There is no derivative by RiPe at 0, since the eddy scale varies as its root. Give a constant L.",
                nameof(parameters));
        }

        using var job = Job.Begin("Finding the derivatives", progress, cancellation);
        var column = new ColumnSystem(flowCase, null, [.. chosen.Where(Parameters.IsConstant).Distinct()]);
        var steady = new Linearization(column, new SteadySearch(column, job, reports: true).FindState());
        double Slope(Parameter parameter, double value)
        {
            job.ThrowIfCancelled();
            double step = Nudge * (parameter.IsConstant() || value == 0 ? Math.Max(Math.Abs(value), 0.01) : value);
            double? At(int steps) => flowCase.TryWith([parameter], [value + (steps * step)]) is { } variant
                ? Require.Finite(measure(steady.Beside(variant, parameter.IsConstant())), "the value of measure")
                : null;

            // At an end of the parameter's range the difference is one-sided, and still of second order.
            return (At(1), At(-1)) switch
            {
                ({ } above, { } below) => (above - below) / (2 * step),
                ({ } above, null) => ((4 * above) - (3 * At(0)!.Value) - At(2)!.Value) / (2 * step),
                (null, var below) => ((3 * At(0)!.Value) + At(-2)!.Value - (4 * below!.Value)) / (2 * step),
            };
        }

        return [.. chosen.Zip(values, Slope)];
    }
}
