using System.Collections.Immutable;
using ClosureModel.Numerics;

namespace ClosureModel;

/// <summary>Turbulent viscosities and diffusivities, from the closure and from Zahn's (1992) model.</summary>
public static class Transport
{
    /// <summary>
    /// A passive tracer's diffusivity over the viscosity -Rxz/S, in the middle of this project's six Couette
    /// simulations with a tracer. docs/analysis.md gives the method, and a test repeats it.
    /// </summary>
    public static Measurement TracerFactor { get; } = new(LocalModel.TracerFactor, 0.05);

    /// <summary>The transport of the local model: a uniform, steady shear with a case's parameters.</summary>
    /// <param name="shear">From -1e15 to 1e15.</param>
    /// <param name="flowCase">Gives all but the shear. Any function of z is taken at mid-height.</param>
    public static Mixing Local(double shear, Case flowCase)
    {
        ArgumentNullException.ThrowIfNull(flowCase);
        flowCase.RequireUnmodulated("a steady local state");
        double z = flowCase.Height / 2;
        Mixing found = LocalAt(z, Require.Between(shear, -1e15, 1e15, nameof(shear)), flowCase);
        bool isFloored = found.Speed > 0
            ? LocalWarnings.IsOnFloor(flowCase, z, shear)
            : LocalWarnings.FloorHidesEddies(flowCase, z, shear);
        return found with
        {
            Doubts = (
                isFloored ? LocalWarnings.Floor(flowCase, z, shear) : null,
                LocalWarnings.MissedInstability(flowCase.Constants, UniformLayer.Of(flowCase, z, shear), z, found.Speed == 0)),
        };
    }

    /// <summary>
    /// The transport at each grid point of a profile. The slope is that of its own curve of Rxz against S.
    /// </summary>
    public static ImmutableArray<Mixing> Along(Profile profile)
    {
        ArgumentNullException.ThrowIfNull(profile);
        profile.RequireNotSimulated(
            "its diffusivities", "Dns.tracerDiffusivity, Dns.turbulentViscosity or Dns.stressBudget");
        Case flowCase = profile.Case;
        double tiny = 1e-7 * profile.Shear.Max(Math.Abs);
        Dictionary<UniformLayer, Mixing> known = [];
        Mixing LocalOnce(double z, double shear)
        {
            // The shear of a uniform layer differs from point to point only by rounding.
            UniformLayer layer = UniformLayer.Of(flowCase, z, (float)shear);
            return known.TryGetValue(layer, out Mixing? found) ? found : known[layer] = LocalAt(z, shear, flowCase);
        }

        Mixing At(double z, int i)
        {
            double shear = profile.Shear[i], trace = profile.Rxx[i] + profile.Ryy[i] + profile.Rzz[i];
            double ratio = Math.Abs(shear) > tiny ? -profile.Rxz[i] / shear : double.NaN;
            double slope = Slope(profile, i, tiny) ?? (double.IsNaN(ratio)
                ? flowCase.Composition is { N2: < 0 } && trace > 0 ? LocalOnce(z, 0).SlopeViscosity : 0
                : ratio * LocalOnce(z, shear).SlopeOverRatio);
            return new(shear, flowCase.RiPe * flowCase.Stratification.At(z), 1 / flowCase.Reynolds)
            {
                Z = z,
                L = profile.L[i],
                Speed = Math.Sqrt(trace),
                SlopeViscosity = slope,
                RatioViscosity = double.IsNaN(ratio) ? slope : ratio,
                TracerDiffusivity = TracerDiffusivityAt(profile, i),
                Doubts = (profile.FromTable, null),
            };
        }

        return [.. profile.Z.Select(At)];
    }

    /// <summary>The overshoot at each height where J Pr crosses Zahn's threshold. There may be none.</summary>
    public static ImmutableArray<Overshoot> Overshoots(Profile profile) => Overshoot.Of(Along(profile), profile.Case);

    /// <summary>Mixes a passive tracer by the paper's diffusivity of a profile, which is held fixed.</summary>
    /// <param name="molecular">The tracer's own diffusivity, from 0 to 1e9, which adds to the turbulent one.</param>
    /// <param name="start">The concentration at each z at t = 0, from -1e100 to 1e100.</param>
    /// <param name="times">In any order, each from 0 to 1e15. The results are in order of time.</param>
    /// <param name="profile">Gives the turbulent diffusivity.</param>
    /// <param name="progress">Receives reports in place of the progress bar.</param>
    /// <param name="cancellation">Stops the work.</param>
    [System.ComponentModel.EditorBrowsable(System.ComponentModel.EditorBrowsableState.Never)]
    public static ImmutableArray<Tracer> Mix(
        double molecular,
        Func<double, double> start,
        IEnumerable<double> times,
        Profile profile,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellation = default) =>
        MixBy(point => point.TurbulentDiffusivity, molecular, start, times, profile, progress, cancellation);

    /// <summary>As <see cref="Mix"/>, by a diffusivity of your choice, such as the tracer's.</summary>
    /// <param name="turbulent">The turbulent diffusivity at a height, finite and 0 or above.</param>
    /// <param name="molecular">The tracer's own diffusivity, from 0 to 1e9.</param>
    /// <param name="start">The concentration at each z at t = 0, from -1e100 to 1e100.</param>
    /// <param name="times">In any order, each from 0 to 1e15.</param>
    /// <param name="profile">The turbulence, which is held fixed.</param>
    /// <param name="progress">Receives reports in place of the progress bar.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static ImmutableArray<Tracer> MixBy(
        Func<Mixing, double> turbulent,
        double molecular,
        Func<double, double> start,
        IEnumerable<double> times,
        Profile profile,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(turbulent);
        Require.Between(molecular, 0, 1e9, nameof(molecular));
        double[] diffusivity =
            [.. Along(profile).Select(point => Require.NonNegative(turbulent(point), nameof(turbulent)) + molecular)];
        double[] sorted = Limits.SortedTimes(times, 0, diffusivity.Length);
        double[] cells = Array.ConvertAll(profile.Grid.Centres, Curve.Of(nameof(start), start, -1e100, 1e100).At);
        using var job = Job.Begin("Mixing the tracer", progress, cancellation);
        return Tracer.Mix(profile.Grid, diffusivity, cells, sorted, job);
    }

    private static Mixing LocalAt(double z, double shear, Case flowCase)
    {
        UniformLayer LayerAt(double s) => UniformLayer.Of(flowCase, z, s);
        Mixing found = LayerAt(shear) is var layer && LocalPaths.Of(flowCase.Constants, layer) <= LocalPath.Descent
            ? Mixing.InShear(
                flowCase.Constants, shear, layer.RiPe, layer.Viscosity, size => LayerAt(Math.CopySign(size, shear)).Length)
            : Mixing.InLayer(flowCase.Constants, LayerAt, shear);
        return found with { Z = z };
    }

    /// <summary>A buoyant composition's flux over its gradient, or else what the local stresses give a tracer.</summary>
    private static double TracerDiffusivityAt(Profile profile, int i)
    {
        (Case c, Grid grid) = (profile.Case, profile.Grid);
        double Gradient(Field field)
        {
            (int below, int above) = grid.IsPeriodic
                ? (grid.Below(i), grid.Above(i))
                : (Math.Max(i - 1, 0), Math.Min(i + 1, grid.Count - 1));
            return (profile.Get(field)[above] - profile.Get(field)[below]) / (2 * grid.NodeWidths[i]);
        }

        double background = c.Composition?.N2 ?? 0, n2 = background + Gradient(Field.Composition);
        if (background != 0 && n2 / background > 1e-3)
        {
            return Math.Max(-profile.Get(Field.CompositionFlux)[i] / n2, 0);
        }

        UniformLayer layer = new UniformLayer(profile.Shear[i], 0, 1 / c.Reynolds, profile.L[i]).In(c);
        var m = new Covariance(profile.Rxx[i], profile.Ryy[i], profile.Rzz[i], profile.Rxz[i], profile.Rxy[i], profile.Ryz[i]);
        return LocalModel.TracerDiffusivity(c.Constants, layer, m, -c.RiPe * profile.Fz[i] / m.Zz, Gradient(Field.V));
    }

    /// <summary>
    /// The least-squares slope through three points, which stays finite at a peak of the shear. Where the shear is
    /// uniform there is no curve, and so no slope.
    /// </summary>
    private static double? Slope(Profile profile, int i, double tiny)
    {
        Grid grid = profile.Grid;
        int middle = grid.IsPeriodic ? i : Math.Clamp(i, 1, grid.Count - 2);
        int[] points = [grid.Below(middle), middle, grid.Above(middle)];
        double[] shear = Array.ConvertAll(points, k => profile.Shear[k] - profile.Shear[middle]);
        double[] stress = Array.ConvertAll(points, k => profile.Rxz[k] - profile.Rxz[middle]);
        return shear.Max(Math.Abs) > 1e-3 * tiny ? -MathNet.Numerics.Fit.Line(shear, stress).B : null;
    }
}
