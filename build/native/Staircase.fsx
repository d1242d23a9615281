/// Spins a made-up star down with MESA's scheme and the hook, and compares it with Star.evolve, which shares neither.
module Staircase

#load "../../notebooks/prelude.fsx" "Programs.fsx"

open System
open System.IO
open ClosureModel
open Command
open Programs

// A radiative envelope in cgs between two convective layers, on an uneven grid from the top down.
let private radii = [ for k in 0.0 .. 149.0 -> 3e11 - 1.6e9 * (k + 0.5 * sin (k / 3.0)) ]
let private bottom, top = 7e10, 2.95e11
let private temperature r = 2e7 * exp (-r / 1e11)
let private density r = 0.5 * exp (-r / 4e10)
let private pressure r = 1.4e8 * density r * temperature r
let private mass, opacity, heatCapacity, hydrogen = 1e34, 0.5, 4e8, 0.7

let private n2 r =
    if r < bottom || r > top then -1e-10 else 1e-6

let private omega r =
    3e-5 * (2.0 - tanh ((Math.Clamp(r, bottom, top) - 1.9e11) / 4e10))

let private star =
    let each value = List.map value radii

    StarStructure(
        Radius = radii,
        Mass = each (fun _ -> mass),
        Pressure = each pressure,
        Temperature = each temperature,
        Density = each density,
        Opacity = each (fun _ -> opacity),
        HeatCapacity = each (fun _ -> heatCapacity),
        HydrogenFraction = each (fun _ -> hydrogen),
        N2 = each n2
    )
    |> Star.ofArrays
    |> Star.withRotation omega

/// A row holds a face, and the cell below it.
let private writeStar () =
    let row r below =
        let cell = (r + below) / 2.0
        let scaleHeight = pressure r * r * r / (density r * 6.6743e-8 * mass)

        [
            r
            omega r
            n2 r
            0.0
            scaleHeight
            temperature cell
            density cell
            opacity
            heatCapacity
            hydrogen
        ]
        |> List.map (fun value -> $"%.17g{value}")
        |> String.concat " "

    let rows = List.map2 row radii (radii.Tail @ [ List.last radii ])
    File.WriteAllLines(Path.Combine(scratch, "star.txt"), string radii.Length :: rows)

type private Spun = { MomentumGain: float; Omega: float list; D: float list }

let private spin (program: string) (choice: int) (looksAhead: bool) (years: float) (steps: int) (drive: float) =
    let said, lines =
        program
        |> output [ $"%d{choice} %b{looksAhead} %g{years} %d{steps} %g{drive}" ]
        |> partitionByHook

    if said |> Array.exists _.Contains("settle") || said.Length > 2 then
        fail $"The hook said %A{said}."

    let column (index: int) =
        [
            for line in Array.tail lines -> float (line.Split(' ', StringSplitOptions.RemoveEmptyEntries)[index])
        ]

    { MomentumGain = float lines[0]; Omega = column 0; D = column 1 }

let private expect (holds: bool) (finding: string) =
    if holds then printfn $"  %s{finding}" else fail $"Unexpected: %s{finding}."

/// D over the right one, in order, in the zones that should be turbulent.
let private ratios (right: float list) (found: Spun) =
    List.zip right found.D
    |> List.filter (fun (d, _) -> d > 0.0)
    |> List.map (fun (d, ours) -> ours / d)
    |> List.sort

/// The sum of the changes in D from zone to zone, scaled so that a single hump gives 1.
let private roughness (found: Spun) =
    (found.D |> List.pairwise |> List.sumBy (fun (a, b) -> abs (a - b)))
    / (2.0 * List.max found.D)

let private checkLaw (program: string) (choice: int) (law: MixingLaw) =
    let years = 1e5
    let right = Star.evolve law [ years ] star |> List.head |> Star.mixingBy law |> List.rev
    let change = List.map2 (fun r (zone: ZoneMixing) -> abs (zone.Omega - omega r)) radii right |> List.max

    let omegaError (found: Spun) =
        (List.map2 (fun ours (zone: ZoneMixing) -> abs (ours - zone.Omega)) found.Omega right
         |> List.max)
        / change

    let agreement =
        ratios (List.map (fun (zone: ZoneMixing) -> zone.TracerDiffusivity) right)
        >> List.averageBy (fun ratio -> if abs (ratio - 1.0) < 0.1 then 1.0 else 0.0)

    let describe (found: Spun) =
        $"roughness {roughness found:F2}, Omega off by {omegaError found:P1} of its change, "
        + $"D within 10 %% in {agreement found:P0} of the zones"

    let lagged, cured = spin program choice false years 40 0.0, spin program choice true years 40 0.0
    expect (roughness lagged > 3.0 && agreement lagged < 0.5) $"{law}, lagging: {describe lagged}"

    expect
        (roughness cured < 1.2 && omegaError cured < 0.02 && agreement cured > 0.9)
        $"{law}, looking ahead: {describe cured}"

    expect (abs cured.MomentumGain < 1e-9) $"{law} conserves angular momentum to {abs cured.MomentumGain:G1}"

/// The hook cannot foresee a drive, which must make D neither ragged nor far too low.
let private checkDrive (program: string) =
    let coarse, fine = spin program 0 true 2e6 20 1e-7, spin program 0 true 2e6 200 1e-7
    let found = ratios fine.D coarse
    let median = found[found.Length / 2]

    expect
        (roughness coarse < 1.2 && median > 0.5 && median < 1.1)
        $"a drive of 1 %% a step: roughness {roughness coarse:F2}, median D {median:P0} of that with 0.1 %%"

let check () : unit =
    writeStar ()
    let program = compileWithHook [ "tests/native/mesa_omega.f90"; "tests/native/spin_down.f90" ]
    checkLaw program 0 MixingLaw.rotating
    checkLaw program 1 MixingLaw.shear
    checkDrive program
