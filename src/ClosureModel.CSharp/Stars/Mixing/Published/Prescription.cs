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
}

/// <summary>The formula of each <see cref="Prescription"/>.</summary>
internal static class Prescriptions
{
    public static double Diffusivity(Prescription prescription, ZoneMixing zone)
    {
        bool isRadiative = zone is { N2: > 0, Regime: not (Regime.BadData or Regime.NoEstimate) };
        double thermal = zone.N2 - zone.CompositionN2, squared = zone.Shear * zone.Shear;
        double unit = isRadiative && thermal > 0 ? zone.ThermalDiffusivity / thermal : 0;
        return Require.Defined(prescription, nameof(prescription)) switch
        {
            Prescription.Zahn1992 => 2.0 / 45 * unit * squared,
            Prescription.PratLignieres2013 => 0.058 * unit * squared,
            Prescription.PratLignieres2014 =>
                0.45 * unit * Math.Max((0.12 * squared) - Math.Max(zone.CompositionN2, 0), 0),
            Prescription.Garaud2017 => zone.ZahnDiffusivity,
            _ when unit == 0 => 0,
            Prescription.Maeder1997 => Math.Pow(9 * Math.PI / 32, 2) * zone.ThermalDiffusivity * squared / zone.N2,
            Prescription.Brown2013 => BrownFingering.Diffusivity(zone.Shell),
            _ when zone.Shell.Home is (Star star, int i) =>
                (prescription == Prescription.MesaGsf ? star.Mesa.Gsf : star.Mesa.SecularShear)[i],
            _ => double.NaN,
        };
    }
}
