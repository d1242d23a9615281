using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace ClosureModel.Numerics.Fourier;

/// <summary>
/// Exchanges the lane index with the array index in a square tile, which turns pencils along one axis into pencils
/// along another.
/// </summary>
internal static unsafe class Transpose<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>Transposes as many complex vectors as there are lanes.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Tile(Complex<T>* source, Complex<T>* target)
    {
        EveryOther((T*)source, (T*)target);
        EveryOther((T*)source + 1, (T*)target + 1);
    }

    // Each round of zips trades one bit of the array index for one bit of the lane index, from the highest down.
    [MethodImpl(AggressiveOptimization)]
    private static void EveryOther(T* s, T* t)
    {
        T a0 = s[0], a1 = s[2], a2 = s[4], a3 = s[6];
        if (T.Count >= 8)
        {
            T b0 = s[8], b1 = s[10], b2 = s[12], b3 = s[14];
            if (T.Count == 16)
            {
                T c0 = s[16], c1 = s[18], c2 = s[20], c3 = s[22], d0 = s[24], d1 = s[26], d2 = s[28], d3 = s[30];
                ZipFours(ref a0, ref a1, ref a2, ref a3, ref c0, ref c1, ref c2, ref c3);
                ZipFours(ref b0, ref b1, ref b2, ref b3, ref d0, ref d1, ref d2, ref d3);
                ZipFours(ref c0, ref c1, ref c2, ref c3, ref d0, ref d1, ref d2, ref d3);
                Finish(c0, c1, c2, c3, t + 16);
                Finish(d0, d1, d2, d3, t + 24);
            }

            ZipFours(ref a0, ref a1, ref a2, ref a3, ref b0, ref b1, ref b2, ref b3);
            Finish(b0, b1, b2, b3, t + 8);
        }

        Finish(a0, a1, a2, a3, t);
    }

    [MethodImpl(AggressiveInlining)]
    private static void ZipFours(ref T a0, ref T a1, ref T a2, ref T a3, ref T b0, ref T b1, ref T b2, ref T b3)
    {
        T.Zip(ref a0, ref b0);
        T.Zip(ref a1, ref b1);
        T.Zip(ref a2, ref b2);
        T.Zip(ref a3, ref b3);
    }

    [MethodImpl(AggressiveInlining)]
    private static void Finish(T a0, T a1, T a2, T a3, T* t)
    {
        T.Zip(ref a0, ref a2);
        T.Zip(ref a1, ref a3);
        T.Zip(ref a0, ref a1);
        T.Zip(ref a2, ref a3);
        t[0] = a0;
        t[2] = a1;
        t[4] = a2;
        t[6] = a3;
    }
}
