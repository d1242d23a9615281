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

    /// <summary>N^2 is 0 or below, or the file says that the zone convects.</summary>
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
    private readonly Turbulence found;

    internal ZoneMixing(MixingLaw law, Shell shell, double shear, in Turbulence found) =>
        (Law, Shell, Shear, this.found, Regime) = (law, shell, Known(shear), found, found.Regime);

    /// <summary>The same radiative zone with another state of the closure.</summary>
    internal ZoneMixing(ZoneMixing zone, Mixing? state)
        : this(zone.Law, zone.Shell, zone.Shear, ShearRule.Judged(state!, zone.Shell, zone.Omega))
    {
    }

    /// <summary>The law that gave these values.</summary>
    public MixingLaw Law { get; }

    /// <summary>What the law was given. <see cref="ZoneConditions.With"/> makes a copy with a change.</summary>
    public ZoneConditions Conditions => new(Shell, Shear);

    /// <summary>
    /// In degrees, or null for a whole sphere. There the shear is its cosine times <see cref="Shear"/>.
    /// </summary>
    public double? Latitude { get; internal init; }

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
    /// The gradient Richardson number J = N^2 / S^2, with the shear at the latitude. It is infinite with no shear.
    /// </summary>
    public double Richardson => Known(N2 / LocalShear / LocalShear, keepInfinity: true);

    /// <summary>The Prandtl number: the viscosity over kappa_T.</summary>
    public double Prandtl => Known(Viscosity / ThermalDiffusivity);

    /// <summary>J times Pr. Turbulence needs it to be small: see docs/notation.md.</summary>
    public double JPr => Known(Richardson * Prandtl, keepInfinity: true);

    /// <summary>The eddy scale in cm. Over a sphere it is the mean by D. A formula has none, and gives 0.</summary>
    public double L => found.Size;

    /// <summary>The turbulent speed in cm/s: sqrt(R) by the paper's closure, and D / L by the rotating law.</summary>
    public double Speed => found.Speed;

    /// <summary>The sqrt(R) in cm/s that a disturbance must exceed to start the turbulence.</summary>
    public double KickSpeed => found.Kick;

    /// <summary>Whether there is a turbulent state that only a finite disturbance can reach.</summary>
    public bool NeedsKick => KickSpeed > 0;

    /// <summary>The eddy Peclet number |S| L^2 / kappa_T.</summary>
    public double Peclet => Known(Math.Abs(LocalShear) * L * L / ThermalDiffusivity);

    /// <summary>
    /// The eddy Rossby number sqrt(R) / (2 |Omega| L). It is infinite for turbulence with no rotation.
    /// </summary>
    public double Rossby => Speed == 0 ? 0 : Speed / (2 * Math.Abs(Omega) * L);

    /// <summary>The paper's turbulent viscosity in cm^2/s, the slope -dRxz/dS.</summary>
    public double SlopeViscosity => found.Slope;

    /// <summary>The turbulent viscosity of Zahn and of stellar codes in cm^2/s, the ratio -Rxz/S.</summary>
    public double RatioViscosity => found.Coefficients.Viscosity;

    /// <summary>
    /// Use <see cref="TracerDiffusivity"/>. This is the paper's guess at it, <see cref="SlopeViscosity"/>, which
    /// simulations show to be too large.
    /// </summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public double TurbulentDiffusivity => Math.Max(SlopeViscosity, 0);

    /// <summary>
    /// The D of <see cref="Prescription.Garaud2017"/> in cm^2/s. It has Zahn's form, but 1.8 times the coefficient of
    /// <see cref="Prescription.Zahn1992"/>.
    /// </summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public double ZahnDiffusivity => DiffusivityOf(Prescription.Garaud2017);

    /// <summary>
    /// The chemical diffusivity D in cm^2/s, calibrated on simulations of a passive tracer. This is the number to use.
    /// </summary>
    public double TracerDiffusivity => found.Coefficients.Diffusivity;

    /// <summary>What drives most of the mixing.</summary>
    public Instability Instability => found.Cause;

    /// <summary>
    /// The low end of D's range in cm^2/s, from the doubt in the law and in the file's composition term.
    /// </summary>
    public double LeastDiffusivity => found.Coefficients.Least;

    /// <summary>The high end. It is above 0 in a stable zone if the file cannot tell that the zone is stable.</summary>
    public double MostDiffusivity => found.Coefficients.Most;

    /// <summary>
    /// By the rotating law, the powers of ten by which this zone's numbers lie beyond those of the simulations. The
    /// paper's closure gives 0, and has only its <see cref="Regime"/>.
    /// </summary>
    public double Extrapolation => found.Extrapolation;

    /// <summary>The low end of the range of <see cref="RatioViscosity"/>, in cm^2/s.</summary>
    public double LeastViscosity => found.LeastViscosity;

    /// <summary>The high end.</summary>
    public double MostViscosity => found.MostViscosity;

    /// <summary>
    /// The magnetic field in gauss above which the magnetorotational instability takes the place of the GSF one, and
    /// the law no longer holds. Over a sphere it is that at the middle latitude of the unstable band. It is 0 if the
    /// zone has no GSF turbulence, or no density.
    /// </summary>
    public double CriticalField =>
        Instability is Instability.Gsf or Instability.GsfAndFingering && Shell.Matter is { Density: > 0 and var density }
            ? Sphere.TypicalMode(Sphere.Equator(Shell, Omega, Shear), Latitude)?.CriticalField(density) ?? 0
            : 0;

    internal Shell Shell { get; }

    /// <summary>Null unless the zone is radiative, all is known, and the law is the paper's closure.</summary>
    internal Mixing? Mixing => found.Closure;

    internal double LocalShear => Latitude is { } degrees ? Shear * double.CosPi(degrees / 180) : Shear;

    internal bool Mixes => TracerDiffusivity > 0 || RatioViscosity != 0;

    /// <summary>A published formula's diffusivity in cm^2/s. It is 0 unless heat stratifies the zone stably.</summary>
    public double DiffusivityOf(Prescription prescription) => Prescriptions.Diffusivity(prescription, this);

    /// <inheritdoc/>
    public override string ToString() =>
        (Radius > 0 ? Invariant($"r = {Radius:G4} cm: ") : "") + $"{Regime}, "
        + (Front == FrontEffect.None ? "" : $"{Front}, ") + Invariant($"J Pr = {JPr:G3}")
        + (!Mixes ? "" : Invariant($", {Instability}, D = {TracerDiffusivity:G3} cm2/s"))
        + (LeastDiffusivity == MostDiffusivity ? ""
            : Mixes ? Invariant($" ({LeastDiffusivity:G2} to {MostDiffusivity:G2})")
            : Invariant($", but the file allows a D of up to {MostDiffusivity:G2} cm2/s"))
        + (!Mixes ? "" : Invariant($", viscosity {RatioViscosity:G3} cm2/s"))
        + (Mixes && LeastViscosity < MostViscosity ? Invariant($" ({LeastViscosity:G2} to {MostViscosity:G2})") : "")
        + (NeedsKick ? Invariant($", after a kick of {KickSpeed:G3} cm/s") : "");

    /// <summary>What mixes most at a latitude in degrees.</summary>
    internal Instability InstabilityAt(double latitude) =>
        !Mixes || !Law.HasRange || Law.FeelsNeighbours ? Instability
        : Law.AtPoints(withSlopes: false, latitude)(Shell with { CompositionDoubt = 0 }, Shear).Instability;

    private static double Known(double value, bool keepInfinity = false) =>
        double.IsFinite(value) || (keepInfinity && double.IsInfinity(value)) ? value : 0;
}
