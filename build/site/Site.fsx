// Writes the site, the figures' files and the .ipynb files from the notebooks' outputs.
// It loads restored packages and built assemblies, so it runs in a process of its own.
// One directive, or each would load its own copy of the files that they share.
#load "Gallery.fsx" "Jupyter.fsx" "Npm.fsx" "NotebookPages.fsx" "ReferencePages.fsx" "Search.fsx" "../notebooks/Published.fs"

open System
open System.IO
open System.Text.RegularExpressions
open Command
open Html

let private markdownPage (source: string) =
    let path = Path.GetRelativePath(root, Path.ChangeExtension(source, ".html")).Replace('\\', '/')
    page path (markdown (File.ReadAllText source))

let private navigation (sections: (string * Page list) list) (current: Page) =
    let link (page: Page) =
        let mark = if page.Path = current.Path then " aria-current=\"page\"" else ""
        $"<a href=\"%s{Links.upFrom current}%s{page.Path}\"%s{mark}>%s{page.Title}</a>"

    [
        for heading, pages in sections do
            if heading <> "" then
                $"<h2>%s{heading}</h2>"

            yield! List.map link pages

            if heading = "" then
                $"<form action=\"%s{Links.upFrom current}search.html\">"
                "<input type=\"search\" name=\"q\" placeholder=\"Search\" aria-label=\"Search\"></form>"
    ]
    |> String.concat "\n"

let private frame (hasKatex: bool) (navigation: string) (page: Page) =
    let up = Links.upFrom page

    let katex =
        if hasKatex then
            up + "katex"
        else
            $"https://cdn.jsdelivr.net/npm/katex@%s{Npm.katex.Version}/dist"

    let plotly =
        if page.Body.Contains "closure-chart" then
            $"<script src=\"%s{up}plotly.js\"></script>"
        else
            ""

    $"""<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>%s{page.Title}</title>
<link rel="stylesheet" href="%s{katex}/katex.min.css">
<link rel="stylesheet" href="%s{up}site.css">
<script defer src="%s{katex}/katex.min.js"></script>
<script defer src="%s{up}site.js"></script>
%s{plotly}
</head>
<body>
<input type="checkbox" id="menu"><label for="menu">Contents</label>
<nav>%s{navigation}</nav>
<main>%s{page.Body}</main>
</body>
</html>
"""

/// The parts of the manual, as the README's table has them. Pages that it does not list come last.
let private manual (readme: string) =
    let listed =
        [
            for row in Regex.Matches(readme, @"(?m)^\| \*\*(.*?)\*\* \|((?:.*\n\| \|)*.*)") ->
                row.Groups[1].Value,
                [
                    for link in Regex.Matches(row.Groups[2].Value, @"\(([\w/-]+\.md)\)") ->
                        inRepository link.Groups[1].Value
                ]
        ]

    listed @ [ ("Also", filesUnder "*.md" "docs" |> List.except (List.collect snd listed)) ]
    |> List.map (fun (heading, sources) -> heading, List.map markdownPage sources)

/// The tour opens the manual.
let private sectionOf (notebook: Dib.Notebook) =
    if notebook.Name.StartsWith "00" then
        "Start here"
    elif not (Dib.figures notebook).IsEmpty || Regex.IsMatch(notebook.Name, "^05|claims$") then
        "The paper, in notebooks"
    else
        "More notebooks"

/// Each folder is made apart, and then moved in among any files of the user's.
let private staging (name: string) =
    inRepository $"artifacts/executed/made/%s{name}"

let private publish (name: string) =
    for kept in Published.update (fun _ -> name <> "notebooks") (staging name) (inRepository $"artifacts/%s{name}") do
        printfn $"A file that you had changed is now %s{kept}"

/// Writes the files that hold pictures, and gives the figures with their files.
let private writePictures (notebooks: (Dib.Notebook * Kernel.Output list list option) list) =
    let figures = notebooks |> List.collect (fun (notebook, outputs) -> Figures.ofNotebook notebook outputs)

    // One that has not been run is written too, since the others link to it.
    let executed = [ for notebook, outputs in notebooks -> notebook, defaultArg outputs [ [] ] ]
    let charts = executed |> List.collect (snd >> List.concat >> Results.chartsIn)
    let fileOf = Pictures.draw (List.collect Figures.pictures figures @ List.map Jupyter.picture charts)
    let files = Figures.writeAll (emptyFolder (staging "figures")) fileOf figures

    [ for notebook, outputs in executed -> Figures.withLinks files notebook, outputs ]
    |> Jupyter.writeAll (emptyFolder (staging "notebooks")) fileOf

    figures, files

let private writeSite (hasKatex: bool) (hasSearch: bool) (site: string) =
    let notebooks = [ for notebook in Results.notebooks () -> notebook, Results.load notebook ]
    let figures, files = writePictures notebooks
    let readme = File.ReadAllText(inRepository "README.md")
    let reference, docs = ReferencePages.pages (), manual readme

    let ofNotebooks =
        [
            for notebook, outputs in notebooks ->
                sectionOf notebook, [ NotebookPages.page (Figures.withLinks files notebook) outputs ]
        ]

    let top = "", [ page "README.html" (markdown readme); Gallery.page files figures ]

    let sections =
        top :: ofNotebooks.Head :: docs.Head :: ofNotebooks.Tail
        @ docs.Tail
        @ [ ("Reference", [ reference.Head ]) ]
        |> List.groupBy fst
        |> List.map (fun (heading, parts) -> heading, List.collect snd parts)
        |> List.filter (snd >> List.isEmpty >> not)

    for asset in [ "site.css"; "site.js"; "search.js" ] do
        copy (Path.Combine(__SOURCE_DIRECTORY__, asset)) (Path.Combine(site, asset))

    for file in files do
        copy file (Path.Combine(site, "figures", Path.GetFileName file))

    let plotly = File.ReadAllText Results.plotly
    write (Path.Combine(site, "plotly.js")) plotly[plotly.IndexOf '>' + 1 .. plotly.LastIndexOf "</script>" - 1]

    let pages =
        List.collect snd sections @ reference.Tail
        |> Links.resolve site
        |> List.map (ReferencePages.linkNames reference)

    write (Path.Combine(site, "sections.js")) (Search.index pages)

    for page in Search.page hasSearch :: pages do
        write (Path.Combine(site, page.Path)) (frame hasKatex (navigation sections page) page)

main (fun _ ->
    let site = emptyFolder (staging "site")
    let hasKatex, hasSearch = Npm.copyInto site Npm.katex, Npm.copyInto site Npm.miniSearch

    // The build sends a line once the notebooks have run, and none if one has failed.
    if not (isNull (Console.ReadLine())) then
        writeSite hasKatex hasSearch site
        List.iter publish [ "figures"; "notebooks"; "site" ]
        Jupyter.makeHome ())
