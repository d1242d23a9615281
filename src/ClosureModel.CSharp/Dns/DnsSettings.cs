using System.Collections.Immutable;
using ClosureModel.Numerics.Fourier;
using ClosureModel.Internal.Dns;
using static System.FormattableString;

namespace ClosureModel;

/// <summary>What a simulation starts from. Seeded noise is laid on a mean flow. Later versions may add more.</summary>
public enum DnsStart
{
    /// <summary>
    /// The closure's steady flow, with noise as strong as its stresses; or else the case's start. Between walls, the
    /// flow of a mixing-length model. In a shearing box, noise about as strong as its turbulence.
    /// </summary>
    Closure,

    /// <summary>The case's own start: the laminar flow with its perturbation, or its starting profile.</summary>
    Case,

    /// <summary>A mean flow and a variance of your own.</summary>
    MeanFlow,

    /// <summary>A velocity field of your own.</summary>
    Velocity,

    /// <summary>The last state of another run.</summary>
    Checkpoint,

    /// <summary>In a shearing box off the equator, the widest jet that the box holds, under noise.</summary>
    Jet,
}

/// <summary>
/// How to simulate a case: the grid, the box, the start and the times. Begin with <see cref="Cube"/>.
/// </summary>
public sealed class DnsSettings
{
    private const int FewestPoints = 8, MostPoints = 8192;
    private static readonly int[] Sizes =
        [.. Enumerable.Range(FewestPoints, MostPoints - FewestPoints + 1).Where(n => n % 2 == 0 && Fft.Supports(n))];

    private double? averageStart;

    private DnsSettings(int x, int y, int z) => (PointsX, PointsY, PointsZ) = (x, y, z);

    /// <summary>The grid points along the flow.</summary>
    public int PointsX { get; private set; }

    /// <summary>The grid points across the flow.</summary>
    public int PointsY { get; private set; }

    /// <summary>The grid points in z.</summary>
    public int PointsZ { get; private set; }

    /// <summary>The length of the box along the flow, or null for the default.</summary>
    public double? LengthX { get; private set; }

    /// <summary>The length of the box across the flow, or null for the default.</summary>
    public double? LengthY { get; private set; }

    /// <summary>The time at which the run ends. The default is 100.</summary>
    public double End { get; private set; } = 100;

    /// <summary>The time from which means are taken. The default is a fifth of the way to the end.</summary>
    public double AverageStart => averageStart ?? (Begin + ((End - Begin) / 5));

    /// <summary>The time between samples of the means and the energies. The default is 0.1.</summary>
    public double SampleInterval { get; private set; } = 0.1;

    /// <summary>The times of the profiles to keep besides the last. If empty, some are spread over the mean.</summary>
    public ImmutableArray<double> Snapshots { get; private set; } = [];

    /// <summary>What to start from. The default is the closure's mean flow.</summary>
    public DnsStart Start { get; private set; }

    /// <summary>The seed of the noise. The default is 1.</summary>
    public int Seed { get; private set; } = 1;

    /// <summary>
    /// The most radians that advection turns the smallest eddies in a step. The default is 3. Gravity and inertial
    /// waves turn by a third of this at most.
    /// </summary>
    public double Courant { get; private set; } = 3;

    /// <summary>The threads to use, which do not change the result. The default is one for each processor.</summary>
    public int Threads => OwnThreads ?? Environment.ProcessorCount;

    /// <summary>The file that the run saves itself to and resumes from, or null for none.</summary>
    public string? Checkpoint { get; private set; }

    /// <summary>The time on the clock between checkpoints.</summary>
    public TimeSpan CheckpointInterval { get; private set; } = TimeSpan.FromMinutes(1);

    /// <summary>Whether the flow carries a passive tracer.</summary>
    public bool HasTracer { get; private set; }

    /// <summary>Whether an eddy viscosity stands for the scales that the grid cannot hold.</summary>
    public bool HasSubgridModel { get; private set; }

    /// <summary>Whether each sample measures the terms of the stresses' equations.</summary>
    public bool HasStressBudgets { get; private set; }

    /// <summary>How strongly the cells crowd towards walls, or null for the default of 1.8.</summary>
    public double? WallStretch { get; private set; }

    /// <summary>The slices that each snapshot keeps.</summary>
    internal ImmutableArray<Face> SnapshotSlices { get; private set; } = [];

    internal AddedPhysics PhysicsOf(Case c) => new(
        HasTracer,
        HasSubgridModel,
        c.FinitePeclet?.Peclet ?? 0,
        c.Flow.UniformShear,
        c.Rotation,
        c.Composition,
        HasStressBudgets);

    /// <summary>The threads, if the user has set them.</summary>
    internal int? OwnThreads { get; private set; }

    internal bool HasOwnWindow => averageStart is not null;

    /// <summary>The time at the start, which is known once any <see cref="Source"/> has been read.</summary>
    internal double Begin { get; private set; }

    /// <summary>The checkpoint of another run to start from.</summary>
    internal string? Source { get; private set; }

    internal Func<double, double, double, (double U, double V, double W)>? Velocity { get; private set; }

    internal Func<double, double>? MeanFlow { get; private set; }

    internal double Variance { get; private set; }

    /// <summary>A cube with this many points on a side: an even 2^a 3^b from 8 to 8192.</summary>
    public static DnsSettings Cube(int points) => Grid(Size(points, nameof(points)), points, points);

    /// <summary>
    /// A grid whose every size is an even 2^a 3^b from 8 to 8192. Unless <see cref="WithBox"/> says otherwise, a
    /// periodic box has cubic cells, and one between walls is pi by pi / 2 times its height.
    /// </summary>
    public static DnsSettings Grid(int x, int y, int z) =>
        new(Size(x, nameof(x)), Size(y, nameof(y)), Size(z, nameof(z)));

    /// <summary>A copy with these horizontal lengths, from 1e-6 to 1e9. The height is the case's.</summary>
    public DnsSettings WithBox(double lengthX, double lengthY) => With(s => (s.LengthX, s.LengthY) = (
        Require.Between(lengthX, 1e-6, 1e9, nameof(lengthX)), Require.Between(lengthY, 1e-6, 1e9, nameof(lengthY))));

    /// <summary>A copy that ends at this time, above 0.</summary>
    public DnsSettings Until(double end) => With(s => s.End = Require.Positive(end, nameof(end)));

    /// <summary>A copy that takes means from this time, from 0 to before the end.</summary>
    public DnsSettings AverageFrom(double time) => With(s => s.averageStart = Require.NonNegative(time, nameof(time)));

    /// <summary>A copy that samples at this interval, above 0. No step is longer.</summary>
    public DnsSettings SampleEvery(double interval) =>
        With(s => s.SampleInterval = Require.Positive(interval, nameof(interval)));

    /// <summary>A copy that keeps the profiles at these times, from 0 to the end.</summary>
    public DnsSettings WithSnapshots(IEnumerable<double> times)
    {
        var given = Require.Items(times, Limits.Profiles, nameof(times));
        return With(s => s.Snapshots = [.. given.Select(time => Require.NonNegative(time, nameof(times))).Order()]);
    }

    /// <summary>A copy whose snapshots each keep this slice too, besides any that they keep already.</summary>
    /// <param name="component">The component of the velocity.</param>
    /// <param name="normal">The coordinate that is zero on the face.</param>
    public DnsSettings WithSnapshotSlices(Direction component, Direction normal)
    {
        Face face = new(Require.Defined(component, nameof(component)), Require.Defined(normal, nameof(normal)));
        return With(s => s.SnapshotSlices = [.. SnapshotSlices.Append(face).Distinct()]);
    }

    /// <summary>A copy that starts as the closure would: from the laminar flow and the case's perturbation.</summary>
    /// <remarks>
    /// If the case has a starting profile, its mean flow and the size of its stresses are used instead.
    /// </remarks>
    public DnsSettings FromLaminar() => From(DnsStart.Case);

    /// <summary>A copy that starts a shearing box off the equator from the widest jet that it holds, under noise.</summary>
    public DnsSettings FromJet() => From(DnsStart.Jet);

    /// <summary>A copy that starts from a mean flow of your own.</summary>
    /// <param name="variance">The variance of the noise, summed over the components, from 0 to 1e12.</param>
    /// <param name="velocity">The mean velocity at each z.</param>
    public DnsSettings FromMeanFlow(double variance, Func<double, double> velocity) => From(DnsStart.MeanFlow).With(s =>
    {
        s.Variance = Require.Between(variance, 0, 1e12, nameof(variance));
        s.MeanFlow = Curve.Of(nameof(velocity), velocity, -1e9, 1e9).At;
    });

    /// <summary>A copy that starts from a velocity of your own, with no noise.</summary>
    /// <param name="velocity">
    /// The three components at (x, y, z). Any divergence is removed, and walls impose their own velocity. In a
    /// shearing box it is the departure from the uniform shear, as a mean flow of your own is.
    /// </param>
    public DnsSettings FromVelocity(Func<double, double, double, (double U, double V, double W)> velocity) =>
        From(DnsStart.Velocity).With(s => s.Velocity = velocity ?? throw new ArgumentNullException(nameof(velocity)));

    /// <summary>
    /// A copy that starts from the last state of another run in the same box, on any grid and at any Re or RiPe. The
    /// clock starts at that state's time, and the file is left alone.
    /// </summary>
    public DnsSettings FromCheckpoint(string path)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        return From(DnsStart.Checkpoint).With(s => s.Source = path);
    }

    /// <summary>A copy whose flow carries a passive tracer of Schmidt number 1, with a mean gradient in z.</summary>
    public DnsSettings WithTracer() => With(s => s.HasTracer = true);

    /// <summary>A copy that adds a spectral eddy viscosity for what the grid cannot hold.</summary>
    public DnsSettings WithSubgridModel() => With(s => s.HasSubgridModel = true);

    /// <summary>A copy that measures every term of the six stresses' equations. The flow is not changed.</summary>
    public DnsSettings WithStressBudgets() => With(s => s.HasStressBudgets = true);

    /// <summary>
    /// A copy whose cells between walls follow tanh(stretch s), for s even from -1 to 1 and a stretch from 1 to 3. The
    /// middle cells are then cosh^2(stretch) times as high as those on the walls.
    /// </summary>
    public DnsSettings WithWallStretch(double stretch) =>
        With(s => s.WallStretch = Require.Between(stretch, 1, 3, nameof(stretch)));

    /// <summary>A copy with this seed, 0 or above.</summary>
    public DnsSettings WithSeed(int seed) => With(s => s.Seed = Require.Between(seed, 0, int.MaxValue, nameof(seed)));

    /// <summary>A copy with this <see cref="Courant"/> number, from 0.01 to the stability limit of 3.3.</summary>
    public DnsSettings WithCourant(double courant) =>
        With(s => s.Courant = Require.Between(courant, 0.01, Stage.MaxCourant, nameof(courant)));

    /// <summary>A copy that uses this many threads, from 1 to 1024.</summary>
    public DnsSettings WithThreads(int threads) =>
        With(s => s.OwnThreads = Require.Between(threads, 1, 1024, nameof(threads)));

    /// <summary>
    /// A copy that resumes from this file if it exists, and saves to it: at intervals, if cancelled, and at the end.
    /// </summary>
    public DnsSettings WithCheckpoint(string path)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        return With(s => s.Checkpoint = path);
    }

    /// <summary>A copy with this time on the clock between checkpoints, 0 or above.</summary>
    public DnsSettings CheckpointEvery(TimeSpan interval)
    {
        Require.NonNegative(interval.TotalSeconds, nameof(interval));
        return With(s => s.CheckpointInterval = interval);
    }

    /// <inheritdoc/>
    public override string ToString() =>
        Invariant($"{PointsX} x {PointsY} x {PointsZ} points ")
        + Invariant($"to t = {End:G6}, means from {AverageStart:G6}, seed {Seed}")
        + (HasTracer ? ", with a tracer" : "") + (HasSubgridModel ? ", with the subgrid model" : "")
        + (HasStressBudgets ? ", with stress budgets" : "")
        + (WallStretch is { } stretch ? Invariant($", stretched by {stretch}") : "");

    internal Box BoxOf(Case flowCase)
    {
        var hasWalls = flowCase.Boundary == Boundary.Walls;
        var (x, y) = hasWalls ? (Math.PI, Math.PI / 2) : ((double)PointsX / PointsZ, (double)PointsY / PointsZ);
        return Boxes.Of(
            new(PointsX, LengthX ?? (flowCase.Height * x)),
            new(PointsY, LengthY ?? (flowCase.Height * y)),
            new(PointsZ, flowCase.Height),
            hasWalls,
            WallStretch);
    }

    internal DnsSettings WithDefaultWindow() => With(s => s.averageStart = null);

    internal DnsSettings BeginningAt(double time) => With(s => s.Begin = time);

    /// <summary>The sizes that can be used, in rising order.</summary>
    internal static IEnumerable<int> UsableSizes => Sizes;

    /// <summary>A copy whose sizes are the nearest that can be used to these times a factor.</summary>
    internal DnsSettings Scaled(double factor)
    {
        int Near(int points) => Sizes.MinBy(size => Math.Abs(Math.Log(size / (factor * points))));
        return With(s => (s.PointsX, s.PointsY, s.PointsZ) = (Near(PointsX), Near(PointsY), Near(PointsZ)));
    }

    /// <summary>A copy with this kind of start, and nothing left of an earlier one.</summary>
    internal DnsSettings From(DnsStart start) =>
        With(s => (s.Start, s.MeanFlow, s.Velocity, s.Source, s.Begin) = (start, null, null, null, 0));

    private static int Size(int points, string name)
    {
        if (Sizes.Contains(Require.Between(points, FewestPoints, MostPoints, name)))
        {
            return points;
        }

        int below = Sizes.Last(size => size < points), above = Sizes.First(size => size > points);
        throw Require.Refusal(
            name, points, Invariant($"an even number of the form 2^a 3^b, such as {below} or {above}"));
    }

    private DnsSettings With(Action<DnsSettings> change)
    {
        var copy = (DnsSettings)MemberwiseClone();
        change(copy);
        return copy;
    }
}
