module ClosureModel.Tests.ReferenceTests

open System
open Expecto
open ClosureModel
open ClosureModel.Tests.Solved

let private matches (tolerance: string -> float) (row: string -> string) (names: string list) (profile: Profile) =
    let energies, middle = profile.Energies, profile.At 0.0

    let values =
        dict
            [
                "ux2", energies.Ux2
                "uy2", energies.Uy2
                "uz2", energies.Uz2
                "u_peak", (profile.At(profile.Case.Height / 4.0)).U
                "shear", middle.Shear
                "rxx", middle.Rxx
                "rzz", middle.Rzz
                "rxz", middle.Rxz
                "l", middle.L
            ]

    for name in names @ [ "ux2"; "uz2"; "u_peak"; "shear"; "rxx"; "rzz"; "rxz"; "l" ] do
        isNear (tolerance name) (float (row name)) values[name] name

let private kolmogorov =
    [
        for row in reference "kolmogorov.csv" do
            test $"""the Kolmogorov flow matches at RiPe {row "ripe"}, C_turb {row "c_turb"}""" {
                let riPe, cTurb = float (row "ripe"), float (row "c_turb")
                let limited = cTurb = 0.0 && riPe >= 10.0

                let tolerance name =
                    if limited && (name = "ux2" || name = "u_peak") then 2e-2 else 1e-3

                let steady =
                    Case.kolmogorov
                    |> Case.withRiPe riPe
                    |> withL (float (row "l"))
                    |> Case.withCTurb cTurb
                    |> Solve.steady

                matches tolerance row [] steady
                Expect.equal (warns WarningKind.RealizabilityLimit steady.Warnings) limited "whether the limit acted"
            }
    ]

let private tanh =
    [
        for scale, eddyScale, tolerance in
            [ "constant", EddyScale.constant 0.7, 3e-3; "prognostic", EddyScale.prognostic Math.PI, 1e-2 ] do
            test $"the tanh flow matches with a {scale} L" {
                let rows = reference "tanh.csv" |> List.filter (fun row -> row "scale" = scale)

                let run =
                    tanhCase
                    |> Case.withEddyScale eddyScale
                    |> Case.withPerturbation (float (rows.Head "perturbation"))
                    |> Solve.evolve [ for row in rows -> float (row "t") ]

                for row in rows do
                    run |> Run.at (float (row "t")) |> matches (fun _ -> tolerance) row [ "uy2" ]
            }
    ]

let private walls =
    [
        for row in reference "channel.csv" do
            test $"""the channel matches, and is within 2 %% of Lee and Moser, at Re_tau {row "re_tau"}""" {
                let steady = Case.channel |> Case.withReynolds (float (row "re_tau")) |> Solve.steady
                isNear 2e-3 (float (row "closure_centre")) (steady.At 1.0).U "the centre"
                isNear 2e-3 (float (row "closure_bulk")) steady.BulkVelocity "the bulk"
                isNear 2e-2 (float (row "dns_bulk")) steady.BulkVelocity "the simulation's bulk"
                Expect.isEmpty steady.Warnings "warnings"
            }

        test "the log law has the constant of the paper's formula" {
            let steady = Case.channel |> Case.withReynolds 1e9 |> Solve.steady
            let slope = ((steady.At 1e-3).U - (steady.At 1e-4).U) / log 10.0
            isNear 2e-3 (Calibration.vonKarman Constants.paper) (1.0 / slope) "kappa"
        }

        for riPe in [ 0.0; 30.0 ] do
            test $"Couette flow carries one stress from wall to wall at RiPe {riPe}" {
                let steady = Case.couette |> Case.withRiPe riPe |> Solve.steady
                let total = Seq.map2 (fun shear stress -> shear / 9e4 - stress) steady.Shear steady.Rxz
                isNear 1e-6 (Seq.min total) (Seq.max total) "the stress"
                Expect.equal (steady.U[0], Seq.last steady.U) (-0.5, 0.5) "the walls"
                Expect.isGreaterThan (Seq.min total) (5.0 / 9e4) "the stress beside the laminar one"
            }
    ]

[<Tests>]
let tests = testList "reference values" (kolmogorov @ tanh @ walls)
