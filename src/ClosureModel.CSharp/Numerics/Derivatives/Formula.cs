using System.Runtime.CompilerServices;
using ClosureModel.Numerics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace ClosureModel;

/// <summary>
/// A number that records its arithmetic, so that the solver can replay it at every point and differentiate it exactly.
/// Use it as a plain number. A comparison records both outcomes.
/// </summary>
public readonly struct Formula : IComparable, IComparable<Formula>, IEquatable<Formula>
{
    private readonly Tape? tape;
    private readonly int step;
    private readonly double constant;

    /// <summary>A constant.</summary>
    [MethodImpl(AggressiveInlining)]
    public Formula(double value) => constant = value;

    internal Formula(Tape tape, int step) => (this.tape, this.step) = (tape, step);

    /// <summary>0, from which F# starts a sum.</summary>
    public static Formula Zero => 0;

    /// <summary>1, from which F# starts a power.</summary>
    public static Formula One => 1;

    /// <summary>Constants are worked out at once, so a formula of constants has a value.</summary>
    internal double Value
    {
        [MethodImpl(AggressiveInlining)]
        get => tape is null ? constant : throw new InvalidOperationException("A recorded formula has no one value.");
    }

    /// <summary>Whether it is the constant 0. Zeros and ones drop out, so absent physics records nothing.</summary>
    internal bool IsZero => Is(0);

    /// <summary>A constant.</summary>
    [MethodImpl(AggressiveInlining)]
    public static implicit operator Formula(double value) => new(value);

#pragma warning disable CS1591 // The operators mean what they do for numbers. F# needs those with a double spelled out.
    [MethodImpl(AggressiveInlining)]
    public static Formula operator -(Formula a) => -1.0 * a;

    [MethodImpl(AggressiveInlining)]
    public static Formula operator +(Formula a, Formula b) =>
        AreConstant(a, b) ? new(a.constant + b.constant) : Sum(a, b);

    [MethodImpl(AggressiveInlining)]
    public static Formula operator -(Formula a, Formula b) =>
        AreConstant(a, b) ? new(a.constant - b.constant) : Difference(a, b);

    [MethodImpl(AggressiveInlining)]
    public static Formula operator *(Formula a, Formula b) =>
        AreConstant(a, b) ? new(a.constant * b.constant) : Product(a, b);

    [MethodImpl(AggressiveInlining)]
    public static Formula operator /(Formula a, Formula b) =>
        AreConstant(a, b) ? new(a.constant / b.constant) : a.IsZero || b.Is(1) ? a : Record(Operation.Divide, a, b, b);

    public static Formula operator +(double a, Formula b) => new Formula(a) + b;

    public static Formula operator +(Formula a, double b) => a + new Formula(b);

    public static Formula operator -(double a, Formula b) => new Formula(a) - b;

    public static Formula operator -(Formula a, double b) => a - new Formula(b);

    public static Formula operator *(double a, Formula b) => new Formula(a) * b;

    public static Formula operator *(Formula a, double b) => new Formula(b) * a;

    public static Formula operator /(double a, Formula b) => new Formula(a) / b;

    public static Formula operator /(Formula a, double b) => a / new Formula(b);

    public static bool operator <(Formula a, Formula b) => a.CompareTo(b) < 0;

    public static bool operator <=(Formula a, Formula b) => a.CompareTo(b) <= 0;

    public static bool operator >(Formula a, Formula b) => a.CompareTo(b) > 0;

    public static bool operator >=(Formula a, Formula b) => a.CompareTo(b) >= 0;

    public static bool operator ==(Formula a, Formula b) => a.Equals(b);

    public static bool operator !=(Formula a, Formula b) => !a.Equals(b);
#pragma warning restore CS1591

    /// <summary>The square root. At zero its slope counts as zero.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Formula Sqrt(Formula a) => a.tape is null ? Math.Sqrt(a.constant) : Record(Operation.Sqrt, a, a, a);

    /// <summary>e to this power.</summary>
    public static Formula Exp(Formula a) => a.tape is null ? Math.Exp(a.constant) : Record(Operation.Exp, a, a, a);

    /// <summary>The natural logarithm.</summary>
    public static Formula Log(Formula a) => a.tape is null ? Math.Log(a.constant) : Record(Operation.Log, a, a, a);

    /// <summary>The sine, of radians.</summary>
    public static Formula Sin(Formula a) => a.tape is null ? Math.Sin(a.constant) : Record(Operation.Sin, a, a, a);

    /// <summary>The cosine, of radians.</summary>
    public static Formula Cos(Formula a) => a.tape is null ? Math.Cos(a.constant) : Record(Operation.Cos, a, a, a);

    /// <summary>The hyperbolic tangent.</summary>
    public static Formula Tanh(Formula a) => a.tape is null ? Math.Tanh(a.constant) : Record(Operation.Tanh, a, a, a);

    /// <summary>The magnitude.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Formula Abs(Formula a) => IfPositive(a, a, -a);

    /// <summary>The larger of two, or NaN if either is.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Formula Max(Formula a, Formula b) => IfOrdered(a, b, IfPositive(b - a, b, a));

    /// <summary>The smaller of two, or NaN if either is.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Formula Min(Formula a, Formula b) => IfOrdered(a, b, IfPositive(a - b, b, a));

    /// <summary>A power. The base may be negative only if the exponent is a whole number.</summary>
    public static Formula Pow(Formula a, double exponent) =>
        !double.IsInteger(2 * exponent) || Math.Abs(exponent) > 1e6 ? Pow(a, new Formula(exponent))
        : exponent < 0 ? 1 / Pow(a, -exponent)
        : exponent == 0 ? 1
        : !double.IsInteger(exponent) ? Sqrt(a) * Pow(a, exponent - 0.5)
        : (exponent % 2 == 1 ? a : 1) * Pow(a * a, Math.Floor(exponent / 2));

    /// <summary>A power of a base that is 0 or above.</summary>
    public static Formula Pow(Formula a, Formula exponent) => IfPositive(
        a, Exp(exponent * Log(a)), IfPositive(exponent, Sqrt(a), IfPositive(-exponent, 1 / Sqrt(a), 1)));

    /// <summary>The sign of this less the other. While a formula is recorded, each sign is tried in turn.</summary>
    public int CompareTo(Formula other) => AreConstant(this, other)
        ? double.IsNaN(constant) || double.IsNaN(other.constant)
            ? throw new ArgumentException("A formula compares a number with NaN.")
            : constant.CompareTo(other.constant)
        : (tape ?? other.tape)!.Branches?.SignOf(this, other)
            ?? throw new InvalidOperationException("A formula can be compared only in the function that received it.");

    /// <inheritdoc cref="CompareTo(Formula)"/>
    public int CompareTo(object? obj) =>
        CompareTo(obj as Formula? ?? throw new ArgumentException("A formula compares with a formula.", nameof(obj)));

    /// <summary>Whether the two have the same value, as a comparison that is recorded.</summary>
    public bool Equals(Formula other) => CompareTo(other) == 0;

    /// <inheritdoc cref="Equals(Formula)"/>
    public override bool Equals(object? obj) => obj is Formula other && Equals(other);

    /// <inheritdoc/>
    public override int GetHashCode() => 0;

    /// <inheritdoc/>
    public override string ToString() => tape is null ? FormattableString.Invariant($"{constant}") : "a formula";

    /// <summary>A choice, made at each point. NaN is not positive.</summary>
    [MethodImpl(AggressiveInlining)]
    internal static Formula IfPositive(Formula test, Formula then, Formula otherwise) =>
        test.tape is null ? (test.constant > 0 ? then : otherwise)
        : then.IsSameAs(otherwise) ? then
        : Record(Operation.IfPositive, test, then, otherwise);

    /// <summary>
    /// The result of a comparison, or NaN if either side is, since a choice would hide it. Only a user's formula
    /// records this test: the closure's own put first whatever may be NaN, and a choice keeps that.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    internal static Formula IfOrdered(Formula a, Formula b, Formula result) =>
        AreConstant(a, b) ? double.IsNaN(a.constant) || double.IsNaN(b.constant) ? double.NaN : result
        : (a.tape ?? b.tape)!.Branches is null ? result
        : IfPositive(1 + (a * a) + (b * b), result, double.NaN);

    /// <summary>A sum in which products that end in the same factor share it, so that many terms cost little.</summary>
    internal static Formula Total(IEnumerable<Formula> terms)
    {
        List<Formula> parts = [];
        foreach (Formula term in terms)
        {
            if (term.Factors() is var (x, shared)
                && parts.FindIndex(part => part.Factors()?.Item2.IsSameAs(shared) == true) is >= 0 and var like)
            {
                parts[like] = (parts[like].Factors()!.Value.Item1 + x) * shared;
            }
            else
            {
                parts.Add(term);
            }
        }

        return parts.Aggregate(Zero, (sum, part) => sum + part);
    }

    /// <summary>The same number, with no slope.</summary>
    internal static Formula Held(Formula a) => a.tape is null ? a : Record(Operation.Held, a, a, a);

    /// <summary>The length of a vector, which is a plain magnitude where the second part is absent.</summary>
    internal static Formula Hypot(Formula a, Formula b) => b.IsZero ? Abs(a) : Sqrt((a * a) + (b * b));

    internal bool IsSameAs(Formula other) => tape == other.tape && step == other.step && constant == other.constant;

    /// <summary>The step of this tape that gives the number.</summary>
    internal int On(Tape owner) => tape is null ? owner.Constant(constant)
        : tape == owner ? step
        : throw new InvalidOperationException("A formula can be used only in the function that received it.");

    [MethodImpl(AggressiveInlining)]
    private static bool AreConstant(Formula a, Formula b) => a.tape is null && b.tape is null;

    private static Formula Sum(Formula a, Formula b) =>
        a.IsZero ? b : b.IsZero ? a
        : a.IsSameAs(b) ? Record(Operation.Add, a, b, b)
        : b.Factors() is var (x, y) ? Record(Operation.MultiplyAdd, x, y, a)
        : a.Factors() is var (u, v) ? Record(Operation.MultiplyAdd, u, v, b)
        : Record(Operation.Add, a, b, b);

    private static Formula Difference(Formula a, Formula b) =>
        b.IsZero ? a
        : b.Factors() is var (x, y) ? Record(Operation.MultiplySubtract, x, y, a)
        : Record(Operation.Subtract, a, b, b);

    private static Formula Product(Formula a, Formula b) =>
        a.IsZero || b.Is(1) ? a : b.IsZero || a.Is(1) ? b : Record(Operation.Multiply, a, b, b);

    private static Formula Record(Operation operation, Formula a, Formula b, Formula c)
    {
        Tape tape = a.tape ?? b.tape ?? c.tape!;
        return new(tape, tape.Record(operation, a.On(tape), b.On(tape), c.On(tape)));
    }

    [MethodImpl(AggressiveInlining)]
    private bool Is(double value) => tape is null && constant == value;

    private (Formula, Formula)? Factors() =>
        tape?[step] is { Operation: Operation.Multiply } product ? (tape.At(product.A), tape.At(product.B)) : null;
}
