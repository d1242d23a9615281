namespace ClosureModel

/// What each parameter does to a steady state.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Sensitivity =
    /// The derivatives of a smooth function of the steady profile, by any constants, Re, RiPe or a constant L. They come
    /// from the Jacobian of one solve.
    let steady (parameters: Parameter seq) (measure: Profile -> float) (flowCase: Case) : float list =
        Sensitivity.Steady(parameters, measure, flowCase) |> List.ofSeq
