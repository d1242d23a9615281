/// What a user's term can read and be, each against a built-in term or an exact solution.
module ClosureModel.Tests.TermTests

open System
open Expecto
open ClosureModel
open ClosureModel.Model
open ClosureModel.Tests.Solved
open ClosureModel.Tests.TextFiles

let private coarse =
    kolmogorovCase
    |> Case.withPoints 48
    // fsharplint:disable-next-line CanBeReplacedWithComposition
    |> Case.withStratification (fun z -> 1.0 + 0.3 * cos z)

let private withTerm (term: Term) (flow: Case) =
    Case.withConstants (Constants.withTerm term flow.Constants) flow

let private isSameClosure (expected: Case) (actual: Case) =
    for field in [ Field.U; Field.Rxx; Field.Rzz; Field.Rxz ] do
        Expect.isLessThan
            (distance ((Solve.steady expected).Get field) ((Solve.steady actual).Get field))
            1e-7
            $"{field}"

    isNear
        1e-9
        (Transport.local 5.0 expected).RatioViscosity
        (Transport.local 5.0 actual).RatioViscosity
        "the local model"

/// Terms of the kinds that people try, with constants of either sign.
let private candidates =
    [|
        Term.ofFormula "CRapid" 0.0 (fun c at -> -c * at.Production.Deviator)
        Term.ofFormula "CBuoyant" 0.0 (fun c at -> -2.0 * c * at.BuoyantProduction.Deviator)
        Term.ofFormula "CStrain" 0.0 (fun c at -> -0.2 * c * at.R * at.Strain)
        Term.ofFormula "CSlow" 0.0 (fun c at -> -c * at.Turnover * at.Stress.Zz / at.R * at.Stress.Deviator)
        Term.ofHeatFlux "CStir" 0.0 (fun c at i -> -3.0 * c * at.BuoyancyFlux i / (at.L * at.L))
    |]

[<Tests>]
let tests =
    testList
        "terms"
        [
            test "more buoyant production is a larger RiPe, however it is read" {
                let fromFlux (at: Eddies) =
                    Tensor.Of(fun i j ->
                        (if j = 2 then at.BuoyancyFlux i else Formula 0.0)
                        + (if i = 2 then at.BuoyancyFlux j else Formula 0.0))

                for read in [ (fun (at: Eddies) -> at.BuoyantProduction); fromFlux ] do
                    coarse
                    |> withTerm (Term.ofFormula "CMore" 0.5 (fun c at -> c * read at))
                    |> isSameClosure (Case.withRiPe 1.5 coarse)
            }

            test "more damping of the heat flux is a larger CNuKappa, with or without stratification" {
                let damping = Term.ofHeatFlux "CMore" 3.0 (fun c at i -> -0.5 * c * at.BuoyancyFlux i / (at.L * at.L))

                for flow in [ coarse; Case.withRiPe 0.0 coarse ] do
                    withTerm damping flow
                    |> isSameClosure (flow |> Case.withConstants (Constants.withCNuKappa 13.0 Constants.paper))
            }

            test "a term has several constants, and reads the closure's and another term's" {
                let first =
                    Term.ofFormula "CA" 0.1 (fun c at ->
                        -c * at.Constant "CB" * at.Constant Parameter.C2 * at.Turnover * at.Stress)

                let second =
                    Term.ofFormula "CC" 0.2 (fun c at -> -c * at.Constant first.Parameter * at.Turnover * at.Stress)

                let both = coarse |> withTerm (Term.withConstant "CB" 3.0 first) |> withTerm second

                both
                |> isSameClosure (
                    Case.withConstants (Constants.withC1 (0.41 + 0.1 * 3.0 * 0.54 + 0.2 * 0.1) Constants.paper) coarse
                )

                Expect.equal
                    [ for each in both.Constants.Terms[0].Parameters -> Parameter.name each ]
                    [ "CA"; "CB" ]
                    "the names"

                isBadArgument [ "CA reads the constant CB" ] (fun () -> Solve.steady (withTerm first coarse))

                isBadArgument [ "both have the constant CB" ] (fun () ->
                    both |> withTerm (Term.withConstant "CB" 1.0 second))
            }

            test "a flux down the gradient, and a drift along z, solve the equation of advection and diffusion" {
                // With no shear and almost no decay, R = 1 + a cos z becomes 1 + a exp(-D t) cos(z - v t).
                let still = Constants.paper.WithC1(1e-6).WithCNu(0.0).WithCTurb 0.0

                let flow =
                    Case.ofForcing Math.Tau (fun _ -> 0.0)
                    |> withL 1e3
                    |> Case.withRiPe 0.0
                    |> Case.withReynolds 1e9
                    |> Case.withConstants still
                    |> Case.withTolerance 1e-7

                let z = [| for i in 0..255 -> Math.Tau * float i / 256.0 |]
                // fsharplint:disable-next-line CanBeReplacedWithComposition
                let wave = z |> Array.map (fun z -> 1.0 + 0.5 * cos z)

                let start =
                    Table.ofColumns [ "z", z; "U", Array.zeroCreate 256; "Rxx", wave; "Ryy", wave; "Rzz", wave ]
                    |> Table.toProfile "z" flow

                let spreading = Term.ofFlux "CSpread" 0.3 (fun c at -> -c * at.StressGradient)

                for drift in
                    [
                        Term.ofFlux "CDrift" 0.7 (fun c at -> c * at.Stress)
                        Term.ofFormula "CDrift" 0.7 (fun c at -> -c * at.StressGradient)
                    ] do
                    let later =
                        (flow
                         |> withTerm spreading
                         |> withTerm drift
                         |> Case.withStart start
                         |> Solve.evolve [ 2.0 ])
                            .Final

                    Expect.isLessThan
                        (distance [ for z in z -> 1.0 + 0.5 * exp -0.6 * cos (z - 1.4) ] later.Ryy)
                        1e-4
                        "Ryy"
            }

            test "a flux conserves the energy, between open ends too, and does nothing in a uniform layer" {
                let spreading =
                    Term.ofFlux "CSpread" 0.2 (fun c at ->
                        -c * sqrt at.R * at.L * (at.StressGradient + 0.01 * at.Stress))

                for flow in
                    [
                        Case.kolmogorov
                        Case.ofShear 4.0 (fun z -> 2.0 + z * z) |> Case.withEddyScale (EddyScale.theoretical 2.0)
                    ] do
                    let own = flow |> Case.withPoints 45 |> withTerm spreading
                    let budget = own |> Solve.steady |> Budget.ofProfile
                    let largest = budget.Get BudgetTerm.AddedTerms |> Seq.map abs |> Seq.max
                    Expect.isGreaterThan largest (0.01 * budget.Mean BudgetTerm.Production) "the term acts"
                    Expect.isLessThan (abs (budget.Mean BudgetTerm.AddedTerms)) (1e-12 * largest) "its mean"
                    isNear 1e-9 (Transport.local 5.0 flow).Speed (Transport.local 5.0 own).Speed "the local model"

                isBadArgument [ "CSpread"; "flux" ] (fun () ->
                    ToyStar.star
                    |> Star.withConstants (Constants.withTerm spreading Constants.paper)
                    |> Star.nonlocalMixing)
            }

            test "the descent finds the states that the brackets find, and only true ones" {
                let random = Random 2

                let between (least: float) (most: float) =
                    least * (most / least) ** random.NextDouble()

                let sometimes (value: float) =
                    if random.Next 4 = 0 then value * float (2 * random.Next 2 - 1) else 0.0

                let found =
                    [
                        for draw in 1..1500 do
                            let term = candidates[draw % candidates.Length]

                            let c =
                                (if random.Next 2 = 0 then Constants.paper else Constants.refined)
                                    .WithTerm(term.WithConstant(term.Name, random.NextDouble() - 0.3))

                            let layer =
                                UniformLayer(
                                    float (2 * random.Next 2 - 1),
                                    between 1e-2 10.0,
                                    (if draw % 7 = 0 then 0.0 else between 1e-6 0.03),
                                    1.0,
                                    North = sometimes (between 1e-2 1.0),
                                    Up = sometimes (between 1e-2 0.3)
                                )

                            let balance = RecordedBalance(c, layer)
                            let quick, plain = balance.Turbulent(), balance.Search()

                            if quick.HasValue && not plain.HasValue then
                                // Brackets can miss a state beside unrealizable moments, so the energy's balance decides.
                                let gain (factor: float) =
                                    balance.Gain(factor * quick.Value.Turnover)

                                Expect.isTrue
                                    (not layer.IsPlain && gain 0.9999 > 0.0 && gain 1.0001 < 0.0)
                                    $"the state of {layer} with {c}"

                            if plain.HasValue then
                                Expect.isTrue quick.HasValue $"whether {layer} has a state with {c}"

                                isNear
                                    1e-8
                                    plain.Value.Turnover
                                    quick.Value.Turnover
                                    $"the turnover of {layer} with {c}"

                                plain.Value
                    ]

                Expect.isGreaterThan found.Length 500 "the turbulent draws"
                Expect.isLessThan found.Length 1400 "the laminar ones"
            }
        ]
