using MathNet.Numerics.Integration;

namespace ClosureModel.Stars;

/// <summary>A radiative zone that rotates as a shell, as the layers that it has at each latitude.</summary>
/// <param name="Shell">The zone.</param>
/// <param name="Shear">r dOmega/dr. At a latitude the shear is this times its cosine.</param>
internal readonly record struct Sphere(Shell Shell, double Shear)
{
    private static readonly GaussLegendreRule Rule = new(0, 1, 8);

    /// <summary>N_T^2 / kappa_T, with the thermal part of N^2 alone.</summary>
    public double RiPe => (Shell.N2 - Shell.CompositionN2) / Shell.ThermalDiffusivity;

    public AxisymmetricModes At(double latitude)
    {
        (double sin, double cos) = double.SinCosPi(Require.Between(latitude, -90, 90, nameof(latitude)) / 180);
        return At(sin, cos);
    }

    /// <summary>
    /// The means that a star of shells feels: D by area, and the viscosity by its share of the torque, a further
    /// weight of 3/2 cos^2(latitude). The nodes lie in sin(latitude), in the band with enough shear to be unstable.
    /// </summary>
    public Stirring Mean(RotatingLaw law)
    {
        AxisymmetricModes equator = At(0, 1);
        double threshold = 4 * (equator.Damping + RotatingLaw.Hindrance(equator));
        double band = threshold < 0 ? 1 : Math.Sqrt(1 - (threshold / (Shear * Shear)));
        AxisymmetricMode? finger = RotatingLaw.FastestFinger(equator);
        Span<Stirring> parts = stackalloc Stirring[Rule.Order];
        for (int node = 0; node < parts.Length && band > 0; node++)
        {
            double sin = band * Rule.GetAbscissa(node), cos2 = 1 - (sin * sin), area = band * Rule.GetWeight(node);
            parts[node] = law.At(At(sin, Math.Sqrt(cos2)), Shell.OuterScale, finger)
                .Weighted(area, 1.5 * cos2 * area);
        }

        return Stirring.Sum(parts);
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
