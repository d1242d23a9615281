/// Charts as HTML that needs no network. Plotly.NET's own HTML loads plotly.js from a CDN, or once for each chart.
module internal ClosureModel.ChartHtml

open System
open System.IO
open Plotly.NET

let private bundle =
    lazy
        (let assembly = typeof<GenericChart>.Assembly

         let name =
             assembly.GetManifestResourceNames()
             |> Array.find _.EndsWith(".min.js", StringComparison.Ordinal)

         use reader = new StreamReader(nonNull (assembly.GetManifestResourceStream name))
         reader.ReadToEnd())

/// Plotly.NET's copy of plotly.js. With a page's module loader hidden from it, it sets window.Plotly.
let library () : string =
    "<script class=\"closure-plotly\">(function (define, module, exports) {\n"
    + bundle.Value
    + "\n}).call(window);</script>"

/// A chart's data, layout and configuration as a JavaScript literal. No text in it can end the script.
let figure (chart: GenericChart) : string =
    (GenericChart.toJson chart).Replace("<", "\\u003c")

/// A chart for a page that holds the library. An editor may show the two in either order, so it waits a while.
let element (chart: GenericChart) : string =
    let id = $"chart-{Guid.NewGuid():N}"

    $$"""<div class="closure-chart" id="{{id}}"></div><script>(function draw(tries) {
  const place = document.getElementById("{{id}}");
  if (place && window.Plotly) window.Plotly.newPlot(place, {{figure chart}});
  else if (tries > 0) setTimeout(draw, 100, tries - 1);
  else if (place) place.textContent = "To see this chart, run the cell that loads ClosureModel again.";
})(100);</script>"""

/// A whole page, with the library before the body.
let page (body: string) : string =
    "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\"><title>ClosureModel chart</title>\n"
    + $"%s{library ()}\n</head><body>\n%s{body}\n</body></html>\n"
