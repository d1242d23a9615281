namespace ClosureModel.Stars;

/// <summary>The transport coefficients of stellar plasma, in cgs.</summary>
internal static class Microphysics
{
    // CODATA 2018, and the nominal solar values of IAU 2015 Resolution B3.
    public const double Gravitation = 6.67430e-8, SolarRadius = 6.957e10, SolarMass = 1.3271244e26 / Gravitation;
    public const double SolarLuminosity = 3.828e33, LightSpeed = 2.99792458e10, Radiation = 7.565733e-15;
    public const double Boltzmann = 1.380649e-16, Planck = 6.62607015e-27, AtomicMass = 1.66053907e-24;
    public const double Year = 365.25 * 86400;
    public const double ElectronMass = 9.1093837e-28, ElectronCharge = 4.8032047e-10;

    /// <summary>kappa_T, for heat that is carried by diffusing radiation.</summary>
    public static double ThermalDiffusivity(double temperature, double density, double opacity, double heatCapacity) =>
        4 * Radiation * LightSpeed * Math.Pow(temperature, 3) / (3 * opacity * density * density * heatCapacity);

    /// <summary>The kinematic viscosity of the photons and the plasma together.</summary>
    public static double Viscosity(double temperature, double density, double opacity, double hydrogen) =>
        RadiativeViscosity(temperature, density, opacity) + PlasmaViscosity(temperature, density, hydrogen);

    /// <summary>The kinematic viscosity of the photons.</summary>
    public static double RadiativeViscosity(double temperature, double density, double opacity) =>
        4 * Radiation * Math.Pow(temperature, 4) / (15 * LightSpeed * opacity * density * density);

    /// <summary>
    /// The kinematic viscosity of ionized hydrogen is that of Spitzer (1962), eq. 5-54, with the Coulomb logarithm of
    /// Proffitt and Michaud (1993), eq. 10, as MESA's thermohaline module has them. Helium's is an eighth of it, and a
    /// mixture's is linear in the mass fraction of hydrogen (Schatzman 1977).
    /// </summary>
    public static double PlasmaViscosity(double temperature, double density, double hydrogen)
    {
        // The logarithm turns negative in dense, cool matter, where the theory has no meaning.
        double coulomb = Math.Max(1, CoulombLogarithm(temperature, density, hydrogen: 1));
        return (1 + (7 * hydrogen)) / 8 * 0.406 * Math.Sqrt(AtomicMass) * Math.Pow(Boltzmann * temperature, 2.5)
            / (Math.Pow(ElectronCharge, 4) * coulomb * density);
    }

    /// <summary>
    /// The diffusivity of helium in hydrogen, by Michaud and Proffitt's fit to the Burgers equations (Proffitt and
    /// Michaud 1993, eqs. 10, 12 and 15), as MESA's thermohaline module uses it.
    /// </summary>
    public static double CompositionDiffusivity(double temperature, double density, double hydrogen)
    {
        double mixture = (3 + hydrogen) / ((1 + hydrogen) * (3 + (5 * hydrogen)) * (0.7 + (0.3 * hydrogen)));
        return Mobility(temperature, density) * mixture / Collisions(temperature, density, hydrogen, 2);
    }

    /// <summary>That of a heavier nucleus in hydrogen and helium, as the same module has it.</summary>
    public static double CompositionDiffusivity(
        double temperature, double density, double hydrogen, int charge, int nucleons)
    {
        double Drag(int otherCharge, double otherMass) => Math.Sqrt(otherMass * nucleons / (otherMass + nucleons))
            * Collisions(temperature, density, hydrogen, charge * otherCharge);
        return 2 * Mobility(temperature, density)
            / (Math.Sqrt(5) * charge * charge * ((hydrogen * Drag(1, 1)) + ((1 - hydrogen) * Drag(2, 4))));
    }

    /// <summary>The part of the pressure that is not radiation's.</summary>
    public static double GasFraction(double temperature, double pressure) =>
        1 - (Radiation * Math.Pow(temperature, 4) / (3 * pressure));

    private static double Mobility(double temperature, double density) =>
        15.0 / 16 * Math.Sqrt(2 * AtomicMass / (5 * Math.PI)) * Math.Pow(Boltzmann * temperature, 2.5)
        / (Math.Pow(ElectronCharge, 4) * density);

    /// <summary>The collision integral of two nuclei whose charges have this product.</summary>
    private static double Collisions(double temperature, double density, double hydrogen, int charges) => Math.Max(
        Math.Log(1 + Math.Exp(1.2 * (CoulombLogarithm(temperature, density, hydrogen) - Math.Log(charges)))) / 1.2,
            1e-6);

    private static double CoulombLogarithm(double temperature, double density, double hydrogen) =>
        -19.26 + (1.5 * Math.Log(temperature)) - (0.5 * Math.Log(density * (3 + hydrogen) / 2));
}
