using System.Globalization;
using System.Text.Json;

namespace ClosureModel.Numerics;

/// <summary>A function of numbered inputs as a list of steps, which can be replayed and saved.</summary>
internal sealed class Recording(Step[] steps, int[] results)
{
    /// <summary>The most steps of a user's formula. Its Jacobian then takes up to a gigabyte.</summary>
    public const int MostSteps = 200_000;

    /// <summary>Making machine code costs as much as some hundreds of evaluations.</summary>
    private const int CallsBeforeCompiling = 200;

    private MachineCode.Function? compiled;
    private int calls;

    public int Length => steps.Length;

    public bool HasTrigonometry =>
        steps.Any(step => step.Operation is Operation.Sin or Operation.Cos or Operation.Tanh);

    /// <summary>Records a function, with every outcome of its comparisons.</summary>
    public static Recording Of(int inputs, Func<Formula[], Formula[]> function) =>
        Of(input => function([.. Enumerable.Range(0, inputs).Select(input)]));

    /// <summary>The same for a function that asks for each input by its place.</summary>
    public static Recording Of(Func<Func<int, Formula>, Formula[]> function)
    {
        var tape = new Tape();
        Recording recording = tape.Extract(Branches.Explore(tape, () => function(place => tape.Load(0, place))));
        CheckLength(recording.Length);
        return recording;
    }

    /// <summary>Whether any input at these places affects a result.</summary>
    public bool Reads(Range places) =>
        steps.Any(step =>
            step.Operation == Operation.Load && step.C >= places.Start.Value && step.C < places.End.Value);

    /// <summary>Reads what <see cref="ToLines"/> wrote.</summary>
    /// <exception cref="JsonException">The lines are not a function of these inputs, with so many results.</exception>
    public static Recording Parse(string[] lines, string[] inputs, int resultCount)
    {
        JsonException Bad(int at) => new($"Step {at} of a formula, '{lines.ElementAtOrDefault(at)}', is not valid.");
        string[] Words(int at) => lines.ElementAtOrDefault(at)?.Split(' ') ?? throw Bad(at);
        int[] Earlier(int at) => Array.ConvertAll(Words(at)[1..], word =>
            int.TryParse(word, CultureInfo.InvariantCulture, out int place) && place >= 0 && place < at
                ? place
                : throw Bad(at));
        Step Read(int at) => Words(at)[0] switch
        {
            _ when Array.IndexOf(inputs, lines[at]) is >= 0 and var input => new(Operation.Load, 0, 0, input),
            _ when double.TryParse(lines[at], NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
                && (double.IsFinite(number) || !lines[at].Any(char.IsDigit)) => Step.Of(number),
            var name when Enum.GetNames<Operation>().Contains(name) && Earlier(at) is [_, ..] operands
                && new Step(Enum.Parse<Operation>(name), operands[0], operands[Math.Min(1, operands.Length - 1)],
                    operands[^1]) is { Operation: > Operation.Store } step
                && step.Operands == operands.Length => step,
            _ => throw Bad(at),
        };

        int last = CheckLength(lines.Length - 1);
        return Words(last)[0] == "Results" && Earlier(last) is var ends && ends.Length == resultCount
            ? new([.. Enumerable.Range(0, last).Select(Read)], ends)
            : throw Bad(last);
    }

    /// <summary>The results, as values if the inputs are constants, or else recorded anew on their tape.</summary>
    public Formula[] Replay(ReadOnlySpan<Formula> inputs)
    {
        var values = new Formula[steps.Length];
        for (int i = 0; i < steps.Length; i++)
        {
            Step step = steps[i];
            values[i] = step.Operation == Operation.Load ? inputs[step.C]
                : step.Operation == Operation.Constant ? step.Number
                : step.Apply(values[step.A], values[step.B], values[step.C]);
        }

        return Array.ConvertAll(results, result => values[result]);
    }

    /// <summary>The values of the results, sooner than a replay gives them.</summary>
    public void Evaluate(ReadOnlySpan<double> inputs, Span<double> found)
    {
        if (calls <= CallsBeforeCompiling && Interlocked.Increment(ref calls) == CallsBeforeCompiling)
        {
            compiled = MachineCode.TryCompile(steps, results);
        }

        if (compiled is { } function)
        {
            function(inputs, found);
        }
        else
        {
            Interpret(inputs, found);
        }
    }

    private static int CheckLength(int steps) => steps <= MostSteps ? steps : throw new ArgumentException(
        FormattableString.Invariant($"The formula has {steps} numbers and operations, but the limit is {MostSteps}."));

    private void Interpret(ReadOnlySpan<double> inputs, Span<double> found)
    {
        Span<double> values = steps.Length <= 4096 ? stackalloc double[steps.Length] : new double[steps.Length];
        for (int i = 0; i < steps.Length; i++)
        {
            Step step = steps[i];
            values[i] = step.Operation switch
            {
                Operation.Load => inputs[step.C],
                Operation.Constant => step.Number,
                Operation.Multiply => values[step.A] * values[step.B],
                Operation.MultiplyAdd => values[step.C] + (values[step.A] * values[step.B]),
                _ => step.Apply(values[step.A], values[step.B], values[step.C]).Value,
            };
        }

        for (int k = 0; k < results.Length; k++)
        {
            found[k] = values[results[k]];
        }
    }

    /// <summary>A line for each step: an input's name, a number, or an operation on earlier lines.</summary>
    public string[] ToLines(string[] inputs) =>
    [
        .. steps.Select(step => step.Operation switch
        {
            Operation.Load => inputs[step.C],
            Operation.Constant => step.Number.ToString("R", CultureInfo.InvariantCulture),
            _ => $"{step.Operation} {string.Join(' ', Enumerable.Range(0, step.Operands).Select(k => step[k]))}",
        }),
        $"Results {string.Join(' ', results)}",
    ];
}
