namespace ClosureModel

/// The two parameters of a uniform shear, each 0 or above.
type LocalPoint =
    {
        /// The stratification on the eddy scale: J Pe_S L^2 / C_nukappa.
        Sigma: float
        /// The viscosity on the eddy scale: C_nu / (Re_S L^2).
        Epsilon: float
    }

/// The closure in a uniform, steady shear.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Local =
    /// The stable turbulent state, or None where the flow can only be laminar.
    let turbulent (constants: Constants) (point: LocalPoint) : LocalState option =
        Local.Turbulent(constants, point.Sigma, point.Epsilon) |> Option.ofNullable

    /// The repelling state that a perturbation must exceed, or None where the flow can only be laminar.
    let threshold (constants: Constants) (point: LocalPoint) : LocalState option =
        Local.Threshold(constants, point.Sigma, point.Epsilon) |> Option.ofNullable

    /// The largest sigma with a turbulent state, or None if viscosity alone forbids one.
    let criticalSigma (constants: Constants) (epsilon: float) : float option =
        Local.CriticalSigma(constants, epsilon) |> Option.ofNullable

    /// The largest epsilon with a turbulent state, or None if stratification alone forbids one.
    let criticalEpsilon (constants: Constants) (sigma: float) : float option =
        Local.CriticalEpsilon(constants, sigma) |> Option.ofNullable

    /// The closed form of lambda at epsilon = 0, or None above the critical sigma.
    let inviscid (constants: Constants) (sigma: float) : float option =
        Local.Inviscid(constants, sigma) |> Option.ofNullable

    /// The paper's straight line through the two ends of `inviscid`, or None above the critical sigma.
    let inviscidLinear (constants: Constants) (sigma: float) : float option =
        Local.InviscidLinear(constants, sigma) |> Option.ofNullable

    /// The largest J Pr at which eddies of any size are turbulent. C_nu must be above 0.
    let criticalJPr (constants: Constants) : float = Local.CriticalJPr constants
