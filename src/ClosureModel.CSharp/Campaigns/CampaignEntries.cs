namespace ClosureModel.Campaigns;

/// <summary>Looks at a campaign's runs, and finds which of them a command concerns.</summary>
internal static class CampaignEntries
{
    /// <summary>The chosen runs and those that they wait for, each after the run that it continues.</summary>
    /// <param name="campaign">The campaign.</param>
    /// <param name="needsQueue">Whether a silent Slurm is an error. Otherwise its jobs count as queued.</param>
    /// <param name="alsoShown">The names of earlier runs to keep, whatever their state.</param>
    public static List<Entry> Of(Campaign campaign, bool needsQueue = false, string[]? alsoShown = null)
    {
        Dictionary<string, Lazy<Dictionary<string, string>>> queues = [];
        string? InQueue(string job)
        {
            var (task, cluster) = Scheduler.Parts(job);
            queues.TryAdd($"{cluster}", new(() => campaign.Scheduler.Queue(cluster)));
            try
            {
                return queues[$"{cluster}"].Value.GetValueOrDefault(task);
            }
            catch (IOException error) when (!needsQueue)
            {
                return $"perhaps: {error.Message}";
            }
        }

        OrderedDictionary<string, Entry> entries = [];
        Entry EntryOf(NamedRun run)
        {
            if (!entries.TryGetValue(run.Name, out var entry))
            {
                entry = new(campaign, run, run.Earlier is null ? null : EntryOf(run.Earlier), InQueue);
                entries.Add(run.Name, entry);
            }

            return entry;
        }

        HashSet<Entry> shown = [.. campaign.ChosenRuns().Select(EntryOf)];
        foreach (var entry in entries.Values.Reverse().Where(shown.Contains))
        {
            if (entry is { Source: { } source, IsBlocked: false })
            {
                source.IsAwaited = true;
                shown.UnionWith(source.IsWanted ? [source] : []);
            }
        }

        return [.. entries.Values.Where(entry => shown.Contains(entry) || (alsoShown ?? []).Contains(entry.Run.Name))];
    }
}
