/// Derivatives, signed constants, and how sure a fit is.
module ClosureModel.Tests.SensitivityTests

open System
open Expecto
open ClosureModel
open ClosureModel.Model
open ClosureModel.Tests.Solved
open ClosureModel.Tests.TextFiles

let private coarse = kolmogorovCase |> Case.withPoints 32

let private buoyant (value: float) =
    Term.ofFormula "CBuoyant" value (fun c at -> -c * at.BuoyantProduction.Deviator)

let private withTerm (term: Term) =
    Case.withConstants (Constants.withTerm term Constants.paper)

let private peak (flow: Case) = [ Seq.max (Solve.steady flow).U ]

let private derivatives =
    [
        let usual =
            [
                Parameter.Reynolds
                Parameter.RiPe
                Parameter.C1
                Parameter.C2
                Parameter.CNu
                Parameter.CNuKappa
            ]

        let refined = Case.withConstants Constants.refined

        for name, flow, further in
            [
                "the refined closure",
                refined Case.kolmogorov,
                [ Parameter.CTurb; Parameter.CSluggish; Parameter.CZahn; Parameter.L ]
                "the tanh flow", Case.tanhFlow 1.0 |> withL 0.7, [ Parameter.L ]
                "walls", Case.couette |> Case.withReynolds 2e4 |> Case.withRiPe 2.0 |> refined, []
                "a finite Pe and composition",
                coarse
                |> Case.withFinitePeclet (FinitePeclet.calibrated 1.0)
                |> Case.withComposition 0.05 1.0,
                [ Parameter.C6; Parameter.CMuFlux ]
                "terms of every kind",
                withEveryKindOfTerm coarse,
                [
                    for term in (withEveryKindOfTerm coarse).Constants.Terms do
                        yield! term.Parameters
                ]
            ] do
            test $"derivatives are those of two whole solves, with %s{name}" {
                let flow = flow |> Case.withPoints 32

                let measure (p: Profile) =
                    log p.Energies.Uz2 + log (p.At 0.4).L + log (p.At 0.3).Rxx + log (abs (p.At 0.3).U)

                for parameter, slope in List.zip (usual @ further) (Sensitivity.steady (usual @ further) measure flow) do
                    let value = Parameters.Get(flow, parameter)

                    let at factor =
                        measure (Solve.steady (Parameters.With(flow, parameter, factor * value)))

                    Expect.isLessThan
                        (abs (value * slope - (at 1.0001 - at 0.9999) / 2e-4))
                        1e-6
                        (Parameter.name parameter)
            }

        test "in an inviscid, unstratified shear the derivative is that of the closed form" {
            // There R = (L S)^2 2 C2 / (3 C1 (C1 + C2)^2), whatever the diffusion.
            let flow =
                Case.ofUniformShear 1.0 1.0
                |> withL 1.0
                |> Case.withRiPe 0.0
                |> Case.withReynolds 1e15
                |> Case.withPoints 8

            let slopes =
                flow
                |> Sensitivity.steady [ Parameter.C1; Parameter.C2; Parameter.CTurb ] (fun p -> log (p.At 0.5).R)

            Expect.isLessThan
                (distance [ -1.0 / 0.41 - 2.0 / 0.95; 1.0 / 0.54 - 2.0 / 0.95; 0.0 ] slopes)
                1e-8
                "the slopes"
        }

        test "a parameter at the end of its range has a one-sided derivative, or is refused if that is infinite" {
            let flow = coarse |> Case.withRiPe 0.0
            let slope = flow |> Sensitivity.steady [ Parameter.RiPe ] (fun p -> Seq.max p.U) |> List.head
            isNear 1e-4 (((peak (Case.withRiPe 1e-5 flow)).Head - (peak flow).Head) / 1e-5) slope "by RiPe"

            isBadArgument [ "RiPe at 0" ] (fun () ->
                Case.kolmogorov
                |> Case.withRiPe 0.0
                |> Sensitivity.steady [ Parameter.RiPe ] _.BulkVelocity)
        }
    ]

let private observedWith (value: float) (flow: Case) =
    withTerm (buoyant value) flow |> Solve.steady |> Observations.ofProfile Field.Rzz

let private signs =
    [
        test "a signed constant is fitted through zero, and from it" {
            for start in [ 0.3; 0.0; -1.0 ] do
                let term = Term.signed (buoyant start)
                let fit = [ withTerm term coarse, observedWith -0.4 coarse ] |> Fit.constants [ term.Parameter ]
                isNear 1e-6 -0.4 fit.Estimates[0].Value "the constant"
                Expect.isEmpty fit.Warnings "warnings"
                Expect.stringStarts (string fit) "CBuoyant = -0.4 +-" "the text"
        }

        test "a positive one that ends at zero says so, and a fit can start from there" {
            let constant = (buoyant 0.3).Parameter
            let fit = [ withTerm (buoyant 0.3) coarse, observedWith -0.4 coarse ] |> Fit.constants [ constant ]
            Expect.equal [ for w in fit.Warnings -> w.Kind ] [ WarningKind.OtherSign ] $"{fit}"
            Expect.stringContains fit.Warnings[0].Message "Term.signed" "the advice"

            let again =
                [ Case.withConstants fit.Constants coarse, observedWith 0.5 coarse ]
                |> Fit.constants [ constant ]

            isNear 1e-6 0.5 again.Estimates[0].Value "the constant"
        }
    ]

let private errors =
    [
        test "leaving out a case gives the standard error of the mean, where each case has a truth of its own" {
            // The flows differ only in a setting that a steady state ignores, and Rzz is nearly linear in the constant.
            let truths, term = [ 0.30; 0.32; 0.27; 0.33; 0.28 ], buoyant 0.2

            let data =
                [
                    for i, truth in List.indexed truths do
                        for _ in 1..2 -> withTerm term coarse |> Case.withMaxSteps (100 + i), observedWith truth coarse
                ]

            let plain = Fit.constants [ term.Parameter ] data
            let fit = Fit.leaveOneOut plain
            let expected = MathNet.Numerics.Statistics.Statistics.StandardDeviation truths / sqrt 5.0
            isNear 0.02 expected fit.Estimates[0].StandardError "the error"
            Expect.isLessThan plain.Estimates[0].StandardError (0.2 * expected) "the error of independent points"
            isBadArgument [ "2 case(s)" ] (fun () -> Fit.constants [ term.Parameter ] data[..3] |> Fit.leaveOneOut)
        }

        test "a fit's band has the width that its covariance implies, correlations included" {
            let noise = MathNet.Numerics.Distributions.Normal(0.0, 0.02, Random 1)
            let noisy = [ for z, u in Solve.steady coarse |> Profile.points Field.U -> z, u + noise.Sample() ]
            let rzz = Solve.steady coarse |> Observations.ofProfile Field.Rzz
            let chosen = [ Parameter.C1; Parameter.C2 ]
            let fit = [ coarse, Observations.ofPoints Field.U noisy; coarse, rzz ] |> Fit.constants chosen

            let band =
                coarse
                |> Uncertainty.bandOfFit fit 4000 1 (fun c ->
                    [ c.Constants.C1 + c.Constants.C2; c.Constants.C1 - c.Constants.C2 ])

            for k, sign in [ 0, 1.0; 1, -1.0 ] do
                let variance = fit.Covariance[0][0] + fit.Covariance[1][1] + 2.0 * sign * fit.Covariance[0][1]
                isNear 0.06 (sqrt variance) ((band.Upper[k] - band.Lower[k]) / 2.0) "the half width"
        }

        test "a band names the constants that it holds, and takes errors for them" {
            let term = Term.signed (buoyant 0.0)

            let flow, read =
                withTerm term coarse, fun (c: Case) -> [ c.Constants.CTurb; c.Constants.Get term.Parameter ]

            Expect.stringContains (string (Uncertainty.band 2 1 read flow)) "no error for CTurb, CBuoyant" "the warning"

            Expect.isEmpty
                (Uncertainty.band 2 1 (fun _ -> [ 1.0 ]) (Case.withCTurb 0.0 coarse)).Warnings
                "with none held"

            let band =
                flow
                |> Uncertainty.bandOfErrors [ Parameter.CTurb, 0.02; term.Parameter, 0.5 ] 4000 1 read

            Expect.isLessThan (distance [ 0.2 * exp 0.1; 0.5 ] band.Upper) 0.05 "the upper edge"
            Expect.isLessThan (distance [ 0.2 * exp -0.1; -0.5 ] band.Lower) 0.05 "the lower edge"
        }
    ]

[<Tests>]
let tests = testList "sensitivity" (derivatives @ signs @ errors)
