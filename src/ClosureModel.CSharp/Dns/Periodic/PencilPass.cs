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

    // By kz, the force on u, v and w that is neither advection's, viscosity's nor the balanced temperature's.
    private readonly Complex<T>* bodyForces;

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
        bodyForces = arena.Allocate<Complex<T>>(3 * z.Modes);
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

        // In short loops, since the compiler gives up on inlining in a long one.
        var hasBodyForces = scalars.Length > 0 || equation.Physics.Rotation is not null || bundle == state.MeanBundle;
        if (hasBodyForces)
        {
            SetBodyForces(bundle, stage);
        }

        for (var index = 0; index < scalars.Length; index++)
        {
            AdvanceScalar(bundle, stage, index, heating, plateau);
        }

        SumForces(bundle, stage, heating, hasBodyForces ? bodyForces : null, plateau);
        AdvanceVelocity(bundle, stage);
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
        if (temperature is null)
        {
            inverse.Transform(Temperature(bundle), lines);
            ToPlanes(bundle, carried, 1);
        }
    }

    /// <summary>The modes of the temperature over Pe, laid out as a field of the state.</summary>
    [MethodImpl(AggressiveOptimization)]
    public Complex<T>* Temperature(int bundle)
    {
        if (temperature is not null)
        {
            return state.At<T>(bundle) + equation.Physics.TemperaturePlace;
        }

        var (kx, ky) = state.Wavenumbers<T>(bundle);
        var heating = Heating(bundle);
        for (var slot = 0; slot < z.Modes; slot++)
        {
            var kz = T.All((slot - z.Cutoff) * (float)z.Fundamental) + frame.Offsets(bundle).Now;
            scratch[carried * slot] = InverseLaplacian((kx * kx) + (ky * ky) + (kz * kz)) * heating[carried * slot];
        }

        return scratch;
    }

    // Finite for the uniform mode, where all that it multiplies is zero.
    [MethodImpl(AggressiveInlining)]
    public static T InverseLaplacian(T kSquared) => T.All(-1) / T.Max(kSquared, T.All(1e-30f));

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

    [MethodImpl(AggressiveInlining)]
    private Forces<T> ForcesOver(Stage stage) =>
        new(equation, stage.Step, RealFft<T>.Gain * equation.Box.Points, stage.Factor);

    /// <summary>Sets <see cref="bodyForces"/> to the Coriolis force and the forcing.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void SetBodyForces(int bundle, Stage stage)
    {
        var (forces, isMean) = (ForcesOver(stage), bundle == state.MeanBundle);
        Complex<T>* q = state.At<T>(bundle), force = bodyForces;
        for (int slot = 0, modes = z.Modes; slot < modes; slot++, q += carried, force += 3)
        {
            force[U] = forces.CoriolisX(q[V], q[W]);
            force[V] = forces.CoriolisY(q[U]);
            force[W] = forces.CoriolisZ(q[U]);
        }

        if (isMean)
        {
            // A uniform drift, in the first lane, is geostrophic.
            for (var part = 0; part < 4; part++)
            {
                *(float*)((T*)(bodyForces + (3 * z.Cutoff)) + part) = 0;
            }

            for (var slot = 0; slot < z.Modes; slot++)
            {
                bodyForces[(3 * slot) + U] += forces.Forcing(forcing[slot]);
                bodyForces[(3 * slot) + V] += forces.ThermalWind(thermalWind[slot]);
            }
        }
    }

    /// <summary>Adds a scalar's buoyancy to <see cref="bodyForces"/>, and advances it.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void AdvanceScalar(int bundle, Stage stage, int index, Complex<T>* heating, float plateau)
    {
        var (forces, scalar, fundamental) = (ForcesOver(stage), scalars[index], (float)z.Fundamental);
        var (kx, ky) = state.Wavenumbers<T>(bundle);
        T horizontal = (kx * kx) + (ky * ky), keep = T.All(stage.Keep), weight = T.All(stage.Weight);
        T offset = frame.Offsets(bundle).Now, halfSpan = temperature?.HalfSpan(stage) ?? default;
        var cusps = subgrid is null ? null : (T*)subgrid.Cusps(bundle);
        nint n = z.Points, stride = carried, place = C + index;
        Complex<T>* q = state.At<T>(bundle), increment = increments.At<T>(bundle) + place, lift = bodyForces + W;
        for (int cutoff = z.Cutoff, mode = -cutoff; mode <= cutoff; mode++)
        {
            var flux = lines + ((4 + (2 * index)) * n) + z.Wrap(mode);
            var kz = T.All(mode * fundamental) + offset;
            var rate = forces.Advection(Complex<T>.MultiplyAdd(kz, flux[n], flux[0]).TimesI());
            *lift += forces.Buoyancy(scalar, q[place]);
            if (scalar.IsStiff)
            {
                *increment = Complex<T>.MultiplyAdd(keep, *increment, rate);
                q[place] -= halfSpan * *heating;
            }
            else
            {
                var eddy = cusps is null ? default : T.All(plateau) * cusps[mode + cutoff];
                rate += forces.Diffusion(scalar, -T.MultiplyAdd(kz, kz, horizontal), q[place], eddy);
                Add(q + place, increment, keep, weight, rate + forces.Stirring(q[W]));
            }

            q += stride;
            increment += stride;
            heating += stride;
            lift += 3;
        }
    }

    /// <summary>Replaces the first three fluxes by the forces on u, v and w, less the pressure's.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void SumForces(int bundle, Stage stage, Complex<T>* heating, Complex<T>* others, float plateau)
    {
        var (forces, fundamental, isBalanced) = (ForcesOver(stage), (float)z.Fundamental, temperature is null);
        var (kx, ky) = state.Wavenumbers<T>(bundle);
        T horizontal = (kx * kx) + (ky * ky), offset = frame.Offsets(bundle).Now;
        var cusps = subgrid is null ? null : (T*)subgrid.Cusps(bundle);
        Complex<T>* q = state.At<T>(bundle), increment = increments.At<T>(bundle);
        nint n = z.Points, stride = carried;
        for (int cutoff = z.Cutoff, mode = -cutoff; mode <= cutoff; mode++)
        {
            var flux = lines + z.Wrap(mode);
            T kz = T.All(mode * fundamental) + offset, kSquared = T.MultiplyAdd(kz, kz, horizontal);
            T laplacian = -kSquared, eddy = cusps is null ? default : T.All(plateau) * cusps[mode + cutoff];
            Complex<T> uw = flux[2 * n], vw = flux[3 * n];
            var u = forces.Advection(Complex<T>.MultiplyAdd(kz, uw, flux[0]).TimesI())
                + forces.Viscosity(laplacian, q[U], eddy);
            var v = forces.Advection(Complex<T>.MultiplyAdd(kz, vw, flux[n]).TimesI())
                + forces.Viscosity(laplacian, q[V], eddy);
            var w = forces.Advection(Complex<T>.MultiplyAdd(kx, uw, ky * vw).TimesI())
                + forces.Viscosity(laplacian, q[W], eddy);
            if (others is not null)
            {
                u += others[U];
                v += others[V];
                w += others[W];
                others += 3;
            }

            if (isBalanced)
            {
                w += forces.Buoyancy(InverseLaplacian(kSquared) * *heating);
            }

            flux[0] = u;
            flux[n] = v;
            flux[2 * n] = w;
            Complex<T>.Prefetch(increment, 3);
            q += stride;
            increment += stride;
            heating += stride;
        }
    }

    /// <summary>Adds those forces, the lift and the pressure to the increment, and that to the velocity.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void AdvanceVelocity(int bundle, Stage stage)
    {
        var (forces, fundamental) = (ForcesOver(stage), (float)z.Fundamental);
        var (kx, ky) = state.Wavenumbers<T>(bundle);
        T horizontal = (kx * kx) + (ky * ky), keep = T.All(stage.Keep), weight = T.All(stage.Weight);

        // The pressure holds a plane's mean buoyancy exactly, but rounding would not.
        T isWave = horizontal / T.Max(horizontal, T.All(1e-30f)), offset = frame.Offsets(bundle).Now;
        Complex<T>* q = state.At<T>(bundle), increment = increments.At<T>(bundle);
        nint n = z.Points, stride = carried, next = (nint)state.BundleStride;
        for (int cutoff = z.Cutoff, mode = -cutoff; mode <= cutoff; mode++, q += stride, increment += stride)
        {
            var force = lines + z.Wrap(mode);
            var kz = T.All(mode * fundamental) + offset;
            Complex<T> lift = forces.Lift(q[W]), u = force[0] + lift, v = force[n], w = isWave * force[2 * n];

            // The tilting of k makes a divergence of its own, kx times the lift, which the pressure removes too.
            var pressure = InverseLaplacian(T.MultiplyAdd(kz, kz, horizontal))
                * Complex<T>.MultiplyAdd(kx, u + lift, Complex<T>.MultiplyAdd(ky, v, kz * w));
            Add(q + U, increment + U, keep, weight, Complex<T>.MultiplyAdd(kx, pressure, u));
            Add(q + V, increment + V, keep, weight, Complex<T>.MultiplyAdd(ky, pressure, v));
            Add(q + W, increment + W, keep, weight, Complex<T>.MultiplyAdd(kz, pressure, w));
            Complex<T>.Prefetch(q + next, stride);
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
