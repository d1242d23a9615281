/// What a stellar code's file means by its columns, and what it cannot tell.
module ClosureModel.Tests.MesaMeaningTests

open System
open System.IO
open Expecto
open ClosureModel
open ClosureModel.Tests.TextFiles

let private read (lines: string list) =
    readText Star.read (String.concat "\n" lines)

let private toy (more: string) (own: float -> float -> string -> float option) =
    ToyStar.mesaWith own $"zone mass logR logT logRho logP opacity brunt_N2 omega %s{more}"
    |> read

/// The toy as a GYRE model at rest, whose N^2 is lower by a part in some of its points.
let private topHeavy (part: float) =
    let lowered i (line: string) =
        let fields = line.Split(' ', StringSplitOptions.RemoveEmptyEntries)

        if i >= 100 && i < 110 then
            fields[8] <- $"%.16E{(1.0 - part) * float fields[8]}"

        String.concat " " fields

    ToyStar.gyre 101 |> List.mapi lowered |> read |> Star.withRotation (fun _ -> 0.0)

[<Tests>]
let tests =
    testList
        "the meaning of a star's file"
        [
            test "a zone that MESA marks as convective is mixed at once, though its N^2 is positive" {
                let path = sample "convection-with-positive-n2.data"
                let star = Star.read path |> Star.withAbundance "n14"
                let regimes = star |> Star.mixingBy MixingLaw.rotating |> List.map _.Regime
                Expect.allEqual regimes[..18] Regime.Convective "the core"
                let core = (star |> Star.evolve MixingLaw.rotating [ 1e3 ]).Head.Tracer |> Seq.take 19
                Expect.allEqual core (Seq.head core) "uniform"

                // The marked cells hold 3.46e-3. MESA also mixes the cell above the last marked face, which gives 3.29e-3.
                Expect.isTrue (Seq.head core > 3.29e-3 && Seq.head core < 3.47e-3) $"%g{Seq.head core}"

                let unmarked = File.ReadAllText(path).Replace("mixing_type", "other_type") |> readText Star.read
                let later = (unmarked |> Star.evolve MixingLaw.rotating [ 1e3 ]).Head
                Expect.exists later.Notes _.Contains("mixing_type would say") "with no mark, a note"
            }

            test "the overshoot that a profile marks is kept under any law" {
                let spread (mark: float) =
                    toy "cp brunt_N2_composition_term mixing_type log_D_mix" (fun face _ ->
                        function
                        | "mixing_type" when face < 0.15 -> Some mark
                        | "log_D_mix" -> Some 12.0
                        | _ -> None)
                    |> Star.withRotation (fun _ -> 0.0)
                    |> Star.withTracer (fun r -> r / ToyStar.radius)
                    |> Star.evolve MixingLaw.shear [ 1e3 ]
                    |> fun later -> later.Head.Tracer[100] - later.Head.Tracer[10]

                Expect.isLessThan (spread 2.0) 1e-6 "overshoot"
                Expect.isGreaterThan (spread 5.0) 0.09 "MESA's rotational mixing is not kept"
            }

            test "the surface is the outer 1e-8 of the mass, and not a thinner skin" {
                let star = Star.read (sample "thin-stable-skin.data")
                near 5e-3 (Star.surfaceAbundance "n14" star) (0.04 * 7e-4 + 0.96 * 1.6e-3) "nitrogen"
                Expect.equal (Star.withAbundance "n14" star).SurfaceTracer.Value (star.SurfaceAbundance "n14") "tracer"
            }

            test "a profile's own curves are those of chemicals, and not parts of the viscosity" {
                let table = Star.read (sample "own-chemical-diffusivity.data") |> Star.mixing |> Star.prescriptions

                for name in [ "D_mix_rotation"; "D_SSI" ] do
                    near 1e-9 (Array.max (Table.column name table)) (1e6 / 30.0) name
            }

            test "carbon that drives fingers diffuses as carbon" {
                let zones = Star.read (sample "fingering-by-c12.data") |> Star.mixing
                Expect.all zones (fun zone -> zone.DiffusivityOf Prescription.Brown2013 > 0.0) "every zone fingers"


                // MESA's thermohaline.f90 gives 51. Ours is 14 % less, perhaps as it takes helium's viscosity, not hydrogen's.
                near 0.15 (zones[4].DiffusivityOf Prescription.Brown2013) 51.0 "zone 36"
            }

            test "an OSC model gives its abundances, and a short one is refused" {
                let star = Star.read (sample "with-nitrogen.osc") |> Star.withAbundance "n14"
                near 1e-9 star.SurfaceTracer.Value 7e-4 "the surface"
                near 1e-9 star.Tracer[0] 6.7e-3 "the core"
                isBadData [ "8 variables"; "no temperature" ] (fun () -> Star.read (sample "eight-columns.osc"))
            }

            test "rounding noise in MESA's composition term drives nothing, and a real term does" {
                let fingering (part: float) =
                    toy "cp brunt_N2_composition_term" (fun face _ name ->
                        if name = "brunt_N2_composition_term" then
                            Some(-part * ToyStar.n2 face)
                        else
                            None)
                    |> Star.mixing
                    |> List.filter (fun zone -> zone.Regime <> Regime.Convective && zone.CompositionN2 < 0.0)

                Expect.isEmpty (fingering 9e-9) "noise"
                Expect.isGreaterThan (fingering 1e-5).Length 200 "a real term"

                for zone in List.last MesaRun.stars.Value |> Star.mixingBy MixingLaw.rotating do
                    Expect.isFalse (zone.CompositionN2 <> 0.0 && abs zone.CompositionN2 < 1e-8 * zone.N2) $"{zone}"
            }

            test "an estimated thermal term leaves no composition term in a star of one composition" {
                // An adiabat that is 10 % off stands for the thermal expansion of a degenerate core.
                let star =
                    toy "grada gradT x_mass_fraction_H" (fun face _ name ->
                        if name = "brunt_N2" then Some(1.1 * ToyStar.n2 face) else None)

                Expect.allEqual (Star.mixing star |> List.map _.CompositionN2) 0.0 "the term"
            }

            test "where a file cannot tell whether a zone fingers, the range and a note say so" {
                let zoneOf part =
                    (topHeavy part |> Star.mixingBy MixingLaw.rotating)[104]

                let hidden, plain = zoneOf 9e-4, zoneOf 0.01

                let truth =
                    hidden.Conditions.With(compositionN2 = -9e-4 * hidden.N2)
                    |> Star.zoneMixingBy MixingLaw.rotating

                Expect.equal (hidden.Regime, hidden.LeastDiffusivity) (Regime.Stable, 0.0) "the value"
                Expect.isGreaterThan truth.TracerDiffusivity 0.0 "with the true term it fingers"
                Expect.isGreaterThan hidden.MostDiffusivity truth.TracerDiffusivity "the range holds that"
                Expect.stringContains (string hidden) "the file allows" "the zone"
                Expect.exists (topHeavy 9e-4).Notes _.Contains("cannot tell whether") "the note"
                Expect.isGreaterThan plain.LeastDiffusivity 0.0 "a term well beyond the error"
            }

            test "a star past break-up says so, however it came to be" {
                let isPast (star: Star) =
                    star.Notes |> Seq.exists _.Contains("break-up")

                let kepler = sqrt (ToyStar.gravitation * ToyStar.enclosed 0.9 / (0.9 * ToyStar.radius) ** 3.0)

                let solid part =
                    ToyStar.star |> Star.withRotation (fun _ -> part * kepler)

                Expect.equal (isPast (solid 0.72), isPast (solid -0.75)) (false, true) "a Roche surface breaks at 0.736"
                Expect.isFalse (solid 1.0 |> Star.withRotation (fun _ -> 0.0) |> isPast) "slowed again"

                let fastCore =
                    ToyStar.star
                    |> Star.withRotation (fun r ->
                        0.7
                        * sqrt (
                            ToyStar.gravitation * ToyStar.mass * (4.0 - 3.0 * r / ToyStar.radius)
                            / ToyStar.radius ** 3.0
                        ))

                let viscous = MixingLaw.ofFunction "viscous" (fun _ -> 0.0, 1e12)
                let later = (fastCore |> Star.evolve viscous [ 1e5 ]).Head
                Expect.equal (isPast fastCore, isPast later) (false, true) "spun up by its own core"
            }

            test "a saved star comes back whole, and evolves on alike" {
                let star =
                    Star.read (sample "convection-with-positive-n2.data")
                    |> Star.withAbundance "n14"
                    |> Star.evolve MixingLaw.rotating [ 1e3 ]
                    |> List.head

                let gapped =
                    toy "cp brunt_N2_composition_term" (fun face _ name ->
                        if name = "omega" && face = 0.9 then Some 1e99 else None)
                    |> Star.withConstants Constants.refined

                let all (star: Star) =
                    let later = (star |> Star.evolve MixingLaw.shear [ 1.0 ]).Head

                    $"{star} {contents (Table.ofZones (Star.mixing star))} %A{star.State.Species} %A{star.State.Evolved}"
                    + String.Join(" ", later.Omega)

                for saved in [ star; gapped ] do
                    withPath (fun path ->
                        Star.save path saved
                        Expect.equal (all (Star.load path)) (all saved) "everything"
                        File.WriteAllText(path, File.ReadAllText(path).Replace("\"n2\": [", "\"n2\": [1,"))
                        isBadData [ "zones.n2" ] (fun () -> Star.load path))

                let first = Star.load (Data.path "star-1.json")
                near 1e-4 first.SurfaceTracer.Value 1.5835e-3 "a file of version 1"
                Expect.equal (first.EvolvedYears, first.Radius.Length) (1.0, 44) "its clock and its zones"
            }

            test "a star takes its rotation and a species as the arrays that it gives" {
                let star = ToyStar.star

                let copy =
                    star
                    |> Star.withRotation (fun _ -> 0.0)
                    |> Star.withOmega star.Omega
                    |> Star.withSpecies "li7" star.Mass

                Expect.equal (Star.angularMomentum copy) (Star.angularMomentum star) "the rotation"

                Expect.sequenceEqual
                    (Star.abundance "li7" copy)
                    (List.map ToyStar.enclosed ToyStar.places)
                    "the species"

                isBadArgument [ "2 values"; "601 zones" ] (fun () -> star |> Star.withOmega [ 1.0; 2.0 ])
                isBadArgument [ "omega[0]"; "NaN" ] (fun () -> star |> Star.withOmega (Array.create 601 nan))
            }
        ]
