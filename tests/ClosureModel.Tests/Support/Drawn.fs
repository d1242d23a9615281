/// Reads charts back, as the JSON that plotly.js gets or as the page that a browser makes of it.
module ClosureModel.Tests.Drawn

open System
open System.Text.Json.Nodes
open System.Text.RegularExpressions
open Expecto
open Plotly.NET
open ClosureModel

let figure (chart: GenericChart) : JsonNode =
    JsonNode.Parse(GenericChart.toJson chart)

let traces (chart: GenericChart) : JsonNode list =
    List.ofSeq ((figure chart).["data"].AsArray())

let numbers (node: JsonNode) : float list =
    [ for item in node.AsArray() -> float (string item) ]

/// Skips a test that lacks something, except in CI, where nothing may be lacking.
let lacking (reason: string) : unit =
    if String.IsNullOrEmpty(Environment.GetEnvironmentVariable "CI") then
        skiptest reason
    else
        failtest reason

let needsBrowser () : unit =
    match Browser.find () with
    | Ok _ -> ()
    | Error reason -> lacking reason

/// For each chart on a rendered page, whether it has a line, a symbol or a map on it.
let chartsWithInk (page: string) : bool list =
    let withoutScripts = Regex.Replace(page, "(?s)<script.*?</script>", "")

    [
        for chart in withoutScripts.Split("class=\"closure-chart")[1..] ->
            Regex.IsMatch(chart, """<path class="js-line" d="M[^"]*L|<path class="point"|<image """)
    ]
