// What a user feels: the first solves in a fresh F# Interactive, compilation to machine code included.
#load "../../notebooks/prelude.fsx"

open ClosureModel

let time (name: string) (work: unit -> 'T) =
    let clock = System.Diagnostics.Stopwatch.StartNew()
    work () |> ignore
    printfn $"first %s{name} in dotnet fsi: %d{clock.ElapsedMilliseconds} ms"

time "steady state" (fun () -> Case.kolmogorov |> Case.withEddyScale (EddyScale.constant 0.9) |> Solve.steady)

time "evolution, after it," (fun () ->
    Case.tanhFlow 2.0
    |> Case.withRiPe 10.0
    |> Case.withEddyScale (EddyScale.constant 0.7)
    |> Case.withPerturbation 1e-8
    |> Solve.evolve [ 100.0 ])
