using System.Collections.Immutable;
using ClosureModel.Stars;
using static System.FormattableString;

namespace ClosureModel;

/// <summary>What gives the turbulent viscosity and the diffusivity D of a star's radiative zones.</summary>
public sealed class MixingLaw
{
    private const int MostParts = 100;

    private readonly LawPart[] parts;

    private MixingLaw(LawPart[] parts) => this.parts = parts;

    private MixingLaw(Rule rule)
        : this([new LawPart(rule, 1, 1, rule.CompositionFactor)])
    {
    }

    /// <summary>
    /// The paper's closure for vertical shear, with the star's constants. It is that of <see cref="Star.Mixing"/>.
    /// </summary>
    public static MixingLaw Shear { get; } = new(new ShearRule(null));

    /// <summary>
    /// The law for real stars: shear, GSF and fingering, with any rotation and composition, as the mean over each
    /// sphere. It is fitted to shearing boxes and has its own constants, so it refuses a star that was given others.
    /// </summary>
    public static MixingLaw Rotating { get; } = new(new RotatingRule(RotatingLaw.Fitted, null));

    /// <summary>
    /// The coefficients that MESA itself used, from a profile's log_D_mix and am_log_nu_omega. They do not depend on
    /// the star's rotation, and already hold the microscopic ones.
    /// </summary>
    public static MixingLaw OfProfile { get; } = new(new ProfileRule());

    /// <summary>Its name, with any factors.</summary>
    public string Name => string.Join(" + ", parts);

    /// <summary>What it leaves out, and where it does not hold.</summary>
    public ImmutableArray<string> Caveats => [.. parts.Select(part => part.Rule.Caveats).Distinct()];

    /// <summary>The constants of the closure in it. They are null if it has none, or takes those of the star.</summary>
    public Constants? Constants => parts.Select(part => part.Rule.Constants).FirstOrDefault(each => each is not null);

    /// <summary>Whether it states how far its D may be off.</summary>
    public bool HasRange => parts.Any(part => part.Rule.HasRange);

    internal bool IsComplete => parts.Any(part => part.Rule.IsComplete);

    internal bool FeelsNeighbours => parts.Any(part => part.Rule.FeelsNeighbours);

    /// <summary>
    /// The law at the far end of the doubt in its threshold, or null if that is itself. Horizontal turbulence may
    /// weaken a composition gradient, which no shearing box shows, and MESA's usual factor stands for that.
    /// </summary>
    internal MixingLaw? Lenient => Array.ConvertAll(parts, part => part.Lenient) is var lenient
        && !lenient.SequenceEqual(parts) ? new(lenient) : null;

    /// <summary>The paper's closure with these constants, whatever those of the star.</summary>
    public static MixingLaw OfConstants(Constants constants)
    {
        ArgumentNullException.ThrowIfNull(constants);
        return new(new ShearRule(constants));
    }

    /// <summary>A published formula. Its viscosity is its D.</summary>
    public static MixingLaw OfPrescription(Prescription prescription) =>
        new(Prescriptions.RuleOf(Require.Defined(prescription, nameof(prescription))));

    /// <summary>A law of your own.</summary>
    /// <param name="name">For charts and messages.</param>
    /// <param name="coefficients">Gives D and the viscosity of a radiative zone in cm^2/s, each 0 or above.</param>
    public static MixingLaw OfFunction(
        string name, Func<ZoneConditions, (double Diffusivity, double Viscosity)> coefficients)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        ArgumentNullException.ThrowIfNull(coefficients);
        return new(new FunctionRule(name, coefficients));
    }

    /// <summary>
    /// The law whose D and viscosity are the sums of these. A zone has the regime of the one that mixes most.
    /// </summary>
    public static MixingLaw Sum(IEnumerable<MixingLaw> laws) => new(Require.Items(
        Require.Items(laws, MostParts, nameof(laws))
            .SelectMany(law => (law ?? throw new ArgumentException("laws holds a null.", nameof(laws))).parts),
        MostParts,
        nameof(laws)));

    /// <summary>A copy with D and the viscosity times these factors, each from 0 to 1e20.</summary>
    public MixingLaw Scaled(double diffusivity, double viscosity)
    {
        Require.Between(diffusivity, 0, 1e20, nameof(diffusivity));
        Require.Between(viscosity, 0, 1e20, nameof(viscosity));
        return Changed(part =>
            part with { OnDiffusivity = diffusivity * part.OnDiffusivity, OnViscosity = viscosity * part.OnViscosity });
    }

    /// <summary>
    /// A copy that feels only this part, from 0 to 1, of a stable composition's buoyancy, as with MESA's f_mu. It
    /// replaces any earlier factor, and the 0.05 of MESA's own formulas. Fingering is not weakened.
    /// </summary>
    /// <exception cref="InvalidOperationException">The law holds a profile's coefficients, which are fixed.</exception>
    public MixingLaw WithCompositionFactor(double factor)
    {
        Require.Between(factor, 0, 1, nameof(factor));
        return Changed(part => part.OnComposition is null
            ? throw new InvalidOperationException($"The {part.Rule.Name} law does not depend on the composition.")
            : part with { OnComposition = factor });
    }

    /// <inheritdoc/>
    public override string ToString() => $"the {Name} law";

    /// <summary>The law in a star that has these constants.</summary>
    internal MixingLaw With(Constants constants) => Changed(part => part with { Rule = part.Rule.With(constants) });

    /// <summary>
    /// The law in each of these zones, by its index. Only those that stand as Stable may be asked for.
    /// </summary>
    /// <param name="shells">In order.</param>
    /// <param name="shears">Theirs.</param>
    /// <param name="withDoubt">Whether the range of D is to cover the doubt in each composition term.</param>
    internal Func<int, LocalRule> Over(Shell[] shells, double[] shears, bool withDoubt)
    {
        Func<int, Shell, LocalRule> at = Survey(shells, shears, withDoubt);
        return i => at(i, shells[i]);
    }

    /// <summary>The mixing of zones in order, under their shears r dOmega/dr. Without slopes it is quicker.</summary>
    internal ZoneMixing[] Mix(Shell[] shells, double[] shears, bool withSlopes, Constants? constants = null)
    {
        Func<int, Shell, LocalRule> at = (constants is null ? this : With(constants)).Survey(shells, shears, true);
        return [.. shells.Select((shell, i) =>
            new ZoneMixing(this, shell, shears[i], Describe(at, i, shell, shears[i], withSlopes)))];
    }

    /// <summary>The mixing of any zone on its own under a shear, over its sphere or at a latitude in degrees.</summary>
    internal Func<Shell, double, ZoneMixing> AtPoints(bool withSlopes, double? latitude = null)
    {
        MixingLaw law =
            latitude is { } degrees ? Changed(part => part with { Rule = part.Rule.AtLatitude(degrees) }) : this;
        Func<int, Shell, LocalRule> at = law.Survey([], [], withDoubt: true);
        return (shell, shear) =>
            new(this, shell, shear, Describe(at, 0, shell, shear, withSlopes)) { Latitude = latitude };
    }

    private static Turbulence Describe(Func<int, Shell, LocalRule> at, int i, Shell shell, double shear,
        bool withSlopes) =>
        !shell.LacksEstimate && !double.IsFinite(shear) ? new(Regime.BadData)
        : shell.Standing is not Regime.Stable and var regime ? new(regime)
        : at(i, shell).Describe(shell.Omega, shear, withSlopes);

    private Func<int, Shell, LocalRule> Survey(Shell[] shells, double[] shears, bool withDoubt)
    {
        Func<int, Shell, LocalRule>[] surveys = Array.ConvertAll(parts, part =>
            part.Rule.Survey(part.Rule.FeelsNeighbours ? Array.ConvertAll(shells, part.Felt) : shells, shears));
        LocalRule Sum(int i, Shell shell) =>
            new LocalSum(parts, [.. parts.Select((part, k) => surveys[k](i, part.Felt(shell)))]);
        LocalRule At(int i, Shell shell) =>
            parts is [{ OnDiffusivity: 1, OnViscosity: 1 } only] ? surveys[0](i, only.Felt(shell)) : Sum(i, shell);
        LocalRule Doubted(int i, Shell shell) => new LocalDoubt(shell, end => At(i, end));
        return (i, shell) => withDoubt && shell.CompositionDoubt > 0 ? Doubted(i, shell) : At(i, shell);
    }

    private MixingLaw Changed(Func<LawPart, LawPart> change) => new([.. parts.Select(change)]);
}

/// <summary>A rule with its factors on D, on the viscosity, and on a stable composition's buoyancy.</summary>
internal sealed record LawPart(Rule Rule, double OnDiffusivity, double OnViscosity, double? OnComposition)
{
    public LawPart Lenient => Rule.HasRange && OnComposition > MesaRule.UsualCompositionFactor
        ? this with { OnComposition = MesaRule.UsualCompositionFactor }
        : this;

    /// <summary>The zone as the rule is to see it.</summary>
    public Shell Felt(Shell shell) => shell.CompositionN2 > 0 && OnComposition < 1
        ? shell.WithComposition(OnComposition.Value * shell.CompositionN2)
        : shell;

    public override string ToString()
    {
        string[] factors =
        [
            .. OnDiffusivity == 1 ? [] : new[] { Invariant($"D x {OnDiffusivity:G3}") },
            .. OnViscosity == 1 ? [] : new[] { Invariant($"viscosity x {OnViscosity:G3}") },
            .. OnComposition == Rule.CompositionFactor ? [] : new[] { Invariant($"f_mu = {OnComposition:G3}") },
        ];
        return factors.Length == 0 ? Rule.Name : $"{Rule.Name} ({string.Join(", ", factors)})";
    }
}
