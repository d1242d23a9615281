module ClosureModel.Tests.InvariantTests

open System
open Expecto
open FsCheck
open ClosureModel
open ClosureModel.Tests.Solved

/// A lopsided turbulent flow on 64 points, as a function of a map of z and a factor on the forcing.
let private lopsided (seed: int) =
    let random = Random seed
    let second, phase = 0.6 * random.NextDouble(), Math.Tau * random.NextDouble()
    let riPe = 10.0 ** random.NextDouble()
    let scale = if random.Next 2 = 0 then EddyScale.constant 0.7 else EddyScale.prognostic 3.0

    fun (map: float -> float) sign ->
        Case.ofForcing Math.Tau (fun z -> sign * (sin (map z) + second * sin (2.0 * map z + phase)))
        |> Case.withRiPe riPe
        |> Case.withEddyScale scale
        |> Case.withPoints 64
        |> Case.withPerturbation 1.0

let private property name check =
    testPropertyWithConfig (seeded 8) name (fun (DoNotSize(seed: int)) -> check (lopsided seed): unit)

let private evolved (flow: Case) = (Solve.evolve [ 3.0 ] flow).Final

let private energyTerms =
    [
        BudgetTerm.Production
        BudgetTerm.Buoyancy
        BudgetTerm.Cascade
        BudgetTerm.ViscousDamping
        BudgetTerm.Diffusion
        BudgetTerm.CompositionBuoyancy
    ]

let private forces =
    [ BudgetTerm.Forcing; BudgetTerm.ViscousForce; BudgetTerm.TurbulentForce; BudgetTerm.CoriolisForce ]

let private total (terms: BudgetTerm list) (budget: Budget) =
    [ for i in 0 .. budget.Z.Length - 1 -> terms |> List.sumBy (fun term -> budget.Get(term)[i]) ]

let private closesWhenSteady (flow: Case) =
    let budget = flow |> Solve.steady |> Budget.ofProfile

    for terms in [ forces; energyTerms ] do
        let largest = terms |> Seq.collect budget.Get |> Seq.map abs |> Seq.max
        Expect.isLessThan (total terms budget |> List.map abs |> List.max) (1e-6 * largest) "the imbalance"

    isNear 1e-7 budget.Input (budget.MeanFlowDissipation + budget.Mean BudgetTerm.Production) "the mean flow's losses"

let private budgets =
    [
        property "the terms add up to the rates of the equations" (fun flow ->
            let budget = flow id 1.0 |> evolved |> Budget.ofProfile
            Expect.isLessThan (distance (budget.Get BudgetTerm.Acceleration) (total forces budget)) 1e-10 "momentum"
            Expect.isLessThan (distance (budget.Get BudgetTerm.Growth) (total energyTerms budget)) 1e-10 "energy")

        property "the energy changes at the rate that the budget gives, and momentum is conserved" (fun flow ->
            let run = flow id 1.0 |> Case.withTolerance 1e-7 |> Solve.evolve [ 4.99; 5.0; 5.01 ]

            let energy time =
                let e = (Run.at time run).Energies in (e.Ux2 + e.Uy2 + e.Uz2) / 2.0

            let budget = run |> Run.at 5.0 |> Budget.ofProfile
            let gain = budget.Input - budget.MeanFlowDissipation + List.sumBy budget.Mean energyTerms.Tail
            isNear 1e-3 ((energy 5.01 - energy 4.99) / 0.02) gain "the rate"
            Expect.isLessThan (abs run.Final.BulkVelocity) 1e-10 "the momentum")

        property "a steady state's budgets close" (fun flow -> closesWhenSteady (flow id 1.0))

        test "the terms stay finite where the stresses have all but underflowed" {
            let budget =
                (Case.tanhFlow 50.0 |> Case.withRiPe 10.0 |> Solve.evolve [ 100.0 ]).Final
                |> Budget.ofProfile

            Expect.isLessThan (distance (budget.Get BudgetTerm.Growth) (total energyTerms budget)) 1e-10 "energy"
        }

        test "the budgets close between walls, and under a prescribed shear" {
            for flow in [ Case.channel; Case.couette |> Case.withRiPe 3.0; Case.ofShear 4.0 (fun z -> 5.0 + z) ] do
                closesWhenSteady flow
        }
    ]

let private symmetries =
    [
        property "shifting the forcing shifts the answer" (fun flow ->
            for solve in [ Solve.steady; evolved ] do
                let plain, shifted = solve (flow id 1.0), solve (flow (fun z -> z + Math.Tau * 5.0 / 64.0) 1.0)

                for field in mainFields do
                    let expected = [ for i in 0..63 -> plain.Get(field)[(i + 5) % 64] ]
                    Expect.isLessThan (distance expected (shifted.Get field)) 1e-6 $"{field}")

        property "mirroring the forcing in z and in x mirrors the answer" (fun flow ->
            for solve in [ Solve.steady; evolved ] do
                let plain, mirrored = solve (flow id 1.0), solve (flow (~-) -1.0)

                for field in mainFields do
                    let sign = if field = Field.U then -1.0 else 1.0
                    let expected = [ for i in 0..63 -> sign * plain.Get(field)[(64 - i) % 64] ]
                    Expect.isLessThan (distance expected (mirrored.Get field)) 1e-6 $"{field}")

        property "more output times change nothing at all" (fun flow ->
            let many = flow id 1.0 |> Solve.evolve [ 0.0..0.125..7.0 ] |> Run.at 3.0
            Expect.equal (profileDistance (evolved (flow id 1.0)) many) 0.0 "the distance")

        property "a steady state stays put when evolved" (fun flow ->
            let steady = Solve.steady (flow id 1.0)
            let later = (flow id 1.0 |> Case.withStart steady |> Solve.evolve [ 100.0 ]).Final
            Expect.isLessThan (profileDistance steady later) 1e-6 "the distance")

        // The cusp of L_theor at a zero of the shear can give a coarse grid two steady states.
        property "with a constant L, an evolution ends on the steady state" (fun flow ->
            let flow = flow id 1.0 |> withL 0.7

            Expect.isLessThan
                (profileDistance (Solve.steady flow) (Solve.evolve [ 1e4 ] flow).Final)
                1e-5
                "the distance")

        testPropertyWithConfig (seeded 70) "a random case gives realizable stresses, or a failure that keeps them"
        <| fun (DoNotSize(seed: int)) ->
            let flow = Benchmarks.RandomCases.Draw seed
            let flow = flow |> Case.withPoints (min flow.Points 47)
            let stateOf = Result.defaultWith (fun (failure: SolveException) -> failure.LastProfile)
            Expect.isTrue (Solve.evolve [ 1.0; 100.0 ] flow |> _.Profiles |> Seq.forall isRealizable) $"evolving {flow}"
            Expect.isTrue (Solve.trySteady flow |> stateOf |> isRealizable) $"solving {flow}"

        test "a variance that is drained to zero does not shorten the steps" {
            for seed in [ 2245; 3888 ] do
                let run = Benchmarks.RandomCases.Draw seed |> Case.withMaxSteps 20_000 |> Solve.evolve [ 100.0 ]
                Expect.isTrue (isRealizable run.Final) $"seed %d{seed}"
        }

        test "a search whose steps no longer change the time gives no mean over a span of zero" {
            for seed in [ 2892; 3479 ] do
                match Solve.trySteady (Benchmarks.RandomCases.Draw(seed).With(null, null)) with
                | Error failure when failure.Cause = SolveFailure.Stalled ->
                    Expect.isTrue (isRealizable failure.LastProfile && isNull failure.MeanProfile) "what it holds"
                | Error failure -> Expect.isTrue (isRealizable failure.MeanProfile) failure.Message
                | Ok steady -> failtest $"It found {steady}"
        }
    ]

[<Tests>]
let tests = testList "invariants" (budgets @ symmetries)
