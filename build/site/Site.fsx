// Writes artifacts/site. It loads restored packages and built assemblies, so it runs in a process of its own.
// One directive, or each would load its own copy of the files that they share.
#load "Katex.fsx" "Links.fsx" "NotebookPages.fsx" "ReferencePages.fsx"

open System
open System.IO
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
    ]
    |> String.concat "\n"

let private frame (katex: string) (navigation: string) (page: Page) =
    let up = Links.upFrom page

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
<nav>%s{navigation}</nav>
<main>%s{page.Body}</main>
</body>
</html>
"""

/// In the order of the README's table of docs. Pages that it does not list come last.
let private manual (readme: string) =
    filesUnder "*.md" "docs"
    |> List.sortBy (fun path -> readme.LastIndexOf $"(docs/%s{Path.GetFileName path})" |> uint32)
    |> List.map markdownPage

main (fun _ ->
    let site = emptyFolder "artifacts/site"
    let executed = filesUnder "*.ipynb" Notebooks.executed
    let readme = File.ReadAllText(inRepository "README.md")
    let home = page "index.html" (markdown readme)
    let notebooks = List.map NotebookPages.page executed
    let docs = manual readme
    let reference = ReferencePages.pages ()
    let sections = [ "", [ home ]; "Notebooks", notebooks; "Manual", docs @ [ reference.Head ] ]
    let katex = Katex.install site

    for asset in [ "site.css"; "site.js" ] do
        copy (Path.Combine(__SOURCE_DIRECTORY__, asset)) (Path.Combine(site, asset))

    write (Path.Combine(site, "plotly.js")) (NotebookPages.plotlyScript executed.Head)

    for page in Links.resolve site (home :: notebooks @ docs @ reference) do
        write (Path.Combine(site, page.Path)) (frame (katex (Links.upFrom page)) (navigation sections page) page)

    printfn $"""Open %s{Uri(Path.Combine(site, "index.html")).AbsoluteUri}""")
