using MathNet.Numerics.LinearAlgebra;

namespace ClosureModel.Numerics;

/// <summary>Arnoldi's estimate of the dominant eigenvalue of an operator that is too large to form.</summary>
internal static class Arnoldi
{
    /// <summary>The largest modulus of an eigenvalue, and the residual of its unit eigenvector.</summary>
    /// <param name="apply">Applies the operator in place.</param>
    /// <param name="start">A vector with a part along every eigenvector. It is overwritten.</param>
    /// <param name="size">The dimension of the Krylov space.</param>
    public static (double Modulus, double Residual) Dominant(Action<double[]> apply, double[] start, int size)
    {
        double[,] hessenberg = new double[size, size];
        var basis = new List<double[]>(size);
        double[] next = start;
        double length = Math.Sqrt(Vectors.Dot(next, next));
        while (basis.Count < size && length > 1e-100)
        {
            int column = basis.Count;
            if (column > 0)
            {
                hessenberg[column, column - 1] = length;
            }

            basis.Add(new double[next.Length]);
            Vectors.AddScaled(basis[column], 1 / length, next);
            basis[column].CopyTo(next, 0);
            apply(next);

            // Twice, since one pass of Gram-Schmidt loses orthogonality once an eigenvector has converged.
            for (int pass = 0; pass < 2 * basis.Count; pass++)
            {
                int row = pass % basis.Count;
                double overlap = Vectors.Dot(basis[row], next);
                hessenberg[row, column] += overlap;
                Vectors.AddScaled(next, -overlap, basis[row]);
            }

            length = Math.Sqrt(Vectors.Dot(next, next));
        }

        return !double.IsFinite(length) ? (double.PositiveInfinity, 0)
            : basis.Count == 0 ? (0, 0)
            : Ritz(Matrix<double>.Build.Dense(basis.Count, basis.Count, (i, j) => hessenberg[i, j]), length);
    }

    private static (double Modulus, double Residual) Ritz(Matrix<double> hessenberg, double leak)
    {
        var eigen = hessenberg.Evd(Symmetricity.Asymmetric);
        int best = eigen.EigenValues.AbsoluteMaximumIndex();

        // MathNet keeps the real and imaginary parts of a complex pair's eigenvector in adjacent columns.
        double imaginary = eigen.EigenValues[best].Imaginary;
        Matrix<double> vector = eigen.EigenVectors.SubMatrix(
            0, hessenberg.RowCount, imaginary < 0 ? best - 1 : best, imaginary == 0 ? 1 : 2);
        double last = vector.Row(hessenberg.RowCount - 1).L2Norm();
        return (eigen.EigenValues[best].Magnitude, leak * last / vector.FrobeniusNorm());
    }
}
