using System.Numerics;
using System.Runtime.InteropServices;

namespace ClosureModel.Internal.Dns;

/// <summary>
/// A plan with the user's functions evaluated to the last bit, so that a process without them can follow it. A starting
/// velocity is too large for this, and travels as the run's first checkpoint. Pencils are real and imaginary parts.
/// </summary>
internal sealed record SavedPlan(
    string[] Identity,
    SimulatedCase Case,
    SavedSettings Settings,
    bool HasOwnWindow,
    string Checkpoint,
    TimeSpan CheckpointInterval,
    bool HasWalls,
    double WallSpeed,
    double[] Forcing,
    double Variance,
    double[]? MeanFlow = null,
    string? Source = null,
    string? Beginning = null)
{
    public static SavedPlan Of(Case flowCase, Plan plan)
    {
        var (settings, box, flow) = (plan.Settings, plan.Equation.Box, plan.NoisyFlow());
        static double[] Parts(Complex[] pencil) => [.. MemoryMarshal.Cast<Complex, double>(pencil.AsSpan())];
        return new(
            plan.Identity,
            SimulatedCase.Of(flowCase, box),
            SavedSettings.Of(settings, box),
            settings.HasOwnWindow,
            Path.GetFullPath(settings.Checkpoint!),
            settings.CheckpointInterval,
            box.HasWalls,
            plan.Equation.WallSpeed,
            Parts(plan.Equation.Forcing),
            flow?.Variance ?? 0,
            flow is null ? null : Parts(flow.MeanFlow),
            settings.Source is { } source ? Path.GetFullPath(source) : null,
            plan.Beginning);
    }

    /// <summary>Runs or resumes the simulation, and saves what <see cref="ClosureModel.Dns.Save"/> would.</summary>
    public void Run(Job job, string resultPath, Func<Slice, bool> keep)
    {
        var (settings, data) = ToPlan().Run(job);
        DnsFile.Write(
            resultPath,
            Case,
            Settings with { AverageStart = settings.AverageStart },
            data with { Slices = [.. data.Slices.Where(keep)] });
    }

    private Plan ToPlan()
    {
        static Complex[] Pencil(double[] parts) => [.. MemoryMarshal.Cast<double, Complex>(parts.AsSpan())];
        var s = Settings;
        var box = Boxes.Of(
            new(s.PointsX, s.LengthX), new(s.PointsY, s.LengthY), new(s.PointsZ, Case.Height), HasWalls, s.WallStretch);
        var physics = new AddedPhysics(
            s.Tracer, s.SubgridModel, Case.FinitePeclet?.Peclet ?? 0, Case.Shear, Case.Rotation, Case.Composition,
            s.StressBudgets);
        var settings = (s with { Source = Source }).ToSettings(box.Heights)
            .WithCheckpoint(Checkpoint).CheckpointEvery(CheckpointInterval);
        return new(
            new(box, 1 / Case.Reynolds, Case.RiPe, Pencil(Forcing), Case.Stratification, WallSpeed, physics)
            {
                Modulation = Case.ToModulation(),
            },
            Case.Reynolds,
            Identity,
            Beginning,
            HasOwnWindow ? settings : settings.WithDefaultWindow(),
            () => s.Start == DnsStart.Velocity
                ? throw new FileNotFoundException($"'{Checkpoint}' held the starting velocity, and is gone.")
                : MeanFlow is null ? null : new(Pencil(MeanFlow), Variance));
    }
}
