/// The further fits behind the notebook on the refined closure. They take a while, so data/refits.csv keeps their results.
module Refits

#load "refinement.fsx"

open System.IO
open ClosureModel
open Refinement

let private path = Path.Combine(__SOURCE_DIRECTORY__, "data", "refits.csv")

/// The constants that the refined closure fits freely.
let free: Parameter list =
    [ Parameter.C1; Parameter.C2; Parameter.CNuKappa; Parameter.CSluggish; Parameter.CZahn ]

let private varied = Parameter.CNu :: Parameter.CTurb :: free

/// The names of the five fits that each leave out one periodic run and one Couette run.
let jackknife: string list = [ for i in 1..5 -> $"without run %d{i}" ]

let private fits () =
    let periodic, couettes =
        List.map periodicData Split.periodicFitted, List.map couetteData Split.couetteFitted

    let start = Constants.paper |> Constants.withCTurb 0.24 |> Constants.withValue Parameter.CSluggish 3.0

    let fit parameters start data =
        (data @ channelData |> startingFrom start |> Fit.constantsWithThreshold 0.008 parameters).Constants

    let without (i: int) data =
        List.indexed data |> List.filter (fst >> (<>) i) |> List.map snd

    let leaving (omitted: Parameter list) () =
        let start =
            omitted
            |> List.fold (fun c each -> Constants.withValue each (Constants.paper.Get each) c) start

        periodic @ couettes |> fit (List.except omitted free) start

    let anyThreshold () =
        (periodic @ couettes @ channelData
         |> startingFrom Constants.refined
         |> Fit.constants (Parameter.CNu :: free))
            .Constants

    [
        for i, name in List.indexed jackknife do
            name, (fun () -> without i periodic @ without i couettes |> fit free Constants.refined)
        "neither term", leaving [ Parameter.CSluggish; Parameter.CZahn ]
        "without CSluggish", leaving [ Parameter.CSluggish ]
        "without CZahn", leaving [ Parameter.CZahn ]
        "any threshold", anyThreshold
    ]

/// Does every fit afresh.
let compute () : (string * Constants) list =
    fits ()
    |> Array.ofList
    |> Array.Parallel.map (fun (name, fit) -> name, fit ())
    |> List.ofArray

/// Keeps results for `stored`.
let save (results: (string * Constants) list) : unit =
    let row (name: string, constants: Constants) =
        name :: [ for each in varied -> $"%.5g{constants.Get each}" ]

    File.WriteAllLines(path, ("fit" :: List.map string varied) :: List.map row results |> List.map (String.concat ","))

/// The result of a fit, as it was last saved.
let stored (name: string) : Constants =
    match File.ReadLines path |> Seq.map _.Split(',') |> Seq.tryFind (fun row -> row[0] = name) with
    | Some row -> Seq.foldBack2 Constants.withValue varied (Seq.map float row[1..]) Constants.paper
    | None -> invalidArg (nameof name) $"No fit '%s{name}' is stored in data/refits.csv."
