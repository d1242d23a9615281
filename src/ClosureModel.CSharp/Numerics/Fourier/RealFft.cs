using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace ClosureModel.Numerics.Fourier;

/// <summary>
/// Transforms real pencils of even length whose modes above a cutoff are zero or unwanted. The even and odd points ride
/// as the real and imaginary parts of a complex transform of half the length (Cooley, Lewis and Welch 1970). It holds
/// scratch: one for each thread.
/// </summary>
internal sealed unsafe class RealFft<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>
    /// <see cref="Forward"/> returns the plain sums times this, which the caller folds into its own normalisation.
    /// </summary>
    public const int Gain = 2;

    private readonly int half;
    private readonly int cutoff;
    private readonly Fft<T> forward;
    private readonly Fft<T> inverse;
    private readonly Complex<T>* packed;
    private readonly float* cos;
    private readonly float* sin;

    /// <summary>
    /// Plans for modes 0 to <paramref name="cutoff"/>, which lies from a quarter of the length to just under half.
    /// </summary>
    public RealFft(Arena arena, int length, int cutoff)
    {
        half = length / 2;
        this.cutoff = cutoff;
        forward = Fft<T>.Forward(arena, half, j => j);
        inverse = Fft<T>.Inverse(arena, half, k => k);
        packed = arena.Allocate<Complex<T>>(half);
        cos = arena.Copy<float>([.. Enumerable.Range(0, half).Select(k => (float)double.CosPi((double)k / half))]);
        sin = arena.Copy<float>([.. Enumerable.Range(0, half).Select(k => (float)double.SinPi((double)k / half))]);
    }

    /// <summary>From modes 0 to the cutoff, to all the points.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Inverse(Complex<T>* modes, T* points)
    {
        var z = packed;
        z[0] = new(modes[0].Re, modes[0].Re);
        for (nint k = 1, mirror = half - 1; k <= mirror; k++, mirror--)
        {
            Complex<T> a = modes[k], b = mirror <= cutoff ? modes[mirror] : default;
            var even = new Complex<T>(a.Re + b.Re, a.Im - b.Im);
            var odd = Complex<T>.Rotate(new(a.Re - b.Re, a.Im + b.Im), T.All(cos[k]), T.All(sin[k]));
            z[k] = new(even.Re - odd.Im, even.Im + odd.Re);
            z[mirror] = new(even.Re + odd.Im, odd.Re - even.Im);
        }

        inverse.Transform(z, (Complex<T>*)points);
    }

    /// <summary>From all the points, to modes 0 to the cutoff.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Forward(T* points, Complex<T>* modes)
    {
        var z = packed;
        forward.Transform((Complex<T>*)points, z);
        modes[0] = new(T.All(Gain) * (z[0].Re + z[0].Im), default);
        for (nint k = 1, mirror = half - 1; k <= mirror; k++, mirror--)
        {
            Complex<T> a = z[k], b = z[mirror];
            var even = new Complex<T>(a.Re + b.Re, a.Im - b.Im);
            var odd = Complex<T>.Rotate(new(a.Im + b.Im, b.Re - a.Re), T.All(cos[k]), T.All(-sin[k]));
            modes[k] = even + odd;
            if (mirror <= cutoff)
            {
                modes[mirror] = new(even.Re - odd.Re, odd.Im - even.Im);
            }
        }
    }
}
