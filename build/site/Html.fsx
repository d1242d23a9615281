/// Turns Markdown and source code into HTML.
module Html

#load "../../.paket/load/net10.0/Markdig.fsx"

open System.Net
open System.Text.RegularExpressions
open Markdig
open Markdig.Extensions.AutoIdentifiers

/// A page of the site. Its path runs from the top of the site, and mirrors that of its source.
type Page = { Path: string; Title: string; Body: string }

let encode (text: string) : string = WebUtility.HtmlEncode text

let private tokens =
    Regex(
        String.concat
            "|"
            [
                @"(?<comment>//.*)"
                @"(?<string>""(?:\\.|[^""\\\n])*"")"
                @"(?<number>\b\d+(?:\.\d+)?(?:e-?\d+)?\b)"
                @"(?<keyword>#(?:load|r|i)\b|\b(?:let|open|fun|function|for|in|do|if|then|elif|else|match|with|when"
                + @"|yield|use|type|module|var|using|new|foreach|return|static|class|struct|enum|sealed|true|false)\b)"
                @"(?<plain>\w+|.)"
            ]
    )

/// F# or C#, coloured. One pattern is enough for short cells, and needs no script on the page.
let code (source: string) : string =
    let paint (token: Match) =
        match
            [ "comment"; "string"; "number"; "keyword" ]
            |> List.tryFind (fun kind -> token.Groups[kind].Success)
        with
        | Some kind -> $"<span class=\"%s{kind}\">%s{encode token.Value}</span>"
        | None -> encode token.Value

    $"<pre class=\"code\"><code>%s{tokens.Replace(source.TrimEnd(), paint)}</code></pre>"

let private pipeline =
    MarkdownPipelineBuilder().UseAutoIdentifiers(AutoIdentifierOptions.GitHub).UsePipeTables().UseMathematics().Build()

let markdown (text: string) : string =
    Regex.Replace(
        Markdown.ToHtml(text, pipeline),
        """(?s)<pre><code class="language-[fc]sharp">(.*?)</code></pre>""",
        fun block -> code (WebUtility.HtmlDecode block.Groups[1].Value)
    )

/// A page whose title is its first heading.
let page (path: string) (body: string) : Page =
    let heading = Regex.Match(body, "<h1[^>]*>(.*?)</h1>")

    let title =
        if heading.Success then
            Regex.Replace(heading.Groups[1].Value, "<.*?>", "")
        else
            path

    { Path = path; Title = title; Body = body }
