namespace ClosureModel

/// The closure's dimensionless constants.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Constants =
    /// The values of Kulenthirarajah and Garaud (2018): C1 = 0.41, C2 = 0.54, CNu = 15, CNuKappa = 10, CTurb = 0.2.
    let paper: Constants = Constants.Paper

    /// The best fit to this project's layers, walls and shearing boxes together, with four more constants than the paper's.
    let unified: Constants = Constants.Unified

    /// A fit to layers and walls alone. It gives too little mixing in a star, so prefer `unified`.
    let refined: Constants = Constants.Refined

    /// Constants fitted to this project's shearing boxes, for the inside of a wide layer. `MixingLaw.rotating` uses them.
    let box: Constants = Constants.Box

    /// The value of any constant of the low-Peclet closure.
    let get (constant: Parameter) (constants: Constants) : float = constants.Get constant

    /// Sets any constant of the low-Peclet closure.
    let withValue (constant: Parameter) (value: float) (constants: Constants) : Constants =
        constants.With(constant, value)

    /// Adds a term of your own, in place of any that has the same name.
    let withTerm (term: Term) (constants: Constants) : Constants = constants.WithTerm term

    /// Sets the rate of the turbulent cascade, from 1e-6 to 1e6.
    let withC1 (value: float) (constants: Constants) : Constants = constants.WithC1 value

    /// Sets the rate of return to isotropy, from 1e-6 to 1e6.
    let withC2 (value: float) (constants: Constants) : Constants = constants.WithC2 value

    /// Sets the viscous damping of the stresses, from 0 to 1e6.
    let withCNu (value: float) (constants: Constants) : Constants = constants.WithCNu value

    /// Sets the diffusive damping of the heat flux, from 1e-6 to 1e6.
    let withCNuKappa (value: float) (constants: Constants) : Constants = constants.WithCNuKappa value

    /// Sets the turbulent diffusion of the stresses, from 0 to 1e6.
    let withCTurb (value: float) (constants: Constants) : Constants = constants.WithCTurb value
