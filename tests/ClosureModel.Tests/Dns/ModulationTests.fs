module ClosureModel.Tests.SimulatedModulationTests

open System
open Expecto
open ClosureModel
open ClosureModel.Tests.Solved
open ClosureModel.Tests.TextFiles

let private small = Dns.cube 8 |> Dns.withThreads 1

let private tide =
    Case.kolmogorov
    |> Case.withReynolds 2.0
    |> Case.withPerturbation 0.0
    // fsharplint:disable-next-line CanBeReplacedWithComposition
    |> Case.withModulation (fun t -> 1.0 + 0.5 * sin t)

[<Tests>]
let tests =
    testList
        "modulated simulation"
        [
            test "a tide drives the exact laminar flow, and the power that it gives balances" {
                let dns = tide |> Dns.run (small |> Dns.fromLaminar |> Dns.until 5.0)
                isNear 1e-5 (ModulationTests.tidalAmplitude 5.0) (Seq.max dns.Run.Final.U) "u"
                // The mean power is a sum over a few samples of a tide, and is no more exact than that.
                Expect.isLessThan (abs dns.Budget.Residual) (0.01 * dns.Budget.Input) "the residual"
            }

            test "between walls a force that is switched off leaves the slowest mode of diffusion" {
                let flow =
                    Case.channel
                    |> Case.withReynolds 2.0
                    |> Case.withPerturbation 0.0
                    |> Case.withModulation (fun _ -> Formula 0.0)

                let dns = flow |> Dns.run (Dns.grid 8 8 48 |> Dns.withThreads 1 |> Dns.fromLaminar |> Dns.until 1.0)
                isNear 3e-3 (32.0 / Math.PI ** 3.0 * exp (-Math.PI * Math.PI / 8.0)) (dns.Run.Final.At 1.0).U "u"
            }

            test "a shear that swings tilts Kelvin's wave forth and back" {
                // The wave keeps its vorticity, so w falls as 1 / k^2, with kz = -kx times the strain 1.5 sin t.
                let flow =
                    Case.ofUniformShear Math.Tau 1.5
                    |> Case.withReynolds 1e7
                    |> Case.withRiPe 0.0
                    |> Case.withModulation cos

                let settings =
                    Dns.cube 12
                    |> Dns.withBox Math.Tau Math.Tau
                    |> Dns.withThreads 1
                    |> Dns.fromVelocity (fun x _ _ -> 0.0, 0.0, 1e-3 * cos x)

                let dns = flow |> Dns.run (settings |> Dns.until 5.0)

                for sample in dns.Run.History do
                    isNear
                        2e-3
                        (5e-7 / (1.0 + (1.5 * sin sample.Time) ** 2.0) ** 2.0)
                        sample.Uz2
                        $"at t = %g{sample.Time}"

                isNear 1e-4 (1.5 * cos 5.0 * Math.Tau) (Seq.last dns.Run.Final.U) "the background"
                Expect.stringContains (string dns) "modulated in time" "the text"
            }

            test "it is saved with a result, and a checkpoint resumes only under the same one" {
                withPath (fun path ->
                    let until (time: float) =
                        small |> Dns.fromLaminar |> Dns.withCheckpoint (path + ".checkpoint") |> Dns.until time

                    Dns.run (until 1.0) tide |> Dns.save path
                    let resumed = Dns.run (until 2.0) (Dns.load path).Case
                    isNear 1e-5 (ModulationTests.tidalAmplitude 2.0) (Seq.max resumed.Run.Final.U) "u"

                    Expect.throwsC
                        (fun () -> tide |> Case.withModulation cos |> Dns.run (until 3.0) |> ignore)
                        (fun error -> Expect.stringContains error.Message "modulation" "the refusal"))
            }
        ]
