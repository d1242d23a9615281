using System.ComponentModel;
using ClosureModel.Stars;
using static System.FormattableString;

namespace ClosureModel;

/// <summary>
/// Whether the closure applies in a zone. Of the reasons up to <see cref="Valid"/>, the first that holds is given.
/// Later versions may add more.
/// </summary>
public enum Regime
{
    /// <summary>The file marks a value of this zone as bad. What depends on it is given as 0.</summary>
    BadData,

    /// <summary>N^2 is 0 or below.</summary>
    Convective,

    /// <summary>The closure has no turbulent state: the shear is too weak.</summary>
    Stable,

    /// <summary>
    /// The composition's part of N^2 is above S^2 / 4, or half of the whole. The closure knows only heat, whose
    /// diffusion does not weaken that part.
    /// </summary>
    CompositionGradient,

    /// <summary>The eddy Peclet number is above 1, and the closure is for small ones.</summary>
    HighPeclet,

    /// <summary>The eddy Rossby number is 1 or below, and the closure has no rotation.</summary>
    FastRotation,

    /// <summary>There is a turbulent state, and none of the paper's caveats holds.</summary>
    Valid,

    /// <summary>
    /// The file lacks a quantity, and its estimate does not hold here. The star's notes say which column to add.
    /// </summary>
    NoEstimate,

    /// <summary>The non-local closure did not settle in or near this zone. The values are the local ones.</summary>
    Unsolved,
}

/// <summary>
/// The closure's mixing in one zone, in cgs. No value is NaN. Under one of the paper's caveats the turbulent
/// values are still the closure's, so look at <see cref="Regime"/>. With no turbulent state they are 0.
/// </summary>
public sealed class ZoneMixing
{
    internal ZoneMixing(Constants constants, Shell shell, double shear, bool withSlopes = true)
    {
        (Shell, Shear) = (shell, Known(shear));
        bool isKnown = double.IsFinite(
            shear + shell.N2 + shell.CompositionN2 + shell.ThermalDiffusivity + shell.Viscosity + shell.OuterScale);
        if (shell.LacksEstimate || !isKnown || ThermalDiffusivity == 0 || N2 <= 0)
        {
            Regime = shell.LacksEstimate ? (shell.N2 <= 0 ? Regime.Convective : Regime.NoEstimate)
                : isKnown && ThermalDiffusivity > 0 ? Regime.Convective
                : Regime.BadData;
            return;
        }

        double riPe = N2 / ThermalDiffusivity;
        double LengthAt(double size) => EddyScale.LTheor(constants, shell.OuterScale, riPe, size);
        Mixing = Mixing.InShear(constants, Shear, riPe, Viscosity, LengthAt, withSlopes);
        Regime = RadiativeRegime();
    }

    /// <summary>The same radiative zone with other turbulence.</summary>
    internal ZoneMixing(ZoneMixing zone, Mixing? mixing)
    {
        (Shell, Shear, Mixing) = (zone.Shell, zone.Shear, mixing);
        Regime = RadiativeRegime();
    }

    /// <summary>Whether the closure applies here.</summary>
    public Regime Regime { get; internal init; }

    /// <summary>In the non-local mixing, whether a front decides if this zone is turbulent.</summary>
    public FrontEffect Front { get; internal init; }

    /// <summary>The radius in cm. It is 0 for a point on its own.</summary>
    public double Radius => Shell.Radius;

    /// <summary>The mass inside that radius in g. It is 0 for a point on its own.</summary>
    public double Mass => Known(Shell.Mass);

    /// <summary>The rotation rate in rad/s.</summary>
    public double Omega => Known(Shell.Omega);

    /// <summary>S = r dOmega/dr in 1/s, with its sign.</summary>
    public double Shear { get; }

    /// <summary>The squared buoyancy frequency in 1/s^2, composition included.</summary>
    public double N2 => Known(Shell.N2);

    /// <summary>The part of <see cref="N2"/> that the gradient of composition gives.</summary>
    public double CompositionN2 => Known(Shell.CompositionN2);

    /// <summary>kappa_T in cm^2/s.</summary>
    public double ThermalDiffusivity => Known(Shell.ThermalDiffusivity);

    /// <summary>The microscopic kinematic viscosity in cm^2/s: that of the radiation plus that of the plasma.</summary>
    public double Viscosity => Known(Shell.Viscosity);

    /// <summary>
    /// The gradient Richardson number J = N^2 / S^2. It is infinite in a stratified zone with no shear.
    /// </summary>
    public double Richardson => Known(N2 / Shear / Shear, keepInfinity: true);

    /// <summary>The Prandtl number: the viscosity over kappa_T.</summary>
    public double Prandtl => Known(Viscosity / ThermalDiffusivity);

    /// <summary>J times Pr. With the paper's constants, turbulence needs it below 0.0072.</summary>
    public double JPr => Known(Richardson * Prandtl, keepInfinity: true);

    /// <summary>The eddy scale L_theor in cm.</summary>
    public double L => Mixing?.L ?? 0;

    /// <summary>The root mean square turbulent velocity sqrt(R) in cm/s.</summary>
    public double Speed => Mixing?.Speed ?? 0;

    /// <summary>The sqrt(R) in cm/s that a disturbance must exceed to start the turbulence.</summary>
    public double KickSpeed => Mixing?.ThresholdSpeed ?? 0;

    /// <summary>Whether there is a turbulent state that only a finite disturbance can reach.</summary>
    public bool NeedsKick => KickSpeed > 0;

    /// <summary>The eddy Peclet number |S| L^2 / kappa_T.</summary>
    public double Peclet => Known(Math.Abs(Shear) * L * L / ThermalDiffusivity);

    /// <summary>
    /// The eddy Rossby number sqrt(R) / (2 |Omega| L). It is infinite for turbulence with no rotation.
    /// </summary>
    public double Rossby => Speed == 0 ? 0 : Speed / (2 * Math.Abs(Omega) * L);

    /// <summary>The paper's turbulent viscosity in cm^2/s, the slope -dRxz/dS.</summary>
    public double SlopeViscosity => Mixing?.SlopeViscosity ?? 0;

    /// <summary>The turbulent viscosity of Zahn and of stellar codes in cm^2/s, the ratio -Rxz/S.</summary>
    public double RatioViscosity => Mixing?.RatioViscosity ?? 0;

    /// <summary>
    /// Use <see cref="TracerDiffusivity"/>. This is the paper's guess at it, <see cref="SlopeViscosity"/>, which
    /// simulations show to be too large.
    /// </summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public double TurbulentDiffusivity => Mixing?.TurbulentDiffusivity ?? 0;

    /// <summary>
    /// The D of <see cref="Prescription.Garaud2017"/> in cm^2/s. It has Zahn's form, but 1.8 times the coefficient of
    /// <see cref="Prescription.Zahn1992"/>.
    /// </summary>
    public double ZahnDiffusivity => Mixing?.ZahnDiffusivity ?? 0;

    /// <summary>
    /// The chemical diffusivity D in cm^2/s, calibrated on simulations of a passive tracer. This is the number to use.
    /// </summary>
    public double TracerDiffusivity => Mixing?.TracerDiffusivity ?? 0;

    internal Shell Shell { get; }

    /// <summary>Null unless the zone is radiative, and all is known.</summary>
    internal Mixing? Mixing { get; }

    /// <summary>A published formula's diffusivity in cm^2/s. It is 0 unless heat stratifies the zone stably.</summary>
    public double DiffusivityOf(Prescription prescription) => Prescriptions.Diffusivity(prescription, this);

    /// <inheritdoc/>
    public override string ToString() =>
        (Radius > 0 ? Invariant($"r = {Radius:G4} cm: ") : "") + $"{Regime}, "
        + (Front == FrontEffect.None ? "" : $"{Front}, ") + Invariant($"J Pr = {JPr:G3}") + (Speed == 0
            ? ""
            : Invariant($", L = {L:G3} cm, Pe = {Peclet:G3}, Ro = {Rossby:G3}, D = {TracerDiffusivity:G3} cm2/s ")
                + Invariant($"(Garaud 2017: {ZahnDiffusivity:G3})")
                + (NeedsKick ? Invariant($", after a kick of {KickSpeed:G3} cm/s") : ""));

    private Regime RadiativeRegime() =>
        Speed == 0 ? Regime.Stable
        : Math.Abs(CompositionN2) > Shear * Shear / 4 || Math.Abs(CompositionN2) >= N2 - CompositionN2
            ? Regime.CompositionGradient
        : Peclet > 1 ? Regime.HighPeclet
        : Rossby <= 1 ? Regime.FastRotation
        : Regime.Valid;

    private static double Known(double value, bool keepInfinity = false) =>
        double.IsFinite(value) || (keepInfinity && double.IsInfinity(value)) ? value : 0;
}
