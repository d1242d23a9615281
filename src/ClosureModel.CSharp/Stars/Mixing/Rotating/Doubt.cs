namespace ClosureModel.Stars;

/// <summary>
/// How far a layer lies from the shearing boxes, and what that does to its D and viscosity. See docs/rotating-stars.md.
/// </summary>
/// <param name="Spread">log10 of the factor by which D may be off, either way.</param>
/// <param name="ViscositySpread">The same for the viscosity.</param>
/// <param name="Decades">The powers of ten between the layer's numbers and those of the boxes.</param>
internal readonly record struct Doubt(double Spread, double ViscositySpread, double Decades)
{
    // The edges of the fitted boxes. A test holds them to the committed runs.
    public const double LeastJPr = 1e-4, LeastJPrOfSheets = 1e-3, LeastQ = 0.1, MostSchmidt = 10;
    public const double MostFingeringDrive = 1000, MostSpinOfFingers = 12;

    // Among the boxes, factors that cover the law's misses, the size of a box, and a layer's several steady states.
    private const double OfShear = 1.5, OfOtherEddies = 2, OfJets = 3, OfJetsViscosity = 2.5, OfFingersViscosity = 3;

    // For each decade beyond them: 1.25 in a number that hardly moves D in the boxes, and sqrt(10) in one that does.
    private const double Mild = 0.1, Steep = 0.5;

    /// <summary>For the closure and the sheets. A composition or a rotation that matters widens the range.</summary>
    public static Doubt OfEddies(in AxisymmetricModes layer)
    {
        double squared = layer.Shear * layer.Shear, buoyant = Share(Math.Abs(layer.CompositionN2), 0.05 * squared);
        double others = Math.Max(buoyant, Share(Math.Abs(layer.North), 0.1 * Math.Abs(layer.Shear)));
        double leastJPr = LeastJPr * Math.Pow(LeastJPrOfSheets / LeastJPr, others - buoyant);
        double mild = Beyond(leastJPr * squared, layer.Damping) + (buoyant * BeyondSchmidt(layer, 1));
        double factor = double.Lerp(OfShear, OfOtherEddies, others);
        return Of(factor, factor, mild, 0);
    }

    public static Doubt OfFingers(in AxisymmetricModes layer, double growthRate) => Of(
        OfOtherEddies,
        OfFingersViscosity,
        BeyondSchmidt(layer, MostSchmidt),
        Beyond(-layer.CompositionN2 * layer.Schmidt, MostFingeringDrive * layer.Damping)
        + Beyond(Math.Abs(layer.North), MostSpinOfFingers * growthRate));

    /// <param name="layer">It has jets.</param>
    /// <param name="shortfall">The factor by which they stay below their cap. Wider ones, also steady, come nearer it.</param>
    public static Doubt OfGsfJets(in AxisymmetricModes layer, double shortfall)
    {
        double squared = layer.Shear * layer.Shear, buoyant = Share(Math.Abs(layer.CompositionN2), 0.05 * squared);
        double wider = Math.Sqrt(Math.Sqrt(shortfall));
        return Of(
            OfJets * wider,
            OfJetsViscosity * wider,
            Beyond(LeastJPr * squared, layer.Damping) + (buoyant * BeyondSchmidt(layer, 1)),
            Beyond(LeastQ * Math.Abs(layer.North), 2 * Math.Abs(layer.Shear)));
    }

    /// <summary>The mean with another doubt, which has this share.</summary>
    public Doubt Towards(in Doubt other, double share) => new(
        double.Lerp(Spread, other.Spread, share),
        double.Lerp(ViscositySpread, other.ViscositySpread, share),
        double.Lerp(Decades, other.Decades, share));

    private static Doubt Of(double factor, double ofViscosity, double mild, double steep)
    {
        double beyond = (Mild * mild) + (Steep * steep);
        return new(Math.Log10(factor) + beyond, Math.Log10(ofViscosity) + beyond, mild + steep);
    }

    private static double BeyondSchmidt(in AxisymmetricModes layer, double most) =>
        Beyond(layer.Schmidt, most) + Beyond(1, layer.Schmidt);

    /// <summary>The decades by which a value exceeds a bound. Rounding does not put a box outside itself.</summary>
    private static double Beyond(double value, double bound) =>
        value > 1.001 * bound ? Math.Min(Math.Log10(value / (1.001 * bound)), 30) : 0;

    private static double Share(double value, double full) => value < full ? value / full : value > 0 ? 1 : 0;
}
