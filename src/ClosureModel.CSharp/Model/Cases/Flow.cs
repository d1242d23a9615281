using ClosureModel.Numerics;
using static System.FormattableString;

namespace ClosureModel.Model;

/// <summary>What a flow's function of z gives.</summary>
internal enum Drive
{
    Forcing,
    Laminar,

    /// <summary>The laminar flow divided by Re, so that the forcing does not depend on Re.</summary>
    LaminarPerReynolds,

    /// <summary>A shear that the turbulence cannot change.</summary>
    Shear,
}

/// <summary>The domain, its boundaries and what drives the shear.</summary>
internal sealed record Flow(string Name, double Height, Boundary Boundary, Drive Drive, Curve Curve)
{
    private const double Largest = 1e15;

    public static Flow Kolmogorov { get; } = Custom("Kolmogorov flow", 2 * Math.PI, Drive.Forcing, Math.Sin);

    public static Flow Channel { get; } = Walled("channel flow", 2, 1) with { FrictionPerReynolds = 1 };

    // Turbulent Couette flow has Re_tau near Re / 50 for Re from 1e4 to 1e5. This only shapes the grid.
    public static Flow Couette { get; } =
        Walled("plane Couette flow", 1, 0) with { WallSpeed = 0.5, FrictionPerReynolds = 0.02 };

    /// <summary>The shape parameter of a built-in flow that has one.</summary>
    public double? Shape { get; private init; }

    /// <summary>The shear, if it is held at one value everywhere.</summary>
    public double? UniformShear => Drive == Drive.Shear ? Curve.Constant : null;

    /// <summary>The speed of the top wall. The bottom wall moves the other way.</summary>
    public double WallSpeed { get; private init; }

    /// <summary>An estimate of Re_tau / Re, which sets how far the grid is stretched.</summary>
    private double FrictionPerReynolds { get; init; }

    public static Flow Tanh(double a)
    {
        Require.Between(a, 1e-6, 1e3, nameof(a));
        double wavenumber = Math.Tanh(a) / a;
        double Laminar(double z) => Math.Tanh(a * Math.Sin(wavenumber * z)) / Math.Tanh(a);
        return Custom("tanh flow", 2 * Math.PI / wavenumber, Drive.LaminarPerReynolds, Laminar) with { Shape = a };
    }

    public static Flow Custom(double height, Drive drive, Func<double, double> function) =>
        Custom(drive == Drive.Shear ? "prescribed shear" : "custom flow", height, drive, function);

    public static Flow Uniform(double height, double shear) => Custom(height, Drive.Shear, _ => shear) with
    {
        Name = "uniform shear",
        Curve = Curve.Of(nameof(shear), shear, -Largest, Largest),
    };

    /// <summary>The built-in flow that a saved case names, or null if there is none.</summary>
    public static Flow? BuiltIn(string name, double? shape) =>
        Array.Find([Kolmogorov, Channel, Couette, Tanh(shape ?? 1)], flow => flow.Name == name);

    public Grid GridOf(int points, double reynolds) => Boundary switch
    {
        Boundary.Periodic => Grid.Periodic(Height, points),
        Boundary.Open => Grid.Bounded(Height, points),

        // Even spacing out to five wall units, and geometric beyond, as the log layer needs.
        _ => Grid.Stretched(Height, points, Math.Log(Math.E + (0.4 * FrictionPerReynolds * reynolds)) / 2),
    };

    public override string ToString() => Shape is { } a ? Invariant($"{Name} (a = {a:G4})")
        : UniformShear is { } shear ? Invariant($"{Name} (S = {shear:G6})")
        : Name;

    private static Flow Walled(string name, double height, double forcing) =>
        new(name, height, Boundary.Walls, Drive.Forcing, Curve.Of("forcing", forcing, -Largest, Largest));

    private static Flow Custom(string name, double height, Drive drive, Func<double, double> function) => new(
        name,
        Require.Between(height, 1e-6, 1e9, nameof(height)),
        drive == Drive.Shear ? Boundary.Open : Boundary.Periodic,
        drive,
        Curve.Of(drive switch { Drive.Forcing => "forcing", Drive.Shear => "shear", _ => "laminar" },
            function, -Largest, Largest));
}
