using System.Runtime.Intrinsics;

namespace ClosureModel.Stars;

/// <summary>
/// A law on one face, as a smooth function of the shear and the rotation. Its table is filled where the evolution goes.
/// A spline of the logarithms is exact for a power law, and rounds the jump at a threshold, on which zones come to
/// rest.
/// </summary>
internal sealed class TabulatedLaw(MixingLaw law, Constants constants, Shell shell)
{
    /// <summary>The table's steps, in the logarithms of the shear and of Omega.</summary>
    private const double ShearStep = 0.04, OmegaStep = 0.3;

    private readonly Dictionary<(int, int), Vector256<double>> table = [];
    private readonly Vector256<double>[] patch = new Vector256<double>[6];

    /// <summary>What turns nu + D_t into the microscopic diffusivity plus D_t.</summary>
    private readonly Vector256<double> offset =
        Vector256.Create(0, 1.0, 1, 1) * ((shell.CompositionDiffusivity ?? shell.Viscosity) - shell.Viscosity);

    private (int, int) corner = (int.MinValue, 0);

    /// <summary>
    /// Far below any threshold. The steps are even under this rate, so the table passes through zero.
    /// </summary>
    public double Unit { get; } = 0.3 * Math.Sqrt(shell.N2 * shell.Viscosity / shell.ThermalDiffusivity);

    /// <summary>
    /// The viscosity, then D, then the least and the most D, each with its microscopic part; and their derivatives.
    /// </summary>
    public (Vector256<double> Value, Vector256<double> ByShear, Vector256<double> ByOmega) At(
        double shear, double omega)
    {
        double x = Math.Asinh(shear / Unit) / ShearStep, y = Math.Asinh(omega / Unit) / OmegaStep;
        if (!(Math.Abs(x) < 60 / ShearStep && Math.Abs(y) < 60 / OmegaStep))
        {
            return (Vector256.Create(double.NaN), default, default);
        }

        (int i, int j) = ((int)Math.Round(x), (int)Math.Floor(y));
        for (int k = 0; k < patch.Length && corner != (i, j); k++)
        {
            patch[k] = Node(i - 1 + (k / 2), j + (k % 2));
        }

        corner = (i, j);
        double t = x - i, s = y - j;
        double before = (0.5 - t) * (0.5 - t) / 2, after = (0.5 + t) * (0.5 + t) / 2;
        Vector256<double> rise0 = patch[1] - patch[0], rise1 = patch[3] - patch[2], rise2 = patch[5] - patch[4];
        Vector256<double> middle = patch[2] + (s * rise1);
        Vector256<double> left = patch[0] + (s * rise0) - middle, right = patch[4] + (s * rise2) - middle;
        Vector256<double> value = shell.Viscosity * Vector256.Exp(middle + (before * left) + (after * right));
        return (
            value + offset,
            value * (((t - 0.5) * left) + ((t + 0.5) * right))
                / (ShearStep * Math.Sqrt((shear * shear) + (Unit * Unit))),
            value * (rise1 + (before * (rise0 - rise1)) + (after * (rise2 - rise1)))
                / (OmegaStep * Math.Sqrt((omega * omega) + (Unit * Unit))));
    }

    private Vector256<double> Node(int i, int j)
    {
        if (!table.TryGetValue((i, j), out Vector256<double> node))
        {
            Shell rotating = shell with { Omega = Unit * Math.Sinh(j * OmegaStep) };
            ZoneMixing zone = law.Mix(constants, rotating, Unit * Math.Sinh(i * ShearStep), false);
            Vector256<double> turbulent = Vector256.Create(
                zone.RatioViscosity, zone.TracerDiffusivity, zone.LeastDiffusivity, zone.MostDiffusivity);
            table[(i, j)] = node =
                Vector256.Log(Vector256<double>.One + (Vector256.Max(turbulent, default) / shell.Viscosity));
        }

        return node;
    }
}
