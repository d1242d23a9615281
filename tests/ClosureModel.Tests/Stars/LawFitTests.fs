/// The fit of the rotating law to the shearing boxes. After a change to either, the first test gives the new constants.
module ClosureModel.Tests.LawFitTests

open Expecto
open MathNet.Numerics.LinearAlgebra
open MathNet.Numerics.Optimization
open ClosureModel
open ClosureModel.Model
open ClosureModel.Stars
open ClosureModel.Tests.BoxRuns

let private shipped: (string * float) list =
    let law = RotatingLaw.Fitted

    [
        "Sheets", law.Sheets
        "Fingers", law.Fingers
        "Stiffness", law.Stiffness
        "Plumes", law.Plumes
        "FingerShear", law.FingerShear
        "FingerSpin", law.FingerSpin
        "FingerStress", law.FingerStress
        "Strength", law.Jets.Strength
        "Mixing", law.Jets.Mixing
        "Prograde", law.Jets.Prograde
        "FastSpin", law.Jets.FastSpin
        "FastSpinOfMixing", law.Jets.FastSpinOfMixing
        "Viscous", law.Jets.Viscous
        "Buoyant", law.Jets.Buoyant
    ]

let private lawOf (closure: Constants) (v: float array) =
    RotatingLaw(closure, v[0], v[1], v[2], v[3], v[4], v[5], v[6], JetLaw(v[7], v[8], v[9], v[10], v[11], v[12], v[13]))

let private layerOf (run: BoxRun) =
    AxisymmetricModes.Of(run.Case, run.Number "shear")

/// Misses in the logarithm, over the scatter of their kind. A floor of 0.01 kappa_T / J lets laminar boxes count.
let private misses (runs: (BoxRun * AxisymmetricModes) list) (law: RotatingLaw) =
    [|
        for run, layer in runs do
            let found = law.At(&layer, 1e30)

            let scatter = if run.Kind = "shear" then 0.07 else 0.2

            for predicted, column in [ found.Diffusivity, "D"; found.Viscosity, "nuT" ] do
                if column = "D" || layer.Shear <> 0.0 then
                    log ((predicted + 0.01) / (run.Measured column + 0.01)) / scatter
    |]

/// The positive numbers that make the best law, and their relative errors.
let private fitted (start: float list) (law: float array -> RotatingLaw) =
    let runs = [ for run in withRole "fitted" -> run, layerOf run ]

    let model (logs: Vector<float>) (_: Vector<float>) =
        Vector.Build.DenseOfArray(misses runs (law (logs.PointwiseExp().ToArray())))

    let start = Vector.Build.DenseOfEnumerable [ for value in start -> log (1.1 * value) ]
    let zeros = 0.0 * model start start

    let fit =
        LevenbergMarquardtMinimizer(maximumIterations = 200)
            .FindMinimum(ObjectiveFunction.NonlinearModel(model, zeros, zeros), start)

    fit.MinimizingPoint.PointwiseExp().ToArray(), fit.StandardErrors

[<Tests>]
let tests =
    testList
        "the fit of the rotating law"
        [
            test "a fit to the boxes gives the shipped constants again" {
                let found, errors = fitted (List.map snd shipped) (lawOf Constants.box)

                let report =
                    shipped
                    |> List.mapi (fun i (name, _) -> $"%s{name} = %.4g{found[i]} (%.0f{100.0 * errors[i]} %%)")
                    |> String.concat ", "

                for i, (name, value) in List.indexed shipped do
                    Solved.isNear 0.01 value found[i] $"The fit gives %s{report}. So %s{name}"
            }

            // CNuKappa = CNu gives the closure the exact threshold of GSF modes at the equator.
            test "the closure's released constants are within two standard errors of a fit that frees them" {
                let free = [ Parameter.C1; Parameter.C2; Parameter.CNu; Parameter.CMuVariance ]

                let found, errors =
                    fitted (List.map Constants.box.Get free @ List.map snd shipped) (fun v ->
                        let closure = Seq.foldBack2 Constants.withValue free v[..3] Constants.box
                        lawOf (Constants.withCNuKappa closure.CNu closure) v[4..])

                for i, constant in List.indexed free do
                    Solved.isNear (2.0 * errors[i]) (Constants.box.Get constant) found[i] $"{constant}"
            }

            test "the law's two ranges cover every steady state off the equator, even in a narrow box" {
                let isSteady (run: BoxRun) =
                    (run.Kind = "off the equator" && run.IsSteady) || run.Name.Contains "-late"

                for run in List.filter isSteady all.Value do
                    let layer = layerOf run
                    let found = RotatingLaw.Fitted.At(&layer, 1e30)
                    Expect.isLessThan (abs (log10 (found.Diffusivity / run.Measured "D"))) found.Doubt.Spread run.Name

                    Expect.isLessThan
                        (abs (log10 (found.Viscosity / run.Measured "nuT")))
                        found.Doubt.ViscositySpread
                        run.Name
            }

            test "it keeps the bounds of the energy budget: D below nu_t / Ri_mu, and no turbulence above J Pr = 1/4" {
                let random = System.Random 30

                for _ in 1..3000 do
                    let spin, angle = 30.0 ** (2.0 * random.NextDouble() - 1.0), 1.57 * random.NextDouble()
                    let jPr, riMu = 0.3 * random.NextDouble() ** 3.0, 0.3 * random.NextDouble()
                    let shear, schmidt = float (2 * random.Next 2 - 1), 10.0 ** random.NextDouble()
                    let layer = AxisymmetricModes(shear, spin * cos angle, spin * sin angle, 1.0, jPr, riMu, schmidt)
                    let found = RotatingLaw.Fitted.At(&layer, 1e30)
                    Expect.isLessThanOrEqual (riMu * found.Diffusivity) found.Viscosity $"{layer}"
                    Expect.isTrue (jPr < 0.25 || found.Viscosity = 0.0) $"{layer}"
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
                        "J Pr", Doubt.LeastJPr, sheared |> List.map _.Damping
                        "J Pr of jets", Doubt.LeastJPr, tilted |> List.map _.Damping
                        "q", Doubt.LeastQ, [ for layer in tilted -> 2.0 / layer.North ]
                        "1 / Sc", 1.0 / Doubt.MostSchmidt, [ for layer in layers -> 1.0 / layer.Schmidt ]
                    ] do
                    Solved.isNear 1e-6 edge (List.min values) name
            }
        ]
