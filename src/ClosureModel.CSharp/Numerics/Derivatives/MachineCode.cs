using System.Reflection.Emit;
using System.Runtime.CompilerServices;

namespace ClosureModel.Numerics;

/// <summary>
/// Has the runtime compile a <see cref="Recording"/>. The results are those of interpreting it, to the last bit.
/// </summary>
internal static class MachineCode
{
    /// <summary>The runtime does not optimize a longer method.</summary>
    private const int MostSteps = 6000;

    public delegate void Function(ReadOnlySpan<double> inputs, Span<double> results);

    private delegate void Unchecked(ref readonly double inputs, ref double results);

    /// <summary>Null for a very long record, and in the native library, which has no compiler.</summary>
    public static Function? TryCompile(Step[] steps, int[] results)
    {
        if (!RuntimeFeature.IsDynamicCodeSupported || steps.Length > MostSteps)
        {
            return null;
        }

        Type numbers = typeof(double).MakeByRefType();
        var method = new DynamicMethod(nameof(Recording), null, [numbers, numbers], typeof(MachineCode).Module);
        ILGenerator code = method.GetILGenerator();
        LocalBuilder[] values = Array.ConvertAll(steps, _ => code.DeclareLocal(typeof(double)));
        for (int i = 0; i < steps.Length; i++)
        {
            Emit(code, steps[i], values);
            code.Emit(OpCodes.Stloc, values[i]);
        }

        for (int k = 0; k < results.Length; k++)
        {
            Address(code, OpCodes.Ldarg_1, k);
            code.Emit(OpCodes.Ldloc, values[results[k]]);
            code.Emit(OpCodes.Stind_R8);
        }

        code.Emit(OpCodes.Ret);
        Unchecked run = method.CreateDelegate<Unchecked>();
        int read = steps.Max(step => step.Operation == Operation.Load ? step.C : 0) + 1;
        return (inputs, found) => run(in inputs[..read][0], ref found[..results.Length][0]);
    }

    private static void Address(ILGenerator code, OpCode array, int place)
    {
        code.Emit(array);
        code.Emit(OpCodes.Ldc_I4, place * sizeof(double));
        code.Emit(OpCodes.Add);
    }

    private static void Emit(ILGenerator code, Step step, LocalBuilder[] values)
    {
        void Push(params int[] operands) =>
            Array.ForEach(operands, operand => code.Emit(OpCodes.Ldloc, values[operand]));
        switch (step.Operation)
        {
            case Operation.Constant:
                code.Emit(OpCodes.Ldc_R8, step.Number);
                break;
            case Operation.Load:
                Address(code, OpCodes.Ldarg_0, step.C);
                code.Emit(OpCodes.Ldind_R8);
                break;
            case Operation.Held:
                Push(step.A);
                break;
            case < Operation.Add:
                Push(step.A);
                code.Emit(OpCodes.Call, typeof(Math).GetMethod($"{step.Operation}", [typeof(double)])!);
                break;
            case < Operation.MultiplyAdd:
                Push(step.A, step.B);
                code.Emit(
                    ((OpCode[])[OpCodes.Add, OpCodes.Sub, OpCodes.Mul, OpCodes.Div])[step.Operation - Operation.Add]);
                break;
            case Operation.MultiplyAdd or Operation.MultiplySubtract:
                Push(step.C, step.A, step.B);
                code.Emit(OpCodes.Mul);
                code.Emit(step.Operation == Operation.MultiplyAdd ? OpCodes.Add : OpCodes.Sub);
                break;
            default:
                (Label positive, Label end) = (code.DefineLabel(), code.DefineLabel());
                Push(step.A);
                code.Emit(OpCodes.Ldc_R8, 0.0);
                code.Emit(OpCodes.Bgt, positive);
                Push(step.C);
                code.Emit(OpCodes.Br, end);
                code.MarkLabel(positive);
                Push(step.B);
                code.MarkLabel(end);
                break;
        }
    }
}
