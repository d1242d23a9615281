using static System.FormattableString;

namespace ClosureModel.Stars;

/// <summary>A star as a chain of finite volumes. Face i lies between the cells i and i + 1.</summary>
internal sealed record Cells(double[] Mass, double[] Inertia, Face[] Faces)
{
    /// <summary>
    /// Zones with no data that hold less than this part of the mass are mixed at once. More make a wall.
    /// </summary>
    public const double ThinGap = 0.01;

    private enum Kind
    {
        Radiative,
        Mixed,
        Wall,
    }

    public int Count => Mass.Length;

    /// <summary>What was done with the zones that no law covers.</summary>
    public string[] Notes { get; private init; } = [];

    /// <summary>A cell for each zone. One whose rotation is not known has next to no inertia.</summary>
    /// <param name="shells">From the centre outwards.</param>
    /// <param name="mass">That of each.</param>
    /// <param name="inertia">That of each.</param>
    /// <param name="law">Says whether the microscopic coefficients and the overshoot are to be added.</param>
    public static Cells Of(Shell[] shells, double[] mass, double[] inertia, MixingLaw law)
    {
        List<string> notes = [];
        Kind[] kinds = Kinds(shells, mass, notes);
        double[] density = ZoneWeights.Densities(shells);
        bool isComplete = law.IsComplete;
        Face Between(int i)
        {
            double radius = (shells[i].Radius + shells[i + 1].Radius) / 2, width =
                shells[i + 1].Radius - shells[i].Radius;
            var face = new Face(radius, width, Math.Sqrt(density[i] * density[i + 1]));
            if (width == 0 || (kinds[i], kinds[i + 1]) == (Kind.Mixed, Kind.Mixed))
            {
                return face with { Viscosity = double.PositiveInfinity, Diffusivity = double.PositiveInfinity };
            }

            if (kinds[i] == Kind.Wall || kinds[i + 1] == Kind.Wall)
            {
                return face;
            }

            // A stellar code's coefficients act in series, each over half of the way.
            Shell a = shells[kinds[i] == Kind.Mixed ? i + 1 : i], b = shells[kinds[i + 1] == Kind.Mixed ? i : i + 1];
            double InSeries(double x, double y) => (ReferenceEquals(a, b) ? 4 : 2) / ((1 / x) + (1 / y));
            Shell state = a.Towards(b, 0.5) with
            {
                Radius = radius,
                OwnDiffusivity = InSeries(a.OwnDiffusivity, b.OwnDiffusivity),
                OwnViscosity = InSeries(a.OwnViscosity, b.OwnViscosity),
            };
            double overshoot = InSeries(a.Overshoot, b.Overshoot);
            return isComplete ? face with { State = state } : face with
            {
                State = double.IsFinite(overshoot) ? state : null,
                Viscosity = state.Viscosity + overshoot,
                Diffusivity = state.CompositionDiffusivity!.Value + overshoot,
            };
        }

        double least = 1e-40 * mass.Sum(), leastInertia = 1e-40 * inertia.Sum();
        return new(
            Array.ConvertAll(mass, each => Math.Max(each, least)),
            [.. inertia.Select((each, i) =>
                double.IsNaN(shells[i].Omega) ? leastInertia : Math.Max(each, leastInertia))],
            [.. Enumerable.Range(0, shells.Length - 1).Select(Between)])
        {
            Notes = [.. notes],
        };
    }

    /// <summary>The mean for each zone of the values on its two faces, or the one of them that has a law.</summary>
    public double[] OnZones(double[] onFaces)
    {
        bool Has(int face) => face >= 0 && face < Faces.Length && Faces[face].State is not null;
        bool IsInstant(int face) => face >= 0 && face < Faces.Length && double.IsInfinity(Faces[face].Diffusivity);
        return [.. Enumerable.Range(0, Count).Select(i => (Has(i - 1), Has(i)) switch
        {
            (true, true) => (onFaces[i - 1] + onFaces[i]) / 2,
            (true, false) when !IsInstant(i) => onFaces[i - 1],
            (false, true) when !IsInstant(i - 1) => onFaces[i],
            _ => 0,
        })];
    }

    private static Kind[] Kinds(Shell[] shells, double[] mass, List<string> notes)
    {
        Regime[] regimes =
            Array.ConvertAll(shells, shell => double.IsNaN(shell.Omega) ? Regime.BadData : shell.Standing);
        static bool IsGap(Regime regime) => regime is Regime.BadData or Regime.NoEstimate;

        Kind[] kinds = Array.ConvertAll(regimes, regime => regime == Regime.Stable ? Kind.Radiative : Kind.Mixed);
        double total = mass.Sum();
        int thin = 0;
        foreach ((int first, int last) in Array.Exists(regimes, IsGap) ? ZoneSpans.Of(regimes, IsGap) : [])
        {
            double share = mass[first..(last + 1)].Sum() / total;
            if (IsGap(regimes[first]) && share < ThinGap)
            {
                thin += last + 1 - first;
            }
            else if (IsGap(regimes[first]))
            {
                Array.Fill(kinds, Kind.Wall, first, last + 1 - first);
                notes.Add(
                    Invariant($"In the evolution nothing crosses the zones from {shells[first].Radius:G4} to ")
                    + Invariant($"{shells[last].Radius:G4} cm, which have no data and {share:P0} of the mass."));
            }
        }

        if (thin > 0)
        {
            notes.Add(Invariant($"In the evolution, thin layers with no data are mixed at once: {thin} of the zones."));
        }

        double held = mass.Where((_, i) => kinds[i] == Kind.Radiative && shells[i].CompositionN2 > shells[i].N2).Sum();
        if (held > ThinGap * total)
        {
            notes.Add(
                Invariant(
                    $"Only the composition keeps {held / total:P0} of the mass from convection, and the evolution ")
                + "does not mix it at once. MESA does, by default: the column mixing_type would say so.");
        }

        return kinds;
    }
}

/// <summary>The sphere between two cells.</summary>
/// <param name="Radius">Half way between the places of the cells' values.</param>
/// <param name="Width">The distance between those places.</param>
/// <param name="Density">Their mean.</param>
internal sealed record Face(double Radius, double Width, double Density)
{
    /// <summary>The radiative zone in which a law acts here, if there is one.</summary>
    public Shell? State { get; init; }

    /// <summary>All but the law's. It is infinite where the cells mix at once, and 0 at a wall.</summary>
    public double Viscosity { get; init; }

    /// <summary>The same for chemicals.</summary>
    public double Diffusivity { get; init; }

    /// <summary>The flux of mass for a unit of diffusivity and of difference.</summary>
    public double Conductance { get; } = 4 * Math.PI * Radius * Radius * Density / Width;

    /// <summary>The same for angular momentum.</summary>
    public double Coupling => 2.0 / 3 * Radius * Radius * Conductance;

    /// <summary>The shear for a unit of difference in Omega.</summary>
    public double Leverage { get; } = Radius / Width;

    /// <summary>The difference that drives a unit through in this time, with a conductance and a coefficient.</summary>
    public static double Resistance(double time, double link, double coefficient) =>
        double.IsInfinity(coefficient) ? 0 : 1 / (time * link * coefficient);
}
