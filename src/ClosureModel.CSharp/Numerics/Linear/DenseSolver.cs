namespace ClosureModel.Numerics;

/// <summary>
/// Gaussian elimination with row pivoting, for a few unknowns. Math.NET's allocates, and takes ten times as long here.
/// </summary>
internal static class DenseSolver
{
    /// <summary>Replaces b by the solution, spoils the matrix, and gives the sign of its determinant.</summary>
    /// <param name="a">Row by row. If it is singular, the solution is not finite.</param>
    /// <param name="b">The right-hand side.</param>
    public static int Solve(Span<double> a, Span<double> b)
    {
        int n = b.Length, sign = 1;
        for (int p = 0; p < n; p++)
        {
            int best = p;
            for (int i = p + 1; i < n; i++)
            {
                best = Math.Abs(a[(i * n) + p]) > Math.Abs(a[(best * n) + p]) ? i : best;
            }

            Span<double> pivots = a.Slice(p * n, n), other = a.Slice(best * n, n);
            for (int j = p; j < n && best != p; j++)
            {
                (pivots[j], other[j]) = (other[j], pivots[j]);
            }

            (b[p], b[best]) = (b[best], b[p]);
            sign = best != p == pivots[p] < 0 ? sign : -sign;
            for (int i = p + 1; i < n; i++)
            {
                Span<double> row = a.Slice(i * n, n);
                if (row[p] != 0)
                {
                    double factor = row[p] / pivots[p];
                    b[i] -= factor * b[p];
                    for (int j = p + 1; j < n; j++)
                    {
                        row[j] -= factor * pivots[j];
                    }
                }
            }
        }

        for (int i = n - 1; i >= 0; i--)
        {
            for (int j = i + 1; j < n; j++)
            {
                b[i] -= a[(i * n) + j] * b[j];
            }

            b[i] /= a[(i * n) + i];
        }

        return sign;
    }
}
