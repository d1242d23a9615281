using static System.FormattableString;

namespace ClosureModel;

/// <summary>Each stress divided by the trace R, for positive shear. Negative shear changes the sign of Xz.</summary>
public readonly record struct Ratios
{
    internal Ratios(double xx, double yy, double zz, double xz) => (Xx, Yy, Zz, Xz) = (xx, yy, zz, xz);

    /// <summary>Rxx / R.</summary>
    public double Xx { get; }

    /// <summary>Ryy / R.</summary>
    public double Yy { get; }

    /// <summary>Rzz / R.</summary>
    public double Zz { get; }

    /// <summary>Rxz / R, which is negative.</summary>
    public double Xz { get; }

    /// <inheritdoc/>
    public override string ToString() => Invariant($"r_xx = {Xx:G5}, r_yy = {Yy:G5}, r_zz = {Zz:G5}, r_xz = {Xz:G5}");
}

/// <summary>A steady state of the closure in a uniform shear S.</summary>
public readonly record struct LocalState
{
    internal LocalState(double lambda, Ratios ratios) => (Lambda, Ratios) = (lambda, ratios);

    /// <summary>The eddy turnover rate in units of the shear: sqrt(R) / (L |S|).</summary>
    public double Lambda { get; }

    /// <summary>The shape of the stress tensor.</summary>
    public Ratios Ratios { get; }

    /// <inheritdoc/>
    public override string ToString() => Invariant($"lambda = {Lambda:G6}, {Ratios}");
}
