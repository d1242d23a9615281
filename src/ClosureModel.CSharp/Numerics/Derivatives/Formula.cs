namespace ClosureModel.Numerics;

/// <summary>What one step of a <see cref="Tape"/> does with its operands a, b and c.</summary>
internal enum Operation
{
    Constant,
    Load,
    Store,
    Add,
    Subtract,
    Multiply,
    Divide,
    Sqrt,

    /// <summary>c + a b.</summary>
    MultiplyAdd,

    /// <summary>c - a b.</summary>
    MultiplySubtract,

    /// <summary>b where a is positive, and otherwise c.</summary>
    IfPositive,
}

/// <summary>
/// A number that records its arithmetic on a <see cref="Tape"/> in place of doing it. Constants are worked out at
/// once, and zeros and ones drop out, so a <see cref="Dual{T}"/> of formulas records only the slopes that exist.
/// </summary>
internal readonly struct Formula : IScalar<Formula>
{
    private readonly Tape? tape;
    private readonly int step;
    private readonly double constant;

    public Formula(Tape tape, int step) => (this.tape, this.step) = (tape, step);

    private Formula(double constant) => this.constant = constant;

    public static implicit operator Formula(double value) => new(value);

    public static Formula operator -(Formula a) => -1.0 * a;

    public static Formula operator +(Formula a, Formula b) =>
        a.Is(0) ? b : b.Is(0) ? a
        : AreConstant(a, b) ? a.constant + b.constant
        : b.Factors() is var (x, y) ? Record(Operation.MultiplyAdd, x, y, a)
        : a.Factors() is var (u, v) ? Record(Operation.MultiplyAdd, u, v, b)
        : Record(Operation.Add, a, b);

    public static Formula operator -(Formula a, Formula b) =>
        b.Is(0) ? a
        : AreConstant(a, b) ? a.constant - b.constant
        : b.Factors() is var (x, y) ? Record(Operation.MultiplySubtract, x, y, a)
        : Record(Operation.Subtract, a, b);

    public static Formula operator *(Formula a, Formula b) =>
        a.Is(0) || b.Is(1) ? a : b.Is(0) || a.Is(1) ? b
        : AreConstant(a, b) ? a.constant * b.constant
        : Record(Operation.Multiply, a, b);

    public static Formula operator *(double a, Formula b) => new Formula(a) * b;

    public static Formula operator /(Formula a, Formula b) =>
        a.Is(0) ? a : AreConstant(a, b) ? a.constant / b.constant : Record(Operation.Divide, a, b);

    public static Formula IfPositive(Formula test, Formula then, Formula otherwise) =>
        test.tape is null ? (test.constant > 0 ? then : otherwise)
        : then.Is(0) && otherwise.Is(0) ? then
        : Record(Operation.IfPositive, test, then, otherwise);

    public static Formula Sqrt(Formula a) => a.tape is null ? Math.Sqrt(a.constant) : Record(Operation.Sqrt, a, a);

    public static Formula Held(Formula a) => a;

    /// <summary>The step of this tape that gives the number.</summary>
    public int On(Tape owner) => tape is null ? owner.Constant(constant) : step;

    private static bool AreConstant(Formula a, Formula b) => a.tape is null && b.tape is null;

    private static Formula Record(Operation operation, Formula a, Formula b) => Record(operation, a, b, b);

    private static Formula Record(Operation operation, Formula a, Formula b, Formula c)
    {
        Tape tape = a.tape ?? b.tape ?? c.tape!;
        return new(tape, tape.Record(operation, a.On(tape), b.On(tape), c.On(tape)));
    }

    private bool Is(double value) => tape is null && constant == value;

    private (Formula, Formula)? Factors() =>
        tape?[step] is { Operation: Operation.Multiply } product ? (new(tape, product.A), new(tape, product.B)) : null;
}
