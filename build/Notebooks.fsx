/// Makes the figures: builds the library, runs the notebooks and writes the site, each only if its inputs have changed.
module Notebooks

#load "Dependencies.fsx" "notebooks/Fingerprint.fs" "notebooks/Prose.fs" "notebooks/Results.fsx"
#load "../src/ClosureModel.FSharp/Charts/Browser.fs"

open System
open System.Collections.Concurrent
open System.Diagnostics
open System.IO
open System.Text.RegularExpressions
open System.Threading.Tasks
open Command

let private filesIn (pattern: string) (folders: string list) =
    folders
    |> List.filter (inRepository >> Directory.Exists)
    |> List.collect (filesUnder pattern)

/// Read before any work, so that an edit made meanwhile counts as a change next time.
let private sources = lazy (Fingerprint.Sources root)

let private stamp (name: string) (inputs: unit -> string list) (outputs: unit -> string list) =
    Fingerprint.Stamp(
        inRepository $"artifacts/executed/%s{name}.stamp",
        fun () -> Fingerprint.ofText (Fingerprint.ofFiles (outputs ()) :: inputs ())
    )

let private library =
    stamp "library" (fun () -> [ sources.Value.Library ]) (fun () ->
        filesIn "*.dll" [ "src/ClosureModel.FSharp/bin"; "src/ClosureModel.Interactive/bin" ])

/// A change to the prose alone needs no kernel.
let private stampOf (notebook: Dib.Notebook) =
    let code = [ for cell in List.filter Dib.isCode notebook.Cells -> cell.Language + cell.Source ]
    stamp notebook.Name (fun () -> sources.Value.NotebookInputs :: code) (fun () -> Results.files notebook)

/// Jupyter saves to the .ipynb files, so only their names count.
let private site =
    let inputs () =
        let browser = ClosureModel.Browser.find () |> Result.defaultValue ""
        sources.Value.Everything :: browser :: filesIn "*.ipynb" [ "artifacts/notebooks" ]

    stamp "site" inputs (fun () ->
        filesIn "*" [ "artifacts/site"; "artifacts/figures" ]
        @ filesIn "*.json" [ "artifacts/executed" ])

/// The analyzers take most of the C# compiler's time. Skipped in this way, they run again in the next ordinary build.
let private compileQuickly () =
    printfn "Building the library"

    dotnet [ "build"; "src/ClosureModel.Interactive"; "--configuration"; "Release" ]
    |> withVariable "IsImplicitlyTriggeredBuild" "true"
    |> withVariable "OptimizeImplicitlyTriggeredBuild" "true"
    |> withVariable "DOTNET_TieredPGO" "0"
    |> read
    |> ignore

    library.Record()

/// A number is that of a figure, or the start of a notebook's name. Any other word is a part of a name.
let private chosenBy (notebooks: Dib.Notebook list) (word: string) =
    let isChosen (notebook: Dib.Notebook) =
        match Int32.TryParse word with
        | true, number when notebooks |> List.exists (Dib.figures >> List.contains number) ->
            List.contains number (Dib.figures notebook) || notebook.Name.StartsWith $"%s{word}-"
        | _ -> $"%s{notebook.Name}.dib".Contains word

    match List.filter isChosen notebooks with
    | [] -> fail $"'%s{word}' is neither the number of a figure nor a part of a notebook's name."
    | chosen -> chosen

/// Brings the kernel's compiler up to speed while the library builds.
let private warmUp: Dib.Cell =
    {
        Language = "fsharp"
        Source = """[ for x in 0.0 .. 0.5 .. 2.0 -> x, $"%.1f{x}" ] |> List.map (snd >> _.Length) |> printfn "%A" """
    }

/// Two kernels share the notebooks, one from each end of the list, since neighbours load the same scripts.
let private execute (built: Task) (notebooks: Dib.Notebook list) =
    let taken, failures = ConcurrentDictionary<string, unit>(), ConcurrentQueue<string>()

    let work (order: Dib.Notebook list) =
        use kernel = new Kernel.Session(id, order.Head.Folder)

        if not built.IsCompleted then
            kernel.Run warmUp |> ignore

        if (Task.WhenAny built).Result.IsCompletedSuccessfully then
            for notebook in order |> Seq.filter (fun notebook -> taken.TryAdd(notebook.Name, ())) do
                let clock = Stopwatch.StartNew()

                try
                    Results.save notebook (kernel.Run notebook)
                    (stampOf notebook).Record()
                    printfn "%s" $"  %s{notebook.Name}.dib ran in %.0f{clock.Elapsed.TotalSeconds} s"
                with BuildException reason ->
                    failures.Enqueue reason

    [ notebooks; List.rev notebooks ] |> List.truncate notebooks.Length |> inParallel work
    built.GetAwaiter().GetResult()

    if not failures.IsEmpty then
        fail (String.concat "\n\n" failures)

/// The site's script compiles meanwhile, and waits for a line before it reads anything.
let private writeSiteAfter (work: unit -> unit) =
    use writer = converse (dotnet [ "fsi"; "build/site/Site.fsx" ])
    let said = [ writer.StandardOutput.ReadToEndAsync(); writer.StandardError.ReadToEndAsync() ]

    try
        work ()

        if not writer.HasExited then
            writer.StandardInput.WriteLine()
    finally
        writer.StandardInput.Close()

    writer.WaitForExit()
    let log = said |> List.map _.Result |> String.concat ""
    if writer.ExitCode = 0 then printf $"%s{log}" else fail log
    site.Record()

/// Runs the notebooks that the words name or, with no word, those that are out of date.
let figures (words: string list) : unit =
    sources.Force() |> ignore
    let notebooks = Results.notebooks ()
    let stale = notebooks |> List.filter (fun notebook -> not (stampOf notebook).IsCurrent)

    let chosen =
        if words.IsEmpty then
            stale
        else
            words |> List.collect (chosenBy notebooks) |> List.distinct

    List.iter Results.forget (stale @ chosen)

    if not (chosen.IsEmpty && site.IsCurrent) then
        let isBuilt = library.IsCurrent && Directory.Exists(inRepository ".paket/load")

        if not isBuilt then
            Dependencies.restore ()

        writeSiteAfter (fun () -> execute (if isBuilt then Task.CompletedTask else Task.Run compileQuickly) chosen)

    printfn $"""The figures are in %s{inRepository "artifacts/figures"}"""
    printfn $"""Open %s{Uri(inRepository "artifacts/site/index.html").AbsoluteUri}"""

/// What must not depend on the kernel: all but times.
let private comparable (outputs: Kernel.Output list) =
    [
        for output in List.filter (Results.isPlotly >> not) outputs ->
            Regex.Replace(output.Text, @"[\d.,]+ (ms|s|min)\b", "")
    ]

/// What is wrong with a cell of prose, whose checks run with the names of the cells above it.
let private faultsOf (kernel: Kernel.Session) (notebook: Dib.Notebook) (cell: Dib.Cell) =
    let code = notebook.Cells |> List.filter Dib.isCode |> List.map _.Source |> String.concat "\n"

    let run script =
        try
            kernel.Run { Dib.Language = "fsharp"; Dib.Source = script } |> List.map _.Text
        with BuildException reason ->
            [ reason ]

    match Prose.gaps code cell.Source @ List.collect run (Option.toList (Prose.script cell.Source)) with
    | [] -> []
    | faults -> [ $"""Under "%s{cell.Source.Split('\n')[0]}":""" + "\n" + String.concat "\n" faults ]

/// Runs each notebook in a fresh kernel, and checks its prose, and that it shows what it did in a shared one.
let checkAlone (words: string list) : unit =
    figures []
    let all = Results.notebooks ()

    (if words.IsEmpty then
         all
     else
         words |> List.collect (chosenBy all) |> List.distinct)
    |> inParallel (fun notebook ->
        use kernel = new Kernel.Session(id, notebook.Folder)

        let faults =
            Results.beside notebook (Results.load notebook).Value
            |> List.collect (fun (cell, shared) ->
                if not (Dib.isCode cell) then faultsOf kernel notebook cell
                elif comparable (kernel.Run cell) = comparable shared then []
                else [ $"This cell shows something else when run alone:\n\n%s{cell.Source}" ])

        if not faults.IsEmpty then
            fail (String.concat "\n" ($"%s{notebook.Name}.dib:" :: faults))

        printfn "%s" $"  %s{notebook.Name}.dib shows the same alone, and its prose holds")
