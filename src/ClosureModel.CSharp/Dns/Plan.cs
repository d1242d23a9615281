using System.Diagnostics;
using ClosureModel.Files;
using static System.FormattableString;

namespace ClosureModel.Internal.Dns;

/// <summary>All that a simulation needs of its case, and the course from its start or checkpoint to its end.</summary>
/// <param name="Equation">The grid and the coefficients.</param>
/// <param name="Reynolds">Re as it was given, which the viscosity holds only to rounding.</param>
/// <param name="Identity">The lines that its checkpoint must have.</param>
/// <param name="Beginning">See <see cref="Identity.BeginningOf(Case, DnsSettings)"/>.</param>
/// <param name="Settings">The start, the times and the threads.</param>
/// <param name="NoisyFlow">Called only for a fresh start, since it may solve the closure.</param>
internal sealed record Plan(
    Equation Equation,
    double Reynolds,
    string[] Identity,
    string? Beginning,
    DnsSettings Settings,
    Func<NoisyFlow?> NoisyFlow)
{
    public static Plan Of(Case flowCase, DnsSettings settings)
    {
        var equation = Equation.Of(flowCase, settings.BoxOf(flowCase), settings.PhysicsOf(flowCase));
        return new(
            equation,
            flowCase.Reynolds,
            Internal.Dns.Identity.Of(flowCase, settings, equation),
            Internal.Dns.Identity.BeginningOf(flowCase, settings),
            settings,
            () => Start.NoisyFlowOf(flowCase, settings, equation.Box));
    }

    public SimulationState NewStart() => Start.Of(Equation, Settings, NoisyFlow());

    /// <summary>Gives the settings too, as they now know when the run began.</summary>
    public (DnsSettings Settings, Reduction Reduction) Run(Job job)
    {
        var state = Resume() ?? NewStart();
        var settings = Settings.BeginningAt(state.Samples is [var first, ..] ? first.Time : state.Time);
        Feasibility.CheckTimes(settings);
        if (!Simulation.Coincide(state.Time, settings.End))
        {
            using var simulation = new Simulation(Equation, settings, state);
            state = Finish(simulation, settings.Begin, job);
        }

        return (settings, Reduction.Of(state, settings, Reynolds));
    }

    private SimulationState? Resume()
    {
        if (Settings.Checkpoint is not { } path)
        {
            return null;
        }

        AtomicFile.RemoveDrafts(path);
        var state = CheckpointFile.Read(path, Identity, Beginning, Equation);
        if (state is null or { Samples: [] })
        {
            return state;
        }

        if (state.Time > Settings.End && !Simulation.Coincide(state.Time, Settings.End))
        {
            throw Require.Refusal(
                "end", Settings.End, Invariant($"at least {state.Time:G9}, which '{path}' has reached"));
        }

        foreach (var time in Settings.Snapshots.Where(time => time <= state.Time))
        {
            var sample = state.Samples.FirstOrDefault(sample => Simulation.Coincide(sample.Time, time));
            if (sample is null || Settings.SnapshotSlices.Except(sample.Slices.Select(slice => slice.Face)).Any())
            {
                var kept = sample is null ? "sampled" : "kept these slices at,";
                throw Require.Refusal("snapshots", time, $"a time that '{path}' has {kept} or has yet to reach");
            }
        }

        return state;
    }

    private SimulationState Finish(Simulation simulation, double begin, Job job)
    {
        // A source that has since been deleted is still known to the checkpoint.
        var beginning = Beginning ?? (Settings.Checkpoint is { } own ? CheckpointFile.Peek(own)?.Beginning : null);
        var lastSaved = Stopwatch.StartNew();
        SimulationState Save()
        {
            var state = simulation.Save();
            if (Settings.Checkpoint is { } path)
            {
                CheckpointFile.Write(path, Identity, beginning, state);
            }

            lastSaved.Restart();
            return state;
        }

        // A path that cannot be written should fail now, not after a minute's work.
        Save();
        try
        {
            while (!simulation.HasEnded)
            {
                job.Report((simulation.Time - begin) / (Settings.End - begin));
                simulation.Step();
                if (Settings.Checkpoint is not null && lastSaved.Elapsed >= Settings.CheckpointInterval)
                {
                    Save();
                }
            }
        }
        catch (OperationCanceledException)
        {
            Save();
            throw;
        }

        var final = Save();
        job.Report(1);
        return final;
    }
}
