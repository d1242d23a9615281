using System.Runtime.Intrinsics;
using MathNet.Numerics.Integration;

namespace ClosureModel.Stars;

/// <summary>
/// The means that a star of shells feels: D by area, and the viscosity by its share of the torque, a further weight of
/// 3/2 cos^2(latitude). The integral is over sin(latitude), in pieces that end where the law has a kink.
/// </summary>
/// <param name="Law">What is averaged.</param>
/// <param name="Equatorial">The layer at the equator.</param>
/// <param name="Outer">The largest size of an eddy.</param>
/// <param name="Finger">The fastest one, if any grows.</param>
internal readonly record struct Sphere(RotatingLaw Law, AxisymmetricModes Equatorial, double Outer,
    AxisymmetricMode? Finger)
{
    /// <summary>
    /// On the larger of two null rules, which vanish for a smooth integrand. One alone can miss a kink.
    /// </summary>
    private const double Tolerance = 0.01;

    private const int Pieces = 4, MostPanels = 24;

    /// <summary>Kronrod's seven nodes on (0, 1). The even null rule is their difference from Gauss's three.</summary>
    private static readonly Node[] Kronrod =
    [
        .. Pair(0.9604912687080203, 0.1046562260264673, 0, 0.09895074),
        .. Pair(0.7745966692414834, 0.2684880898683334, 5.0 / 9, -0.21888710),
        .. Pair(0.4342437493468026, 0.4013974147759622, 0, 0.17158081),
        Pair(0, 0.4509165386584741, 8.0 / 9, 0)[0],
    ];

    private static readonly Node[] Wide = Gauss(4), Narrow = Gauss(2), Sliver = [new(0.5, 1)];

    /// <summary>
    /// Whether jets lead wherever anything mixes. They are smooth, and then a few fixed nodes will do.
    /// </summary>
    private bool HasOnlyJets =>
        Equatorial.CompositionN2 >= 0 && Math.Abs(Equatorial.Shear) < 0.75 * Math.Abs(Equatorial.North)
        && Law.IsClosureDead(Equatorial);

    /// <summary>
    /// The layer at the equator of a zone that rotates as a shell. Its RiPe has heat's part of N^2 alone.
    /// </summary>
    public static AxisymmetricModes Equator(Shell shell, double omega, double shear) => new(
        shear, 2 * omega, 0, (shell.N2 - shell.CompositionN2) / shell.ThermalDiffusivity, shell.Viscosity,
        shell.CompositionN2, shell.Schmidt);

    public static AxisymmetricModes Layer(in AxisymmetricModes equator, double sin, double cos) =>
        equator with { Shear = equator.Shear * cos, North = equator.North * cos, Up = equator.North * sin };

    /// <summary>The fastest mode at a latitude in degrees, or else half way from the equator to where the jets end.</summary>
    public static FastestMode? TypicalMode(in AxisymmetricModes equator, double? latitude)
    {
        double edge = Math.Acos(Math.Min(Math.Sqrt(JetLaw.Threshold(equator)) / Math.Abs(equator.Shear), 1));
        (double sin, double cos) = latitude is { } degrees ? double.SinCosPi(degrees / 180) : Math.SinCos(edge / 2);
        AxisymmetricModes layer = Layer(equator, sin, cos);
        return layer.Fastest() is { GrowthRate: > 0 } mode ? new(layer, mode) : null;
    }

    /// <summary>The mean, and its viscosity at a shear that is higher by this part, by the same rule.</summary>
    public (Stirring Found, double Further) Mean(double step)
    {
        Span<double> edges = stackalloc double[Pieces + 1];
        FindEdges(edges);
        bool isSmooth = HasOnlyJets;

        // With no band of GSF modes only the closure is left, and it is strongest at the equator.
        if (edges[3] == 0
            && (isSmooth || (Equatorial.CompositionN2 >= 0 && Law.At(Equatorial, Outer, Finger).Diffusivity == 0)))
        {
            return default;
        }

        Span<Panel> panels = stackalloc Panel[isSmooth ? 2 : MostPanels];
        int count = 0;
        for (int piece = 0; piece < (isSmooth ? 2 : Pieces); piece++)
        {
            if (edges[piece + 1] > edges[piece])
            {
                panels[count++] = Integrated(edges, new(piece, 0, 1), isSmooth);
            }
        }

        while (!isSmooth && count < MostPanels && Roughest(panels[..count]) is >= 0 and var worst)
        {
            Panel whole = panels[worst];
            double middle = (whole.From + whole.To) / 2;
            panels[worst] = Integrated(edges, whole with { To = middle }, isSmooth);
            panels[count++] = Integrated(edges, whole with { From = middle }, isSmooth);
        }

        Stirring found = default;
        foreach (ref Panel panel in panels[..count])
        {
            found = found.Plus(panel.Sum);
        }

        double further = 0;
        if (step > 0 && found.Viscosity > 0)
        {
            Sphere steeper = this with { Equatorial = Equatorial with { Shear = (1 + step) * Equatorial.Shear } };
            steeper.MoveEdges(edges);
            foreach (ref Panel panel in panels[..count])
            {
                further += steeper.Integrated(edges, panel, isSmooth, panel.Nodes).Sum.Viscosity;
            }
        }

        return (found, further);
    }

    private static Node[] Pair(double at, double weight, double gauss, double odd) =>
    [
        new((1 + at) / 2, weight / 2, (weight - gauss) / 2, odd / 2),
        new((1 - at) / 2, weight / 2, (weight - gauss) / 2, -odd / 2),
    ];

    private static Node[] Gauss(int order)
    {
        var rule = new GaussLegendreRule(0, 1, order);
        return [.. rule.Abscissas.Zip(rule.Weights, (at, weight) => new Node(at, weight))];
    }

    /// <summary>The panel to halve, or -1 if both means are good enough.</summary>
    private static int Roughest(ReadOnlySpan<Panel> panels)
    {
        double diffusivity = double.Epsilon, viscosity = double.Epsilon, sum = 0, largest = 0;
        foreach (ref readonly Panel panel in panels)
        {
            (diffusivity, viscosity) = (diffusivity + panel.Sum.Diffusivity, viscosity + panel.Sum.Viscosity);
        }

        int worst = -1;
        for (int i = 0; i < panels.Length; i++)
        {
            double error = Math.Max(panels[i].DiffusivityError / diffusivity, panels[i].ViscosityError / viscosity);
            (sum, worst, largest) = (sum + error, error > largest ? i : worst, Math.Max(error, largest));
        }

        return sum > Tolerance ? worst : -1;
    }

    /// <summary>
    /// The equator; where the jets start to fade; where they end; where all GSF modes do; and the pole.
    /// </summary>
    private void FindEdges(Span<double> edges)
    {
        double squared = Equatorial.Shear * Equatorial.Shear, jets = JetLaw.Threshold(Equatorial);
        double Sine(double threshold) =>
            threshold <= 0 ? 1 : threshold < squared ? Math.Sqrt(1 - (threshold / squared)) : 0;
        (edges[0], edges[1], edges[2], edges[4]) = (0, Sine(jets / (1 - JetLaw.SureExcess)), Sine(jets), 1);
        edges[3] = Math.Max(edges[2], Sine(4 * (Equatorial.Damping + RotatingLaw.Hindrance(Equatorial))));
    }

    /// <summary>Follows the edges to this shear. A piece that was empty stays so, since it has no panel.</summary>
    private void MoveEdges(Span<double> edges)
    {
        Span<double> moved = stackalloc double[Pieces + 1];
        FindEdges(moved);
        for (int i = 1; i < Pieces; i++)
        {
            edges[i] = edges[i] > 0 ? moved[i] : 0;
        }
    }

    private Panel Integrated(ReadOnlySpan<double> edges, Panel panel, bool isSmooth, int nodeCount = 0)
    {
        double start = edges[panel.Piece], end = edges[panel.Piece + 1], width = end - start;
        nodeCount = nodeCount > 0 ? nodeCount
            : width < 0.01 * end && panel.To - panel.From == 1 && (isSmooth || (start > 0.99 && Finger is null)) ? 1
            : !isSmooth ? Kronrod.Length
            : width < 0.5 * end ? 2
            : 4;
        Node[] nodes = nodeCount switch { 1 => Sliver, 2 => Narrow, 4 => Wide, _ => Kronrod };

        // The jets rise steeply from the equator, so the nodes are even in the root of the latitude. Fingers peak at the pole,
        // where nothing shears them, and then the nodes are placed by the angle and not by its sine.
        bool isRooted = nodeCount > 2 || start == 0, isAngle = nodeCount > 4;
        double Place(double sin) => isAngle ? Math.Sqrt(Math.Asin(sin)) : isRooted ? Math.Sqrt(sin) : sin;
        double low = Place(start), span = Place(end) - low;
        (Stirring sum, Vector128<double> even, Vector128<double> odd) = (default, default, default);
        foreach (Node node in nodes)
        {
            double place = low + (span * double.Lerp(panel.From, panel.To, node.At)), value =
                isRooted ? place * place : place;
            (double sin, double cos) = isAngle ? Math.SinCos(value) : (value, Math.Sqrt(1 - (value * value)));
            double area = span * (panel.To - panel.From) * (isRooted ? 2 * place : 1) * (isAngle ? cos : 1);
            Stirring at = Law.At(Layer(Equatorial, sin, cos), Outer, Finger).Weighted(area, 1.5 * cos * cos * area);
            sum = sum.Plus(at.Weighted(node.Weight, node.Weight));
            var both = Vector128.Create(at.Diffusivity, at.Viscosity);
            (even, odd) = (even + (node.Even * both), odd + (node.Odd * both));
        }

        Vector128<double> error = Vector128.Max(Vector128.Abs(even), Vector128.Abs(odd));
        return panel with { Nodes = nodeCount, Sum = sum, DiffusivityError = error[0], ViscosityError = error[1] };
    }

    private readonly record struct Node(double At, double Weight, double Even = 0, double Odd = 0);

    /// <summary>A part of a piece, whose ends are from 0 to 1.</summary>
    private readonly record struct Panel(
        int Piece, double From, double To, int Nodes = 0, Stirring Sum = default, double DiffusivityError = 0,
        double ViscosityError = 0);
}
