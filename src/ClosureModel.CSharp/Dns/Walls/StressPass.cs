using System.Runtime.CompilerServices;
using ClosureModel.Numerics.Fourier;
using static System.Runtime.CompilerServices.MethodImplOptions;
using static ClosureModel.Internal.Dns.FlowField;

namespace ClosureModel.Internal.Dns.Walls;

/// <summary>
/// One thread's work on the stresses' budgets: each force on a bundle, in the engine's own differences. The pressure is
/// solved for afresh, since the state's is that of the last stage.
/// </summary>
internal sealed unsafe class StressPass<T>
    where T : unmanaged, ILanes<T>
{
    private readonly Equation equation;
    private readonly ModeArray state;
    private readonly ModeArray fluxes;
    private readonly ModeArray squares;
    private readonly SubgridModel<T>? subgrid;
    private readonly Temperature<T> temperature;
    private readonly Laplacian<T> centres;
    private readonly Laplacian<T> faces;
    private readonly Laplacian<T> poisson;
    private readonly int top;
    private readonly float* perCell;
    private readonly float* perGap;
    private readonly VectorLines<T> velocity;
    private readonly VectorLines<T> slopes;
    private readonly VectorLines<T> force;

    // By level: the divergence of the forces so far, and then the pressure; that on the faces; and its slope there.
    private readonly Complex<T>* pressure;
    private readonly Complex<T>* pressureOnFaces;
    private readonly Complex<T>* pressureSlope;

    public StressPass(
        Arena arena,
        Equation equation,
        (ModeArray State, ModeArray Fluxes, ModeArray Squares) arrays,
        SubgridModel<T>? subgrid)
    {
        (this.equation, (state, fluxes, squares), this.subgrid) = (equation, arrays, subgrid);
        var box = (WalledBox)equation.Box;
        (top, temperature) = (box.Z.Points, new(arena, equation));
        (centres, faces) = (Laplacian<T>.AtCentres(arena, box.Heights), Laplacian<T>.OnFaces(arena, box.Heights));
        poisson = Laplacian<T>.AtCentres(arena, box.Heights, noSlope: true);
        perCell = arena.Copy<float>(box.PerCell);
        perGap = arena.Copy<float>(box.PerGap);
        VectorLines<T> NewVector() => new(arena, box.Levels, isStaggered: true);
        (velocity, slopes, force) = (NewVector(), NewVector(), NewVector());
        pressure = arena.Allocate<Complex<T>>(box.Levels);
        pressureOnFaces = arena.Allocate<Complex<T>>(box.Levels);
        pressureSlope = arena.Allocate<Complex<T>>(box.Levels);
    }

    private Forces<T> Forces => new(equation, 1, RealFft<T>.Gain * equation.Box.X.Points * equation.Box.Y.Points);

    /// <param name="bundle">The bundle, whose fluxes must have been formed.</param>
    /// <param name="sums">Where the terms go.</param>
    /// <param name="mean">The mean u and v by level.</param>
    public void Add(int bundle, StressSums<T> sums, (double[] U, double[] V) mean)
    {
        new Span<Complex<T>>(pressure, top + 2).Clear();
        SetVelocity(bundle);
        sums.AddDissipation((float)equation.Viscosity, velocity, slopes);
        SetProduction(mean);
        Interpolate(force);
        sums.AddForce(Statistic.Production, velocity, force);
        SetAdvection(bundle);
        Apply(bundle, sums, Statistic.EddyTransport);
        SetViscosity(bundle);
        Apply(bundle, sums, Statistic.ViscousTransport);
        SetBuoyancy(bundle);
        Apply(bundle, sums, Statistic.Buoyancy);
        if (subgrid is not null)
        {
            SetSubgrid(bundle, subgrid);
            Apply(bundle, sums, Statistic.Subgrid);
        }

        SolveForPressure(bundle);
        sums.AddPressureStrain(Statistic.PressureStrain, pressure, pressureOnFaces, velocity, slopes);
        sums.AddPressureForce(pressureOnFaces, pressureSlope, velocity);
    }

    [MethodImpl(AggressiveOptimization)]
    private void SetVelocity(int bundle)
    {
        var q = state.At<T>(bundle, 1);
        for (var level = 1; level <= top; level++, q += state.LevelStride)
        {
            velocity.U[level] = q[U];
            velocity.V[level] = q[V];
            velocity.W[level] = q[W];
        }

        Interpolate(velocity);
        for (var face = 0; face <= top; face++)
        {
            slopes.U[face] = T.All(perGap[face]) * (velocity.U[face + 1] - velocity.U[face]);
            slopes.V[face] = T.All(perGap[face]) * (velocity.V[face + 1] - velocity.V[face]);
        }

        for (var level = 1; level <= top; level++)
        {
            slopes.W[level] = T.All(perCell[level]) * (velocity.W[level] - velocity.W[level - 1]);
            slopes.UAtW[level] = T.All(0.5f) * (slopes.U[level] + slopes.U[level - 1]);
            slopes.VAtW[level] = T.All(0.5f) * (slopes.V[level] + slopes.V[level - 1]);
        }
    }

    /// <summary>-w dU/dz, as the fluxes through a cell's two faces have it.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void SetProduction((double[] U, double[] V) mean)
    {
        for (var level = 1; level <= top; level++)
        {
            var half = T.All(-perCell[level] / 2);
            Complex<T> above = half * velocity.W[level], below = half * velocity.W[level - 1];
            force.U[level] = (Rise(mean.U, level) * above) + (Rise(mean.U, level - 1) * below);
            force.V[level] = (Rise(mean.V, level) * above) + (Rise(mean.V, level - 1) * below);
            force.W[level] = default;
        }

        [MethodImpl(AggressiveInlining)]
        static T Rise(double[] values, int face) => T.All((float)(values[face + 1] - values[face]));
    }

    [MethodImpl(AggressiveOptimization)]
    private void SetAdvection(int bundle)
    {
        var ((kx, ky), forces, above) = (state.Wavenumbers<T>(bundle), Forces, equation.Physics.Fluxes);
        var flux = fluxes.At<T>(bundle, 1);
        for (var level = 1; level <= top; level++, flux += above)
        {
            var dz = T.All(perCell[level]);
            var ww = *squares.At<T>(bundle, level);
            force.U[level] = forces.Advection((dz * (flux[above + 2] - flux[2])) + (flux[0] + (kx * ww)).TimesI());
            force.V[level] = forces.Advection((dz * (flux[above + 3] - flux[3])) + (flux[1] + (ky * ww)).TimesI());
        }

        flux = fluxes.At<T>(bundle, 2);
        for (var face = 1; face < top; face++, flux += above)
        {
            var rise = T.All(perGap[face]) * (*squares.At<T>(bundle, face + 1) - *squares.At<T>(bundle, face));
            force.W[face] = forces.Advection(rise + ((kx * flux[2]) + (ky * flux[3])).TimesI());
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private void SetViscosity(int bundle)
    {
        var ((kx, ky), forces) = (state.Wavenumbers<T>(bundle), Forces);
        var kSquared = (kx * kx) + (ky * ky);
        for (var level = 1; level <= top; level++)
        {
            force.U[level] = forces.Viscosity(centres.Of(velocity.U + level, 1, level, kSquared));
            force.V[level] = forces.Viscosity(centres.Of(velocity.V + level, 1, level, kSquared));
        }

        for (var face = 1; face < top; face++)
        {
            force.W[face] = forces.Viscosity(faces.Of(velocity.W + face, 1, face, kSquared));
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private void SetBuoyancy(int bundle)
    {
        temperature.Solve(state, bundle);
        var forces = Forces;
        for (var level = 1; level <= top; level++)
        {
            force.U[level] = force.V[level] = default;
            force.W[level] = forces.Buoyancy(temperature.Values[level]);
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private void SetSubgrid(int bundle, SubgridModel<T> model)
    {
        for (var level = 1; level <= top; level++)
        {
            var (centre, face) = model.Rates(bundle, level);
            force.U[level] = centre * velocity.U[level];
            force.V[level] = centre * velocity.V[level];
            force.W[level] = face * velocity.W[level];
        }
    }

    /// <summary>Adds the force to a term, and its divergence to the source of the pressure.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void Apply(int bundle, StressSums<T> sums, Statistic term)
    {
        var (kx, ky) = state.Wavenumbers<T>(bundle);
        for (var level = 1; level <= top; level++)
        {
            pressure[level] += (T.All(perCell[level]) * (force.W[level] - force.W[level - 1]))
                + ((kx * force.U[level]) + (ky * force.V[level])).TimesI();
        }

        Interpolate(force);
        sums.AddForce(term, velocity, force);
    }

    [MethodImpl(AggressiveOptimization)]
    private void Interpolate(in VectorLines<T> vector)
    {
        for (var face = 1; face < top; face++)
        {
            vector.UAtW[face] = T.All(0.5f) * (vector.U[face] + vector.U[face + 1]);
            vector.VAtW[face] = T.All(0.5f) * (vector.V[face] + vector.V[face + 1]);
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private void SolveForPressure(int bundle)
    {
        T kSquared = PencilPass<T>.PressureWavenumberSquared(state, bundle), carry = T.All(1);
        Complex<T> value = default;
        for (var level = 1; level <= top; level++)
        {
            carry = poisson.Factor(level, kSquared, T.All(1), carry);
            pressure[level] = value = poisson.Eliminate(level, T.All(-1) * pressure[level], value);
        }

        for (var level = top; level > 0; level--)
        {
            pressure[level] = poisson.Substitute(level, pressure[level], pressure[level + 1]);
        }

        pressureOnFaces[0] = pressure[1];
        pressureOnFaces[top] = pressure[top];
        for (var face = 1; face < top; face++)
        {
            pressureOnFaces[face] = T.All(0.5f) * (pressure[face] + pressure[face + 1]);
            pressureSlope[face] = T.All(perGap[face]) * (pressure[face + 1] - pressure[face]);
        }
    }
}
