namespace ClosureModel.Stars;

/// <summary>Solves the whole closure in each radiative region of a star, starting from the local results.</summary>
internal static class NonlocalMixing
{
    /// <summary>Takes and gives the zones from the centre outwards.</summary>
    public static ZoneMixing[] Of(Constants constants, ZoneMixing[] local, Effort effort, Job? job)
    {
        ZoneMixing[] all = [.. local];
        foreach ((int first, int last) in ZoneSpans.Of(local, zone => zone is { Mixing: not null, Radius: > 0 }))
        {
            // A lone zone has no neighbour to feel, and turbulence does not arise where no zone can keep it up.
            ZoneMixing[] zones = local[first..(last + 1)];
            if (zones is [{ Radius: > 0 }, _, ..] && zones.Any(zone => zone.Speed > 0))
            {
                bool[] survivors = StalledFronts.Survivors(constants, zones);
                Flagged(constants, zones, new Region(constants, zones).Solve(survivors, effort, job)).CopyTo(all, first);
            }

            job?.Report((last + 1.0) / local.Length);
        }

        return all;
    }

    /// <summary>Says of each solved zone what it owes to a front.</summary>
    private static ZoneMixing[] Flagged(Constants constants, ZoneMixing[] local, ZoneMixing[] solved)
    {
        FrontEffect Effect(ZoneMixing alone, ZoneMixing zone) => (alone.Speed > 0, zone.Speed > 0) switch
        {
            (false, true) => FrontEffect.Invaded,
            (true, false) => FrontEffect.Quenched,
            (true, true) when !StalledFronts.Holds(constants, alone) => FrontEffect.Metastable,
            _ => FrontEffect.None,
        };

        // A front that is still moving could cross every metastable zone beside it.
        FrontEffect[] effects = [.. local.Zip(solved, Effect)];
        bool[] isInDoubt = Array.ConvertAll(solved, zone => zone.Regime == Regime.Unsolved);
        foreach (int way in (int[])[1, -1])
        {
            for (int i = way > 0 ? 1 : local.Length - 2; i >= 0 && i < local.Length; i += way)
            {
                isInDoubt[i] |= isInDoubt[i - way] && effects[i] == FrontEffect.Metastable;
            }
        }

        return
        [
            .. solved.Select((zone, i) => isInDoubt[i]
                ? new ZoneMixing(local[i], local[i].Mixing) { Regime = Regime.Unsolved }
                : new(zone, zone.Mixing) { Front = effects[i] }),
        ];
    }
}
