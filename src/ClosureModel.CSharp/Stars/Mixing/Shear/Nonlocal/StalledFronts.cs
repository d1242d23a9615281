using System.Runtime.CompilerServices;
namespace ClosureModel.Stars;

/// <summary>
/// Near the threshold the laminar state is the stronger of the two, and eats into the turbulence beside it until the
/// front stalls. In a star that can be thousands of eddies away, too far to follow, so the front is started there.
/// </summary>
internal static class StalledFronts
{
    private static readonly ConditionalWeakTable<Constants, StrongBox<double>> Stalls = [];

    /// <summary>Whether each zone is locally turbulent, and out of the reach of a retreating front.</summary>
    public static bool[] Survivors(Constants constants, ZoneMixing[] zones)
    {
        bool[] survives = Array.ConvertAll(zones, zone => zone.Speed > 0);
        foreach (int way in (int[])[1, -1])
        {
            for (int i = way > 0 ? 1 : zones.Length - 2; i >= 0 && i < zones.Length; i += way)
            {
                survives[i] = survives[i] && (survives[i - way] || Holds(constants, zones[i]));
            }
        }

        return survives;
    }

    /// <summary>Whether a zone's local turbulence is strong enough to stop a front.</summary>
    public static bool Holds(Constants constants, ZoneMixing zone) => Local.InShear(
        constants, Math.Abs(zone.Shear), zone.L, zone.N2 / zone.ThermalDiffusivity, zone.Viscosity / Stall(constants))
        is not null;

    /// <summary>The J Pr at which a front stands still, over that at which the local state ends.</summary>
    public static double Stall(Constants constants) => Stalls.GetValue(constants, c => new(Measure(c))).Value;

    /// <summary>A steep ramp of viscosity finds the front quickly, and a gentle one then places it well.</summary>
    private static double Measure(Constants constants)
    {
        if (ZahnScale.CriticalJPr(constants) is not (> 0 and < double.PositiveInfinity and var critical))
        {
            return 1;
        }

        double rough = FrontOnRamp(constants, critical, 0.2, 1.05, start: 1) ?? 1;
        return Math.Min(1, FrontOnRamp(constants, critical, 0.9 * rough, 1.1 * rough, start: rough) ?? rough);
    }

    /// <summary>Solves a unit shear and RiPe, in which J Pr rises between two parts of its critical value.</summary>
    private static double? FrontOnRamp(Constants constants, double critical, double low, double high, double start)
    {
        const int Zones = 160;
        const double Far = 1e6, EddiesPerZone = 0.2;
        double spacing = EddiesPerZone * EddyScale.LTheor(constants, Far, 1, 1);
        double Part(int i) => double.Lerp(low, high, (double)i / Zones);
        ZoneMixing At(int i) => MixingLaw.OfConstants(constants).AtPoints(withSlopes: false)(
            new Shell(spacing * (Far + i), 0, 1, 0, 0)
            {
                ThermalDiffusivity = 1,
                Viscosity = Part(i) * critical,
                OuterScale = Far,
            },
            1);

        ZoneMixing[] local = [.. Enumerable.Range(0, Zones).Select(At)];
        bool[] startsTurbulent = [.. local.Select((zone, i) => zone.Speed > 0 && Part(i) < start)];
        return startsTurbulent[0] && new Region(constants, local).Solve(startsTurbulent, new(), null) is var solved
            && solved.All(zone => zone.Regime != Regime.Unsolved)
            ? Part(solved.TakeWhile((zone, i) => zone.Speed > local[i].Speed / 2).Count())
            : null;
    }
}
