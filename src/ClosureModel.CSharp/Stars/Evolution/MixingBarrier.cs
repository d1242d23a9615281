using ClosureModel.Stars;
using static System.FormattableString;

namespace ClosureModel;

/// <summary>
/// The layer that keeps a species from a star's surface. It is the slowest one above the depth from which nothing has
/// had time to arrive, and below which the species differs from the surface's by over 1 %. All is in cgs.
/// </summary>
public sealed record MixingBarrier
{
    private readonly double total;

    private MixingBarrier(Shell[] layer, double total, double diffusivity, string cause) =>
        (InnerRadius, OuterRadius, InnerMass, OuterMass, this.total, Diffusivity, Cause) = (
            layer[0].Radius, layer[^1].Radius, layer[0].Mass, layer[^1].Mass, total, diffusivity, cause);

    /// <summary>That of its lowest zone.</summary>
    public double InnerRadius { get; }

    /// <summary>That of its highest zone.</summary>
    public double OuterRadius { get; }

    /// <summary>The mass inside its lowest zone.</summary>
    public double InnerMass { get; }

    /// <summary>The mass inside its highest zone.</summary>
    public double OuterMass { get; }

    /// <summary>The least of its zones' mean D, with the microscopic part.</summary>
    public double Diffusivity { get; }

    /// <summary>In words, why it mixes slowly.</summary>
    public string Cause { get; }

    /// <inheritdoc/>
    public override string ToString()
    {
        const double Sun = Microphysics.SolarMass;
        return $"{Cause} " + (InnerMass > 0.99 * total
            ? Invariant($"at a depth of {(total - OuterMass) / Sun:G2} to {(total - InnerMass) / Sun:G2} Msun")
            : Invariant($"from {InnerMass / Sun:G3} to {OuterMass / Sun:G3} Msun"))
            + Invariant($", where D falls to {Diffusivity:G2} cm2/s");
    }

    internal static MixingBarrier? Of(Star star, Evolved evolved, double[] values)
    {
        (Shell[] shells, double[] turbulent) = (star.Shells, evolved.MeanDiffusivity);
        double[] density = ZoneWeights.Densities(shells);
        double[] diffusivity =
        [
            .. shells.Select((shell, i) => shell.Standing == Regime.Stable
                ? turbulent[i] + shell.CompositionDiffusivity!.Value + shell.Overshoot
                : double.PositiveInfinity),
        ];

        // The mean time of a passage to the surface adds, for each zone, its resistance times the mass above it.
        double above = 0, seconds = 0, elapsed = evolved.Years * Microphysics.Year;
        for (int i = shells.Length - 1, slowest = -1; i > 0; i--)
        {
            double area = 4 * Math.PI * shells[i].Radius * shells[i].Radius * density[i];
            above += star.Weights.Mass[i];
            seconds += above * (shells[i].Radius - shells[i - 1].Radius) / (area * diffusivity[i]);

            // A layer too thin to delay anything is no barrier, however slow it is.
            slowest = seconds < 0.1 * elapsed || (slowest >= 0 && diffusivity[i] >= diffusivity[slowest]) ? slowest : i;
            if (seconds > elapsed && Math.Abs(values[i - 1] - values[^1]) > 0.01 * Math.Abs(values[^1]))
            {
                (int first, int last) = ZoneSpans.Of(diffusivity, each => each <= 3 * diffusivity[slowest])
                    .First(span => span.Last >= slowest);
                Shell at = shells[slowest];
                return new(
                    shells[first..(last + 1)],
                    shells[^1].Mass,
                    diffusivity[slowest],
                    turbulent[slowest] > at.CompositionDiffusivity ? "slow mixing"
                    : at.CompositionN2 * at.Schmidt > at.N2 * at.Viscosity / at.ThermalDiffusivity
                        ? "a gradient of composition"
                    : "a laminar layer");
            }
        }

        return null;
    }
}
