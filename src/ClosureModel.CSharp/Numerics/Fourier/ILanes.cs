using System.Numerics;

namespace ClosureModel.Numerics.Fourier;

/// <summary>
/// A hardware vector of floats. Each lane carries a different pencil of the grid, so code that is generic in the lane
/// type reads as scalar code, and the JIT specialises it for each width.
/// </summary>
internal interface ILanes<T> : IAdditionOperators<T, T, T>, ISubtractionOperators<T, T, T>, IMultiplyOperators<T, T, T>,
    IDivisionOperators<T, T, T>, IUnaryNegationOperators<T, T>
    where T : unmanaged, ILanes<T>
{
    static abstract int Count { get; }

    static abstract T All(float value);

    /// <summary>a b + c, fused where the processor can.</summary>
    static abstract T MultiplyAdd(T a, T b, T c);

    static abstract T Abs(T a);

    static abstract T Max(T a, T b);

    /// <summary>Zero in the lanes whose magnitude is below <paramref name="floor"/>.</summary>
    static abstract T Flush(T a, T floor);

    /// <summary>
    /// Interleaves the lower halves of the two vectors into <paramref name="a"/>, and the upper into
    /// <paramref name="b"/>.
    /// </summary>
    static abstract void Zip(ref T a, ref T b);
}
