/// Charts as HTML that needs no network. Plotly.NET's own HTML loads plotly.js from a CDN, or once for each chart.
module internal ClosureModel.ChartHtml

open System
open System.IO
open Plotly.NET

let private resource (assembly: Reflection.Assembly) (ending: string) =
    let name =
        assembly.GetManifestResourceNames()
        |> Array.find _.EndsWith(ending, StringComparison.Ordinal)

    use reader = new StreamReader(nonNull (assembly.GetManifestResourceStream name))
    reader.ReadToEnd()

/// Plotly.NET's copy of plotly.js, and our charts.js. With a page's module loader hidden, the first sets window.Plotly.
let library () : string =
    "<script class=\"closure-plotly\">(function (define, module, exports) {\n"
    + resource typeof<GenericChart>.Assembly ".min.js"
    + "\n}).call(window);\n"
    + resource typeof<Axis>.Assembly "charts.js"
    + "</script>"

/// A chart's data, layout and configuration as JSON. No text in it can end the script.
let figure (chart: GenericChart) : string =
    (GenericChart.toJson chart).Replace("<", "\\u003c")

/// A chart for a page that holds the library, before or after it. It has no id, so a copy of it draws too.
let element (chart: GenericChart) : string =
    "<div class=\"closure-chart\" style=\"width:100%\">"
    + "<p>To see this chart, run the notebook's first cell, and then the cells down to this one.</p>"
    + $"<script type=\"application/json\">%s{figure chart}</script></div>"
    + "<script>window.closureCharts?.draw();</script>"

/// A whole page, with the library before the body.
let page (body: string) : string =
    "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\"><title>ClosureModel chart</title>\n"
    + "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
    + $"%s{library ()}\n</head><body>\n%s{body}\n</body></html>\n"
