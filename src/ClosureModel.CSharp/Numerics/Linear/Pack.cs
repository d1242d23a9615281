using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace ClosureModel.Numerics;

/// <summary>One number at each of as many points as a register has lanes: four with AVX, and two on Arm.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct Pack(Vector<double> lanes)
{
    public readonly Vector<double> Lanes = lanes;

    public static int Count => Vector<double>.Count;

    /// <summary>The largest lane, or NaN if there is one.</summary>
    public double Largest
    {
        get
        {
            double largest = Lanes[0];
            for (int lane = 1; lane < Count; lane++)
            {
                largest = Math.Max(largest, Lanes[lane]);
            }

            return largest;
        }
    }

    public double Sum => Vector.Sum(Lanes);

    [MethodImpl(AggressiveInlining)]
    public static implicit operator Pack(double value) => new(Vector.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Pack operator -(Pack a) => new(-a.Lanes);

    [MethodImpl(AggressiveInlining)]
    public static Pack operator +(Pack a, Pack b) => new(a.Lanes + b.Lanes);

    [MethodImpl(AggressiveInlining)]
    public static Pack operator -(Pack a, Pack b) => new(a.Lanes - b.Lanes);

    [MethodImpl(AggressiveInlining)]
    public static Pack operator *(Pack a, Pack b) => new(a.Lanes * b.Lanes);

    [MethodImpl(AggressiveInlining)]
    public static Pack operator *(double a, Pack b) => new(b.Lanes * a);

    [MethodImpl(AggressiveInlining)]
    public static Pack operator /(Pack a, Pack b) => new(a.Lanes / b.Lanes);

    [MethodImpl(AggressiveInlining)]
    public static Pack IfPositive(Pack test, Pack then, Pack otherwise) =>
        new(Vector.ConditionalSelect(Vector.GreaterThan(test.Lanes, default), then.Lanes, otherwise.Lanes));

    [MethodImpl(AggressiveInlining)]
    public static Pack Sqrt(Pack a) => new(Vector.SquareRoot(a.Lanes));

    [MethodImpl(AggressiveInlining)]
    public static Pack Abs(Pack a) => new(Vector.Abs(a.Lanes));

    /// <summary>It may drop a NaN.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Pack Max(Pack a, Pack b) => new(Vector.MaxNative(a.Lanes, b.Lanes));

    /// <inheritdoc cref="Max"/>
    [MethodImpl(AggressiveInlining)]
    public static Pack Min(Pack a, Pack b) => new(Vector.MinNative(a.Lanes, b.Lanes));

    [MethodImpl(AggressiveInlining)]
    public static Pack MultiplyAdd(Pack a, Pack b, Pack sum) =>
        new(Vector.MultiplyAddEstimate(a.Lanes, b.Lanes, sum.Lanes));

    /// <summary>Zeroes the lanes below this size, before they reach the slow denormal range. NaN is kept.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Pack Flush(Pack a, double tiny) =>
        new(Vector.AndNot(a.Lanes, Vector.LessThan<double>(Vector.Abs(a.Lanes), Vector.Create(tiny))));

    /// <summary>Gives each lane the value of the one that is this many further on, round the ring.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Pack Rotate(Pack a, int by)
    {
        Vector<long> from = Vector.CreateSequence<long>(by, 1) & Vector.Create(Count - 1L);
        return new(Count switch
        {
            2 => Vector128.Shuffle(a.Lanes.AsVector128(), from.AsVector128()).AsVector(),
            4 => Vector256.Shuffle(a.Lanes.AsVector256(), from.AsVector256()).AsVector(),
            _ => Vector512.Shuffle(a.Lanes.AsVector512(), from.AsVector512()).AsVector(),
        });
    }
}
