module ClosureModel.Tests.ModelledStressTests

open System
open Expecto
open ClosureModel
open ClosureModel.Tests.Simulated

let private paper = Constants.paper

/// The paper's equation (33) for Rzz, but for its buoyancy and diffusion.
let private expectPapersTerms (reynolds: float) (length: float) (profile: Profile) (budget: StressBudget) =
    for j in 0 .. profile.Z.Length - 1 do
        let rzz, r = profile.Rzz[j], profile.Rxx[j] + profile.Ryy[j] + profile.Rzz[j]
        let turnover = sqrt r / length
        let dissipation = -(paper.C1 * turnover + paper.CNu / (reynolds * length ** 2.0)) * rzz

        Expect.floatClose
            (within 1e-6)
            budget.PressureStrain[j]
            (-paper.C2 * turnover * (rzz - r / 3.0))
            "pressure-strain"

        Expect.floatClose (within 1e-6) budget.Dissipation[j] dissipation "dissipation"

[<Tests>]
let tests =
    testList
        "the closure's stress budgets"
        [
            test "they are the paper's terms, and have no error bars" {
                let steady = Case.kolmogorov |> Case.withEddyScale (EddyScale.constant 1.0) |> Solve.steady
                let budget = steady |> Budget.ofStress Field.Rzz
                expectPapersTerms steady.Case.Reynolds 1.0 steady budget

                expectRefusal<InvalidOperationException> "the closure's" (fun () ->
                    budget.StandardError StressTerm.Production)
            }

            test "they balance in a steady state, with walls, rotation, composition or a term of your own" {
                let drag = Term.ofFormula "CDrag" 0.05 (fun c e -> -c * e.Turnover * e.Stress)

                for flow in
                    [
                        Case.couette |> Case.withRiPe 10.0 |> Case.withConstants Constants.refined
                        Case.kolmogorov |> Case.withRotation 0.1 30.0 |> Case.withComposition 0.05 1.0
                        Case.kolmogorov |> Case.withConstants (paper |> Constants.withTerm drag)
                    ] do
                    let steady = Solve.steady flow
                    let scale = (steady |> Budget.ofStress Field.Rxx).Production |> Seq.max

                    for stress in StressBudget.Stresses do
                        let budget = steady |> Budget.ofStress stress

                        for value in Seq.append budget.Residual (budget.Get StressTerm.Growth) do
                            Expect.floatClose (within (1e-4 * scale)) value 0.0 $"{stress} of {flow}"
            }

            test "on a simulation they take its stresses and 1.5 l_e, by the call that says so alone" {
                let dns = turbulent.Value
                let budget = dns |> Budget.ofClosureOnSimulation id Field.Rzz
                expectPapersTerms case.Reynolds (1.5 * dns.EddyScale) dns.Mean budget
                Expect.isFalse budget.IsMeasured "whether it passes for a measurement"
                expectRefusal<ArgumentException> "ofClosureOnSimulation" (fun () -> Budget.ofStress Field.Rzz dns.Mean)

                expectRefusal<ArgumentException> "height" (fun () ->
                    Budget.ofClosureOnSimulation (fun _ -> Case.couette) Field.Rzz dns)
            }
        ]
