namespace ClosureModel.Stars;

/// <summary>The transport that one kind of turbulence gives, or several together. The default is none.</summary>
/// <param name="Cause">The instability behind most of it.</param>
/// <param name="Diffusivity">D.</param>
/// <param name="Viscosity">-Rxz / S.</param>
/// <param name="Size">That of the eddies.</param>
/// <param name="Doubt">How well simulations stand behind it.</param>
internal readonly record struct Stirring(
    Instability Cause, double Diffusivity, double Viscosity, double Size, Doubt Doubt)
{
    /// <summary>
    /// Eddies that share a layer compete, so the strongest kind nearly sets the total: a norm of order 4.
    /// </summary>
    public static Stirring Competing(params ReadOnlySpan<Stirring> kinds)
    {
        int strongest = 0;
        for (int i = 1; i < kinds.Length; i++)
        {
            strongest = kinds[i].Diffusivity > kinds[strongest].Diffusivity ? i : strongest;
        }

        double unit = kinds[strongest].Diffusivity, perUnit = 1 / unit, shares = 0, viscosity = 0;
        Doubt doubt = default;
        if (!double.IsFinite(perUnit))
        {
            return default;
        }

        static double Fourth(double x) => x * x * (x * x);
        foreach (ref readonly Stirring kind in kinds)
        {
            double share = Fourth(kind.Diffusivity * perUnit);
            (shares, viscosity) = (shares + share, viscosity + Fourth(kind.Viscosity * perUnit));
            doubt = share > 0 ? doubt.Towards(kind.Doubt, share / shares) : doubt;
        }

        return kinds[strongest] with
        {
            Diffusivity = unit * Math.Sqrt(Math.Sqrt(shares)),
            Viscosity = unit * Math.Sqrt(Math.Sqrt(viscosity)),
            Doubt = doubt,
        };
    }

    /// <summary>The sum of two places. It has the cause of the stronger, and their mean size and doubt by D.</summary>
    public Stirring Plus(in Stirring other)
    {
        double sum = Diffusivity + other.Diffusivity, share = sum > 0 ? other.Diffusivity / sum : 0;
        return new(
            share > 0.5 ? other.Cause : Cause,
            sum,
            Viscosity + other.Viscosity,
            double.Lerp(Size, other.Size, share),
            Doubt.Towards(other.Doubt, share));
    }

    public Stirring Weighted(double diffusivity, double viscosity) =>
        this with { Diffusivity = diffusivity * Diffusivity, Viscosity = viscosity * Viscosity };
}
