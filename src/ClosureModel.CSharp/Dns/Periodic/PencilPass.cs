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
    private readonly ShearingFrame<T> frame;
    private readonly HeatDiffusion<T>? temperature;
    private readonly CarriedScalar[] scalars;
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
    private readonly Complex<T>* thermalWind;

    public PencilPass(
        Arena arena,
        Equation equation,
        (ModeArray State, ModeArray Increments, ModeArray Planes) arrays,
        ShearingFrame<T> frame,
        SubgridModel? subgrid)
    {
        (state, increments, planes) = arrays;
        (this.equation, this.frame, scalars) = (equation, frame, [.. equation.Scalars]);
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
        thermalWind = arena.Copy<Complex<T>>([.. equation.ThermalWind.Select(Complex<T>.InFirstLane)]);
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

        AddForces(bundle, stage, heating, plateau);
        if (stage.IsLast)
        {
            Project(bundle);
        }

        temperature?.Relax(bundle, stage, Heating(bundle), frame.Offsets(bundle));
        if (stage.IsLast)
        {
            frame.Slide(bundle);
        }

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
            var kz = T.All((slot - z.Cutoff) * (float)z.Fundamental) + frame.Offsets(bundle).Now;
            scratch[carried * slot] = InverseLaplacian((kx * kx) + (ky * ky) + (kz * kz)) * heating[carried * slot];
        }

        inverse.Transform(scratch, lines);
        ToPlanes(bundle, carried, 1);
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

    /// <summary>Adds the forces and the pressure to the increment, and that to the state.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void AddForces(int bundle, Stage stage, Complex<T>* heating, float plateau)
    {
        var forces = new Forces<T>(equation, stage.Step, RealFft<T>.Gain * equation.Box.Points);
        var (kx, ky) = state.Wavenumbers<T>(bundle);
        T horizontal = (kx * kx) + (ky * ky), keep = T.All(stage.Keep), weight = T.All(stage.Weight);
        T offset = frame.Offsets(bundle).Now, halfSpan = temperature?.HalfSpan(stage) ?? default;

        // The pressure holds a plane's mean buoyancy exactly, but rounding would not.
        var isWave = horizontal / T.Max(horizontal, T.All(1e-30f));
        var cusps = subgrid is null ? null : (T*)subgrid.Cusps(bundle);
        Complex<T>* q = state.At<T>(bundle), increment = increments.At<T>(bundle);
        var (fundamental, isBalanced, isMean) = ((float)z.Fundamental, temperature is null, bundle == state.MeanBundle);
        var rotates = equation.Physics.Rotation is not null;
        nint n = z.Points, stride = carried;
        for (int cutoff = z.Cutoff, mode = -cutoff; mode <= cutoff; mode++)
        {
            var flux = lines + z.Wrap(mode);
            T kz = T.All(mode * fundamental) + offset, kSquared = T.MultiplyAdd(kz, kz, horizontal);
            T laplacian = -kSquared, inverse = InverseLaplacian(kSquared);
            var eddy = cusps is null ? default : T.All(plateau) * cusps[mode + cutoff];
            Complex<T> uw = flux[2 * n], vw = flux[3 * n], lift = forces.Lift(q[W]);

            var u = forces.Advection(Complex<T>.MultiplyAdd(kz, uw, flux[0]).TimesI())
                + forces.Viscosity(laplacian, q[U], eddy) + lift;
            var v = forces.Advection(Complex<T>.MultiplyAdd(kz, vw, flux[n]).TimesI())
                + forces.Viscosity(laplacian, q[V], eddy);
            var w = forces.Advection(Complex<T>.MultiplyAdd(kx, uw, ky * vw).TimesI())
                + forces.Viscosity(laplacian, q[W], eddy);
            if (rotates)
            {
                // A uniform drift is geostrophic.
                var varies = kSquared / T.Max(kSquared, T.All(1e-30f));
                u += varies * forces.CoriolisX(q[V], q[W]);
                v += varies * forces.CoriolisY(q[U]);
                w += forces.CoriolisZ(q[U]);
            }

            if (isMean)
            {
                u += forces.Forcing(forcing[mode + cutoff]);
                v += forces.Forcing(thermalWind[mode + cutoff]);
            }

            if (isBalanced)
            {
                w += forces.Buoyancy(inverse * *heating);
            }

            nint place = C;
            var scalarFlux = flux + (4 * n);
            foreach (ref readonly var scalar in scalars.AsSpan())
            {
                var rate = forces.Advection(Complex<T>.MultiplyAdd(kz, scalarFlux[n], scalarFlux[0]).TimesI());
                w += forces.Buoyancy(scalar, q[place]);
                if (scalar.IsStiff)
                {
                    increment[place] = Complex<T>.MultiplyAdd(keep, increment[place], rate);
                    q[place] -= halfSpan * *heating;
                }
                else
                {
                    rate += forces.Diffusion(scalar, laplacian, q[place], eddy) + forces.Stirring(q[W]);
                    Add(q + place, increment + place, keep, weight, rate);
                }

                place++;
                scalarFlux += 2 * n;
            }

            // The tilting of k makes a divergence of its own, kx times the lift, which the pressure removes too.
            w = isWave * w;
            var pressure = inverse * Complex<T>.MultiplyAdd(kx, u + lift, Complex<T>.MultiplyAdd(ky, v, kz * w));
            Add(q + U, increment + U, keep, weight, Complex<T>.MultiplyAdd(kx, pressure, u));
            Add(q + V, increment + V, keep, weight, Complex<T>.MultiplyAdd(ky, pressure, v));
            Add(q + W, increment + W, keep, weight, Complex<T>.MultiplyAdd(kz, pressure, w));
            q += stride;
            increment += stride;
            heating += stride;
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static void Add(Complex<T>* q, Complex<T>* increment, T keep, T weight, Complex<T> force)
    {
        var sum = Complex<T>.MultiplyAdd(keep, *increment, force);
        *increment = sum;
        *q = Complex<T>.MultiplyAdd(weight, sum, *q).Flushed();
    }

    /// <summary>Ends a step by removing the divergence that rounding and the moving wavenumbers have left.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void Project(int bundle)
    {
        var (kx, ky) = state.Wavenumbers<T>(bundle);
        T horizontal = (kx * kx) + (ky * ky), offset = frame.Offsets(bundle).Next;
        var q = state.At<T>(bundle);
        var fundamental = (float)z.Fundamental;
        for (int cutoff = z.Cutoff, mode = -cutoff; mode <= cutoff; mode++, q += carried)
        {
            var kz = T.All(mode * fundamental) + offset;
            var divergence = Complex<T>.MultiplyAdd(kx, q[U], Complex<T>.MultiplyAdd(ky, q[V], kz * q[W]));
            var pressure = InverseLaplacian(T.MultiplyAdd(kz, kz, horizontal)) * divergence;
            q[U] = Complex<T>.MultiplyAdd(kx, pressure, q[U]).Flushed();
            q[V] = Complex<T>.MultiplyAdd(ky, pressure, q[V]).Flushed();
            q[W] = Complex<T>.MultiplyAdd(kz, pressure, q[W]).Flushed();
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private void StoreFields(int bundle)
    {
        for (var field = 0; field < carried; field++)
        {
            inverse.Transform(state.At<T>(bundle) + field, lines + (field * z.Points));
        }

        ToPlanes(bundle, 0, carried);
    }

    /// <summary>Writes the first lines to these fields of the planes.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void ToPlanes(int bundle, int first, nint count)
    {
        nint n = z.Points, stride = (nint)planes.LevelStride, next = (nint)planes.BundleStride, groups = state.Groups;
        var target = planes.At<T>(bundle) + first;
        var phase = frame.Phases(0) is null ? null : frame.Phases(0) + (bundle % groups);
        for (Complex<T>* line = lines, end = lines + n; line < end; line++, target += stride)
        {
            for (nint field = 0; phase is null && field < count; field++)
            {
                target[field] = line[field * n];
            }

            if (phase is not null)
            {
                for (nint field = 0; field < count; field++)
                {
                    target[field] = Complex<T>.Rotate(line[field * n], phase->Re, phase->Im);
                }

                phase += groups;
            }

            // The next bundle lies beside this one, in a pattern too scattered for the processor to foresee.
            Complex<T>.Prefetch(target + next, next);
        }
    }
}
