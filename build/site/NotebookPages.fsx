/// Executed notebooks as pages.
module NotebookPages

#load "../Notebooks.fsx"
#load "Html.fsx"

open System.IO
open System.Text.Json.Nodes
open Notebooks

/// The output that carries plotly.js. The site links one copy of it instead.
let private isLibrary output =
    (content "text/html" output).StartsWith "<script class=\"closure-plotly\">"

let private renderOutput (output: JsonNode) =
    match content "text/html" output with
    | _ when isLibrary output -> ""
    | "" -> $"""<pre class="output">%s{Html.encode (text output["text"] + content "text/plain" output)}</pre>"""
    | html -> $"<div class=\"output\">%s{html}</div>"

let private renderCell (cell: JsonNode) =
    if text cell["cell_type"] = "markdown" then
        Html.markdown (text cell["source"])
    else
        Html.code (text cell["source"])
        + (outputs cell |> List.map renderOutput |> String.concat "\n")

let private read (path: string) =
    File.ReadAllText path |> JsonNode.Parse |> cells

let page (path: string) : Html.Page =
    let name = Path.GetFileNameWithoutExtension path
    let download = $"<p class=\"source\">From <code>notebooks/%s{name}.dib</code>.</p>"
    Html.page $"notebooks/%s{name}.html" ((read path |> List.map renderCell |> String.concat "\n") + download)

/// The copy of plotly.js that a notebook was executed with.
let plotlyScript (path: string) : string =
    let html = read path |> List.collect outputs |> List.find isLibrary |> content "text/html"
    html[html.IndexOf '>' + 1 .. html.LastIndexOf "</script>" - 1]
