using System.Runtime.CompilerServices;
using ClosureModel.Numerics.Fourier;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace ClosureModel.Spectral;

/// <summary>One thread's share of the work on horizontal planes.</summary>
internal interface IPlanePass
{
    /// <summary>
    /// Replaces the velocity at one height by the momentum fluxes, and returns the fastest advection, |u| kx + |v| ky +
    /// |w| kz at the cutoff.
    /// </summary>
    float Run(int plane);
}

/// <summary>
/// Takes one plane to physical space, multiplies and comes back, all within the cache. The pressure absorbs any
/// isotropic flux, so ww is taken off the diagonal and five products are enough (Basdevant 1983).
/// </summary>
internal sealed unsafe class PlanePass<T> : IPlanePass
    where T : unmanaged, ILanes<T>
{
    private const int Products = 5;

    private readonly Fields fields;
    private readonly Axis x;
    private readonly Axis y;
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

    public PlanePass(Arena arena, Fields fields)
    {
        this.fields = fields;
        (x, y) = (fields.Box.X, fields.Box.Y);
        paddedRows = (y.Points + T.Count - 1) / T.Count * T.Count;
        inverseY = Fft<T>.Inverse(arena, y.Points, k => (long)y.Slot(k) * fields.Groups * Fields.MixedFields);
        forwardY = Fft<T>.Forward(arena, y.Points, j => j);
        alongX = new RealFft<T>(arena, x.Points, x.Cutoff);
        rows = arena.Allocate<Complex<T>>((long)Products * fields.Groups * paddedRows);
        stripModes = arena.Allocate<Complex<T>>(fields.Groups * T.Count);
        strip = arena.Allocate<T>(Products * x.Points);
        lines = arena.Allocate<Complex<T>>(Products * y.Points);
    }

    [MethodImpl(AggressiveOptimization)]
    public float Run(int plane)
    {
        var mixed = (Complex<T>*)fields.Mixed + (plane * fields.PlaneStride);
        for (var group = 0; group < fields.Groups; group++)
        {
            for (var component = 0; component < 3; component++)
            {
                inverseY.Transform(mixed + (group * Fields.MixedFields) + component, Rows(component, group));
            }
        }

        T fastest = default;
        for (var row = 0; row < paddedRows; row += T.Count)
        {
            ToPoints(row);
            fastest = T.Max(fastest, Multiply());
            ToModes(row);
        }

        for (var group = 0; group < fields.Groups; group++)
        {
            StoreFluxes(group, mixed + (group * Fields.MixedFields));
        }

        var result = 0f;
        for (var lane = 0; lane < T.Count; lane++)
        {
            result = Math.Max(result, ((float*)&fastest)[lane]);
        }

        return result;
    }

    [MethodImpl(AggressiveInlining)]
    private Complex<T>* Rows(int field, int group) => rows + (((field * fields.Groups) + group) * paddedRows);

    [MethodImpl(AggressiveOptimization)]
    private void ToPoints(int row)
    {
        for (var component = 0; component < 3; component++)
        {
            for (var group = 0; group < fields.Groups; group++)
            {
                Transpose<T>.Tile(Rows(component, group) + row, stripModes + (group * T.Count));
            }

            alongX.Inverse(stripModes, strip + (component * x.Points));
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private T Multiply()
    {
        T kx = T.All((float)x.MaxWavenumber), ky = T.All((float)y.MaxWavenumber);
        T kz = T.All((float)fields.Box.Z.MaxWavenumber), fastest = default;
        nint n = x.Points;
        for (T* point = strip, end = strip + n; point < end; point++)
        {
            T u = point[0], v = point[n], w = point[2 * n], ww = w * w;
            fastest = T.Max(fastest, T.MultiplyAdd(kx, T.Abs(u), T.MultiplyAdd(ky, T.Abs(v), kz * T.Abs(w))));
            point[0] = T.MultiplyAdd(u, u, -ww);
            point[n] = T.MultiplyAdd(v, v, -ww);
            point[2 * n] = u * v;
            point[3 * n] = u * w;
            point[4 * n] = v * w;
        }

        return fastest;
    }

    [MethodImpl(AggressiveOptimization)]
    private void ToModes(int row)
    {
        for (var product = 0; product < Products; product++)
        {
            alongX.Forward(strip + (product * x.Points), stripModes);
            for (var group = 0; group < fields.Groups; group++)
            {
                Transpose<T>.Tile(stripModes + (group * T.Count), Rows(product, group) + row);
            }
        }
    }

    /// <summary>
    /// Stores the horizontal divergences, over i, of the fluxes of u and of v, then uw and vw: one field fewer to
    /// transform in z.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    private void StoreFluxes(int group, Complex<T>* target)
    {
        nint n = y.Points, stride = fields.Groups * Fields.MixedFields;
        for (var product = 0; product < Products; product++)
        {
            forwardY.Transform(Rows(product, group), lines + (product * n));
        }

        var kx = ((T*)fields.Kx)[group];
        var fundamental = (float)y.Fundamental;
        for (int cutoff = y.Cutoff, mode = -cutoff; mode <= cutoff; mode++, target += stride)
        {
            var line = lines + y.Wrap(mode);
            var ky = T.All(mode * fundamental);
            Complex<T> uu = line[0], vv = line[n], uv = line[2 * n];
            target[0] = Complex<T>.MultiplyAdd(kx, uu, ky * uv);
            target[1] = Complex<T>.MultiplyAdd(kx, uv, ky * vv);
            target[2] = line[3 * n];
            target[3] = line[4 * n];
        }
    }
}
