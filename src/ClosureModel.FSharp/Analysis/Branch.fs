namespace ClosureModel

/// Steady states as one parameter varies.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Branch =
    /// Follows a case's stable turbulent state, round any folds, as a parameter moves from the case's value towards a
    /// target. The branch's `End` says why it stops.
    let follow (parameter: Parameter) (target: float) (flowCase: Case) : Branch =
        Branch.Follow(parameter, target, flowCase)
