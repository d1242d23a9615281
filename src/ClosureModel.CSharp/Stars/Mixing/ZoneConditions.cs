using System.Diagnostics.CodeAnalysis;
using ClosureModel.Stars;
using static System.FormattableString;

namespace ClosureModel;

/// <summary>What sets the mixing at one point, in cgs or any other consistent units. Every value is finite.</summary>
public sealed class ZoneConditions
{
    private static readonly Shell Blank = new(0, 0, 0, 0, 0) { ThermalDiffusivity = 0, Viscosity = 0, OuterScale = 0 };

    private readonly double shear;

    /// <summary>Conditions whose values follow in an initializer.</summary>
    public ZoneConditions() => Shell = Blank;

    [SetsRequiredMembers]
    internal ZoneConditions(Shell shell, double shear) => (Shell, this.shear) = (shell, shear);

    /// <summary>The shear r dOmega/dr in 1/s, of either sign.</summary>
    public required double Shear { get => shear; init => shear = Require.Finite(value, nameof(Shear)); }

    /// <summary>
    /// The squared buoyancy frequency in 1/s^2, composition included. At 0 or below it is convective.
    /// </summary>
    public required double N2
    {
        get => Known(Shell.N2);
        init => Shell = Shell with { N2 = Require.Finite(value, nameof(N2)) };
    }

    /// <summary>kappa_T in cm^2/s, above 0.</summary>
    public required double ThermalDiffusivity
    {
        get => Known(Shell.ThermalDiffusivity);
        init => Shell = Shell with { ThermalDiffusivity = Require.Positive(value, nameof(ThermalDiffusivity)) };
    }

    /// <summary>The microscopic kinematic viscosity in cm^2/s, above 0.</summary>
    public required double Viscosity
    {
        get => Known(Shell.Viscosity);
        init => Shell = Shell with { Viscosity = Require.Positive(value, nameof(Viscosity)) };
    }

    /// <summary>l_max in cm, above 0: the size of the shear layer, or a scale height.</summary>
    public required double OuterScale
    {
        get => Known(Shell.OuterScale);
        init => Shell = Shell with { OuterScale = Require.Positive(value, nameof(OuterScale)) };
    }

    /// <summary>The rotation rate in rad/s. The default is 0.</summary>
    public double Omega
    {
        get => Known(Shell.Omega);
        init => Shell = Shell with { Omega = Require.Finite(value, nameof(Omega)) };
    }

    /// <summary>The part of <see cref="N2"/> that the gradient of composition gives. The default is 0.</summary>
    public double CompositionN2
    {
        get => Known(Shell.CompositionN2);
        init => Shell =
            Shell with { CompositionN2 = Require.Finite(value, nameof(CompositionN2)), CompositionDoubt = 0 };
    }

    /// <summary>
    /// The composition's microscopic diffusivity in cm^2/s, above 0. The default is the viscosity. Like the gradient
    /// itself, it has no effect on the paper's closure.
    /// </summary>
    public double CompositionDiffusivity
    {
        get => Known(Shell.CompositionDiffusivity ?? Shell.Viscosity);
        init => Shell = Shell with { CompositionDiffusivity = Require.Positive(value, nameof(CompositionDiffusivity)) };
    }

    /// <summary>The radius in cm, for a law of your own. It is 0 for a point on its own.</summary>
    public double Radius => Shell.Radius;

    /// <summary>The mass inside that radius in g. It is 0 for a point on its own.</summary>
    public double Mass => Known(Shell.Mass);

    /// <summary>The density in g/cm^3. It is 0 for a point on its own.</summary>
    public double Density => Known(Shell.Matter?.Density ?? 0);

    internal Shell Shell { get; private init; }

    /// <summary>A copy with the values that are given in place of its own. N2 stays the whole, as it was.</summary>
    public ZoneConditions With(
        double? shear = null, double? omega = null, double? n2 = null, double? compositionN2 = null,
        double? thermalDiffusivity = null, double? viscosity = null, double? compositionDiffusivity = null,
        double? outerScale = null)
    {
        static double? Finite(double? value, string name) => value is { } given ? Require.Finite(given, name) : null;
        static double? Positive(double? value, string name) =>
            value is { } given ? Require.Positive(given, name) : null;
        Shell changed = Shell with
        {
            Omega = Finite(omega, nameof(omega)) ?? Shell.Omega,
            N2 = Finite(n2, nameof(n2)) ?? Shell.N2,
            IsMarkedConvective = n2 is null && Shell.IsMarkedConvective,
            CompositionN2 = Finite(compositionN2, nameof(compositionN2)) ?? Shell.CompositionN2,
            CompositionDoubt = compositionN2 is null ? Shell.CompositionDoubt : 0,
            ThermalDiffusivity = Positive(thermalDiffusivity, nameof(thermalDiffusivity)) ?? Shell.ThermalDiffusivity,
            Viscosity = Positive(viscosity, nameof(viscosity)) ?? Shell.Viscosity,
            CompositionDiffusivity =
                Positive(compositionDiffusivity, nameof(compositionDiffusivity)) ?? Shell.CompositionDiffusivity,
            OuterScale = Positive(outerScale, nameof(outerScale)) ?? Shell.OuterScale,
            Home = null,
        };
        return new(changed, Finite(shear, nameof(shear)) ?? Shear);
    }

    /// <inheritdoc/>
    public override string ToString() => (Radius > 0 ? Invariant($"Radius = {Radius:G4}, ") : "")
        + Invariant($"Shear = {Shear:G4}, Omega = {Omega:G4}, N2 = {N2:G4}, CompositionN2 = {CompositionN2:G4}, ")
        + Invariant($"ThermalDiffusivity = {ThermalDiffusivity:G4}, Viscosity = {Viscosity:G4}, ")
        + Invariant($"CompositionDiffusivity = {CompositionDiffusivity:G4}, OuterScale = {OuterScale:G4}");

    /// <summary>A zone gives 0 for what its file marks as bad.</summary>
    internal static double Known(double value) => double.IsFinite(value) ? value : 0;
}
