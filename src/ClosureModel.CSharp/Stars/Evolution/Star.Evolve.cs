using System.Collections.Immutable;
using ClosureModel.Numerics;
using ClosureModel.Stars;
using static System.FormattableString;

namespace ClosureModel;

/// <summary>
/// A star's tracer at one place. Its range comes from mixing by either end of D's range, under the same rotation.
/// </summary>
public sealed record TracerRange
{
    internal TracerRange(double[] values) => (Value, Least, Most) = (values[0], values.Min(), values.Max());

    /// <summary>By the law's own D.</summary>
    public double Value { get; }

    /// <summary>The low end of the range. The paper's closure has no range, and gives the value itself.</summary>
    public double Least { get; }

    /// <summary>The high end of the range.</summary>
    public double Most { get; }

    /// <inheritdoc/>
    public override string ToString() =>
        Invariant($"{Value:G4}") + (Least < Most ? Invariant($" ({Least:G4} to {Most:G4})") : "");
}

// What the mixing does to a star whose structure is held.
public sealed partial class Star
{
    private const double Tolerance = 1e-6;
    private const int MostSteps = 100_000;

    private const string Resting =
        "Some zones have come to rest on the threshold of turbulence. There a snapshot's D jumps between zero and too "
        + "much, so judge the mixing by a tracer.";

    /// <summary>The years for which <see cref="Evolve"/> has advanced this star.</summary>
    public double EvolvedYears { get; private init; }

    /// <summary>The tracer in each zone, from the centre outwards.</summary>
    /// <exception cref="InvalidOperationException">The star has no tracer.</exception>
    public ImmutableArray<double> Tracer => [.. Tracers.Values[0]];

    /// <summary>The tracer in the outermost zone, with its range.</summary>
    /// <exception cref="InvalidOperationException">The star has no tracer.</exception>
    public TracerRange SurfaceTracer => new(Array.ConvertAll(Tracers.Values, values => values[^1]));

    /// <summary>The tracer's integral over the mass in g, which mixing conserves.</summary>
    /// <exception cref="InvalidOperationException">The star has no tracer.</exception>
    public double TracerMass => Cells.Weights(Shells).Mass.Zip(Tracers.Values[0], (mass, value) => mass * value).Sum();

    /// <summary>The angular momentum in g cm^2/s of spherical shells, over the zones whose rotation is known.</summary>
    /// <exception cref="InvalidOperationException">The star has no rotation profile.</exception>
    public double AngularMomentum => HasRotation
        ? Cells.Weights(Shells).Inertia.Zip(Shells, (each, shell) => each * shell.Omega).Where(double.IsFinite).Sum()
        : throw new InvalidOperationException(StarSummary.NoRotation);

    /// <summary>The names that <see cref="WithAbundance"/> takes.</summary>
    public ImmutableArray<string> Abundances => [.. Columns.Abundances.Keys];

    internal string TracerName => Tracers.Name;

    /// <summary>The tracer by D and, once a law with a range has mixed it, by the least and the most D.</summary>
    private (string Name, double[][] Values)? Carried { get; set; }

    private (string Name, double[][] Values) Tracers => Carried
        ?? throw new InvalidOperationException("The star has no tracer. Use Star.withTracer or Star.withAbundance.");

    /// <summary>A copy with a passive tracer, which has this value at each radius in cm.</summary>
    public Star WithTracer(Func<double, double> start)
    {
        ArgumentNullException.ThrowIfNull(start);
        return Carrying("tracer", shell => start(shell.Radius));
    }

    /// <summary>A copy whose tracer is an abundance column of its MESA profile, such as "n14".</summary>
    public Star WithAbundance(string column)
    {
        ArgumentNullException.ThrowIfNull(column);
        return Columns.Abundances.TryGetValue(column, out double[]? values)
            ? Carrying(column, shell => values[shell.Row])
            : throw new ArgumentException(
                $"{Name} has no abundance '{column}'. "
                + (Abundances.IsEmpty ? "" : $"It has {string.Join(", ", Abundances)}. ")
                + "Add the column to a MESA profile, or use Star.withTracer.",
                nameof(column));
    }

    /// <summary>
    /// The star at later times. The law's viscosity evolves the rotation and its D mixes any tracer, each with the
    /// microscopic value added. The structure is held. Convective zones are mixed at once, and rotate as solid bodies.
    /// The notes of the results say what was done with zones that have no data.
    /// </summary>
    /// <param name="law">Gives the turbulence of each zone.</param>
    /// <param name="years">From now, in any order, each from 0 to 1e15. The results are in order of time.</param>
    /// <param name="progress">Receives reports in place of the progress bar.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="InvalidOperationException">The star has no rotation profile, or the steps stall.</exception>
    public ImmutableArray<Star> Evolve(
        MixingLaw law, IEnumerable<double> years, IProgress<WorkProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(law);
        double[] times = Limits.SortedTimes(years, 0, Shells.Length, nameof(years));
        var cells = new Cells([.. Mixing()]);
        double[] omega = Array.ConvertAll(Shells, shell => shell.Omega);
        double[][] tracers = Carried?.Values is [var only] && law == MixingLaw.Rotating
            ? [only, only, only]
            : Carried?.Values ?? [];
        var equations = new StarEquations(
            cells, law, Constants,
            [cells.Gather(cells.ZoneInertia, omega), .. tracers.Select(each => cells.Gather(cells.ZoneMass, each))]);
        var stepper = new Rosenbrock(equations, equations.Start, Tolerance, 1e-6 * Microphysics.Year);
        using var job = Job.Begin("Evolving the star", progress, cancellation);
        Star After(double time)
        {
            Advance(stepper, time * Microphysics.Year, () => job.Report(
                Math.Log(1 + (stepper.Time / Microphysics.Year)) / Math.Log(2 + times[^1])));
            double[] Field(int field, double[] old) =>
                cells.Scatter(cell => stepper.State[(field * cells.Count) + cell], old);
            Shell[] shells = [.. Shells.Zip(Field(0, omega), (shell, rate) => shell with { Omega = rate })];
            ImmutableArray<string> notes = [.. Notes.Remove(Resting).Union(cells.Notes)];
            notes = equations.RestsOnThreshold(stepper.State) ? notes.Add(Resting) : notes;
            return new(Name, shells, true, notes, Constants, AgeInYears + time)
            {
                Columns = Columns with { Diffusivities = ProfileColumns.None.Diffusivities },
                Carried = Carried is null ? null : (TracerName, [.. tracers.Select((old, k) => Field(k + 1, old))]),
                EvolvedYears = EvolvedYears + time,
            };
        }

        return [.. times.Select(time => time == 0 ? this : After(time))];
    }

    /// <summary>
    /// The years in which the slowest mode of a tracer falls by a factor of e, between two radii with closed ends, if
    /// today's D lasts. Convection mixes at once, and a stable zone only by microscopic diffusion.
    /// </summary>
    /// <param name="law">Gives D.</param>
    /// <param name="inner">The inner radius in cm.</param>
    /// <param name="outer">The outer radius in cm. At least two zones must lie between the two.</param>
    /// <exception cref="InvalidOperationException">There is no rotation, or a thick gap in the data.</exception>
    public double MixingTime(MixingLaw law, double inner, double outer)
    {
        ArgumentNullException.ThrowIfNull(law);
        ZoneMixing[] between = [.. Mixing().Where(zone => zone.Radius >= inner && zone.Radius <= outer)];
        return between is [var first, .., var last] && last.Radius > first.Radius
            ? MixingTimes.Slowest(between, law, Constants)
            : throw new ArgumentException(
                Invariant($"Fewer than two zones lie from inner = {inner:G4} to outer = {outer:G4} cm. ")
                + Invariant($"The star's run from {Shells[0].Radius:G4} to {Shells[^1].Radius:G4} cm."));
    }

    /// <summary>A step ends on the time, since the shear magnifies the error of a state within a step.</summary>
    private static void Advance(Rosenbrock stepper, double end, Action report)
    {
        for (int tries = 0; end - stepper.Time > 1e-14 * end; tries++)
        {
            stepper.NextStep = Math.Min(stepper.NextStep, end - stepper.Time);
            stepper.TryStep();
            report();
            if (tries > MostSteps || !(stepper.NextStep > 0))
            {
                throw new InvalidOperationException(
                    Invariant($"The evolution stalled after {stepper.Time / Microphysics.Year:G3} years."));
            }
        }
    }

    private Star Carrying(string name, Func<Shell, double> start)
    {
        double[] values = Array.ConvertAll(
            Shells, shell => Require.Between(start(shell), -1e50, 1e50, Invariant($"{name} at r = {shell.Radius:G6}")));
        Star copy = Copy(Shells, HasRotation, Constants);
        copy.Carried = (name, [values]);
        return copy;
    }
}
