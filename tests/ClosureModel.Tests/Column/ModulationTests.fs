module ClosureModel.Tests.ModulationTests

open System
open Expecto
open ClosureModel
open ClosureModel.Tests.Solved
open ClosureModel.Tests.TextFiles

let private laminar = kolmogorovCase |> Case.withReynolds 2.0 |> Case.withPerturbation 0.0

/// The laminar flow is A sin z, with dA/dt = 1 + sin(t) / 2 - A / Re. This is A at Re = 2, from A = 2.
let tidalAmplitude (t: float) : float =
    2.0 + 0.2 * sin t - 0.4 * cos t + 0.4 * exp (-0.5 * t)

[<Tests>]
let tests =
    testList
        "modulation"
        [
            test "a tide drives the exact laminar flow, in one run or in two" {
                let tide =
                    laminar
                    // fsharplint:disable-next-line CanBeReplacedWithComposition
                    |> Case.withModulation (fun t -> 1.0 + 0.5 * sin t)
                    |> Case.withPoints 1024
                    |> Case.withTolerance 1e-6

                for run in
                    [ Solve.evolve [ 1.0; 5.0; 40.0 ] tide; Solve.evolve [ 1.0 ] tide |> Solve.resume [ 5.0; 40.0 ] ] do
                    for profile in run.Profiles do
                        isNear
                            1e-5
                            (tidalAmplitude profile.Time * sin 1.0)
                            (profile.At 1.0).U
                            $"u at t = %g{profile.Time}"

                let forces =
                    Solve.evolve [ 2.0 ] tide
                    |> Run.final
                    |> Budget.ofProfile
                    |> Budget.points BudgetTerm.Forcing

                isNear 1e-4 ((1.0 + 0.5 * sin 2.0) * sin (fst forces[200])) (snd forces[200]) "the budget's force"
            }

            test "a short pulse in a flow at rest is not stepped over" {
                let pulse (t: Formula) =
                    if t > Formula 70.0 && t < Formula 70.2 then Formula 6.0 else Formula 1.0

                let run = laminar |> Case.withModulation pulse |> Solve.evolve [ 71.0 ]
                isNear 1e-3 (2.0 + 10.0 * (exp -0.4 - exp -0.5)) (run.Final.At(Math.PI / 2.0)).U "u"
            }

            test "a prescribed shear is multiplied, and its turbulence follows" {
                let sheared (shear: float) =
                    Case.ofUniformShear 3.0 shear |> Case.withPoints 8 |> Case.withTolerance 1e-8 |> withL 0.8

                let final (flow: Case) = (Solve.evolve [ 2.0 ] flow).Final
                let doubled = sheared 2.0 |> Case.withModulation (fun _ -> Formula 2.5) |> final
                Expect.isLessThan (profileDistance (final (sheared 5.0)) doubled) 1e-6 "a constant factor"

                // Faint eddies are only tilted: Rxz = -Rzz times the integral of the shear.
                let run =
                    sheared 5.0
                    |> Case.withRiPe 0.0
                    |> Case.withReynolds 1e12
                    |> Case.withPerturbation 3e-20
                    |> Case.withModulation cos
                    |> Solve.evolve [ 2.0 ]

                isNear 1e-6 (-5e-20 * sin 2.0) run.Final.Rxz[3] "Rxz"
                isNear 1e-12 (5.0 * cos 2.0) run.Final.Shear[3] "the shear"
                isNear 1e-12 (15.0 * cos 2.0) (Seq.last run.Final.U) "u"
                isNear 1e-9 run.Final.Energies.Ux2 (Seq.last run.History).Ux2 "the history"

                isNear
                    1e-9
                    (-7.5 * sin 2.0)
                    (Budget.ofProfile run.Final |> Budget.mean BudgetTerm.Acceleration)
                    "the acceleration"
            }

            test "it is refused by name where it has no meaning, or no value" {
                isBadArgument [ "modulation"; "steady state" ] (fun () ->
                    laminar |> Case.withModulation cos |> Solve.steady)

                isBadArgument [ "modulation"; "Couette" ] (fun () -> Case.withModulation cos Case.couette)

                isBadArgument [ "modulation is NaN at t = " ] (fun () ->
                    laminar |> Case.withModulation (fun t -> sqrt (1.0 - t)) |> Solve.evolve [ 2.0 ])
            }
        ]
