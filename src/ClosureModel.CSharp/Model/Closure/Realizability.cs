using System.Runtime.CompilerServices;
using ClosureModel.Numerics;

namespace ClosureModel.Model;

/// <summary>The conditions under which stresses can be the covariance of a real velocity field.</summary>
internal static class Realizability
{
    /// <summary>In units of the flux that the local Rzz would give: where the limit begins, and its bound.</summary>
    private const double FreeFlux = 3, MostFlux = 30;

    /// <summary>
    /// The flux reaches ahead of a front, where it would drive Rzz negative and the run would diverge. Beyond a few
    /// times its local value it bends smoothly into a fast local damping: a kink would cost many short steps.
    /// The <paramref name="rate"/> is -fz / Rzz in a uniform state.
    /// </summary>
    public static (T X, T Z) LimitFluxes<T>(T fx, T fz, T rate, in Eddies<T> e)
        where T : struct, IScalar<T>
    {
        T local = rate * e.Rzz, excess = -fz - (FreeFlux * local), room = (MostFlux - FreeFlux) * local;
        T share = room / T.Sqrt((room * room) + (excess * excess) + 1e-280), kept = share * share;
        return (
            T.IfPositive(excess, (kept * fx) - (MostFlux * (1 - kept) * rate * e.Rxz), fx),
            T.IfPositive(excess, (-FreeFlux * local) - (share * excess), fz));
    }

    /// <summary>Moves stresses onto the set Rxx, Ryy, Rzz &gt;= 0 and Rxz^2 &lt;= Rxx Rzz.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Enforce(ref double xx, ref double yy, ref double zz, ref double xz)
    {
        if (xx < 0 || yy < 0 || zz < 0)
        {
            (xx, yy, zz) = (Math.Max(xx, 0), Math.Max(yy, 0), Math.Max(zz, 0));
        }

        if (xz * xz > xx * zz)
        {
            // The margin keeps the inequality true after rounding.
            xz = Math.CopySign(Math.Sqrt(xx * zz) * (1 - 1e-15), xz);
        }
    }

    /// <summary>The largest change that <see cref="Enforce"/> would make, where it is positive.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Pack Breach(Pack xx, Pack yy, Pack zz, Pack xz) => Pack.Max(
        -Pack.Min(xx, Pack.Min(yy, zz)), Pack.Abs(xz) - Pack.Sqrt(Pack.Max(xx, 0) * Pack.Max(zz, 0)));
}
