namespace ClosureModel.Stars;

/// <summary>
/// Advances a history in a structure that is held, by the backward differences of second order (Hairer and Wanner 1996,
/// section V.1). Each step is one of the <see cref="Mixer"/>'s, from a start that the two states before it give.
/// </summary>
internal sealed class HeldStructure
{
    /// <summary>On a step's error in each field, in the root mean square, as a part of that field's spread.</summary>
    private const double Tolerance = 2e-6;

    /// <summary>
    /// A step as a part of the time so far, which is the time scale of all that still diffuses. The upper bound serves
    /// layers too thin to count in the error, and the lower one laws that flicker.
    /// </summary>
    private const double LeastStep = 0.002, MostStep = 0.2;

    /// <summary>In seconds. A step this short only mixes the convective zones.</summary>
    private const double Instant = 1e-6;

    private readonly Cells cells;
    private readonly History history;
    private readonly double[] spreads, momentum;
    private readonly double[][] guess, trial, last, older;
    private Mixer mixer;
    private double next, lastStep, olderStep;

    public HeldStructure(Cells cells, History history)
    {
        (this.cells, this.history, momentum) = (cells, history, new double[cells.Count]);
        double[][] Copy() => Array.ConvertAll(history.Fields, values => (double[])[.. values]);
        spreads =
            Array.ConvertAll(history.Fields, each => Math.Max(each.Max() - each.Min(), 1e-6 * each.Max(Math.Abs)));
        mixer = new(cells, history.Law, history.Omega, history.HasSpecies);
        Solve(Instant, history.Fields);
        (guess, trial, last, older) = (Copy(), Copy(), Copy(), Copy());
    }

    /// <summary>In seconds.</summary>
    public double Time { get; private set; }

    /// <summary>The length of the first step, once there is one.</summary>
    public double FirstStep { get; private set; }

    /// <summary>Tries one step towards a later time, on which the last will end.</summary>
    public void Advance(double end)
    {
        double left = end - Time, least = Math.Max(LeastStep * Time, Instant);
        double wanted = Time == 0 && next == 0 ? 1e-3 * end : next;
        double step = wanted >= left ? left : Math.Min(wanted, left / 2), ratio = Time == 0 ? 0 : step / lastStep;
        double implicitPart = step * (1 + ratio) / (1 + (2 * ratio)), onward = ratio * ratio / (1 + (2 * ratio));

        // The parabola through the last three states predicts this one. At the start the star counts as at rest.
        (double h1, double h2) = Time == 0 ? (step, step) : (lastStep, olderStep);
        double bend = step * (step + h1) / (h1 + h2), byLast = (step + bend) / h1, byOlder = bend / h2;
        double[][] now = history.Fields;
        for (int field = 0; field < now.Length; field++)
        {
            (double[] y, double[] y1, double[] y2) = (now[field], last[field], older[field]);
            (double[] predicted, double[] start) = (guess[field], trial[field]);
            for (int i = 0; i < y.Length; i++)
            {
                predicted[i] = y[i] + (byLast * (y[i] - y1[i])) - (byOlder * (y1[i] - y2[i]));
                start[i] = y[i] + (onward * (y[i] - y1[i]));
            }
        }

        if (history.Law.FeelsNeighbours)
        {
            mixer = new(cells, history.Law, history.Omega, history.HasSpecies);
        }
        else
        {
            mixer.Turn(guess[0]);
        }

        int unsettled = Solve(implicitPart, trial);
        double error = Miss() * implicitPart / (step + h1 + h2 + implicitPart) / Tolerance;
        if (!double.IsFinite(error))
        {
            throw new InvalidOperationException(FormattableString.Invariant(
                $"The evolution overflowed after {Time / Microphysics.Year:G3} years: Omega or the law is too large."));
        }

        if ((error > 2 || unsettled > 0) && step > least)
        {
            next = Math.Max(
                step * Math.Clamp(0.8 / (Time == 0 ? error : Math.Cbrt(error)), Time == 0 ? 1e-3 : 0.2, 0.5), least);
            return;
        }

        for (int field = 0; field < now.Length; field++)
        {
            (older[field], last[field], now[field], trial[field]) =
                (last[field], now[field], trial[field], older[field]);
        }

        (FirstStep, Time) = (Time == 0 ? step : FirstStep, step == left ? end : Time + step);
        (lastStep, olderStep) = (step, h1);
        history.Record(mixer, step, unsettled, isLast: Time == end);
        next = Math.Min(
            2 * step,
                Math.Clamp(0.9 * step / Math.Cbrt(error), LeastStep * Time, Math.Max(MostStep * Time, FirstStep)));
    }

    private int Solve(double step, double[][] fields)
    {
        for (int i = 0; i < momentum.Length; i++)
        {
            momentum[i] = cells.Inertia[i] * fields[0][i];
        }

        int unsettled = mixer.Spin(step, momentum, fields[0]);
        for (int variant = 0; variant < history.Variants.Length && history.HasSpecies; variant++)
        {
            mixer.Mix(history.Variants[variant], history.Under(variant, fields), cells.Mass);
        }

        return unsettled;
    }

    /// <summary>How far the trial is from the prediction, in the field where that is furthest.</summary>
    private double Miss()
    {
        double largest = 0;
        for (int field = 0; field <= history.Under(0).Count; field++)
        {
            (double[] found, double[] predicted, double sum) = (trial[field], guess[field], 0);
            for (int i = 0; i < found.Length; i++)
            {
                sum += (found[i] - predicted[i]) * (found[i] - predicted[i]);
            }

            largest = Math.Max(largest, sum == 0 ? 0 : Math.Sqrt(sum / found.Length) / spreads[field]);
        }

        return largest;
    }
}
