using System.Runtime.CompilerServices;
using ClosureModel.Numerics.Fourier;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace ClosureModel.Internal.Dns;

/// <summary>
/// The physics of both engines, for a vector of modes:
/// <code>
/// du/dt = Advection + Viscosity + Buoyancy e_z + Forcing e_x - grad p,   div u = 0,
/// dc/dt = Advection + Viscosity + Stirring,                              Laplacian(temperature) = Heating.
/// </code>
/// At finite Pe the last becomes Pe (d/dt temperature - Advection) = Laplacian(temperature) - Heating.
/// An engine supplies the derivatives and the pressure. Each term is returned times a span of time.
/// </summary>
/// <param name="equation">The coefficients.</param>
/// <param name="time">The span of time.</param>
/// <param name="fluxGain">The factor by which the engine's transforms leave the fluxes too large.</param>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct Forces<T>(Equation equation, float time, float fluxGain)
    where T : unmanaged, ILanes<T>
{
    private readonly T time = T.All(time);
    private readonly T advection = T.All(-time / fluxGain);
    private readonly T viscosity = T.All(time * (float)equation.Viscosity);
    private readonly T riPe = T.All(time * (float)equation.RiPe);

    /// <summary>N^2 w. At low Peclet number diffusion balances it at once.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Complex<T> Heating(float stratification, Complex<T> w) => T.All(stratification) * w;

    /// <summary>-div(u q), for any field q that the flow carries.</summary>
    [MethodImpl(AggressiveInlining)]
    public Complex<T> Advection(Complex<T> divergenceOfFlux) => advection * divergenceOfFlux;

    /// <summary>Laplacian(q) / Re. The tracer has a Schmidt number of 1.</summary>
    [MethodImpl(AggressiveInlining)]
    public Complex<T> Viscosity(Complex<T> laplacian) => viscosity * laplacian;

    /// <summary>The same, with the eddy viscosity of the subgrid model added.</summary>
    [MethodImpl(AggressiveInlining)]
    public Complex<T> Viscosity(Complex<T> laplacian, T eddyViscosity) =>
        T.MultiplyAdd(time, eddyViscosity, viscosity) * laplacian;

    /// <summary>RiPe times the temperature over Pe.</summary>
    [MethodImpl(AggressiveInlining)]
    public Complex<T> Buoyancy(Complex<T> temperature) => riPe * temperature;

    /// <summary>The case's body force.</summary>
    [MethodImpl(AggressiveInlining)]
    public Complex<T> Forcing(Complex<T> force) => time * force;

    /// <summary>-w: a periodic tracer is the departure from a background that rises as z. Walls need none.</summary>
    [MethodImpl(AggressiveInlining)]
    public Complex<T> Stirring(Complex<T> w) => -time * w;
}
