using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace ClosureModel.Numerics;

/// <summary>An array whose rows are this many packs apart. With no stride, one row serves for all.</summary>
internal readonly unsafe struct Rows(void* first, int stride)
{
    public readonly Pack* First = (Pack*)first;
    public readonly int Stride = stride;
}

/// <summary>
/// Replays a <see cref="Tape"/> on every row, doing each step for a batch of rows at once. The rows are independent, so
/// the processor never waits for a result, and the speed does not depend on what the compiler is willing to inline.
/// </summary>
internal sealed unsafe class Kernel((Step Step, int Result)[] program, int registers, List<(int, double)> constants)
{
    private const int Batch = 16;

    /// <summary>A long formula's registers would overflow the stack, which ends the process.</summary>
    private const int MostOnStack = 128 << 10;

    private interface IOperation
    {
        static abstract Pack Apply(Pack* a, Pack* b, Pack* c);
    }

    /// <summary>The arrays are those that the tape's loads and stores number, and must be pinned.</summary>
    [MethodImpl(AggressiveOptimization)]
    [SkipLocalsInit]
    public void Run(ReadOnlySpan<Rows> arrays, int rows)
    {
        int bytes = checked((registers * Batch * sizeof(Pack)) + 64);
        byte[]? rented = bytes > MostOnStack ? ArrayPool<byte>.Shared.Rent(bytes) : null;
        Span<byte> space = rented is null ? stackalloc byte[bytes] : rented;
        fixed (byte* memory = space)
        {
            Run(arrays, (Pack*)(((nint)memory + 63) & ~63), rows);
        }

        if (rented is not null)
        {
            ArrayPool<byte>.Shared.Return(rented);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private void Run(ReadOnlySpan<Rows> arrays, Pack* file, int rows)
    {
        if (rows < Batch)
        {
            new Span<Pack>(file, registers * Batch).Clear();
        }

        foreach ((int register, double value) in constants)
        {
            new Span<Pack>(file + (register * Batch), Batch).Fill(value);
        }

        for (int row = 0; row < rows; row += Batch)
        {
            Run(arrays, file, row, Math.Min(Batch, rows - row));
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static void Each<T>(Pack* to, Pack* a, Pack* b, Pack* c)
        where T : struct, IOperation
    {
        for (Pack* end = to + Batch; to < end; to += 8, a += 8, b += 8, c += 8)
        {
            to[0] = T.Apply(a, b, c);
            to[1] = T.Apply(a + 1, b + 1, c + 1);
            to[2] = T.Apply(a + 2, b + 2, c + 2);
            to[3] = T.Apply(a + 3, b + 3, c + 3);
            to[4] = T.Apply(a + 4, b + 4, c + 4);
            to[5] = T.Apply(a + 5, b + 5, c + 5);
            to[6] = T.Apply(a + 6, b + 6, c + 6);
            to[7] = T.Apply(a + 7, b + 7, c + 7);
        }
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static void Transcendental(Operation operation, Pack* to, Pack* a)
    {
        for (int k = 0; k < Batch; k++)
        {
            to[k] = new(operation == Operation.Exp ? Vector.Exp(a[k].Lanes) : Vector.Log(a[k].Lanes));
        }
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static void LaneByLane(Step step, double* to, double* a)
    {
        for (int k = 0; k < Batch * Pack.Count; k++)
        {
            to[k] = step.Apply(a[k], 0, 0).Value;
        }
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void Run(ReadOnlySpan<Rows> arrays, Pack* file, int row, int count)
    {
        foreach (ref readonly (Step Step, int Result) next in program.AsSpan())
        {
            Step step = next.Step;
            Pack* to = file + (next.Result * Batch), a = file + (step.A * Batch);
            Pack* b = file + (step.B * Batch), c = file + (step.C * Batch);
            switch (step.Operation)
            {
                case Operation.Load:
                    // The rest of a short batch holds what was there, and is never stored.
                    nint stride = arrays[step.B].Stride;
                    Pack* from = arrays[step.B].First + (row * stride) + step.C;
                    for (Pack* end = to + count; to < end; to++, from += stride)
                    {
                        *to = *from;
                    }

                    break;
                case Operation.Store:
                    stride = arrays[step.B].Stride;
                    to = arrays[step.B].First + (row * stride) + step.C;
                    for (Pack* end = a + count; a < end; a++, to += stride)
                    {
                        *to = *a;
                    }

                    break;
                case Operation.Held:
                    new Span<Pack>(a, Batch).CopyTo(new(to, Batch));
                    break;
                case Operation.Exp or Operation.Log:
                    Transcendental(step.Operation, to, a);
                    break;
                case Operation.Sin or Operation.Cos or Operation.Tanh:
                    LaneByLane(step, (double*)to, (double*)a);
                    break;
                case Operation.Add:
                    Each<Add>(to, a, b, c);
                    break;
                case Operation.Subtract:
                    Each<Subtract>(to, a, b, c);
                    break;
                case Operation.Multiply:
                    Each<Multiply>(to, a, b, c);
                    break;
                case Operation.Divide:
                    Each<Divide>(to, a, b, c);
                    break;
                case Operation.Sqrt:
                    Each<Sqrt>(to, a, b, c);
                    break;
                case Operation.MultiplyAdd:
                    Each<MultiplyAdd>(to, a, b, c);
                    break;
                case Operation.MultiplySubtract:
                    Each<MultiplySubtract>(to, a, b, c);
                    break;
                case Operation.IfPositive:
                    Each<IfPositive>(to, a, b, c);
                    break;
            }
        }
    }

    private readonly struct Add : IOperation
    {
        [MethodImpl(AggressiveInlining)]
        public static Pack Apply(Pack* a, Pack* b, Pack* c) => *a + *b;
    }

    private readonly struct Subtract : IOperation
    {
        [MethodImpl(AggressiveInlining)]
        public static Pack Apply(Pack* a, Pack* b, Pack* c) => *a - *b;
    }

    private readonly struct Multiply : IOperation
    {
        [MethodImpl(AggressiveInlining)]
        public static Pack Apply(Pack* a, Pack* b, Pack* c) => *a * *b;
    }

    private readonly struct Divide : IOperation
    {
        [MethodImpl(AggressiveInlining)]
        public static Pack Apply(Pack* a, Pack* b, Pack* c) => *a / *b;
    }

    private readonly struct Sqrt : IOperation
    {
        [MethodImpl(AggressiveInlining)]
        public static Pack Apply(Pack* a, Pack* b, Pack* c) => Pack.Sqrt(*a);
    }

    private readonly struct MultiplyAdd : IOperation
    {
        [MethodImpl(AggressiveInlining)]
        public static Pack Apply(Pack* a, Pack* b, Pack* c) => Pack.MultiplyAdd(*a, *b, *c);
    }

    private readonly struct MultiplySubtract : IOperation
    {
        [MethodImpl(AggressiveInlining)]
        public static Pack Apply(Pack* a, Pack* b, Pack* c) => Pack.MultiplyAdd(-*a, *b, *c);
    }

    private readonly struct IfPositive : IOperation
    {
        [MethodImpl(AggressiveInlining)]
        public static Pack Apply(Pack* a, Pack* b, Pack* c) => Pack.IfPositive(*a, *b, *c);
    }
}
