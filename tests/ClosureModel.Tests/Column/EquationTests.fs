module ClosureModel.Tests.EquationTests

open System
open Expecto
open ClosureModel
open ClosureModel.Column
open ClosureModel.Model
open ClosureModel.Tests.Solved

let private parent peclet =
    Case.withFinitePeclet (FinitePeclet(peclet, 1.4, 1.4, 2.0))

let private ratesOf (column: ColumnSystem) (y: float array) =
    let rates = Array.zeroCreate y.Length
    column.Rates(y, rates)
    rates

let private variants =
    [
        "a constant L and an active flux limit", tanhCase |> Case.withPerturbation 1.0
        "an evolving L", Case.kolmogorov |> Case.withPerturbation 1.0
        "walls", Case.couette |> Case.withReynolds 3000.0 |> Case.withRiPe 1.0 |> Case.withPerturbation 0.1
        "a shear that rings through zero", Case.channel |> Case.withRiPe 10.0
        "a prescribed shear", Case.ofShear 4.0 (fun z -> 9.0 + z) |> Case.withStratification id
        "the parent closure", Case.kolmogorov |> Case.withPerturbation 1.0 |> parent 0.5
        "rotation and composition", Case.kolmogorov |> Case.withRotation 0.3 40.0 |> Case.withComposition 0.5 2.0
        "all the physics between walls",
        Case.couette
        |> Case.withReynolds 3000.0
        |> Case.withRiPe 1.0
        |> Case.withPerturbation 0.1
        |> Case.withRotation -0.3 40.0
        |> Case.withComposition -0.1 2.0
        |> parent 0.5
        "a user's formulas", Case.kolmogorov |> Case.withPerturbation 1.0 |> withOwnFormulas
        "terms of every kind",
        Case.kolmogorov
        |> Case.withEddyScale (EddyScale.theoretical 2.0)
        |> Case.withPerturbation 1.0
        |> withEveryKindOfTerm
        "those terms, rotation and composition",
        Case.kolmogorov
        |> Case.withRotation 0.3 40.0
        |> Case.withComposition 0.5 2.0
        |> withEveryKindOfTerm
        "those terms between walls",
        Case.couette
        |> Case.withReynolds 3000.0
        |> Case.withRiPe 1.0
        |> Case.withPerturbation 0.1
        |> withEveryKindOfTerm
    ]

let private jacobian =
    [
        for name, flow in variants do
            test $"the Jacobian agrees with finite differences, with {name}" {
                let flow = flow |> Case.withPoints 30
                let column, time = ColumnSystem flow, (if flow.Name = Case.channel.Name then 0.25 else 1.0)
                let y = States.From(column, (Solve.evolve [ time ] flow).Final)
                let random = Random 1
                let direction = y |> Array.map (fun value -> value * (random.NextDouble() - 0.5))
                column.Differences.ClearPinned direction

                let along step =
                    Array.map2 (fun value d -> value + step * d) y direction |> ratesOf column

                // Solving (shift M - J) x = (shift M - J) direction must give the direction back.
                let b =
                    (along 1e-6, along -1e-6)
                    ||> Array.mapi2 (fun k above below ->
                        let mass = column.Mass[k / Numerics.Pack.Count % column.Size]
                        100.0 * mass * direction[k] - (above - below) / 2e-6)

                column.Linearize(y, 100.0, Array.zeroCreate y.Length)
                column.Solve b
                Expect.isLessThan (distance direction b) 1e-6 "the distance"
            }
    ]

let private uniform =
    Case.ofShear 3.0 (fun _ -> 5.0) |> withL 0.8 |> Case.withRiPe 4.0 |> Case.withPoints 8

let private point = { Sigma = 4.0 / 5.0 * 0.64 / 10.0; Epsilon = 15.0 / (100.0 * 5.0 * 0.64) }

let private local =
    [
        for name, root in [ "turbulent", Local.turbulent; "threshold", Local.threshold ] do
            test $"the stress equations are at rest on the local model's {name} state" {
                let state = (root Constants.paper point).Value
                let trace, r = (state.Lambda * 0.8 * 5.0) ** 2.0, state.Ratios
                let column = ColumnSystem uniform
                let y = column.Layout.NewState()

                for unknown, ratio in [ Unknown.Rxx, r.Xx; Unknown.Ryy, r.Yy; Unknown.Rzz, r.Zz; Unknown.Rxz, r.Xz ] do
                    States.Set(column, y, unknown, fun _ -> trace * ratio)

                let y = States.Complete(column, y, column.Laminar.Velocity)
                Expect.isLessThan (ratesOf column y |> Array.map abs |> Array.max) (1e-10 * trace) "the largest rate"
            }

        test "a uniform shear settles on the local model's turbulent state" {
            let expected = ((Local.turbulent Constants.paper point).Value.Lambda * 0.8 * 5.0) ** 2.0
            isNear 1e-9 expected ((Solve.steady uniform).At 0.0).R "Newton's trace"
            isNear 1e-6 expected ((Solve.evolve [ 200.0 ] uniform).Final.At 3.0).R "the evolved trace"
        }

        test "a slowly varying stratification gives the local state at each height" {
            let flow =
                Case.ofShear 400.0 (fun _ -> 5.0)
                |> withL 0.8
                |> Case.withStratification (fun z -> z / 50.0)

            let expected = ((Local.turbulent Constants.paper point).Value.Lambda * 0.8 * 5.0) ** 2.0
            isNear 1e-4 expected ((Solve.steady flow).At 200.0).R "the trace"
        }
    ]

let private order (errors: float list) =
    errors |> List.pairwise |> List.map (fun (coarse, fine) -> Math.Log2(coarse / fine))

let private convergence =
    [
        for name, flow, height in [ "periodic", kolmogorovCase, 1.0; "stretched", Case.channel |> withL 0.1, 0.5 ] do
            test $"the column converges at second order on a {name} grid" {
                let u points =
                    (flow |> Case.withPoints points |> Solve.steady |> Profile.at height).U

                let changes = [ 256; 512; 1024; 2048 ] |> List.map u |> List.pairwise

                for rate in order [ for coarse, fine in changes -> abs (coarse - fine) ] do
                    isNear 0.05 2.0 rate "the order"
            }

        test "with no perturbation, a laminar start from rest follows the exact solution" {
            let rest =
                Case.ofForcing Math.Tau (fun _ -> 0.0)
                |> Case.withPerturbation 0.0
                |> Solve.evolve [ 0.0 ]

            let run = kolmogorovCase |> Case.withStart rest.Final |> Solve.evolve [ 70.0 ]
            isNear 3e-4 (100.0 * (1.0 - exp -0.7) * sin 1.0) (run.Final.At 1.0).U "u"
        }

        for name, solve in
            [
                "steady state", Solve.steady
                "evolution", Case.withTolerance 1e-8 >> Solve.evolve [ 2.0 ] >> Run.final
            ] do
            test $"the parent closure's {name} tends to the low-Peclet one at first order" {
                let flow = kolmogorovCase |> Case.withPoints 64 |> Case.withPerturbation 10.0
                let limit = solve flow

                for rate in
                    order [ for peclet in [ 4e-4; 2e-4; 1e-4 ] -> profileDistance limit (solve (parent peclet flow)) ] do
                    isNear 0.03 1.0 rate "the order"
            }

        test "the parent closure's steady state balances the paper's equations in their own variables" {
            let pe, ri, re, l = 2.0, 0.5, 100.0, 0.9
            let steady = kolmogorovCase |> parent pe |> Case.withPoints 1024 |> Solve.steady
            let i, h = 100, steady.Z[1]
            let at (field: Field) = steady.Get(field)[i]

            let slope (field: Field) =
                (steady.Get(field)[i + 1] - steady.Get(field)[i - 1]) / (2.0 * h)

            let curvature (field: Field) =
                (steady.Get(field)[i + 1] - 2.0 * at field + steady.Get(field)[i - 1]) / (h * h)

            let turnover, kappa = sqrt (steady.At steady.Z[i]).R / l, (1.0 / re + 1.0 / pe) / 2.0
            let gradient, q = 1.0 + slope Field.Temperature, at Field.TemperatureVariance

            let decay f =
                pe * ((1.4 * turnover + kappa * 10.0 / (l * l)) * at f - kappa * curvature f)

            isNear 1e-4 (-at Field.Rxz * gradient - pe * at Field.Fz * at Field.Shear) (decay Field.Fx) "F_x"
            isNear 1e-4 (ri * q - at Field.Rzz * gradient) (decay Field.Fz) "F_z"
            isNear 1e-4 (pe * slope Field.Fz) (curvature Field.Temperature / pe) "T"
            let loss = (1.4 * turnover + 2.0 / (pe * l * l)) * q - curvature Field.TemperatureVariance / pe
            isNear 1e-4 (-2.0 * pe * at Field.Fz * gradient) loss "Q"
            Expect.isTrue (warns WarningKind.HighPeclet steady.Warnings) "the warning"
        }
    ]

[<Tests>]
let tests = testList "column equations" (jacobian @ local @ convergence)
