/// The numbers of a chart.
module internal ClosureModel.ChartCsv

open System
open System.Globalization
open System.Text.Json.Nodes
open System.Text.RegularExpressions

let private find (path: string list) (start: JsonNode) =
    (Some start, path)
    ||> List.fold (fun node name ->
        match node with
        | Some(:? JsonObject as parent) -> Option.ofObj parent[name]
        | _ -> None)

let private text (path: string list) (node: JsonNode) =
    find path node |> Option.map string |> Option.defaultValue ""

let private items (path: string list) (node: JsonNode) =
    match find path node with
    | Some(:? JsonArray as array) -> [| for item in array -> defaultArg (Option.ofObj item) (JsonArray()) |]
    | _ -> [||]

/// A label as quoted text, with x_a and x^a for its subscripts and superscripts.
let private quoted (guard: string -> string) (label: string) =
    let plain = Regex.Replace(label.Replace("<sub>", "_").Replace("<sup>", "^"), "<.*?>", "")

    "\"" + (guard (nonNull (Net.WebUtility.HtmlDecode plain))).Replace("\"", "\"\"") + "\""

let private isNumber (value: string) =
    match Double.TryParse(value, CultureInfo.InvariantCulture) with
    | true, number -> Double.IsFinite number
    | _ -> false

/// Each point that a trace draws, as its x, y, error and the value of a map.
let private points (trace: JsonNode) =
    let column path = items path trace |> Array.map string
    let xs, ys, errors = column [ "x" ], column [ "y" ], column [ "error_y"; "array" ]

    [
        match items [ "z" ] trace with
        | [||] ->
            for i, (x, y) in Seq.zip xs ys |> Seq.indexed do
                if isNumber x && isNumber y then
                    [ x; y; defaultArg (Array.tryItem i errors) ""; "" ]
        | rows ->
            for y, row in Seq.zip ys rows do
                for x, value in Seq.zip xs (items [] row |> Seq.map string) do
                    if isNumber value then
                        [ x; y; ""; value ]
    ]

/// One row for each point of a chart that is given as plotly's JSON. Only a chart with a map has the last column.
/// `guard` keeps a spreadsheet from taking a label for a formula.
let ofJson (guard: string -> string) (json: string) : string =
    let chart = nonNull (JsonNode.Parse json)
    let traces = items [ "data" ] chart
    let width = if traces |> Array.exists (find [ "z" ] >> Option.isSome) then 9 else 8

    [
        [ "panel"; "series"; "note"; "x_axis"; "y_axis"; "x"; "y"; "error"; "value" ]
        for trace in traces do
            let panel = (text [ "xaxis" ] trace).TrimStart 'x'

            let axes =
                [ for axis in [ "xaxis"; "yaxis" ] -> text [ "layout"; axis + panel; "title"; "text" ] chart ]

            let labels = text [ "name" ] trace :: text [ "text" ] trace :: axes |> List.map (quoted guard)

            for point in points trace do
                (if panel = "" then "1" else panel) :: labels @ point
    ]
    |> List.map (fun row -> String.concat "," (List.take width row) + "\n")
    |> String.concat ""
