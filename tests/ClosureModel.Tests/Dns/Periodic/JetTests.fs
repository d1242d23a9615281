module ClosureModel.Tests.JetTests

open System
open Expecto
open ClosureModel
open ClosureModel.Tests.Solved
open ClosureModel.Tests.TextFiles

let private layer (jPr: float) (latitude: float) (q: float) =
    Case.ofUniformShear 5.0 (float (sign q))
    |> Case.withReynolds (1.0 / jPr)
    |> Case.withRiPe 1.0
    |> Case.withRotation (1.0 / abs q / cos (Double.DegreesToRadians latitude)) latitude

let private kinds (result: DnsResult) =
    [ for warning in result.Warnings -> warning.Kind ]

/// The box of chooseBox on a coarse grid.
let private coarse (case: Case) (adjust: DnsSettings -> DnsSettings) =
    let fitted, chosen = Dns.chooseBox case

    fitted
    |> Dns.run (
        Dns.cube 16
        |> Dns.withBox chosen.LengthX.Value chosen.LengthY.Value
        |> Dns.withThreads 1
        |> Dns.fromJet
        |> adjust
    )

[<Tests>]
let tests =
    testList
        "jets"
        [
            test "a chosen box's first wave grows nearly as a long wave does in theory, and the run outlasts that" {
                let random = Random 30

                for _ in 1..200 do
                    let jPr, latitude = 0.2 * random.NextDouble() + 1e-4, 10.0 + 70.0 * random.NextDouble()
                    let q = (if random.Next 2 = 0 then 1.0 else -1.0) * 0.1 * 15.0 ** random.NextDouble()
                    let case, settings = Dns.chooseBox (layer jPr latitude q)
                    let ky, kz = Math.Tau / settings.LengthY.Value, Math.Tau / case.Height
                    let rate = Model.AxisymmetricModes.Of(case, float (sign q)).GrowthRate(ky, -kz)
                    let cell = settings.LengthX.Value / float settings.PointsX
                    let where = $"J Pr = %g{jPr}, q = %g{q} at %g{latitude}"
                    Expect.isGreaterThan rate (0.3 * (ky * ky + kz * kz) * (0.25 - jPr)) where
                    Expect.isGreaterThan (rate * settings.End) 13.0 where
                    Expect.isLessThan (cell * Double.Hypot(ky, kz)) (Math.Tau / 30.0) where
                    Expect.equal (settings.Start, settings.HasSubgridModel) (DnsStart.Jet, true) where
            }

            test "one wave has its own width, speed and vorticity, whatever else varies along x" {
                let start =
                    Dns.fromVelocity (fun x y z -> 0.3 * cos (y - 2.0 * z) + 0.1 * sin (x + y), -0.1 * sin (x + y), 0.0)

                let settings =
                    Dns.cube 12
                    |> Dns.withBox Math.Tau Math.Tau
                    |> start
                    |> Dns.sampleEvery 1e-5
                    |> Dns.until 1e-4

                let case = Case.ofUniformShear Math.Tau -1.0 |> Case.withRotation 1.0 45.0
                let jets = (case |> Dns.run settings |> Dns.jets).Value
                isNear 1e-3 (Math.Tau / sqrt 5.0) jets.Width.Value "the width"
                isNear 1e-3 (0.3 / sqrt 2.0) jets.Speed.Value "the speed"
                isNear 1e-3 (0.3 * sqrt 2.5) jets.Vorticity.Value "the vorticity"
                Expect.isNone (case |> Case.withRotation 1.0 0.0 |> Dns.run settings |> Dns.jets) "at the equator"
            }

            test "jets that still grow say so, and the seed changes their noise" {
                let run seed =
                    coarse (layer 0.1 45.0 -1.0) (Dns.withSeed seed >> Dns.averageFrom 20.0 >> Dns.until 60.0)

                let first, second = run 1, run 2
                Expect.contains (kinds first) WarningKind.UnsettledJets "the warnings"
                Expect.notEqual first.Run.History[0].Uz2 second.Run.History[0].Uz2 "the noise"
            }

            test "a start from a jet is refused where there is none" {
                for case in [ layer 0.01 0.0 -1.0; layer 0.01 30.0 -0.01; Case.kolmogorov ] do
                    isBadArgument [ "fromJet"; "chooseBox" ] (fun () -> case |> Dns.run (Dns.cube 12 |> Dns.fromJet))
            }
        ]
