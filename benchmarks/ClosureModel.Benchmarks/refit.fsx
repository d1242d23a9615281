// The processor time of the fit that gives Constants.refined, against solving its cases once. It also runs in 0.3.0.
#load "../../notebooks/prelude.fsx" "../../notebooks/refits.fsx"

open ClosureModel
open Refinement

let start = Constants.paper |> Constants.withCTurb 0.24 |> Constants.withValue Parameter.CSluggish 3.0

let data =
    List.map periodicData Split.periodicFitted
    @ List.map couetteData Split.couetteFitted
    @ channelData
    |> startingFrom start

let seconds (work: unit -> 'T) =
    let before = System.Environment.CpuUsage.TotalTime
    work () |> ignore
    (System.Environment.CpuUsage.TotalTime - before).TotalSeconds

let refit () =
    Fit.constantsWithThreshold 0.008 Refits.free data

let solves () =
    data
    |> List.map fst
    |> List.distinct
    |> List.map (Case.withConstants Constants.refined >> Solve.steady)

// The first rounds mostly time the compiler.
let times = [ for _ in 1..10 -> seconds refit, List.min [ for _ in 1..5 -> seconds solves ] ]
let fit, once = times |> List.map fst |> List.min, times |> List.map snd |> List.min
printfn $"the refit of Constants.refined: %.2f{fit} s, %.1f{fit / once} times as long as solving its cases once"
printfn $"  %O{(refit ()).Constants}"
