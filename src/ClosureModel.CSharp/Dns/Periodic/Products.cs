using System.Runtime.CompilerServices;
using ClosureModel.Numerics.Fourier;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace ClosureModel.Internal.Dns.Periodic;

/// <summary>The products of fields that are all known at the same heights. The fluxes replace them in place.</summary>
internal sealed unsafe class Products<T>(Arena arena, ModeArray planes, AddedPhysics physics)
    : PlanePass<T>(arena, planes, planes, physics)
    where T : unmanaged, ILanes<T>
{
    private readonly Box box = planes.Box;
    private readonly int scalars = physics.Scalars;

    [MethodImpl(AggressiveOptimization)]
    protected override T Multiply(T* strip, int index, int level)
    {
        T kx = T.All((float)box.X.MaxWavenumber), ky = T.All((float)box.Y.MaxWavenumber);
        T kz = T.All((float)box.Z.MaxWavenumber), fastest = default;
        nint n = box.X.Points;
        for (T* point = strip, end = strip + n; point < end; point++)
        {
            T u = point[0], v = point[n], w = point[2 * n], ww = w * w;
            fastest = T.Max(fastest, T.MultiplyAdd(kx, T.Abs(u), T.MultiplyAdd(ky, T.Abs(v), kz * T.Abs(w))));
            for (nint scalar = 0; scalar < scalars; scalar++)
            {
                var c = point[(3 + scalar) * n];
                point[(UC + (3 * scalar)) * n] = u * c;
                point[(VC + (3 * scalar)) * n] = v * c;
                point[(WC + (3 * scalar)) * n] = w * c;
            }

            point[UU] = T.MultiplyAdd(u, u, -ww);
            point[VV * n] = T.MultiplyAdd(v, v, -ww);
            point[UV * n] = u * v;
            point[UW * n] = u * w;
            point[VW * n] = v * w;
        }

        return fastest;
    }
}
