// Draws the README's picture: the panels of Figure 9, with this project's own simulation.
#load "../notebooks/prelude.fsx"

open System.IO
open ClosureModel

let inRepository (path: string) =
    Path.GetFullPath(Path.Combine(__SOURCE_DIRECTORY__, "..", path))

let dns = Dns.load (inRepository "notebooks/data/re100-ripe1.json")

let closure cTurb =
    dns.Case
    |> Case.withEddyScale (EddyScale.constant 0.9)
    |> Case.withCTurb cTurb
    |> Case.withPoints 256
    |> Solve.steady
    |> Layer.named $"closure, C_{{turb}} = %g{cTurb}"

[
    Layer.named "direct simulation" dns.Mean
    Layer.black (closure 0.0)
    closure 0.2 |> Layer.dashed |> Layer.colour 1
]
|> Plot.compare
|> Plot.titled "Stratified Kolmogorov flow at Re = 100 and RiPe = 1; the closure has the paper's L = 0.9"
|> Plot.save (inRepository "docs/cover.svg")
