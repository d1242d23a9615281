/// The fit of the rotating law to the shearing boxes. After a change to either, the first test gives the new constants.
module ClosureModel.Tests.LawFitTests

open Expecto
open MathNet.Numerics.LinearAlgebra
open MathNet.Numerics.Optimization
open ClosureModel
open ClosureModel.Model
open ClosureModel.Stars
open ClosureModel.Tests.BoxRuns

let private ofClosure = [ Parameter.C1; Parameter.C2; Parameter.CNu; Parameter.CMuVariance ]

let private shipped: (string * float) list =
    let law = RotatingLaw.Fitted

    [
        for constant in ofClosure do
            string constant, law.Closure.Get constant
        "Sheets", law.Sheets
        "Fingers", law.Fingers
        "Stiffness", law.Stiffness
        "Plumes", law.Plumes
        "FingerShear", law.FingerShear
        "FingerSpin", law.FingerSpin
        "FingerStress", law.FingerStress
        "Jets", law.Jets
        "ThinJets", law.ThinJets
    ]

/// CNuKappa = CNu gives the closure the exact threshold of GSF modes at the equator. The boxes cannot tell CSluggish
/// from CNu, so it keeps the value that other simulations gave it.
let private lawOf (v: float array) =
    let closure =
        (Constants.paper
         |> Constants.withCNuKappa v[2]
         |> Constants.withValue Parameter.CSluggish (Constants.refined.Get Parameter.CSluggish),
         List.indexed ofClosure)
        ||> List.fold (fun constants (i, constant) -> Constants.withValue constant v[i] constants)

    RotatingLaw(closure, v[4], v[5], v[6], v[7], v[8], v[9], v[10], v[11], v[12])

let private layerOf (run: BoxRun) =
    AxisymmetricModes.Of(run.Case, run.Number "shear")

/// Misses in the logarithm, over the scatter of their kind. A floor of 0.01 kappa_T / J lets laminar boxes count.
let private misses (runs: (BoxRun * AxisymmetricModes) list) (law: RotatingLaw) =
    [|
        for run, layer in runs do
            let found = law.At(&layer, 1e30)

            let scatter =
                Map [ "shear", 0.07; "off the equator", 0.4 ]
                |> Map.tryFind run.Kind
                |> Option.defaultValue 0.2

            for predicted, column in [ found.Diffusivity, "D"; found.Viscosity, "nuT" ] do
                if column = "D" || layer.Shear <> 0.0 then
                    log ((predicted + 0.01) / (run.Measured column + 0.01)) / scatter
    |]

[<Tests>]
let tests =
    testList
        "the fit of the rotating law"
        [
            test "a fit to the boxes gives the shipped constants again" {
                let runs = [ for run in withRole "fitted" -> run, layerOf run ]

                let model (logs: Vector<float>) (_: Vector<float>) =
                    Vector.Build.DenseOfArray(misses runs (lawOf (logs.PointwiseExp().ToArray())))

                let start = Vector.Build.DenseOfEnumerable [ for _, value in shipped -> log (1.1 * value) ]
                let zeros = 0.0 * model start start

                let fit =
                    LevenbergMarquardtMinimizer(maximumIterations = 200)
                        .FindMinimum(ObjectiveFunction.NonlinearModel(model, zeros, zeros), start)

                let found = fit.MinimizingPoint.PointwiseExp().ToArray()

                let report =
                    shipped
                    |> List.mapi (fun i (name, _) ->
                        $"%s{name} = %.4g{found[i]} (%.0f{100.0 * fit.StandardErrors[i]} %%)")
                    |> String.concat ", "

                Expect.equal
                    RotatingLaw.Fitted.Closure
                    (lawOf [| for _, value in shipped -> value |]).Closure
                    "the rest"

                for i, (name, value) in List.indexed shipped do
                    Solved.isNear 0.01 value found[i] $"The fit gives %s{report}. So %s{name}"
            }

            test "a third of each kind of box was kept from the fit" {
                for kind, runs in withRole "fitted" @ withRole "unseen" |> List.groupBy _.Kind do
                    let unseen = runs |> List.filter (fun run -> run.Role = "unseen")
                    Expect.isGreaterThanOrEqual (3 * unseen.Length) runs.Length kind
            }

            test "no fitted box counts as extrapolated, and the edges are those of the boxes" {
                let layers = withRole "fitted" |> List.filter (_.IsLaminar >> not) |> List.map layerOf

                for layer in layers do
                    Expect.isLessThan (RotatingLaw.Fitted.At(&layer, 1e30)).Doubt.Decades 0.02 $"{layer}"

                let sheared = layers |> List.filter (fun layer -> layer.Shear <> 0.0)
                let tilted = sheared |> List.filter (fun layer -> layer.Up <> 0.0)

                for name, edge, values in
                    [
                        "J Pr", Doubt.LeastJPrOfShear, sheared |> List.map _.Damping
                        "J Pr of GSF", Doubt.LeastJPrOfGsf, tilted |> List.map _.Damping
                        "q", Doubt.LeastQ, [ for layer in tilted -> 2.0 / layer.North ]
                        "1 / Sc", 1.0 / Doubt.MostSchmidt, [ for layer in layers -> 1.0 / layer.Schmidt ]
                    ] do
                    Solved.isNear 1e-6 edge (List.min values) name
            }
        ]
