/// The refined closure: its terms against the paper's, and its skill on runs that its fit never saw.
module ClosureModel.Tests.RefinedTests

open System
open Expecto
open ClosureModel
open ClosureModel.Tests.Solved
open ClosureModel.Tests.TextFiles

let private refined = Case.withConstants Constants.refined

[<Tests>]
let tests =
    testList
        "refined"
        [
            test "a local state is the paper's, with C2 lowered as its own turnover asks" {
                let c = Constants.refined
                let at = { Sigma = 0.05; Epsilon = 0.01 }
                let state = (Local.turbulent c at).Value
                let share = 1.0 / (1.0 + (Constants.get Parameter.CSluggish c * at.Epsilon / state.Lambda) ** 2.0)
                let papers = (Local.turbulent (Constants.paper.WithC1(c.C1).WithC2(share * c.C2)) at).Value
                Expect.isLessThan share 0.995 "the share of C2"
                isNear 1e-9 papers.Lambda state.Lambda "lambda"
                isNear 1e-9 papers.Ratios.Zz state.Ratios.Zz "r_zz"
            }

            test "the fast path for stars finds the states of the general one, and ends at the same fold" {
                let random = Random 1

                let scaled value =
                    value * 30.0 ** (2.0 * random.NextDouble() - 1.0)

                for draw in 0..20 do
                    let c =
                        if draw = 0 then
                            Constants.refined
                        else
                            Constants.refined
                                .WithC1(scaled 0.3)
                                .WithC2(scaled 1.0)
                                .With(Parameter.CSluggish, scaled 1.0)

                    let sigma = random.NextDouble() * (Local.criticalSigma c 0.0).Value
                    let fold = Local.CriticalEpsilon(c, sigma).Value

                    for part in [ 0.0; 1e-6; 0.5; 0.9999; 1.0001; 2.0; 1e3 ] do
                        let isKnown, fast = Model.LocalDescent.TryTurbulent(c, sigma, part * fold)
                        Expect.isTrue (isKnown || draw > 0) "the refined constants never need the general path"

                        if isKnown then
                            Expect.equal fast.HasValue (part < 1.0) $"a state at %g{part} of the fold, with {c}"

                        if isKnown && fast.HasValue then
                            let general = Local.Turbulent(c, sigma, part * fold).Value
                            isNear 1e-9 general.Lambda fast.Value.Lambda "lambda"
                            isNear 1e-9 general.Ratios.Xz fast.Value.Ratios.Xz "r_xz"
            }

            test "CZahn moves the bound on L, in a column and in a star" {
                let c = Constants.paper |> Constants.withValue Parameter.CZahn 0.5

                let steady =
                    Case.ofShear 4.0 (fun _ -> 2.0)
                    |> Case.withReynolds 1e4
                    |> Case.withRiPe 8.0
                    |> Case.withConstants c
                    |> Solve.steady

                isNear 1e-6 (1.0 / (1.0 / 2.0 + 0.5 * 2.0)) steady.L[100] "L in the column"

                let zone =
                    ZoneConditions(
                        Shear = 1e-5,
                        N2 = 1e-6,
                        ThermalDiffusivity = 1e9,
                        Viscosity = 10.0,
                        OuterScale = 1e10
                    )

                isNear 1e-9 (1.0 / (1e-10 + 0.5e-5)) (Star.mixingAt c zone).L "L in the star"
            }

            test "it grows turbulent from a weak start, and stays realizable" {
                let run = Case.tanhFlow 2.0 |> Case.withRiPe 10.0 |> refined |> Solve.evolve [ 1.0 .. 40.0 ]
                Expect.isGreaterThan run.Final.Energies.Uz2 0.1 "the turbulence"

                for p in run.Profiles do
                    for j in 0 .. p.Z.Length - 1 do
                        let isRealizable =
                            p.Ryy[j] >= 0.0 && p.Rzz[j] >= 0.0 && p.Rxz[j] ** 2.0 <= 1.000001 * p.Rxx[j] * p.Rzz[j]

                        Expect.isTrue isRealizable $"at t = %g{p.Time} and z = %g{p.Z[j]}"
            }

            test "it has under half the paper's score on runs that it never saw" {
                for name in [ "re100-ripe10"; "re50-ripe1" ] do
                    let run = storedRun name

                    let score closure =
                        run |> Dns.score (Solve.steady (closure run.Case))

                    Expect.isLessThan (score refined) (min 0.15 (0.5 * score id)) name
            }

            test "it keeps the channel's bulk velocity and the threshold" {
                for row in reference "channel.csv" do
                    let channel = Case.channel |> Case.withReynolds (float (row "re_tau")) |> refined |> Solve.steady
                    isNear 0.03 (float (row "dns_bulk")) (Profile.bulkVelocity channel) (row "re_tau")

                Expect.floatClose
                    { absolute = 0.002; relative = 0.0 }
                    (Local.criticalJPr Constants.refined)
                    0.007
                    "J Pr"
            }

            test "the score is the mean relative error, whatever the grid or the drift" {
                let run = storedRun "re50-ripe1"

                let scaled =
                    Table.ofProfile run.Mean
                    |> Table.mapColumn "Rzz" ((*) 1.4)
                    |> Table.mapColumn "U" (fun u -> 0.8 * u + 5.0)

                isNear 1e-3 ((0.4 + 0.2) / 4.0) (run |> Dns.score (Table.toProfile "Z" run.Case scaled)) "the score"
                isBadArgument [ "boundary Walls" ] (fun () -> run |> Dns.score (Solve.steady Case.couette))

                for data in Observations.ofDns run do
                    isNear
                        1e-12
                        1.0
                        (Seq.map2 (fun weight value -> weight * value * value) data.Weights data.Values |> Seq.sum)
                        "the weights"
            }

            test "a fit with a threshold recovers the constants that made its data" {
                let truth = Constants.paper.WithC1(0.3).WithCNuKappa 7.0
                let case = kolmogorovCase |> Case.withRiPe 10.0 |> Case.withPoints 32
                let steady = case |> Case.withConstants truth |> Solve.steady
                let data = [ for field in [ Field.U; Field.Rzz ] -> case, Observations.ofProfile field steady ]

                let fit =
                    data
                    |> Fit.constantsWithThreshold (Local.criticalJPr truth) [ Parameter.C1; Parameter.CNuKappa ]

                for constant in [ Parameter.C1; Parameter.CNuKappa; Parameter.CNu ] do
                    isNear 1e-5 (truth.Get constant) (fit.Constants.Get constant) $"%O{constant}"

                isBadArgument [ "CNu"; "threshold" ] (fun () ->
                    data |> Fit.constantsWithThreshold 0.007 [ Parameter.CNu ])
            }
        ]
