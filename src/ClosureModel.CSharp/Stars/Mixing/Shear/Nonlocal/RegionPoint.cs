namespace ClosureModel.Stars;

/// <summary>What is held fixed at one radius of a radiative region. RiPe is N^2 / kappa_T.</summary>
internal readonly record struct RegionPoint(
    double Radius, double Shear, double RiPe, double Viscosity, double OuterScale, double Length)
{
    /// <summary>The R of eddies with a Reynolds number of 1. They mix some fifty times less than viscosity.</summary>
    public double FaintTrace => Viscosity * Viscosity / (Length * Length);

    /// <summary>A zone in these units. Those of its region's liveliest eddies keep all numbers moderate.</summary>
    public static RegionPoint Of(Constants constants, ZoneMixing zone, double length, double time) => new RegionPoint(
        zone.Radius / length,
        zone.Shear * time,
        zone.N2 / zone.ThermalDiffusivity * length * length * time,
        zone.Viscosity * time / (length * length),
        zone.Shell.OuterScale / length,
        0).Balanced(constants);

    /// <summary>The point that lies this part of the way to another.</summary>
    public RegionPoint Towards(RegionPoint other, double part, Constants constants) => new RegionPoint(
        double.Lerp(Radius, other.Radius, part),
        double.Lerp(Shear, other.Shear, part),
        double.Lerp(RiPe, other.RiPe, part),
        double.Lerp(Viscosity, other.Viscosity, part),
        double.Lerp(OuterScale, other.OuterScale, part),
        0).Balanced(constants);

    /// <summary>
    /// L_theor has a cusp where the shear passes through zero, on which no grid converges. An eddy spans such a place,
    /// so a falling shear may shrink L only as fast as the distance grows. Gentler shears are left alone.
    /// </summary>
    public static void BridgeCusps(RegionPoint[] points, Constants constants)
    {
        foreach (int way in (int[])[1, -1])
        {
            int first = way > 0 ? 0 : points.Length - 1;
            double felt = Math.Abs(points[first].Shear), length = points[first].LengthAt(constants, felt);
            for (int i = first + way; i >= 0 && i < points.Length; i += way)
            {
                // L goes as the root of the shear.
                double kept = Math.Max(0, 1 - (Math.Abs(points[i].Radius - points[i - way].Radius) / length));
                felt = Math.Max(Math.Abs(points[i].Shear), felt * kept * kept);
                length = points[i].LengthAt(constants, felt);
                points[i] = points[i] with { Length = Math.Max(points[i].Length, length) };
            }
        }
    }

    private RegionPoint Balanced(Constants constants) => this with { Length = LengthAt(constants, Shear) };

    private double LengthAt(Constants constants, double shear) =>
        Math.Max(EddyScale.LTheor(constants, OuterScale, RiPe, shear), 1e-12);
}
