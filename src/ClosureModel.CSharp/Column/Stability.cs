using ClosureModel.Numerics;

namespace ClosureModel.Column;

/// <summary>The linear stability of a steady state.</summary>
internal static class Stability
{
    private const int KrylovSize = 12;

    /// <summary>The time in which the shear turns the eddies, averaged over the turbulent energy.</summary>
    public static double ShearTime(this ColumnSystem column, double[] y)
    {
        (_, double[] drive, _, double[] trace, _) = column.Describe(y);
        double shear = column.Grid.MeanOverNodes(i => trace[i] * drive[i]);
        return shear > 0 ? column.Grid.MeanOverNodes(i => trace[i]) / shear : column.SlowestTime;
    }

    /// <summary>Whether every small disturbance decays. The matrix must be factored at y with no shift.</summary>
    public static bool IsStable(this ColumnSystem column, double[] y) =>
        // The determinant changes sign each time that a real eigenvalue crosses zero, however slow its mode.
        !column.Differences.Matrix.IsNegative && !HasGrowingMode(column, y);

    /// <summary>Looks at the linearized evolution over longer times, until the answer is clear.</summary>
    private static bool HasGrowingMode(ColumnSystem column, double[] y)
    {
        double step = column.ShearTime(y);
        for (int steps = 8; ; steps *= 4)
        {
            (double growth, double residual) = Growth(column, y, step, steps);
            if (Math.Abs(growth - 1) > 10 * residual || steps >= 128)
            {
                return growth > 1 + residual + 1e-9;
            }

            // Longer steps show a slow mode sooner. They damp oscillations, so they cannot show that there is none.
            (growth, residual) = Growth(column, y, 2 * steps * step, 8);
            if (growth > 1.001 + (10 * residual))
            {
                return true;
            }
        }
    }

    /// <summary>
    /// The largest factor by which a mode grows in some steps, by Arnoldi's method, and its residual.
    /// </summary>
    private static (double Growth, double Residual) Growth(ColumnSystem column, double[] y, double length, int steps)
    {
        // Two stages of this L-stable, second-order method (Alexander 1977) share one factorization.
        double gamma = 1 - Math.Sqrt(0.5), shift = 1 / (gamma * length);
        double[] stage = column.Differences.NewState(), scales = new double[column.Size];
        column.Linearize(y, shift, stage);
        column.Measure(y, y, scales);
        double[] inertia = Array.ConvertAll(column.Mass, mass => mass * shift);
        double[] weights = [.. scales.Select((scale, k) => column.Mass[k] > 0 ? 1 / scale : 0)];
        void Implicit(double[] x)
        {
            Vectors.Scale(x, inertia);
            column.Solve(x);
        }

        void Evolve(double[] x)
        {
            Vectors.Scale(x, scales);
            for (int step = 0; step < steps; step++)
            {
                x.CopyTo(stage, 0);
                Implicit(stage);
                Vectors.AddScaled(stage, -1, x);
                Vectors.AddScaled(x, (1 - gamma) / gamma, stage);
                Implicit(x);
            }

            // A uniform change of a mean lasts for ever, or swings at the Coriolis frequency.
            for (int mean = 0; mean < column.Unknowns.Means; mean++)
            {
                column.RemoveMean(x, mean);
            }

            Vectors.Scale(x, weights);
        }

        var random = new Random(1);
        double[] start = column.Differences.NewState();
        foreach (Unknown unknown in column.Unknowns.All)
        {
            column.Set(start, unknown, _ => random.NextDouble() - 0.5);
        }

        column.Differences.ClearPinned(start);
        Evolve(start);
        return Arnoldi.Dominant(Evolve, start, KrylovSize);
    }
}
