using System.Runtime.CompilerServices;
using ClosureModel.Numerics;
using static ClosureModel.Model.Unknown;

namespace ClosureModel.Column;

/// <summary>Steps a column forward in time, as far at each step as the tolerance allows.</summary>
internal sealed class March(ColumnSystem column, double[] start, double tolerance, double origin = 0)
{
    /// <summary>
    /// Stresses below this are set to zero. Following them further would only reach denormal numbers.
    /// </summary>
    public const double Extinct = 1e-40;

    /// <summary>A step too short to change the time is idle. A few may pass a kink, but many mean no way on.</summary>
    private const int MostRejections = 60, MostIdleSteps = 500;

    private int idleSteps;

    public Rosenbrock Stepper { get; } = new(column, start, tolerance, FirstStep(column, start))
    {
        SetTime = column.Case.Modulation is null ? null : time => column.SetTime(origin + time),
    };

    public double[] State => Stepper.State;

    public double Time => Stepper.Time;

    public double LongestStep { get; set; } = double.PositiveInfinity;

    /// <summary>Takes one step, or gives the reason that it cannot before the column has tried this many.</summary>
    public SolveFailure? Advance(long mostSteps)
    {
        Tidy(State);
        column.Formulas?.ThrowIfFails(State);
        Stepper.NextStep = Math.Min(Stepper.NextStep, LongestStep);
        for (int tries = 0; tries < MostRejections; tries++)
        {
            if (column.Steps >= mostSteps)
            {
                return SolveFailure.StepLimit;
            }

            double before = Time;
            if (Stepper.TryStep())
            {
                idleSteps = Time > before ? 0 : idleSteps + 1;
                return idleSteps > MostIdleSteps ? Stall() : null;
            }
        }

        return Stall();
    }

    private SolveFailure Stall() => column.Formulas?.Suspected is { } fault ? throw fault : SolveFailure.Stalled;

    /// <summary>
    /// Clips negative variances, which would outlast the turbulence around them. Correlations are clipped only in profiles:
    /// doing so at each step would make the onset of turbulence converge at first order in time.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Tidy(double[] y)
    {
        Span<Pack> state = Vectors.Of(y);
        Unknown[] unknowns = column.Unknowns.All;
        bool isExtinct = column.LargestTrace(y) < Extinct;
        for (int k = column.Unknowns.Means; k < unknowns.Length; k++)
        {
            bool ends = isExtinct && unknowns[k] != L && !Unknowns.IsCopy(unknowns[k]);
            for (int at = k; at < state.Length && (ends || unknowns[k] is Rxx or Ryy or Rzz or Bb); at += unknowns.Length)
            {
                state[at] = ends ? 0 : Pack.Max(state[at], 0);
            }
        }
    }

    /// <summary>A small part of the time in which the start would change by its own size.</summary>
    private static double FirstStep(ColumnSystem column, double[] start)
    {
        double[] rates = column.Differences.NewState();
        column.Rates(start, rates);
        double shear = column.Describe(start).Drive.Max();
        return 1e-2 / Math.Max(shear + (1 / column.SlowestTime), 1e-3 * column.RelativeSize(rates, start, start));
    }
}
