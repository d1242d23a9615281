using System.Globalization;
using System.Text.RegularExpressions;
using static System.FormattableString;

namespace ClosureModel.Stars;

/// <summary>
/// The composition's part of N^2 as files give it, with the doubt that each source leaves. A millionth of N^2 can start
/// fingering or stop a shear, so it matters far below the accuracy of most files.
/// </summary>
internal static partial class CompositionTerm
{
    /// <summary>As a part of N^2, or of g over the scale height. MESA's rounding reaches a tenth of this.</summary>
    private const double Noise = 1e-8;

    /// <summary>The weight's gradient is a difference between zones, and is weighed as in an ideal gas.</summary>
    private const double ErrorOfWeight = 0.3;

    private static readonly string[] Elements =
        "h he li be b c n o f ne na mg al si p s cl ar k ca sc ti v cr mn fe co ni cu zn".Split(' ');

    /// <summary>The term as N^2 less its thermal part. Within the error of the subtraction it counts as zero.</summary>
    public static (double Term, double Doubt) Remainder(double rest, double error) =>
        Math.Abs(rest) <= error ? (0, error + Math.Abs(rest)) : (rest, error);

    /// <summary>1 / mu of ionized gas.</summary>
    public static double Particles(double hydrogen, double helium) =>
        IdealPlasma.Ions(hydrogen, helium) + IdealPlasma.FreeElectrons(hydrogen);

    /// <summary>The term in gas and radiation, given <see cref="StarFile.N2PerGradient"/> and 1 / mu.</summary>
    public static double[] OfWeight(double[] scale, double[] temperature, double[] pressure, double[] particles)
    {
        double[] slope = StarFile.Gradient(particles, pressure);
        double[] gas = [.. temperature.Zip(pressure, Microphysics.GasFraction)];
        return [.. scale.Select((size, i) => -size * gas[i] / (4 - (3 * gas[i])) * slope[i])];
    }

    public static double DoubtOfWeight(double term) => ErrorOfWeight * Math.Abs(term);

    /// <summary>
    /// Drops rounding noise, and gives a top-heavy zone the diffusivity of the species that makes it so.
    /// </summary>
    public static Shell[] Cleaned(Shell[] shells, Species[] species)
    {
        Nucleus[] nuclei = [.. species.Select(Nucleus.Of).OfType<Nucleus>()];
        Shell Clean(Shell shell, int i)
        {
            Matter gas = shell.Matter!;
            double squared = Math.Pow(Shell.Gravity(shell.Mass, shell.Radius), 2) * gas.Density / gas.Pressure;
            double noise = Noise * Math.Max(Math.Abs(shell.N2), squared);
            return shell with
            {
                CompositionN2 = Math.Abs(shell.CompositionN2) < noise ? 0 : shell.CompositionN2,
                CompositionDoubt = shell.CompositionDoubt > noise ? shell.CompositionDoubt : 0,
                CompositionDiffusivity = shell.CompositionN2 <= -noise && Driver(nuclei, i, gas.Hydrogen) is { } heavy
                    ? Microphysics.CompositionDiffusivity(
                        gas.Temperature, gas.Density, gas.Hydrogen, heavy.Charge, heavy.Nucleons)
                    : shell.CompositionDiffusivity,
            };
        }

        return [.. shells.Select(Clean)];
    }

    /// <summary>Says where the doubt spans the threshold of fingering.</summary>
    public static string[] NotesOn(Shell[] shells)
    {
        static bool IsOpen(Shell shell) => shell.Standing == Regime.Stable && Math.Abs(
            shell.CompositionN2
                + ((shell.N2 - shell.CompositionN2) * shell.Viscosity / shell.Schmidt / shell.ThermalDiffusivity))
            < shell.CompositionDoubt;
        Shell[] open = Array.FindAll(shells, IsOpen);
        return open.Length == 0 ? [] :
        [
            Invariant($"The file cannot tell whether {open.Length} zones finger, from r = {open[0].Radius:G3} to ")
            + Invariant($"{open[^1].Radius:G3} cm: the composition's part of N^2 is too uncertain there, also for ")
            + "whether it stops a shear. The range of D covers both cases. "
            + "A MESA profile with brunt_N2_composition_term can tell.",
        ];
    }

    /// <summary>
    /// The nucleus beyond helium that most raises the weight outwards, or null if lighter ones do more.
    /// </summary>
    private static Nucleus? Driver(Nucleus[] nuclei, int i, double hydrogen)
    {
        double mean = Particles(hydrogen, Array.Find(nuclei, each => each.Nucleons == 4)?.Values[i] ?? 1 - hydrogen);
        double Weight(Nucleus each) => (mean - ((1.0 + each.Charge) / each.Nucleons))
            * (each.Values[Math.Min(i + 1, each.Values.Length - 1)] - each.Values[Math.Max(i - 1, 0)]);
        Nucleus[] heavy = Array.FindAll(nuclei, each => each.Charge > 2);
        return heavy.Sum(Weight) > Math.Max(nuclei.Except(heavy).Sum(Weight), 0) ? heavy.MaxBy(Weight) : null;
    }

    [GeneratedRegex("^([a-z]{1,2})([1-9][0-9]{0,2})$")]
    private static partial Regex Isotope();

    private sealed record Nucleus(int Charge, int Nucleons, double[] Values)
    {
        public static Nucleus? Of(Species species) =>
            Isotope().Match(species.Name).Groups is var parts
                && Array.IndexOf(Elements, parts[1].Value) is >= 0 and var at
                ? new(at + 1, int.Parse(parts[2].Value, CultureInfo.InvariantCulture), species.Values)
                : null;
    }
}
