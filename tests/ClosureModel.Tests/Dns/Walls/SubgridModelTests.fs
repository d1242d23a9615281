module ClosureModel.Tests.WallSubgridModelTests

open System
open Expecto
open ClosureModel
open ClosureModel.Tests.Simulated

let private settings = Dns.withThreads 1 >> Dns.sampleEvery 0.5 >> Dns.withSubgridModel

[<Tests>]
let tests =
    testList
        "Dns subgrid model between walls"
        [
            test "it takes nothing from a laminar flow, and next to nothing from resolved turbulence" {
                let laminar = Dns.cube 16 |> settings |> Dns.fromMeanFlow 0.0 (fun z -> z - 0.5) |> Dns.until 1.0
                Expect.equal (Case.Couette |> Dns.run laminar).Budget.Subgrid 0.0 "in the laminar flow"

                let resolved =
                    Case.Couette.WithReynolds 2500.0
                    |> Dns.run (Dns.grid 36 32 32 |> settings |> Dns.until 50.0)

                Expect.isFalse (List.contains WarningKind.Laminar (kinds resolved)) "a turbulent flow"
                Expect.isLessThan resolved.Budget.Subgrid (1e-3 * resolved.Budget.Input) "in resolved turbulence"
            }

            test "on a coarse grid it acts but for the walls, and the energy's budget closes" {
                let coarse = Dns.grid 16 16 32 |> settings |> Dns.withStressBudgets |> Dns.until 40.0
                let result = Case.Couette.WithReynolds 1e4 |> Dns.run coarse
                let taken = (result |> Dns.stressBudget Field.Rxx).Get StressTerm.Subgrid
                Expect.isGreaterThan result.Budget.Subgrid (0.1 * result.Budget.Input) "its dissipation"
                Expect.isLessThan (abs result.Budget.Residual) (0.01 * result.Budget.Input) "the residual"
                Expect.isLessThan (abs taken[1]) (0.2 * -Seq.min taken) "one cell from the wall"

                // The two differ by an interpolation to the faces.
                let ofStresses =
                    [ Field.Rxx; Field.Ryy; Field.Rzz ]
                    |> List.sumBy (fun stress -> (result |> Dns.stressBudget stress).Mean StressTerm.Subgrid)

                Expect.floatClose
                    (within (0.01 * result.Budget.Subgrid))
                    (-ofStresses / 2.0)
                    result.Budget.Subgrid
                    "its power"

                Expect.stringContains (string result) "too coarse for the subgrid model" "the warning"
            }

            test "a stretch sets the cells, also of a run that starts from another's, and is refused with no walls" {
                withPath (fun path ->
                    let start = Dns.grid 8 8 48 |> Dns.fromMeanFlow 0.0 (fun z -> z - 0.5) |> Dns.until 0.1
                    Case.Couette |> Dns.run (start |> Dns.withCheckpoint path) |> ignore
                    let next = start |> Dns.withWallStretch 2.5 |> Dns.fromCheckpoint path |> Dns.until 0.3
                    let mean = (Case.Couette |> Dns.run next).Mean
                    Expect.floatClose (within 1e-12) mean.Z[12] (0.5 - 0.5 * tanh 1.25 / tanh 2.5) "a height"
                    Expect.floatClose (within 1e-4) mean.U[12] (mean.Z[12] - 0.5) "the flow there")

                expectRefusal<ArgumentException> "no walls" (fun () ->
                    Dns.run (Dns.cube 8 |> Dns.withWallStretch 2.0) case)
            }
        ]
