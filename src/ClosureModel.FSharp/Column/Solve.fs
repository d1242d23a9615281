namespace ClosureModel

/// Solves the closure in a column. Bad input always throws; a `try...` function returns the solver's own failures.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Solve =
    let internal attempt (work: unit -> 'T) : Result<'T, SolveException> =
        try
            Ok(work ())
        with :? SolveException as failure ->
            Error failure

    /// The stable turbulent steady state. Throws a `SolveException` if there is none, or if the flow never settles.
    /// Where the closure has none although an exact mode grows, it gives the laminar flow with a warning.
    let steady (flowCase: Case) : Profile = Solve.Steady flowCase

    /// The stable turbulent steady state, or why there is none and the last good state.
    let trySteady (flowCase: Case) : Result<Profile, SolveException> = attempt (fun () -> steady flowCase)

    /// Evolves a case from t = 0, and saves a profile at each of the times, which lie from 0 to 1e15 in any order.
    let evolve (times: float seq) (flowCase: Case) : Run = Solve.Evolve(times, flowCase)

    /// The evolution, or why it stopped and all that it reached.
    let tryEvolve (times: float seq) (flowCase: Case) : Result<Run, SolveException> =
        attempt (fun () -> evolve times flowCase)

    /// Goes on from the end of a run to these later times, and gives the whole run.
    let resume (times: float seq) (run: Run) : Run = Solve.Resume(times, run)
