/// Profiles and runs of every origin, given to the functions that are only for some.
module ClosureModel.Tests.KindTests

open System
open Expecto
open ClosureModel
open ClosureModel.Tests.Solved
open ClosureModel.Tests.TextFiles

let private reloaded (save: string -> 'T -> unit) (load: string -> 'T) (value: 'T) =
    withPath (fun path ->
        save path value
        load path)

let private layer (omega: float) =
    ZoneConditions(
        Shear = -2e-5,
        Omega = omega,
        N2 = 1e-6,
        ThermalDiffusivity = 1e10,
        Viscosity = 1e3,
        OuterScale = 1e10
    )
    |> Scales.ofConditions 1e9

let private halfStratified =
    let flow = Case.tanhFlow 2.0

    flow
    |> Case.withReynolds 500.0
    |> Case.withRiPe 3000.0
    |> Case.withPoints 48
    |> Case.withCTurb 0.0
    |> Case.withFinitePeclet (FinitePeclet.calibrated 1.0)
    |> Case.withStratification (fun z -> max 0.0 (sin (Math.Tau * z / flow.Height)))

[<Tests>]
let tests =
    testList
        "kinds of result"
        [
            test "a simulation's profile is refused where the closure would pass for a measurement, also after a save" {
                let dns = Dns.load (Data.path "dns-3.json")

                for profile in [ dns.Mean; dns.Run.Final; reloaded Profile.save Profile.load dns.Mean ] do
                    let words = [ "from a simulation"; "Dns.stressBudget" ]
                    isBadArgument words (fun () -> Budget.ofProfile profile)
                    isBadArgument words (fun () -> Transport.along profile)
                    isBadArgument words (fun () -> Transport.overshoots profile)
                    isBadArgument words (fun () -> Transport.mix 0.0 sin [ 1.0 ] profile)
                    isBadArgument [ "from a simulation" ] (fun () -> GridError.ofProfile profile)

                for run in [ dns.Run; reloaded Run.save Run.load dns.Run ] do
                    isBadArgument [ "from a simulation"; "Dns.fromCheckpoint" ] (fun () -> Solve.resume [ 1e3 ] run)
            }

            test "what the closure derives from a table says that it is not measured" {
                let steady = kolmogorovCase |> Case.withPoints 32 |> Solve.steady
                let read = Table.ofProfile steady |> Table.toProfile "z" steady.Case

                for profile, isTable in [ steady, false; read, true; reloaded Profile.save Profile.load read, true ] do
                    Expect.equal
                        (warns WarningKind.NotMeasured (Budget.ofProfile profile).Warnings)
                        isTable
                        "the budget"

                    Expect.equal
                        (warns WarningKind.NotMeasured (Transport.along profile).Head.Warnings)
                        isTable
                        "the transport"
            }

            test "an unstable state has no error of the grid, since a finer solve would find another state" {
                let branch =
                    kolmogorovCase
                    |> Case.withPoints 24
                    |> Case.withReynolds 12.0
                    |> Branch.follow Parameter.Reynolds 5.0

                isBadArgument [ "unstable" ] (fun () -> GridError.ofProfile (Seq.last branch.Points).Profile)
            }

            test "a layer that is saved and loaded has no mirror image" {
                let scales = layer 0.0
                let run = scales |> Scales.decay (fun z -> 2e3 * tanh (z / 1e8 - 5.0)) [ 1e-4 ]

                for profile in [ (reloaded Run.save Run.load run).Final; reloaded Profile.save Profile.load run.Final ] do
                    isNear 1e-12 1e9 (scales |> Scales.toTable [ profile ] |> Table.column "z" |> Array.max) "its top"
            }

            for omega, latitude in [ 4e-5, 45.0; 4e-4, 45.0 ] do
                test $"turbulence that swings as it dies, at Omega = %g{omega}, leaves the laminar flow with a warning" {
                    let steady =
                        layer omega
                        |> Scales.atLatitude latitude
                        |> Scales.layer
                        |> Case.withPoints 8
                        |> Solve.steady

                    Expect.equal
                        [ for w in steady.Warnings -> w.Kind ]
                        [ WarningKind.Laminar; WarningKind.MissedInstability ]
                        "warnings"
                }

            for name, flow in
                ("the tanh flow", halfStratified)
                :: [ for seed in [ 2522; 2633 ] -> $"seed %d{seed}", Benchmarks.RandomCases.Draw seed ] do
                test $"an unstratified half does not stall an evolution at a finite Pe, in %s{name}" {
                    let run = flow |> Case.withMaxSteps 10_000 |> Solve.evolve [ 100.0 ]
                    Expect.isTrue (isRealizable run.Final) "the last profile"
                }
        ]
