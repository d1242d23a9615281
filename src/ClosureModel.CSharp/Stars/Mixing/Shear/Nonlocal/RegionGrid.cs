namespace ClosureModel.Stars;

/// <summary>
/// The points on which a region is solved. A star's zones are often far wider than its eddies, so wherever a zone can
/// feel its neighbours, points are added beside it: a fraction of an eddy apart at first, and then ever wider.
/// </summary>
internal static class RegionGrid
{
    /// <summary>The first spacing in eddy scales, and the spacing's growth with the distance from the zone.</summary>
    private const double FirstSpacing = 0.2, Growth = 0.2;

    /// <summary>An edge of the turbulence is felt this many eddy scales away.</summary>
    private const double Reach = 16;

    /// <summary>A zone is left alone if its neighbours change its R by less than about this part.</summary>
    private const double LeastInfluence = 0.01;

    private const int LeastPoints = 16, PointsPerZone = 3, SparePoints = 4000;

    /// <summary>Each point as the zone below it, and its part of the way to the next, which is 0 on a zone.</summary>
    /// <param name="zones">At least two, at increasing radii.</param>
    /// <param name="traces">The R that is expected in each.</param>
    /// <param name="resolution">Divides every spacing.</param>
    public static List<(int Zone, double Part)> Places(RegionPoint[] zones, double[] traces, double resolution)
    {
        bool[] isRefined = NearEdges(zones, traces);
        for (int i = 0; i < zones.Length; i++)
        {
            isRefined[i] |= Math.Max(Influence(zones, traces, i, i - 1), Influence(zones, traces, i, i + 1))
                > LeastInfluence / resolution;
        }

        // A shear that is noisy from zone to zone has edges everywhere, and is given wider spacings.
        double most = resolution * ((PointsPerZone * zones.Length) + SparePoints);
        for (double coarseness = 1 / resolution; ; coarseness *= 1.5)
        {
            List<(int, double)> places = Subdivide(zones, isRefined, coarseness);
            if (places.Count <= most)
            {
                return places;
            }
        }
    }

    /// <summary>Marks also the points that can feel a marked one.</summary>
    public static void Widen(bool[] isMarked, RegionPoint[] points)
    {
        bool[] first = [.. isMarked];
        foreach (int way in (int[])[1, -1])
        {
            double distance = double.PositiveInfinity;
            for (int i = way > 0 ? 1 : points.Length - 2; i >= 0 && i < points.Length; i += way)
            {
                distance = (first[i - way] ? 0 : distance) + EddiesBetween(points[i], points[i - way]);
                isMarked[i] |= distance < Reach;
            }
        }
    }

    private static double EddiesBetween(RegionPoint a, RegionPoint b) =>
        2 * Math.Abs(a.Radius - b.Radius) / (a.Length + b.Length);

    private static double Influence(RegionPoint[] zones, double[] traces, int i, int other) =>
        other < 0 || other == zones.Length ? 0
        : Math.Min(1, zones[i].Length / Math.Abs(zones[other].Radius - zones[i].Radius))
            * Math.Abs(traces[other] - traces[i]) / (traces[i] + (10 * zones[i].FaintTrace));

    private static bool[] NearEdges(RegionPoint[] zones, double[] traces)
    {
        bool[] isNear = new bool[zones.Length];
        foreach (int way in (int[])[1, -1])
        {
            double distance = double.PositiveInfinity;
            for (int i = way > 0 ? 1 : zones.Length - 2; i >= 0 && i < zones.Length; i += way)
            {
                double step = EddiesBetween(zones[i], zones[i - way]);
                distance = (traces[i] > 0) != (traces[i - way] > 0) ? step / 2 : distance + step;
                isNear[i] |= distance < Reach;
            }
        }

        return isNear;
    }

    private static List<(int, double)> Subdivide(RegionPoint[] zones, bool[] isRefined, double coarseness)
    {
        double widest = (zones[^1].Radius - zones[0].Radius) / LeastPoints, growth = Growth * coarseness;
        List<(int, double)> places = [];
        List<double> offsets = [];
        for (int i = 0; i + 1 < zones.Length; i++)
        {
            // L vanishes with the shear, and the floors keep the points from crowding there.
            double width = zones[i + 1].Radius - zones[i].Radius;
            double least = Math.Max(1e-4 * width, 0.03 * Math.Min(width, zones[i].Length + zones[i + 1].Length));
            double First(int zone) => isRefined[zone]
                ? FirstSpacing * coarseness * Math.Max(zones[zone].Length, least)
                : double.PositiveInfinity;

            offsets.Clear();
            double below = First(i), above = First(i + 1), end = 0;
            while (end < width)
            {
                offsets.Add(end);
                end += Math.Min(
                    widest, Math.Min(below + (growth * end), above + (growth / (1 + growth) * (width - end))));
            }

            places.AddRange(offsets.Select(offset => (i, offset / end)));
        }

        places.Add((zones.Length - 1, 0));
        return places;
    }
}
