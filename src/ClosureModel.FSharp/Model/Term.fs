namespace ClosureModel

/// Terms of your own in the equation of the Reynolds stresses. Add one with `Constants.withTerm`.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Term =
    /// A term of dR_ij/dt, as ordinary arithmetic on its constant and the eddies. The constant has this name, of letters
    /// and digits, and this value, from -1e6 to 1e6.
    let ofFormula (name: string) (value: float) (formula: Formula -> Eddies -> Tensor) : Term =
        Term.OfFormula(name, value, formula)
