using static System.FormattableString;

namespace ClosureModel.Stars;

/// <summary>The lines that a star prints as.</summary>
internal static class StarSummary
{
    public const string NoRotation =
        "The star has no rotation profile. Use Star.withRotation, or add omega to MESA's list of profile columns, "
        + "whose first line, include '', keeps the default ones.";

    private const string AtRest =
        "Omega is 0 in every zone, so rotation was switched off, and this model says nothing of shear mixing. "
        + "Use Star.withRotation, or run it again with rotation on.";

    public static IEnumerable<string> Lines(Star star, Shell[] shells)
    {
        double mass = shells.Max(shell => shell.Mass) / Microphysics.SolarMass;
        yield return Invariant($"Star of {mass:G4} Msun and {Solar(shells[^1].Radius)} Rsun in {shells.Length} zones, ")
            + (star.AgeInYears is { } age ? Invariant($"aged {age:G4} years, ") : "")
            + $"from {star.Name}";
        if (!star.HasRotation || (shells.Any(s => s.Omega == 0) && !shells.Any(s => Math.Abs(s.Omega) > 0)))
        {
            yield return star.HasRotation ? AtRest : NoRotation;
            yield break;
        }

        if (star.State.Evolved is not null)
        {
            yield return Invariant($"Evolved for {star.EvolvedYears:G4} years.") + string.Concat(
                star.State.Species.Where(each => each.Name == star.State.Tracer || each.Name == "n14")
                    .Select(each => $" At the surface, {each.Name} is {star.SurfaceRange(each.Name)}."));
        }

        if (RotatingRule.Suits(star.Constants))
        {
            ZoneMixing[] rotating = [.. star.MixingBy(MixingLaw.Rotating)];
            yield return "By MixingLaw.rotating, which leaves out magnetic fields, circulation and horizontal shear:";
            string calm = rotating.Any(zone => zone.Regime == Regime.Stable)
                ? "nothing is unstable where it applies"
                : "it applies in no zone";
            foreach (string line in Turbulence(rotating).DefaultIfEmpty(calm)
                .Concat(MixingTimes.Fleeting(rotating, MixingLaw.Rotating, star.Constants)))
            {
                yield return $"  {line}";
            }

            yield return "  mass: " + string.Join(", ", WithMasses(rotating)
                .GroupBy(each => each.Zone.Regime).OrderBy(group => group.Key)
                .Select(group => $"{Percent(group)} {Words(group.Key)}"));
        }

        ZoneMixing[] zones = [.. star.Mixing()];
        yield return "By MixingLaw.shear, the closure with no rotation or composition:";
        foreach (string line in zones.Any(zone => zone.Speed > 0)
            ? Turbulence(zones).Concat(MixingTimes.Fleeting(zones, MixingLaw.Shear, star.Constants))
            : [Quiet(zones, star.Constants)])
        {
            yield return $"  {line}";
        }

        yield return "  zones: " + string.Join(
            ", ",
            zones.CountBy(zone => zone.Regime).OrderBy(n => n.Key).Select(n => Invariant($"{n.Value} {Words(n.Key)}")));
    }

    public static string Words(Regime regime) => regime switch
    {
        Regime.BadData => "bad data",
        Regime.Convective => "convective",
        Regime.Stable => "stable",
        Regime.CompositionGradient => "composition gradient too strong",
        Regime.HighPeclet => "Peclet number too high",
        Regime.FastRotation => "rotation too fast",
        Regime.NoEstimate => "no estimate",
        Regime.Unsolved => "unsolved",
        Regime.Extrapolated => "extrapolated",
        Regime.Semiconvective => "semiconvective",
        _ => "valid",
    };

    public static string Words(Instability instability) => instability switch
    {
        Instability.Shear => "shear",
        Instability.Gsf => "GSF",
        Instability.Fingering => "fingering",
        Instability.GsfAndFingering => "GSF and fingering",
        Instability.Other => "other mixing",
        _ => "none",
    };

    private static string Solar(double radius) => Invariant($"{radius / Microphysics.SolarRadius:G4}");

    /// <summary>Each zone with its share of the mass, half way to its neighbours.</summary>
    private static (ZoneMixing Zone, double Share)[] WithMasses(ZoneMixing[] zones)
    {
        ZoneMixing[] known = [.. zones.Where(zone => double.IsFinite(zone.Shell.Mass))];
        double total = known.Select(zone => zone.Mass).DefaultIfEmpty().Max();
        double Face(int i) => i == 0 ? 0 : i == known.Length ? total : (known[i - 1].Mass + known[i].Mass) / 2;
        return [.. known.Select((zone, i) => (zone, total > 0 ? Math.Abs(Face(i + 1) - Face(i)) / total : 0))];
    }

    private static string Percent(IEnumerable<(ZoneMixing Zone, double Share)> zones) =>
        (100 * zones.Sum(each => each.Share)) is >= 0.05 and var percent ? Invariant($"{percent:0.#} %") : "< 0.1 %";

    /// <summary>
    /// The peak of D is a spike at a convective edge, so each instability is given by its median zone.
    /// </summary>
    private static IEnumerable<string> Turbulence(ZoneMixing[] zones) => WithMasses(zones)
        .Where(each => each.Zone.Speed > 0)
        .GroupBy(each => each.Zone.Instability)
        .OrderByDescending(group => group.Sum(each => each.Share))
        .Select(group =>
        {
            double left = group.Sum(each => each.Share) / 2;
            ZoneMixing median =
                group.OrderBy(each => each.Zone.TracerDiffusivity).First(each => (left -= each.Share) <= 0).Zone;
            return $"turbulent from {Solar(group.First().Zone.Radius)} to {Solar(group.Last().Zone.Radius)} Rsun "
                + $"by {Words(group.Key)}, in {Percent(group)} of the mass; median by mass:\n      "
                + Invariant($"D = {median.TracerDiffusivity:G3} cm2/s")
                + (median.MostDiffusivity > median.TracerDiffusivity
                    ? Invariant($" ({median.LeastDiffusivity:G2} to {median.MostDiffusivity:G2})")
                    : "")
                + median.Regime switch
                {
                    Regime.Valid => ", valid",
                    Regime.Extrapolated => Invariant($", {median.Extrapolation:0.0} decades beyond the simulations"),
                    var regime => $", outside the model: {Words(regime)}",
                }
                + (median.CriticalField is > 0 and var field ? Invariant($"; a field above {field:G2} G would replace it") : "")
                + (median.NeedsKick ? Invariant($"; it needs a finite kick of {median.KickSpeed:G2} cm/s") : "");
        });

    private static string Quiet(ZoneMixing[] zones, Constants constants)
    {
        ZoneMixing? nearest = zones.Where(zone => zone is { Regime: Regime.Stable, N2: > 0 }).MinBy(zone => zone.JPr);
        double critical = ZahnScale.CriticalJPr(constants);
        bool isWhole = !zones.Any(zone => zone.Regime is Regime.BadData or Regime.NoEstimate);
        return $"No shear mixing {(isWhole ? "anywhere" : "in the zones that are known")}: " + nearest switch
        {
            null => "there is no radiative zone with good data.",
            { JPr: double.PositiveInfinity } => "no radiative zone has any shear.",
            _ when critical == 0 => "with these constants, stratification leaves no turbulent state.",
            _ when nearest.JPr < critical =>
                "the layers that have enough shear are too thin for eddies to outlast viscosity.",
            _ => Invariant($"the least J Pr is {nearest.JPr:G3} at {Solar(nearest.Radius)} Rsun, and turbulence needs ")
                + Invariant($"{critical:G2}. The shear there would have to be ")
                + Invariant($"{Math.Sqrt(nearest.JPr / critical):G3} times stronger."),
        };
    }
}
