namespace ClosureModel.Stars;

/// <summary>The parts of a law in one zone, each times its factors.</summary>
internal sealed class LocalSum(LawPart[] parts, LocalRule[] rules) : LocalRule
{
    public override double Onset => rules.Max(rule => rule.Onset);

    public override Coefficients Carry(double omega, double shear)
    {
        Coefficients sum = default;
        for (int k = 0; k < rules.Length; k++)
        {
            sum += rules[k].Carry(omega, shear).Times(parts[k].OnDiffusivity, parts[k].OnViscosity);
        }

        return sum;
    }

    public override Turbulence Describe(double omega, double shear, bool withSlopes)
    {
        Turbulence Scaled(LocalRule rule, LawPart part) => rule.Describe(omega, shear, withSlopes) is var found
            ? found with
            {
                Coefficients = found.Coefficients.Times(part.OnDiffusivity, part.OnViscosity),
                Slope = part.OnViscosity * found.Slope,
                ViscosityDoubt =
                    (part.OnViscosity * found.ViscosityDoubt.Below, part.OnViscosity * found.ViscosityDoubt.Above),
            }
            : default;
        Turbulence[] all = [.. rules.Zip(parts, Scaled)];
        return all.MaxBy(each => (each.Coefficients.Diffusivity, each.Coefficients.Viscosity)) with
        {
            Coefficients = all.Aggregate(default(Coefficients), (sum, each) => sum + each.Coefficients),
            Slope = all.Sum(each => each.Slope),
            ViscosityDoubt = (all.Sum(each => each.ViscosityDoubt.Below), all.Sum(each => each.ViscosityDoubt.Above)),
            Closure = null,
        };
    }
}

/// <summary>
/// A law in a zone whose composition term is in doubt. Each range spans the results at both ends.
/// </summary>
internal sealed class LocalDoubt : LocalRule
{
    private readonly LocalRule own;
    private readonly LocalRule[] ends;

    public LocalDoubt(Shell shell, Func<Shell, LocalRule> at)
    {
        // The whole of N^2 is known. Heat keeps half of its part, or the doubt would pass for semiconvection.
        double up = Math.Min(shell.CompositionDoubt, Math.Max(shell.N2 - shell.CompositionN2, 0) / 2);
        own = at(shell);
        ends =
        [
            at(shell with { CompositionN2 = shell.CompositionN2 - shell.CompositionDoubt }),
            at(shell with { CompositionN2 = shell.CompositionN2 + up }),
        ];
    }

    public override double Onset => own.Onset;

    public override Coefficients Carry(double omega, double shear) => Widened(own.Carry(omega, shear), omega, shear);

    public override Turbulence Describe(double omega, double shear, bool withSlopes)
    {
        Turbulence found = own.Describe(omega, shear, withSlopes);
        (Coefficients range, double least, double most) = (found.Coefficients, found.LeastViscosity, found.MostViscosity);
        foreach (LocalRule end in ends)
        {
            Turbulence other = end.Describe(omega, shear, withSlopes: false);
            range = Spanning(range, other.Coefficients);
            (least, most) = (Math.Min(least, other.LeastViscosity), Math.Max(most, other.MostViscosity));
        }

        return found with { Coefficients = range, ViscosityDoubt = (range.Viscosity - least, most - range.Viscosity) };
    }

    private static Coefficients Spanning(Coefficients own, Coefficients end) =>
        own with { Least = Math.Min(own.Least, end.Least), Most = Math.Max(own.Most, end.Most) };

    private Coefficients Widened(Coefficients found, double omega, double shear) =>
        Spanning(Spanning(found, ends[0].Carry(omega, shear)), ends[1].Carry(omega, shear));
}
