using ClosureModel.Numerics;

namespace ClosureModel.Model;

/// <summary>
/// The local model of whatever terms the <see cref="Closure"/> has. At each turnover, Newton's method finds the moments
/// and fluxes over R, and the isotropic source that holds them at rest.
/// </summary>
internal sealed class RecordedBalance : LocalBalance
{
    /// <summary>
    /// Where the losses come this close to the production, the descent does not say that there is no state.
    /// </summary>
    private const double ClearLoss = 0.02;

    private readonly LocalEquations equations;
    private readonly int size;

    /// <summary>The inputs of the <see cref="equations"/>.</summary>
    private readonly double[] x;

    public RecordedBalance(Constants c, UniformLayer layer)
        : base(c, layer)
    {
        equations = LocalEquations.Of(c, layer);
        (size, x) = (equations.Size, equations.NewInputs(c, layer));
    }

    /// <summary>A user's term counts as zero where R is below 1e-100.</summary>
    protected override double LeastTurnover => 1e-49 / Layer.Length;

    protected override Rest At(double turnover)
    {
        Span<double> results = stackalloc double[size * (size + 1)], step = results[..size];
        StartIsotropic(turnover);
        for (double last = 1, tries = 0; tries < 30; tries++)
        {
            equations.Residuals.Evaluate(x, results);
            if (tries == 0 && !AreFinite(step))
            {
                ThrowIfTermFails();
            }

            DenseSolver.Solve(results[size..], step);
            double change = Subtract(step, 1);

            // Beside a pole, rounding stops the changes from shrinking.
            if (tries > 0 && (change < 1e-9 || (last < 1e-3 && change >= last)))
            {
                return Found();
            }

            last = change;
        }

        return new(turnover, double.NaN, default, 0);
    }

    /// <summary>
    /// Newton's method on the losses over the production, from a lively turnover down, with the moments carried along.
    /// As in <see cref="LocalDescent"/>, it passes the least value only if there is no state.
    /// </summary>
    protected override bool TryDescend(out Rest? state)
    {
        Span<double> results = stackalloc double[2 * size], drift = results[size..];
        (int xz, int bz) =
            (equations.Unknowns[Unknown.Rxz], Layer.CompositionN2 < 0 ? equations.Unknowns[Unknown.Bz] : -1);
        double shear = Layer.Shear, drive = Layer.Drive, least = double.PositiveInfinity;
        double Production(ReadOnlySpan<double> of) => 2 * ((bz < 0 ? 0 : of[bz]) - (shear * of[xz]));
        state = null;
        StartIsotropic(0.5 * drive / Constants.C1);
        for (int tries = 0; tries < 40; tries++)
        {
            equations.Step.Evaluate(x, results);
            double change = Subtract(results, 1), t = x[size], production = Production(x);
            double excess = 3 * x[size - 1] / production;
            double slope = ((excess * Production(drift)) - (3 * drift[size - 1])) / production;
            bool isSpent = slope <= 0 || (t < 1e-3 * drive && excess > t * slope);
            if (change > (isSpent ? 0.02 : 0.5))
            {
                continue;
            }

            least = Math.Min(least, excess);
            if (isSpent || !(production > 0 && slope > 0))
            {
                // With rotation or composition the ratio need not be convex.
                return production > 0 && least > ClearLoss && t < 0.5 * drive / Constants.C1 && Layer.IsPlain;
            }

            double step = Math.Clamp(-excess / slope, -0.6 * t, t);
            Subtract(drift, step);
            x[size] += step;
            if (change < 1e-7 && Math.Abs(step) < 1e-7 * t)
            {
                state = Found();
                return Math.Abs(state.Value.Gain) < 1e-9;
            }
        }

        return false;
    }

    private static bool AreFinite(ReadOnlySpan<double> values)
    {
        double sum = 0;
        foreach (double value in values)
        {
            sum += value;
        }

        return double.IsFinite(sum);
    }

    private void StartIsotropic(double turnover)
    {
        Array.Clear(x, 0, size);
        (x[0], x[1], x[2], x[size]) = (1.0 / 3, 1.0 / 3, 1.0 / 3, turnover);
    }

    /// <summary>
    /// Takes a multiple of a step from the unknowns, and gives the largest relative change of a stress.
    /// </summary>
    private double Subtract(ReadOnlySpan<double> step, double factor)
    {
        double change = 0;
        for (int k = 0; k < size; k++)
        {
            x[k] -= factor * step[k];
            change = k < 4 && step[k] != 0 ? Math.Max(change, Math.Abs(factor * step[k] / x[k])) : change;
        }

        return change;
    }

    private Rest Found() => Judged(
        x[size], x[size - 1], Covariance.Of(Value), -Layer.RiPe * Value(Unknown.Fz) / Value(Unknown.Rzz));

    private double Value(Unknown unknown) => equations.Unknowns[unknown] is >= 0 and var place ? x[place] : 0;

    private void ThrowIfTermFails()
    {
        Eddies e = equations.EddiesOf(Array.ConvertAll(x, value => (Formula)value), Layer);
        var c = new Coefficients(Constants, Layer.Parent);
        if (Constants.Terms.FirstOrDefault(term => !double.IsFinite(term.Check(c, e).Value)) is { } failed)
        {
            throw failed.Fault($"in isotropic eddies with R = {e.R.Value:G4}, L = {Layer.Length:G4} and S = {Layer.Shear:G4}");
        }
    }
}
