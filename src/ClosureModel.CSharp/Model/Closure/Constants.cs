using System.Collections.Immutable;
using static System.FormattableString;

namespace ClosureModel;

/// <summary>
/// The closure's dimensionless constants, and any terms of your own. Start from <see cref="Paper"/> and change what you
/// need.
/// </summary>
public sealed record Constants
{
    /// <summary>The constants that it holds, as <see cref="Parameter"/> declares them.</summary>
    internal static readonly ConstantAttribute[] Declared = [.. ConstantAttribute.All.Where(each => !each.IsOfParent)];

    private readonly double[] values = new double[(int)Declared[^1].Symbol + 1];

    private Constants(Func<ConstantAttribute, double> valueOf, ImmutableArray<Term> terms)
    {
        foreach (ConstantAttribute constant in Declared)
        {
            double value = valueOf(constant);
            values[(int)constant.Symbol] = value == constant.Default ? value : constant.Check(value);
        }

        Terms = terms;
        Version = InUse.Max(constant => constant.Since);
    }

    /// <summary>The values of Kulenthirarajah and Garaud (2018): 0.41, 0.54, 15, 10 and 0.2.</summary>
    public static Constants Paper { get; } = new(constant => constant.Default, []);

    /// <summary>
    /// The best fit to this project's layers, walls and shearing boxes together, with four more constants than the
    /// paper's. See docs/unified.md.
    /// </summary>
    public static Constants Unified { get; } = Paper
        .WithC1(0.275).WithC2(1.65).WithCNu(9.58).WithCNuKappa(16.3).WithCTurb(0.203)
        .With(Parameter.CSluggish, 8.58).With(Parameter.CZahn, 0.827)
        .With(Parameter.CPressureQuadratic, 0.643).With(Parameter.CPressureBuoyant, 1.55);

    /// <summary>
    /// A fit to layers and walls alone, with two more constants than the paper's. It gives too little mixing in a star,
    /// so prefer <see cref="Unified"/>.
    /// </summary>
    public static Constants Refined { get; } = Paper
        .WithC1(0.222).WithC2(1.92).WithCNu(11.6).WithCNuKappa(7.01).WithCTurb(0.24)
        .With(Parameter.CSluggish, 6.52).With(Parameter.CZahn, 0.743);

    /// <summary>
    /// Constants fitted to this project's shearing boxes, with L at Zahn's scale. They are those of
    /// <see cref="MixingLaw.Rotating"/>, and are for the inside of a wide layer. See docs/rotating-stars.md.
    /// </summary>
    public static Constants Box { get; } = Paper
        .WithC1(0.375).WithC2(1.39).WithCNu(9.45).WithCNuKappa(9.45)
        .With(Parameter.CSluggish, Refined[Parameter.CSluggish]).With(Parameter.CMuVariance, 0.803);

    /// <inheritdoc cref="Parameter.C1"/>
    public double C1 => this[Parameter.C1];

    /// <inheritdoc cref="Parameter.C2"/>
    public double C2 => this[Parameter.C2];

    /// <inheritdoc cref="Parameter.CNu"/>
    public double CNu => this[Parameter.CNu];

    /// <inheritdoc cref="Parameter.CNuKappa"/>
    public double CNuKappa => this[Parameter.CNuKappa];

    /// <inheritdoc cref="Parameter.CTurb"/>
    public double CTurb => this[Parameter.CTurb];

    /// <summary>The terms of your own, in the order in which they were added.</summary>
    public ImmutableArray<Term> Terms { get; }

    /// <summary>The paper's constants, and any further one whose term acts.</summary>
    internal IEnumerable<ConstantAttribute> InUse =>
        Declared.Where(constant => constant.Since == 1 || values[(int)constant.Symbol] != constant.Default);

    /// <summary>The first version of the saved format that can hold these values.</summary>
    internal int Version { get; }

    /// <summary>Whether the stresses obey the paper's equations, whatever the values and the eddy scale.</summary>
    internal bool HasOnlyPapersTerms => this[Parameter.CSluggish] == 0 && HasClosedForms;

    /// <summary>Whether it has only the terms that the local model's closed forms restate.</summary>
    internal bool HasClosedForms =>
        Terms.IsEmpty && this[Parameter.CPressureQuadratic] == 0 && this[Parameter.CPressureBuoyant] == 0;

    /// <summary>The records of the local model, which all constants with the same terms share.</summary>
    internal LocalEquations.Shelf Records => field ??= LocalEquations.Shelf.Of(Terms);

    internal double this[Parameter constant] =>
        values[(int)constant] is var value and not ConstantAttribute.Follows
            ? value
            : new Coefficients(this)[constant].Value;

    /// <summary>The value of any constant that this holds.</summary>
    public double Get(Parameter constant) => TermOf(constant)?.Get(constant) ?? this[Held(constant)];

    /// <summary>A copy with this value of any constant that this holds.</summary>
    public Constants With(Parameter constant, double value)
    {
        if (TermOf(constant) is { } term)
        {
            return WithTerm(term.WithConstant(constant.Name(), value));
        }

        double next = ConstantAttribute.Of(Held(constant))!.Check(value);
        return new(each => each.Symbol == constant ? next : values[(int)each.Symbol], Terms);
    }

    /// <summary>A copy with a term of your own, in place of any that has the same name.</summary>
    public Constants WithTerm(Term term)
    {
        ArgumentNullException.ThrowIfNull(term);
        Term? old = Terms.FirstOrDefault(each => each.Name == term.Name);
        foreach (Parameter constant in term.Parameters)
        {
            if (TermOf(constant) is { } other && !ReferenceEquals(other, old))
            {
                throw new ArgumentException(
                    $"The terms {other.Name} and {term.Name} both have the constant {constant.Name()}. "
                    + "Give it to one, and let the other read it.",
                    nameof(term));
            }
        }

        return new(
            each => values[(int)each.Symbol],
            old is null ? Terms.Add(term) : Terms.Replace(old, term, ReferenceEqualityComparer.Instance));
    }

    /// <summary>A copy with this <see cref="C1"/>, from 1e-6 to 1e6.</summary>
    public Constants WithC1(double value) => With(Parameter.C1, value);

    /// <summary>A copy with this <see cref="C2"/>, from 1e-6 to 1e6.</summary>
    public Constants WithC2(double value) => With(Parameter.C2, value);

    /// <summary>A copy with this <see cref="CNu"/>, from 0 to 1e6.</summary>
    public Constants WithCNu(double value) => With(Parameter.CNu, value);

    /// <summary>A copy with this <see cref="CNuKappa"/>, from 1e-6 to 1e6.</summary>
    public Constants WithCNuKappa(double value) => With(Parameter.CNuKappa, value);

    /// <summary>A copy with this <see cref="CTurb"/>, from 0 to 1e6.</summary>
    public Constants WithCTurb(double value) => With(Parameter.CTurb, value);

    /// <summary>Whether every constant has the same value in both.</summary>
    public bool Equals(Constants? other) =>
        other is not null && values.AsSpan().SequenceEqual(other.values) && Terms.SequenceEqual(other.Terms);

    /// <inheritdoc/>
    public override int GetHashCode() => values.Aggregate(0, HashCode.Combine);

    /// <inheritdoc/>
    public override string ToString() => string.Join(", ", InUse
        .Select(constant => Invariant($"{constant.Symbol} = {this[constant.Symbol]:G4}"))
        .Concat(Terms.Select(term => $"{term}")));

    internal static Constants Of(Func<ConstantAttribute, double> valueOf) => new(valueOf, []);

    internal Constants WithoutTerms() => Terms.IsEmpty ? this : new(each => values[(int)each.Symbol], []);

    /// <summary>A copy in which each constant is multiplied by a factor above 0.</summary>
    internal Constants Times(Func<ConstantAttribute, double> factor) =>
        new(each => factor(each) * values[(int)each.Symbol], Terms);

    /// <summary>A value as it was given, which may be <see cref="ConstantAttribute.Follows"/>.</summary>
    internal double Given(Parameter constant) => (int)constant < values.Length ? values[(int)constant] : Get(constant);

    internal bool Holds(Parameter constant) =>
        TermOf(constant) is not null || ConstantAttribute.Of(constant) is { IsOfParent: false };

    /// <summary>The user's term that has this constant, if one does.</summary>
    internal Term? TermOf(Parameter constant)
    {
        foreach (Term term in Terms)
        {
            if (term.Parameters.AsSpan().Contains(constant, null))
            {
                return term;
            }
        }

        return null;
    }

    private Parameter Held(Parameter constant) => ConstantAttribute.Of(constant) is { IsOfParent: false }
        ? constant
        : throw new ArgumentOutOfRangeException(
            nameof(constant),
            $"constant is {constant.Name()}, but must be one of "
            + string.Join(", ", Declared.Select(each => each.Symbol).Concat(Terms.SelectMany(term => term.Parameters))
                .Select(ParameterNames.Name))
            + ".");
}
