using ClosureModel.Stars;
using static System.FormattableString;

namespace ClosureModel;

/// <summary>What drives the turbulence of a zone. Later versions may add more.</summary>
public enum Instability
{
    /// <summary>Nothing does.</summary>
    None,

    /// <summary>The diffusive shear instability, which needs a finite disturbance.</summary>
    Shear,

    /// <summary>That of Goldreich, Schubert and Fricke, which the gradient of angular momentum drives.</summary>
    Gsf,

    /// <summary>Fingering, or thermohaline convection, which a top-heavy composition drives.</summary>
    Fingering,

    /// <summary>Both of the last two drive the same mode.</summary>
    GsfAndFingering,

    /// <summary>Something else: circulation, a profile's own coefficients, or a law of your own.</summary>
    Other,
}

/// <summary>
/// The axisymmetric mode that grows fastest, by exact linear theory at a low Peclet number. It has no fitted constant.
/// </summary>
public sealed record FastestMode
{
    internal FastestMode(AxisymmetricModes layer, AxisymmetricMode mode) =>
        (Instability, GrowthRate, Wavelength, Tilt) = (
            Of(layer, mode), mode.GrowthRate, 2 * Math.PI / mode.Wavenumber,
            double.RadiansToDegrees(Math.Atan(-mode.Tilt)));

    /// <summary>What feeds it.</summary>
    public Instability Instability { get; }

    /// <summary>The growth rate of its amplitude, in 1/s.</summary>
    public double GrowthRate { get; }

    /// <summary>2 pi / |k|, in cm.</summary>
    public double Wavelength { get; }

    /// <summary>
    /// The angle in degrees from the vertical to its motion in the meridional plane, positive towards the north. With
    /// fast rotation the motion is along the axis, so in the north this is 90 less the latitude.
    /// </summary>
    public double Tilt { get; }

    /// <summary>
    /// About the magnetic field in gauss that ends this mode: one whose Alfven speed is twice the mode's s / k.
    /// </summary>
    /// <param name="density">In g/cm^3, above 0.</param>
    public double CriticalField(double density) =>
        Math.Sqrt(4 * Math.PI * Require.Positive(density, nameof(density))) * GrowthRate * Wavelength / Math.PI;

    internal static Instability Of(AxisymmetricModes layer, AxisymmetricMode mode) =>
        (layer.RotationalDrive(mode.Tilt) > 0, layer.CompositionN2 < 0) switch
        {
            (true, true) => Instability.GsfAndFingering,
            (true, false) => Instability.Gsf,
            _ => Instability.Fingering,
        };

    /// <inheritdoc/>
    public override string ToString() =>
        Invariant(
            $"{Instability}: grows at {GrowthRate:G4} 1/s, wavelength {Wavelength:G4} cm, tilt {Tilt:0.0} degrees");
}
