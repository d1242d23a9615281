module ClosureModel.Tests.FormulaTests

open System
open Expecto
open ClosureModel
open ClosureModel.Tests.Solved
open ClosureModel.Tests.TextFiles

let private coarse = kolmogorovCase |> Case.withPoints 48

let private withFormula formula =
    Case.withEddyScale (EddyScale.ofFormula formula)

let private withTerm term =
    Case.withConstants (Constants.withTerm term Constants.paper)

let private rapid value =
    Term.ofFormula "CRapid" value (fun c at -> -c * at.Production.Deviator)

/// More of a term that the closure has, so that a larger C1 gives the same.
let private cascade = Term.ofFormula "CMore" 0.1 (fun c at -> -c * at.Turnover * at.Stress)

let private scales =
    [
        test "L_theor as a formula gives what the built-in one gives" {
            let flow = Case.ofShear 4.0 (fun z -> 2.0 + z * z) |> Case.withPoints 48
            let own = flow |> withFormula (fun at -> 1.0 / (0.5 + sqrt (at.RiPe / abs at.Shear)))
            let theirs = flow |> Case.withEddyScale (EddyScale.theoretical 2.0) |> Case.withPoints 48
            Expect.isLessThan (profileDistance (Solve.steady theirs) (Solve.steady own)) 1e-7 "the steady state"

            isNear
                1e-9
                (Transport.local -3.0 theirs).SlopeViscosity
                (Transport.local -3.0 own).SlopeViscosity
                "the slope"
        }

        test "powers, exp, log, sin, cos, tanh, abs, min, max and if mean what they do for numbers" {
            let recorded (at: MeanStateAtHeight) =
                let x = at.Z - 2.0
                let bend = if x > Formula 1.0 then log (at.Z + 1.0) else at.Z ** 1.7

                max (min (exp -(x ** 2.0)) (Formula 0.8)) (0.1 * abs x)
                + 0.1 * bend
                + 0.01 * pown x 2
                + at.Viscosity ** at.Z
                + 0.01 * sin x * cos at.Z * tanh x

            let plain (z: float) =
                let x = z - 2.0
                let bend = if x > 1.0 then log (z + 1.0) else z ** 1.7

                max (min (exp -(x ** 2.0)) 0.8) (0.1 * abs x)
                + 0.1 * bend
                + 0.01 * pown x 2
                + 0.01 ** z
                + 0.01 * sin x * cos z * tanh x

            let start = (coarse |> withFormula recorded |> Solve.evolve [ 0.0 ]).Final
            Expect.isLessThan (distance (Seq.map plain start.Z) start.L) 1e-14 "L"
        }

        test "a NaN is reported from either side of max, min or a comparison" {
            let choices: (Formula -> Formula -> Formula) list =
                [
                    max
                    min
                    (fun a b -> Formula.Max(a, b))
                    (fun a b -> Formula.Min(a, b))
                    fun a b -> if a > b then Formula 0.5 else Formula 0.6
                ]

            for choose in choices @ [ for choose in choices -> fun a b -> choose b a ] do
                let flow = coarse |> withFormula (fun at -> choose (Formula 0.3) (sqrt at.Shear))
                isBadArgument [ "NaN"; "z = " ] (fun () -> Solve.evolve [ 0.0 ] flow)
                isBadArgument [ "NaN" ] (fun () -> Transport.local -1.0 flow)
        }

        test "a long formula gives its answer, and one beyond the limit is refused" {
            let long (count: int) (x: 'T) (add: 'T -> float -> 'T) = Seq.fold add x (Seq.init count float)

            let formula count (at: MeanStateAtHeight) =
                long count (Formula 0.5) (fun sum k -> sum + 1e-5 * tanh (at.Z + 1e-4 * k))

            let start = (coarse |> withFormula (formula 8000) |> Solve.evolve [ 0.0 ]).Final
            let expected = [ for z in start.Z -> long 8000 0.5 (fun sum k -> sum + 1e-5 * tanh (z + 1e-4 * k)) ]
            Expect.isLessThan (distance expected start.L) 1e-13 "L"
            isBadArgument [ "limit is 200000" ] (fun () -> EddyScale.ofFormula (formula 60_000))
        }

        test "a record gives the same bits before and after it becomes machine code" {
            let record =
                Numerics.Recording.Of(
                    2,
                    fun (x: Formula array) ->
                        [|
                            exp x[0] / (1.0 + x[1] * x[1]) - sin x[0] * cos x[1]
                            Formula.Max(log (abs x[0]), sqrt (abs x[1])) - tanh x[0]
                        |]
                )

            let random = Random 1
            let points = List.init 100 (fun _ -> [| random.NextDouble() - 0.5; 4.0 * random.NextDouble() - 2.0 |])

            let values () =
                [
                    for point in points do
                        let found = Array.zeroCreate<float> 2
                        record.Evaluate(ReadOnlySpan point, Span found)
                        found
                ]

            let interpreted = values ()
            values () |> ignore
            Expect.equal (values ()) interpreted "the values"
        }

        test "a length that is negative or NaN is reported with its place, at the start or later" {
            let words = [ "formula of the eddy scale"; "z = " ]
            isBadArgument ("gives -" :: words) (fun () -> coarse |> withFormula (fun at -> 3.0 - at.Z) |> Solve.steady)

            isBadArgument ("NaN" :: words) (fun () ->
                coarse |> withFormula (fun at -> sqrt at.Shear) |> Solve.evolve [ 1.0 ])

            isBadArgument words (fun () -> coarse |> withFormula (fun at -> at.Shear) |> Transport.local -1.0)

            // The flow speeds up from rest, until its shear passes 2.
            let rest =
                Case.ofForcing Math.Tau (fun _ -> 0.0)
                |> Case.withPerturbation 0.0
                |> Solve.evolve [ 0.0 ]

            for formula in [ (fun (at: MeanStateAtHeight) -> 2.0 - at.Shear); (fun at -> sqrt (2.0 - at.Shear)) ] do
                isBadArgument words (fun () ->
                    coarse |> withFormula formula |> Case.withStart rest.Final |> Solve.evolve [ 9.0 ])
        }
    ]

let private terms =
    [
        test "a further cascade is a larger C1 in the column, the local model, the budget and a star" {
            let larger = Constants.withC1 0.51 Constants.paper
            let own, theirs = withTerm cascade coarse, Case.withConstants larger coarse
            let steady, expected = Solve.steady own, Solve.steady theirs
            Expect.isLessThan (profileDistance expected steady) 1e-7 "the steady state"

            let evolved flow =
                (flow |> Case.withTolerance 1e-7 |> Solve.evolve [ 2.0 ]).Final

            Expect.isLessThan (profileDistance (evolved theirs) (evolved own)) 1e-6 "the evolution"

            isNear
                1e-9
                (Transport.local 5.0 theirs).RatioViscosity
                (Transport.local 5.0 own).RatioViscosity
                "the viscosity"

            isNear 1e-8 (Local.criticalJPr larger) (Local.criticalJPr own.Constants) "the critical J Pr"
            let budget = Budget.ofProfile steady
            isNear 1e-9 (budget.Mean BudgetTerm.Cascade / 4.1) (budget.Mean BudgetTerm.AddedTerms) "the term's energy"

            let speeds constants =
                ToyStar.star |> Star.withConstants constants |> Star.mixing |> List.map _.Speed

            Expect.isLessThan (distance (speeds larger) (speeds own.Constants)) 1e-8 "the star"
        }

        test "the rapid term gives the closed form of an unstratified, inviscid shear" {
            // There production is C1 lambda, r_zz = (C2 + C C1) / 3 (C1 + C2), and lambda^2 = 2 (1 - C) r_zz / C1 (C1 + C2).
            let state =
                (Local.turbulent (Constants.withTerm (rapid 0.6) Constants.paper) { Sigma = 0.0; Epsilon = 0.0 }).Value

            let zz = (0.54 + 0.6 * 0.41) / (3.0 * 0.95)
            isNear 1e-10 zz state.Ratios.Zz "r_zz"
            isNear 1e-10 (sqrt (2.0 * 0.4 * zz / (0.41 * 0.95))) state.Lambda "lambda"
        }

        test "a fit recovers a term's constant, under its name" {
            let observed = withTerm (rapid 0.45) coarse |> Solve.steady |> Observations.ofProfile Field.Rzz
            let fit = Fit.constants [ (rapid 0.2).Parameter ] [ withTerm (rapid 0.2) coarse, observed ]
            isNear 1e-6 0.45 fit.Constants.Terms[0].Value "the constant"
            Expect.stringStarts (string fit) "CRapid = 0.45" "the text"

            isBadArgument [ "CRapid"; "one of C1" ] (fun () ->
                Fit.constants [ (rapid 0.2).Parameter ] [ coarse, observed ])
        }

        test "a term may divide by R, even on a wall, and draws of the constants keep it" {
            let term =
                Term.ofFormula "CSlow" 0.1 (fun c at -> -c * at.Turnover * at.Stress.Zz / at.R * at.Stress.Deviator)

            let constants = Constants.withTerm term Case.channel.Constants
            let steady = Case.channel |> Case.withPoints 48 |> Case.withConstants constants |> Solve.steady
            Expect.isTrue (isRealizable steady) "the channel"
            Expect.all (Uncertainty.Draw(3, 1, constants)) (fun drawn -> List.ofSeq drawn.Terms = [ term ]) "the draws"
        }

        test "a term that is NaN, unsymmetric or badly named is refused" {
            let bad = withTerm (Term.ofFormula "CBad" 1.0 (fun c at -> c * log at.Shear * at.Stress)) coarse
            isBadArgument [ "CBad"; "z = " ] (fun () -> Solve.evolve [ 1.0 ] bad)
            isBadArgument [ "CBad"; "S = -1" ] (fun () -> Transport.local -1.0 bad)
            isBadArgument [ "CSkew"; "xy" ] (fun () -> Term.ofFormula "CSkew" 1.0 (fun c _ -> Tensor.Of(fun _ _ -> c)))

            for name in [ "C1"; "my term"; ""; null ] do
                isBadArgument [ "name is" ] (fun () -> Term.ofFormula name 1.0 (fun _ at -> at.Stress))
        }
    ]

[<Tests>]
let tests = testList "formulas" (scales @ terms)
