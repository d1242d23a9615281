using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;
using static System.FormattableString;

namespace ClosureModel.Analysis;

/// <summary>
/// Weighted least squares, by MathNet's Levenberg-Marquardt method on the logarithms of positive parameters, and the
/// inverse hyperbolic sines of signed ones. The model returns null where it has no answer, and the method then takes a
/// shorter step.
/// </summary>
internal sealed class LeastSquares
{
    /// <summary>A signed parameter moves in even steps below this size, and in proportion above it.</summary>
    public const double SignedUnit = 0.3;

    private const double Nudge = 1e-4;

    /// <summary>A minimum within this part of a value that has no answer lies at the edge of those that have.</summary>
    private const double EdgeWidth = 1e-3;

    /// <summary>The logarithm of how far a parameter may go from its start.</summary>
    private static readonly double Reach = Math.Log(1e12);

    /// <summary>In a logarithm. From a flat misfit the method would leap to values that are slow to rule out.</summary>
    private const double LongestStep = 1;

    /// <summary>
    /// Data cannot see a combination of parameters that moves the model by less than this part of it.
    /// </summary>
    private const double Unseen = 1e-5;

    /// <summary>
    /// A step that lowers the misfit by less than this part of it moves no parameter by a thousandth of its error.
    /// </summary>
    private const double Settled = 1e-9;

    private readonly Func<double[], double[]?> model;
    private readonly double[] observed, scales;
    private readonly int freedom;

    public LeastSquares(Func<double[], double[]?> model, double[] observed, double[] weights, int parameters)
    {
        int count = weights.Count(weight => weight > 0);
        freedom = count > parameters ? count - parameters : throw new ArgumentException(
            Invariant($"There are {count} observations with any weight, but fitting {parameters} parameter(s) with ")
            + Invariant($"an error needs at least {parameters + 1}."));

        // Scaled so that the data have unit length, which makes every tolerance relative.
        double heaviest = weights.Max();
        double[] roots = Array.ConvertAll(weights, weight => Math.Sqrt(weight / heaviest));
        double length = Vector<double>.Build.Dense(roots.Length, i => roots[i] * observed[i]).L2Norm();
        scales = length > 0
            ? Array.ConvertAll(roots, root => root / length)
            : throw new ArgumentException("The observations are all zero, so there is nothing to fit.");
        (this.model, this.observed) = (model, observed);
    }

    /// <summary>A cheaper model, for the slopes just beside the last values that had an answer.</summary>
    public Func<double[], double[]?>? Nearby { get; init; }

    /// <summary>Whether the parameter at a place may take either sign.</summary>
    public Func<int, bool> IsSigned { get; init; } = _ => false;

    /// <summary>Told the misfit whenever the model's last answer is the best yet of a minimization.</summary>
    public Action<double>? Improved { get; init; }

    /// <summary>
    /// The weighted sum of squares, relative to that of the data, or infinity where there is no answer.
    /// </summary>
    public double Misfit(double[] parameters) => Square(Residuals(model, parameters));

    /// <summary>The largest misfit that one parameter's 99.7 % confidence region holds, given the least.</summary>
    public double Plausible(double least) =>
        (least * (1 + (Math.Pow(StudentT.InvCDF(0, 1, freedom, 0.9985), 2) / freedom))) + 1e-20;

    /// <summary>
    /// The best point on the way to the nearest minimum, and whether that was reached. The start must have an answer.
    /// </summary>
    public (double[] Parameters, bool Converged) Minimize(double[] start)
    {
        // MathNet's tolerance for a step scales with its variables, so they start at 1 whatever the units.
        Vector<double> zeros = Vector<double>.Build.Dense(observed.Length);
        Vector<double> first = Vector<double>.Build.Dense(start.Length, 1), current = first;
        double[] Parameters(Vector<double> logs) => [.. start.Select((value, k) => Moved(value, k, logs[k] - 1))];

        // MathNet gives the last point that it tried, which at an edge has no answer.
        (double[] Parameters, double Misfit) best = (start, double.PositiveInfinity);
        Vector<double> Evaluate(Vector<double> logs)
        {
            bool isInReach = (logs - current).InfinityNorm() <= LongestStep && logs.InfinityNorm() < Reach;
            Vector<double>? residuals = isInReach ? Residuals(model, Parameters(logs)) : null;
            if (Square(residuals) < best.Misfit)
            {
                best = (Parameters(logs), Square(residuals));
                Improved?.Invoke(best.Misfit);
            }

            return residuals ?? zeros + (1e10 * Math.Sqrt(1 + (double.IsFinite(best.Misfit) ? best.Misfit : 0)));
        }

        // MathNet has no test of the relative gain, but it stops where the slopes are zero.
        double before = double.PositiveInfinity;
        Matrix<double> Slopes(Vector<double> logs)
        {
            (bool isSettled, before, current) =
                (best.Misfit < before && best.Misfit > (1 - Settled) * before, best.Misfit, logs.Clone());
            return isSettled ? Matrix<double>.Build.Dense(observed.Length, start.Length) : Jacobian(Parameters(logs));
        }

        var objective = ObjectiveFunction.NonlinearModel((logs, _) => Evaluate(logs), (logs, _) => Slopes(logs), zeros, zeros);
        var result = new LevenbergMarquardtMinimizer(1e-3, 1e-14, 1e-8, 1e-22, 200)
            .FindMinimum(objective, first.Clone());
        return (best.Parameters, result.ReasonForExit != ExitCondition.ExceedIterations);
    }

    /// <summary>Whether a small change of this parameter, either way, leaves the model with no answer.</summary>
    public bool IsAtEdge(double[] parameters, int k) =>
        model(Moved(parameters, k, EdgeWidth)) is null || model(Moved(parameters, k, -EdgeWidth)) is null;

    /// <summary>Whether a positive parameter has come to rest at zero, with the misfit still falling beyond.</summary>
    public bool WantsOtherSign(double[] parameters, int k)
    {
        double[] raised = [.. parameters];
        raised[k] += Nudge;
        if (IsSigned(k) || parameters[k] > 0.01 || Residuals(Nearby ?? model, parameters) is not { } here
            || Residuals(Nearby ?? model, raised) is not { } above)
        {
            return false;
        }

        Vector<double> slope = (above - here) / Nudge;
        return slope.L2Norm() > 1e-8 && here * slope / (slope * slope) > (10 * parameters[k]) + 1e-6;
    }

    /// <summary>
    /// The covariance at a minimum, from the residuals' scatter. An unseen parameter has infinite variance.
    /// </summary>
    public double[][] Covariance(double[] parameters)
    {
        Matrix<double> jacobian = Jacobian(parameters);
        var svd = jacobian.QR().R.Svd();
        double variance = Square(Residuals(Nearby ?? model, parameters)) / freedom;
        double floor = (Unseen * Math.Min(1, svd.S[0])) + 1e-8;
        int[] all = [.. Enumerable.Range(0, parameters.Length)];
        bool IsUnseen(int i) => all.Any(k => svd.S[k] <= floor && Math.Abs(svd.VT[k, i]) > 0.01);
        double Unit(int k) => IsSigned(k) ? double.Hypot(parameters[k], SignedUnit) : parameters[k];
        double Entry(int i, int j) => IsUnseen(i) || IsUnseen(j)
            ? (i == j ? double.PositiveInfinity : 0)
            : variance * Unit(i) * Unit(j)
                * all.Where(k => svd.S[k] > floor).Sum(k => svd.VT[k, i] * svd.VT[k, j] / (svd.S[k] * svd.S[k]));
        return Array.ConvertAll(all, i => Array.ConvertAll(all, j => Entry(i, j)));
    }

    private static double Square(Vector<double>? residuals) =>
        residuals is null ? double.PositiveInfinity : residuals * residuals;

    private double Moved(double value, int k, double step) => step == 0 ? value
        : IsSigned(k) ? SignedUnit * Math.Sinh(Math.Asinh(value / SignedUnit) + step)
        : value * Math.Exp(step);

    private double[] Moved(double[] parameters, int k, double step) =>
        [.. parameters.Select((value, j) => j == k ? Moved(value, k, step) : value)];

    private Vector<double>? Residuals(Func<double[], double[]?> predict, double[] parameters) =>
        predict(parameters) is { } values
            ? Vector<double>.Build.Dense(values.Length, i => scales[i] * (values[i] - observed[i]))
            : null;

    /// <summary>Central differences, or one-sided ones at the edge of the region that has answers.</summary>
    private Matrix<double> Jacobian(double[] parameters)
    {
        Vector<double> Slope(int k)
        {
            Vector<double>? At(double step) => Residuals(Nearby ?? model, Moved(parameters, k, step));
            (Vector<double>? above, Vector<double>? below) = (At(Nudge), At(-Nudge));
            double width = above is null || below is null ? Nudge : 2 * Nudge;
            return (above ?? At(0)) is { } high && (below ?? At(0)) is { } low
                ? (high - low) / width
                : Vector<double>.Build.Dense(observed.Length);
        }

        return Matrix<double>.Build.DenseOfColumnVectors(Enumerable.Range(0, parameters.Length).Select(Slope));
    }
}
