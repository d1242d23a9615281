module ClosureModel.Tests.ScaleTests

open Expecto
open ClosureModel
open ClosureModel.Tests.Solved
open ClosureModel.Tests.TextFiles

/// A layer with the Re and RiPe of a zone of a massive star. Its eddies are far smaller than 0.01.
let private stellar =
    Case.ofShear 6.0 (fun z -> 1.0 / cosh (z - 3.0) ** 2.0)
    |> Case.withReynolds 3.8e10
    |> Case.withRiPe 1.68e6

let private floored (floor: float) =
    stellar |> Case.withEddyScale (EddyScale.prognostic 3.0 |> EddyScale.withFloor floor)

let private namesFloor (warnings: Warning seq) = warns WarningKind.LengthFloor warnings

let private finite =
    Case.withConstants Constants.refined
    >> Case.withFinitePeclet (FinitePeclet.calibrated 3.0)

[<Tests>]
let tests =
    testList
        "scales"
        [
            test "at a star's Re the default floor is below the eddies, and a right result has no warning" {
                let right = (Transport.local 1.0 (floored 1e-8)).TracerDiffusivity
                isNear 2e-4 3.794e-8 right "the local D with a low floor"
                Expect.equal (Transport.local 1.0 stellar).TracerDiffusivity right "that with the default"
                let steady = stellar |> Case.withPoints 257 |> Solve.steady
                isNear 1e-4 right (Transport.along steady).[128].TracerDiffusivity "the column's"
                Expect.isEmpty steady.Warnings "the warnings"
            }

            test "the default floor never touches a turbulent eddy, in any units" {
                for constants in [ Constants.paper; Constants.refined ] do
                    for reynolds, riPe in [ 1e2, 1.0; 1e6, 1e6; 1e15, 1e-3; 1e15, 1e15; 1e-3, 1e14 ] do
                        let flow =
                            stellar
                            |> Case.withConstants constants
                            |> Case.withReynolds reynolds
                            |> Case.withRiPe riPe

                        let low = flow |> Case.withEddyScale (EddyScale.prognostic 3.0 |> EddyScale.withFloor 1e-9)

                        for jPr in [ 1e-6; 1e-3; 4e-3; 7e-3; 0.1 ] do
                            let shear = sqrt (riPe / reynolds / jPr)
                            let found = Transport.local shear flow
                            Expect.equal found.Speed (Transport.local shear low).Speed "the speed"
                            Expect.isEmpty found.Warnings "the warnings"
            }

            test "a floor that decides a result is named, whether it ends the turbulence or only changes it" {
                let failure = floored 0.01 |> Case.withPoints 33 |> Solve.trySteady |> failureOf
                Expect.stringContains failure.Message "floor of 0.01" "the failure"
                Expect.isTrue (namesFloor (floored 0.01 |> Case.withPoints 33 |> Solve.evolve [ 1.0 ]).Warnings) "a run"

                Expect.isTrue
                    (namesFloor (floored 1e-3 |> Case.withPoints 33 |> Solve.steady).Warnings)
                    "a steady state"

                for floor in [ 0.01; 1e-3 ] do
                    Expect.isTrue (namesFloor (Transport.local 1.0 (floored floor)).Warnings) "the local model"
            }

            test "a saved case keeps a floor of 0.01 apart from the default" {
                for flow in [ stellar; floored 0.01 ] do
                    let start = (flow |> Case.withPoints 33 |> Solve.evolve [ 0.0 ]).Final

                    let loaded =
                        withPath (fun path ->
                            Profile.save path start
                            Profile.load path)

                    Expect.equal (Transport.local 1.0 loaded.Case).L (Transport.local 1.0 flow).L "L"
            }

            test "at finite Pe the local model is the column's uniform state" {
                let flow =
                    Case.ofShear 20.0 (fun _ -> 2.0)
                    |> Case.withEddyScale (EddyScale.theoretical 3.0)
                    |> Case.withReynolds 1000.0
                    |> Case.withRiPe 3.0
                    |> Case.withPoints 9
                    |> finite

                for flow in [ flow; flow |> Case.withRotation -0.1 30.0 |> Case.withComposition 0.02 2.0 ] do
                    let column, local = (Solve.steady flow |> Transport.along)[4], Transport.local 2.0 flow
                    isNear 1e-8 column.RatioViscosity local.RatioViscosity "the viscosity"
                    isNear 1e-8 column.TracerDiffusivity local.TracerDiffusivity "D"
            }

            test "at finite Pe a resumed run is the unbroken one, and both meet their tolerance" {
                // The temperature's variance is negative here for a time, and the stresses meet their bounds.
                let flow tolerance =
                    Case.kolmogorov
                    |> Case.withRiPe 5.0
                    |> Case.withPoints 32
                    |> Case.withTolerance tolerance
                    |> Case.withConstants Constants.refined
                    |> Case.withFinitePeclet (FinitePeclet.calibrated 2.0)

                let whole = (Solve.evolve [ 6.0 ] (flow 1e-7)).Final
                let resumed = (flow 1e-7 |> Solve.evolve [ 2.0 ] |> Solve.resume [ 6.0 ]).Final
                Expect.isLessThan (distance whole.Rxx resumed.Rxx) 2e-7 "resumed"

                Expect.isLessThan
                    (distance whole.Rxx (Solve.evolve [ 6.0 ] (flow 1e-5)).Final.Rxx)
                    1e-4
                    "a loose tolerance"
            }
        ]
