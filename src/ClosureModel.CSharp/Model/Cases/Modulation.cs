using ClosureModel.Numerics;
using static System.FormattableString;

namespace ClosureModel.Model;

/// <summary>The factor on a case's force or prescribed shear, as a recorded function of time.</summary>
internal sealed class Modulation(Recording recording)
{
    /// <summary>A pulse that is shorter than this part of a run may fall between the samples of a long step.</summary>
    private const double Finest = 1e-4;

    private static readonly string[] InputNames = ["Time"];

    public string[] Lines => recording.ToLines(InputNames);

    public static Modulation Of(Func<Formula, Formula> factor) => new(Recording.Of(1, inputs => [factor(inputs[0])]));

    public static Modulation Parse(string[] lines) => new(Recording.Parse(lines, InputNames, 1));

    public double At(double time) => Value(time) is var factor && Math.Abs(factor) <= 1e15
        ? factor
        : throw new ArgumentException(
            Invariant($"The modulation is {factor} at t = {time:G6}, but must be from -1e15 to 1e15."));

    /// <summary>Its integral over a span in which it is nearly a parabola, by Gauss's rule of three points.</summary>
    public double Integral(double time, double span)
    {
        double middle = time + (span / 2), reach = Math.Sqrt(0.15) * span;
        return span * ((8 * At(middle)) + (5 * (At(middle - reach) + At(middle + reach)))) / 18;
    }

    /// <summary>Its exact derivative.</summary>
    public double SlopeAt(double time)
    {
        var tape = new Tape();
        Formula t = tape.Load(0, 0);
        return tape.Extract(tape.Slopes(recording.Replay([t]), [t], [Formula.One])[0]).Replay([time])[0].Value;
    }

    /// <summary>
    /// Shortens a step until the factor is nearly a parabola across it. A stepper samples only a few times, and in a
    /// quiet flow would stride over a whole pulse.
    /// </summary>
    /// <param name="time">Where the step starts.</param>
    /// <param name="step">The step that is wanted.</param>
    /// <param name="span">The length of the run.</param>
    public double LongestStep(double time, double step, double span)
    {
        for (; step > 2 * Finest * span; step /= 2)
        {
            double first = Value(time), middle = Value(time + (step / 2)), last = Value(time + step);
            double size = Math.Max(Math.Abs(middle), Math.Max(Math.Abs(first), Math.Abs(last)));
            int count = (int)Math.Ceiling(step / (Finest * span));
            bool Follows(int k)
            {
                double part = (k + 0.5) / count, bend = 4 * part * (1 - part) * (middle - ((first + last) / 2));
                double parabola = first + (part * (last - first)) + bend;
                return Math.Abs(Value(time + (part * step)) - parabola) <= (1e-3 * size) + 1e-12;
            }

            if (Enumerable.Range(0, count).All(Follows))
            {
                break;
            }
        }

        return step;
    }

    private double Value(double time)
    {
        double factor = 0;
        recording.Evaluate([time], new(ref factor));
        return factor;
    }
}
