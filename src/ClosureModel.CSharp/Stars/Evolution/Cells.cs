using static System.FormattableString;

namespace ClosureModel.Stars;

/// <summary>
/// A star as a chain of finite volumes. A radiative zone is a cell of its own, and neighbours that mix at once share
/// one.
/// </summary>
internal sealed class Cells
{
    /// <summary>
    /// Zones with no data that hold less than this part of the mass are mixed at once. More make a wall.
    /// </summary>
    public const double ThinGap = 0.01;

    private readonly Shell[] shells;

    /// <summary>The cell of each zone, or -1 if its rotation is not known.</summary>
    private readonly int[] cellOf;

    public Cells(ZoneMixing[] zones)
    {
        shells = Array.ConvertAll(zones, zone => zone.Shell);
        double[] density = Densities(shells);
        (ZoneMass, ZoneInertia) = Weights(shells);
        Kind[] kinds = Kinds(zones);
        cellOf = new int[zones.Length];
        List<Face> faces = [];
        int below = -1;
        for (int i = 0; i < zones.Length; i++)
        {
            if (double.IsNaN(shells[i].Omega))
            {
                cellOf[i] = -1;
                continue;
            }

            double width = below < 0 ? 0 : shells[i].Radius - shells[below].Radius;
            if (width > 0 && (kinds[below], kinds[i]) != (Kind.Mixed, Kind.Mixed))
            {
                Shell inner = shells[kinds[below] == Kind.Mixed ? i : below];
                Shell outer = shells[kinds[i] == Kind.Mixed ? below : i];
                Shell? state = kinds.AsSpan(below..(i + 1)).Contains(Kind.Wall) ? null : Between(inner, outer);
                double radius = (shells[below].Radius + shells[i].Radius) / 2;
                faces.Add(new(radius, width, Math.Sqrt(density[below] * density[i]), state));
            }

            (cellOf[i], below) = (faces.Count, i);
        }

        Faces = [.. faces];
        (Mass, Inertia) = (Sums(ZoneMass, _ => 1), Sums(ZoneInertia, _ => 1));
    }

    private enum Kind
    {
        Radiative,
        Mixed,
        Wall,
    }

    /// <summary>Face i lies between the cells i and i + 1.</summary>
    public Face[] Faces { get; }

    public int Count => Faces.Length + 1;

    public double[] Mass { get; }

    public double[] Inertia { get; }

    public double[] ZoneMass { get; }

    public double[] ZoneInertia { get; }

    /// <summary>What was done with the zones that have no data.</summary>
    public List<string> Notes { get; } = [];

    /// <summary>The mass and the moment of inertia of each zone, which reaches half way to its neighbours.</summary>
    public static (double[] Mass, double[] Inertia) Weights(Shell[] shells)
    {
        double[] density = Densities(shells), mass = new double[shells.Length], inertia = new double[shells.Length];
        for (int i = 0; i < shells.Length; i++)
        {
            double r = shells[i].Radius, inner = shells[Math.Max(i - 1, 0)].Radius;
            double outer = shells[Math.Min(i + 1, shells.Length - 1)].Radius;
            double a = (inner + r) / 2, b = (r + outer) / 2, column = 4 * Math.PI * density[i] * (outer - inner) / 2;
            mass[i] = column * ((a * a) + (a * b) + (b * b)) / 3;
            inertia[i] = 2.0 / 15 * ((3 * mass[i] * ((a * a) + (b * b))) - (column * a * a * b * b));
        }

        return (mass, inertia);
    }

    /// <summary>The mean of the zones' values in each cell.</summary>
    public double[] Gather(double[] weights, IReadOnlyList<double> values)
    {
        // About one of its own values, so that a uniform cell keeps it exactly.
        double[] own = new double[Count];
        foreach (int i in Enumerable.Range(0, cellOf.Length).Where(i => cellOf[i] >= 0))
        {
            own[cellOf[i]] = values[i];
        }

        double[] excess = Sums(weights, i => values[i] - own[cellOf[i]]), total = Sums(weights, _ => 1);
        return [.. own.Select((value, cell) => value + (excess[cell] / total[cell]))];
    }

    /// <summary>Each zone's value, given the cells'. A zone that has no cell keeps its old one.</summary>
    public double[] Scatter(Func<int, double> ofCell, IReadOnlyList<double> old) =>
        [.. cellOf.Select((cell, i) => cell < 0 ? old[i] : ofCell(cell))];

    /// <summary>A bad density takes that of the nearest good zone below, or else above.</summary>
    private static double[] Densities(Shell[] shells)
    {
        double last = shells.Select(shell => shell.Matter!.Density).FirstOrDefault(density => density > 0, double.NaN);
        return Array.ConvertAll(shells, shell => last = shell.Matter!.Density > 0 ? shell.Matter.Density : last);
    }

    private static Shell Between(Shell a, Shell b) => a with
    {
        Radius = (a.Radius + b.Radius) / 2,
        N2 = (a.N2 + b.N2) / 2,
        CompositionN2 = (a.CompositionN2 + b.CompositionN2) / 2,
        OuterScale = (a.OuterScale + b.OuterScale) / 2,
        ThermalDiffusivity = Math.Sqrt(a.ThermalDiffusivity * b.ThermalDiffusivity),
        Viscosity = Math.Sqrt(a.Viscosity * b.Viscosity),
        CompositionDiffusivity = (a.CompositionDiffusivity + b.CompositionDiffusivity) / 2,
    };

    private double[] Sums(double[] weights, Func<int, double> value)
    {
        double[] sums = new double[Count];
        foreach (int i in Enumerable.Range(0, cellOf.Length).Where(i => cellOf[i] >= 0))
        {
            sums[cellOf[i]] += weights[i] * value(i);
        }

        return sums;
    }

    private Kind[] Kinds(ZoneMixing[] zones)
    {
        static bool IsGap(ZoneMixing zone) => zone.Regime is Regime.BadData or Regime.NoEstimate;

        Kind[] kinds = Array.ConvertAll(zones, zone => zone.N2 > 0 ? Kind.Radiative : Kind.Mixed);
        double total = ZoneMass.Sum();
        int thin = 0;
        foreach ((int first, int last) in ZoneSpans.Of(zones, IsGap).Where(span => IsGap(zones[span.First])))
        {
            double share = ZoneMass[first..(last + 1)].Sum() / total;
            Array.Fill(kinds, share < ThinGap ? Kind.Mixed : Kind.Wall, first, last + 1 - first);
            if (share < ThinGap)
            {
                thin += last + 1 - first;
            }
            else
            {
                Notes.Add(
                    Invariant($"In the evolution nothing crosses the zones from {zones[first].Radius:G4} to ")
                    + Invariant($"{zones[last].Radius:G4} cm, which have no data and {share:P0} of the mass."));
            }
        }

        if (thin > 0)
        {
            Notes.Add(Invariant($"In the evolution, thin layers with no data are mixed at once: {thin} of the zones."));
        }

        return kinds;
    }
}

/// <summary>The sphere between two cells.</summary>
/// <param name="Radius">Half way between the zones on either side.</param>
/// <param name="Width">The distance between those zones.</param>
/// <param name="Density">Their mean.</param>
/// <param name="State">The mean of those that are radiative, or null if nothing crosses.</param>
internal sealed record Face(double Radius, double Width, double Density, Shell? State)
{
    /// <summary>The flux of mass for a unit of diffusivity and of difference.</summary>
    public double Conductance { get; } = 4 * Math.PI * Radius * Radius * Density / Width;

    /// <summary>The same for angular momentum.</summary>
    public double Coupling => 2.0 / 3 * Radius * Radius * Conductance;

    public double Shear(double inner, double outer) => Radius * (outer - inner) / Width;
}
