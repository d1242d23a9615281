/// The site's search. Its index is a script, since a page on the disk may not fetch a file.
module Search

#load "Html.fsx"

open System.Net
open System.Text.Json
open System.Text.RegularExpressions

let private letters =
    Seq.zip
        ("Gamma Omega epsilon eta kappa lambda mu nu omega partial pi rho sigma tau sqrt le ge ll approx times pm".Split
            ' ')
        "ΓΩεηκλμνω∂πρστ√≤≥≪≈×±"
    |> Map.ofSeq

/// An equation within a line, as letters.
let private spelled (equation: Match) =
    let spell (command: Match) =
        match command.Groups[1].Value with
        | "lvert"
        | "rvert" -> "|"
        | "ln"
        | "max"
        | "sin"
        | "cos" as name -> name
        | name -> letters.TryFind name |> Option.map string |> Option.defaultValue ""

    Regex.Replace(Regex.Replace(equation.Groups[1].Value, @"\\([A-Za-z]+|.)", spell), "[{}]", "")

let private plain (html: string) =
    let shown =
        Regex.Replace(html, @"(?s)<!--.*?-->|<div class=""(math|closure-chart)"".*?</div>|<(script|style).*?</\2>", " ")

    let text = Regex.Replace(shown, @"(?s)<span class=""math"">(.*?)</span>", spelled)

    let words = Regex.Replace(Regex.Replace(text, "</?(span|a|code|sub|sup)\\b[^>]*>", ""), "<[^>]*>", " ")

    Regex.Replace(WebUtility.HtmlDecode words, @"\s+", " ").Trim()

/// One entry for each section of a page, and for each member in the API reference.
let private entries (page: Html.Page) =
    [
        for part in Regex.Split(page.Body, @"(?=<h[23] id=|<div class=""member"" id=)") do
            let start = Regex.Match(part, @"\A<(?!h1)[^>]* id=""([^""]*)""[^>]*>(?:(.*?)</h[23]>)?").Groups
            let anchor, heading = start[1].Value, start[2].Value

            dict
                [
                    "id", page.Path + (if anchor = "" then "" else "#" + anchor)
                    "title",
                    plain (
                        page.Title
                        + (if heading <> "" then ": " + heading
                           elif anchor <> "" then "." + anchor
                           else "")
                    )
                    "text", plain part
                ]
    ]

let index (pages: Html.Page list) : string =
    let sections = pages |> List.collect entries |> List.distinctBy (fun entry -> entry["id"])
    $"const sections = %s{JsonSerializer.Serialize sections};"

let page (hasLibrary: bool) : Html.Page =
    let scripts =
        [ "sections.js"; "search.js" ]
        |> List.append (if hasLibrary then [ "minisearch/index.js" ] else [])

    let tags = [ for script in scripts -> $"<script src=\"%s{script}\"></script>" ]
    Html.page "search.html" ("<h1>Search</h1><div id=\"found\"></div>" + String.concat "" tags)
