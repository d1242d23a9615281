using System.Runtime.CompilerServices;
using ClosureModel.Numerics.Fourier;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace ClosureModel.Internal.Dns.Periodic;

/// <summary>
/// The temperature over Pe, where Pe is finite. Over a stage each mode relaxes exponentially, with its advection held
/// and its heating linear in time. So diffusion never limits the step, and as Pe falls this becomes the low-Peclet
/// balance. exp(-d) is taken as 1 / (1 + d + d^2 / 2), which keeps the step second order.
/// </summary>
internal sealed unsafe class Temperature<T>(Equation equation, ModeArray state, ModeArray increments)
    where T : unmanaged, ILanes<T>
{
    private readonly Axis z = equation.Box.Z;
    private readonly int place = equation.Physics.Temperature;
    private readonly int stride = equation.Physics.Carried;

    /// <summary>Before w changes: adds buoyancy and advection to the increments, and the old heating's share.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Begin(int bundle, Stage stage, Complex<T>* heating, Complex<T>* fluxes)
    {
        var forces = new Forces<T>(equation, stage.Step, RealFft<T>.Gain * equation.Box.Points);
        var (kx, ky) = state.Wavenumbers<T>(bundle);
        T horizontal = (kx * kx) + (ky * ky), keep = T.All(stage.Keep), halfSpan = HalfSpan(stage);

        // The pressure holds a plane's mean temperature exactly, but rounding would not.
        var isWave = horizontal / T.Max(horizontal, T.All(1e-30f));
        Complex<T>* q = state.At<T>(bundle), increment = increments.At<T>(bundle);
        for (var mode = -z.Cutoff; mode <= z.Cutoff; mode++, q += stride, increment += stride, heating += stride)
        {
            var flux = fluxes + z.Wrap(mode);
            var divergence = Complex<T>.MultiplyAdd(T.All(mode * (float)z.Fundamental), flux[z.Points], flux[0]);
            increment[place] = Complex<T>.MultiplyAdd(keep, increment[place], forces.Advection(divergence.TimesI()));
            increment[FlowField.W] += forces.Buoyancy(isWave * q[place]);
            q[place] -= halfSpan * *heating;
        }
    }

    /// <summary>After w has changed: adds the advection and the new heating's share, and diffuses.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Finish(int bundle, Stage stage, Complex<T>* heating)
    {
        var (kx, ky) = state.Wavenumbers<T>(bundle);
        T horizontal = (kx * kx) + (ky * ky), weight = T.All(stage.Weight), halfSpan = HalfSpan(stage), one = T.All(1);
        Complex<T>* q = state.At<T>(bundle), increment = increments.At<T>(bundle);
        for (var mode = -z.Cutoff; mode <= z.Cutoff; mode++, q += stride, increment += stride, heating += stride)
        {
            // Divided through by 1 + d, since d^2 can overflow.
            var kz = T.All(mode * (float)z.Fundamental);
            T halfDecay = halfSpan * T.MultiplyAdd(kz, kz, horizontal), backward = one / (one + halfDecay + halfDecay);
            var carried = Complex<T>.MultiplyAdd(weight * (one + halfDecay), increment[place], q[place]);
            var remainder = one / T.MultiplyAdd((halfDecay + halfDecay) * backward, halfDecay, one);
            q[place] = (remainder * ((backward * carried) - (halfSpan * *heating))).Flushed();
        }
    }

    // Half of a stage, in units of the time that heat takes to diffuse a unit of length.
    private T HalfSpan(Stage stage) => T.All((float)(stage.Span / (2 * equation.Physics.Peclet)));
}
