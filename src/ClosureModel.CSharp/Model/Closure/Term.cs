using System.Collections.Immutable;
using static System.FormattableString;

namespace ClosureModel;

/// <summary>
/// A term of your own in the closure, with one or more named constants. Add it with <see cref="Constants.WithTerm"/>.
/// </summary>
public sealed record Term
{
    private Term(string name, double value, Func<TermRecord> record)
    {
        Parameters = [ParameterNames.Register(name)];
        (Name, Values, Record) = (name, [Check(name, value)], record());
        if (!Record.IsMirrorSymmetric())
        {
            throw new ArgumentException(
                $"The term {name} has {(Kind == TermKind.HeatFlux ? "a y" : "an xy or yz")} entry in a flow that is "
                + "symmetric in y. No physical term can.");
        }
    }

    /// <summary>The name of the term, and of its first constant.</summary>
    public string Name { get; }

    /// <summary>The first constant's value.</summary>
    public double Value => Values[0];

    /// <summary>
    /// The first constant, for a fit, a branch or <see cref="Constants.With"/>. Its number is not to be saved.
    /// </summary>
    public Parameter Parameter => Parameters[0];

    /// <summary>All of its constants, in the order in which they were given.</summary>
    public ImmutableArray<Parameter> Parameters { get; private init; }

    /// <summary>Whether a fit may take its constants through zero.</summary>
    public bool IsSigned { get; private init; }

    internal ImmutableArray<double> Values { get; private init; }

    internal TermRecord Record { get; }

    internal TermKind Kind => Record.Kind;

    /// <summary>Records a term, which is added to dR_ij/dt wherever there is turbulence.</summary>
    /// <param name="name">The name of its constant: a letter, then letters or digits.</param>
    /// <param name="value">The constant's value, from -1e6 to 1e6.</param>
    /// <param name="formula">The term, from the constant and the eddies. It must have the units of R over time.</param>
    public static Term OfFormula(string name, double value, Func<Formula, Eddies, Tensor> formula) =>
        OfTensor(TermKind.Stress, name, value, formula);

    /// <summary>
    /// Records a flux of the stresses along z. The term is minus its derivative, so it conserves each stress.
    /// </summary>
    /// <param name="name">The name of its constant: a letter, then letters or digits.</param>
    /// <param name="value">The constant's value, from -1e6 to 1e6.</param>
    /// <param name="formula">
    /// The flux, from the constant and the eddies. It must have the units of R times a speed.
    /// </param>
    public static Term OfFlux(string name, double value, Func<Formula, Eddies, Tensor> formula) =>
        OfTensor(TermKind.Flux, name, value, formula);

    /// <summary>
    /// Records a term of the heat flux's own equation. With b_i for <see cref="Eddies.BuoyancyFlux"/>, that is
    /// 0 = -RiPe R_iz + (d2b_i/dz2 - C_nukappa b_i / L^2) / 2 + the term, at low Pe.
    /// </summary>
    /// <param name="name">The name of its constant: a letter, then letters or digits.</param>
    /// <param name="value">The constant's value, from -1e6 to 1e6.</param>
    /// <param name="formula">The term, from the constant, the eddies and i, which is 0, 1 or 2 for x, y or z.</param>
    public static Term OfHeatFlux(string name, double value, Func<Formula, Eddies, int, Formula> formula)
    {
        ArgumentNullException.ThrowIfNull(formula);
        return new(name, value, () =>
            TermRecord.Of(TermKind.HeatFlux, (c, e) => [formula(c, e, 0), formula(c, e, 1), formula(c, e, 2)]));
    }

    /// <summary>
    /// A copy with a further constant, which a formula reads with <see cref="Eddies.Constant(string)"/>, or with a new
    /// value of one that it has.
    /// </summary>
    public Term WithConstant(string name, double value)
    {
        Parameter constant = ParameterNames.Register(name);
        return Parameters.IndexOf(constant) is >= 0 and var place
            ? this with { Values = Values.SetItem(place, Check(name, value)) }
            : this with { Parameters = Parameters.Add(constant), Values = Values.Add(Check(name, value)) };
    }

    /// <summary>A copy whose constants a fit may take through zero.</summary>
    public Term WithEitherSign() => this with { IsSigned = true };

    /// <summary>Whether the two have the same constants and arithmetic.</summary>
    public bool Equals(Term? other) =>
        other is not null && (Kind, IsSigned) == (other.Kind, other.IsSigned)
            && Parameters.SequenceEqual(other.Parameters)
        && Values.SequenceEqual(other.Values) && Record.Lines.SequenceEqual(other.Record.Lines);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Name, Value);

    /// <inheritdoc/>
    public override string ToString() =>
        string.Join(", ", Parameters.Zip(Values, (constant, value) => Invariant($"{constant.Name()} = {value:G4}")));

    internal static Term Parse(TermKind kind, string name, double value, string[] lines) =>
        new(name, value, () => TermRecord.Parse(kind, lines));

    internal double Get(Parameter constant) => Values[Parameters.AsSpan().IndexOf(constant, null)];

    /// <summary>What it adds to dR_ij/dt. A flux adds nothing where all is uniform.</summary>
    internal Tensor OnStresses(Coefficients c, Eddies e)
    {
        Tensor Of(Formula[] r) => new(r[0], r[1], r[2], r[3], r[4], r[5]);
        return Kind == TermKind.Flux
            ? Tensor.Total(e.Faces.Select(face => face.Weight * Of(At(c, face.Eddies))))
            : Of(At(c, e));
    }

    /// <summary>What it adds to the equation of h_i, which is the flux of buoyancy over RiPe.</summary>
    internal Formula OnHeatFlux(Coefficients c, Eddies e, int i) =>
        Formula.IfPositive(e.Heat.Buoyancy, At(c, e)[i] / e.Heat.Buoyancy, 0);

    /// <summary>A number that is finite only if the term is.</summary>
    internal Formula Check(Coefficients c, Eddies e) => Formula.Total(
        Kind == TermKind.Flux ? e.Faces.SelectMany(face => At(c, face.Eddies)) : At(c, e));

    /// <summary>The error for a term that is not finite at this place.</summary>
    internal ArgumentException Fault(FormattableString place) =>
        new($"The term {Name} is not a finite number {Invariant(place)}. Look for a division by zero, "
            + "or a root or logarithm of a negative number.");

    private static Term OfTensor(TermKind kind, string name, double value, Func<Formula, Eddies, Tensor> formula)
    {
        ArgumentNullException.ThrowIfNull(formula);
        return new(name, value, () => TermRecord.Of(kind, (c, e) =>
            TermRecord.Entries(formula(c, e) ?? throw new ArgumentException($"The term {name} gave null."))));
    }

    private static double Check(string name, double value) => Require.Between(value, -1e6, 1e6, name);

    /// <summary>The formula at a point. With no turbulence it is zero, so it may divide by R.</summary>
    private Formula[] At(Coefficients c, Eddies e) => Array.ConvertAll(
        Record.Replay(e, c[Parameter], constant => c.For(this, constant)),
        rate => Formula.IfPositive(e.R - 1e-100, rate, 0));
}
