using static System.FormattableString;

namespace ClosureModel;

/// <summary>The closure's dimensionless constants. Start from <see cref="Paper"/> and change what you need.</summary>
public sealed record Constants
{
    /// <summary>The constants that it holds, as <see cref="Parameter"/> declares them.</summary>
    internal static readonly ConstantAttribute[] Declared = [.. ConstantAttribute.All.Where(each => !each.IsOfParent)];

    private readonly double[] values = new double[(int)Declared[^1].Symbol + 1];

    private Constants(Func<ConstantAttribute, double> valueOf)
    {
        foreach (ConstantAttribute constant in Declared)
        {
            values[(int)constant.Symbol] = constant.Check(valueOf(constant));
        }

        Version = InUse.Max(constant => constant.Since);
    }

    /// <summary>The values of Kulenthirarajah and Garaud (2018): 0.41, 0.54, 15, 10 and 0.2.</summary>
    public static Constants Paper { get; } = new(constant => constant.Default);

    /// <summary>
    /// Constants fitted to this project's simulations, with two more than the paper's. They roughly halve its error.
    /// docs/refined.md gives their uncertainties and limits, and a notebook redoes the fit.
    /// </summary>
    public static Constants Refined { get; } = Paper
        .WithC1(0.222).WithC2(1.92).WithCNu(11.6).WithCNuKappa(7.01).WithCTurb(0.24)
        .With(Parameter.CSluggish, 6.52).With(Parameter.CZahn, 0.743);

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

    /// <summary>The paper's constants, and any further one whose term acts.</summary>
    internal IEnumerable<ConstantAttribute> InUse =>
        Declared.Where(constant => constant.Since == 1 || this[constant.Symbol] != constant.Default);

    /// <summary>The first version of the saved format that can hold these values.</summary>
    internal int Version { get; }

    internal bool HasOnlyPapersTerms => Version == 1;

    /// <summary>Whether it goes beyond the paper's terms, but not beyond those of <see cref="Refined"/>.</summary>
    internal bool HasOnlyRefinedTerms => Version == 2;

    internal double this[Parameter constant] => values[(int)constant];

    /// <summary>The value of any constant that this holds.</summary>
    public double Get(Parameter constant) => this[Held(constant)];

    /// <summary>A copy with this value of any constant that this holds.</summary>
    public Constants With(Parameter constant, double value)
    {
        Parameter changed = Held(constant);
        return new(each => each.Symbol == changed ? value : this[each.Symbol]);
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
    public bool Equals(Constants? other) => other is not null && values.AsSpan().SequenceEqual(other.values);

    /// <inheritdoc/>
    public override int GetHashCode() => values.Aggregate(0, HashCode.Combine);

    /// <inheritdoc/>
    public override string ToString() =>
        string.Join(", ", InUse.Select(constant => Invariant($"{constant.Symbol} = {this[constant.Symbol]:G4}")));

    internal static Constants Of(Func<ConstantAttribute, double> valueOf) => new(valueOf);

    private static Parameter Held(Parameter constant) => ConstantAttribute.Of(constant) is { IsOfParent: false }
        ? constant
        : throw new ArgumentOutOfRangeException(
            nameof(constant),
            $"constant is {constant}, but must be one of {string.Join(", ", Declared.Select(each => each.Symbol))}.");
}
