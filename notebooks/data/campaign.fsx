// The simulations behind the figures. `dotnet fsi build.fsx dns NAME` runs or resumes one, and rewrites NAME.json here.
// With no name it lists them. Runs share nothing, so a cluster's job array can take one name each.
#load "../prelude.fsx"

open System
open System.IO
open ClosureModel

/// Starts from a rounded triangle of about the final amplitude, and so owes nothing to the closure that it tests.
let kolmogorov (reynolds: float) (riPe: float) (peak: float) (settings: DnsSettings) =
    let triangle z = peak * asin (0.9 * sin z) / asin 0.9

    // Near the threshold, strong noise slows the mean flow so much that the turbulence dies before it recovers.
    let variance = if riPe > 1.2e-4 * reynolds ** 3.0 then 3.0 else 6.0
    Case.kolmogorov |> Case.withReynolds reynolds |> Case.withRiPe riPe, settings |> Dns.fromMeanFlow variance triangle

let tanhFlow (settings: DnsSettings) =
    Case.tanhFlow 2.0
    |> Case.withReynolds 100.0
    |> Case.withRiPe 10.0
    |> Case.withPerturbation 1e-4,
    settings
    |> Dns.fromLaminar
    |> Dns.until 100.0
    |> Dns.averageFrom 50.0
    |> Dns.sampleEvery 0.05
    |> Dns.withSnapshots [ 10.0; 20.0; 30.0 ]

let window (start: float) (finish: float) =
    Dns.averageFrom start >> Dns.until finish

// Cells are cubes, so the grid gives the box: long where the stratification is weak, narrow where the eddies are small.
let runs =
    [
        "re100-ripe0.01", Dns.grid 144 72 72 |> window 20.0 150.0 |> kolmogorov 100.0 0.01 2.0
        "re100-ripe0.1", Dns.grid 144 72 72 |> window 20.0 150.0 |> kolmogorov 100.0 0.1 2.5
        "re100-ripe1", Dns.cube 96 |> window 20.0 150.0 |> kolmogorov 100.0 1.0 4.0
        "re100-ripe10", Dns.grid 144 72 144 |> window 12.0 52.0 |> kolmogorov 100.0 10.0 7.5
        "re100-ripe100", Dns.grid 144 72 144 |> window 15.0 45.0 |> kolmogorov 100.0 100.0 18.0
        "re100-ripe160", Dns.grid 144 72 144 |> window 22.0 40.0 |> kolmogorov 100.0 160.0 22.5
        "re100-ripe250", Dns.grid 144 72 144 |> window 12.0 36.0 |> kolmogorov 100.0 250.0 27.5
        "tanh", Dns.grid 192 96 192 |> tanhFlow

        // A second Reynolds number.
        "re50-ripe0.1", Dns.grid 96 48 48 |> window 20.0 300.0 |> kolmogorov 50.0 0.1 2.5
        "re50-ripe1", Dns.cube 72 |> window 20.0 150.0 |> kolmogorov 50.0 1.0 4.0
        "re50-ripe10", Dns.grid 96 48 96 |> window 20.0 100.0 |> kolmogorov 50.0 10.0 8.0
        "re50-ripe20", Dns.cube 96 |> window 20.0 80.0 |> kolmogorov 50.0 20.0 11.8

        // Other grids and boxes, to show what those change.
        "re100-ripe0.01-cube64", Dns.cube 64 |> window 20.0 200.0 |> kolmogorov 100.0 0.01 2.6
        "re100-ripe1-cube64", Dns.cube 64 |> window 20.0 150.0 |> kolmogorov 100.0 1.0 4.0
        "re100-ripe1-cube144", Dns.cube 144 |> window 8.0 40.0 |> kolmogorov 100.0 1.0 4.0
        "re100-ripe10-cube64", Dns.cube 64 |> window 20.0 100.0 |> kolmogorov 100.0 10.0 7.5
        "re100-ripe100-cube96", Dns.cube 96 |> window 15.0 45.0 |> kolmogorov 100.0 100.0 18.0
        "tanh-coarse", Dns.grid 128 64 128 |> tanhFlow
    ]

let pictured = set [ "re100-ripe0.01"; "re100-ripe1"; "re100-ripe100" ]

let simulate (name: string) (case: Case, settings: DnsSettings) =
    let checkpoint =
        Path.Combine(__SOURCE_DIRECTORY__, "..", "..", "artifacts", "dns", $"%s{name}.checkpoint")

    let result = case |> Dns.run (settings |> Dns.withCheckpoint checkpoint)

    let isPictured (slice: Slice) =
        pictured.Contains name && (slice.Component, slice.Normal) = (Direction.Z, Direction.Y)

    result
    |> Dns.keepSlices isPictured
    |> Dns.save (Path.Combine(__SOURCE_DIRECTORY__, $"%s{name}.json"))

    printfn $"%O{result}"

match fsi.CommandLineArgs[1..] with
| [| name |] when List.exists (fst >> (=) name) runs -> simulate name (dict runs).[name]
| arguments ->
    for name, (_, settings) in runs do
        printfn $"%-24s{name}%O{settings}"

    if arguments.Length > 0 then
        eprintfn $"""'%s{String.Join(" ", arguments)}' is not one of these names."""
        exit 1
