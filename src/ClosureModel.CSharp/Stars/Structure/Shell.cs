using static System.FormattableString;

namespace ClosureModel.Stars;

/// <summary>The plasma of a zone, in cgs. Hydrogen is a mass fraction.</summary>
internal sealed record Matter(
    double Density, double Pressure, double Temperature, double HeatCapacity, double Hydrogen)
{
    /// <summary>The nuclear power in erg/(g s), or 0 if it is not known.</summary>
    public double Burning { get; init; }
}

/// <summary>One zone of a <see cref="StarStructure"/>. A value that its file marked as bad is NaN.</summary>
internal sealed record Shell(double Radius, double Mass, double N2, double CompositionN2, double Omega)
{
    /// <summary>How far a code's rounding may take a mass fraction beyond 0 or 1.</summary>
    public const double FractionSlack = 1e-6;

    public required double ThermalDiffusivity { get; init; }

    public required double Viscosity { get; init; }

    /// <summary>The microscopic diffusivity of the composition, or null if it is taken to be the viscosity.</summary>
    public double? CompositionDiffusivity { get; init; }

    /// <summary>The pressure scale height, or the radius where that is smaller.</summary>
    public required double OuterScale { get; init; }

    /// <summary>Whether its file lacks a quantity, and the estimate of it does not hold here.</summary>
    public bool LacksEstimate { get; init; }

    /// <summary>The state of the plasma, or null for a point on its own.</summary>
    public Matter? Matter { get; init; }

    /// <summary>How far <see cref="CompositionN2"/> may be off, either way.</summary>
    public double CompositionDoubt { get; init; }

    /// <summary>Whether its stellar code mixes it by convection, whatever the sign of N^2.</summary>
    public bool IsMarkedConvective { get; init; }

    /// <summary>
    /// The diffusivity of its code's overshoot, which is infinite if the file marks that but lacks it.
    /// </summary>
    public double Overshoot { get; init; }

    /// <summary>The whole chemical diffusivity that its code used, or NaN.</summary>
    public double OwnDiffusivity { get; init; } = double.NaN;

    /// <summary>The whole viscosity that its code used, or NaN.</summary>
    public double OwnViscosity { get; init; } = double.NaN;

    /// <summary>Its moment of inertia over that of a spherical shell.</summary>
    public double Flattening { get; init; } = 1;

    /// <summary>Its number in the arrays or the file that it came from, counting from 1.</summary>
    public int Number { get; init; }

    /// <summary>The star that it belongs to, and its place there from the centre outwards.</summary>
    public (Star Star, int Index)? Home { get; init; }

    /// <summary>Its regime before any law is asked. It is Stable if a law may apply.</summary>
    public Regime Standing => LacksEstimate ? (Convects ? Regime.Convective : Regime.NoEstimate)
        : !(ThermalDiffusivity > 0 && double.IsFinite(N2 + CompositionN2 + Viscosity + OuterScale)) ? Regime.BadData
        : Convects ? Regime.Convective
        : Regime.Stable;

    /// <summary>nu / kappa_mu.</summary>
    public double Schmidt => Viscosity / (CompositionDiffusivity ?? Viscosity);

    private bool Convects => N2 <= 0 || IsMarkedConvective;

    /// <summary>What <see cref="Of"/> has to estimate.</summary>
    public static string[] NotesOn(StarStructure star) => star is { Viscosity: null, HydrogenFraction: null }
        ? ["The hydrogen fraction, which sets the viscosity, is that at which an ideal plasma has the given pressure."]
        : [];

    /// <summary>The zones from the centre outwards. Unless bad values are expected, the first one is refused.</summary>
    public static Shell[] Of(StarStructure star, bool expectBadValues)
    {
        int count = star.Radius?.Count ?? 0;
        Require.Between(count, 2, int.MaxValue, "the number of zones");

        double[] Checked(IReadOnlyList<double>? values, string name, string range, Func<double, bool> isInRange)
        {
            ArgumentNullException.ThrowIfNull(values, name);
            return values.Count != count
                ? throw new ArgumentException(
                    Invariant($"{name} has {values.Count} values, but Radius has {count}."), name)
                : [.. values.Select((value, i) => double.IsFinite(value) && isInRange(value) ? value
                    : expectBadValues ? double.NaN
                    : throw Require.Refusal(Invariant($"{name}[{i}]"), value, $"a finite number{range}"))];
        }

        double[] Finite(IReadOnlyList<double>? values, string name) => Checked(values, name, "", _ => true);
        double[] NonNegative(IReadOnlyList<double>? values, string name) =>
            Checked(values, name, ", 0 or above", v => v >= 0);
        double[] Positive(IReadOnlyList<double> values, string name) => Checked(values, name, " above 0", v => v > 0);

        double[] radius = NonNegative(star.Radius, nameof(star.Radius));
        double[] mass = NonNegative(star.Mass, nameof(star.Mass));
        double[] pressure = Positive(star.Pressure, nameof(star.Pressure));
        double[] temperature = Positive(star.Temperature, nameof(star.Temperature));
        double[] density = Positive(star.Density, nameof(star.Density));
        double[] opacity = Positive(star.Opacity, nameof(star.Opacity));
        double[] heatCapacity = Positive(star.HeatCapacity, nameof(star.HeatCapacity));
        double[] n2 = Finite(star.N2, nameof(star.N2));
        double[] composition = Finite(star.CompositionN2 ?? new double[count], nameof(star.CompositionN2));
        double[] omega = Finite(star.Omega ?? new double[count], nameof(star.Omega));
        double[]? viscosity = star.Viscosity is null ? null : Positive(star.Viscosity, nameof(star.Viscosity));

        // The order of the arrays says which side of a repeated radius is the inner one.
        int[] placed = [.. Enumerable.Range(0, count).Where(i => radius[i] >= 0)];
        int way = placed is [var first, .., var last] && radius[first] > radius[last] ? -1 : 1;
        int[] outwards = [.. placed.OrderBy(i => (radius[i], way * i))];
        double[] hydrogen = star.HydrogenFraction is { } given
            ? Checked(
                given, nameof(star.HydrogenFraction), " from 0 to 1", v => Math.Abs(v - 0.5) < 0.5 + FractionSlack)
            : HydrogenFromPressure(outwards, temperature, density, pressure);

        Shell At(int i) => new(radius[i], mass[i], n2[i], composition[i], omega[i])
        {
            ThermalDiffusivity =
                Microphysics.ThermalDiffusivity(temperature[i], density[i], opacity[i], heatCapacity[i]),
            Viscosity = viscosity?[i] ?? Microphysics.Viscosity(temperature[i], density[i], opacity[i], hydrogen[i]),
            CompositionDiffusivity = Microphysics.CompositionDiffusivity(temperature[i], density[i], hydrogen[i]),
            Matter = new(density[i], pressure[i], temperature[i], heatCapacity[i], hydrogen[i]),
            Number = i + 1,
            OuterScale =
                radius[i] == 0 ? 0 : Math.Min(radius[i], pressure[i] / (density[i] * Gravity(mass[i], radius[i]))),
        };

        return Array.ConvertAll(outwards, At);
    }

    /// <summary>r dOmega/dr in each of the zones, which are in order.</summary>
    public static double[] Shears(Shell[] shells) =>
    [
        .. Derivative([.. shells.Select(shell => shell.Radius)], [.. shells.Select(shell => shell.Omega)])
            .Zip(shells, (slope, shell) => shell.Radius * slope),
    ];

    public static double Gravity(double mass, double radius) =>
        radius == 0 ? 0 : Microphysics.Gravitation * mass / (radius * radius);

    /// <summary>
    /// dy/dx at each x, in order, from the parabola through its neighbours. A repeated x, as codes write at a jump,
    /// and a NaN are passed over as neighbours. A constant y gives exactly zero.
    /// </summary>
    public static double[] Derivative(double[] x, double[] y)
    {
        int[] Neighbours(IEnumerable<int> order)
        {
            int[] found = new int[x.Length];
            int last = -1, lastElsewhere = -1;
            foreach (int i in order)
            {
                found[i] = last >= 0 && x[last] == x[i] ? lastElsewhere : last;
                (last, lastElsewhere) = double.IsFinite(x[i] + y[i]) ? (i, found[i]) : (last, lastElsewhere);
            }

            return found;
        }

        int[] before = Neighbours(Enumerable.Range(0, x.Length));
        int[] after = Neighbours(Enumerable.Range(0, x.Length).Reverse());
        double Slope(int i, int j) => (y[j] - y[i]) / (x[j] - x[i]);
        return [.. Enumerable.Range(0, x.Length).Select(i => (before[i], after[i]) switch
        {
            (-1, -1) => double.NaN,
            (-1, var j) => Slope(i, j),
            (var h, -1) => Slope(h, i),
            var (h, j) => ((Slope(h, i) * (x[j] - x[i])) + (Slope(i, j) * (x[i] - x[h]))) / (x[j] - x[h]),
        })];
    }

    /// <summary>
    /// The zone that lies this part of the way to another, in space or in time. What cannot be interpolated is this
    /// one's, and so are its code's own coefficients, which flicker by many powers of ten.
    /// </summary>
    public Shell Towards(Shell other, double part)
    {
        double Linear(double a, double b) => a + (part * (b - a));
        double Geometric(double a, double b) => part == 0.5 ? Math.Sqrt(a * b) : a * Math.Pow(b / a, part);
        return this with
        {
            Radius = Linear(Radius, other.Radius),
            Mass = Linear(Mass, other.Mass),
            N2 = Linear(N2, other.N2),
            CompositionN2 = Linear(CompositionN2, other.CompositionN2),
            CompositionDoubt = Linear(CompositionDoubt, other.CompositionDoubt),
            OuterScale = Linear(OuterScale, other.OuterScale),
            ThermalDiffusivity = Geometric(ThermalDiffusivity, other.ThermalDiffusivity),
            Viscosity = Geometric(Viscosity, other.Viscosity),
            CompositionDiffusivity =
                Linear(CompositionDiffusivity ?? Viscosity, other.CompositionDiffusivity ?? Viscosity),
            Matter = (Matter, other.Matter) is ({ } a, { } b)
                ? new(
                    Geometric(a.Density, b.Density),
                    Geometric(a.Pressure, b.Pressure),
                    Linear(a.Temperature, b.Temperature),
                    Linear(a.HeatCapacity, b.HeatCapacity),
                    Linear(a.Hydrogen, b.Hydrogen))
                {
                    Burning = Linear(a.Burning, b.Burning),
                }
                : null,
            Home = null,
        };
    }

    /// <summary>The same zone with another composition term, and the same thermal one.</summary>
    public Shell WithComposition(double term) =>
        term == CompositionN2 ? this : this with { N2 = N2 - CompositionN2 + term, CompositionN2 = term };

    /// <summary>The pressure of a gas that is not ionized says little, so such a zone takes the value below.</summary>
    private static double[] HydrogenFromPressure(
        int[] outwards, double[] temperature, double[] density, double[] pressure)
    {
        double[] hydrogen = new double[pressure.Length];
        double last = 1;
        foreach (int i in outwards)
        {
            double found = IdealPlasma.IsIonized(temperature[i], density[i])
                ? IdealPlasma.Hydrogen(temperature[i], density[i], pressure[i])
                : double.NaN;
            hydrogen[i] = last = double.IsNaN(found) ? last : found;
        }

        return hydrogen;
    }
}
