using System.ComponentModel;
using ClosureModel.Stars;
using static System.FormattableString;

namespace ClosureModel;

/// <summary>
/// Whether a law applies in a zone. Of the reasons up to <see cref="Valid"/>, the first that holds is given.
/// Later versions may add more.
/// </summary>
public enum Regime
{
    /// <summary>The file marks a value of this zone as bad. What depends on it is given as 0.</summary>
    BadData,

    /// <summary>N^2 is 0 or below.</summary>
    Convective,

    /// <summary>Nothing that the law knows of is unstable.</summary>
    Stable,

    /// <summary>
    /// The composition's part of N^2 is above S^2 / 4, or half of the whole. The closure knows only heat, whose
    /// diffusion does not weaken that part.
    /// </summary>
    CompositionGradient,

    /// <summary>The eddy Peclet number is above 1, and the closure is for small ones.</summary>
    HighPeclet,

    /// <summary>
    /// |dlnOmega/dlnr| is below 100, so rotation changes the mixing, and the paper's closure has none.
    /// </summary>
    FastRotation,

    /// <summary>There is turbulence, and no caveat holds. By the rotating law, it lies among the simulations.</summary>
    Valid,

    /// <summary>
    /// The file lacks a quantity, and its estimate does not hold here. The star's notes say which column to add.
    /// </summary>
    NoEstimate,

    /// <summary>The non-local closure did not settle in or near this zone. The values are the local ones.</summary>
    Unsolved,

    /// <summary>The rotating law gives turbulence beyond its simulations, with a wider range.</summary>
    Extrapolated,

    /// <summary>Only the composition keeps the zone from convection, which the rotating law does not cover.</summary>
    Semiconvective,
}

/// <summary>
/// The mixing in one zone, in cgs. No value is NaN. Under a caveat the turbulent values are still the law's, so look at
/// <see cref="Regime"/>. With no turbulence they are 0.
/// </summary>
public sealed class ZoneMixing
{
    // A zone counts as among the simulations within a factor of 1.25 of them.
    private const double NearEnough = 0.1;

    // In the boxes rotation moves D by 15 % at this |dlnOmega/dlnr|, by 60 % at 30, and ends the turbulence at 20.
    private const double SlowRotation = 100;

    private readonly Stirring? stirring;

    /// <summary>By the paper's closure.</summary>
    internal ZoneMixing(Constants constants, Shell shell, double shear, bool withSlopes = true)
        : this(shell, shear)
    {
        if (Regime == Regime.Stable)
        {
            double riPe = N2 / ThermalDiffusivity;
            double LengthAt(double size) => EddyScale.LTheor(constants, shell.OuterScale, riPe, size);
            Mixing = Mixing.InShear(constants, Shear, riPe, Viscosity, LengthAt, withSlopes);
            Regime = RadiativeRegime();
        }
    }

    /// <summary>By the rotating law, at a latitude in degrees, or with none over the sphere.</summary>
    internal ZoneMixing(RotatingLaw law, Shell shell, double shear, double? latitude, bool withSlopes)
        : this(shell, shear)
    {
        IsByRotatingLaw = true;
        var sphere = new Sphere(shell, Shear);
        AxisymmetricModes layer = sphere.At(latitude ?? 0);
        if (Regime != Regime.Stable || !(layer.RiPe > 0))
        {
            Regime = Regime == Regime.Stable ? Regime.Semiconvective : Regime;
            return;
        }

        Stirring With(Sphere each) => latitude is { } at ? law.At(each.At(at), shell.OuterScale) : each.Mean(law);
        Stirring found = (stirring = With(sphere)).Value;

        // The step is far above the tolerance of the search for the fastest mode.
        const double Step = 1e-3;
        double further =
            withSlopes && found.Viscosity > 0 ? With(sphere with { Shear = (1 + Step) * Shear }).Viscosity : 0;
        Mixing = new(Shear, N2 / ThermalDiffusivity, Viscosity)
        {
            L = found.Size,
            Speed = found.Size > 0 ? found.Diffusivity / found.Size : 0,
            TracerDiffusivity = found.Diffusivity,
            RatioViscosity = found.Viscosity,
            SlopeViscosity = withSlopes ? further + ((further - found.Viscosity) / Step) : 0,
            ThresholdSpeed =
                withSlopes && found.Cause == Instability.Shear ? law.KickSpeed(layer, shell.OuterScale) : 0,
        };

        // At the equator, shear and a slow composition can together feed a mode too faint for the law to see.
        Regime = Speed == 0 ? (layer.IsUnstable ? Regime.Extrapolated : Regime.Stable)
            : Peclet > 1 || TracerDiffusivity > ThermalDiffusivity ? Regime.HighPeclet
            : Extrapolation > NearEnough ? Regime.Extrapolated
            : Regime.Valid;
    }

    /// <summary>The same radiative zone with other turbulence.</summary>
    internal ZoneMixing(ZoneMixing zone, Mixing? mixing)
    {
        (Shell, Shear, Mixing) = (zone.Shell, zone.Shear, mixing);
        Regime = RadiativeRegime();
    }

    /// <summary>A zone with no turbulence as yet. It is Stable if a law may apply.</summary>
    private ZoneMixing(Shell shell, double shear)
    {
        (Shell, Shear) = (shell, Known(shear));
        bool isKnown = ThermalDiffusivity > 0 && double.IsFinite(
            shear + shell.N2 + shell.CompositionN2 + shell.Viscosity + shell.OuterScale);
        Regime = shell.LacksEstimate ? (shell.N2 <= 0 ? Regime.Convective : Regime.NoEstimate)
            : !isKnown ? Regime.BadData
            : N2 <= 0 ? Regime.Convective
            : Regime.Stable;
    }

    /// <summary>Whether the law applies here.</summary>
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

    /// <summary>J times Pr. Turbulence needs it to be small: see docs/notation.md.</summary>
    public double JPr => Known(Richardson * Prandtl, keepInfinity: true);

    /// <summary>The eddy scale in cm. Over a sphere it is that of the latitude that mixes most.</summary>
    public double L => Mixing?.L ?? 0;

    /// <summary>The turbulent speed in cm/s: sqrt(R) by the paper's closure, and D / L by the rotating law.</summary>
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

    /// <summary>What drives most of the mixing.</summary>
    public Instability Instability => stirring?.Cause ?? (Speed > 0 ? Instability.Shear : Instability.None);

    /// <summary>The low end of D's range in cm^2/s. The paper's closure has no range, and gives D itself.</summary>
    public double LeastDiffusivity => TracerDiffusivity / RangeFactor;

    /// <summary>The high end of D's range in cm^2/s. The paper's closure has no range, and gives D itself.</summary>
    public double MostDiffusivity => TracerDiffusivity * RangeFactor;

    /// <summary>
    /// By the rotating law, the powers of ten by which this zone's numbers lie beyond those of the simulations. The
    /// paper's closure gives 0, and has only its <see cref="Regime"/>.
    /// </summary>
    public double Extrapolation => stirring?.Doubt.Decades ?? 0;

    internal bool IsByRotatingLaw { get; }

    internal Shell Shell { get; }

    /// <summary>Null unless the zone is radiative, and all is known.</summary>
    internal Mixing? Mixing { get; }

    private double RangeFactor => Math.Pow(10, stirring?.Doubt.Spread ?? 0);

    /// <summary>A published formula's diffusivity in cm^2/s. It is 0 unless heat stratifies the zone stably.</summary>
    public double DiffusivityOf(Prescription prescription) => Prescriptions.Diffusivity(prescription, this);

    /// <inheritdoc/>
    public override string ToString() =>
        (Radius > 0 ? Invariant($"r = {Radius:G4} cm: ") : "") + $"{Regime}, "
        + (Front == FrontEffect.None ? "" : $"{Front}, ") + Invariant($"J Pr = {JPr:G3}") + (Speed == 0
            ? ""
            : IsByRotatingLaw
            ? Invariant($", {Instability}, D = {TracerDiffusivity:G3} cm2/s ")
                + Invariant($"({LeastDiffusivity:G2} to {MostDiffusivity:G2}), viscosity {RatioViscosity:G3} cm2/s")
            : Invariant($", L = {L:G3} cm, Pe = {Peclet:G3}, Ro = {Rossby:G3}, D = {TracerDiffusivity:G3} cm2/s ")
                + Invariant($"(Garaud 2017: {ZahnDiffusivity:G3})")
                + (NeedsKick ? Invariant($", after a kick of {KickSpeed:G3} cm/s") : ""));

    /// <summary>What mixes most at a latitude, in a zone that is by the rotating law.</summary>
    internal Instability InstabilityAt(double latitude) => stirring is null
        ? Instability.None
        : RotatingLaw.Fitted.At(new Sphere(Shell, Shear).At(latitude), Shell.OuterScale).Cause;

    private Regime RadiativeRegime() =>
        Speed == 0 ? Regime.Stable
        : Math.Abs(CompositionN2) > Shear * Shear / 4 || Math.Abs(CompositionN2) >= N2 - CompositionN2
            ? Regime.CompositionGradient
        : Peclet > 1 ? Regime.HighPeclet
        : Math.Abs(Shear) < SlowRotation * Math.Abs(Omega) ? Regime.FastRotation
        : Regime.Valid;

    private static double Known(double value, bool keepInfinity = false) =>
        double.IsFinite(value) || (keepInfinity && double.IsInfinity(value)) ? value : 0;
}
