/// The committed data of the campaign, against other solvers' results.
module ClosureModel.Tests.CampaignTests

open System
open System.IO
open Expecto
open ClosureModel
open ClosureModel.Tests.Solved

let private folder = Path.Combine(AppContext.BaseDirectory, "../../../../../notebooks/data")
let private runs = lazy (Directory.GetFiles(folder, "*.json") |> Array.map Dns.load)

let private load (name: string) =
    Dns.load (Path.Combine(folder, $"%s{name}.json"))

let private isChannel (run: DnsResult) = run.Case.Name = Case.channel.Name

/// Shearing boxes, and runs between walls with the subgrid model, have more of their energy near the cutoff.
let private isCoarser (run: DnsResult) =
    run.Case.UniformShear.HasValue
    || (run.Case.Boundary = Boundary.Walls && run.Settings.HasSubgridModel)

let private inCube (riPe: float) (points: int) (run: DnsResult) =
    let s = run.Settings
    (run.Case.Reynolds, run.Case.RiPe, [ s.PointsX; s.PointsY; s.PointsZ ]) = (100.0, riPe, List.replicate 3 points)

[<Tests>]
let tests =
    testList
        "campaign"
        [
            for row in reference "dns.csv" do
                test $"""RiPe = {row "ripe"} on {row "n"} points a side matches the FFTW solver""" {
                    let run = runs.Value |> Array.find (inCube (float (row "ripe")) (int (row "n")))
                    let middle = run.Mean.At 0.0

                    for name, value in
                        [
                            "u_peak", (run.Mean.At(Math.PI / 2.0)).U
                            "shear", middle.Shear
                            "rxx", middle.Rxx
                            "ryy", middle.Ryy
                            "rzz", middle.Rzz
                            "rxz", middle.Rxz
                            "eddy", run.EddyScale
                            "heat_share", run.Budget.Buoyant / run.Budget.Input
                            "kmax_eta", run.KMaxEta
                        ] do
                        isNear 0.1 (float (row name)) value name
                }

            for row in reference "couette.csv" do
                test $"""Couette flow at Re = {row "re"} and RiPe = {row "ripe"} matches the FFTW solver""" {
                    let run = load $"""couette{row "re"}-ripe{row "ripe"}"""

                    let core field =
                        [ 0.305..0.01..0.7 ] |> List.averageBy (fun z -> (run.Mean.At z).Get field)

                    let trace = core Field.Rxx + core Field.Ryy + core Field.Rzz
                    let tracer = (run |> Dns.tracerDiffusivityBetween 0.3 0.7).Value
                    isNear 0.03 (float (row "u_tau")) run.WallUnits.FrictionVelocity.Value "u_tau"

                    for name, value in
                        [
                            "shear", core Field.Shear
                            "trace", trace
                            "rxx", core Field.Rxx / trace
                            "ryy", core Field.Ryy / trace
                            "rzz", core Field.Rzz / trace
                            "rxz", core Field.Rxz / trace
                            "tracer", -tracer * core Field.Shear / core Field.Rxz
                        ] do
                        isNear (if run.Case.RiPe = 0.0 then 0.2 else 0.1) (float (row name)) value name
                }

            // One of each engine, start and kind of physics. Chaos has not yet had time to part the two.
            for name in
                [ "peclet0"; "peclet1"; "forcing-jet"; "layered-weak"; "tanh-seed1-onset"; "couette6000-ripe1" ]
                @ [ "equator-omega0.5" ] do
                test $"the code still gives the start of %s{name}" {
                    let stored = load name
                    let early = stored.Run.History |> Seq.find (fun e -> e.Time > 0.199)

                    let settings =
                        stored.Settings
                        |> Dns.withSnapshots [ early.Time ]
                        |> Dns.averageFrom 0.0
                        |> Dns.until early.Time

                    let again = (Dns.run settings stored.Case).Run.Final.Energies
                    isNear 1e-3 early.Ux2 again.Ux2 "Ux2"
                    isNear 1e-3 early.Uy2 again.Uy2 "Uy2"
                    isNear 1e-3 early.Uz2 again.Uz2 "Uz2"
                }

            for name in [ "j0.003-mu0.02"; "fingers1.5-sc10"; "j0.01-lat45-q-1-mu0.05"; "jets-j0.001-lat45-q2" ] do
                test $"the code still gives the start of the box %s{name}" {
                    let stored = BoxRuns.all.Value |> List.find (fun run -> run.Name = name)

                    isNear
                        1e-3
                        (stored.Number "firstUz2")
                        (Dns.run stored.Start stored.Case).Run.Final.Energies.Uz2
                        "Uz2"
                }

            test "the friction on the walls matches that of Lee and Moser (2015, 2018)" {
                for name, friction in [ "couette6000-ripe0", 0.03097; "couette16000-ripe0", 0.02743 ] do
                    isNear 0.03 friction (load name).WallUnits.FrictionVelocity.Value name

                isNear 0.02 15.69 (Profile.bulkVelocity (load "channel180").Mean) "the channel's bulk velocity"
            }

            test "the Taylor-Green vortex dissipates as on 512 points a side" {
                let energy (e: Energies) = (e.Ux2 + e.Uy2 + e.Uz2) / 2.0

                let time, peak =
                    Seq.windowed 3 (load "vortex192").Run.History
                    |> Seq.map (fun e -> e[1].Time, (energy e[0] - energy e[2]) / (e[2].Time - e[0].Time))
                    |> Seq.maxBy snd

                isNear 0.03 0.01286 peak "the peak"
                isNear 0.03 8.97 time "its time"
            }

            // A window that opens with its run spans a burst, for which the samples are too sparse.
            test "the energy budget of every settled run closes" {
                let settled =
                    runs.Value
                    |> Array.filter (fun run -> run.Settings.AverageStart > run.Run.History[0].Time)

                Expect.isNonEmpty settled "the runs"

                for run in settled |> Array.filter (fun run -> not (isChannel run || isCoarser run)) do
                    Expect.isLessThan (abs run.Budget.Residual) (0.005 * run.Budget.Input) $"{run}"
            }

            test "that of a shearing box, or of a modelled run between walls, closes to 3 %" {
                let coarser = runs.Value |> Array.filter isCoarser
                Expect.isNonEmpty coarser "the runs"

                for run in coarser do
                    Expect.isLessThan (abs run.Budget.Residual) (0.03 * run.Budget.Input) $"{run}"
            }

            // The mean flow sweeps a channel's eddies fastest, and the time steps damp what they turn through most.
            test "the channel loses under 1 % of its power to the time steps" {
                let budget = (load "channel180").Budget
                Expect.isLessThan (abs budget.Residual) (0.01 * budget.Input) $"{budget}"
            }
        ]
