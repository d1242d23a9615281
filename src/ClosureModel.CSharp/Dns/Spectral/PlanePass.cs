using System.Runtime.CompilerServices;
using ClosureModel.Numerics.Fourier;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace ClosureModel.Internal.Dns;

/// <summary>
/// One thread's work on horizontal planes: it takes a plane to physical space, multiplies and comes back, all within
/// the cache. The full grid is never stored. The pressure absorbs any isotropic flux, so ww is taken off the diagonal
/// and five products are enough (Basdevant 1983).
/// </summary>
internal abstract unsafe class PlanePass<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>The products that <see cref="Multiply"/> leaves in a strip. Each scalar has the last three.</summary>
    protected const int UU = 0, VV = 1, UV = 2, UW = 3, VW = 4, UC = 5, VC = 6, WC = 7;

    private readonly ModeArray source;
    private readonly ModeArray target;
    private readonly Axis x;
    private readonly Axis y;
    private readonly int carried;
    private readonly int products;
    private readonly int groups;
    private readonly int paddedRows;
    private readonly Fft<T> inverseY;
    private readonly Fft<T> forwardY;
    private readonly RealFft<T> alongX;

    // By field, group of kx and y, with lanes along kx.
    private readonly Complex<T>* rows;

    // One strip of the plane, with lanes along y: its modes in x, and its points by field and x.
    private readonly Complex<T>* stripModes;
    private readonly T* strip;

    // By product and ky.
    private readonly Complex<T>* lines;

    // The part of the next level that has yet to be fetched, and how much of it to fetch after each transform in x.
    private readonly nint fetchEach;
    private Complex<T>* upcoming;

    /// <summary>Reads the carried fields from one array, and writes the fluxes to another or the same.</summary>
    protected PlanePass(Arena arena, ModeArray source, ModeArray target, AddedPhysics physics)
        : this(arena, source, target, physics.Carried, UC + (3 * physics.Scalars))
    {
    }

    /// <summary>Replaces the one field of an array by one product.</summary>
    protected PlanePass(Arena arena, ModeArray values)
        : this(arena, values, values, 1, 1)
    {
    }

    private PlanePass(Arena arena, ModeArray source, ModeArray target, int carried, int products)
    {
        (this.source, this.target, x, y, groups) = (source, target, source.Box.X, source.Box.Y, source.Groups);
        (this.carried, this.products) = (carried, products);
        paddedRows = Strips * T.Count;
        inverseY = Fft<T>.Inverse(arena, y.Points, k => y.Slot(k) * groups * source.BundleStride);
        forwardY = Fft<T>.Forward(arena, y.Points, j => j);
        alongX = new RealFft<T>(arena, x.Points, x.Cutoff);
        rows = arena.Allocate<Complex<T>>((long)products * groups * paddedRows);
        stripModes = arena.Allocate<Complex<T>>(groups * T.Count);
        strip = arena.Allocate<T>(products * x.Points);
        lines = arena.Allocate<Complex<T>>((VW + 1) * y.Points);
        fetchEach = source.LevelStride > source.BundleStride
            ? (nint)(source.LevelStride / (Strips * (carried + products))) + 1
            : 0;
    }

    protected int Strips => (y.Points + T.Count - 1) / T.Count;

    /// <summary>
    /// Forms the fluxes of a level, and returns its fastest advection. With <paramref name="store"/> false the level is
    /// only shown to <see cref="Multiply"/>. Any <paramref name="phases"/>, by group, are taken off the fluxes.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public float Run(int level, bool store = true, Complex<T>* phases = null)
    {
        for (var group = 0; group < groups; group++)
        {
            for (var field = 0; field < carried; field++)
            {
                inverseY.Transform(source.At<T>(group, level) + field, Rows(field, group));
            }
        }

        T fastest = default;
        upcoming = source.At<T>(0, level + 1);
        for (int index = 0, row = 0; row < paddedRows; index++, row += T.Count)
        {
            ToPoints(row);
            fastest = T.Max(fastest, Multiply(strip, index, level));
            if (store)
            {
                ToModes(row);
            }
        }

        for (var group = 0; store && group < groups; group++)
        {
            var phase = phases is null ? null : phases + group;
            if (products == 1)
            {
                StoreProduct(group, level, phase);
                continue;
            }

            StoreMomentumFluxes(group, level, phase);
            for (var scalar = 0; scalar < carried - 3; scalar++)
            {
                StoreScalarFluxes(group, level, scalar, phase);
            }
        }

        var result = 0f;
        for (var lane = 0; lane < T.Count; lane++)
        {
            result = Math.Max(result, ((float*)&fastest)[lane]);
        }

        return result;
    }

    /// <summary>
    /// Replaces the carried fields of a strip, which follow one another at intervals of the points in x, by their
    /// products. Returns the largest |u| kx + |v| ky + |w| kz, for the highest wavenumbers.
    /// </summary>
    protected abstract T Multiply(T* strip, int index, int level);

    [MethodImpl(AggressiveInlining)]
    private static void Store(Complex<T>* target, Complex<T> flux, Complex<T>* phase)
    {
        T re = flux.Re, im = flux.Im;
        if (phase is not null)
        {
            (re, im) = (T.MultiplyAdd(re, phase->Re, im * phase->Im), T.MultiplyAdd(im, phase->Re, -(re * phase->Im)));
        }

        ((T*)target)[0] = re;
        ((T*)target)[1] = im;
    }

    [MethodImpl(AggressiveInlining)]
    private Complex<T>* Rows(int field, int group) => rows + (((field * groups) + group) * paddedRows);

    /// <summary>The transform in y reads a level in an order that the processor cannot foresee.</summary>
    [MethodImpl(AggressiveInlining)]
    private void FetchAhead()
    {
        Complex<T>.Prefetch(upcoming, fetchEach);
        upcoming += fetchEach;
    }

    [MethodImpl(AggressiveOptimization)]
    private void ToPoints(int row)
    {
        for (var field = 0; field < carried; field++)
        {
            for (var group = 0; group < groups; group++)
            {
                Transpose<T>.Tile(Rows(field, group) + row, stripModes + (group * T.Count));
            }

            alongX.Inverse(stripModes, strip + (field * x.Points));
            FetchAhead();
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private void ToModes(int row)
    {
        for (var product = 0; product < products; product++)
        {
            alongX.Forward(strip + (product * x.Points), stripModes);
            FetchAhead();
            for (var group = 0; group < groups; group++)
            {
                Transpose<T>.Tile(stripModes + (group * T.Count), Rows(product, group) + row);
            }
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private void StoreProduct(int group, int level, Complex<T>* phase)
    {
        var stride = TransformRows(group, 0, 0).Stride;
        var product = target.At<T>(group, level);
        for (int cutoff = y.Cutoff, mode = -cutoff; mode <= cutoff; mode++, product += stride)
        {
            Store(product, lines[y.Wrap(mode)], phase);
        }
    }

    /// <summary>Stores the horizontal divergences, over i, of the fluxes of u and of v, and then uw and vw.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void StoreMomentumFluxes(int group, int level, Complex<T>* phase)
    {
        var (n, stride) = TransformRows(group, UU, VW);
        var (kx, fundamental) = (target.Wavenumbers<T>(group).Kx, (float)y.Fundamental);
        var fluxes = target.At<T>(group, level);
        for (int cutoff = y.Cutoff, mode = -cutoff; mode <= cutoff; mode++, fluxes += stride)
        {
            var line = lines + y.Wrap(mode);
            var ky = T.All(mode * fundamental);
            Complex<T> uu = line[UU], vv = line[VV * n], uv = line[UV * n];
            Store(fluxes, Complex<T>.MultiplyAdd(kx, uu, ky * uv), phase);
            Store(fluxes + 1, Complex<T>.MultiplyAdd(kx, uv, ky * vv), phase);
            Store(fluxes + 2, line[UW * n], phase);
            Store(fluxes + 3, line[VW * n], phase);
        }
    }

    /// <summary>Stores the horizontal divergence, over i, of the flux of a scalar c, and then wc.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void StoreScalarFluxes(int group, int level, int scalar, Complex<T>* phase)
    {
        var (n, stride) = TransformRows(group, UC + (3 * scalar), WC + (3 * scalar));
        var (kx, fundamental) = (target.Wavenumbers<T>(group).Kx, (float)y.Fundamental);
        var fluxes = target.At<T>(group, level) + (2 * scalar);
        for (int cutoff = y.Cutoff, mode = -cutoff; mode <= cutoff; mode++, fluxes += stride)
        {
            var line = lines + y.Wrap(mode);
            Store(fluxes + 4, Complex<T>.MultiplyAdd(kx, line[0], T.All(mode * fundamental) * line[n]), phase);
            Store(fluxes + 5, line[2 * n], phase);
        }
    }

    /// <summary>Fills the lines, and returns their length and the target's stride in ky.</summary>
    [MethodImpl(AggressiveInlining)]
    private (nint Length, nint Stride) TransformRows(int group, int first, int last)
    {
        for (var product = first; product <= last; product++)
        {
            forwardY.Transform(Rows(product, group), lines + ((product - first) * y.Points));
        }

        return (y.Points, (nint)(groups * target.BundleStride));
    }
}
