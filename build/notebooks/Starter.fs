/// Tells whether a user has edited a notebook.
module Starter

open System.Text.Json
open System.Text.Json.Nodes

/// Whether the cells of an .ipynb are these and no others. Running and saving it splits each into lines, and adds outputs
/// and an empty cell, which are no edits.
let holdsOnly (sources: string list) (notebook: string) : bool =
    let sourceOf (cell: JsonNode) =
        match cell["source"] with
        | :? JsonArray as lines -> lines |> Seq.map string |> String.concat ""
        | whole -> string whole

    try
        match JsonNode.Parse notebook with
        | :? JsonObject as whole when (whole["cells"] :? JsonArray) ->
            whole["cells"].AsArray() |> Seq.map sourceOf |> Seq.filter ((<>) "") |> List.ofSeq = sources
        | _ -> false
    with :? JsonException ->
        false
