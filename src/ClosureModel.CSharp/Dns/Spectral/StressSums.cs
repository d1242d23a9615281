using System.Runtime.CompilerServices;
using ClosureModel.Numerics.Fourier;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace ClosureModel.Internal.Dns;

/// <summary>A vector field of one bundle: the horizontal modes of each component, by level.</summary>
internal readonly unsafe struct VectorLines<T>
    where T : unmanaged, ILanes<T>
{
    public readonly Complex<T>* U, V, W;

    /// <summary>The horizontal components where the vertical one is. They differ only on a staggered grid.</summary>
    public readonly Complex<T>* UAtW, VAtW;

    public VectorLines(Arena arena, int levels, bool isStaggered)
    {
        U = arena.Allocate<Complex<T>>((isStaggered ? 5 : 3) * levels);
        V = U + levels;
        W = V + levels;
        UAtW = isStaggered ? W + levels : U;
        VAtW = UAtW + levels;
    }
}

/// <summary>
/// The terms of the stresses' budgets at each level, summed over bundles by Parseval's theorem. A force f on the
/// fluctuations u changes R_ij at the rate of the mean of u_i f_j + f_i u_j.
/// </summary>
internal sealed unsafe class StressSums<T>
    where T : unmanaged, ILanes<T>
{
    private const int XX = 0, YY = 1, ZZ = 2, XY = 3, XZ = 4, YZ = 5, Stresses = 6;

    private readonly Statistic[] terms;
    private readonly int levels;

    // Between walls a product lies either on the faces, which are the heights of a profile, or at the cells' centres.
    private readonly int places;

    // By term, place, level and stress.
    private readonly T* sums;

    // How often each mode of the present bundle counts, and its wavenumbers.
    private readonly T* bundle;

    public StressSums(Arena arena, Box box, Statistic[] terms)
    {
        (this.terms, levels, places) = (terms, box.HasWalls ? box.Levels : box.Z.Points, box.HasWalls ? 2 : 1);
        sums = arena.Allocate<T>(terms.Length * places * levels * Stresses);
        bundle = arena.Allocate<T>(3);
    }

    private Span<T> All => new(sums, terms.Length * places * levels * Stresses);

    public void Clear() => All.Clear();

    public void Begin(T copies, (T Kx, T Ky) wavenumbers) =>
        (bundle[0], bundle[1], bundle[2]) = (copies, wavenumbers.Kx, wavenumbers.Ky);

    public void AddForce(Statistic term, in VectorLines<T> velocity, in VectorLines<T> force) =>
        AddProducts(AtCentres(term), OnFaces(term), bundle[0], velocity, force);

    /// <summary>-2 nu du_i/dx_k du_j/dx_k. The slopes in z are staggered the other way from the velocity.</summary>
    public void AddDissipation(float viscosity, in VectorLines<T> velocity, in VectorLines<T> slopes)
    {
        T weight = T.All(-viscosity) * bundle[0], kSquared = (bundle[1] * bundle[1]) + (bundle[2] * bundle[2]);
        T* centres = AtCentres(Statistic.Dissipation), faces = OnFaces(Statistic.Dissipation);
        AddProducts(centres, faces, weight * kSquared, velocity, velocity);
        AddProducts(faces, centres, weight, slopes, slopes);
    }

    /// <summary>p (du_i/dx_j + du_j/dx_i).</summary>
    [MethodImpl(AggressiveOptimization)]
    public void AddPressureStrain(
        Statistic term, Complex<T>* pressure, Complex<T>* pressureAtW, in VectorLines<T> velocity, in VectorLines<T> slopes)
    {
        T count = bundle[0], kx = bundle[1], ky = bundle[2];
        var sum = AtCentres(term);
        for (var level = 0; level < levels; level++, sum += Stresses)
        {
            var p = count * pressure[level];
            T u = Complex<T>.Dot(p, velocity.U[level].TimesI()), v = Complex<T>.Dot(p, velocity.V[level].TimesI());
            sum[XX] += (kx + kx) * u;
            sum[YY] += (ky + ky) * v;
            sum[ZZ] += T.All(2) * Complex<T>.Dot(p, slopes.W[level]);
            sum[XY] += T.MultiplyAdd(ky, u, kx * v);
        }

        sum = OnFaces(term);
        for (var level = 0; level < levels; level++, sum += Stresses)
        {
            var p = count * pressureAtW[level];
            var w = Complex<T>.Dot(p, velocity.W[level].TimesI());
            sum[XZ] += T.MultiplyAdd(kx, w, Complex<T>.Dot(p, slopes.U[level]));
            sum[YZ] += T.MultiplyAdd(ky, w, Complex<T>.Dot(p, slopes.V[level]));
        }
    }

    /// <summary>The force -grad p, on the three stresses that the pressure can move along z.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void AddPressureForce(Complex<T>* pressureAtW, Complex<T>* slope, in VectorLines<T> velocity)
    {
        T count = bundle[0], kx = bundle[1], ky = bundle[2];
        var sum = OnFaces(Statistic.PressureTransport);
        for (var level = 0; level < levels; level++, sum += Stresses)
        {
            var push = count * slope[level];
            var sideways = count * Complex<T>.Dot(velocity.W[level], pressureAtW[level].TimesI());
            sum[ZZ] -= T.All(2) * Complex<T>.Dot(velocity.W[level], push);
            sum[XZ] -= T.MultiplyAdd(kx, sideways, Complex<T>.Dot(velocity.UAtW[level], push));
            sum[YZ] -= T.MultiplyAdd(ky, sideways, Complex<T>.Dot(velocity.VAtW[level], push));
        }
    }

    [MethodImpl(AggressiveOptimization)]
    public void Add(StressSums<T> other)
    {
        for (int i = 0, count = All.Length; i < count; i++)
        {
            sums[i] += other.sums[i];
        }
    }

    /// <summary>One term of one stress by level, summed over the lanes.</summary>
    [MethodImpl(AggressiveOptimization)]
    public double[] Total(Statistic term, int stress, bool atCentres)
    {
        var total = new double[levels];
        var lanes = (float*)((atCentres ? AtCentres(term) : OnFaces(term)) + stress);
        for (var level = 0; level < total.Length; level++, lanes += Stresses * T.Count)
        {
            var sum = 0.0;
            for (var lane = 0; lane < T.Count; lane++)
            {
                sum += lanes[lane];
            }

            total[level] = sum;
        }

        return total;
    }

    private T* OnFaces(Statistic term) => sums + (Array.IndexOf(terms, term) * places * levels * Stresses);

    private T* AtCentres(Statistic term) => OnFaces(term) + ((places - 1) * levels * Stresses);

    /// <summary>a_i b_j + b_i a_j, into the sums where the horizontal components lie and where the vertical does.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void AddProducts(T* horizontal, T* vertical, T weight, in VectorLines<T> a, in VectorLines<T> b)
    {
        for (var level = 0; level < levels; level++, horizontal += Stresses)
        {
            Complex<T> u = weight * a.U[level], v = weight * a.V[level];
            horizontal[XX] += T.All(2) * Complex<T>.Dot(u, b.U[level]);
            horizontal[YY] += T.All(2) * Complex<T>.Dot(v, b.V[level]);
            horizontal[XY] += Complex<T>.Dot(u, b.V[level]) + Complex<T>.Dot(v, b.U[level]);
        }

        for (var level = 0; level < levels; level++, vertical += Stresses)
        {
            Complex<T> w = weight * a.W[level], other = weight * b.W[level];
            vertical[ZZ] += T.All(2) * Complex<T>.Dot(w, b.W[level]);
            vertical[XZ] += Complex<T>.Dot(w, b.UAtW[level]) + Complex<T>.Dot(other, a.UAtW[level]);
            vertical[YZ] += Complex<T>.Dot(w, b.VAtW[level]) + Complex<T>.Dot(other, a.VAtW[level]);
        }
    }
}
