using System.Runtime.CompilerServices;
using ClosureModel.Numerics.Fourier;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace ClosureModel.Internal.Dns;

/// <summary>
/// Measures the budgets of the six stresses, from the forces that an engine applies. Each kind of transport is what a
/// force does besides its local effect: advection's less the production, the pressure's less the pressure-strain, and
/// viscosity's less the dissipation. So no profile is differentiated.
/// </summary>
internal sealed unsafe class StressSampler<T>
    where T : unmanaged, ILanes<T>
{
    // The bundles are summed in this many fixed runs, whatever the number of threads.
    private const int Runs = 8;

    private readonly Engine engine;
    private readonly Statistic[] terms;
    private readonly StressSums<T>[] sums;
    private readonly Squaring[] squarings;
    private readonly T* copies;

    public StressSampler(Arena arena, Engine engine)
    {
        var (box, physics) = (engine.Equation.Box, engine.Equation.Physics);
        this.engine = engine;
        terms = [.. Sample.StressTerms.Where(term => term != Statistic.Growth && Sample.Length(term, box, physics) > 0)];
        sums = [.. Enumerable.Range(0, Runs).Select(_ => new StressSums<T>(arena, box, terms))];
        Squares = new(arena, box, T.Count, box.Z.Points + 2, 1, byLevel: true);
        squarings = engine.ForEachThread(() => new Squaring(arena, Squares));
        copies = engine.State.Copies<T>(arena);
    }

    /// <summary>The flux ww by level, which the engines leave to the pressure. It is needed to tell the two apart.</summary>
    public ModeArray Squares { get; }

    /// <summary>Fills a level of <see cref="Squares"/>, from the mean of w at that level and at another.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Square(int worker, ModeArray velocity, int level, int other, Complex<T>* phases = null)
    {
        for (var bundle = 0; bundle < velocity.Bundles; bundle++)
        {
            *Squares.At<T>(bundle, level) =
                T.All(0.5f) * (velocity.At<T>(bundle, level)[FlowField.W] + velocity.At<T>(bundle, other)[FlowField.W]);
        }

        squarings[worker].Run(level, phases: phases);
    }

    /// <param name="sample">Gets every term but the growth, which takes more than one sample.</param>
    /// <param name="add">Adds, on a worker, the terms of a bundle to some sums.</param>
    /// <param name="toFaces">On a staggered grid, takes values from the cells' centres to the heights.</param>
    public void Measure(Sample sample, Action<int, int, StressSums<T>> add, Func<double[], double[]>? toFaces = null)
    {
        var (state, heights) = (engine.State, sample.Box.Heights.Count);
        engine.Share(Runs, (worker, run) =>
        {
            sums[run].Clear();
            for (var bundle = run * state.Bundles / Runs; bundle < (run + 1) * state.Bundles / Runs; bundle++)
            {
                sums[run].Begin(copies[bundle], state.Wavenumbers<T>(bundle));
                add(worker, bundle, sums[run]);
            }
        });

        Array.ForEach(sums[1..], sums[0].Add);
        for (var stress = 0; stress < Sample.Stresses.Length; stress++)
        {
            Span<double> Of(Statistic term) => sample[term].AsSpan(stress * heights, heights);
            foreach (var term in terms)
            {
                sums[0].Total(term, stress, atCentres: false).AsSpan(0, heights).CopyTo(Of(term));
                if (toFaces is not null)
                {
                    Sample.AddTo(Of(term), toFaces(sums[0].Total(term, stress, atCentres: true)));
                }
            }

            Sample.AddTo(Of(Statistic.EddyTransport), Of(Statistic.Production), -1);
            Sample.AddTo(Of(Statistic.ViscousTransport), Of(Statistic.Dissipation), -1);
            var isMoved = Sample.Stresses[stress] is Statistic.Rzz or Statistic.Rxz or Statistic.Ryz;
            foreach (var part in terms)
            {
                if (isMoved && part is >= Statistic.PressureStrain and <= Statistic.BuoyantPressureStrain)
                {
                    Sample.AddTo(Of(Statistic.PressureTransport), Of(part), -1);
                }
            }
        }
    }

    private sealed class Squaring(Arena arena, ModeArray values) : PlanePass<T>(arena, values)
    {
        private readonly int points = values.Box.X.Points;

        [MethodImpl(AggressiveOptimization)]
        protected override T Multiply(T* strip, int index, int level)
        {
            for (var point = 0; point < points; point++)
            {
                strip[point] *= strip[point];
            }

            return default;
        }
    }
}
