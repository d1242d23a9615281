using static System.FormattableString;

namespace ClosureModel;

/// <summary>A quantity measured from a simulation's time mean.</summary>
public sealed record Measurement
{
    internal Measurement(double value, double standardError) => (Value, StandardError) = (value, standardError);

    /// <summary>The value.</summary>
    public double Value { get; }

    /// <summary>Its standard error from the finite length of the run. It says nothing of the grid or the box.</summary>
    public double StandardError { get; }

    /// <inheritdoc/>
    public override string ToString() => Invariant($"{Value:G4} +- {StandardError:G2}");
}

/// <summary>Where the power of the forcing or the walls goes: means over the domain and over time.</summary>
public sealed record EnergyBudget
{
    internal EnergyBudget(
        double input, double viscous, double buoyant, double subgrid, double stored, double remapped) =>
        (Input, Viscous, Buoyant, Subgrid, Stored, Remapped) = (input, viscous, buoyant, subgrid, stored, remapped);

    /// <summary>The work of the forcing, of moving walls, or of a shearing box's background.</summary>
    public double Input { get; }

    /// <summary>The viscous dissipation, of the mean flow and the fluctuations together.</summary>
    public double Viscous { get; }

    /// <summary>The work against the buoyancy of heat and composition. Fingering makes it negative.</summary>
    public double Buoyant { get; }

    /// <summary>The dissipation of the subgrid model, or 0 if there is none.</summary>
    public double Subgrid { get; }

    /// <summary>What a shearing box loses as it remaps its modes: those that the shear tilts past the cutoff.</summary>
    public double Remapped { get; }

    /// <summary>The rate at which the kinetic energy grew.</summary>
    public double Stored { get; }

    /// <summary>What the other terms leave unexplained: the damping of the time steps, and sampling error.</summary>
    public double Residual => Input - Viscous - Buoyant - Subgrid - Remapped - Stored;

    /// <inheritdoc/>
    public override string ToString() =>
        Invariant($"input {Input:G4} = viscous {Viscous:G4} + buoyant {Buoyant:G3} ")
        + (Subgrid == 0 ? "" : Invariant($"+ subgrid {Subgrid:G3} "))
        + (Remapped == 0 ? "" : Invariant($"+ remapped {Remapped:G2} "))
        + Invariant($"+ stored {Stored:G2} + residual {Residual:G2}");
}
