using System.Collections.Immutable;

namespace ClosureModel.Model;

/// <summary>
/// The constants as the equations read them. One that is free is an input of the record, so that its value can change
/// without a new record. The rest are numbers, and a term that is zero drops out.
/// </summary>
/// <param name="constants">The values, and the user's terms.</param>
/// <param name="parent">The settings at finite Pe.</param>
/// <param name="free">The input that stands for a constant, or null if it is not free.</param>
internal readonly struct Coefficients(
    Constants constants, FinitePeclet? parent = null, Func<Parameter, Formula?>? free = null)
{
    /// <summary>Zero in the low-Peclet closure.</summary>
    public Formula Peclet { get; init; } = parent?.Peclet ?? 0;

    public ImmutableArray<Term> Terms => constants.Terms;

    public Formula this[Parameter constant] => free?.Invoke(constant) ?? constant switch
    {
        Parameter.C6 or Parameter.C7 or Parameter.CKappa => parent!.Get(constant),
        _ when constants.Given(constant) is var value and not ConstantAttribute.Follows => value,

        // Chosen, not fitted: the least decay of the flux that is realizable, and fingering's exact onset.
        Parameter.CMuFlux => (this[Parameter.C1] + this[Parameter.C2] + this[Parameter.CMuVariance]) / 2,
        Parameter.CMuVariance => this[Parameter.C1],
        _ => this[Parameter.CNuKappa],
    };

    public static implicit operator Coefficients(Constants constants) => new(constants);

    /// <summary>A constant that a user's term reads.</summary>
    public Formula For(Term term, Parameter constant) =>
        (ConstantAttribute.Of(constant) is { IsOfParent: true } ? parent is not null : constants.Holds(constant))
            ? this[constant]
            : throw new ArgumentException(
                $"The term {term.Name} reads the constant {constant.Name()}, which this closure does not have. "
                + "Give it with Term.withConstant, or add the term or the finite Peclet number that has it.");
}
