namespace ClosureModel;

/// <summary>A star as arrays in cgs, with one value a zone, from the centre out or from the surface in.</summary>
public sealed class StarStructure
{
    /// <summary>The radius in cm, 0 or above.</summary>
    public required IReadOnlyList<double> Radius { get; init; }

    /// <summary>The mass inside that radius in g, 0 or above.</summary>
    public required IReadOnlyList<double> Mass { get; init; }

    /// <summary>The total pressure in dyn/cm^2, above 0.</summary>
    public required IReadOnlyList<double> Pressure { get; init; }

    /// <summary>The temperature in K, above 0.</summary>
    public required IReadOnlyList<double> Temperature { get; init; }

    /// <summary>The density in g/cm^3, above 0.</summary>
    public required IReadOnlyList<double> Density { get; init; }

    /// <summary>The opacity in cm^2/g, above 0.</summary>
    public required IReadOnlyList<double> Opacity { get; init; }

    /// <summary>The specific heat at constant pressure in erg/(g K), above 0.</summary>
    public required IReadOnlyList<double> HeatCapacity { get; init; }

    /// <summary>The squared buoyancy frequency in 1/s^2, composition included. It is negative in convection.</summary>
    public required IReadOnlyList<double> N2 { get; init; }

    /// <summary>The part of <see cref="N2"/> that the gradient of composition gives, or null for none.</summary>
    public IReadOnlyList<double>? CompositionN2 { get; init; }

    /// <summary>The rotation rate in rad/s, or null if it is not known.</summary>
    public IReadOnlyList<double>? Omega { get; init; }

    /// <summary>
    /// The kinematic viscosity in cm^2/s, above 0, or null for that of radiation, hydrogen and helium.
    /// </summary>
    public IReadOnlyList<double>? Viscosity { get; init; }

    /// <summary>
    /// The mass fraction of hydrogen, from 0 to 1, which sets the viscosity. If null, the pressure gives an estimate.
    /// </summary>
    public IReadOnlyList<double>? HydrogenFraction { get; init; }
}
