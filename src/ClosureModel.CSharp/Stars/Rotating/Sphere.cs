namespace ClosureModel.Stars;

/// <summary>A radiative zone that rotates as a shell, as the layers that it has at each latitude.</summary>
/// <param name="Shell">The zone.</param>
/// <param name="Shear">r dOmega/dr. At a latitude the shear is this times its cosine.</param>
internal readonly record struct Sphere(Shell Shell, double Shear)
{
    /// <summary>N_T^2 / kappa_T, with the thermal part of N^2 alone.</summary>
    public double RiPe => (Shell.N2 - Shell.CompositionN2) / Shell.ThermalDiffusivity;

    public AxisymmetricModes At(double latitude)
    {
        (double sin, double cos) = double.SinCosPi(Require.Between(latitude, -90, 90, nameof(latitude)) / 180);
        return At(sin, cos);
    }

    public AxisymmetricModes At(double sin, double cos) => new(
        Shear * cos,
        2 * Shell.Omega * cos,
        2 * Shell.Omega * sin,
        RiPe,
        Shell.Viscosity,
        Shell.CompositionN2,
        Shell.Viscosity / (Shell.CompositionDiffusivity ?? Shell.Viscosity));
}
