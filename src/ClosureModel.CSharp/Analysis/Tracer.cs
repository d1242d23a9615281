using System.Collections.Immutable;
using ClosureModel.Numerics;
using static System.FormattableString;

namespace ClosureModel;

/// <summary>The concentration of a passive tracer at one time.</summary>
public sealed class Tracer
{
    private Tracer(double time, Grid grid, double[] cells)
    {
        int count = grid.IsPeriodic ? grid.Count : grid.Count - 1;
        Time = time;
        Z = [.. grid.Centres.AsSpan(0, count)];
        Concentration = [.. cells.AsSpan(0, count)];
        Total = grid.Height * grid.MeanOverCells(i => cells[i]);
    }

    /// <summary>The time.</summary>
    public double Time { get; }

    /// <summary>The heights, midway between the profile's grid points.</summary>
    public ImmutableArray<double> Z { get; }

    /// <summary>The concentration at each height.</summary>
    public ImmutableArray<double> Concentration { get; }

    /// <summary>The integral of the concentration over z, which mixing conserves.</summary>
    public double Total { get; }

    /// <inheritdoc/>
    public override string ToString() =>
        Invariant(
            $"Tracer at t = {Time:G6}: from {Concentration.Min():G5} to {Concentration.Max():G5}, total {Total:G8}");

    /// <summary>Diffuses a concentration on the cells by a diffusivity on the nodes. Nothing crosses an end.</summary>
    internal static ImmutableArray<Tracer> Mix(Grid grid, double[] diffusivity, double[] start, double[] times, Job job)
    {
        if (!grid.IsPeriodic)
        {
            diffusivity[0] = diffusivity[^1] = 0;
        }

        // Mixing ignores a constant and a factor, so the solver sees only the variations, at unit size.
        double mean = grid.MeanOverCells(i => start[i]), size = Math.Max(start.Max(c => Math.Abs(c - mean)), 1e-300);
        var system = new Diffusion(grid, diffusivity);
        double[] state = system.Layout.Arrange(grid.Map(i => (start[i] - mean) / size)), between = [.. state];
        var stepper = new Rosenbrock(system, state, 1e-7, 1e-6 * times[^1]);
        Tracer At(double time)
        {
            while (stepper.Time < time)
            {
                stepper.TryStep();
                job.Report(stepper.Time / times[^1]);
            }

            stepper.Interpolate(time, between);
            return new(time, grid, grid.Map(i => mean + (size * between[system.Layout[i, 0]])));
        }

        return [.. times.Select(time => time == 0 ? new Tracer(0, grid, start) : At(time))];
    }

    private sealed class Fick(double[] diffusivities) : IPointEquations
    {
        public double[] Mass => [1];

        public double[][] Given => [diffusivities];

        public void Evaluate(ReadOnlySpan<Formula> y, Span<Formula> source, Span<Formula> diffusivity) =>
            source[0] = -y[1] * y[0];
    }

    private sealed class Diffusion(Grid grid, double[] diffusivity) : IStiffSystem
    {
        private readonly StaggeredSystem differences =
            new(new Fick(diffusivity), grid, [new(new double[grid.Count], 0)], []);

        public Layout Layout => differences.Layout;

        public double[] Mass { get; } = [1];

        public void Rates(double[] y, double[] rates) => differences.Rates(y, rates);

        public void Linearize(double[] y, double shift, double[] rates)
        {
            differences.Assemble(y, [shift], rates);
            differences.Matrix.Factor();
        }

        public void Solve(double[] b)
        {
            // The fluxes conserve the total, but a very long step magnifies the solve's round-off in it.
            differences.Matrix.Solve(b);
            double drift = grid.MeanOverCells(i => b[Layout[i, 0]]);
            for (int i = 0; i < grid.Count; i++)
            {
                b[Layout[i, 0]] -= drift;
            }
        }

        public double RelativeSize(double[] error, double[] before, double[] after) =>
            Math.Sqrt(Vectors.Dot(error, error) / grid.Count);
    }
}
