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
    public static Stirring Competing(params ReadOnlySpan<Stirring> kinds) =>
        Norm(kinds, x => x * x * x * x, x => Math.Sqrt(Math.Sqrt(x)));

    public static Stirring Sum(ReadOnlySpan<Stirring> parts) => Norm(parts, x => x, x => x);

    public Stirring Weighted(double diffusivity, double viscosity) =>
        this with { Diffusivity = diffusivity * Diffusivity, Viscosity = viscosity * Viscosity };

    private static Stirring Norm(ReadOnlySpan<Stirring> parts, Func<double, double> power, Func<double, double> root)
    {
        Stirring strongest = default;
        foreach (Stirring part in parts)
        {
            strongest = part.Diffusivity > strongest.Diffusivity ? part : strongest;
        }

        double unit = strongest.Diffusivity, shares = 0, viscosity = 0, spread = 0, decades = 0;
        if (unit == 0)
        {
            return default;
        }

        foreach (Stirring part in parts)
        {
            double share = power(part.Diffusivity / unit);
            (shares, viscosity) = (shares + share, viscosity + power(part.Viscosity / unit));
            (spread, decades) = (spread + (share * part.Doubt.Spread), decades + (share * part.Doubt.Decades));
        }

        return strongest with
        {
            Diffusivity = unit * root(shares),
            Viscosity = unit * root(viscosity),
            Doubt = new(spread / shares, decades / shares),
        };
    }
}
