/// The simulations of the tanh flow. Each is a chain of runs, so that the finest grid is spent on the mixing event alone.
module TanhRuns

#load "simulations.fsx"

open Plotly.NET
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

/// Each energy, with its name and its colour in `Plot.compareEnergies`.
let energies: (string * int * (Energies -> float)) list =
    [ "u_{x}^{2}", 0, _.Ux2; "u_{y}^{2}", 2, _.Uy2; "u_{z}^{2}", 1, _.Uz2 ]

/// One layer for each energy, in its colour, and a black one with no points that names them all in the legend.
let private eachEnergy (name: string) (layer: string -> (Energies -> float) -> Layer<Series>) =
    [
        for label, colour, energy in energies do
            layer $"⟨%s{label}⟩" energy |> Layer.noted name |> Layer.colour colour
        layer name (fun _ -> nan) |> Layer.black
    ]

let private spread (name: string) (xs: float seq) (value: float -> Chain -> float) =
    Layer.band
        name
        [
            for x in xs do
                let values = all |> List.map (value x)
                x, List.min values, List.max values
        ]

/// The three energies of some runs of the closure up to a time, with a chain's as symbols.
let energiesUntil (finish: float) (energy: Axis) (name: string) (chain: Chain) (runs: Layer<Run> list) : GenericChart =
    let symbols name (energy: Energies -> float) =
        [ 0.0 .. finish / 25.0 .. finish ]
        |> List.filter chain.Reaches
        |> List.map (chain.Energies >> fun sample -> sample.Time, energy sample)
        |> Layer.points name
        |> Layer.rings

    runs
    |> Plot.compareEnergies (Axis.linear "t" |> Axis.between 0.0 finish) energy
    |> Plot.overlay (eachEnergy name symbols)

/// The range of the three energies over all grids and seeds, as far as they all go.
let energyBands: Layer<Series> list =
    eachEnergy "all grids and seeds" (fun name energy ->
        spread name [ 0.0..0.05..30.0 ] (fun time chain -> energy (chain.Energies time)))

/// A run's profiles, each in the colour of its time.
let snapshots (times: float list) (at: float -> Profile) : Layer<Profile> list =
    times
    |> List.mapi (fun i time -> at time |> Layer.named $"t = %g{time}" |> Layer.colour i)

/// The paper's four panels, with a chain solid and the closure dashed. Later curves of R_xz(S) are moved by -2 and -4.
let compareAt (times: float list) (chain: Chain) (closure: Run) : GenericChart =
    let asClosure time =
        closure.At time |> Layer.named $"closure, t = %g{time}" |> Layer.dashed

    let asSimulation time =
        chain.At time |> Layer.named $"simulation, t = %g{time}"

    let sets =
        [
            for named in [ asSimulation; asClosure ] -> times |> List.mapi (fun i -> named >> Layer.colour i)
        ]

    let shifts = times |> List.mapi (fun i _ -> -2.0 * float i + 0.0)

    let shifted (field: string) =
        Axis.linear
            $"""%s{field}, shifted by %s{shifts |> List.map string |> String.concat ", " |> _.Replace('-', '−')}"""

    let apart i =
        Layer.stressAgainstShear
        >> Layer.shifted shifts[i] shifts[i]
        >> Layer.noted $"both axes shifted by %g{shifts[i]}"

    let origins = Layer.points "origin of each time in (c)" (List.zip shifts shifts) |> Layer.black

    [
        Plot.field Field.U (List.concat sets)
        Plot.field Field.Rxx (List.concat sets)
        List.collect (List.mapi apart) sets @ [ origins ]
        |> Plot.xy (shifted "S") (shifted "R_{xz}")
        Plot.field Field.Rzz (List.concat sets)
    ]
    |> Plot.panels 2

/// Adds to those panels the range of each profile over all grids and seeds.
let withBands (times: float list) (chart: GenericChart) : GenericChart =
    let bands field =
        [
            for i, time in List.indexed times ->
                spread "" (finest.At time).Z (fun z chain -> (chain.At time |> Profile.at z).Get field)
                |> Layer.noted $"all grids and seeds; t = %g{time}"
                |> Layer.colour i
        ]

    chart
    |> Plot.overlayOn 1 (bands Field.U @ [ Layer.band "all grids and seeds" [ (nan, nan, nan) ] |> Layer.black ])
    |> Plot.overlayOn 2 (bands Field.Rxx)
    |> Plot.overlayOn 4 (bands Field.Rzz)
