/// The simulations of the tanh flow. Each is a chain of runs, so that the finest grid is spent on the mixing event alone.
module TanhRuns

#load "simulations.fsx"

open ClosureModel

/// Runs that continue one another.
type Chain(name: string, legs: string list) =
    let runs = List.map Simulations.load legs
    let history = runs |> Seq.collect _.Run.History |> Seq.distinctBy _.Time |> Array.ofSeq

    member _.Name = name
    member _.Legs = runs
    member _.Case = runs.Head.Case
    member _.History = history

    /// Whether it was sampled up to this time.
    member _.Reaches(time: float) =
        time >= history[0].Time - 1e-6 && time <= (Array.last history).Time + 1e-6

    /// The energies at the nearest sample.
    member this.Energies(time: float) =
        if this.Reaches time then
            history |> Array.minBy (fun sample -> abs (sample.Time - time))
        else
            failwith
                $"The simulation (%s{name}) runs from t = %g{history[0].Time} to %g{(Array.last history).Time}, and has no t = %g{time}."

    /// The snapshot at this time.
    member _.At(time: float) =
        let stored = runs |> List.collect (_.Run.Profiles >> List.ofSeq) |> List.distinctBy _.Time

        match stored |> List.tryFind (fun profile -> abs (profile.Time - time) < 1e-6) with
        | Some profile -> profile
        | None ->
            let times = stored |> List.map (fun profile -> $"%g{profile.Time}") |> String.concat ", "
            failwith $"The simulation (%s{name}) has no snapshot at t = %g{time}. It has some at %s{times}."

let private chain (points: int) (seed: int) (later: string list) =
    let name = $"tanh%d{points}-seed%d{seed}"
    let legs = [ for leg in "event" :: "after" :: later -> $"%s{name}-%s{leg}" ]
    Chain($"%d{points} points, seed %d{seed}", $"tanh-seed%d{seed}-onset" :: legs)

/// The paper's flow, with the subgrid model, on the finest grid.
let finest: Chain = chain 192 1 [ "late" ]

/// The same on every grid and seed, from the finest.
let all: Chain list = [ finest; chain 144 1 []; chain 96 1 []; chain 96 2 [] ]

/// A slower flow, with no subgrid model.
let resolved: Chain = Chain("DNS", [ "tanh-re25-event"; "tanh-re25-after" ])
