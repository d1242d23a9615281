using System.Runtime.CompilerServices;
using ClosureModel.Numerics.Fourier;
using static System.Runtime.CompilerServices.MethodImplOptions;
using static ClosureModel.Internal.Dns.FlowField;

namespace ClosureModel.Internal.Dns.Walls;

/// <summary>
/// Measures the flow between walls, by Parseval's theorem. Fluxes are those that the engine itself carries through the
/// faces, and the dissipation is that of its own Laplacian, so the budgets of momentum and energy close.
/// </summary>
internal sealed unsafe class Sampler<T>
    where T : unmanaged, ILanes<T>
{
    // The bundles are summed in this many fixed runs, whatever the number of threads.
    private const int Runs = 8;

    // What is summed at each level. UU, VV and UV are at its centre; VMiddle is v there times v at the middle.
    private const int UU = 0, VV = 1, VMiddle = 2, WW = 3, UW = 4, UT = 5, WT = 6, WC = 7, Gradient = 8;
    private const int UV = 9, VW = 10, SubgridWork = 11, Moments = 12;

    private readonly Engine engine;
    private readonly WalledBox box;
    private readonly SubgridModel<T>? subgrid;
    private readonly Temperature<T>[] temperatures;

    // By run, level and moment.
    private readonly T* sums;

    // By bundle: how often each mode counts in a fluctuation, and twice its kinetic energy times the height.
    private readonly T* copies;
    private readonly T* energies;

    public Sampler(Arena arena, Engine engine, SubgridModel<T>? subgrid, Temperature<T>[] temperatures)
    {
        this.subgrid = subgrid;
        (this.engine, box, this.temperatures) = (engine, (WalledBox)engine.Equation.Box, temperatures);
        sums = arena.Allocate<T>(Runs * box.Levels * Moments);
        copies = engine.State.Copies<T>(arena);
        energies = arena.Allocate<T>(engine.State.Bundles);
    }

    public void Measure(Sample sample)
    {
        var (grid, top, bundles) = (box.Heights, box.Z.Points, engine.State.Bundles);
        new Span<T>(sums, Runs * box.Levels * Moments).Clear();
        engine.Share(Runs, (worker, run) =>
        {
            for (var bundle = run * bundles / Runs; bundle < (run + 1) * bundles / Runs; bundle++)
            {
                Add(bundle, temperatures[worker], sums + (run * box.Levels * Moments));
            }
        });

        ToFaces(Total(UU), sample[Statistic.Rxx]);
        ToFaces(Total(VV), sample[Statistic.Ryy]);
        ToFaces(Total(UV), sample[Statistic.Rxy]);
        (Statistic, int)[] onFaces =
        [
            (Statistic.Rzz, WW), (Statistic.Rxz, UW), (Statistic.Ryz, VW), (Statistic.Fx, UT), (Statistic.Fz, WT),
            (Statistic.TracerFlux, WC),
        ];
        foreach (var (part, moment) in onFaces)
        {
            Array.Copy(Total(moment), sample[part], sample[part].Length);
        }

        // Lag 0 is v^2 in the two middle cells. Each further lag is taken upwards from the lower, and the reverse.
        double[] variance = Total(VV), far = Total(VMiddle), correlation = sample[Statistic.SpanwiseCorrelation];
        correlation[0] = (variance[box.Middle] + variance[box.Middle + 1]) / 2;
        for (var lag = 1; lag < correlation.Length; lag++)
        {
            correlation[lag] = (far[box.Middle + lag] + far[box.Middle + 1 - lag]) / 2;
        }

        foreach (var (x, y) in box.Pencils)
        {
            var shell = (int)((double.Hypot(x * box.X.Fundamental, y * box.Y.Fundamental) / box.ShellWidth) + 0.5);
            sample[Statistic.Spectrum][shell] += ((float*)energies)[engine.State.Lane(x, y)] / (2 * grid.Height);
        }

        double[] u = Mean(U), shear = Slope(u), spanwise = Slope(Mean(V));
        ToFaces(u, sample[Statistic.U]);
        ToFaces(Mean(V), sample[Statistic.V]);
        shear.CopyTo(sample[Statistic.Shear], 0);
        if (engine.Equation.Physics.Tracer)
        {
            Slope(Mean(C)).CopyTo(sample[Statistic.TracerGradient], 0);
        }

        var (viscosity, forcing) = (engine.Equation.Viscosity, engine.Equation.Forcing);
        var factor = engine.Equation.FactorAt(sample.Time);
        sample[Statistic.Power][0] = grid.MeanOverCells(cell => factor * forcing[cell + 1].Real * u[cell + 1])
            + (viscosity * ((u[top + 1] * shear[top]) - (u[0] * shear[0])) / grid.Height);
        sample[Statistic.Power][1] = viscosity * ((Total(Gradient).Sum() / grid.Height)
            + grid.MeanOverNodes(face => (shear[face] * shear[face]) + (spanwise[face] * spanwise[face])));
        if (subgrid is not null)
        {
            sample[Statistic.SubgridPower][0] = -Total(SubgridWork).Sum() / grid.Height;
        }
    }

    /// <summary>The mean of a field by level.</summary>
    public double[] Mean(int field) =>
        [.. Enumerable.Range(0, box.Levels).Select(level => engine.State.Mode(0, 0, level)[2 * field * T.Count])];

    private double[] Slope(double[] levels) =>
        box.Heights.Map(face => (levels[face + 1] - levels[face]) / box.Heights.NodeWidths[face]);

    private void ToFaces(double[] levels, double[] faces) => box.ToFaces(levels).CopyTo(faces, 0);

    [MethodImpl(AggressiveOptimization)]
    private double[] Total(int moment)
    {
        var total = new double[box.Levels];
        for (var level = 0; level < total.Length; level++)
        {
            T sum = default;
            for (var run = 0; run < Runs; run++)
            {
                sum += sums[(((run * total.Length) + level) * Moments) + moment];
            }

            for (var lane = 0; lane < T.Count; lane++)
            {
                total[level] += ((float*)&sum)[lane];
            }
        }

        return total;
    }

    [MethodImpl(AggressiveOptimization)]
    private void Add(int bundle, Temperature<T> temperature, T* sum)
    {
        [MethodImpl(AggressiveInlining)]
        static T Square(Complex<T> a) => Complex<T>.Dot(a, a);
        var (state, grid, middle) = (engine.State, box.Heights, box.Middle);
        temperature.Solve(state, bundle);
        var (kx, ky) = state.Wavenumbers<T>(bundle);
        T kSquared = (kx * kx) + (ky * ky), count = copies[bundle], halfCount = T.All(0.5f) * count, energy = default;
        var (stride, hasTracer) = ((nint)state.LevelStride, engine.Equation.Physics.Tracer);
        var q = state.At<T>(bundle);
        for (var level = 0; level <= box.Z.Points; level++, q += stride, sum += Moments)
        {
            var above = q + stride;
            Complex<T> w = q[W], twiceU = q[U] + above[U], heat = temperature.Values[level];
            T uu = count * Square(q[U]), vv = count * Square(q[V]), ww = count * Square(w);
            sum[UU] += uu;
            sum[VV] += vv;
            sum[WW] += ww;
            sum[VMiddle] += count * Complex<T>.Dot(q[V], state.At<T>(bundle, level > middle ? middle : middle + 1)[V]);
            sum[UW] += halfCount * Complex<T>.Dot(twiceU, w);
            sum[UV] += count * Complex<T>.Dot(q[U], q[V]);
            sum[VW] += halfCount * Complex<T>.Dot(q[V] + above[V], w);
            sum[UT] += halfCount * Complex<T>.Dot(twiceU, heat);
            sum[WT] += count * Complex<T>.Dot(w, heat);
            if (hasTracer)
            {
                sum[WC] += halfCount * Complex<T>.Dot(q[C] + above[C], w);
            }

            float cell = (float)grid.CellWidths[grid.Below(level)], gap = (float)grid.NodeWidths[level];
            var here = (T.All(cell) * (uu + vv)) + (T.All(gap) * ww);
            var slopes = T.All(1 / gap) * (Square(above[U] - q[U]) + Square(above[V] - q[V]));
            if (level > 0)
            {
                slopes += T.All(1 / cell) * Square(w - q[W - stride]);
            }

            if (subgrid is not null)
            {
                var (centre, face) = subgrid.Rates(bundle, level);
                sum[SubgridWork] += (T.All(cell) * centre * (uu + vv)) + (T.All(gap) * face * ww);
            }

            energy += here;
            sum[Gradient] += (kSquared * here) + (count * slopes);
        }

        energies[bundle] = energy;
    }
}
