using System.Runtime.CompilerServices;
using ClosureModel.Numerics;
using static ClosureModel.Column.Unknown;

namespace ClosureModel.Column;

/// <summary>What the stress equations need to know of the turbulence at one point.</summary>
internal readonly struct Eddies<T>
    where T : struct, IScalar<T>
{
    /// <summary>The buoyancy flux may reach this many times the value that the local Rzz would give it.</summary>
    private const double FluxLimit = 30;

    public readonly T Trace, Length, InverseLengthSquared, Turnover, ViscousDamping, Diffusivity, BuoyancyX, BuoyancyZ;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Eddies(Closure closure, ReadOnlySpan<T> y, T length)
    {
        // L is zero on a wall, where these terms are not used.
        Length = T.Max(length, 1e-12);
        T inverseLength = 1 / Length;
        Trace = T.Max(y[Rxx] + y[Ryy] + y[Rzz], 0);

        // The slope of a square root is unbounded at zero, so it is dropped where there is next to no turbulence.
        T speed = Trace.Value > closure.NegligibleTrace ? T.Sqrt(Trace) : Math.Sqrt(Trace.Value);
        InverseLengthSquared = inverseLength * inverseLength;
        Turnover = speed * inverseLength;
        ViscousDamping = closure.CNu * closure.Viscosity * InverseLengthSquared;
        Diffusivity = closure.Viscosity + (closure.CTurb * speed * Length);

        // The flux reaches ahead of a front, where unlimited it would drive Rzz negative and the run would diverge.
        T limit = FluxLimit * closure.LocalFluxFactor * Length * Length * y[Rzz];
        if (-y[Fz].Value <= limit.Value)
        {
            BuoyancyX = closure.RiPe * y[Fx];
            BuoyancyZ = closure.RiPe * y[Fz];
        }
        else
        {
            BuoyancyX = limit.Value > 0 ? -closure.RiPe * y[Fx] * limit / y[Fz] : 0;
            BuoyancyZ = -closure.RiPe * limit;
        }
    }
}
