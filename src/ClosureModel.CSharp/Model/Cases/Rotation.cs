using static System.FormattableString;

namespace ClosureModel;

/// <summary>The rotation of a patch of a star, in which x is east, y north and z up.</summary>
public sealed record Rotation
{
    /// <summary>Checks and holds the rate and the latitude.</summary>
    /// <param name="omega">The angular velocity, in the case's units, from -1e15 to 1e15.</param>
    /// <param name="latitude">In degrees, from -90 to 90.</param>
    public Rotation(double omega, double latitude) => (Omega, Latitude) =
        (Require.Between(omega, -1e15, 1e15, nameof(omega)), Require.Between(latitude, -90, 90, nameof(latitude)));

    /// <summary>The angular velocity.</summary>
    public double Omega { get; }

    /// <summary>The latitude in degrees.</summary>
    public double Latitude { get; }

    /// <summary>Twice the rotation vector: F = 2 Omega cos(latitude) and f = 2 Omega sin(latitude).</summary>
    internal (double North, double Up) Coriolis =>
        (2 * Omega * double.CosPi(Latitude / 180), 2 * Omega * double.SinPi(Latitude / 180));

    /// <inheritdoc/>
    public override string ToString() => Invariant($"Omega = {Omega:G6} at {Latitude:G4} degrees");
}
