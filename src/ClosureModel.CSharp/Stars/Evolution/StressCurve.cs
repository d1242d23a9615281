using System.Runtime.CompilerServices;

namespace ClosureModel.Stars;

/// <summary>
/// A point that moves along one face's law. The stress is joined by straight lines between fixed shears and rotation
/// rates, which spares most calls of the law, and turns a jump at a threshold into a ramp on which a zone can rest.
/// </summary>
internal sealed class StressCurve
{
    /// <summary>The distance between the nodes, in the logarithms of the shear and of Omega.</summary>
    private const double Spacing = 0.04;

    /// <summary>
    /// The node of the onset, far below which the nodes are evenly spaced and pass through zero; and the last.
    /// </summary>
    private const int OnsetNode = 400, LastNode = 6000;

    private static readonly double[] Sinh = [.. Enumerable.Range(0, LastNode + 2).Select(k => Math.Sinh(k * Spacing))];

    private readonly LocalRule rule;
    private readonly double otherViscosity, unit, firstOmega, firstPlace;
    private Cache cache;

    // Omega lies this part of the way from one column of nodes to the next.
    private int column;
    private double part;

    // The point lies between the nodes segment and segment + 1. Each holds its shear times the law's coefficients.
    private int segment;
    private Coefficients lower, upper;

    public StressCurve(LocalRule rule, Shell shell, double otherViscosity, double omega, double shear)
    {
        double onset =
            rule.Onset > 0 ? rule.Onset : 2 * Math.Sqrt(shell.N2 * shell.Viscosity / shell.ThermalDiffusivity);
        (this.rule, this.otherViscosity, unit) = (rule, otherViscosity, Math.Max(onset, 1e-60) / Sinh[OnsetNode]);
        (firstOmega, firstPlace, Shear) = (omega, Math.Asinh(omega / unit), shear);
        Enter((int)Math.Clamp(Math.Floor(Math.Asinh(shear / unit) / Spacing), -LastNode, LastNode));
    }

    public double Shear { get; private set; }

    /// <summary>The law's own, at the point.</summary>
    public Coefficients Coefficients
    {
        get
        {
            // Beside zero both the stress and the shear vanish, and their ratio is that of the other node.
            double low = ShearAt(segment), high = ShearAt(segment + 1), share =
                Math.Clamp((Shear - low) / (high - low), 0, 1);
            return segment == 0 ? upper.Times(1 / high)
                : segment == -1 ? lower.Times(1 / low)
                : (lower.Times(1 - share) + upper.Times(share)).Times(1 / double.Lerp(low, high, share));
        }
    }

    /// <summary>The whole viscosity times the shear.</summary>
    public double Stress => (otherViscosity * Shear) + lower.Viscosity + (LawSlope * (Shear - ShearAt(segment)));

    /// <summary>That of the stress against the shear.</summary>
    public double Slope => otherViscosity + LawSlope;

    private double LawSlope { get; set; }

    /// <summary>Takes another rotation rate, and keeps the shear.</summary>
    public void Turn(double omega)
    {
        double place = (Math.Asinh(omega / unit) - firstPlace) / Spacing;
        column = (int)Math.Floor(place);
        part = place - column;
        Enter(segment);
    }

    /// <summary>Moves to the nearest shear at which shear + load stress = open.</summary>
    public void Meet(double open, double load)
    {
        double Excess(int node, in Coefficients at) =>
            (ShearAt(node) * (1 + (load * otherViscosity))) + (load * at.Viscosity) - open;
        double below = Excess(segment, lower), above = Excess(segment + 1, upper);
        if (below > 0 || above < 0)
        {
            // Strides that double find a node beyond the root, and halving then closes in on it.
            int way = above < 0 ? 1 : -1, near = way > 0 ? segment + 1 : segment, far = near + way;
            bool IsShort(int node) => Math.Abs(node) < LastNode && way * Excess(node, Node(node)) < 0;
            for (int stride = 1; IsShort(far); stride *= 2)
            {
                (near, far) = (far, Math.Clamp(far + (way * stride), -LastNode, LastNode));
            }

            while (Math.Abs(far - near) > 1)
            {
                int middle = (near + far) / 2;
                (near, far) = IsShort(middle) ? (middle, far) : (near, middle);
            }

            Enter(Math.Clamp(Math.Min(near, far), -LastNode, LastNode));
            (below, above) = (Excess(segment, lower), Excess(segment + 1, upper));
        }

        // From the end that is nearer to zero, so that a shear far below the first node keeps its digits.
        double low = ShearAt(segment), high = ShearAt(segment + 1), run =
            above > below ? (high - low) / (above - below) : 0;
        Shear = segment >= 0 ? low - (below * run) : high - (above * run);
    }

    private double ShearAt(int node) => node < 0 ? -unit * Sinh[-node] : unit * Sinh[node];

    private void Enter(int next)
    {
        (segment, lower, upper) = (next, Node(next), Node(next + 1));
        LawSlope = (upper.Viscosity - lower.Viscosity) / (ShearAt(next + 1) - ShearAt(next));
    }

    private Coefficients Node(int node) =>
        part == 0 ? Node(node, column) : Node(node, column).Times(1 - part) + Node(node, column + 1).Times(part);

    private Coefficients Node(int node, int at)
    {
        ref Entry entry = ref cache[(node & 3) | ((at & 1) << 2)];
        if (!entry.IsFilled || entry.Node != node || entry.Column != at)
        {
            double shear = ShearAt(node), omega = at == 0 ? firstOmega : unit * Math.Sinh(firstPlace + (at * Spacing));
            entry = new(true, node, at, node == 0 ? default : rule.Carry(omega, shear).Times(shear));
        }

        return entry.Value;
    }

    private readonly record struct Entry(bool IsFilled, int Node, int Column, Coefficients Value);

    /// <summary>The nodes around the point, which is all that a slowly moving one asks for again.</summary>
    [InlineArray(8)]
    private struct Cache
    {
        private Entry first;
    }
}
