namespace ClosureModel.Numerics;

/// <summary>
/// A staggered grid in z. Cell i lies between nodes i and i + 1. A periodic grid wraps round; a bounded one
/// has a node on each end, and its last cell is a ghost of zero width that holds the boundary value.
/// </summary>
internal sealed class Grid
{
    private Grid(double[] nodes, double height, bool periodic)
    {
        int count = nodes.Length;
        Nodes = nodes;
        Height = height;
        IsPeriodic = periodic;
        Centres = new double[count];
        CellWidths = new double[count];
        NodeWidths = new double[count];
        for (int i = 0; i < count; i++)
        {
            CellWidths[i] = (i + 1 < count ? nodes[i + 1] : height) - nodes[i];
            Centres[i] = nodes[i] + (CellWidths[i] / 2);
        }

        for (int i = 0; i < count; i++)
        {
            NodeWidths[i] = (CellWidths[Below(i)] + CellWidths[i]) / 2;
        }
    }

    public int Count => Nodes.Length;

    public double Height { get; }

    public bool IsPeriodic { get; }

    public double[] Nodes { get; }

    public double[] Centres { get; }

    public double[] CellWidths { get; }

    /// <summary>The distance between the centres on either side of each node: its trapezoid weight.</summary>
    public double[] NodeWidths { get; }

    public static Grid Periodic(double height, int count) => new(Map(count, i => height * i / count), height, true);

    public static Grid Bounded(double height, int count) =>
        new(Map(count, i => height * (i / (count - 1.0))), height, false);

    /// <summary>Crowds the nodes towards both ends: the spacing there shrinks as exp(-2 stretch).</summary>
    public static Grid Stretched(double height, int count, double stretch) => new(
        Map(count, i => height / 2 * (1 + (Math.Tanh(stretch * ((2.0 * i / (count - 1)) - 1)) / Math.Tanh(stretch)))),
        height,
        false);

    public static Grid Through(double[] nodes, double height, bool periodic) => new(nodes, height, periodic);

    public int Below(int i) => i == 0 ? Count - 1 : i - 1;

    public int Above(int i) => i == Count - 1 ? 0 : i + 1;

    public double MeanOverNodes(Func<int, double> value) => Mean(NodeWidths, value);

    public double MeanOverCells(Func<int, double> value) => Mean(CellWidths, value);

    /// <summary>The value at node i of a field that is known on the cells, by linear interpolation.</summary>
    public double CellsToNode(ReadOnlySpan<double> cells, int i)
    {
        double below = CellWidths[Below(i)], above = CellWidths[i];
        return ((cells[Below(i)] * above) + (cells[i] * below)) / (below + above);
    }

    /// <summary>The field on the cells that has this gradient at the nodes, and is zero at z = 0.</summary>
    public double[] Integrate(ReadOnlySpan<double> gradient)
    {
        double[] cells = new double[Count];
        cells[0] = gradient[0] * CellWidths[0] / 2;
        for (int i = 1; i < Count; i++)
        {
            cells[i] = cells[i - 1] + (gradient[i] * NodeWidths[i]);
        }

        return cells;
    }

    /// <summary>One value for each index of the grid.</summary>
    public double[] Map(Func<int, double> value) => Map(Count, value);

    private static double[] Map(int count, Func<int, double> value)
    {
        double[] values = new double[count];
        for (int i = 0; i < count; i++)
        {
            values[i] = value(i);
        }

        return values;
    }

    private double Mean(double[] widths, Func<int, double> value)
    {
        double sum = 0;
        for (int i = 0; i < widths.Length; i++)
        {
            sum += widths[i] * value(i);
        }

        return sum / Height;
    }
}
