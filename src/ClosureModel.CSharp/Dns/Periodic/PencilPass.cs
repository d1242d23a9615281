using System.Runtime.CompilerServices;
using ClosureModel.Numerics.Fourier;
using static System.Runtime.CompilerServices.MethodImplOptions;
using static ClosureModel.Internal.Dns.FlowField;

namespace ClosureModel.Internal.Dns.Periodic;

/// <summary>One thread's work on bundles: the equations mode by mode, between the transforms in z.</summary>
internal sealed unsafe class PencilPass<T>
    where T : unmanaged, ILanes<T>
{
    private readonly Equation equation;
    private readonly ModeArray state;
    private readonly ModeArray increments;
    private readonly ModeArray planes;
    private readonly SubgridModel? subgrid;
    private readonly Temperature<T>? temperature;
    private readonly Axis z;
    private readonly int carried;
    private readonly Fft<T> forward;
    private readonly Fft<T> inverse;
    private readonly Complex<T>* lines;

    // Laid out as one field of a bundle of the state.
    private readonly Complex<T>* scratch;

    // N^2 at each height, over the number of heights; null where N^2 is 1 everywhere.
    private readonly float* stratification;
    private readonly Fft<T> forwardLine;

    // By kz, in the lane of kx = 0.
    private readonly Complex<T>* forcing;

    public PencilPass(
        Arena arena, Equation equation, ModeArray state, ModeArray increments, ModeArray planes, SubgridModel? subgrid)
    {
        (this.equation, this.state, this.increments, this.planes) = (equation, state, increments, planes);
        (this.subgrid, z, carried) = (subgrid, equation.Box.Z, equation.Physics.Carried);
        temperature = equation.Physics.HasTemperature ? new(equation, state, increments) : null;
        forward = Fft<T>.Forward(arena, z.Points, j => j * planes.LevelStride);
        inverse = Fft<T>.Inverse(arena, z.Points, k => carried * z.Slot(k));
        lines = arena.Allocate<Complex<T>>(equation.Physics.Fluxes * z.Points);
        scratch = arena.Allocate<Complex<T>>(state.BundleStride);
        forwardLine = Fft<T>.Forward(arena, z.Points, j => j);
        if (equation.Stratification is { } shape)
        {
            stratification = arena.Copy<float>([.. shape.Select(value => (float)(value / z.Points))]);
        }

        forcing = arena.Copy<Complex<T>>([.. equation.Forcing.Select(Complex<T>.InFirstLane)]);
    }

    /// <summary>Advances a bundle by one stage from its fluxes, and leaves its new fields in their place.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Advance(int bundle, Stage stage, float plateau)
    {
        var heating = Heating(bundle);
        for (var field = 0; field < equation.Physics.Fluxes; field++)
        {
            forward.Transform(planes.At<T>(bundle) + field, lines + (field * z.Points));
        }

        Accumulate(bundle, stage, heating, plateau);
        temperature?.Begin(bundle, stage, heating, lines + ((equation.Physics.Fluxes - 2) * z.Points));
        Project(bundle, stage.Weight);
        temperature?.Finish(bundle, stage, Heating(bundle));
        StoreFields(bundle);
    }

    /// <summary>Writes a bundle's carried fields at every height, and the temperature over Pe.</summary>
    public void Synthesize(int bundle)
    {
        StoreFields(bundle);
        if (temperature is not null)
        {
            return;
        }

        var (kx, ky) = state.Wavenumbers<T>(bundle);
        var heating = Heating(bundle);
        for (var slot = 0; slot < z.Modes; slot++)
        {
            var kz = T.All((slot - z.Cutoff) * (float)z.Fundamental);
            scratch[carried * slot] = InverseLaplacian((kx * kx) + (ky * ky) + (kz * kz)) * heating[carried * slot];
        }

        inverse.Transform(scratch, lines);
        for (var plane = 0; plane < z.Points; plane++)
        {
            planes.At<T>(bundle, plane)[carried] = lines[plane];
        }
    }

    // Finite for the uniform mode, where all that it multiplies is zero.
    [MethodImpl(AggressiveInlining)]
    private static T InverseLaplacian(T kSquared) => T.All(-1) / T.Max(kSquared, T.All(1e-30f));

    /// <summary>The modes of N^2 w, laid out as a field of the state.</summary>
    [MethodImpl(AggressiveOptimization)]
    private Complex<T>* Heating(int bundle)
    {
        if (stratification is null)
        {
            return state.At<T>(bundle) + W;
        }

        inverse.Transform(state.At<T>(bundle) + W, lines);
        for (var plane = 0; plane < z.Points; plane++)
        {
            lines[plane] = Forces<T>.Heating(stratification[plane], lines[plane]);
        }

        forwardLine.Transform(lines, lines + z.Points);
        for (var slot = 0; slot < z.Modes; slot++)
        {
            scratch[carried * slot] = lines[z.Points + z.Wrap(slot - z.Cutoff)];
        }

        return scratch;
    }

    /// <summary>Adds the forces, short of the pressure, to the increment.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void Accumulate(int bundle, Stage stage, Complex<T>* heating, float plateau)
    {
        var forces = new Forces<T>(equation, stage.Step, RealFft<T>.Gain * equation.Box.Points);
        var (kx, ky) = state.Wavenumbers<T>(bundle);
        T horizontal = (kx * kx) + (ky * ky), keep = T.All(stage.Keep);
        var cusps = subgrid is null ? null : (T*)subgrid.Cusps(bundle);
        Complex<T>* q = state.At<T>(bundle), increment = increments.At<T>(bundle);
        var (fundamental, hasTracer, isBalanced) = ((float)z.Fundamental, equation.Physics.Tracer, temperature is null);
        nint n = z.Points, stride = carried;
        for (int cutoff = z.Cutoff, mode = -cutoff; mode <= cutoff; mode++)
        {
            var flux = lines + z.Wrap(mode);
            T kz = T.All(mode * fundamental), kSquared = T.MultiplyAdd(kz, kz, horizontal), laplacian = -kSquared;
            var eddy = cusps is null ? default : T.All(plateau) * cusps[mode + cutoff];
            Complex<T> uw = flux[2 * n], vw = flux[3 * n];

            var u = forces.Advection(Complex<T>.MultiplyAdd(kz, uw, flux[0]).TimesI())
                + forces.Viscosity(laplacian * q[U], eddy);
            increment[U] = Complex<T>.MultiplyAdd(keep, increment[U], u);
            var v = forces.Advection(Complex<T>.MultiplyAdd(kz, vw, flux[n]).TimesI())
                + forces.Viscosity(laplacian * q[V], eddy);
            increment[V] = Complex<T>.MultiplyAdd(keep, increment[V], v);
            var w = forces.Advection(Complex<T>.MultiplyAdd(kx, uw, ky * vw).TimesI())
                + forces.Viscosity(laplacian * q[W], eddy);
            if (isBalanced)
            {
                w += forces.Buoyancy(InverseLaplacian(kSquared) * *heating);
            }

            increment[W] = Complex<T>.MultiplyAdd(keep, increment[W], w);
            if (hasTracer)
            {
                var c = forces.Advection(Complex<T>.MultiplyAdd(kz, flux[5 * n], flux[4 * n]).TimesI())
                    + forces.Viscosity(laplacian * q[C], eddy) + forces.Stirring(q[W]);
                increment[C] = Complex<T>.MultiplyAdd(keep, increment[C], c);
            }

            q += stride;
            increment += stride;
            heating += stride;
        }

        for (var slot = 0; bundle == state.MeanBundle && slot < z.Modes; slot++)
        {
            increments.At<T>(bundle, slot)[U] += forces.Forcing(forcing[slot]);
        }
    }

    /// <summary>
    /// Adds the increment and applies the pressure. Projecting the sum, not the increment, stops rounding from building
    /// up a divergence.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    private void Project(int bundle, float stageWeight)
    {
        var (kx, ky) = state.Wavenumbers<T>(bundle);
        T horizontal = (kx * kx) + (ky * ky), weight = T.All(stageWeight);
        Complex<T>* q = state.At<T>(bundle), increment = increments.At<T>(bundle);
        var (fundamental, hasTracer) = ((float)z.Fundamental, equation.Physics.Tracer);
        nint stride = carried;
        for (int cutoff = z.Cutoff, mode = -cutoff; mode <= cutoff; mode++, q += stride, increment += stride)
        {
            var kz = T.All(mode * fundamental);
            var u = Complex<T>.MultiplyAdd(weight, increment[U], q[U]);
            var v = Complex<T>.MultiplyAdd(weight, increment[V], q[V]);
            var w = Complex<T>.MultiplyAdd(weight, increment[W], q[W]);
            var divergence = Complex<T>.MultiplyAdd(kx, u, Complex<T>.MultiplyAdd(ky, v, kz * w));
            var pressure = InverseLaplacian(T.MultiplyAdd(kz, kz, horizontal)) * divergence;
            q[U] = Complex<T>.MultiplyAdd(kx, pressure, u).Flushed();
            q[V] = Complex<T>.MultiplyAdd(ky, pressure, v).Flushed();
            q[W] = Complex<T>.MultiplyAdd(kz, pressure, w).Flushed();
            if (hasTracer)
            {
                q[C] = Complex<T>.MultiplyAdd(weight, increment[C], q[C]).Flushed();
            }
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private void StoreFields(int bundle)
    {
        nint n = z.Points, stride = (nint)planes.LevelStride, next = (nint)planes.BundleStride;
        for (var field = 0; field < carried; field++)
        {
            inverse.Transform(state.At<T>(bundle) + field, lines + (field * n));
        }

        var target = planes.At<T>(bundle);
        for (Complex<T>* line = lines, end = lines + n; line < end; line++, target += stride)
        {
            target[U] = line[0];
            target[V] = line[n];
            target[W] = line[2 * n];
            for (nint scalar = C; scalar < carried; scalar++)
            {
                target[scalar] = line[scalar * n];
            }

            // The next bundle lies beside this one, in a pattern too scattered for the processor to foresee.
            Complex<T>.Prefetch(target + next, next);
        }
    }
}
