using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace ClosureModel.Numerics.Fourier;

/// <summary>The lengths that can be transformed, and how each is factored.</summary>
internal static class Fft
{
    private static readonly int[] Radices = [8, 6, 4, 3, 2];

    /// <summary>Whether the length is 2^a 3^b, and at least 2.</summary>
    public static bool Supports(int length) => length >= 2 && Factorings(length, Radices[0]).Any();

    /// <summary>
    /// The radices of the fewest passes and, among those, the most even; the largest first, as that pass needs no
    /// twiddles.
    /// </summary>
    public static int[] Factor(int length) =>
        Factorings(length, Radices[0]).MinBy(radices => (radices.Length, radices.Sum()))
        ?? throw new ArgumentOutOfRangeException(nameof(length), length, "The length must be 2^a 3^b.");

    private static IEnumerable<int[]> Factorings(int length, int largest) => length == 1
        ? [[]]
        : Radices.Where(radix => radix <= largest && length % radix == 0)
            .SelectMany(radix => Factorings(length / radix, radix).Select(rest => (int[])[radix, .. rest]));
}

/// <summary>
/// An unnormalised complex transform of one pencil in each lane, by decimation in time (Cooley and Tukey 1965).
/// The first pass reads its inputs through a table. That one gather does the digit reversal, the stride, the padding
/// with zeros and, by negating the index, the inverse transform, so none of them costs a pass over the data.
/// </summary>
internal sealed unsafe class Fft<T>
    where T : unmanaged, ILanes<T>
{
    private readonly int length;
    private readonly int[] radices;
    private readonly nint* offsets;
    private readonly float* twiddles;

    private Fft(Arena arena, int length, Func<int, long> position)
    {
        this.length = length;
        radices = Fft.Factor(length);
        int[] order = [.. Enumerable.Range(0, radices[0])];
        List<float> factors = [];
        foreach (var radix in radices.Skip(1))
        {
            for (var j = 0; j < order.Length; j++)
            {
                for (var leg = 1; leg < radix; leg++)
                {
                    var (sin, cos) = double.SinCosPi(-2.0 * j * leg / (order.Length * radix));
                    factors.AddRange((float)cos, (float)sin);
                }
            }

            var inner = order;
            order = [.. Enumerable.Range(0, radix).SelectMany(leg => inner.Select(index => leg + (radix * index)))];
        }

        offsets = arena.Copy<nint>([.. order.Select(index => (nint)(position(index) * sizeof(Complex<T>)))]);
        twiddles = arena.Copy<float>([.. factors]);
    }

    /// <summary>Sums with exp(-2 pi i j k / length), reading point j at <c>source[position(j)]</c>.</summary>
    public static Fft<T> Forward(Arena arena, int length, Func<int, long> position) => new(arena, length, position);

    /// <summary>
    /// Sums with exp(+2 pi i j k / length), reading mode k, from 0 to length - 1, at <c>source[position(k)]</c>.
    /// </summary>
    public static Fft<T> Inverse(Arena arena, int length, Func<int, long> position) =>
        new(arena, length, k => position((length - k) % length));

    /// <summary>Writes the transform, in natural order, to memory that does not overlap the source.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Transform(Complex<T>* source, Complex<T>* result)
    {
        var span = radices[0];
        Butterflies<T, GatherPass>.Run(span, new GatherPass((byte*)source, offsets, result, result + length));
        var factors = twiddles;
        for (var pass = 1; pass < radices.Length; pass++)
        {
            var radix = radices[pass];
            Butterflies<T, TwiddlePass>.Run(radix, new TwiddlePass(result, result + length, span, factors));
            factors += 2 * (radix - 1) * span;
            span *= radix;
        }
    }

    private struct GatherPass(byte* source, nint* offsets, Complex<T>* target, Complex<T>* end) : IPass<T>
    {
        [MethodImpl(AggressiveInlining)]
        public readonly Complex<T> First() => Load(0);

        [MethodImpl(AggressiveInlining)]
        public readonly Complex<T> Load(int leg)
        {
            var input = (T*)(source + offsets[leg]);
            return new(input[0], input[1]);
        }

        [MethodImpl(AggressiveInlining)]
        public readonly void Store(int leg, T re, T im)
        {
            var output = (T*)(target + leg);
            output[0] = re;
            output[1] = im;
        }

        [MethodImpl(AggressiveInlining)]
        public bool Next(int radix)
        {
            offsets += radix;
            target += radix;
            return target < end;
        }
    }

    /// <summary>Joins transforms of length <c>span</c> in place.</summary>
    private struct TwiddlePass(Complex<T>* data, Complex<T>* end, nint span, float* twiddles) : IPass<T>
    {
        private readonly nint stride = span * sizeof(Complex<T>);
        private byte* at = (byte*)data;
        private byte* groupEnd = (byte*)(data + span);
        private nint twiddle;

        [MethodImpl(AggressiveInlining)]
        public readonly Complex<T> First() => new(((T*)at)[0], ((T*)at)[1]);

        [MethodImpl(AggressiveInlining)]
        public readonly Complex<T> Load(int leg)
        {
            var input = (T*)(at + (leg * stride));
            T re = input[0], im = input[1];
            T cos = T.All(twiddles[twiddle + (2 * leg) - 2]), sin = T.All(twiddles[twiddle + (2 * leg) - 1]);
            return new(T.MultiplyAdd(re, cos, -(im * sin)), T.MultiplyAdd(re, sin, im * cos));
        }

        [MethodImpl(AggressiveInlining)]
        public readonly void Store(int leg, T re, T im)
        {
            var output = (T*)(at + (leg * stride));
            output[0] = re;
            output[1] = im;
        }

        [MethodImpl(AggressiveInlining)]
        public bool Next(int radix)
        {
            at += sizeof(Complex<T>);
            twiddle += 2 * (radix - 1);
            if (at == groupEnd)
            {
                at += (radix - 1) * stride;
                groupEnd = at + stride;
                twiddle = 0;
            }

            return at < end;
        }
    }
}
