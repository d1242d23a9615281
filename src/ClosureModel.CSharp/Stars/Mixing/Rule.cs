namespace ClosureModel.Stars;

/// <summary>The turbulent viscosity and D of one place, with the range of D, in cm^2/s.</summary>
internal readonly record struct Coefficients(double Viscosity, double Diffusivity, double Least, double Most)
{
    public Coefficients(double viscosity, double diffusivity)
        : this(viscosity, diffusivity, diffusivity, diffusivity)
    {
    }

    public static Coefficients operator +(Coefficients a, Coefficients b) =>
        new(a.Viscosity + b.Viscosity, a.Diffusivity + b.Diffusivity, a.Least + b.Least, a.Most + b.Most);

    public Coefficients Times(double onDiffusivity, double onViscosity) =>
        new(onViscosity * Viscosity, onDiffusivity * Diffusivity, onDiffusivity * Least, onDiffusivity * Most);

    public Coefficients Times(double factor) => Times(factor, factor);

    public double Under(Variant variant) =>
        variant switch { Variant.Own => Diffusivity, Variant.Least => Least, _ => Most };
}

/// <summary>All that a law says of one place. The members are those of <see cref="ZoneMixing"/>.</summary>
internal readonly record struct Turbulence(Regime Regime, Coefficients Coefficients = default, Instability Cause =
    default)
{
    /// <summary>How far the viscosity's range reaches below it, and above.</summary>
    public (double Below, double Above) ViscosityDoubt { get; init; }

    public double LeastViscosity => Coefficients.Viscosity - ViscosityDoubt.Below;

    public double MostViscosity => Coefficients.Viscosity + ViscosityDoubt.Above;

    public double Slope { get; init; }

    public double Size { get; init; }

    public double Speed { get; init; }

    public double Kick { get; init; }

    public double Extrapolation { get; init; }

    /// <summary>The state of the paper's closure, from which the non-local one starts.</summary>
    public Mixing? Closure { get; init; }
}

/// <summary>One way in which a star mixes. A <see cref="MixingLaw"/> is a sum of these.</summary>
internal abstract class Rule
{
    public abstract string Name { get; }

    public abstract string Caveats { get; }

    /// <summary>Those of the closure that it uses.</summary>
    public virtual Constants? Constants => null;

    /// <summary>Its own factor on a stable composition's buoyancy, or null if it cannot take one.</summary>
    public virtual double? CompositionFactor => 1;

    /// <summary>Whether it has a range of D, which then covers the doubt in that factor too.</summary>
    public virtual bool HasRange => false;

    /// <summary>Whether its coefficients already hold the microscopic ones and the overshoot.</summary>
    public virtual bool IsComplete => false;

    /// <summary>Whether a zone's result depends on the rotation of its neighbours.</summary>
    public virtual bool FeelsNeighbours => false;

    /// <summary>The rule in a star that has these constants.</summary>
    public virtual Rule With(Constants constants) => this;

    /// <summary>The rule at one latitude in degrees. Most know of none, and hold at all.</summary>
    public virtual Rule AtLatitude(double latitude) => this;

    /// <summary>
    /// Looks at zones in order with their shears. The result gives the rule at one of them, by its index and its state.
    /// </summary>
    public abstract Func<int, Shell, LocalRule> Survey(Shell[] shells, double[] shears);
}

/// <summary>A rule in one radiative zone, as a function of Omega and of the shear r dOmega/dr.</summary>
internal abstract class LocalRule
{
    /// <summary>Far above the error of any rule's searches.</summary>
    protected const double SlopeStep = 1e-3;

    /// <summary>A shear at which turbulence sets in sharply, or 0 if none is known.</summary>
    public virtual double Onset => 0;

    protected virtual Instability Cause => Instability.Other;

    /// <summary>What an evolution carries.</summary>
    public abstract Coefficients Carry(double omega, double shear);

    /// <summary>What a snapshot shows. It is quicker without the slope and the kick.</summary>
    public virtual Turbulence Describe(double omega, double shear, bool withSlopes)
    {
        Coefficients found = Carry(omega, shear);
        return found is { Viscosity: 0, Diffusivity: 0 } ? new(Regime.Stable) : new(Regime.Valid, found, Cause)
        {
            Slope = withSlopes ? Slope(found.Viscosity, Carry(omega, (1 + SlopeStep) * shear).Viscosity) : 0,
        };
    }

    /// <summary>That of the stress, from the viscosities at a shear and one step above it.</summary>
    protected static double Slope(double viscosity, double further) => further + ((further - viscosity) / SlopeStep);
}

/// <summary>A local rule that is a formula of Omega and the shear.</summary>
internal sealed class LocalFormula(Instability cause, Func<double, double, Coefficients> formula) : LocalRule
{
    protected override Instability Cause => cause;

    public override Coefficients Carry(double omega, double shear) => formula(omega, shear);
}
