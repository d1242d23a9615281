namespace ClosureModel

/// Terms of your own in the equation of the Reynolds stresses. Add one with `Constants.withTerm`.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Term =
    /// A term of dR_ij/dt, as ordinary arithmetic on its constant and the eddies. The constant has this name, of letters
    /// and digits, and this value, from -1e6 to 1e6.
    let ofFormula (name: string) (value: float) (formula: Formula -> Eddies -> Tensor) : Term =
        Term.OfFormula(name, value, formula)

    /// A flux of the stresses along z. The term is minus its derivative, so it conserves each stress.
    let ofFlux (name: string) (value: float) (formula: Formula -> Eddies -> Tensor) : Term =
        Term.OfFlux(name, value, formula)

    /// A term of the equation of `at.BuoyancyFlux i`, the heat flux times RiPe, where i is 0, 1 or 2 for x, y or z.
    let ofHeatFlux (name: string) (value: float) (formula: Formula -> Eddies -> int -> Formula) : Term =
        Term.OfHeatFlux(name, value, formula)

    /// Gives a term a further constant, which its formula reads as `at.Constant name`.
    let withConstant (name: string) (value: float) (term: Term) : Term = term.WithConstant(name, value)

    /// Lets a fit take the term's constants through zero.
    let signed (term: Term) : Term = term.WithEitherSign()
