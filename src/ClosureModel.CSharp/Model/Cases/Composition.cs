using static System.FormattableString;

namespace ClosureModel;

/// <summary>A uniform background gradient of composition, which is buoyant and diffuses slowly.</summary>
public sealed record Composition
{
    /// <summary>Checks and holds the gradient and the Schmidt number.</summary>
    /// <param name="n2">N_mu^2, positive if stable, from -1e15 to 1e15.</param>
    /// <param name="schmidt">The viscosity over the composition's diffusivity, from 1e-6 to 1e9.</param>
    public Composition(double n2, double schmidt) => (N2, Schmidt) =
        (Require.Between(n2, -1e15, 1e15, "N_mu^2"), Require.Between(schmidt, 1e-6, 1e9, nameof(schmidt)));

    /// <summary>N_mu^2: the composition's part of the squared buoyancy frequency. It is positive if stable.</summary>
    public double N2 { get; }

    /// <summary>The viscosity over the composition's diffusivity.</summary>
    public double Schmidt { get; }

    /// <inheritdoc/>
    public override string ToString() => Invariant($"N_mu^2 = {N2:G6}, Sc = {Schmidt:G4}");
}
