/// The data that the closure's constants are fitted to, and the measures by which they are tested.
module Refinement

#load "simulations.fsx"
#load "box-runs.fsx"
#load "data/split.fsx"

open ClosureModel
open Simulations

/// Re_tau and the bulk velocity of the channels of Lee & Moser (2015), J. Fluid Mech. 774, 395.
let channels: (float * float) list = [ 182.1, 15.69; 543.5, 18.388; 1000.5, 19.982; 5185.9, 24.101 ]

let private channel (reynolds: float) =
    Case.channel |> Case.withReynolds reynolds

/// Data whose mean squared relative error counts this many times in a fit.
let private relative (weight: float) (field: Field) (points: (float * float) list) =
    let weights = [ for _, value in points -> weight / float points.Length / value ** 2.0 ]
    Observations(field, List.map fst points, List.map snd points, weights)

/// The four fields of the score.
let periodicData (name: string) : Case * Observations list =
    let run = load name
    run.Case |> Case.withPoints 48, Observations.ofDns run

/// The shear and the four stresses in the core, from both sides of the middle. Each counts half.
let couetteData (name: string) : Case * Observations list =
    let run = load name

    let inCore field =
        [
            for z in 0.325..0.05..0.48 -> z, ((run.Mean.At z).Get field + (run.Mean.At(1.0 - z)).Get field) / 2.0
        ]

    run.Case |> Case.withPoints 96,
    [
        for field in [ Field.Shear; Field.Rxx; Field.Ryy; Field.Rzz; Field.Rxz ] -> relative 0.5 field (inCore field)
    ]

/// The mean flow of the slowest and the fastest channel. It must be far more exact than a stress, and counts 150 times.
let channelData: (Case * Observations list) list =
    let heights, ours = [ 0.1; 0.3; 0.5; 0.7; 0.9 ], (load "channel180").Mean

    // The first is our own profile, scaled to Lee and Moser's bulk velocity. The second is theirs.
    [
        channels.Head, [ for z in heights -> (ours.At z).U * snd channels.Head / Profile.bulkVelocity ours ]
        List.last channels, [ 20.57; 23.48; 24.95; 25.94; 26.50 ]
    ]
    |> List.map (fun ((reynolds, _), flow) ->
        channel reynolds |> Case.withPoints 128, [ relative 150.0 Field.U (List.zip heights flow) ])

/// Each case with each of its observations, starting from these constants.
let startingFrom (constants: Constants) (data: (Case * Observations list) list) : (Case * Observations) list =
    [
        for case, observations in data do
            let start = case |> Case.withConstants constants
            for each in observations -> start, each
    ]

/// The score of a periodic run, in per cent, with the case's default eddy scale.
let score (closure: Case -> Case) (name: string) : float =
    let run = load name
    100.0 * (run |> Dns.score (Solve.steady (closure run.Case)))

/// The relative errors of the shear and the four stresses in the core of a Couette run, in per cent.
let coreErrors (closure: Case -> Case) (name: string) : float list =
    let run = load name
    let ours, simulated = MidLayer(Solve.steady (closure run.Case)), MidLayer run.Mean
    let quantities: (MidLayer -> float) list = [ _.Shear; _.Rxx; _.Ryy; _.Rzz; _.Rxz ]
    [ for quantity in quantities -> 100.0 * (quantity ours / quantity simulated - 1.0) ]

/// The relative error of each channel's bulk velocity, in per cent.
let bulkErrors (closure: Case -> Case) : float list =
    [
        for reynolds, bulk in channels ->
            100.0 * (Profile.bulkVelocity (Solve.steady (closure (channel reynolds))) / bulk - 1.0)
    ]

/// A uniform shear deep in a star, in units that make its viscosity one of kappa_T / J.
let stellarLayer: Case =
    Case.ofUniformShear 1.0 1.0
    |> Case.withReynolds 1e4
    |> Case.withRiPe 1.0
    |> Case.withEddyScale (EddyScale.theoretical 1e6)
    |> Case.withPoints 16

/// The data of the unified closure. A periodic run counts three times, but for the skewed one, whose misfit would swamp
/// the rest, and a Couette run twice. The stellar viscosity is the mean of the two shearing boxes at J Pr = 1e-4.
let allData () : (Case * Observations list) list =
    let times (factor: float) (case: Case, observations: Observations list) =
        case, [ for o in observations -> Observations(o.Field, o.Z, o.Values, Seq.map ((*) factor) o.Weights) ]

    let viscosity = [ "j0.0001"; "j0.0001-large" ] |> List.averageBy (BoxRuns.named >> _.Viscosity >> fst)

    [
        for name in Split.periodicFitted -> periodicData name |> times (if name = "forcing-skewed" then 1.0 else 3.0)
        yield! Split.couetteFitted |> List.map (couetteData >> times 2.0)
        yield! channelData
        yield stellarLayer, [ relative 2.0 Field.Rxz [ (0.5, -viscosity) ] ]
    ]
