/// The unified closure: its terms against their definitions, and its skill on what its fit never saw.
module ClosureModel.Tests.UnifiedTests

open System
open System.IO
open Expecto
open ClosureModel
open ClosureModel.Tests.Solved

let private unified = Case.withConstants Constants.unified

/// The rates of xx, yy, zz and xz over R |S|, as docs/unified.md states them.
let private rates (c: Constants) (at: LocalPoint) (state: LocalState) =
    let r, t = state.Ratios, state.Lambda
    let sharing = c.C2 * t / (1.0 + (c.Get Parameter.CSluggish * at.Epsilon / t) ** 2.0)
    let a = [ for normal in [ r.Xx; r.Yy; r.Zz ] -> normal - 1.0 / 3.0 ]

    let lessTrace (xx, yy, zz, xz) =
        [ for normal in [ xx; yy; zz ] -> normal - (xx + yy + zz) / 3.0 ] @ [ xz ]

    let square =
        lessTrace (a[0] * a[0] + r.Xz * r.Xz, a[1] * a[1], a[2] * a[2] + r.Xz * r.Xz, (a[0] + a[2]) * r.Xz)

    let buoyancy = [ 0.0; 0.0; -4.0 * at.Sigma * r.Zz; -2.0 * at.Sigma * r.Xz ]

    [
        for i, production in List.indexed [ -2.0 * r.Xz; 0.0; 0.0; -r.Zz ] ->
            production + buoyancy[i]
            - (c.C1 * t + at.Epsilon) * [ r.Xx; r.Yy; r.Zz; r.Xz ].[i]
            - sharing * ((a @ [ r.Xz ])[i] + c.Get Parameter.CPressureQuadratic * square[i])
            + c.Get Parameter.CPressureBuoyant * (lessTrace (0.0, 0.0, buoyancy[2], buoyancy[3]))[i]
    ]

[<Tests>]
let tests =
    testList
        "unified"
        [
            test "random local states are realizable, and steady under the manual's equations" {
                let random = Random 4

                for _ in 1..100 do
                    let c =
                        Constants.unified
                            .With(Parameter.CPressureQuadratic, float (random.Next 3) * 0.6)
                            .With(Parameter.CPressureBuoyant, float (random.Next 3))

                    let at = { Sigma = 0.06 * random.NextDouble(); Epsilon = 0.01 * random.NextDouble() }
                    let state = (Local.turbulent c at).Value
                    let r = state.Ratios
                    Expect.isTrue (r.Yy > 0.0 && r.Xz * r.Xz < r.Xx * r.Zz) $"{r} is realizable"
                    Expect.isLessThan (rates c at state |> List.map abs |> List.max) 1e-9 $"the rates with {c}"
            }

            test "it beats the refined closure on unseen layers, and keeps an unseen channel's friction" {
                let score closure =
                    [ "re100-ripe10"; "re50-ripe1"; "re50-ripe20"; "peclet0"; "forcing-jet"; "layered-strong" ]
                    |> List.map storedRun
                    |> List.averageBy (fun run -> Dns.score (Solve.steady (closure run.Case)) run)

                Expect.isLessThan (score unified) (score (Case.withConstants Constants.refined)) "the mean score"
                let channel = Case.channel |> Case.withReynolds 1000.5 |> unified |> Solve.steady
                isNear 0.03 19.982 channel.BulkVelocity "the bulk velocity of Lee and Moser (2015)"
            }

            test "deep in a star it has the viscosity of the shearing boxes, and ends near their threshold" {
                let zone jPr =
                    ZoneConditions(
                        Shear = 1e-5,
                        N2 = 1e-4,
                        ThermalDiffusivity = 1e9,
                        Viscosity = 1e3 * jPr,
                        OuterScale = 1e10
                    )
                    |> Star.mixingAt Constants.unified

                isNear 0.12 0.054 ((zone 1e-7).RatioViscosity / 1e3) "the viscosity in kappa_T / J"
                Expect.isGreaterThan (zone 0.005).TracerDiffusivity 0.0 "where the boxes are turbulent"
                Expect.equal (zone 0.009).TracerDiffusivity 0.0 "where they are laminar"
            }

            test "its further terms move no energy, and count as pressure-strain" {
                let steady = Case.kolmogorov |> Case.withRiPe 10.0 |> Case.withPoints 64 |> unified |> Solve.steady
                let budgets = [ for stress in [ Field.Rxx; Field.Ryy; Field.Rzz ] -> Budget.ofStress stress steady ]
                Expect.isLessThan (abs (budgets |> List.sumBy _.Mean(StressTerm.PressureStrain))) 1e-12 "the trace"
                Expect.isLessThan (budgets |> Seq.collect _.Residual |> Seq.map abs |> Seq.max) 1e-6 "the residual"
            }

            test "a front from weak noise stays realizable, and its run is saved with every constant" {
                let run = Case.tanhFlow 2.0 |> Case.withRiPe 10.0 |> unified |> Solve.evolve [ 3.0; 30.0 ]
                Expect.isGreaterThan run.Final.Energies.Uz2 0.1 "the turbulence"
                Expect.all (run.Profiles |> Seq.collect _.Rzz) (fun variance -> variance >= 0.0) "Rzz"
                let path = Path.GetTempFileName()

                try
                    Run.save path run
                    Expect.equal (Run.load path).Case.Constants Constants.unified "the constants"
                finally
                    File.Delete path
            }
        ]
