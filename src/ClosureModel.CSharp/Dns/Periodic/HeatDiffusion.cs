using System.Runtime.CompilerServices;
using ClosureModel.Numerics.Fourier;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace ClosureModel.Internal.Dns.Periodic;

/// <summary>
/// The stiff part of the temperature's step, where Pe is finite. Over a stage each mode relaxes exponentially, with its
/// advection held and its heating linear in time. So diffusion never limits the step, and as Pe falls this becomes the
/// low-Peclet balance. exp(-d) is taken as 1 / (1 + d + d^2 / 2), which keeps the step second order.
/// </summary>
internal sealed unsafe class HeatDiffusion<T>(Equation equation, ModeArray state, ModeArray increments)
    where T : unmanaged, ILanes<T>
{
    private readonly Axis z = equation.Box.Z;
    private readonly int place = equation.Physics.TemperaturePlace;
    private readonly int stride = equation.Physics.Carried;

    /// <summary>Half of a stage, in units of the time that heat takes to diffuse a unit of length.</summary>
    public T HalfSpan(Stage stage) => T.All((float)(stage.Span / (2 * equation.Physics.Peclet)));

    /// <summary>After w has changed: adds the advection and the new heating's share, and diffuses.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Relax(int bundle, Stage stage, Complex<T>* heating, (T Now, T Next) offsets)
    {
        var (kx, ky) = state.Wavenumbers<T>(bundle);
        T horizontal = (kx * kx) + (ky * ky), weight = T.All(stage.Weight), halfSpan = HalfSpan(stage), one = T.All(1);
        Complex<T>* q = state.At<T>(bundle), increment = increments.At<T>(bundle);
        for (var mode = -z.Cutoff; mode <= z.Cutoff; mode++, q += stride, increment += stride, heating += stride)
        {
            // A slow mode needs the wavenumber of the middle of the stage, and a fast one that of its end.
            T nominal = T.All(mode * (float)z.Fundamental), kz = nominal + offsets.Now, nextKz = nominal + offsets.Next;
            T before = halfSpan * T.MultiplyAdd(kz, kz, horizontal);
            T after = halfSpan * T.MultiplyAdd(nextKz, nextKz, horizontal), backward = one / (one + before + after);

            // Divided through by 1 + d, since d^2 can overflow.
            var carried = Complex<T>.MultiplyAdd(weight * (one + after), increment[place], q[place]);
            var remainder = one / T.MultiplyAdd((before + after) * backward, after, one);
            q[place] = (remainder * ((backward * carried) - (halfSpan * *heating))).Flushed();
        }
    }
}
