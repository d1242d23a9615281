using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace ClosureModel.Numerics;

/// <summary>
/// The arithmetic that an equation may use. Written once over this, an equation gives its value with
/// <see cref="Real"/> and its exact derivatives with <see cref="Dual{TSlopes}"/>.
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
