/// The outputs of the notebooks, kept in artifacts/executed for as long as they are current.
module Results

#load "Kernel.fsx"

open System.IO
open System.Text.Json
open System.Text.RegularExpressions
open Command
open Kernel

let notebooks () : Dib.Notebook list =
    [ for path in Array.sort (Directory.GetFiles(inRepository "notebooks", "*.dib")) -> Dib.read path ]

let private pathOf (notebook: Dib.Notebook) =
    inRepository $"artifacts/executed/%s{notebook.Name}.json"

/// The script element with plotly.js, which the first cell in a kernel shows. It is kept once, apart from the outputs.
let plotly = inRepository "artifacts/executed/plotly.html"

let isPlotly (output: Output) : bool =
    output.Text.StartsWith "<script class=\"closure-plotly\">"

/// Finds a chart in an output. The group "figure" is its data and layout, as JSON.
let chart =
    Regex """<div class="closure-chart".*?/json">(?<figure>[^<]*)</script></div><script>.*?</script>"""

let chartsIn (outputs: Output list) : string list =
    [
        for output in outputs do
            for found in chart.Matches output.Text -> found.Groups["figure"].Value
    ]

let save (notebook: Dib.Notebook) (outputs: Output list list) : unit =
    for output in List.concat outputs |> List.filter isPlotly do
        lock plotly (fun () -> write plotly output.Text)

    write (pathOf notebook) (JsonSerializer.Serialize(List.map (List.filter (isPlotly >> not)) outputs))

let forget (notebook: Dib.Notebook) : unit =
    if File.Exists(pathOf notebook) then
        File.Delete(pathOf notebook)

let files (notebook: Dib.Notebook) : string list = [ pathOf notebook; plotly ]

/// The outputs of each code cell, if the notebook has been run as it stands.
let load (notebook: Dib.Notebook) : Output list list option =
    if File.Exists(pathOf notebook) then
        Some(JsonSerializer.Deserialize<Output list list>(File.ReadAllText(pathOf notebook)))
    else
        None

/// Each cell with its outputs.
let beside (notebook: Dib.Notebook) (outputs: Output list list) : (Dib.Cell * Output list) list =
    let pair (left: Output list list) (cell: Dib.Cell) =
        match left with
        | first :: rest when Dib.isCode cell -> (cell, first), rest
        | _ -> (cell, []), left

    notebook.Cells |> List.mapFold pair outputs |> fst
