/// Writes the executed notebooks as .ipynb files, for Jupyter and for GitHub.
module Jupyter

#load "Pictures.fsx" "../notebooks/Starter.fs"

open System
open System.IO
open System.Text.Encodings.Web
open System.Text.Json
open System.Text.RegularExpressions
open Command
open Kernel
open Pictures

let picture (json: string) : Picture =
    { Figure = json; Format = "png"; Scale = 1 }

let private record (fields: (string * obj) list) : obj = dict fields

let private display (mimeType: string) (content: string) =
    record [ "output_type", "display_data"; "metadata", record []; "data", Map [ (mimeType, content) ] ]

/// A viewer that runs no script would prefer a chart's HTML to its picture, and show nothing. So only the picture goes in.
let private ofOutput (fileOf: (Picture -> string) option) (output: Output) =
    match fileOf with
    | _ when not output.IsHtml -> [ record [ "output_type", "stream"; "name", "stdout"; "text", output.Text ] ]
    | None -> [ display "text/html" output.Text ]
    | Some fileOf ->
        [
            match Results.chart.Replace(output.Text, "") with
            | "" -> ()
            | rest -> display "text/html" rest

            for json in Results.chartsIn [ output ] do
                display "image/png" (Convert.ToBase64String(File.ReadAllBytes(fileOf (picture json))))
        ]

/// The executed notebooks lie one folder deeper than their sources.
let private repointed (code: string) = code.Replace("\"../", "\"../../")

/// JupyterLab names a heading by its own words, where the site and GitHub use lower case and no punctuation.
let private headingIn (source: string) (anchor: string) =
    File.ReadLines source
    |> Seq.filter (fun line -> Regex.IsMatch(line, "^#+ "))
    |> Seq.map _.TrimStart('#').Trim().Replace(' ', '-')
    |> Seq.tryFind (fun heading -> Regex.Replace(heading.ToLowerInvariant(), @"[^\w-]", "") = anchor)
    |> Option.defaultValue anchor

/// Prose whose links lead to the executed notebooks, and to the rest of the repository from there.
let private relinked (folder: string) (prose: string) =
    Regex.Replace(
        prose,
        @"(?<=\]\()(?![a-z]+:|\.\./figures/)([^)#]+)(?:#([^)]*))?",
        fun (link: Match) ->
            let path, anchor = link.Groups[1].Value, link.Groups[2].Value
            let source = Path.Combine(folder, path)

            (if path.StartsWith "../" then
                 "../" + path
             else
                 Regex.Replace(path, @"\.dib$", ".ipynb"))
            + (if anchor <> "" && File.Exists source then "#" + headingIn source anchor else "")
    )

let private ofCell fileOf (folder: string) (index: int) (cell: Dib.Cell, outputs: Output list) =
    // Jupyter ignores a cell's language unless its first line names it.
    let source = (if cell.Language = "csharp" then "#!csharp\n" else "") + cell.Source

    record
        [
            "id", $"cell-%d{index}"

            if Dib.isCode cell then
                "cell_type", "code"
                "metadata", Map [ ("polyglot_notebook", {| kernelName = cell.Language |}) ]
                "source", source
                "execution_count", null
                "outputs", List.collect (ofOutput fileOf) outputs
            else
                "cell_type", "markdown"
                "metadata", record []
                "source", relinked folder cell.Source
        ]

let private metadata =
    Nodes.JsonNode.Parse
        """{ "kernelspec": { "display_name": ".NET (F#)", "language": "F#", "name": ".net-fsharp" },
             "language_info": { "file_extension": ".fs", "mimetype": "text/x-fsharp", "name": "F#",
                                "pygments_lexer": "fsharp" },
             "polyglot_notebook": { "kernelInfo": { "defaultKernelName": "fsharp",
                                                    "items": [ { "name": "fsharp" }, { "name": "csharp" } ] } } }"""

/// The scripts and data that notebooks load go beside the .ipynb files, so that Jupyter can run those where they are.
let private copyCompanions (folder: string) =
    for file in filesUnder "*" "notebooks" |> List.filter (fun file -> not (file.EndsWith ".dib")) do
        let target = Path.Combine(folder, Path.GetRelativePath(inRepository "notebooks", file))

        if file.EndsWith ".fsx" then
            write target (File.ReadAllText(file).Replace("\"../src/", "\"../../src/"))
        else
            copy file target

let private writeCells (path: string) (cells: obj list) =
    let layout =
        JsonSerializerOptions(WriteIndented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping)

    let whole = record [ "cells", cells; "metadata", metadata; "nbformat", 4; "nbformat_minor", 5 ]
    write path (JsonSerializer.Serialize(whole, layout))

let private starter =
    [
        "#load \"../notebooks/prelude.fsx\""
        "open ClosureModel\n\nCase.kolmogorov |> Case.withRiPe 10.0 |> Solve.steady"
    ]

/// Makes the folder for a user's own notebooks, with one to start from. After that the build leaves it alone, but to mend
/// the unedited starter of release 0.3.0, whose path was wrong. The checks run the same file from artifacts.
let makeHome () : unit =
    let home, fresh = inRepository "my-notebooks", inRepository "artifacts/first.ipynb"
    let path = Path.Combine(home, "first.ipynb")

    starter
    |> List.mapi (fun i source -> ofCell None home i ({ Language = "fsharp"; Source = source }, []))
    |> writeCells fresh

    if
        not (Directory.Exists home)
        || (File.Exists path && Starter.holdsOnly (List.map repointed starter) (File.ReadAllText path))
    then
        copy fresh path

/// With no pictures each chart is a line of text, until its notebook is run or trusted.
let writeAll
    (folder: string)
    (fileOf: (Picture -> string) option)
    (executed: (Dib.Notebook * Output list list) list)
    : unit =
    copyCompanions folder

    for notebook, outputs in executed do
        let plotly =
            if fileOf.IsSome then
                []
            else
                [ { IsHtml = true; Text = File.ReadAllText Results.plotly } ]

        Results.beside notebook ((plotly @ outputs.Head) :: outputs.Tail)
        |> List.map (fun (cell, shown) ->
            (if Dib.isCode cell then { cell with Source = repointed cell.Source } else cell), shown)
        |> List.mapi (ofCell fileOf notebook.Folder)
        |> writeCells (Path.Combine(folder, $"%s{notebook.Name}.ipynb"))
