using ClosureModel.Stars;

namespace ClosureModel;

/// <summary>
/// A published formula for a star's chemical diffusivity, with no factor of efficiency. J_T and J_mu are the thermal
/// and the composition's parts of J. Later versions may add more.
/// </summary>
public enum Prescription
{
    /// <summary>Zahn (1992), A&amp;A 265, 115: (2/45) kappa_T / J_T, with no threshold.</summary>
    Zahn1992,

    /// <summary>Prat and Lignieres (2013), A&amp;A 551, L3: 0.058 kappa_T / J_T, with no threshold.</summary>
    PratLignieres2013,

    /// <summary>
    /// Prat and Lignieres (2014), arXiv:1404.6199: 0.45 (0.12 - J_mu) kappa_T / J_T, for J_mu from 0 to 0.12.
    /// </summary>
    PratLignieres2014,

    /// <summary>Garaud et al. (2017), arXiv:1610.04320: 0.08 kappa_T / J where J Pr is below 0.007.</summary>
    Garaud2017,

    /// <summary>
    /// Maeder (1997), A&amp;A 321, 134, as GENEC has it: (9 pi / 32)^2 kappa_T / J, with no threshold.
    /// </summary>
    Maeder1997,

    /// <summary>Brown et al. (2013), ApJ 768, 34, as MESA has it: fingering, with no shear or rotation.</summary>
    Brown2013,

    /// <summary>
    /// MESA's secular shear, after Heger et al. (2000). It needs a zone's neighbours, so it is NaN for a point alone.
    /// </summary>
    MesaSecularShear,

    /// <summary>MESA's GSF instability, from the same paper. It too is NaN for a point alone.</summary>
    MesaGsf,

    /// <summary>
    /// MESA's Eddington-Sweet circulation, as a diffusion, from the same paper. It too needs neighbours.
    /// </summary>
    MesaEddingtonSweet,
}

/// <summary>The formula of each <see cref="Prescription"/>.</summary>
internal static class Prescriptions
{
    private static readonly Rule[] Rules =
    [
        OfShear(Prescription.Zahn1992, (shell, squared) => 2.0 / 45 * Unit(shell) * squared),
        OfShear(Prescription.PratLignieres2013, (shell, squared) => 0.058 * Unit(shell) * squared),
        OfShear(
            Prescription.PratLignieres2014,
            (shell, squared) => 0.45 * Unit(shell) * Math.Max((0.12 * squared) - Math.Max(shell.CompositionN2, 0), 0)),
        OfShear(
            Prescription.Garaud2017,
            (shell, squared) => shell.N2 > 0
                ? new Mixing(Math.Sqrt(squared), shell.N2 / shell.ThermalDiffusivity, shell.Viscosity).ZahnDiffusivity
                : 0),
        OfShear(
            Prescription.Maeder1997,
            (shell, squared) =>
                Unit(shell) > 0 ? Math.Pow(9 * Math.PI / 32, 2) * shell.ThermalDiffusivity * squared / shell.N2 : 0),
        new Published(Prescription.Brown2013, "has no shear or rotation", shell =>
        {
            double diffusivity = Unit(shell) > 0 ? BrownFingering.Diffusivity(shell) : 0;
            return new(Instability.Fingering, (_, _) => new(diffusivity, diffusivity));
        }),
        new MesaRule(Prescription.MesaSecularShear),
        new MesaRule(Prescription.MesaGsf),
        new MesaRule(Prescription.MesaEddingtonSweet),
    ];

    public static Rule RuleOf(Prescription prescription) => Rules[(int)prescription];

    public static double Diffusivity(Prescription prescription, ZoneMixing zone)
    {
        MixingLaw law = MixingLaw.OfPrescription(prescription);
        return zone.Regime is Regime.BadData or Regime.NoEstimate or Regime.Convective ? 0
            : !law.FeelsNeighbours
                ? law.AtPoints(false)(zone.Shell with { CompositionDoubt = 0 }, zone.LocalShear).TracerDiffusivity
            : zone.Shell.Home is (Star star, int i) ? star.By(prescription)[i].TracerDiffusivity
            : double.NaN;
    }

    /// <summary>kappa_T / N_T^2, or 0 unless heat stratifies the zone stably.</summary>
    private static double Unit(Shell shell) =>
        shell.N2 - shell.CompositionN2 is > 0 and var thermal ? shell.ThermalDiffusivity / thermal : 0;

    /// <summary>From D as a function of a zone and its squared shear.</summary>
    private static Published OfShear(Prescription name, Func<Shell, double, double> formula) =>
        new(name, "has no Coriolis force", shell => new(Instability.Shear, (_, shear) =>
        {
            double diffusivity = formula(shell, shear * shear);
            return new(diffusivity, diffusivity);
        }));

    private sealed class Published(Prescription name, string caveat, Func<Shell, LocalFormula> at) : Rule
    {
        public override string Name => $"{name}";

        public override string Caveats => $"{name} {caveat}, and its viscosity is taken to be its D.";

        public override Func<int, Shell, LocalRule> Survey(Shell[] shells, double[] shears) => (_, shell) => at(shell);
    }
}
