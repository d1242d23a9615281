using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace ClosureModel.Numerics.Fourier;

/// <summary>A cursor over the butterflies of one pass of a transform.</summary>
internal interface IPass<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>Input 0 of this butterfly, which has no twiddle factor.</summary>
    Complex<T> First();

    Complex<T> Load(int leg);

    void Store(int leg, T re, T im);

    /// <summary>Moves to the next butterfly; false after the last.</summary>
    bool Next(int radix);
}

/// <summary>Forward transforms of length 2, 3, 4, 6 and 8, held in registers.</summary>
internal static class Butterflies<T, TPass>
    where T : unmanaged, ILanes<T>
    where TPass : struct, IPass<T>
{
    private const float SinThird = 0.8660254037844386f;
    private const float RootHalf = 0.7071067811865476f;

    [MethodImpl(AggressiveInlining)]
    public static void Run(int radix, in TPass pass)
    {
        switch (radix)
        {
            case 2: Two(pass); break;
            case 3: Three(pass); break;
            case 4: Four(pass); break;
            case 6: Six(pass); break;
            default: Eight(pass); break;
        }
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static void Two(in TPass start)
    {
        var pass = start;
        do
        {
            Complex<T> a = pass.First(), b = pass.Load(1);
            pass.Store(0, a.Re + b.Re, a.Im + b.Im);
            pass.Store(1, a.Re - b.Re, a.Im - b.Im);
        }
        while (pass.Next(2));
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static void Three(in TPass start)
    {
        var pass = start;
        do
        {
            StoreThree(ref pass, pass.First(), pass.Load(1), pass.Load(2), 0, 1, 2);
        }
        while (pass.Next(3));
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static void Four(in TPass start)
    {
        var pass = start;
        do
        {
            Complex<T> a = pass.First(), b = pass.Load(1), c = pass.Load(2), d = pass.Load(3);
            StoreFour(ref pass, a + c, a - c, b + d, b - d, 0, 1);
        }
        while (pass.Next(4));
    }

    // Good's prime-factor map: 2 and 3 are coprime, so no twiddle factors stand between them.
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static void Six(in TPass start)
    {
        var pass = start;
        do
        {
            Complex<T> x0 = pass.First(), x1 = pass.Load(1), x2 = pass.Load(2);
            Complex<T> x3 = pass.Load(3), x4 = pass.Load(4), x5 = pass.Load(5);
            StoreThree(ref pass, x0 + x3, x2 + x5, x4 + x1, 0, 4, 2);
            StoreThree(ref pass, x0 - x3, x2 - x5, x4 - x1, 3, 1, 5);
        }
        while (pass.Next(6));
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static void Eight(in TPass start)
    {
        var pass = start;
        do
        {
            Complex<T> x0 = pass.First(), x4 = pass.Load(4), s0 = x0 + x4, d0 = x0 - x4;
            Complex<T> x1 = pass.Load(1), x5 = pass.Load(5), s1 = x1 + x5, d1 = x1 - x5;
            Complex<T> x2 = pass.Load(2), x6 = pass.Load(6), s2 = x2 + x6, d2 = x2 - x6;
            Complex<T> x3 = pass.Load(3), x7 = pass.Load(7), s3 = x3 + x7, d3 = x3 - x7;
            StoreFour(ref pass, s0 + s2, s0 - s2, s1 + s3, s1 - s3, 0, 2);

            // The odd outputs transform d0, w d1, -i d2 and w^3 d3, with w = (1 - i) / sqrt 2.
            T root = T.All(RootHalf), p = d1.Re - d3.Re, q = d1.Im + d3.Im, r = d1.Im - d3.Im, s = d1.Re + d3.Re;
            StoreFour(
                ref pass,
                new(d0.Re + d2.Im, d0.Im - d2.Re),
                new(d0.Re - d2.Im, d0.Im + d2.Re),
                new(root * (p + q), root * (r - s)),
                new(root * (s + r), root * (q - p)),
                1,
                2);
        }
        while (pass.Next(8));
    }

    [MethodImpl(AggressiveInlining)]
    private static void StoreThree(
        ref TPass pass, Complex<T> a, Complex<T> b, Complex<T> c, int leg0, int leg1, int leg2)
    {
        Complex<T> sum = b + c, difference = b - c, middle = Complex<T>.MultiplyAdd(T.All(-0.5f), sum, a);
        T plus = T.All(SinThird), minus = T.All(-SinThird);
        pass.Store(leg0, a.Re + sum.Re, a.Im + sum.Im);
        pass.Store(leg1, T.MultiplyAdd(plus, difference.Im, middle.Re), T.MultiplyAdd(minus, difference.Re, middle.Im));
        pass.Store(leg2, T.MultiplyAdd(minus, difference.Im, middle.Re), T.MultiplyAdd(plus, difference.Re, middle.Im));
    }

    /// <summary>
    /// The second half of a transform of length 4, from the sums and differences of its even and of its odd inputs.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    private static void StoreFour(
        ref TPass pass, Complex<T> evenSum, Complex<T> evenGap, Complex<T> oddSum, Complex<T> oddGap, int leg, int step)
    {
        pass.Store(leg, evenSum.Re + oddSum.Re, evenSum.Im + oddSum.Im);
        pass.Store(leg + step, evenGap.Re + oddGap.Im, evenGap.Im - oddGap.Re);
        pass.Store(leg + (2 * step), evenSum.Re - oddSum.Re, evenSum.Im - oddSum.Im);
        pass.Store(leg + (3 * step), evenGap.Re - oddGap.Im, evenGap.Im + oddGap.Re);
    }
}
