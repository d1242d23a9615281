using static System.FormattableString;
using static ClosureModel.Stars.MesaColumns;

namespace ClosureModel.Stars;

/// <summary>
/// The luminosity on the faces of a MESA profile that has no column for it: the burning inside each face, scaled so
/// that the whole gives the header's luminosity. It is NaN where that cannot be trusted.
/// </summary>
/// <param name="Values">In erg/s, from the surface inwards.</param>
/// <param name="Source">How it was found, for the star's notes.</param>
internal sealed record MesaLuminosity(double[] Values, string Source)
{
    /// <summary>The largest relative doubt that is let through.</summary>
    private const double MostDoubt = 0.1;

    /// <summary>Contraction and expansion can cancel in the total, so at least this part is theirs.</summary>
    private const double LeastUnexplained = 0.01;

    /// <summary>Rates of our own give the burning's place but not its shape, so this part must lie inside.</summary>
    private const double LeastEnclosed = 0.95;

    /// <summary>The estimate, or null if the columns give no way to place the burning.</summary>
    /// <param name="columns">The profile.</param>
    /// <param name="cells">The mass inside each outer face, and each cell's temperature and density.</param>
    /// <param name="surface">The header's luminosity in erg/s.</param>
    /// <param name="nuclear">The header's nuclear power in erg/s, if it has one.</param>
    public static MesaLuminosity? Estimate(
        MesaColumns columns, (double[] Mass, double[] Temperature, double[] Density) cells, double surface,
        double? nuclear)
    {
        double[]? hydrogen = Map(v => v[0] + v[1], columns.Linear("pp"), columns.Linear("cno"));
        double[]? given = columns.Linear("eps_nuc")
            ?? Map(v => v[0] + v[1], hydrogen, columns.Linear("tri_alpha", "tri_alfa")) ?? hydrogen;
        double[]? rates = given ?? Map(
            v => HydrogenBurning(v[0], v[1], v[2], v[3]),
            cells.Temperature,
            cells.Density,
            columns.Linear(HydrogenNames),
            columns.Linear("z_mass_fraction_metals", "z") ?? Map(_ => 0.02, cells.Mass));
        if (rates is null)
        {
            return null;
        }

        // A star that contracts homologously releases heat in proportion to its temperature.
        double[] burning = Enclosed(rates, cells.Mass), contraction = Enclosed(cells.Temperature, cells.Mass);
        double power = given is null ? nuclear ?? surface : burning[0];
        double At(int k)
        {
            // Had the rest of the luminosity come from contraction, this zone's would differ by the doubt.
            double burnt = burning[k] / burning[0], released = contraction[k] / contraction[0];
            double doubt = Math.Abs((surface - power) * (burnt - released)) + (LeastUnexplained * surface * released);
            return doubt <= MostDoubt * surface * burnt && (given is not null || burnt >= LeastEnclosed)
                ? surface * burnt
                : double.NaN;
        }

        return new(
            [.. Enumerable.Range(0, rates.Length).Select(At)],
            given is null ? "the header's luminosity, outside the region that is hot enough to burn"
            : power > 0 ? Invariant($"the nuclear rates, scaled by {surface / power:G4} to the header's luminosity")
            : "the nuclear rates, which are all zero");
    }

    /// <summary>The integral over the mass inside each face. A cell with a bad value adds nothing.</summary>
    private static double[] Enclosed(double[] perMass, double[] mass)
    {
        double[] sums = new double[mass.Length];
        double sum = 0;
        for (int k = mass.Length - 1; k >= 0; k--)
        {
            double part = perMass[k] * (mass[k] - (k + 1 < mass.Length ? mass[k + 1] : 0));
            sums[k] = sum += double.IsFinite(part) ? part : 0;
        }

        return sums;
    }

    /// <summary>The leading terms of the textbook rates of the pp chain and the CNO cycle, in erg/(g s).</summary>
    private static double HydrogenBurning(double temperature, double density, double hydrogen, double metals)
    {
        double root = Math.Cbrt(temperature / 1e9);
        return density * hydrogen / (root * root)
            * ((2.57e4 * hydrogen * Math.Exp(-3.381 / root)) + (8.24e25 * 0.7 * metals * Math.Exp(-15.231 / root)));
    }
}
