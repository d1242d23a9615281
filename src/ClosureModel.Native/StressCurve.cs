using ClosureModel.Stars;

namespace ClosureModel.Native;

/// <summary>
/// A point that moves along one zone's law. The law is joined by straight lines between fixed shears, which spares most
/// of its calls, and turns a jump at the threshold into a ramp on which the zone can rest.
/// </summary>
internal sealed class StressCurve
{
    /// <summary>The distance between the nodes, in the logarithm of the shear.</summary>
    private const double Spacing = 0.04;

    private readonly Dictionary<int, (double Diffusivity, double Viscosity)> nodes = [];
    private readonly Law law;
    private readonly Shell shell;
    private readonly double otherViscosity;

    /// <summary>Far below any threshold. The nodes are evenly spaced under it, so they pass through zero.</summary>
    private readonly double unit;

    private (double Diffusivity, double Viscosity) left, right;
    private int segment;
    private double place;

    public StressCurve(Law law, Shell shell, double otherViscosity, double shear)
    {
        // A zone with no viscosity at all would carry no stress, and so could never start.
        (this.law, this.shell, this.otherViscosity) = (law, shell, Math.Max(otherViscosity, 0.01 * shell.Viscosity));
        unit = 0.3 * Math.Sqrt(shell.N2 * shell.Viscosity / shell.ThermalDiffusivity);
        place = PlaceOf(shear);
        Enter((int)Math.Floor(place));
    }

    public double Diffusivity => double.Lerp(left.Diffusivity, right.Diffusivity, place - segment);

    public double Viscosity => double.Lerp(left.Viscosity, right.Viscosity, place - segment);

    public double TotalViscosity => otherViscosity + Viscosity;

    /// <summary>
    /// Moves to the stress that this shear has with today's viscosity, but past neither the shear nor the next node.
    /// </summary>
    /// <returns>How far off the shear was, as a part of itself.</returns>
    public double Approach(double shear)
    {
        double gap = PlaceOf(shear) - place;
        if (gap != 0 && place == (gap > 0 ? segment + 1 : segment))
        {
            Enter(segment + Math.Sign(gap));
        }

        // The slope of the stress over the viscosity, less 1.
        double growth = (segment < 0 ? -1 : 1) * (right.Viscosity - left.Viscosity) / (Spacing * TotalViscosity);
        place = Math.Clamp(place + (gap / (1 + Math.Max(growth, 0))), segment, segment + 1);
        return Math.Abs(gap) * Spacing;
    }

    /// <summary>A convective zone has no unit, and stays at 0.</summary>
    private double PlaceOf(double shear) => unit > 0 ? Math.Asinh(shear / unit) / Spacing : 0;

    private void Enter(int next) => (segment, left, right) = (next, Node(next), Node(next + 1));

    private (double, double) Node(int k) =>
        !(unit > 0) ? default
        : nodes.TryGetValue(k, out var known) ? known
        : nodes[k] = law.Added(shell, unit * Math.Sinh(k * Spacing));
}
