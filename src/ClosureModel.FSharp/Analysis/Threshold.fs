namespace ClosureModel

/// The edge of any regime in the plane of two parameters.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Threshold =
    /// For each value of one parameter, the value of another, between two bounds, at which a test of the case changes its
    /// answer. It is None where the answer is the same at both bounds. The test is called from several threads at once.
    let follow
        (holds: Case -> bool)
        (along: Parameter, values: float seq)
        (sought: Parameter, least: float, most: float)
        (flowCase: Case)
        : (float * float option) list =
        [
            for struct (value, edge) in Threshold.Follow(holds, along, values, sought, least, most, flowCase) ->
                value, Option.ofNullable edge
        ]
