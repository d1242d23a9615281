using System.Runtime.CompilerServices;
using ClosureModel.Numerics.Fourier;
using static System.Runtime.CompilerServices.MethodImplOptions;
using static ClosureModel.Internal.Dns.FlowField;

namespace ClosureModel.Internal.Dns.Periodic;

/// <summary>
/// One thread's work on the stresses' budgets: each force on a bundle, taken from its modes to the heights. The pressure
/// obeys Laplacian(p) = div(forces), so it splits as they do: the slow part is from eddies on eddies, the rapid part from
/// the mean shear and the rotation, and the buoyant part from heat and composition.
/// </summary>
internal sealed unsafe class StressPass<T>
    where T : unmanaged, ILanes<T>
{
    private const int Slow = 0, Rapid = 1, Buoyant = 2, Parts = 3;

    private readonly Equation equation;
    private readonly ModeArray state;
    private readonly ModeArray fluxes;
    private readonly ModeArray squares;
    private readonly Axis z;
    private readonly Fft<T> fromFluxes;
    private readonly Fft<T> fromSquares;
    private readonly Fft<T> fromLine;
    private readonly Fft<T> toLine;
    private readonly VectorLines<T> velocity;
    private readonly VectorLines<T> slopes;
    private readonly VectorLines<T> force;
    private readonly Complex<T>* line;
    private readonly Complex<T>* spectra;

    // By kz: the modes to transform, with a last zero; a force's three components; and the source of each pressure.
    private readonly Complex<T>* modes;
    private readonly Complex<T>* forceModes;
    private readonly Complex<T>* sources;

    // By kz: that wavenumber, the Laplacian, and any other factor.
    private readonly T* kz;
    private readonly T* laplacian;
    private readonly T* factors;

    public StressPass(Arena arena, Equation equation, (ModeArray State, ModeArray Fluxes, ModeArray Squares) arrays)
    {
        (this.equation, (state, fluxes, squares), z) = (equation, arrays, equation.Box.Z);
        fromFluxes = Fft<T>.Forward(arena, z.Points, j => j * fluxes.LevelStride);
        fromSquares = Fft<T>.Forward(arena, z.Points, j => j * squares.LevelStride);
        fromLine = Fft<T>.Forward(arena, z.Points, j => j);
        toLine = Fft<T>.Inverse(arena, z.Points, k => z.Slot(k));
        VectorLines<T> NewVector() => new(arena, z.Points, isStaggered: false);
        (velocity, slopes, force) = (NewVector(), NewVector(), NewVector());
        line = arena.Allocate<Complex<T>>(z.Points);
        spectra = arena.Allocate<Complex<T>>(5 * z.Points);
        modes = arena.Allocate<Complex<T>>(z.Modes + 1);
        forceModes = arena.Allocate<Complex<T>>(3 * z.Modes);
        sources = arena.Allocate<Complex<T>>(Parts * z.Modes);
        kz = arena.Allocate<T>(z.Modes);
        laplacian = arena.Allocate<T>(z.Modes);
        factors = arena.Allocate<T>(z.Modes);
    }

    private Forces<T> Forces => new(equation, 1, RealFft<T>.Gain * equation.Box.Points);

    /// <param name="bundle">The bundle, whose fluxes must have been formed.</param>
    /// <param name="sums">Where the terms go.</param>
    /// <param name="offset">How far its kz lie above the nominal ones.</param>
    /// <param name="shear">dU/dz, with any background's, and dV/dz at each height.</param>
    /// <param name="temperature">The modes of the temperature over Pe, laid out as a field of the state.</param>
    [MethodImpl(AggressiveOptimization)]
    public void Add(int bundle, StressSums<T> sums, T offset, (double[] U, double[] V) shear, Complex<T>* temperature)
    {
        var (kx, ky) = state.Wavenumbers<T>(bundle);
        var (physics, stride) = (equation.Physics, equation.Physics.Carried);
        var q = state.At<T>(bundle);
        for (var slot = 0; slot < z.Modes; slot++)
        {
            kz[slot] = T.All((slot - z.Cutoff) * (float)z.Fundamental) + offset;
            laplacian[slot] = -((kx * kx) + (ky * ky) + (kz[slot] * kz[slot]));
            factors[slot] = T.All((float)equation.Viscosity) * laplacian[slot];
            sources[(Parts * slot) + Buoyant] = default;
        }

        ToLines(velocity, q, stride, null);
        ToLines(slopes, q, stride, kz, timesI: true);
        ToLines(force, q, stride, factors);
        sums.AddForce(Statistic.ViscousTransport, velocity, force);
        sums.AddDissipation((float)equation.Viscosity, velocity, slopes);
        AddAdvection(bundle, sums);
        AddProduction(bundle, sums, shear);
        if (physics.Rotation is not null)
        {
            AddCoriolis(bundle, sums);
        }

        AddBuoyancy(sums, Statistic.Buoyancy, equation.RiPe, temperature);
        if (physics.Composition is { N2: var n2 })
        {
            AddBuoyancy(sums, Statistic.CompositionBuoyancy, n2, q + physics.CompositionPlace);
        }

        AddPressure(sums);
    }

    /// <summary>After <see cref="Add"/>, for the same bundle. An eddy viscosity in k makes no pressure.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void AddSubgrid(int bundle, StressSums<T> sums, float plateau, T* cusps)
    {
        for (var slot = 0; slot < z.Modes; slot++)
        {
            factors[slot] = T.All(plateau) * cusps[slot] * laplacian[slot];
        }

        ToLines(force, state.At<T>(bundle), equation.Physics.Carried, factors);
        sums.AddForce(Statistic.Subgrid, velocity, force);
    }

    [MethodImpl(AggressiveOptimization)]
    private void AddAdvection(int bundle, StressSums<T> sums)
    {
        var (kx, ky) = state.Wavenumbers<T>(bundle);
        var (forces, n) = (Forces, z.Points);
        fromSquares.Transform(squares.At<T>(bundle), spectra + (4 * n));
        for (var field = 0; field < 4; field++)
        {
            fromFluxes.Transform(fluxes.At<T>(bundle) + field, spectra + (field * n));
        }

        Complex<T>* q = state.At<T>(bundle), result = forceModes;
        for (var slot = 0; slot < z.Modes; slot++, result += 3)
        {
            var flux = spectra + z.Wrap(slot - z.Cutoff);
            Complex<T> uw = flux[2 * n], vw = flux[3 * n], ww = flux[4 * n];
            result[U] = forces.Advection((flux[0] + (kx * ww) + (kz[slot] * uw)).TimesI());
            result[V] = forces.Advection((flux[n] + (ky * ww) + (kz[slot] * vw)).TimesI());
            result[W] = forces.Advection(((kx * uw) + (ky * vw) + (kz[slot] * ww)).TimesI());
        }

        // The background lifts u, and makes as much divergence again by tilting k.
        result = forceModes;
        for (var slot = 0; slot < z.Modes; slot++, result += 3, q += equation.Physics.Carried)
        {
            var lift = forces.Lift(q[W]);
            result[U] += lift;
            sources[(Parts * slot) + Slow] = (kx * (result[U] + lift)) + (ky * result[V]) + (kz[slot] * result[W]);
        }

        ToLines(force, forceModes, 3, null);
        sums.AddForce(Statistic.EddyTransport, velocity, force);
    }

    /// <summary>The force -w dU/dz. Twice its divergence is the share of advection's that is the mean flow's.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void AddProduction(int bundle, StressSums<T> sums, (double[] U, double[] V) shear)
    {
        var (kx, ky) = state.Wavenumbers<T>(bundle);
        for (var height = 0; height < z.Points; height++)
        {
            force.U[height] = T.All((float)-shear.U[height]) * velocity.W[height];
            force.V[height] = T.All((float)-shear.V[height]) * velocity.W[height];
            force.W[height] = default;
            line[height] = T.All(2f / z.Points) * ((kx * force.U[height]) + (ky * force.V[height]));
        }

        sums.AddForce(Statistic.Production, velocity, force);
        fromLine.Transform(line, spectra);
        for (var slot = 0; slot < z.Modes; slot++)
        {
            sources[(Parts * slot) + Slow] -= sources[(Parts * slot) + Rapid] = spectra[z.Wrap(slot - z.Cutoff)];
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private void AddCoriolis(int bundle, StressSums<T> sums)
    {
        var ((kx, ky), forces) = (state.Wavenumbers<T>(bundle), Forces);
        Complex<T>* q = state.At<T>(bundle), result = forceModes;
        for (var slot = 0; slot < z.Modes; slot++, result += 3, q += equation.Physics.Carried)
        {
            result[U] = forces.CoriolisX(q[V], q[W]);
            result[V] = forces.CoriolisY(q[U]);
            result[W] = forces.CoriolisZ(q[U]);
            sources[(Parts * slot) + Rapid] += (kx * result[U]) + (ky * result[V]) + (kz[slot] * result[W]);
        }

        ToLines(force, forceModes, 3, null);
        sums.AddForce(Statistic.Coriolis, velocity, force);
    }

    [MethodImpl(AggressiveOptimization)]
    private void AddBuoyancy(StressSums<T> sums, Statistic term, double strength, Complex<T>* scalar)
    {
        for (var slot = 0; slot < z.Modes; slot++, scalar += equation.Physics.Carried)
        {
            modes[slot] = T.All((float)strength) * *scalar;
            sources[(Parts * slot) + Buoyant] += kz[slot] * modes[slot];
        }

        toLine.Transform(modes, force.W);
        new Span<Complex<T>>(force.U, 2 * z.Points).Clear();
        sums.AddForce(term, velocity, force);
    }

    /// <summary>The sources are divergences over i. The lines of the force hold the three pressures.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void AddPressure(StressSums<T> sums)
    {
        for (var slot = 0; slot < z.Modes; slot++)
        {
            factors[slot] = PencilPass<T>.InverseLaplacian(-laplacian[slot]);
        }

        ToLines(force, sources, Parts, factors, timesI: true);
        for (var part = 0; part < Parts; part++)
        {
            var pressure = force.U + (part * z.Points);
            sums.AddPressureStrain(Statistic.SlowPressureStrain + part, pressure, pressure, velocity, slopes);
        }

        var source = sources;
        for (var slot = 0; slot < z.Modes; slot++, source += Parts)
        {
            modes[slot] = -kz[slot] * factors[slot] * (source[Slow] + source[Rapid] + source[Buoyant]);
        }

        toLine.Transform(modes, line);
        for (var height = 0; height < z.Points; height++)
        {
            force.U[height] += force.V[height] + force.W[height];
        }

        sums.AddPressureForce(force.U, line, velocity);
    }

    /// <summary>Takes three neighbouring fields to the heights, each mode times any factor.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void ToLines(in VectorLines<T> target, Complex<T>* fields, int stride, T* factor, bool timesI = false)
    {
        for (int field = 0, count = z.Modes; field < 3; field++)
        {
            var source = fields + field;
            for (var slot = 0; slot < count; slot++, source += stride)
            {
                var mode = factor is null ? *source : factor[slot] * *source;
                modes[slot] = timesI ? mode.TimesI() : mode;
            }

            toLine.Transform(modes, target.U + (field * z.Points));
        }
    }
}
