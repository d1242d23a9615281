using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace ClosureModel.Numerics.Fourier;

/// <summary>One complex number in each lane: all the real parts, then all the imaginary parts.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct Complex<T>(T re, T im)
    where T : unmanaged, ILanes<T>
{
    public readonly T Re = re;
    public readonly T Im = im;

    [MethodImpl(AggressiveInlining)]
    public static Complex<T> operator +(Complex<T> a, Complex<T> b) => new(a.Re + b.Re, a.Im + b.Im);

    [MethodImpl(AggressiveInlining)]
    public static Complex<T> operator -(Complex<T> a, Complex<T> b) => new(a.Re - b.Re, a.Im - b.Im);

    [MethodImpl(AggressiveInlining)]
    public static Complex<T> operator *(T a, Complex<T> b) => new(a * b.Re, a * b.Im);

    /// <summary>a b + c, for real a.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Complex<T> MultiplyAdd(T a, Complex<T> b, Complex<T> c) =>
        new(T.MultiplyAdd(a, b.Re, c.Re), T.MultiplyAdd(a, b.Im, c.Im));

    /// <summary>a times (re + i im).</summary>
    [MethodImpl(AggressiveInlining)]
    public static Complex<T> Rotate(Complex<T> a, T re, T im) =>
        new(T.MultiplyAdd(a.Re, re, -(a.Im * im)), T.MultiplyAdd(a.Re, im, a.Im * re));
}
