namespace ClosureModel

/// Reads an evolution in time.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Run =
    /// The profile at one of the saved times.
    let at (time: float) (run: Run) : Profile = run.At time

    /// The last saved profile.
    let final (run: Run) : Profile = run.Final

    /// Saves a run and its case as JSON that loads back exactly. The write is atomic.
    let save (path: string) (run: Run) : unit = Run.Save(path, run)

    /// Loads a saved run. A function of z in its case comes back as a spline through its samples.
    let load (path: string) : Run = Run.Load path
