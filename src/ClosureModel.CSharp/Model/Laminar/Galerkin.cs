using System.Numerics;
using MathNet.Numerics.Integration;
using Matrix = MathNet.Numerics.LinearAlgebra.Matrix<System.Numerics.Complex>;

namespace ClosureModel.Model;

/// <summary>
/// The integrals over z that the equations of a perturbation need. The vertical velocity is a sum of functions p, which
/// on a wall vanish with their slopes. The temperature and the vertical vorticity are sums of functions q, which
/// vanish.
/// </summary>
/// <param name="Integral">The matrix of the integrals of a weight, a conjugate function and a function.</param>
internal sealed record Galerkin(Func<Galerkin.Shape, Galerkin.Weight, Galerkin.Shape, Matrix> Integral)
{
    private readonly Dictionary<(Shape, Weight, Shape), Matrix> known = [];

    /// <summary>The functions and their derivatives.</summary>
    public enum Shape
    {
        P,
        DP,
        DDP,
        Q,
        DQ,
    }

    public enum Weight
    {
        One,
        Velocity,
        Shear,
        Stratification,
    }

    public Matrix this[Shape left, Shape right, Weight weight = Weight.One] =>
        known.TryGetValue((left, weight, right), out Matrix? found)
            ? found
            : known[(left, weight, right)] = Integral(left, weight, right);

    /// <summary>
    /// An odd number of waves exp(i m k z), given each weight's Fourier coefficients in the order of an FFT.
    /// </summary>
    public static Galerkin Periodic(int count, double height, Func<Weight, Complex[]> series) =>
        new((left, weight, right) =>
    {
        Complex[] coefficients = series(weight);
        Complex Factor(Shape shape, int place)
        {
            Complex slope = new(0, Math.Tau * (place - (count / 2)) / height);
            return shape is Shape.P or Shape.Q ? 1 : shape == Shape.DDP ? slope * slope : slope;
        }

        return Matrix.Build.Dense(count, count, (i, j) =>
            Complex.Conjugate(Factor(left, i))
            * coefficients[(i - j + coefficients.Length) % coefficients.Length] * Factor(right, j));
    });

    /// <summary>The sums of Legendre polynomials of Shen (1994), integrated by Gauss's rule.</summary>
    public static Galerkin Walled(int count, double height, Func<Weight, double, double> weightAt)
    {
        var rule = new GaussLegendreRule(-1, 1, 2 * count);
        (double[] nodes, double[] shares) = (rule.Abscissas, rule.Weights);
        double[][][] legendre = Array.ConvertAll(nodes, x => Legendre(x, count + 4));
        double Value(Shape shape, int node, int j)
        {
            int order = shape < Shape.Q ? shape - Shape.P : shape - Shape.Q;
            double[] p = legendre[node][order];
            return (order == 0 ? 1 : Math.Pow(2 / height, order)) * (shape < Shape.Q
                ? (p[j] - ((((4 * j) + 10) * p[j + 2]) - (((2 * j) + 3) * p[j + 4])) / ((2 * j) + 7))
                : p[j] - p[j + 2]);
        }

        var real = MathNet.Numerics.LinearAlgebra.Matrix<double>.Build;
        var values = Enum.GetValues<Shape>().ToDictionary(
            shape => shape, shape => real.Dense(nodes.Length, count, (node, j) => Value(shape, node, j)));
        return new((left, weight, right) =>
        {
            double[] weights = [.. nodes.Zip(shares, (x, share) => share * weightAt(weight, height * (x + 1) / 2))];
            return values[left].TransposeThisAndMultiply(real.DiagonalOfDiagonalArray(weights) * values[right])
                .Map(x => (Complex)x);
        });
    }

    /// <summary>The first polynomials at x, their slopes and their curvatures.</summary>
    private static double[][] Legendre(double x, int count)
    {
        double[] p = new double[count], slope = new double[count], bend = new double[count];
        (p[0], p[1], slope[1]) = (1, x, 1);
        for (int n = 1; n + 1 < count; n++)
        {
            p[n + 1] = ((((2 * n) + 1) * x * p[n]) - (n * p[n - 1])) / (n + 1);
            slope[n + 1] = slope[n - 1] + (((2 * n) + 1) * p[n]);
            bend[n + 1] = bend[n - 1] + (((2 * n) + 1) * slope[n]);
        }

        return [p, slope, bend];
    }
}
