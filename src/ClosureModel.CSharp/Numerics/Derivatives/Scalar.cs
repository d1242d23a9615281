using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace ClosureModel.Numerics;

/// <summary>
/// The arithmetic that an equation may use. Written once over this, an equation gives its value with
/// <see cref="Real"/>, its values at several points with <see cref="Pack"/>, its exact slope with
/// <see cref="Dual{T}"/>, and a kernel for a whole grid with <see cref="Formula"/>.
/// </summary>
internal interface IScalar<T>
    where T : struct, IScalar<T>
{
    static abstract implicit operator T(double value);

    static abstract T operator -(T a);

    static abstract T operator +(T a, T b);

    static abstract T operator -(T a, T b);

    static abstract T operator *(T a, T b);

    static abstract T operator *(double a, T b);

    static abstract T operator /(T a, T b);

    /// <summary>A choice, made at each point of a pack. NaN is not positive.</summary>
    static abstract T IfPositive(T test, T then, T otherwise);

    /// <summary>The square root of a number that is not negative. At zero its slope counts as zero.</summary>
    static abstract T Sqrt(T a);

    /// <summary>The same number, with no slope.</summary>
    static abstract T Held(T a);
}

/// <summary>Functions of any <see cref="IScalar{T}"/>. Each keeps a NaN in its first argument.</summary>
internal static class Scalar
{
    [MethodImpl(AggressiveInlining)]
    public static T Max<T>(T a, T least)
        where T : struct, IScalar<T> => T.IfPositive(least - a, least, a);

    [MethodImpl(AggressiveInlining)]
    public static T Min<T>(T a, T most)
        where T : struct, IScalar<T> => T.IfPositive(a - most, most, a);

    [MethodImpl(AggressiveInlining)]
    public static T Abs<T>(T a)
        where T : struct, IScalar<T> => T.IfPositive(a, a, -a);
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
    public static Real IfPositive(Real test, Real then, Real otherwise) => test.Value > 0 ? then : otherwise;

    [MethodImpl(AggressiveInlining)]
    public static Real Held(Real a) => a;

    [MethodImpl(AggressiveInlining)]
    public static Real Sqrt(Real a) => new(Math.Sqrt(a.Value));
}
