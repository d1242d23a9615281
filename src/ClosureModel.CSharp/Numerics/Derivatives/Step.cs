namespace ClosureModel.Numerics;

/// <summary>What a <see cref="Step"/> does with its operands a, b and c. Saved formulas hold these names.</summary>
internal enum Operation
{
    Constant,
    Load,
    Store,

    /// <summary>a, with no slope.</summary>
    Held,
    Sqrt,
    Exp,
    Log,
    Sin,
    Cos,
    Tanh,
    Add,
    Subtract,
    Multiply,
    Divide,

    /// <summary>c + a b.</summary>
    MultiplyAdd,

    /// <summary>c - a b.</summary>
    MultiplySubtract,

    /// <summary>b where a is positive, and otherwise c.</summary>
    IfPositive,
}

/// <summary>An operation and its operands. A load or a store has an array in B, and a place in its rows in C.</summary>
internal readonly record struct Step(Operation Operation, int A, int B, int C)
{
    /// <summary>How many of A, B and C are earlier steps.</summary>
    public int Operands => Operation switch
    {
        < Operation.Store => 0,
        < Operation.Add => 1,
        < Operation.MultiplyAdd => 2,
        _ => 3,
    };

    /// <summary>The number of a constant, whose bits are in B and C.</summary>
    public double Number => BitConverter.Int64BitsToDouble(((long)B << 32) | (uint)C);

    public int this[int operand] => operand == 0 ? A : operand == 1 ? B : C;

    public static Step Of(double number)
    {
        long bits = BitConverter.DoubleToInt64Bits(number);
        return new(Operation.Constant, 0, (int)(bits >> 32), (int)bits);
    }

    /// <summary>The same step, with its operands at new places.</summary>
    public Step Renumbered(int[] places) => Operands switch
    {
        0 => this,
        1 => new(Operation, places[A], places[A], places[A]),
        2 => new(Operation, places[A], places[B], places[B]),
        _ => new(Operation, places[A], places[B], places[C]),
    };

    /// <summary>The step's result from its operands.</summary>
    public Formula Apply(Formula a, Formula b, Formula c) => Operation switch
    {
        Operation.Held => Formula.Held(a),
        Operation.Sqrt => Formula.Sqrt(a),
        Operation.Exp => Formula.Exp(a),
        Operation.Log => Formula.Log(a),
        Operation.Sin => Formula.Sin(a),
        Operation.Cos => Formula.Cos(a),
        Operation.Tanh => Formula.Tanh(a),
        Operation.Add => a + b,
        Operation.Subtract => a - b,
        Operation.Multiply => a * b,
        Operation.Divide => a / b,
        Operation.MultiplyAdd => c + (a * b),
        Operation.MultiplySubtract => c - (a * b),
        _ => Formula.IfPositive(a, b, c),
    };

    /// <summary>The slope of the step's result, by the chain rule.</summary>
    public Formula Slope(Formula result, Formula a, Formula b, Formula da, Formula db, Formula dc) => Operation switch
    {
        Operation.Held => 0,
        Operation.Sqrt => da * Formula.IfPositive(result, 0.5 / result, 0),
        Operation.Exp => da * result,
        Operation.Log => da * (1 / a),
        Operation.Sin => da * Formula.Cos(a),
        Operation.Cos => da * -Formula.Sin(a),
        Operation.Tanh => da * (1 - (result * result)),
        Operation.Add => da + db,
        Operation.Subtract => da - db,
        Operation.Multiply => (da * b) + (db * a),
        Operation.Divide => (da - (db * result)) * (1 / b),
        Operation.MultiplyAdd => dc + (da * b) + (db * a),
        Operation.MultiplySubtract => dc - (da * b) - (db * a),
        _ => Formula.IfPositive(a, db, dc),
    };
}
