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

    private const int MostLayers = 5;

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

        ZoneMixing[] zones = [.. star.Mixing()];
        foreach (string line in zones.Any(zone => zone.Speed > 0) ? Layers(zones) : [Quiet(zones, star.Constants)])
        {
            yield return line;
        }

        if (zones.Any(zone => zone.Regime == Regime.FastRotation))
        {
            yield return RotationCaveat(star.Constants);
        }

        yield return "zones: " + string.Join(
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
        _ => "valid",
    };

    private static string Solar(double radius) => Invariant($"{radius / Microphysics.SolarRadius:G4}");

    private static string RotationCaveat(Constants constants)
    {
        string rule = ZahnScale.RossbyFactor(constants) is { } factor
            ? Invariant($"about {factor:G2} |dlnOmega/dlnr|")
            : "in proportion to |dlnOmega/dlnr|";
        return $"The eddies' Rossby number Ro is {rule}. The closure was tested only without rotation,\n"
            + "  so most real stars lie outside it. Where Ro is 1 or below, D is what the shear would give if rotation\n"
            + "  did not act on the eddies, as Zahn's formula also assumes. It is not a bound.";
    }

    private static string Verdict(ZoneMixing[] layer) => layer[0].Regime switch
    {
        Regime.Valid => Invariant($", D up to {layer.Max(zone => zone.TracerDiffusivity):G3} cm2/s: valid"),
        Regime.FastRotation =>
            Invariant($": outside the model, rotation too fast (Ro up to {layer.Max(zone => zone.Rossby):G2});\n")
            + Invariant($"    but for that, D would reach {layer.Max(zone => zone.TracerDiffusivity):G3} cm2/s"),
        var regime => $": outside the model, {Words(regime)}",
    };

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

    private static IEnumerable<string> Layers(ZoneMixing[] zones)
    {
        ZoneMixing[][] layers =
        [
            .. ZoneSpans.Of(zones, zone => zone.Regime)
                .Select(run => zones[run.First..(run.Last + 1)]).Where(layer => layer[0].Speed > 0),
        ];
        IEnumerable<ZoneMixing[]> thickest =
            layers.OrderByDescending(layer => (layer[0].Regime == Regime.Valid, layer.Length)).Take(MostLayers);
        foreach (ZoneMixing[] layer in thickest.OrderBy(layer => layer[0].Radius))
        {
            yield return $"turbulent from {Solar(layer[0].Radius)} to {Solar(layer[^1].Radius)} Rsun"
                + Verdict(layer);
        }

        if (layers.Length > MostLayers)
        {
            yield return Invariant($"and in {layers.Length - MostLayers} other layers");
        }

        IEnumerable<ZoneMixing> valid = zones.Where(zone => zone is { Regime: Regime.Valid, NeedsKick: true });
        if (valid.Min(zone => (double?)zone.KickSpeed) is { } kick)
        {
            yield return Invariant($"Turbulence needs a finite kick to start: {kick:G2} cm/s where that is easiest.");
        }
    }
}
