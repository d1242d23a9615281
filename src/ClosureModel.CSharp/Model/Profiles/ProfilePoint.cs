using static System.FormattableString;

namespace ClosureModel;

/// <summary>A quantity that a profile holds at every z. Later versions may add more.</summary>
public enum Field
{
    /// <summary>The mean streamwise velocity.</summary>
    U,

    /// <summary>The mean shear du/dz.</summary>
    Shear,

    /// <summary>The variance of the streamwise velocity.</summary>
    Rxx,

    /// <summary>The variance of the spanwise velocity.</summary>
    Ryy,

    /// <summary>The variance of the vertical velocity.</summary>
    Rzz,

    /// <summary>The vertical turbulent flux of streamwise momentum.</summary>
    Rxz,

    /// <summary>The streamwise heat flux divided by Pe.</summary>
    Fx,

    /// <summary>The vertical heat flux divided by Pe.</summary>
    Fz,

    /// <summary>The eddy scale.</summary>
    L,

    /// <summary>The mean temperature less the background's. It is zero at low Peclet number.</summary>
    Temperature,

    /// <summary>The variance of the temperature. It is zero at low Peclet number.</summary>
    TemperatureVariance,

    /// <summary>The mean spanwise velocity.</summary>
    V,

    /// <summary>The covariance of the streamwise and spanwise velocities.</summary>
    Rxy,

    /// <summary>The vertical turbulent flux of spanwise momentum.</summary>
    Ryz,

    /// <summary>The mean buoyancy b of the composition, less the background's, whose gradient is N_mu^2.</summary>
    Composition,

    /// <summary>The vertical turbulent flux of that buoyancy.</summary>
    CompositionFlux,

    /// <summary>The variance of that buoyancy.</summary>
    CompositionVariance,
}

/// <summary>Every field of a profile at one height.</summary>
public sealed class ProfilePoint
{
    private readonly Func<Field, double> value;

    internal ProfilePoint(double z, Func<Field, double> value) => (Z, this.value) = (z, value);

    /// <summary>The height.</summary>
    public double Z { get; }

    /// <inheritdoc cref="Field.U"/>
    public double U => Get(Field.U);

    /// <inheritdoc cref="Field.Shear"/>
    public double Shear => Get(Field.Shear);

    /// <inheritdoc cref="Field.Rxx"/>
    public double Rxx => Get(Field.Rxx);

    /// <inheritdoc cref="Field.Ryy"/>
    public double Ryy => Get(Field.Ryy);

    /// <inheritdoc cref="Field.Rzz"/>
    public double Rzz => Get(Field.Rzz);

    /// <inheritdoc cref="Field.Rxz"/>
    public double Rxz => Get(Field.Rxz);

    /// <inheritdoc cref="Field.Rxy"/>
    public double Rxy => Get(Field.Rxy);

    /// <inheritdoc cref="Field.Ryz"/>
    public double Ryz => Get(Field.Ryz);

    /// <inheritdoc cref="Field.Fx"/>
    public double Fx => Get(Field.Fx);

    /// <inheritdoc cref="Field.Fz"/>
    public double Fz => Get(Field.Fz);

    /// <inheritdoc cref="Field.L"/>
    public double L => Get(Field.L);

    /// <summary>The trace Rxx + Ryy + Rzz: twice the turbulent kinetic energy.</summary>
    public double R => Rxx + Ryy + Rzz;

    /// <summary>The value of any field.</summary>
    public double Get(Field field) => value(Require.Defined(field, nameof(field)));

    /// <inheritdoc/>
    public override string ToString() =>
        Invariant($"z = {Z:G5}: U = {U:G5}, Shear = {Shear:G5}, Rxx = {Rxx:G5}, Ryy = {Ryy:G5}, Rzz = {Rzz:G5}, ")
        + Invariant($"Rxz = {Rxz:G5}, Fx = {Fx:G5}, Fz = {Fz:G5}, L = {L:G5}");
}

/// <summary>The domain means of the squared velocity components at one time.</summary>
public readonly record struct Energies
{
    internal Energies(double time, double ux2, double uy2, double uz2) => (Time, Ux2, Uy2, Uz2) = (time, ux2, uy2, uz2);

    /// <summary>The time.</summary>
    public double Time { get; }

    /// <summary>The mean of u^2 + Rxx.</summary>
    public double Ux2 { get; }

    /// <summary>The mean of Ryy.</summary>
    public double Uy2 { get; }

    /// <summary>The mean of Rzz.</summary>
    public double Uz2 { get; }

    /// <inheritdoc/>
    public override string ToString() => Invariant($"Ux2 = {Ux2:G6}, Uy2 = {Uy2:G6}, Uz2 = {Uz2:G6}");
}
