/// The bytes of a chart in each format that it saves to.
module internal ClosureModel.ChartFile

open System
open System.IO
open System.Text
open System.Text.RegularExpressions
open Plotly.NET

/// Has plotly.js draw the chart in a browser, and gives the payload of the data URL that it answers with.
let private draw (format: string) (scale: int) (chart: GenericChart) =
    let script =
        $$"""<script>
const answer = text => document.documentElement.innerHTML = `<output>${text}</output>`;
closureCharts.picture({{ChartHtml.figure chart}}, "{{format}}", {{scale}})
  .then(answer, error => answer(encodeURIComponent(error)));
</script>"""

    let answer =
        Regex.Match(Browser.render (ChartHtml.page script), "<output>(data:[^,]*,)?([^<]*)</output>")

    if answer.Groups[1].Success then
        answer.Groups[2].Value
    else
        invalidOp $"The browser could not draw the chart. %s{Uri.UnescapeDataString answer.Groups[2].Value}"

/// The empty tags of `Markup.label` have done their work by now, and would only split the text.
let private svg (chart: GenericChart) =
    Regex.Replace(draw "svg" 1 chart |> Uri.UnescapeDataString, "<tspan( style=\"\")?/>", "")

let private contents (path: string) (chart: GenericChart) =
    match (nonNull (Path.GetExtension path)).ToLowerInvariant() with
    | ".html" -> ChartHtml.element chart |> ChartHtml.page |> Encoding.UTF8.GetBytes
    | ".svg" -> svg chart |> Encoding.UTF8.GetBytes
    | ".pdf" -> svg chart |> Browser.pdfOfSvg
    | ".csv" -> ChartHtml.figure chart |> ChartCsv.ofJson Table.Guarded |> Encoding.UTF8.GetBytes
    | ".png" -> draw "png" 3 chart |> Convert.FromBase64String
    | _ -> invalidArg (nameof path) $"path is '%s{path}', but must end in .html, .pdf, .svg, .png or .csv."

let save (path: string) (chart: GenericChart) : unit =
    ArgumentException.ThrowIfNullOrWhiteSpace(path, nameof path)
    let bytes = contents path chart
    Files.AtomicFile.Write(path, fun stream -> stream.Write(bytes, 0, bytes.Length))
