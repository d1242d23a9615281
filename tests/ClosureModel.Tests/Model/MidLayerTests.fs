module ClosureModel.Tests.MidLayerTests

open System
open Expecto
open ClosureModel
open ClosureModel.Tests.Solved
open ClosureModel.Tests.TextFiles

[<Tests>]
let tests =
    testList
        "the middle of a layer"
        [
            test "a uniform shear has the local model's numbers" {
                let layer =
                    Case.ofUniformShear 4.0 -2.0
                    |> Case.withReynolds 3000.0
                    |> Case.withRiPe 4.0
                    |> withL 0.5
                    |> Solve.steady
                    |> MidLayer

                isNear
                    1e-6
                    (Local.turbulent Constants.paper { Sigma = 0.05; Epsilon = 0.01 }).Value.Lambda
                    layer.Lambda
                    "lambda"

                isNear 1e-9 (4.0 / 3000.0 / 4.0) layer.JPr "J Pr"
            }

            test "a simulation's L is 1.5 l_e, and a layer that has gone laminar is left out" {
                let run = storedRun "re100-ripe160"
                let layer = MidLayer run.Mean
                isNear 1e-9 (1.5 * run.EddyScale) layer.L "L"
                isNear 1e-9 (max (run.Mean.At 0.0).Rzz (run.Mean.At Math.PI).Rzz) layer.Rzz "Rzz"
            }

            test "another flow needs its heights" {
                let channel = (storedRun "channel180").Mean
                isBadArgument [ "channel"; "heights" ] (fun () -> MidLayer channel)
                isNear 1e-12 (channel.At 0.5).Shear (MidLayer(channel, [ 0.5 ])).Shear "the shear"
            }

            test "errors of two runs add in quadrature, and those of one run with itself cancel" {
                let a, b = storedRun "re100-ripe1", storedRun "re100-ripe10"
                let gap = Dns.measureTogether (fun means -> (MidLayer means[0]).Rzz - (MidLayer means[1]).Rzz)

                let error run =
                    (Dns.measureLayer _.Rzz run).StandardError

                isNear 1e-9 (Double.Hypot(error a, error b)) (gap [ a; b ]).StandardError "two runs"
                Expect.equal (gap [ a; a ]).StandardError 0.0 "one run"
            }
        ]
