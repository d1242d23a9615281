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
                ZoneMixing[] solved = new Region(constants, zones).Solve(survivors, effort, job)
                    ?? Array.ConvertAll(zones, zone => new ZoneMixing(zone, zone.Mixing) { Regime = Regime.Unsolved });
                solved.CopyTo(all, first);
            }

            job?.Report((last + 1.0) / local.Length);
        }

        return all;
    }
}
