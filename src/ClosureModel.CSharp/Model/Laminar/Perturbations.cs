using System.Numerics;
using MathNet.Numerics.IntegralTransforms;
using MathNet.Numerics.LinearAlgebra;
using static ClosureModel.Model.Galerkin;
using static ClosureModel.Model.Galerkin.Shape;
using static System.FormattableString;
using Matrix = MathNet.Numerics.LinearAlgebra.Matrix<System.Numerics.Complex>;

namespace ClosureModel.Model;

/// <summary>
/// The exact equations of a small perturbation exp(i kx x + i ky y + s t) of a laminar flow U(z), at low Pe. With
/// Lap = d2/dz2 - k^2 they are those of Orr and Sommerfeld, with the buoyancy of a temperature that follows w at once:
/// <code>(s + i kx U - Lap / Re) Lap w - i kx U'' w = -k^2 RiPe T,    Lap T = n w.</code>
/// </summary>
internal sealed class Perturbations
{
    /// <summary>The most functions of z. One set of eigenvalues then takes seconds.</summary>
    public const int MostFunctions = 301;

    private const int Samples = 4096;

    private readonly Case flowCase;
    private readonly Func<int, Galerkin> newBasis;
    private readonly Dictionary<int, Galerkin> bases = [];

    public Perturbations(Case c)
    {
        flowCase = Uncovered(c) is { } what
            ? throw new ArgumentException($"The exact stability of the laminar flow does not cover {what}.")
            : c;
        if (c.Boundary == Boundary.Walls)
        {
            (double bend, double sliding) =
                (c.Reynolds * c.Flow.Curve.Constant!.Value, 2 * c.Flow.WallSpeed / c.Height);
            newBasis = count => Walled(count, c.Height, (weight, z) => weight switch
            {
                Weight.One => 1,
                Weight.Velocity => (bend * z * (c.Height - z) / 2) + (sliding * z),
                Weight.Shear => (bend * ((c.Height / 2) - z)) + sliding,
                _ => c.Stratification.At(z),
            });
            (Speed, Wavenumbers) =
                ((bend * c.Height * c.Height / 8) + c.Flow.WallSpeed, (0.4 / c.Height, 4 / c.Height));

            // The viscous layers of a mode are Re^-1/2 thick, and the nodes crowd at a wall as 1 / count^2.
            LeastFunctions = 12 + (int)(2.5 * Math.Pow(Speed * c.Height * c.Reynolds / 2, 0.25));
            return;
        }

        var grid = Numerics.Grid.Periodic(c.Height, Samples);
        LaminarFlow laminar = LaminarFlow.On(grid, c.Flow, c.Reynolds);
        Complex[] velocity = Series(grid.Map(i => grid.CellsToNode(laminar.Velocity, i)));
        Complex[] shear = Series(laminar.Shear);
        Complex[] one = [1, .. new Complex[Samples - 1]];
        Complex[] layers = c.Stratification.Constant is null
            ? Series(Array.ConvertAll(grid.Nodes, c.Stratification.At))
            : one;
        newBasis = count =>
            Periodic(count, c.Height, weight => ((Complex[][])[one, velocity, shear, layers])[(int)weight]);
        Speed = (laminar.Velocity.Max() - laminar.Velocity.Min()) / 2;

        // A wave that is much shorter than the shear's thinnest part does not grow.
        double thinnest = Speed > 0 ? laminar.Forcing.Max(Math.Abs) * c.Reynolds / laminar.Shear.Max(Math.Abs) : 0;
        Wavenumbers = (0.02 * Math.Tau / c.Height, 1.6 * Math.Max(thinnest, Math.Tau / c.Height));
        LeastFunctions = 13 + (2 * Math.Max(Reach(shear), Reach(layers)));
    }

    /// <summary>Half the range of U.</summary>
    public double Speed { get; }

    /// <summary>The wavenumbers between which growing modes are sought.</summary>
    public (double Least, double Most) Wavenumbers { get; }

    /// <summary>Enough functions of z for the flow itself, and so for its smoothest modes.</summary>
    public int LeastFunctions { get; }

    /// <summary>What this theory lacks for a case, or null if it covers it.</summary>
    public static string? Uncovered(Case c) =>
        c.Boundary == Boundary.Open
            ? "a prescribed shear, whose ends are open. Give a periodic flow, or one between walls"
        : c.FinitePeclet is not null ? "a finite Peclet number. Use Case.withLowPeclet"
        : c.Rotation is not null ? "rotation. Star.fastestMode has the modes of a uniform rotating layer"
        : c.Composition is { N2: not 0 }
            ? "a gradient of composition. Star.fastestMode has the modes of a uniform layer"
        : c.IsModulated ? "a modulation in time"
        : null;

    /// <summary>The largest real part of s, with this many functions of z.</summary>
    public double Growth(double kx, double ky, int count)
    {
        (Galerkin of, double k2) = (Basis(count), (kx * kx) + (ky * ky));
        Matrix carried = of[DP, DP, Weight.Velocity] + (k2 * of[P, P, Weight.Velocity]) - of[DP, P, Weight.Shear];
        Matrix rates = (new Complex(0, -kx) * carried) - Losses(of, k2);
        return Inertia(of, k2).Solve(rates).Evd(Symmetricity.Asymmetric).EigenValues.Max(s => s.Real);
    }

    /// <summary>
    /// Half the largest d(ln E)/dt of any w and vertical vorticity: the shear's work -u w U', less the losses, over the
    /// energy.
    /// </summary>
    public double EnergyGrowth(double kx, double ky, int count)
    {
        (Galerkin of, double k2) = (Basis(count), (kx * kx) + (ky * ky));
        Matrix work = (new Complex(0, kx) * of[DP, P, Weight.Shear]).Stack(new Complex(0, ky) * of[Q, P, Weight.Shear]);
        Matrix gain = work.Append(Matrix.Build.Dense(work.RowCount, work.ColumnCount))
            - Losses(of, k2).DiagonalStack(Laplacian(of, k2) / flowCase.Reynolds);
        Matrix root = Inertia(of, k2).DiagonalStack(of[Q, Q]).Cholesky().Factor.Inverse();
        Matrix scaled = root * gain.ConjugateTransposeAndMultiply(root);
        return (scaled + scaled.ConjugateTranspose()).Evd(Symmetricity.Hermitian).EigenValues.Max(s => s.Real) / 2;
    }

    /// <summary>
    /// Adds functions until a rate changes by under a part of itself, and gives it with their count. It may stop sooner
    /// if the last two rates are below enough. Null means that the most functions do not resolve it.
    /// </summary>
    public (double Rate, int Count)? Resolve(
        Func<int, double> rate,
        double k,
        int count = 0,
        double enough = double.NegativeInfinity,
        int most = MostFunctions,
        double part = 1e-5)
    {
        double last = double.NaN, least = 1e-8 * k * (Speed + (k / flowCase.Reynolds));
        int More(int now) => now == most ? most + 1 : Math.Min(now * 7 / 5, most);
        for (count = Math.Max(count, LeastFunctions); count <= most; count = More(count))
        {
            double next = rate(count);
            if (Math.Abs(next - last) <= (part * Math.Abs(next)) + least || Math.Max(next, last) < enough)
            {
                return (next, count);
            }

            last = next;
        }

        return null;
    }

    /// <summary>A rate that is good to about a tenth if it is positive, at a small cost; or null.</summary>
    public double? RoughGrowth(double kx, double ky) => Resolve(
        count => Growth(kx, ky, count), kx, enough: 0, most: Math.Max(101, LeastFunctions * 3 / 2), part: 0.1)?.Rate;

    public ArgumentException Unresolved(double k) => new(
        Invariant($"The modes of {flowCase.Name} at k = {k:G4} are not resolved by {MostFunctions} functions of z. ")
        + Invariant($"Its true Reynolds number is {Speed * flowCase.Height * flowCase.Reynolds:G3}: ")
        + "lower Re, or smooth the flow.");

    private static Matrix Inertia(Galerkin of, double k2) => of[DP, DP] + (k2 * of[P, P]);

    private static Matrix Laplacian(Galerkin of, double k2) => of[DQ, DQ] + (k2 * of[Q, Q]);

    private static Complex[] Series(double[] values)
    {
        Complex[] series = Array.ConvertAll(values, value => (Complex)(value / values.Length));
        Fourier.Forward(series, FourierOptions.NoScaling);
        return series;
    }

    /// <summary>The highest wave that has over a hundredth of the largest amplitude.</summary>
    private static int Reach(Complex[] series)
    {
        double largest = series.Max(wave => wave.Magnitude);
        return Math.Max(0, Array.FindLastIndex(series, Samples / 2, wave => wave.Magnitude > 0.01 * largest));
    }

    /// <summary>What viscosity and buoyancy take from w.</summary>
    private Matrix Losses(Galerkin of, double k2) =>
        ((of[DDP, DDP] + (2 * k2 * of[DP, DP]) + (k2 * k2 * of[P, P])) / flowCase.Reynolds)
        + (k2 * flowCase.RiPe * (of[P, Q] * Laplacian(of, k2).Solve(of[Q, P, Weight.Stratification])));

    private Galerkin Basis(int count) =>
        bases.TryGetValue(count | 1, out Galerkin? basis) ? basis : bases[count | 1] = newBasis(count | 1);
}
