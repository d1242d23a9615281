using System.Runtime.CompilerServices;
using ClosureModel.Numerics.Fourier;
using static System.Runtime.CompilerServices.MethodImplOptions;
using static ClosureModel.Internal.Dns.FlowField;

namespace ClosureModel.Internal.Dns.Walls;

/// <summary>
/// One thread's work on bundles. Within a stage, viscosity is Crank-Nicolson and the pressure is corrected by a
/// projection. The solves are for the change of each field, so their rounding is a share of that change only.
/// </summary>
internal sealed unsafe class PencilPass<T>
    where T : unmanaged, ILanes<T>
{
    private readonly Equation equation;
    private readonly ModeArray state;
    private readonly ModeArray increments;
    private readonly ModeArray fluxes;
    private readonly SubgridModel<T>? subgrid;
    private readonly Temperature<T> temperature;
    private readonly Laplacian<T> centres;
    private readonly Laplacian<T> faces;
    private readonly Laplacian<T> poisson;
    private readonly int top;
    private readonly int carried;
    private readonly float* perCell;
    private readonly float* perGap;

    // By level, in the lane of kx = 0; and zeros for the other bundles.
    private readonly Complex<T>* forcing;
    private readonly Complex<T>* unforced;

    // The forward sweeps: of the changes by level and field, and of the pressure's correction by level.
    private readonly Complex<T>* changes;
    private readonly Complex<T>* correction;

    public PencilPass(
        Arena arena,
        Equation equation,
        (ModeArray State, ModeArray Increments, ModeArray Fluxes) arrays,
        SubgridModel<T>? subgrid)
    {
        (state, increments, fluxes) = arrays;
        (this.equation, this.subgrid) = (equation, subgrid);
        var (box, grid, levels) = ((WalledBox)equation.Box, equation.Box.Heights, equation.Box.Levels);
        (top, carried) = (equation.Box.Z.Points, equation.Physics.Carried);
        temperature = new(arena, equation);
        (centres, faces) = (Laplacian<T>.AtCentres(arena, grid), Laplacian<T>.OnFaces(arena, grid));
        poisson = Laplacian<T>.AtCentres(arena, grid, noSlope: true);
        perCell = arena.Copy<float>(box.PerCell);
        perGap = arena.Copy<float>(box.PerGap);
        forcing = arena.Copy<Complex<T>>([.. equation.Forcing.Select(Complex<T>.InFirstLane)]);
        unforced = arena.Allocate<Complex<T>>(levels);
        changes = arena.Allocate<Complex<T>>(levels * carried);
        correction = arena.Allocate<Complex<T>>(levels);
    }

    [MethodImpl(AggressiveOptimization)]
    public void Advance(int bundle, Stage stage)
    {
        if (equation.RiPe > 0)
        {
            temperature.Solve(state, bundle);
        }

        if (subgrid is not null)
        {
            AddSubgridForces(bundle, stage, subgrid);
            stage = stage with { Keep = 1 };
        }

        Eliminate(bundle, stage);
        if (carried > C)
        {
            AdvanceTracer(bundle, stage);
        }

        AddChanges(bundle);
        Project(bundle, stage);
    }

    /// <summary>The mean has no divergence, and any wavenumber keeps its solve finite.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T PressureWavenumberSquared(ModeArray state, int bundle)
    {
        var (kx, ky) = state.Wavenumbers<T>(bundle);
        var least = (float)Math.Pow(Math.Min(state.Box.X.Fundamental, state.Box.Y.Fundamental) / 2, 2);
        return T.Max((kx * kx) + (ky * ky), T.All(least));
    }

    /// <summary>The explicit terms over a step, and the implicit ones over a stage.</summary>
    [MethodImpl(AggressiveInlining)]
    private Forces<T> ForcesOver(float time, float factor = 1) =>
        new(equation, time, RealFft<T>.Gain * equation.Box.X.Points * equation.Box.Y.Points, factor);

    /// <summary>Adds the explicit forces to an increment, and returns their change in this stage.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Complex<T> Explicit(Complex<T>* increment, T keep, T weight, Complex<T> forces) =>
        weight * (*increment = Complex<T>.MultiplyAdd(keep, *increment, forces));

    /// <summary>Begins the stage's increment, so that the other forces must keep all of it.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void AddSubgridForces(int bundle, Stage stage, SubgridModel<T> model)
    {
        T keep = T.All(stage.Keep), step = T.All(stage.Step);
        Complex<T>* q = state.At<T>(bundle, 1), increment = increments.At<T>(bundle, 1);
        for (var level = 1; level <= top; level++, q += carried + 1, increment += carried)
        {
            var (centre, face) = model.Rates(bundle, level);
            for (var field = 0; field < carried; field++)
            {
                var decay = step * (field == W ? face : centre);
                increment[field] = Complex<T>.MultiplyAdd(keep, increment[field], decay * q[field]);
            }
        }
    }

    /// <summary>Going up: the forces on the velocity, and the forward sweep of its viscous solve.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void Eliminate(int bundle, Stage stage)
    {
        Forces<T> step = ForcesOver(stage.Step, stage.Factor), span = ForcesOver(stage.Span);
        var (kx, ky) = state.Wavenumbers<T>(bundle);
        T kSquared = (kx * kx) + (ky * ky), keep = T.All(stage.Keep), weight = T.All(stage.Weight);
        T time = T.All(stage.Span), half = T.All(stage.Span * (float)equation.Viscosity / 2);
        T shift = T.MultiplyAdd(half, kSquared, T.All(1)), centreCarry = T.All(1), faceCarry = T.All(1);
        nint stride = carried + 1, pressure = carried, above = equation.Physics.Fluxes;
        Complex<T>* q = state.At<T>(bundle, 1), increment = increments.At<T>(bundle, 1), flux = fluxes.At<T>(bundle, 1);
        Complex<T>* change = changes + pressure, heat = temperature.Values;
        var force = bundle == state.MeanBundle ? forcing : unforced;
        for (var level = 1;
            level <= top;
            level++, q += stride, increment += pressure, change += pressure, flux += above)
        {
            var dz = T.All(perCell[level]);
            Complex<T> uw = flux[above + 2], vw = flux[above + 3], push = (time * q[pressure]).TimesI();
            centreCarry = centres.Factor(level, shift, half, centreCarry);

            var u = step.Advection(Complex<T>.MultiplyAdd(dz, uw - flux[2], flux[0].TimesI()))
                + step.Forcing(force[level]);
            u = Explicit(increment + U, keep, weight, u) + span.Viscosity(centres.Of(q + U, stride, level, kSquared));
            change[U] = centres.Eliminate(level, Complex<T>.MultiplyAdd(-kx, push, u), change[U - pressure]);

            var v = step.Advection(Complex<T>.MultiplyAdd(dz, vw - flux[3], flux[1].TimesI()));
            v = Explicit(increment + V, keep, weight, v) + span.Viscosity(centres.Of(q + V, stride, level, kSquared));
            change[V] = centres.Eliminate(level, Complex<T>.MultiplyAdd(-ky, push, v), change[V - pressure]);
            if (level < top)
            {
                faceCarry = faces.Factor(level, shift, half, faceCarry);
                var w = step.Advection(Complex<T>.MultiplyAdd(kx, uw, ky * vw).TimesI()) + step.Buoyancy(heat[level]);
                w = Explicit(increment + W, keep, weight, w) + span.Viscosity(faces.Of(q + W, stride, level, kSquared));
                w = Complex<T>.MultiplyAdd(time * T.All(perGap[level]), q[pressure] - q[stride + pressure], w);
                change[W] = faces.Eliminate(level, w, change[W - pressure]);
            }
        }
    }

    /// <summary>The tracer's whole stage. It diffuses as u does, and so shares its factors.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void AdvanceTracer(int bundle, Stage stage)
    {
        Forces<T> step = ForcesOver(stage.Step, stage.Factor), span = ForcesOver(stage.Span);
        var (kx, ky) = state.Wavenumbers<T>(bundle);
        T kSquared = (kx * kx) + (ky * ky), keep = T.All(stage.Keep), weight = T.All(stage.Weight);
        nint stride = carried + 1, fields = carried, above = equation.Physics.Fluxes;
        Complex<T>* c = state.At<T>(bundle) + C, increment = increments.At<T>(bundle) + C;
        Complex<T>* flux = fluxes.At<T>(bundle, 1), sweep = correction;
        Complex<T> change = default;
        for (var level = 1; level <= top; level++, flux += above)
        {
            var divergence = Complex<T>.MultiplyAdd(T.All(perCell[level]), flux[above + 5] - flux[5], flux[4].TimesI());
            var right = Explicit(increment + (level * fields), keep, weight, step.Advection(divergence))
                + span.Viscosity(centres.Of(c + (level * stride), stride, level, kSquared));
            sweep[level] = change = centres.Eliminate(level, right, change);
        }

        change = default;
        for (var level = top; level > 0; level--)
        {
            change = centres.Substitute(level, sweep[level], change);
            c[level * stride] = (c[level * stride] + change).Flushed();
        }
    }

    /// <summary>Going down: the back substitution of the viscous solve.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void AddChanges(int bundle)
    {
        nint stride = carried + 1, fields = carried;
        Complex<T>* q = state.At<T>(bundle, top), change = changes + (top * fields);
        Complex<T> u = default, v = default, w = default;
        for (var level = top; level > 0; level--, q -= stride, change -= fields)
        {
            q[U] += u = centres.Substitute(level, change[U], u);
            q[V] += v = centres.Substitute(level, change[V], v);
            if (level < top)
            {
                q[W] += w = faces.Substitute(level, change[W], w);
            }
        }
    }

    /// <summary>Solves for the pressure that removes the divergence, going up, and applies it, going down.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void Project(int bundle, Stage stage)
    {
        var (kx, ky) = state.Wavenumbers<T>(bundle);
        T kSquared = PressureWavenumberSquared(state, bundle), carry = T.All(1);
        nint stride = carried + 1, pressure = carried;
        Complex<T>* q = state.At<T>(bundle, 1), sweep = correction;
        Complex<T> potential = default;
        for (var level = 1; level <= top; level++, q += stride)
        {
            carry = poisson.Factor(level, kSquared, T.All(1), carry);
            var divergence = Complex<T>.MultiplyAdd(
                T.All(perCell[level]), q[W] - q[W - stride], Complex<T>.MultiplyAdd(kx, q[U], ky * q[V]).TimesI());
            sweep[level] = potential = poisson.Eliminate(level, divergence, potential);
        }

        // Over a sliver of time, the correction is rounding and says nothing of the pressure.
        var gain = T.All(stage.IsSliver ? 0 : -1 / stage.Span);
        for (var level = top; level > 0; level--)
        {
            q -= stride;
            var above = potential;
            potential = poisson.Substitute(level, sweep[level], above);
            q[U] = Complex<T>.MultiplyAdd(kx, potential.TimesI(), q[U]).Flushed();
            q[V] = Complex<T>.MultiplyAdd(ky, potential.TimesI(), q[V]).Flushed();
            q[pressure] = Complex<T>.MultiplyAdd(gain, potential, q[pressure]).Flushed();
            if (level < top)
            {
                q[W] = Complex<T>.MultiplyAdd(T.All(perGap[level]), above - potential, q[W]).Flushed();
            }
        }
    }
}
