module ClosureModel.Tests.ExportTests

open System
open Expecto
open ClosureModel
open ClosureModel.Tests.TextFiles

let private throughCsv (table: Table) =
    withPath (fun path ->
        Table.write path table
        Table.read path)

let private holds (name: string) (values: float seq) (table: Table) =
    Expect.sequenceEqual (Table.column name table) values name

let private case = Case.kolmogorov |> Case.withPoints 64 |> Case.withRiPe 10.0
let private steady = lazy (Solve.steady case)

[<Tests>]
let tests =
    testList
        "Table export"
        [
            test "a profile reads back exactly, and turns into the same profile" {
                let back = steady.Value |> Table.ofProfile |> throughCsv |> Table.toProfile "z" case

                for field in Enum.GetValues<Field>() do
                    Expect.sequenceEqual (back.Get field) (steady.Value.Get field) (string field)
            }

            test "a run from a steady state's table stays there, to second order in the spacing" {
                let drift points =
                    let flow = case |> Case.withPoints points
                    let rest = Solve.steady flow
                    let start = rest |> Table.ofProfile |> Table.toProfile "z" flow
                    let later = flow |> Case.withStart start |> Solve.evolve [ 1.0 ] |> Run.final
                    abs (later.Energies.Uz2 / rest.Energies.Uz2 - 1.0)

                Expect.floatClose { absolute = 0.2; relative = 0.0 } (Math.Log2(drift 64 / drift 128)) 2.0 "order"
            }

            test "a tabulated forcing gives the flow of the formula" {
                let z = [ for i in 40..-1..0 -> Math.PI * float i / 20.0 ]
                let table = Table.ofColumns [ "z", z; "F", List.map sin z ] |> throughCsv
                let forcing = table |> Table.interpolatePeriodic "z" "F" case.Height

                let own =
                    Case.ofForcing case.Height forcing
                    |> Case.withPoints 64
                    |> Case.withRiPe 10.0
                    |> Solve.steady

                Expect.isLessThan (abs (own.Energies.Ux2 / steady.Value.Energies.Ux2 - 1.0)) 1e-4 "difference"
            }

            test "a run has its profiles one under another, and its history in a table of its own" {
                let run = case |> Solve.evolve [ 1.0; 2.5 ]

                run
                |> Table.ofRun
                |> throughCsv
                |> Table.filter "t" ((=) 2.5)
                |> holds "Rzz" run.Final.Rzz

                run.History |> Table.ofHistory |> throughCsv |> holds "Uy2" (run.History |> Seq.map _.Uy2)
            }

            test "a simulation's means, errors, spectrum and slices read back exactly" {
                let dns = Simulated.turbulent.Value
                let slice = dns.Slices[0]
                let means = dns |> Table.ofDns |> throughCsv
                means |> holds "Rxz" dns.Mean.Rxz
                means |> holds "RxzError" (dns.StandardError Field.Rxz)
                dns |> Table.ofSpectrum |> throughCsv |> holds "Spectrum" dns.Spectrum

                slice
                |> Table.ofSlice
                |> throughCsv
                |> Table.filter "Up" ((=) slice.Up[3])
                |> holds "Value" slice.Values[3]
            }
        ]
