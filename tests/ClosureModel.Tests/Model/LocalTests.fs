module ClosureModel.Tests.LocalTests

open Expecto
open FsCheck
open MathNet.Numerics
open ClosureModel
open ClosureModel.Tests.Solved
open ClosureModel.Tests.TextFiles

let private paper = Constants.paper
let private at sigma epsilon = { Sigma = sigma; Epsilon = epsilon }

let private lambda point =
    (Local.turbulent paper point).Value.Lambda

let private roots =
    [
        for row in reference "local.csv" do
            test $"""both roots and the ratios match at sigma {row "sigma"}, epsilon {row "epsilon"}""" {
                let point = at (float (row "sigma")) (float (row "epsilon"))
                let state = (Local.turbulent paper point).Value

                for name, value in
                    [
                        "lambda_turbulent", state.Lambda
                        "lambda_threshold", (Local.threshold paper point).Value.Lambda
                        "r_xx", state.Ratios.Xx
                        "r_zz", state.Ratios.Zz
                        "r_xz", state.Ratios.Xz
                    ] do
                    isNear 1e-10 (float (row name)) value name
            }

        testPropertyWithConfig (seeded 200) "both roots balance the paper's energy equation"
        <| fun (NonNegativeInt a) (PositiveInt b) ->
            let epsilon = 0.2 * 0.7 ** float b
            let sigma = (Local.criticalSigma paper epsilon).Value * (1.0 - 0.8 ** float a)

            for root in [ Local.turbulent; Local.threshold ] do
                let state = (root paper (at sigma epsilon)).Value
                let losses = 4.0 * sigma * state.Ratios.Zz + paper.C1 * state.Lambda + epsilon
                isNear 1e-10 losses (-2.0 * state.Ratios.Xz) "the production"

        testPropertyWithConfig (seeded 200) "the closure's own terms give the cubic's states, or like it none"
        <| fun (DoNotSize(seed: int)) ->
            let random = System.Random seed

            let between least most =
                least * (most / least) ** random.NextDouble()

            let orZero value =
                if random.Next 4 = 0 then 0.0 else value

            let c = paper |> Constants.withC1 (between 0.01 10.0) |> Constants.withC2 (between 0.01 10.0)
            let point = at (orZero (between 1e-4 1.0)) (orZero (between 1e-9 1.0))
            let general = Local.Balance(c, point.Sigma, point.Epsilon)
            Expect.equal (general.Margin > 0.0) (Local.turbulent c point).IsNone "the margin's sign"

            for cubic, found in
                [
                    Local.turbulent c point, Local.StateOf(general.Turbulent())
                    Local.threshold c point, Local.GeneralThreshold(c, point.Sigma, point.Epsilon)
                ] do
                Expect.equal found.HasValue cubic.IsSome "whether there is a state"

                let ratios (state: LocalState) =
                    [ state.Ratios.Xx; state.Ratios.Yy; state.Ratios.Zz; state.Ratios.Xz ]

                for expected in Option.toList cubic do
                    isNear 1e-9 expected.Lambda found.Value.Lambda "lambda"
                    Expect.isLessThan (distance (ratios expected) (ratios found.Value)) 1e-9 "the ratios"

        test "the closed form is the root with no viscosity, and its linear fit shares its ends" {
            let sigmaC = (Local.criticalSigma paper 0.0).Value

            for sigma in [ 0.0; 0.1; 0.27 ] do
                isNear 1e-12 (lambda (at sigma 0.0)) (Local.inviscid paper sigma).Value "lambda"

            Expect.equal (Local.inviscidLinear paper 0.0) (Local.inviscid paper 0.0) "at sigma = 0"
            Expect.equal (Local.inviscidLinear paper sigmaC) (Some 0.0) "at sigma_c"
            Expect.isNone (Local.inviscid paper 0.28) "beyond it"
        }
    ]

let private folds =
    [
        for row in reference "critical_sigma.csv" do
            test $"""the fold matches at epsilon {row "epsilon"}""" {
                let epsilon, expected = float (row "epsilon"), float (row "sigma_c")
                let sigma = (Local.criticalSigma paper epsilon).Value
                isNear 1e-8 expected sigma "sigma_c"
                Expect.isSome (Local.turbulent paper (at sigma epsilon)) "at the fold"
                Expect.isNone (Local.turbulent paper (at (sigma + 1e-9) epsilon)) "just beyond it"

                if epsilon > 0.0 then
                    isNear 1e-8 epsilon (Local.criticalEpsilon paper sigma).Value "epsilon_c"
            }

        test "viscosity or stratification alone can forbid turbulence" {
            Expect.isNone (Local.criticalSigma paper 0.3) "sigma_c"
            Expect.isNone (Local.criticalEpsilon paper 0.3) "epsilon_c"
            Expect.isNone (Local.turbulent paper (at 1e300 1e300)) "far beyond both"
        }

        test "the critical J Pr is the peak of the fold" {
            let jPr epsilon =
                epsilon * (Local.criticalSigma paper epsilon).Value * paper.CNuKappa / paper.CNu

            isNear 1e-4 ([ 0.05..0.001..0.2 ] |> List.map jPr |> List.max) (Local.criticalJPr paper) "J Pr"
        }

        test "a bad parameter is refused by name" {
            for bad in [ -1.0; nan; infinity ] do
                isBadArgument [ "sigma" ] (fun () -> Local.turbulent paper (at bad 0.1))
                isBadArgument [ "epsilon" ] (fun () -> Local.threshold paper (at 0.1 bad))
        }
    ]

let private misprints =
    [
        test "the threshold tends to 3 epsilon^3 / (2 C2), not / (2 C2^2)" {
            isNear 1e-6 (1.5e-24 / paper.C2) (Local.threshold paper (at 0.0 1e-8)).Value.Lambda "lambda_1"
        }

        test "lambda falls with epsilon at half the printed slope" {
            let printed = (3.0 * paper.C1 + paper.C2) / (paper.C1 * (paper.C1 + paper.C2))
            let slope = Differentiate.FirstDerivative((fun epsilon -> lambda (at 0.0 epsilon)), 1e-4)
            isNear 1e-3 (-printed / 2.0) slope "the slope"
        }

        test "C2 / C1 = 1.34 gives r_xz = 0.202, not 0.15" {
            let state = Local.turbulent (paper |> Constants.withC2 (1.34 * paper.C1)) (at 0.0 0.0)
            isNear 1e-3 -0.202 state.Value.Ratios.Xz "r_xz"
        }

        test "kappa = 0.436 gives C1 = 0.417, not 0.41" { isNear 1e-3 0.417 (Calibration.c1 0.436 1.32) "C1" }
    ]

[<Tests>]
let tests =
    testList "local model" [ testList "roots" roots; testList "folds" folds; testList "misprints" misprints ]
