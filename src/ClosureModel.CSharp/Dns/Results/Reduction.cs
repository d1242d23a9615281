namespace ClosureModel.Internal.Dns;

/// <summary>
/// What is kept of a simulation. Everything that a result shows follows from it, so it is also what is saved.
/// </summary>
/// <param name="Blocks">The means over consecutive equal parts of the averaging window.</param>
/// <param name="Fluctuation">The standard deviation in time within that window.</param>
/// <param name="Snapshots">The samples that were asked for, and the last.</param>
/// <param name="History">The energies at every sample.</param>
/// <param name="Stored">The mean rate of growth of the kinetic energy within the window.</param>
/// <param name="Remapped">The mean rate at which a shearing box lost it past its cutoff.</param>
/// <param name="LeastResolution">The least k_max eta of any sample.</param>
/// <param name="Slices">The final velocity on the faces of the box.</param>
/// <param name="Cost">The work, summed over every resumption.</param>
internal sealed record Reduction(
    Sample[] Blocks,
    Sample Fluctuation,
    Sample[] Snapshots,
    Energies[] History,
    double Stored,
    double Remapped,
    double LeastResolution,
    Slice[] Slices,
    Cost Cost)
{
    private const int DefaultSnapshots = 5;

    public static Reduction Of(SimulationState state, DnsSettings settings, double reynolds)
    {
        var (samples, interval) = (state.Samples, settings.SampleInterval);
        bool InWindow(Sample sample) =>
            (sample.Time >= settings.AverageStart || Simulation.Coincide(sample.Time, settings.AverageStart))
            && Simulation.Coincide(sample.Time, Math.Round(sample.Time / interval) * interval);

        // An error bar needs two samples, even if the window is shorter than the interval between them.
        Sample[] regular = [.. samples.Where(InWindow)];
        Sample[][] blocks = [.. BatchMeans.Split(regular.Length < 2 ? [.. samples.TakeLast(2)] : regular)];
        Sample[] window = [.. blocks.SelectMany(block => block)];
        var mean = Sample.Mean(window);
        double Deviation(Statistic part, int i) =>
            Math.Sqrt(window.Average(s => Math.Pow(s[part][i] - mean[part][i], 2)));
        double Rate(Func<Sample, double> of) => (of(window[^1]) - of(window[0])) / (window[^1].Time - window[0].Time);

        var snapshots = settings.Snapshots.IsEmpty
            ? Enumerable.Range(0, DefaultSnapshots).Select(i => window[i * window.Length / DefaultSnapshots])
            : settings.Snapshots.Select(time => samples.MinBy(sample => Math.Abs(sample.Time - time))!);
        var directions = Enum.GetValues<Direction>();
        return new(
            [.. blocks.Select(Sample.Mean)],
            Sample.Of(mean.Time, mean.Box, part => [.. mean[part].Select((_, i) => Deviation(part, i))]),
            [.. snapshots.Append(samples[^1]).Distinct()],
            [.. samples.Select(sample => sample.Energies)],
            Rate(sample => sample.KineticEnergy),
            Rate(sample => sample[Statistic.Lost].Sum()),
            samples.Min(sample => sample.Resolution(reynolds)),
            [.. directions.SelectMany(_ => directions, (normal, along) => Slice.Of(state.Field, along, normal))],
            state.Cost);
    }
}
