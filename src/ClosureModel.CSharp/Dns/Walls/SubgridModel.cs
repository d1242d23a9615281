using System.Runtime.CompilerServices;
using ClosureModel.Numerics.Fourier;
using static System.Runtime.CompilerServices.MethodImplOptions;
using static ClosureModel.Internal.Dns.FlowField;

namespace ClosureModel.Internal.Dns.Walls;

/// <summary>
/// The <see cref="EddyViscosity"/> between walls, where each plane has its own from its own horizontal spectrum
/// (Lamballais, Metais and Lesieur 1998). Only its cusp acts, and only along the plane: the plateau would damp the
/// streaks by the walls, which the grid barely holds, and so lower the friction.
/// </summary>
internal sealed unsafe class SubgridModel<T>
    where T : unmanaged, ILanes<T>
{
    // The bundles are summed in this many fixed runs, whatever the number of threads.
    private const int Runs = 4;

    // The last octave is two rings of modes, each half an octave wide. They are ellipses, as the kept modes are.
    private const int Rings = 2;
    private static readonly double RingRatio = Math.Sqrt(2);

    private readonly Engine engine;
    private readonly Box box;

    // By bundle: the rate of decay for a unit plateau, and the weight in each ring.
    private readonly T* decays;
    private readonly T* weights;
    private readonly double fastestDecay;

    // By run, level and ring.
    private readonly T* sums;

    // By level.
    private readonly float* plateaus;

    public SubgridModel(Arena arena, Engine engine)
    {
        var state = engine.State;
        (this.engine, box) = (engine, state.Box);
        decays = arena.Allocate<T>(state.Bundles);
        weights = arena.Allocate<T>(Rings * state.Bundles);
        sums = arena.Allocate<T>(Runs * box.Levels * Rings);
        plateaus = arena.Allocate<float>(box.Levels);
        var copies = (float*)state.Copies<T>(arena);
        foreach (var ring in box.Pencils.GroupBy(mode => RingOf(Radius(mode))).Where(ring => ring.Key < Rings))
        {
            // A ring's mean energy in a mode, times the modes in a unit of k at its middle, is the spectrum there.
            var modes = 2 * Math.PI * Math.Pow(RingRatio, -ring.Key - 0.5) * box.X.Cutoff * box.Y.Cutoff / Cutoff;
            int[] lanes = [.. ring.Select(mode => state.Lane(mode.X, mode.Y))];
            var weight = modes / (2 * lanes.Sum(lane => copies[lane]));
            var ofRing = (float*)(weights + (ring.Key * state.Bundles));
            Array.ForEach(lanes, lane => ofRing[lane] = (float)(weight * copies[lane]));
        }

        foreach (var mode in box.Pencils)
        {
            var kSquared = Math.Pow(mode.X * box.X.Fundamental, 2) + Math.Pow(mode.Y * box.Y.Fundamental, 2);
            var decay = (EddyViscosity.Cusp(Radius(mode)) - 1) * kSquared;
            ((float*)decays)[state.Lane(mode.X, mode.Y)] = (float)decay;
            fastestDecay = Math.Max(fastestDecay, decay);
        }
    }

    private double Cutoff => Math.Sqrt(box.X.MaxWavenumber * box.Y.MaxWavenumber);

    /// <summary>Measures the eddy viscosity of each plane, and returns the fastest decay that it causes.</summary>
    public double Update()
    {
        var bundles = engine.State.Bundles;
        new Span<T>(sums, Runs * box.Levels * Rings).Clear();
        engine.Share(Runs, (_, run) =>
        {
            for (var bundle = run * bundles / Runs; bundle < (run + 1) * bundles / Runs; bundle++)
            {
                AddEnergy(bundle, sums + (run * box.Levels * Rings));
            }
        });

        var largest = 0.0;
        for (var level = 1; level <= box.Z.Points; level++)
        {
            var (outer, inner) = (Spectrum(level, 0), Spectrum(level, 1));
            var slope = Math.Log(outer / inner) / Math.Log(RingRatio);
            plateaus[level] = outer > 0 && inner > 0
                ? (float)EddyViscosity.Plateau(outer * Math.Pow(RingRatio, slope / 2), slope, Cutoff)
                : 0;
            largest = Math.Max(largest, plateaus[level]);
        }

        return largest * fastestDecay;
    }

    /// <summary>The model's force on a bundle is these rates times the fields: at a cell's centre, and on its top.</summary>
    [MethodImpl(AggressiveInlining)]
    public (T Centre, T Face) Rates(int bundle, int level) =>
        (T.All(-plateaus[level]) * decays[bundle], T.All(-0.5f * (plateaus[level] + plateaus[level + 1])) * decays[bundle]);

    private static int RingOf(double radius) =>
        radius is > 0 and <= 1 ? (int)((-Math.Log(radius) / Math.Log(RingRatio)) + 1e-9) : Rings;

    /// <summary>A mode's wavenumber over the cutoff in its direction.</summary>
    private double Radius((int X, int Y) mode) => double.Hypot((double)mode.X / box.X.Cutoff, (double)mode.Y / box.Y.Cutoff);

    [MethodImpl(AggressiveOptimization)]
    private void AddEnergy(int bundle, T* sum)
    {
        T outer = weights[bundle], inner = weights[engine.State.Bundles + bundle], below = default;
        var stride = (nint)engine.State.LevelStride;
        var q = engine.State.At<T>(bundle, 1);
        for (int level = 1, top = box.Z.Points; level <= top; level++, q += stride)
        {
            var above = Complex<T>.Dot(q[W], q[W]);
            var energy = Complex<T>.Dot(q[U], q[U]) + Complex<T>.Dot(q[V], q[V]) + (T.All(0.5f) * (below + above));
            sum[level * Rings] += outer * energy;
            sum[(level * Rings) + 1] += inner * energy;
            below = above;
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private double Spectrum(int level, int ring)
    {
        T sum = default;
        for (var run = 0; run < Runs; run++)
        {
            sum += sums[(((run * box.Levels) + level) * Rings) + ring];
        }

        var total = 0.0;
        for (var lane = 0; lane < T.Count; lane++)
        {
            total += ((float*)&sum)[lane];
        }

        return total;
    }
}
