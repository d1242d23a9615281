using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace ClosureModel.Numerics;

/// <summary>
/// The arithmetic that an equation may use. Written once over this, an equation gives its value with
/// <see cref="Real"/> and its exact derivatives with <see cref="Dual"/>.
/// </summary>
internal interface IScalar<T>
    where T : struct, IScalar<T>
{
    double Value { get; }

    static abstract implicit operator T(double value);

    static abstract T operator -(T a);

    static abstract T operator +(T a, T b);

    static abstract T operator -(T a, T b);

    static abstract T operator *(T a, T b);

    static abstract T operator *(double a, T b);

    static abstract T operator /(T a, T b);

    static abstract T Abs(T a);

    static abstract T Max(T a, double least);

    /// <summary>The square root, taken as zero for arguments at or below zero.</summary>
    static abstract T Sqrt(T a);
}

/// <summary>A plain number.</summary>
internal readonly struct Real(double value) : IScalar<Real>
{
    public double Value { [MethodImpl(AggressiveInlining)] get => value; }

    [MethodImpl(AggressiveInlining)]
    public static implicit operator Real(double value) => new(value);

    [MethodImpl(AggressiveInlining)]
    public static Real operator -(Real a) => new(-a.Value);

    [MethodImpl(AggressiveInlining)]
    public static Real operator +(Real a, Real b) => new(a.Value + b.Value);

    [MethodImpl(AggressiveInlining)]
    public static Real operator -(Real a, Real b) => new(a.Value - b.Value);

    [MethodImpl(AggressiveInlining)]
    public static Real operator *(Real a, Real b) => new(a.Value * b.Value);

    [MethodImpl(AggressiveInlining)]
    public static Real operator *(double a, Real b) => new(a * b.Value);

    [MethodImpl(AggressiveInlining)]
    public static Real operator /(Real a, Real b) => new(a.Value / b.Value);

    [MethodImpl(AggressiveInlining)]
    public static Real Abs(Real a) => new(Math.Abs(a.Value));

    [MethodImpl(AggressiveInlining)]
    public static Real Max(Real a, double least) => new(a.Value < least ? least : a.Value);

    [MethodImpl(AggressiveInlining)]
    public static Real Sqrt(Real a) => new(Math.Sqrt(Max(a, 0).Value));
}

/// <summary>A number with its derivatives in eight directions: forward-mode automatic differentiation.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct Dual(double value, Vector512<double> slopes) : IScalar<Dual>
{
    public readonly Vector512<double> Slopes = slopes;
    private readonly double number = value;

    public double Value { [MethodImpl(AggressiveInlining)] get => number; }

    /// <summary>The variable of one direction, or a constant if there is no such direction.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Dual Variable(double value, int direction) =>
        new(value, Vectors.Lane(direction) & Vector512<double>.One);

    [MethodImpl(AggressiveInlining)]
    public static implicit operator Dual(double value) => new(value, default);

    [MethodImpl(AggressiveInlining)]
    public static Dual operator -(Dual a) => new(-a.number, -a.Slopes);

    [MethodImpl(AggressiveInlining)]
    public static Dual operator +(Dual a, Dual b) => new(a.number + b.number, a.Slopes + b.Slopes);

    [MethodImpl(AggressiveInlining)]
    public static Dual operator -(Dual a, Dual b) => new(a.number - b.number, a.Slopes - b.Slopes);

    [MethodImpl(AggressiveInlining)]
    public static Dual operator *(Dual a, Dual b) =>
        new(a.number * b.number, (a.Slopes * b.number) + (b.Slopes * a.number));

    [MethodImpl(AggressiveInlining)]
    public static Dual operator *(double a, Dual b) => new(a * b.number, b.Slopes * a);

    [MethodImpl(AggressiveInlining)]
    public static Dual operator /(Dual a, Dual b)
    {
        double quotient = a.number / b.number;
        return new(quotient, (a.Slopes - (b.Slopes * quotient)) * (1 / b.number));
    }

    [MethodImpl(AggressiveInlining)]
    public static Dual Abs(Dual a) => a.number < 0 ? -a : a;

    [MethodImpl(AggressiveInlining)]
    public static Dual Max(Dual a, double least) => a.number < least ? least : a;

    [MethodImpl(AggressiveInlining)]
    public static Dual Sqrt(Dual a)
    {
        double root = Real.Sqrt(a.number).Value;
        return new(root, a.Slopes * (root > 0 ? 0.5 / root : 0));
    }
}
