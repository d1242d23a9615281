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
        Sample[][] blocks = [.. BatchMeans.Split(WithGrowth(regular.Length < 2 ? [.. samples.TakeLast(2)] : regular))];
        Sample[] window = [.. blocks.SelectMany(block => block)];
        var mean = Sample.Mean([.. window.Select(sample => sample.WithoutBudgets())]);
        double Deviation(Statistic part, int i) =>
            Math.Sqrt(window.Average(s => Math.Pow(s[part][i] - mean[part][i], 2)));
        double Rate(Func<Sample, double> of) => (of(window[^1]) - of(window[0])) / (window[^1].Time - window[0].Time);

        var snapshots = settings.Snapshots.IsEmpty
            ? Enumerable.Range(0, DefaultSnapshots).Select(i => window[i * window.Length / DefaultSnapshots])
            : settings.Snapshots.Select(time => samples.MinBy(sample => Math.Abs(sample.Time - time))!);
        Sample Kept(Sample sample) =>
            sample.WithoutBudgets().With([.. sample.Slices.Where(slice => settings.SnapshotSlices.Contains(slice.Face))]);
        return new(
            [.. blocks.Select(Sample.Mean)],
            Sample.Of(mean.Time, mean.Box, part => [.. mean[part].Select((_, i) => Deviation(part, i))]),
            [.. snapshots.Append(samples[^1]).DistinctBy(sample => sample.Time).Select(Kept)],
            [.. samples.Select(sample => sample.Energies)],
            Rate(sample => sample.KineticEnergy),
            Rate(sample => sample[Statistic.Lost].Sum()),
            samples.Min(sample => sample.Resolution(reynolds)),
            [.. Face.All.OrderBy(face => face.Normal).Select(face => Slice.Of(state.Field, face, state.Time))],
            state.Cost);
    }

    /// <summary>Fills in dR/dt of evenly spaced samples that have budgets, to second order if there are three.</summary>
    private static Sample[] WithGrowth(Sample[] samples)
    {
        var (last, interval) = (samples.Length - 1, samples[1].Time - samples[0].Time);
        for (var i = 0; i <= last && samples[i][Statistic.Growth].Length > 0; i++)
        {
            var first = Math.Max(0, Math.Min(i - 1, last - 2));
            double[] weights = last == 1 ? [-1, 1] : i == 0 ? [-1.5, 2, -0.5] : i == last ? [0.5, -2, 1.5] : [-0.5, 0, 0.5];
            var growth = samples[i][Statistic.Growth];
            Array.Clear(growth);
            foreach (var (place, stress) in Sample.Stresses.Index())
            {
                foreach (var (k, weight) in weights.Index())
                {
                    var values = samples[first + k][stress];
                    Sample.AddTo(growth.AsSpan(place * values.Length, values.Length), values, weight / interval);
                }
            }
        }

        return samples;
    }
}
