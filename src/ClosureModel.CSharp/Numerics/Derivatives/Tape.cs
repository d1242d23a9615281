using System.Runtime.InteropServices;

namespace ClosureModel.Numerics;

/// <summary>
/// Records the arithmetic of one point, for a <see cref="Kernel"/> to replay at every point. A step that is repeated
/// is recorded once, and one that leads to no result is dropped.
/// </summary>
internal sealed class Tape
{
    private readonly List<Step> steps = new(512);
    private readonly Dictionary<Step, int> known = new(512);

    /// <summary>Answers comparisons, while a user's function is recorded.</summary>
    public Branches? Branches { get; set; }

    public Step this[int step] => steps[step];

    public Formula At(int step) => steps[step].Operation == Operation.Constant ? steps[step].Number : new Formula(this, step);

    /// <summary>The number at this place in each row of an array.</summary>
    public Formula Load(int array, int place) => new(this, Record(new(Operation.Load, 0, array, place)));

    public int Constant(double value) => Record(Step.Of(value));

    public int Record(Operation operation, int a, int b, int c) => Record(new(operation, a, b, c));

    /// <summary>
    /// Differentiates the results, in forward mode: entry [j][k] is the slope of result k when input j has its seed.
    /// </summary>
    public Formula[][] Slopes(Formula[] results, ReadOnlySpan<Formula> inputs, ReadOnlySpan<Formula> seeds)
    {
        int[] ends = Places(results), lastUses = LastUses(ends);
        var all = new Formula[inputs.Length][];
        var slopes = new Formula[steps.Count];
        for (int j = 0; j < inputs.Length; j++)
        {
            Array.Clear(slopes);
            int input = inputs[j].On(this);
            slopes[input] = seeds[j];
            for (int i = input + 1; i < lastUses.Length; i++)
            {
                if (lastUses[i] > 0 && steps[i] is { Operands: > 0 } s
                    && !(slopes[s.A].IsZero && slopes[s.B].IsZero && slopes[s.C].IsZero))
                {
                    slopes[i] = s.Slope(At(i), At(s.A), At(s.B), slopes[s.A], slopes[s.B], slopes[s.C]);
                }
            }

            all[j] = Array.ConvertAll(ends, end => slopes[end]);
        }

        return all;
    }

    /// <summary>The steps that lead to these results, free of the tape. Its loads' places number the inputs.</summary>
    public Recording Extract(Formula[] results)
    {
        int[] ends = Places(results), lastUses = LastUses(ends), places = new int[steps.Count];
        List<Step> kept = [];
        for (int i = 0; i < places.Length; i++)
        {
            if (lastUses[i] > 0)
            {
                places[i] = kept.Count;
                kept.Add(steps[i].Renumbered(places));
            }
        }

        return new([.. kept], Array.ConvertAll(ends, end => places[end]));
    }

    /// <summary>Gives each result a register, and reuses it after its last use so that all stay in the cache.</summary>
    public Kernel Compile(IReadOnlyList<(Formula Value, int Array, int Place)> stores)
    {
        int[] ends = Places(stores.Select(store => store.Value)), lastUses = LastUses(ends);
        int[] order = [.. Enumerable.Range(0, ends.Length)], registers = new int[steps.Count];
        Array.Sort(ends, order);
        List<(Step, int)> program = new(steps.Count);
        List<(int, double)> constants = [];
        Stack<int> free = [];
        int count = 0, stored = 0;
        void Release(int step, int now)
        {
            if (lastUses[step] == now + 1 && steps[step].Operation != Operation.Constant)
            {
                free.Push(registers[step]);
                lastUses[step] = -1;
            }
        }

        for (int i = 0; i < steps.Count; i++)
        {
            Step step = steps[i];
            if (lastUses[i] == 0)
            {
                continue;
            }

            for (int k = 0; k < step.Operands; k++)
            {
                Release(step[k], i);
            }

            if (step.Operation == Operation.Constant)
            {
                constants.Add((registers[i] = count++, step.Number));
            }
            else
            {
                program.Add((step.Renumbered(registers), registers[i] = free.Count > 0 ? free.Pop() : count++));
            }

            for (; stored < ends.Length && ends[stored] == i; stored++)
            {
                (_, int array, int place) = stores[order[stored]];
                program.Add((new(Operation.Store, registers[i], array, place), 0));
            }

            Release(i, i);
        }

        return new([.. program], count, constants);
    }

    private int Record(Step step)
    {
        ref int place = ref CollectionsMarshal.GetValueRefOrAddDefault(known, step, out bool isKnown);
        if (!isKnown)
        {
            place = steps.Count;
            steps.Add(step);
        }

        return place;
    }

    private int[] Places(IEnumerable<Formula> results) => [.. results.Select(result => result.On(this))];

    /// <summary>For each step, 1 more than the last that needs it, or 0 if it leads to none of these ends.</summary>
    private int[] LastUses(int[] ends)
    {
        int[] lastUses = new int[steps.Count];
        foreach (int end in ends)
        {
            lastUses[end] = end + 1;
        }

        for (int i = steps.Count - 1; i >= 0; i--)
        {
            for (int k = 0; lastUses[i] > 0 && k < steps[i].Operands; k++)
            {
                lastUses[steps[i][k]] = Math.Max(lastUses[steps[i][k]], i + 1);
            }
        }

        return lastUses;
    }
}
