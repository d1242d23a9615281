namespace ClosureModel.Model;

/// <summary>A uniform layer, in any consistent units.</summary>
/// <param name="Shear">S, of either sign or zero.</param>
/// <param name="RiPe">N_T^2 / kappa_T.</param>
/// <param name="Viscosity">nu.</param>
/// <param name="Length">The eddy scale L.</param>
internal readonly record struct UniformLayer(double Shear, double RiPe, double Viscosity, double Length)
{
    /// <summary>F = 2 Omega cos(latitude).</summary>
    public double North { get; init; }

    /// <summary>f = 2 Omega sin(latitude).</summary>
    public double Up { get; init; }

    /// <summary>N_mu^2, positive if stable.</summary>
    public double CompositionN2 { get; init; }

    /// <summary>kappa_mu, or null if there is no composition, not even a passive one.</summary>
    public double? CompositionDiffusivity { get; init; }

    /// <summary>The settings at finite Pe.</summary>
    public FinitePeclet? Parent { get; init; }

    /// <summary>The fastest rate at which shear or buoyancy can feed the eddies.</summary>
    public double Drive => Math.Abs(Shear) + Math.Sqrt(Math.Max(-CompositionN2, 0));

    /// <summary>Whether it has only the paper's physics, so that sigma and epsilon describe it.</summary>
    public bool IsPlain => this is { North: 0, Up: 0, CompositionN2: 0, CompositionDiffusivity: null, Parent: null };

    /// <summary>A case's layer at one height, with the L that is in balance with this shear.</summary>
    public static UniformLayer Of(Case c, double z, double shear, bool withFloor = true)
    {
        UniformLayer layer = new UniformLayer(shear, c.RiPe * c.Stratification.At(z), 1 / c.Reynolds, 0).In(c);
        double floor = withFloor ? c.EddyScale.FloorIn(layer.Viscosity, layer.RiPe) : 0;
        double length = c.EddyScale.InBalance(c.Constants, layer.ToEddies(), (z, c.EddyScale.Length.At(z), floor)).Value;
        return length is >= 0 and < double.PositiveInfinity
            ? layer with { Length = length }
            : throw EddyScale.Fault(length, z, shear);
    }

    /// <summary>A copy with a case's rotation, composition and Peclet number.</summary>
    public UniformLayer In(Case c)
    {
        (double north, double up) = c.Coriolis;
        return this with
        {
            North = north,
            Up = up,
            CompositionN2 = c.Composition?.N2 ?? 0,
            CompositionDiffusivity = Viscosity / c.Composition?.Schmidt,
            Parent = c.FinitePeclet,
        };
    }

    /// <summary>Eddies that have only this mean state as yet.</summary>
    public Eddies ToEddies() => new()
    {
        Inputs = [Shear, 0, RiPe, Viscosity, CompositionN2, North, Up],
        CompositionDiffusivity = CompositionDiffusivity ?? 0,
    };
}
