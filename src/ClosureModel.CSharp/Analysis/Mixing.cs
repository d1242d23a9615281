using System.Collections.Immutable;
using System.ComponentModel;
using static System.FormattableString;

namespace ClosureModel;

/// <summary>
/// The turbulent transport at one height, in the case's units. Where there is no turbulence it is zero.
/// </summary>
public sealed record Mixing
{
    /// <summary>
    /// Zahn's (1992) coefficient and threshold, with the values that the paper quotes.
    /// </summary>
    internal const double ZahnCoefficient = 0.08, ZahnThreshold = 0.007;

    internal Mixing(double shear, double riPe, double viscosity)
    {
        Shear = shear;
        JPr = shear * shear > 0 ? riPe * viscosity / (shear * shear) : double.PositiveInfinity;
        ZahnDiffusivity = JPr < ZahnThreshold ? ZahnCoefficient * shear * shear / riPe : 0;
    }

    /// <summary>The height.</summary>
    public double Z { get; internal init; }

    /// <summary>The mean shear S.</summary>
    public double Shear { get; }

    /// <summary>The eddy scale.</summary>
    public double L { get; internal init; }

    /// <summary>The root mean square turbulent velocity, sqrt(R).</summary>
    public double Speed { get; internal init; }

    /// <summary>The paper's turbulent viscosity, the slope -dRxz/dS.</summary>
    public double SlopeViscosity { get; internal init; }

    /// <summary>The turbulent viscosity of Zahn and of stellar codes, the ratio -Rxz/S.</summary>
    public double RatioViscosity { get; internal init; }

    /// <summary>
    /// The paper's estimate of the chemical diffusivity: <see cref="SlopeViscosity"/>, but never negative.
    /// </summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public double TurbulentDiffusivity => Math.Max(SlopeViscosity, 0);

    /// <summary>The gradient Richardson number times the Prandtl number. It is infinite with no shear.</summary>
    public double JPr { get; }

    /// <summary>
    /// Zahn's 0.08 kappa_T / J where J Pr is below 0.007, or else 0. It is infinite with no stratification.
    /// </summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public double ZahnDiffusivity { get; }

    /// <summary>
    /// The diffusivity of a passive tracer, and so the number to use for chemicals. In a local balance with no rotation
    /// it is <see cref="Transport.TracerFactor"/> times <see cref="RatioViscosity"/>. If the case has a composition, it
    /// is that composition's diffusivity. It is never negative.
    /// </summary>
    public double TracerDiffusivity { get; internal init; }

    /// <summary>The reasons to read a local result with care. Those of a profile are its own.</summary>
    public ImmutableArray<Warning> Warnings => [.. new[] { Doubts.Floor, Doubts.Missed }.OfType<Warning>()];

    internal (Warning? Floor, Warning? Missed) Doubts { get; init; }

    /// <summary>The sqrt(R) that a disturbance must exceed to start the turbulence of a local state.</summary>
    internal double ThresholdSpeed { get; init; }

    /// <summary>The shape of a local state's stresses.</summary>
    internal Ratios Ratios { get; private init; }

    internal double SlopeOverRatio => RatioViscosity > 0 ? SlopeViscosity / RatioViscosity : 1;

    /// <summary>The same place with no turbulence.</summary>
    internal Mixing Laminar =>
        this with { Speed = 0, ThresholdSpeed = 0, RatioViscosity = 0, SlopeViscosity = 0, TracerDiffusivity = 0 };

    /// <inheritdoc/>
    public override string ToString() =>
        Invariant($"S = {Shear:G4}, L = {L:G4}: tracer diffusivity {TracerDiffusivity:G4}, slope viscosity ")
        + Invariant($"{SlopeViscosity:G4}, ratio viscosity {RatioViscosity:G4}, ")
        + Invariant($"Zahn's diffusivity {ZahnDiffusivity:G4}")
        + Warning.Lines(Warnings);

    /// <summary>The local model's transport with any physics, given the layer at each shear.</summary>
    internal static Mixing InLayer(Constants constants, Func<double, UniformLayer> layerAt, double shear, bool withSlopes = true)
    {
        UniformLayer layer = layerAt(shear);
        var laminar = new Mixing(shear, layer.RiPe, layer.Viscosity) { L = layer.Length };
        if (LocalModel.Turbulent(constants, layer) is not { Moments: var m } state)
        {
            return laminar;
        }

        // A one-sided difference of second order, on a side where the turbulence lasts.
        double? Stress(double step) => -LocalModel.Turbulent(constants, layerAt(shear + step))?.Moments.Xz;
        double? Slope(double step) => ((4 * Stress(step)) + (3 * m.Xz) - Stress(2 * step)) / (2 * step);
        double outward = Math.CopySign(1e-5 * layer.Drive, shear);
        double slope = withSlopes || shear == 0 ? Slope(outward) ?? Slope(-outward) ?? 0 : 0;
        return laminar with
        {
            Speed = state.Turnover * layer.Length,
            Ratios = new(m.Xx / m.Trace, m.Yy / m.Trace, m.Zz / m.Trace, Math.Sign(shear) * m.Xz / m.Trace),
            RatioViscosity = shear == 0 ? slope : state.Viscosity,
            TracerDiffusivity = state.Diffusivity,
            ThresholdSpeed = withSlopes ? LocalModel.Threshold(constants, layer, state) * layer.Length : 0,
            SlopeViscosity = slope,
        };
    }

    /// <summary>The local model's transport, in any consistent units.</summary>
    /// <param name="constants">The closure's constants.</param>
    /// <param name="shear">Of either sign, or zero.</param>
    /// <param name="riPe">N^2 / kappa_T.</param>
    /// <param name="viscosity">The molecular viscosity.</param>
    /// <param name="lengthAt">L against the magnitude of the shear.</param>
    /// <param name="withSlopes">Whether to find the slope and the threshold too, which take most of the time.</param>
    internal static Mixing InShear(
        Constants constants, double shear, double riPe, double viscosity, Func<double, double> lengthAt,
        bool withSlopes = true)
    {
        if (LocalPaths.Of(constants) > LocalPath.Descent)
        {
            return InLayer(constants, s => new(s, riPe, viscosity, lengthAt(Math.Abs(s))), shear, withSlopes);
        }

        double size = Math.Abs(shear), length = lengthAt(size);
        if (Local.InShear(constants, size, length, riPe, viscosity) is not { } state)
        {
            return new(shear, riPe, viscosity) { L = length };
        }

        static double StressOf(LocalState at, double length, double size) =>
            -at.Ratios.Xz * (at.Lambda * length * size * (at.Lambda * length * size));
        double Stress(double s) =>
            Local.InShear(constants, s, lengthAt(s), riPe, viscosity) is { } at ? StressOf(at, lengthAt(s), s) : 0;

        // A one-sided difference of second order, since a slightly smaller shear may be laminar.
        double step = 1e-5 * size, stress = StressOf(state, length, size);
        (double sigma, double epsilon) = Local.Parameters(constants, size, length, riPe, viscosity);
        return new(shear, riPe, viscosity)
        {
            L = length,
            Speed = state.Lambda * length * size,
            Ratios = state.Ratios,
            RatioViscosity = stress / size,
            TracerDiffusivity = LocalModel.TracerFactor * stress / size,

            // Within round-off of the fold, the threshold is the state itself.
            ThresholdSpeed =
                withSlopes ? (Local.Threshold(constants, sigma, epsilon) ?? state).Lambda * length * size : 0,
            SlopeViscosity =
                withSlopes ? ((4 * Stress(size + step)) - (3 * stress) - Stress(size + (2 * step))) / (2 * step) : 0,
        };
    }
}
