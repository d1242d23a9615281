/// The site's first page: the paper's figures in order.
module Gallery

#load "Figures.fsx" "Html.fsx"

open System.IO
open Figures

let private card (files: string list) (figure: Figure) =
    let section = $"notebooks/%s{figure.Notebook}.dib#figure-%d{figure.Number}"
    let own = files |> List.map Path.GetFileName |> List.filter _.StartsWith(fileName figure)

    let picture =
        match figure.Chart with
        | None -> $"<p>Not made yet: run <code>dotnet fsi build.fsx figures %d{figure.Number}</code>.</p>"
        | Some _ when List.contains $"%s{fileName figure}.svg" own ->
            $"""<a href="%s{section}"><img src="figures/%s{fileName figure}.svg" alt="Figure %d{figure.Number}"></a>"""
        | Some(html, _) -> $"<div class=\"output\">%s{html}</div>"

    let links =
        $"[How it is made](%s{section})" :: links "figures" files figure.Number
        |> String.concat " · "

    $"""<figure id="figure-%d{figure.Number}">%s{picture}<figcaption>
%s{Html.markdown figure.Caption}%s{Html.markdown figure.Comparison}%s{Html.markdown links}
</figcaption></figure>"""

let page (files: string list) (figures: Figure list) : Html.Page =
    let introduction =
        "# Ways in, and the figures\n\n\
         [A model of turbulence](README.md) in the sheared, stable layers of stars. There are three ways in:\n\n\
         - **Reproduce the paper.** Take [the tour](notebooks/00-tour.dib), and \
         [derive the closure](notebooks/05-deriving-the-closure.dib).\n\
         - **Work on [a flow](docs/solving.md) or [a closure](docs/your-own-closure.md) of your own.**\n\
         - **[Mix a star](docs/stars.md)**, from a model or a run of MESA.\n\n\
         Below are the figures of [Kulenthirarajah & Garaud (2018)](https://arxiv.org/abs/1803.11530), made again. \
         The simulations in them are this project's own."

    let cards = figures |> List.sortBy _.Number |> List.map (card files) |> String.concat "\n"
    Html.page "index.html" $"%s{Html.markdown introduction}<div class=\"gallery\">%s{cards}</div>"
