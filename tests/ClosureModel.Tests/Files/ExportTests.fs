module ClosureModel.Tests.ExportTests

open System
open Expecto
open ClosureModel
open ClosureModel.Tests.TextFiles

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

            test "fits, bands, budgets, transport and tracers read back exactly" {
                let profile = steady.Value
                let fit = case |> Fit.eddyScale [ 0.5, 3.0; 1.0, 6.5; 1.5, 8.0 ]
                fit |> Table.ofFit |> throughCsv |> holds "Residual" fit.Residuals
                let both = Fit.constants [ Parameter.C1 ] [ case, fit.Observations ]

                both.Estimates
                |> Table.ofEstimates
                |> throughCsv
                |> holds "Value" [ both.Estimates[0].Value ]

                let band = case |> Uncertainty.band 5 1 (fun drawn -> [ drawn.Constants.C1; drawn.Constants.C2 ])
                band |> Table.ofBand |> throughCsv |> holds "Upper" band.Upper
                let budget = Budget.ofProfile profile
                budget |> Table.ofBudget |> throughCsv |> holds "Forcing" (budget.Get BudgetTerm.Forcing)
                let mixing = Transport.along profile
                mixing |> Table.ofMixing |> throughCsv |> holds "JPr" (mixing |> List.map _.JPr)
                let edges = Transport.overshoots profile
                edges |> Table.ofOvershoots |> throughCsv |> holds "Depth" (edges |> List.map _.Depth)
                let tracers = profile |> Transport.mix 0.01 sin [ 1.0; 2.0 ]
                let last = tracers |> Table.ofTracers |> throughCsv |> Table.filter "t" ((=) 2.0)
                last |> holds "Concentration" tracers[1].Concentration
            }

            test "a branch and a sweep have a row for each state, and a failure keeps its row and its reason" {
                let branch = case |> Branch.follow Parameter.Reynolds 80.0

                branch
                |> Table.ofBranch
                |> throughCsv
                |> holds "Reynolds" (branch.Points |> Seq.map _.Parameter)

                let results = Sweep.steady [ case |> Case.withReynolds 0.1; case ]
                let back = results |> Table.ofSweep |> throughCsv
                let reason = (Expect.wantError results[0] "laminar").Message
                Expect.equal (Table.textColumn "Outcome" back) [| reason; "solved" |] "outcomes"
                back |> Table.filter "Uz2" Double.IsFinite |> holds "Uz2" [ steady.Value.Energies.Uz2 ]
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
