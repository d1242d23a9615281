/// The committed data of the campaign, against another solver's means for the same grids.
module ClosureModel.Tests.CampaignTests

open System
open System.IO
open Expecto
open ClosureModel
open ClosureModel.Tests.Solved

let private runs =
    lazy
        (Directory.GetFiles(Path.Combine(AppContext.BaseDirectory, "../../../../../notebooks/data"), "*.json")
         |> Array.map Dns.load)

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

            test "the energy budget of every run closes" {
                Expect.isNonEmpty runs.Value "the runs"

                for run in runs.Value do
                    Expect.isLessThan (abs run.Budget.Residual) (0.005 * run.Budget.Input) $"{run}"
            }
        ]
