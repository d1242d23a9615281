namespace ClosureModel

/// Works through many cases on all cores. The results keep the cases' order, and a failure loses no other.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Sweep =
    /// Any function of each case. It is called from several threads at once.
    let map (work: Case -> 'T) (cases: Case seq) : Result<'T, exn> list =
        [
            for outcome in Sweep.Map(System.Func<Case, 'T> work, cases) do
                match outcome.Failure with
                | null -> Ok outcome.Value
                | failure -> Error failure
        ]

    /// The stable turbulent state of each case, or why it has none: a `SolveException`, unless the input was bad.
    let steady (cases: Case seq) : Result<Profile, exn> list = map Solve.steady cases
