using System.Runtime.InteropServices;

namespace ClosureModel.Numerics;

/// <summary>
/// Records the arithmetic of one point, for a <see cref="Kernel"/> to replay at every point. A step that is repeated
/// is recorded once, and one that leads to no store is dropped.
/// </summary>
internal sealed class Tape
{
    private readonly List<Step> steps = new(512);
    private readonly Dictionary<Step, int> known = new(512);

    public Step this[int step] => steps[step];

    /// <summary>The pack at this place in each row of an array.</summary>
    public Formula Load(int array, int place) => new(this, Record(Operation.Load, 0, array, place));

    public void Store(Formula value, int array, int place) => Record(Operation.Store, value.On(this), array, place);

    public int Constant(double value)
    {
        long bits = BitConverter.DoubleToInt64Bits(value);
        return Record(Operation.Constant, 0, (int)(bits >> 32), (int)bits);
    }

    public int Record(Operation operation, int a, int b, int c)
    {
        var step = new Step(operation, a, b, c);
        ref int place = ref CollectionsMarshal.GetValueRefOrAddDefault(known, step, out bool isKnown);
        if (!isKnown)
        {
            place = steps.Count;
            steps.Add(step);
        }

        return place;
    }

    /// <summary>Gives each result a register, and reuses it after its last use so that all stay in the cache.</summary>
    public Kernel Compile()
    {
        int[] lastUse = new int[steps.Count], registers = new int[steps.Count];
        bool IsNeeded(int i) => lastUse[i] > 0 || steps[i].Operation == Operation.Store;
        for (int i = steps.Count - 1; i >= 0; i--)
        {
            for (int k = 0; k < steps[i].Operands && IsNeeded(i); k++)
            {
                lastUse[steps[i][k]] = Math.Max(lastUse[steps[i][k]], i);
            }
        }

        List<(Step, int)> program = new(steps.Count);
        List<(int, double)> constants = [];
        Stack<int> free = [];
        int count = 0;
        for (int i = 0; i < steps.Count; i++)
        {
            Step step = steps[i];
            if (step.Operation == Operation.Constant)
            {
                double value = BitConverter.Int64BitsToDouble(((long)step.B << 32) | (uint)step.C);
                constants.Add((registers[i] = count++, value));
            }
            else if (IsNeeded(i))
            {
                for (int k = 0; k < step.Operands; k++)
                {
                    if (lastUse[step[k]] == i && steps[step[k]].Operation != Operation.Constant)
                    {
                        free.Push(registers[step[k]]);
                        lastUse[step[k]] = -1;
                    }
                }

                int Placed(int k) => k < step.Operands ? registers[step[k]] : step[k];
                registers[i] = step.Operation == Operation.Store ? 0 : free.Count > 0 ? free.Pop() : count++;
                program.Add((new(step.Operation, Placed(0), Placed(1), Placed(2)), registers[i]));
            }
        }

        return new([.. program], count, constants);
    }
}

/// <summary>An operation and its operands. A load or a store has an array in B, and a place in its rows in C.</summary>
internal readonly record struct Step(Operation Operation, int A, int B, int C)
{
    /// <summary>How many of A, B and C are earlier steps.</summary>
    public int Operands => Operation > Operation.Store ? 3 : Operation == Operation.Store ? 1 : 0;

    public int this[int operand] => operand == 0 ? A : operand == 1 ? B : C;
}
