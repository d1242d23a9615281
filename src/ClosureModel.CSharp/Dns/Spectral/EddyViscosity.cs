namespace ClosureModel.Internal.Dns;

/// <summary>
/// The spectral-dynamic eddy viscosity of Metais and Lesieur (1992): a plateau that follows the level and the slope of
/// the spectrum at the cutoff, times the cusp of Chollet and Lesieur (1981). It is zero where the spectrum falls faster
/// than k^-3, as a resolved flow's does.
/// </summary>
internal static class EddyViscosity
{
    /// <summary>A grid with fewer shells below its cutoff has no slope to measure.</summary>
    public const int FewestShells = 4;

    private const double KolmogorovConstant = 1.4;

    /// <summary>The eddy viscosity over its plateau, at a wavenumber over the cutoff.</summary>
    public static double Cusp(double k) => 1 + (34.5 * Math.Exp(-3.03 / k));

    /// <summary>The eddy viscosity far below the cutoff, for a spectrum of energy (k / cutoff)^slope.</summary>
    public static double Plateau(double energy, double slope, double cutoff)
    {
        // The formula is for falling spectra, and has a pole at m = -1.
        var m = Math.Clamp(-slope, 0, 3);
        return 0.31 * (5 - m) / (m + 1) * Math.Sqrt(3 - m) * Math.Pow(KolmogorovConstant, -1.5)
            * Math.Sqrt(energy / cutoff);
    }
}
