namespace ClosureModel.Stars;

/// <summary>
/// One step of hydrogen burning. Carbon, nitrogen and oxygen follow the CNO cycle's three slow proton captures, and the
/// nuclei between them are taken to pass on at once. Hydrogen becomes helium where, and as fast as, it does in the run.
/// </summary>
internal sealed class Burning
{
    /// <summary>In K. Above it the cycle's decays are too slow to be left out, and helium burns.</summary>
    public const double Hottest = 1e8;

    /// <summary>In K. Below it no capture happens in the age of the universe.</summary>
    private const double Coolest = 5e6;

    private static readonly string[] Cycle = ["c12", "n14", "o16"];

    // The fits of JINA REACLIB (Cyburt et al. 2010, ApJS 189, 240), under its labels, less resonances that need 2e8 K.
    // 12C(p,g): ls09, Li et al. (2010).
    private static readonly double[][] Carbon =
    [
        [17.1482, 0, -13.692, -0.230881, 4.44362, -3.15898, -0.666667],
        [17.5428, -3.77849, -5.10735, -2.24111, 0.148883, 0, -1.5],
    ];

    // 14N(p,g): im05, Imbriani et al. (2005).
    private static readonly double[][] Nitrogen =
    [
        [17.01, 0, -15.193, -0.161954, -7.52123, -0.987565, -0.666667],
        [20.1169, 0, -15.193, -4.63975, 9.73458, -9.55051, 0.333333],
        [7.65444, -2.998, 0, 0, 0, 0, -1.5],
    ];

    // 16O(p,g): ia08, Iliadis et al. (2008).
    private static readonly double[][] Oxygen = [[19.0904, 0, -16.696, -1.16252, 0.267703, -0.0338411, -0.666667]];

    // The branching at 15N. (p,g): li10, LeBlanc et al. (2010). (p,a): nacr, Angulo et al. (1999).
    private static readonly double[][] ToOxygen = [[20.0176, 0, -15.24, 0.334926, 4.59088, -4.78468, -0.666667]];
    private static readonly double[][] ToCarbon = [[27.4764, 0, -15.253, 1.59318, 2.4479, -2.19708, -0.666667]];

    /// <summary>Each cell's chances in this step.</summary>
    private readonly Rates[] chances;

    /// <summary>Cells that mix at once burn at the mean of their rates.</summary>
    public Burning(Cells cells, Shell[] shells, double time, double hydrogenPerEnergy)
    {
        chances = new Rates[shells.Length];
        for (int first = 0, last = 0; first < shells.Length; first = ++last)
        {
            (Rates sum, double mass) = (default, 0);
            for (; ; last++)
            {
                Matter gas = shells[last].Matter!;
                double hydrogen = gas.Hydrogen > 1e-8 ? hydrogenPerEnergy * Power(gas) / gas.Hydrogen : 0;
                (sum, mass) =
                    (sum.Plus(At(gas) with { Hydrogen = hydrogen }, cells.Mass[last]), mass + cells.Mass[last]);
                if (last == cells.Faces.Length || !double.IsInfinity(cells.Faces[last].Diffusivity))
                {
                    break;
                }
            }

            Array.Fill(chances, default(Rates).Plus(sum, time / mass), first, last + 1 - first);
        }
    }

    /// <summary>The power of hydrogen burning: the file's, or else one in proportion to the cycle's.</summary>
    public static double Power(Matter gas) => !(gas.Hydrogen > 1e-8) ? 0
        : gas.Burning > 0 ? gas.Burning
        : 1e16 * At(gas).NitrogenToCarbon;

    /// <summary>The places of a history's species that are hydrogen, under any of MESA's names.</summary>
    public static int[] Hydrogen(History history) => Places(history, MesaColumns.HydrogenNames);

    /// <summary>Says what is not burnt.</summary>
    public static IEnumerable<string> NotesOn(History history)
    {
        string[] lacking = Array.FindAll(Cycle, name => history.IndexOf(name) < 0);
        if (lacking.Length is 1 or 2)
        {
            yield return $"The first star has no {string.Join(" or ", lacking)}, so the CNO cycle burns nothing, "
                + "and makes no new nitrogen. Add the columns c12, n14 and o16.";
        }

        string[] others =
        [
            .. history.Names.Except(
                [.. Cycle, .. MesaColumns.HydrogenNames, .. MesaColumns.HeliumNames, "z", "z_mass_fraction_metals",
                    StarState.OwnTracer]),
        ];
        if (others.Length > 0)
        {
            yield return $"These species are mixed, but never burnt or made: {string.Join(", ", others)}.";
        }
    }

    /// <summary>The rates in 1/s, with Salpeter's (1954) weak screening.</summary>
    public static Rates At(Matter gas)
    {
        if (!(gas.Temperature > Coolest && gas.Density * gas.Hydrogen > 0))
        {
            return default;
        }

        double t9 = Math.Min(gas.Temperature, 2 * Hottest) / 1e9, root = Math.Cbrt(t9), log = Math.Log(t9);
        double screening =
            Math.Min(0.188 * Math.Sqrt((1.5 + (0.5 * gas.Hydrogen)) * gas.Density / (1e9 * t9 * t9 * t9)), 0.2);
        double Rate(double[][] fits, int charge)
        {
            double sum = 0;
            foreach (double[] a in fits)
            {
                sum += Math.Exp(
                    (charge * screening) + a[0] + (a[1] / t9) + (a[2] / root) + (a[3] * root) + (a[4] * t9)
                    + (a[5] * t9 * root * root) + (a[6] * log));
            }

            return sum * gas.Density * gas.Hydrogen;
        }

        double nitrogen = Rate(Nitrogen, 7), onward = 1 / (1 + (Rate(ToCarbon, 7) / Rate(ToOxygen, 7)));
        return new(Rate(Carbon, 6), (1 - onward) * nitrogen, onward * nitrogen, Rate(Oxygen, 8), 0);
    }

    /// <summary>
    /// A backward Euler step, which keeps the number of nuclei in the cycle, and every fraction positive.
    /// </summary>
    public void Apply(History history, int variant)
    {
        ArraySegment<double[]> species = history.Under(variant);
        if (Places(history, Cycle) is [var c12, var n14, var o16])
        {
            (double[] carbon, double[] nitrogen, double[] oxygen) = (species[c12], species[n14], species[o16]);
            for (int i = 0; i < chances.Length; i++)
            {
                Rates r = chances[i];
                if (r.Carbon > 0)
                {
                    double c = carbon[i] / 12, o = oxygen[i] / 16, cStays = 1 / (1 + r.Carbon), oStays =
                        1 / (1 + r.Oxygen);
                    double n = ((nitrogen[i] / 14) + (r.Carbon * cStays * c) + (r.Oxygen * oStays * o))
                        / (1 + (r.NitrogenToCarbon * cStays) + (r.NitrogenToOxygen * oStays));
                    (carbon[i], nitrogen[i], oxygen[i]) =
                        (12 * (c + (r.NitrogenToCarbon * n)) * cStays, 14 * n,
                            16 * (o + (r.NitrogenToOxygen * n)) * oStays);
                }
            }
        }

        (int[] fuels, int[] ashes) = (Hydrogen(history), Places(history, MesaColumns.HeliumNames));
        for (int i = 0; i < chances.Length && fuels.Length > 0; i++)
        {
            double share = chances[i].Hydrogen / (1 + chances[i].Hydrogen), burnt = share * species[fuels[0]][i];
            foreach (int k in fuels)
            {
                species[k][i] *= 1 - share;
            }

            foreach (int k in ashes)
            {
                species[k][i] += burnt;
            }
        }
    }

    private static int[] Places(History history, string[] names) =>
        [.. names.Select(history.IndexOf).Where(k => k >= 0)];

    /// <summary>Those at which one nucleus is destroyed. Carbon and oxygen both become nitrogen.</summary>
    internal readonly record struct Rates(
        double Carbon, double NitrogenToCarbon, double NitrogenToOxygen, double Oxygen, double Hydrogen)
    {
        public Rates Plus(Rates other, double times) => new(
            Carbon + (times * other.Carbon),
            NitrogenToCarbon + (times * other.NitrogenToCarbon),
            NitrogenToOxygen + (times * other.NitrogenToOxygen),
            Oxygen + (times * other.Oxygen),
            Hydrogen + (times * other.Hydrogen));
    }
}
