namespace ClosureModel;

/// <summary>What sets the mixing at one point, in cgs or any other consistent units. Every value is finite.</summary>
public sealed class ZoneConditions
{
    /// <summary>The shear r dOmega/dr in 1/s, of either sign.</summary>
    public required double Shear { get; init => field = Require.Finite(value, nameof(Shear)); }

    /// <summary>
    /// The squared buoyancy frequency in 1/s^2, composition included. At 0 or below it is convective.
    /// </summary>
    public required double N2 { get; init => field = Require.Finite(value, nameof(N2)); }

    /// <summary>kappa_T in cm^2/s, above 0.</summary>
    public required double ThermalDiffusivity
    {
        get;
        init => field = Require.Positive(value, nameof(ThermalDiffusivity));
    }

    /// <summary>The microscopic kinematic viscosity in cm^2/s, above 0.</summary>
    public required double Viscosity { get; init => field = Require.Positive(value, nameof(Viscosity)); }

    /// <summary>l_max in cm, above 0: the size of the shear layer, or a scale height.</summary>
    public required double OuterScale { get; init => field = Require.Positive(value, nameof(OuterScale)); }

    /// <summary>The rotation rate in rad/s. The default is 0.</summary>
    public double Omega { get; init => field = Require.Finite(value, nameof(Omega)); }

    /// <summary>The part of <see cref="N2"/> that the gradient of composition gives. The default is 0.</summary>
    public double CompositionN2 { get; init => field = Require.Finite(value, nameof(CompositionN2)); }

    /// <summary>
    /// The composition's microscopic diffusivity in cm^2/s, above 0. The default is the viscosity. Like the gradient
    /// itself, it has no effect on the paper's closure.
    /// </summary>
    public double CompositionDiffusivity
    {
        get => field > 0 ? field : Viscosity;
        init => field = Require.Positive(value, nameof(CompositionDiffusivity));
    }

    internal Stars.Shell ToShell() => new(0, 0, N2, CompositionN2, Omega)
    {
        ThermalDiffusivity = ThermalDiffusivity,
        Viscosity = Viscosity,
        CompositionDiffusivity = CompositionDiffusivity,
        OuterScale = OuterScale,
    };
}
