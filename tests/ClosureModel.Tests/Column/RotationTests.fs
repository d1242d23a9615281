module ClosureModel.Tests.RotationTests

open System
open System.Numerics
open Expecto
open ClosureModel
open ClosureModel.Tests.Solved

let private coarse = kolmogorovCase |> Case.withPoints 48
let private rotating = coarse |> Case.withRotation 0.05 40.0 |> Case.withComposition 0.1 2.0

let private misses (warnings: Warning seq) =
    warns WarningKind.MissedInstability warnings

let private exact =
    [
        test "a laminar flow that starts from rest spirals in on the thermal wind, as the exact solution does" {
            // With W = u - u_g + i v, dW/dt = -(i f + 1 / Re) W for the mode sin z.
            let rest =
                Case.ofForcing Math.Tau (fun _ -> 0.0)
                |> Case.withPerturbation 0.0
                |> Solve.evolve [ 0.0 ]

            let flow =
                kolmogorovCase
                |> Case.withRotation 0.1 30.0
                |> Case.withStart rest.Final
                |> Case.withTolerance 1e-7

            let expected = -100.0 * sin 1.0 * Complex.Exp(-20.0 * Complex(0.01, 0.1))
            let point = (Solve.evolve [ 20.0 ] flow).Final.At 1.0
            isNear 3e-4 (100.0 * sin 1.0 + expected.Real) point.U "u"
            isNear 3e-4 expected.Imaginary (point.Get Field.V) "v"
        }

        test "a steady state balances the means' equations, and that of the composition's variance" {
            let steady = rotating |> Case.withPoints 1024 |> Solve.steady
            let i, h, f = 100, steady.Z[1], 0.1 * sin (40.0 * Math.PI / 180.0)
            let at (field: Field) = steady.Get(field)[i]

            let slope (field: Field) =
                (steady.Get(field)[i + 1] - steady.Get(field)[i - 1]) / (2.0 * h)

            let curvature (field: Field) =
                (steady.Get(field)[i + 1] - 2.0 * at field + steady.Get(field)[i - 1]) / (h * h)

            let wind, speed = 100.0 * sin steady.Z[i], sqrt (steady.At steady.Z[i]).R
            isNear 1e-3 (slope Field.Rxz) (f * at Field.V + 0.01 * curvature Field.U + wind / 100.0) "u"
            isNear 1e-3 (slope Field.Ryz) (-f * (at Field.U - wind) + 0.01 * curvature Field.V) "v"
            isNear 1e-3 (slope Field.CompositionFlux) (0.005 * curvature Field.Composition) "b"

            isNear
                1e-3
                (-2.0 * (0.1 + slope Field.Composition) * at Field.CompositionFlux)
                ((0.41 * speed / 0.9 + 10.0 * 0.005 / 0.81) * at Field.CompositionVariance
                 - (0.005 + 0.2 * speed * 0.9) * curvature Field.CompositionVariance)
                "the variance"
        }

        test "the two hemispheres are mirror images" {
            let north, south = Solve.steady rotating, Solve.steady (Case.withRotation 0.05 -40.0 rotating)
            Expect.isLessThan (profileDistance north south) 1e-7 "the even fields"

            for field in [ Field.V; Field.Rxy; Field.Ryz ] do
                Expect.isLessThan (distance (north.Get field) (south.Get field |> Seq.map (~-))) 1e-7 $"{field}"
        }

        test "a faint rotation and composition leave the paper's state, and a passive one leaves it exactly" {
            let plain = Solve.steady coarse
            let faint = coarse |> Case.withRotation 1e-12 40.0 |> Case.withComposition 1e-12 1.0 |> Solve.steady
            Expect.isLessThan (profileDistance plain faint) 1e-7 "faint"
            Expect.equal (profileDistance plain (coarse |> Case.withComposition 0.0 3.0 |> Solve.steady)) 0.0 "passive"
        }

        test "an evolution reaches the steady state, whose input is all produced or dissipated" {
            for flow in
                [
                    rotating
                    Case.couette
                    |> Case.withReynolds 3000.0
                    |> Case.withPoints 48
                    |> Case.withRotation -0.02 60.0
                ] do
                let steady = Solve.steady flow
                let late = flow |> Case.withPerturbation 0.1 |> Solve.evolve [ 2e4 ]
                Expect.isLessThan (profileDistance steady late.Final) 1e-3 "the distance"
                let budget = Budget.ofProfile steady
                isNear 1e-7 budget.Input (budget.MeanFlowDissipation + budget.Mean BudgetTerm.Production) "the input"
        }

        test "a fit recovers the decay of the composition's flux, and a branch follows it" {
            let other = Constants.paper |> Constants.withValue Parameter.CMuFlux 0.9
            let truth = rotating |> Case.withConstants other |> Solve.steady

            let fit =
                Fit.constants [ Parameter.CMuFlux ] [ rotating, Observations.ofProfile Field.CompositionFlux truth ]

            isNear 1e-6 0.9 fit.Estimates[0].Value "the constant"
            let last = Seq.last (Branch.follow Parameter.CMuFlux 0.9 rotating).Points
            Expect.isLessThan (profileDistance truth last.Profile) 1e-6 "the branch's end"
        }
    ]

let private layer (omega: float) (latitude: float) =
    Case.ofUniformShear 5.0 -1.0
    |> Case.withReynolds 20.0
    |> Case.withRotation omega latitude
    |> withL 1.0
    |> Case.withPoints 8

let private warnings =
    [
        test "where an exact GSF mode grows, no result claims plain stability" {
            // J Pr = 0.05 is below 1/4, which is the limit off the equator.
            let flow = layer 1.0 45.0
            let steady = Solve.steady flow
            Expect.isTrue (misses steady.Warnings && (steady.At 1.0).R = 0.0) "the steady state"
            Expect.isTrue (misses (Solve.evolve [ 50.0 ] flow).Warnings) "the run"
            Expect.isTrue (misses (Transport.local -1.0 flow).Warnings) "the local model"

            let failure = Expect.throwsC (fun () -> Branch.follow Parameter.RiPe 2.0 flow |> ignore) id
            Expect.equal (failure :?> SolveException).Cause SolveFailure.MissedInstability "the branch"
        }

        test "where none grows, the flow is plainly stable" {
            for flow in
                [
                    layer 1.0 0.0
                    layer 1.0 45.0 |> Case.withRiPe 5.1
                    layer 1.0 45.0 |> Case.withComposition 0.21 1.0
                ] do
                Expect.equal (Solve.trySteady flow |> failureOf).Cause SolveFailure.NoTurbulentState "the cause"
                Expect.isEmpty (Transport.local -1.0 flow).Warnings "the local model"
        }

        test "fingers that eddies of the given size miss are named" {
            let flow = Case.ofUniformShear 5.0 0.0 |> Case.withComposition -1.0 1.0 |> Case.withPoints 8
            Expect.isTrue (misses (Solve.steady flow).Warnings) "with L on its floor"
            Expect.isEmpty (flow |> withL 1.0 |> Solve.steady).Warnings "with fingers of a fitting size"
        }
    ]

let private tables =
    [
        test "a table holds the fields of rotation and composition only if the case has them" {
            let table = Solve.steady rotating |> Table.ofProfile
            let plain = Solve.steady coarse |> Table.ofProfile
            Expect.equal (Seq.length plain.Names, Seq.length table.Names) (12, 18) "the columns"

            let spanwise flow =
                (Table.toProfile "z" flow table).Get Field.V |> Seq.map abs |> Seq.max

            Expect.equal (spanwise coarse) 0.0 "a column named V, with no rotation"
            Expect.isGreaterThan (spanwise rotating) 1.0 "the same with rotation"
        }
    ]

[<Tests>]
let tests = testList "rotating column" (exact @ warnings @ tables)
