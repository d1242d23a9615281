/// Executes notebooks in the .NET Interactive kernel.
module Notebooks

#load "Command.fsx"

open System.Diagnostics
open System.IO
open System.Text.Encodings.Web
open System.Text.Json
open System.Text.Json.Nodes
open Command

/// Jupyter stores a text as one string or as a list of lines.
let text (node: JsonNode) : string =
    match node with
    | null -> ""
    | :? JsonArray as lines -> lines |> Seq.map string |> String.concat ""
    | _ -> string node

let cells (notebook: JsonNode) : JsonNode list =
    List.ofSeq (notebook["cells"].AsArray())

let outputs (cell: JsonNode) : JsonNode list =
    match cell["outputs"] with
    | null -> []
    | items -> List.ofSeq (items.AsArray())

/// An output's content of one MIME type, or "".
let content (mimeType: string) (output: JsonNode) : string =
    match output["data"] with
    | null -> ""
    | data -> text data[mimeType]

/// The runner saves each state of a live display, where an editor would have replaced it.
let private isTransient output =
    let html = content "text/html" output

    [ "class=\"closure-progress\""; "Installing Packages"; "Installed Packages"; "Restore sources" ]
    |> List.exists html.Contains

let private fsharpMetadata =
    """{ "kernelspec": { "display_name": ".NET (F#)", "language": "F#", "name": ".net-fsharp" },
         "language_info": { "file_extension": ".fs", "mimetype": "text/x-fsharp", "name": "F#",
                            "pygments_lexer": "fsharp" },
         "polyglot_notebook": { "kernelInfo": { "defaultKernelName": "fsharp",
                                                "items": [ { "name": "fsharp" }, { "name": "csharp" } ] } } }"""

/// The runner labels every notebook as C#, and adds timestamps and the noise of restoring packages.
let private clean (notebook: JsonNode) =
    notebook["metadata"] <- JsonNode.Parse fsharpMetadata

    for index, cell in List.indexed (cells notebook) do
        let metadata = cell["metadata"].AsObject()
        cell["id"] <- $"cell-%d{index}"
        metadata.Remove "dotnet_repl_cellExecutionStartTime" |> ignore
        metadata.Remove "dotnet_repl_cellExecutionEndTime" |> ignore

        // Jupyter ignores a cell's language unless its first line names it.
        if text metadata["polyglot_notebook"] |> _.Contains("csharp") then
            cell["source"] <- "#!csharp\n" + text cell["source"]

        for output in outputs cell |> List.filter isTransient do
            cell["outputs"].AsArray().Remove output |> ignore

let private errors notebook =
    [
        for cell in cells notebook do
            for output in outputs cell do
                if text output["output_type"] = "error" then
                    $"""%s{text cell["source"]}%s{"\n"}--> %s{text output["evalue"]}"""
    ]

/// Runs a .dib file in its own folder, as an editor would, and writes it with its outputs as an .ipynb file.
let execute (configure: Command -> Command) (source: string) (target: string) : unit =
    let clock = Stopwatch.StartNew()

    let exitCode, log =
        dotnet [ "repl"; "--run"; source; "--exit-after-run"; "--output-path"; target ]
        |> inFolder (Path.GetDirectoryName source)
        |> configure
        |> attempt

    if not (File.Exists target) then
        fail $"%s{log}\n%s{Path.GetFileName source} did not run."

    let notebook = JsonNode.Parse(File.ReadAllText target)
    clean notebook

    let layout =
        JsonSerializerOptions(WriteIndented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping)

    File.WriteAllText(target, notebook.ToJsonString layout)

    match errors notebook with
    | [] when exitCode = 0 -> printfn $"  %s{Path.GetFileName source} ran in %.0f{clock.Elapsed.TotalSeconds} s"
    | [] -> fail $"%s{log}\n%s{Path.GetFileName source} failed."
    | first :: _ -> fail $"A cell of %s{Path.GetFileName source} failed:\n\n%s{first}"

/// Where the executed notebooks go.
let executed = inRepository "artifacts/notebooks"

/// The executed notebooks lie one folder deeper than their sources.
let private repoint (path: string) =
    File.WriteAllText(path, File.ReadAllText(path).Replace("\"../src/", "\"../../src/"))

/// The scripts and data that notebooks load go beside the .ipynb files, so that Jupyter can run those where they are.
let private copyCompanions () =
    for file in filesUnder "*" "notebooks" |> List.filter (fun file -> not (file.EndsWith ".dib")) do
        let target = Path.Combine(executed, Path.GetRelativePath(inRepository "notebooks", file))
        copy file target

        if file.EndsWith ".fsx" then
            repoint target

/// Runs the notebooks whose names hold one of the words, or all of them if there is no word.
let executeAll (words: string list) : unit =
    let isChosen (path: string) =
        words.IsEmpty || words |> List.exists (fun word -> Path.GetFileName(path).Contains word)

    let sources = Directory.GetFiles(inRepository "notebooks", "*.dib") |> Array.filter isChosen

    if Array.isEmpty sources then
        fail "No notebook matches."

    if words.IsEmpty then
        emptyFolder executed |> ignore

    copyCompanions ()

    List.ofArray (Array.sort sources)
    |> inParallel (fun source ->
        let target = Path.Combine(executed, Path.GetFileNameWithoutExtension source + ".ipynb")
        File.Delete target
        execute id source target
        repoint target)
