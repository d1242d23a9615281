using ClosureModel.Numerics;

namespace ClosureModel.Model;

/// <summary>The turbulence at one point: all that a term of the <see cref="Closure"/> may depend on.</summary>
internal struct Eddies<T>
    where T : struct, IScalar<T>
{
    public T Rxx, Ryy, Rzz, Rxz, Shear, Viscosity;

    /// <summary>RiPe times the heat fluxes.</summary>
    public T BuoyancyX, BuoyancyZ;

    /// <summary>What <see cref="SetLength"/> gives: R, L, sqrt(R), sqrt(R) / L and 1 / L^2.</summary>
    public T Trace, Length, Speed, Turnover, InverseLengthSquared;

    /// <summary>Completes eddies whose stresses are set.</summary>
    /// <param name="length">L. It is zero on a wall, where no term is used.</param>
    /// <param name="negligible">The slope of sqrt(R) is unbounded at zero, so it is dropped below this R.</param>
    public void SetLength(T length, T negligible = default)
    {
        Length = Scalar.Max(length, 1e-12);
        T inverseLength = 1 / Length;
        Trace = Scalar.Max(Rxx + Ryy + Rzz, 0);
        Speed = T.Sqrt(T.IfPositive(Trace - negligible, Trace, T.Held(Trace)));
        Turnover = Speed * inverseLength;
        InverseLengthSquared = inverseLength * inverseLength;
    }
}
