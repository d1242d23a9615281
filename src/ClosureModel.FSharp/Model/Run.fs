namespace ClosureModel

/// Reads an evolution in time.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Run =
    /// The profile at one of the saved times.
    let at (time: float) (run: Run) : Profile = run.At time

    /// The last saved profile.
    let final (run: Run) : Profile = run.Final
