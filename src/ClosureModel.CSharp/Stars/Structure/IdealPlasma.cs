using MathNet.Numerics.Integration;
using MathNet.Numerics.Interpolation;
using MathNet.Numerics.RootFinding;
using static ClosureModel.Stars.Microphysics;

namespace ClosureModel.Stars;

/// <summary>
/// Ideal ions, radiation, and slow electrons of any degeneracy, in cgs. It stands in for what a file leaves out.
/// </summary>
/// <param name="Pressure">The total pressure.</param>
/// <param name="Expansion">delta = -dln(rho)/dln(T) at constant pressure.</param>
/// <param name="Adiabat">dln(T)/dln(P) at constant entropy.</param>
internal readonly record struct IdealPlasma(double Pressure, double Expansion, double Adiabat)
{
    /// <summary>The range of the degeneracy parameter eta that is tabulated. Series hold beyond it.</summary>
    private const double LeastEta = -12, MostEta = 62;

    private static readonly Lazy<(CubicSpline Excess, CubicSpline ChiRho)> Electrons = new(Tabulate);

    /// <summary>The state with this many ions and free electrons per nucleon.</summary>
    public static IdealPlasma At(double temperature, double density, double ions, double electrons)
    {
        double thermal = Boltzmann * temperature, nucleons = density / AtomicMass;
        (double excess, double chiRho) =
            Degeneracy(Math.Sqrt(Math.PI) / 4 * electrons * nucleons / QuantumDensity(temperature));
        double ion = ions * nucleons * thermal, electron = excess * electrons * nucleons * thermal;
        double radiation = Radiation * Math.Pow(temperature, 4) / 3, pressure = ion + electron + radiation;

        // These are dP/dln(T) of the gas and of the whole, and rho T c_P.
        double gas = ion + (electron * (2.5 - (1.5 * chiRho))), whole = gas + (4 * radiation);
        double expansion = whole / (ion + (electron * chiRho));
        double heat = (1.5 * gas) + (12 * radiation) + (whole * expansion);
        return new(pressure, expansion, pressure * expansion / heat);
    }

    /// <summary>Ions per nucleon, with oxygen for all the metals.</summary>
    public static double Ions(double hydrogen, double helium) =>
        hydrogen + (helium / 4) + ((1 - hydrogen - helium) / 16);

    /// <summary>Electrons per nucleon, once all are free.</summary>
    public static double FreeElectrons(double hydrogen) => (1 + hydrogen) / 2;

    /// <summary>
    /// Whether, by Saha's equation, under 0.5 % of the helium keeps an electron. More would lower the adiabatic
    /// gradient by a percent. Above 1e6 K pressure frees the electrons that Saha's equation would leave bound.
    /// </summary>
    public static bool IsIonized(double temperature, double density)
    {
        const double BindingOverBoltzmann = 6.315e5;
        double stripped = QuantumDensity(temperature) * Math.Exp(-BindingOverBoltzmann / temperature);
        return temperature > 1e6 || stripped > 200 * density / AtomicMass;
    }

    /// <summary>The mass fraction of hydrogen at which an ionized mixture with helium has this pressure.</summary>
    public static double Hydrogen(double temperature, double density, double pressure)
    {
        double Excess(double x) => (At(temperature, density, Ions(x, 1 - x), FreeElectrons(x)).Pressure / pressure) - 1;
        return double.IsNaN(Excess(0)) ? double.NaN
            : Excess(0) >= 0 ? 0
            : Excess(1) <= 0 ? 1
            : Brent.TryFindRoot(Excess, 0, 1, 1e-12, 100, out double found) ? found
            : double.NaN;
    }

    /// <summary>(2 pi m k T / h^2)^(3/2) of electrons.</summary>
    private static double QuantumDensity(double temperature) =>
        Math.Pow(2 * Math.PI * ElectronMass * Boltzmann * temperature / (Planck * Planck), 1.5);

    /// <summary>P / nkT and dln(P)/dln(n) of electrons whose Fermi integral of order 1/2 has this value.</summary>
    private static (double Excess, double ChiRho) Degeneracy(double half)
    {
        if (!(half > 1e-5))
        {
            return (1, 1);
        }

        double eta = Math.Pow(1.5 * half, 2.0 / 3);
        if (eta > MostEta - 2)
        {
            // Sommerfeld's expansion, to the first order that holds the temperature.
            double thermal = 5 * Math.PI * Math.PI / (12 * eta * eta);
            return (0.4 * eta * (1 + thermal), (5 - (4 * thermal)) / 3);
        }

        (CubicSpline excess, CubicSpline chiRho) = Electrons.Value;
        return (excess.Interpolate(Math.Log(half)), chiRho.Interpolate(Math.Log(half)));
    }

    private static (CubicSpline, CubicSpline) Tabulate()
    {
        var rule = new GaussLegendreRule(0, 1, 128);

        // The Fermi-Dirac integral, over the square root of the energy so that its integrand is smooth.
        double Fermi(double order, double eta)
        {
            double end = Math.Sqrt(Math.Max(eta, 0) + 30), sum = 0;
            for (int i = 0; i < rule.Order; i++)
            {
                double root = end * rule.GetAbscissa(i);
                sum += rule.GetWeight(i) * Math.Pow(root, (2 * order) + 1) / (1 + Math.Exp((root * root) - eta));
            }

            return 2 * end * sum;
        }

        (double Lower, double Half, double Upper)[] rows =
        [
            .. MathNet.Numerics.Generate.LinearRange(LeastEta, 0.25, MostEta)
                .Select(eta => (Fermi(-0.5, eta), Fermi(0.5, eta), Fermi(1.5, eta))),
        ];
        double[] places = [.. rows.Select(row => Math.Log(row.Half))];
        return (
            CubicSpline.InterpolateNaturalSorted(places, [.. rows.Select(f => 2 * f.Upper / (3 * f.Half))]),
            CubicSpline.InterpolateNaturalSorted(
                places, [.. rows.Select(f => 3 * f.Half * f.Half / (f.Upper * f.Lower))]));
    }
}
