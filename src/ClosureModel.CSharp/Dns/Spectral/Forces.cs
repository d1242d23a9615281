using System.Runtime.CompilerServices;
using ClosureModel.Numerics.Fourier;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace ClosureModel.Internal.Dns;

/// <summary>
/// The physics of both engines, for a vector of modes. For the velocity, and each scalar c that it carries:
/// <code>
/// du/dt = Advection + Viscosity + Coriolis + (Lift + Forcing) e_x + sum of Buoyancy e_z - grad p,   div u = 0,
/// dc/dt = Advection + Diffusion + Stirring.
/// </code>
/// The temperature over Pe is such a scalar, with a diffusivity of 1 / Pe and a stirring of -Heating / Pe. At low Pe
/// that leaves Laplacian(temperature) = Heating. In a shearing box d/dt follows the background, S z e_x.
/// An engine supplies the derivatives and the pressure. Each term is returned times a span of time.
/// </summary>
/// <param name="equation">The coefficients.</param>
/// <param name="time">The span of time.</param>
/// <param name="fluxGain">The factor by which the engine's transforms leave the fluxes too large.</param>
/// <param name="factor">The modulation of the force, or of the background's shear.</param>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct Forces<T>(Equation equation, float time, float fluxGain, float factor = 1)
    where T : unmanaged, ILanes<T>
{
    private readonly T time = T.All(time);
    private readonly T advection = T.All(-time / fluxGain);
    private readonly T viscosity = T.All(time * (float)equation.Viscosity);
    private readonly T riPe = T.All(time * (float)equation.RiPe);
    private readonly T shear = T.All(time * factor * (float)(equation.Physics.Shear ?? 0));
    private readonly T driven = T.All(time * factor);
    private readonly T north = T.All(time * (float)equation.Coriolis.North);
    private readonly T up = T.All(time * (float)equation.Coriolis.Up);

    /// <summary>N^2 w. At low Peclet number diffusion balances it at once.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Complex<T> Heating(float stratification, Complex<T> w) => T.All(stratification) * w;

    /// <summary>-div(u q), for any field q that the flow carries.</summary>
    [MethodImpl(AggressiveInlining)]
    public Complex<T> Advection(Complex<T> divergenceOfFlux) => advection * divergenceOfFlux;

    /// <summary>Laplacian(q) / Re.</summary>
    [MethodImpl(AggressiveInlining)]
    public Complex<T> Viscosity(Complex<T> laplacian) => viscosity * laplacian;

    /// <summary>The same for a Fourier mode, with the eddy viscosity of the subgrid model added.</summary>
    [MethodImpl(AggressiveInlining)]
    public Complex<T> Viscosity(T laplacian, Complex<T> q, T eddyViscosity) =>
        T.MultiplyAdd(time, eddyViscosity, viscosity) * laplacian * q;

    /// <summary>The same for a scalar, at its own diffusivity.</summary>
    [MethodImpl(AggressiveInlining)]
    public Complex<T> Diffusion(in CarriedScalar scalar, T laplacian, Complex<T> c, T eddyViscosity) =>
        time * (T.All(scalar.Diffusivity) + eddyViscosity) * laplacian * c;

    /// <summary>RiPe times the temperature over Pe.</summary>
    [MethodImpl(AggressiveInlining)]
    public Complex<T> Buoyancy(Complex<T> temperature) => riPe * temperature;

    /// <summary>The same for any scalar.</summary>
    [MethodImpl(AggressiveInlining)]
    public Complex<T> Buoyancy(in CarriedScalar scalar, Complex<T> c) => time * T.All(scalar.Buoyancy) * c;

    /// <summary>The eastward part of -2 Omega x u: f v - F w.</summary>
    [MethodImpl(AggressiveInlining)]
    public Complex<T> CoriolisX(Complex<T> v, Complex<T> w) => (up * v) - (north * w);

    /// <summary>Its northward part: -f u.</summary>
    [MethodImpl(AggressiveInlining)]
    public Complex<T> CoriolisY(Complex<T> u) => -up * u;

    /// <summary>Its upward part: F u.</summary>
    [MethodImpl(AggressiveInlining)]
    public Complex<T> CoriolisZ(Complex<T> u) => north * u;

    /// <summary>-S w: rising fluid brings the background's slower flow with it.</summary>
    [MethodImpl(AggressiveInlining)]
    public Complex<T> Lift(Complex<T> w) => -shear * w;

    /// <summary>The case's body force.</summary>
    [MethodImpl(AggressiveInlining)]
    public Complex<T> Forcing(Complex<T> force) => driven * force;

    /// <summary>The pressure gradient of the thermal wind, which no modulation changes.</summary>
    [MethodImpl(AggressiveInlining)]
    public Complex<T> ThermalWind(Complex<T> force) => time * force;

    /// <summary>-w: a periodic scalar is the departure from a background that rises as z. Walls need none.</summary>
    [MethodImpl(AggressiveInlining)]
    public Complex<T> Stirring(Complex<T> w) => -time * w;
}
