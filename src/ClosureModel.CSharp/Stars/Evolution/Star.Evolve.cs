using System.Collections.Immutable;
using ClosureModel.Stars;
using static System.FormattableString;

namespace ClosureModel;

// What the mixing does to a star.
public sealed partial class Star
{
    /// <summary>The years for which <see cref="Evolve"/> or <see cref="Follow"/> has advanced this star.</summary>
    public double EvolvedYears => State.Evolved?.Years ?? 0;

    /// <summary>
    /// The law's D in each zone in cm^2/s, averaged over the time since the result before. It is 0 in convection. Where
    /// zones rest on a threshold this is the D that acts, and a snapshot's is not.
    /// </summary>
    /// <exception cref="InvalidOperationException">The star is not the result of an evolution.</exception>
    public ImmutableArray<double> MeanDiffusivity => [.. Evolved.MeanDiffusivity];

    /// <summary>What a wind and a torque have taken since the start of <see cref="Follow"/>, in g cm^2/s.</summary>
    public double LostAngularMomentum => State.Evolved?.LostAngularMomentum ?? 0;

    private Evolved Evolved => State.Evolved ?? throw new InvalidOperationException(
        "No time has passed for this star. Take a later result of Star.evolve or Star.follow.");

    /// <summary>
    /// One star for each of a run's profiles. The first gives the rotation and the abundances, and the law carries them
    /// through the changing structure of the rest. A wind takes mass, and the CNO cycle burns c12, n14 and o16. The
    /// structure does not feel this mixing.
    /// </summary>
    /// <param name="law">Gives the turbulence of each zone.</param>
    /// <param name="stars">From 2 to 100,000 models of one run, in order of age.</param>
    /// <param name="torque">
    /// The torque on the surface in dyn cm, from the age in years and the surface's Omega. A negative one brakes.
    /// </param>
    /// <param name="progress">Receives reports in place of the progress bar.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="ArgumentException">A star has no age, is out of order, or has gained mass.</exception>
    /// <exception cref="InvalidOperationException">The first has no rotation, or the law lacks a column.</exception>
    public static ImmutableArray<Star> Follow(
        MixingLaw law, IEnumerable<Star> stars, Func<double, double, double>? torque = null,
        IProgress<WorkProgress>? progress = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(law);
        var run = new FollowedRun(law, Require.Items(stars, 100_000, nameof(stars)), torque);
        using var job = Job.Begin("Following the run", progress, cancellation);
        return [.. run.Results(job)];
    }

    /// <summary>
    /// The star at later times. The law's viscosity evolves the rotation and its D mixes every species, each with the
    /// microscopic value added. The structure is held, and nothing burns. Convective zones are mixed at once, and
    /// rotate as solid bodies. The notes of the results say what was done with zones that have no data.
    /// </summary>
    /// <param name="law">Gives the turbulence of each zone.</param>
    /// <param name="years">From now, in any order, each from 0 to 1e15. The results are in order of time.</param>
    /// <param name="progress">Receives reports in place of the progress bar.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="InvalidOperationException">The star has no rotation profile.</exception>
    public ImmutableArray<Star> Evolve(
        MixingLaw law, IEnumerable<double> years, IProgress<WorkProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(law);
        double[] times = Limits.SortedTimes(years, 0, Shells.Length, nameof(years));
        using var job = Job.Begin("Evolving the star", progress, cancellation);
        History[] histories = History.Of(this, law, Shells);
        var cells = Cells.Of(Shells, Weights.Mass, Weights.Inertia, law);
        HeldStructure[] steppers = Array.ConvertAll(histories, history => new HeldStructure(cells, history));
        List<Star> results = [];
        foreach (double time in times)
        {
            // The steps are about even in the logarithm of the time.
            double end = time * Microphysics.Year;
            bool isLater = steppers[0].Time < end;
            while (steppers.MinBy(each => each.Time) is { } behind && behind.Time < end)
            {
                behind.Advance(end);
                job.Report(behind.Time == 0 ? 0 : Math.Log(2 * behind.Time / behind.FirstStep)
                    / Math.Log(2 * times[^1] * Microphysics.Year / behind.FirstStep));
            }

            results.Add(!isLater ? results.LastOrDefault(this) : new(
                History.Result(histories, State, Shells, cells, time, cells.Notes) with
                { AgeInYears = AgeInYears + time }));
        }

        return [.. results];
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
        Shell[] between = Array.FindAll(Rotating(), shell => shell.Radius >= inner && shell.Radius <= outer);
        return between is [var first, .., var last] && last.Radius > first.Radius
            ? MixingTimes.Slowest(between, law.With(Constants))
            : throw new ArgumentException(
                Invariant($"Fewer than two zones lie from inner = {inner:G4} to outer = {outer:G4} cm. ")
                + Invariant($"The star's run from {Shells[0].Radius:G4} to {Shells[^1].Radius:G4} cm."));
    }

    /// <summary>The layer that has kept a species from the surface of an evolved star, or null if none has.</summary>
    /// <exception cref="InvalidOperationException">The star is not the result of an evolution.</exception>
    public MixingBarrier? Barrier(string species) =>
        MixingBarrier.Of(this, Evolved, Named(species, nameof(species)).Values);
}
