using System.Runtime.CompilerServices;
using ClosureModel.Numerics.Fourier;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace ClosureModel.Internal.Dns.Walls;

/// <summary>
/// The products on the staggered grid: the horizontal fluxes at the centre of a cell, and the vertical ones on its
/// bottom face. Levels must be run upwards, since each keeps its fields for the next.
/// </summary>
internal sealed unsafe class Products<T> : PlanePass<T>
    where T : unmanaged, ILanes<T>
{
    private readonly ModeArray state;
    private readonly ModeArray fluxes;
    private readonly AddedPhysics physics;

    // The level below, by strip, x and field.
    private readonly T* kept;

    public Products(Arena arena, ModeArray state, ModeArray fluxes, AddedPhysics physics)
        : base(arena, state, fluxes, physics)
    {
        (this.state, this.fluxes, this.physics) = (state, fluxes, physics);
        kept = arena.Allocate<T>((long)Strips * state.Box.X.Points * physics.Carried);
    }

    [MethodImpl(AggressiveOptimization)]
    protected override T Multiply(T* strip, int index, int level)
    {
        var box = state.Box;
        T kx = T.All((float)box.X.MaxWavenumber), ky = T.All((float)box.Y.MaxWavenumber), half = T.All(0.5f);
        T kz = T.All((float)(1 / box.Heights.NodeWidths[level])), fastest = default;
        nint n = box.X.Points, carried = physics.Carried;
        var below = kept + (index * n * carried);

        // Each point fetches a share of what the transforms in y will need, which is too scattered to be foreseen.
        int bundle = index * state.Bundles / Strips, last = (index + 1) * state.Bundles / Strips;
        for (T* point = strip, end = strip + n; point < end; point++, below += carried)
        {
            if (bundle < last)
            {
                Complex<T>.Prefetch(state.At<T>(bundle, level + 1), carried);
                Complex<T>.Prefetch(fluxes.At<T>(bundle++, level), physics.Fluxes);
            }

            T u = point[0], v = point[n], w = point[2 * n], halfW = half * below[2];
            T centreW = T.MultiplyAdd(half, w, halfW), ww = centreW * centreW;
            fastest = T.Max(fastest, T.MultiplyAdd(kx, T.Abs(u), T.MultiplyAdd(ky, T.Abs(v), kz * T.Abs(w))));
            if (carried > FlowField.C)
            {
                var c = point[3 * n];
                point[UC * n] = u * c;
                point[VC * n] = v * c;
                point[WC * n] = halfW * (c + below[3]);
                below[3] = c;
            }

            point[UU] = T.MultiplyAdd(u, u, -ww);
            point[VV * n] = T.MultiplyAdd(v, v, -ww);
            point[UV * n] = u * v;
            point[UW * n] = halfW * (u + below[0]);
            point[VW * n] = halfW * (v + below[1]);
            below[0] = u;
            below[1] = v;
            below[2] = w;
        }

        return fastest;
    }
}
