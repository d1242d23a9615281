using MathNet.Numerics.Integration;
using MathNet.Numerics.RootFinding;

namespace ClosureModel.Stars;

/// <summary>The transport coefficients and thermodynamics of stellar plasma, in cgs.</summary>
internal static class Microphysics
{
    // CODATA 2018, and the nominal solar values of IAU 2015 Resolution B3.
    public const double Gravitation = 6.67430e-8, SolarRadius = 6.957e10, SolarMass = 1.3271244e26 / Gravitation;
    public const double SolarLuminosity = 3.828e33, LightSpeed = 2.99792458e10, Radiation = 7.565733e-15;

    private const double Boltzmann = 1.380649e-16, Planck = 6.62607015e-27, AtomicMass = 1.66053907e-24;
    private const double ElectronMass = 9.1093837e-28, ElectronCharge = 4.8032047e-10;

    private static readonly GaussLegendreRule Rule = new(0, 1, 128);

    /// <summary>kappa_T, for heat that is carried by diffusing radiation.</summary>
    public static double ThermalDiffusivity(double temperature, double density, double opacity, double heatCapacity) =>
        4 * Radiation * LightSpeed * Math.Pow(temperature, 3) / (3 * opacity * density * density * heatCapacity);

    /// <summary>The kinematic viscosity of the photons.</summary>
    public static double RadiativeViscosity(double temperature, double density, double opacity) =>
        4 * Radiation * Math.Pow(temperature, 4) / (15 * LightSpeed * opacity * density * density);

    /// <summary>
    /// The kinematic viscosity of ionized hydrogen: Spitzer (1962), eq. 5-54, with the Coulomb logarithm of
    /// Proffitt and Michaud (1993), eq. 10, as MESA's thermohaline module has them.
    /// </summary>
    public static double PlasmaViscosity(double temperature, double density)
    {
        // The logarithm turns negative in dense, cool matter, where the theory has no meaning.
        double coulomb = Math.Max(1, -19.26 + (1.5 * Math.Log(temperature)) - (0.5 * Math.Log(2 * density)));
        return 0.406 * Math.Sqrt(AtomicMass) * Math.Pow(Boltzmann * temperature, 2.5)
            / (Math.Pow(ElectronCharge, 4) * coulomb * density);
    }

    /// <summary>The part of the pressure that is not radiation's.</summary>
    public static double GasFraction(double temperature, double pressure) =>
        1 - (Radiation * Math.Pow(temperature, 4) / (3 * pressure));

    /// <summary>
    /// delta = -dln(rho)/dln(T) at constant pressure, for ideal ions, radiation, and slow electrons of any degeneracy.
    /// The ions and the free electrons are counted per nucleon.
    /// </summary>
    public static double Expansion(double temperature, double density, double ions, double electrons)
    {
        double thermal = Boltzmann * temperature, nucleons = density / AtomicMass;
        double states = 4 * Math.PI * Math.Pow(2 * ElectronMass * thermal / (Planck * Planck), 1.5);
        (double excess, double chiRho) = Degeneracy(electrons * nucleons / states);

        double ion = ions * nucleons * thermal, electron = excess * electrons * nucleons * thermal;
        double radiation = Radiation * Math.Pow(temperature, 4) / 3;
        return (ion + (4 * radiation) + (electron * (2.5 - (1.5 * chiRho)))) / (ion + (electron * chiRho));
    }

    /// <summary>P / nkT and dln(P)/dln(n) of electrons whose Fermi integral of order 1/2 has this value.</summary>
    private static (double Excess, double ChiRho) Degeneracy(double half)
    {
        double asymptote = Math.Pow(1.5 * half, 2.0 / 3);
        if (!(half > 1e-4))
        {
            return (1, 1);
        }

        if (asymptote > 60)
        {
            // Sommerfeld's expansion, to the first order that holds the temperature.
            double thermal = 5 * Math.PI * Math.PI / (12 * asymptote * asymptote);
            return (0.4 * asymptote * (1 + thermal), (5 - (4 * thermal)) / 3);
        }

        double eta = Brent.FindRoot(x => Math.Log(Fermi(0.5, x) / half), -12, asymptote + 1, 1e-9);
        double threeHalves = Fermi(1.5, eta);
        return (2 * threeHalves / (3 * half), 3 * half * half / (threeHalves * Fermi(-0.5, eta)));
    }

    /// <summary>The Fermi-Dirac integral, over the square root of the energy so that its integrand is smooth.</summary>
    private static double Fermi(double order, double eta)
    {
        double end = Math.Sqrt(Math.Max(eta, 0) + 30), sum = 0;
        for (int i = 0; i < Rule.Order; i++)
        {
            double root = end * Rule.GetAbscissa(i);
            sum += Rule.GetWeight(i) * Math.Pow(root, (2 * order) + 1) / (1 + Math.Exp((root * root) - eta));
        }

        return 2 * end * sum;
    }
}
