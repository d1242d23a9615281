namespace ClosureModel

/// The discretization error of a result of the closure, from solving again with half the spacing.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module GridError =
    /// The relative error of each field of a steady or evolved profile.
    let ofProfile (profile: Profile) : GridError = GridError.Of profile

    /// The relative error of each field of a run: the largest over its saved times.
    let ofRun (run: Run) : GridError = GridError.Of run
