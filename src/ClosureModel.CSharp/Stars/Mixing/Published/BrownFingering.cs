using MathNet.Numerics;
using MathNet.Numerics.RootFinding;

namespace ClosureModel.Stars;

/// <summary>The fingering diffusivity of Brown, Garaud and Stellmach (2013), at any Peclet number.</summary>
internal static class BrownFingering
{
    /// <summary>The constant C of their equation 33.</summary>
    private const double Saturation = 7;

    /// <summary>For a zone that is stably stratified, both in all and by heat alone.</summary>
    public static double Diffusivity(Shell shell)
    {
        double kappa = shell.ThermalDiffusivity, prandtl = shell.Viscosity / kappa;
        double tau = (shell.CompositionDiffusivity ?? shell.Viscosity) / kappa;
        double drive = -shell.CompositionN2 / (shell.N2 - shell.CompositionN2);
        if (!(drive > tau))
        {
            return 0;
        }

        // Their cubic (19), in units of the finger's width and of kappa_T, is this balance. It rises through one root.
        double Growth(double k2)
        {
            double Balance(double rate) => ((rate / prandtl) + k2 + (1 / (rate + k2))) * (rate + (tau * k2)) - drive;
            double most = Math.Min(Math.Sqrt(prandtl * drive), drive / k2);
            return Balance(0) >= 0 ? 0
                : most * Brent.FindRoot(part => Balance(part * most) / drive, 0, 1.01, 1e-14, 200);
        }

        double cutOff = Math.Sqrt((drive / tau) - 1);
        double fastest = Math.Exp(FindMinimum.OfScalarFunctionConstrained(
            log => -Growth(Math.Exp(log)), Math.Log(1e-3 * Math.Min(cutOff, 1)), Math.Log(Math.Min(cutOff, 10)), 1e-8));
        double growth = Growth(fastest);
        return kappa * Math.Pow(Saturation * growth, 2) / (fastest * (growth + (tau * fastest)));
    }
}
