/// The API reference: one page a name, with its F# module and its C# type together.
module ReferencePages

#load "../api/Surface.fsx"
#load "Links.fsx"

open System.Text.RegularExpressions
open System.Xml.Linq
open Surface

let private referent = Surface.referent >> Html.encode

// fsharplint:disable-next-line EnsureTailCallDiagnosticsInRecursiveFunctions
let rec private render (node: XNode) : string =
    match node with
    | :? XText as text -> Regex.Replace(Html.encode text.Value, "`(.+?)`", "<code>$1</code>")
    | :? XElement as element ->
        let inner = element.Nodes() |> Seq.map render |> String.concat ""

        match element.Name.LocalName with
        | "see"
        | "paramref"
        | "typeparamref" -> $"<code>%s{referent element}</code>"
        | "c" -> $"<code>%s{inner}</code>"
        | "code" -> Html.code element.Value
        | "summary"
        | "remarks"
        | "para" -> $"<p>%s{inner}</p>"
        | "param" -> $"<p><code>%s{referent element}</code>: %s{inner}</p>"
        | "returns" -> $"<p>Returns: %s{inner}</p>"
        | "exception" -> $"<p>Throws <code>%s{referent element}</code>: %s{inner}</p>"
        | _ -> inner
    | _ -> ""

let private describe (entry: Entry) =
    let doc = entry.Doc |> Option.map render |> Option.defaultValue ""
    let anchor = if entry.Member = "" then "" else $" id=\"%s{entry.Member}\""
    $"<div class=\"member\"%s{anchor}>%s{Html.code entry.Signature}%s{doc}</div>"

let private section (t: PublicType) =
    let hidden, shown = t.Members |> List.partition _.IsHidden
    let all = List.map describe >> String.concat "\n"

    $"<h2>In %s{t.Package}</h2>%s{all (t.Declaration :: shown)}"
    + (if hidden.IsEmpty then
           ""
       else
           $"<details><summary>Kept for older programs</summary>%s{all hidden}</details>")

let private summary (t: PublicType) =
    t.Declaration.Doc
    |> Option.bind (fun doc -> doc.Element(XName.Get "summary") |> Option.ofObj)
    |> Option.map render

/// The index, and then the pages that it lists.
let pages () : Html.Page list =
    let byName = publicTypes () |> List.groupBy _.Name |> List.sortBy fst

    let rows =
        [
            for name, types in byName do
                let about = types |> List.tryPick summary |> Option.defaultValue ""
                $"<tr><td><a href=\"%s{name}.html\">%s{name}</a></td><td>%s{about}</td></tr>"
        ]

    let index =
        "<h1>API reference</h1><p>Everything is in the namespace <code>ClosureModel</code>. "
        + "An F# module and the C# type of the same name share a page.</p>"
        + $"""<table>%s{String.concat "\n" rows}</table>"""

    [
        Html.page "api/index.html" index
        for name, types in byName do
            Html.page $"api/%s{name}.html" ($"<h1>%s{name}</h1>" + (types |> List.map section |> String.concat "\n"))
    ]

/// Links each name in a page's text, such as `Plot.save` or `Profile`, to its place in the reference. A member on its own
/// is that of the type which the page has last named, of those that have it.
let linkNames (reference: Html.Page list) : Html.Page -> Html.Page =
    let byName = reference |> List.map (fun page -> page.Title, page) |> Map.ofList

    // A property that only holds a value of its own name's type, as a profile's Case does, yields to that type.
    let members =
        set
            [
                for t in publicTypes () do
                    for entry in t.Members do
                        if not (Regex.IsMatch(entry.Signature, $@"^%s{entry.Member}\?? %s{entry.Member} ")) then
                            t.Name, entry.Member
            ]

    // A link and a block of code are matched whole, and left as they are.
    let names = Regex @"(?s)<a .*?</a>|<pre.*?</pre>|<code>([A-Z]\w*)(?:\.(\w+))?(?:[ (][^<]*)?</code>"

    fun page ->
        let named = ResizeArray<string>()

        let link (found: Match) =
            let first, second = found.Groups[1].Value, found.Groups[2].Value

            let owner, name =
                match named |> Seq.tryFindBack (fun t -> second = "" && members.Contains(t, first)) with
                | Some t -> t, first
                | None -> first, second

            match byName.TryFind owner with
            | Some target when name = "" || target.Body.Contains $"id=\"%s{name}\"" ->
                if name = "" then
                    named.Add owner

                let anchor = if name = "" then "" else "#" + name
                $"<a href=\"%s{Links.upFrom page}%s{target.Path}%s{anchor}\">%s{found.Value}</a>"
            | _ -> found.Value

        { page with Body = names.Replace(page.Body, link) }
