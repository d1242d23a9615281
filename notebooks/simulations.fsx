/// Reads this project's simulations from notebooks/data, and labels them for a table.
module Simulations

open System.Collections.Concurrent
open System.IO
open ClosureModel

let private folder = Path.Combine(__SOURCE_DIRECTORY__, "data")

let private loaded = ConcurrentDictionary<string, DnsResult>()

/// The name of every committed run.
let names: string list =
    [ for file in Directory.GetFiles(folder, "*.json") -> Path.GetFileNameWithoutExtension file ]
    |> List.sort

/// A run of the campaign, by its name. Its file is read once; load this script again to see a newer one.
let load (name: string) : DnsResult =
    if not (File.Exists(Path.Combine(folder, $"%s{name}.json"))) then
        let akin = names |> List.filter _.StartsWith(name.Split('-')[0] + "-") |> String.concat ", "

        let advice =
            if akin = "" then
                "Simulations.names lists those that are."
            else
                $"The nearest are %s{akin}."

        invalidArg (nameof name) $"No run '%s{name}' is stored. %s{advice}"

    loaded.GetOrAdd(name, fun name -> Dns.load (Path.Combine(folder, $"%s{name}.json")))

/// The main run of the Kolmogorov flow at Re = 100 and this RiPe.
let simulation (riPe: float) : DnsResult = load $"re100-ripe%g{riPe}"

let warns (kind: WarningKind) (run: DnsResult) : bool =
    run.Warnings |> Seq.exists (fun warning -> warning.Kind = kind)

/// The core of a Couette flow goes laminar long before the layers by its walls. The test is that of the warning.
let private isLaminar (run: DnsResult) =
    match Dns.wallUnits run with
    | Some units -> (run.Mean.At 0.5).Rzz < 0.005 * units.FrictionVelocity.Value ** 2.0
    | None -> warns WarningKind.Laminar run

let private wholeSeries (prefix: string) =
    names
    |> List.filter (fun name -> name.StartsWith $"%s{prefix}-" && name.Split('-').Length = 2)
    |> function
        | [] -> failwith $"No runs are stored under '%s{prefix}'. Simulations.names lists those that are."
        | found -> List.map load found
    |> List.sortBy _.Case.RiPe

let private turbulentSeries = wholeSeries >> List.filter (isLaminar >> not)

/// The main runs of the Kolmogorov flow at one Reynolds number that stayed turbulent, by rising RiPe.
let series (reynolds: int) : DnsResult list = turbulentSeries $"re%d{reynolds}"

/// The same for stratified Couette flow.
let couetteSeries (reynolds: int) : DnsResult list =
    turbulentSeries $"couette%d{reynolds}" |> List.filter (fun run -> run.Case.RiPe > 0.0)

/// The runs of that series whose core did not stay turbulent.
let wentLaminar (reynolds: int) : DnsResult list =
    wholeSeries $"couette%d{reynolds}" |> List.filter isLaminar

/// The direct Couette runs that were repeated with the subgrid model, as NAME-subgrid and NAME-coarse.
let repeated: string list =
    [
        for name in names do
            if name.StartsWith "couette" && name.EndsWith "-subgrid" then
                name.Replace("-subgrid", "")
    ]

let warnings (run: DnsResult) : string =
    run.Warnings |> Seq.map (_.Kind >> string) |> String.concat ", "

let grid (run: DnsResult) : string =
    $"%d{run.Settings.PointsX} × %d{run.Settings.PointsY} × %d{run.Settings.PointsZ}"

let window (run: DnsResult) : string =
    $"%g{run.Settings.AverageStart} to %g{run.Settings.End}"

let show (measurement: Measurement) : string =
    Notebook.withError measurement.Value measurement.StandardError
