using ClosureModel.Numerics;

namespace ClosureModel.Model;

/// <summary>
/// The local model of whatever terms the <see cref="Closure"/> has. At each turnover, Newton's method finds the moments
/// and fluxes over R, and the isotropic source that holds them at rest.
/// </summary>
internal sealed class RecordedBalance : LocalBalance
{
    private readonly Unknowns unknowns;
    private readonly int size;

    /// <summary>From the unknowns, the source and the turnover: the residuals and their slopes.</summary>
    private readonly Recording equations;

    public RecordedBalance(Constants c, UniformLayer layer)
        : base(c, layer)
    {
        unknowns = new(layer.Up != 0, layer.CompositionN2 != 0, layer.Parent);
        size = unknowns.All.Length + 1;
        var tape = new Tape();
        Formula[] x = [.. Enumerable.Range(0, size + 1).Select(k => tape.Load(0, k))];
        Formula[] rates = new Formula[size];
        Eddies e = EddiesOf(x);
        unknowns.Assemble(c, e, rates, new Formula[size]);
        Formula[] residuals = [.. rates.Select((rate, k) => (rate / e.R) + (k < 3 ? x[size - 1] : 0))];
        residuals[^1] = x[0] + x[1] + x[2] - 1;
        Formula[][] slopes = tape.Slopes(residuals, x.AsSpan(0, size), [.. x.Select(_ => Formula.One)]);
        equations = tape.Extract([.. residuals, .. residuals.SelectMany((_, k) => slopes.Select(column => column[k]))]);
    }

    /// <summary>A user's term counts as zero where R is below 1e-100.</summary>
    protected override double LeastTurnover => 1e-49 / Layer.Length;

    protected override Rest At(double turnover)
    {
        double[] x = new double[size + 1], results = new double[size * (size + 1)];
        (x[0], x[1], x[2], x[size]) = (1.0 / 3, 1.0 / 3, 1.0 / 3, turnover);
        for (double last = 1, tries = 0; tries < 30; tries++)
        {
            equations.Evaluate(x, results);
            if (tries == 0 && !double.IsFinite(results[..size].Sum()))
            {
                ThrowIfTermFails(x);
            }

            Span<double> step = results.AsSpan(0, size);
            DenseSolver.Solve(results.AsSpan(size, size * size), step);
            double change = 0;
            for (int k = 0; k < size; k++)
            {
                x[k] -= step[k];
                change = k < 4 && step[k] != 0 ? Math.Max(change, Math.Abs(step[k] / x[k])) : change;
            }

            // Beside a pole, rounding stops the changes from shrinking.
            if (tries > 0 && (change < 1e-9 || (last < 1e-3 && change >= last)))
            {
                double Value(Unknown unknown) => unknowns.Has(unknown) ? x[unknowns[unknown]] : 0;
                double drag = -Layer.RiPe * Value(Unknown.Fz) / Value(Unknown.Rzz);
                return Judged(turnover, x[size - 1], Covariance.Of(Value), drag);
            }

            last = change;
        }

        return new(turnover, double.NaN, default, 0);
    }

    private Eddies EddiesOf(Formula[] x)
    {
        Eddies e = Layer.ToEddies();
        Formula speed = x[size] * Layer.Length;
        unknowns.Read(Array.ConvertAll(x, ratio => ratio * (speed * speed)), e);
        e.SetLength(Layer.Length);

        // Far from a state the ratios are huge, and their sum would lose the trace to rounding.
        (e.R, e.Speed, e.Turnover, e.Heat) = (speed * speed, speed, x[size], (1, Layer.RiPe));
        e.Buoyancy = Array.ConvertAll(e.Flux, flux => Layer.RiPe * flux);
        return e;
    }

    private void ThrowIfTermFails(double[] x)
    {
        Eddies e = EddiesOf(Array.ConvertAll(x, value => (Formula)value));
        if (Constants.Terms.FirstOrDefault(term => !double.IsFinite(term.At(e).Sum.Value)) is { } failed)
        {
            throw failed.Fault($"in isotropic eddies with R = {e.R.Value:G4}, L = {Layer.Length:G4} and S = {Layer.Shear:G4}");
        }
    }
}
