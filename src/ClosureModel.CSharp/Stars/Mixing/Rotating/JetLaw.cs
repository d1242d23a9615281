namespace ClosureModel.Stars;

/// <summary>
/// The mixing by GSF jets off the equator. Jets of r.m.s. vorticity w carry the viscosity w^2 / (2 RiPe), and grow until
/// w nears the rotation's own, where Rayleigh's criterion ends them. With very fast rotation they can settle below that.
/// </summary>
/// <param name="Strength">The viscosity at that cap, over 4 Omega^2 / RiPe.</param>
/// <param name="Mixing">The same for D.</param>
/// <param name="Prograde">How far a shear in the sense of the rotation raises the cap.</param>
/// <param name="FastSpin">The 2 Omega / |S| above which the viscosity falls short of it.</param>
/// <param name="FastSpinOfMixing">The same for D.</param>
/// <param name="Viscous">How far J Pr raises it, by damping what would break the jets up.</param>
/// <param name="Buoyant">How far Ri_mu lowers D.</param>
internal sealed record JetLaw(
    double Strength, double Mixing, double Prograde, double FastSpin, double FastSpinOfMixing, double Viscous, double Buoyant)
{
    // Jets are at full strength once their drive is this far above its threshold, as in the most viscous box.
    public const double SureExcess = 0.2;

    // The sine of the latitude at which they are halved. Nearer the equator they would have to be ever wider.
    private const double HalfSine = 0.05;

    /// <summary>The squared shear above which there are jets.</summary>
    public static double Threshold(in AxisymmetricModes layer) =>
        4 * (layer.Damping + Math.Max(RotatingLaw.Hindrance(layer), 0));

    public Stirring At(in AxisymmetricModes layer, double outer)
    {
        double squared = layer.Shear * layer.Shear, excess = 1 - (Threshold(layer) / squared);
        if (!(excess > 0 && layer.Up != 0))
        {
            return default;
        }

        double up = Math.Abs(layer.Up), spin = (layer.North * layer.North) + (up * up), rotation = Math.Sqrt(spin);
        double cap = (spin + (Prograde * Math.Max(layer.North * layer.Shear, 0))) * (1 + (Viscous * layer.Damping / squared));
        double shear = Math.Abs(layer.Shear), zahn = RotatingLaw.Bounded(shear / layer.RiPe, outer);
        double full = Math.Min(excess / SureExcess, 1) * up / (up + (HalfSine * rotation)) * cap * zahn / shear;
        double Shortfall(double fast) => Math.Sqrt(1 + (spin / (fast * fast * squared)));
        double shortfall = Shortfall(FastSpin);
        return new(
            layer.CompositionN2 < 0 ? Instability.GsfAndFingering : Instability.Gsf,
            Mixing * full / Shortfall(FastSpinOfMixing) / (1 + (Buoyant * Math.Max(layer.CompositionN2, 0) / squared)),
            Strength * full / shortfall,
            Math.Sqrt(zahn),
            Doubt.OfGsfJets(layer, shortfall));
    }
}
