/// What a notebook shows for each kind of value, as HTML.
module internal ClosureModel.Summary

open System
open System.Globalization
open ClosureModel.Model

let number (value: float) =
    value.ToString("G5", CultureInfo.InvariantCulture)

let private row (tag: string) (cells: string seq) =
    let cell text =
        $"<%s{tag} style=\"text-align:left\">%s{Markup.label text}</%s{tag}>"

    $"""<tr>%s{cells |> Seq.map cell |> String.concat ""}</tr>"""

/// A table of text, with no header if there are no headings.
let table (headings: string list) (rows: string list list) : string =
    let header = if headings.IsEmpty then "" else $"""<thead>%s{row "th" headings}</thead>"""
    $"""<table>%s{header}<tbody>%s{rows |> List.map (row "td") |> String.concat ""}</tbody></table>"""

let private caseRows (case: Case) =
    [
        [ "case"; case.Title ]
        [ "constants"; string case.Constants ]
        match case.FinitePeclet with
        | null -> ()
        | settings -> [ "parent closure"; string settings ]
    ]

let private resultRows (last: Profile) (cost: Cost) (warnings: Warning seq) =
    [
        yield! caseRows last.Case
        [
            (if last.IsSteady then "steady state" else $"at t = %s{number last.Time}")
            $"largest u = %s{number (Seq.max last.U)}, {last.Energies}"
        ]
        [ "cost"; $"%d{last.Z.Length} points, {cost}" ]
        for warning in warnings do
            [ "warning"; warning.Message ]
    ]

/// A case's settings, and the laminar flow that it drives.
let ofCase (case: Case) : string =
    let start =
        if isNull case.Start then
            $"a perturbation of %s{number case.Perturbation}"
        else
            "an earlier profile"

    let rows =
        caseRows case
        @ [ [ "grid"; $"%d{case.Points} points on a height of %s{number case.Height}" ]; [ "start"; start ] ]

    let grid = case.NewGrid()
    let laminar = LaminarFlow.On(grid, case.Flow, case.Reynolds)

    let panel label (zs: float array) (values: float array) =
        let inside = Seq.zip zs values |> Seq.filter (fun (z, _) -> z <= case.Height)
        Plot.xy (Axis.linear "z") (Axis.linear label) [ Layer.line "" inside ]

    let chart =
        Plot.panels 2 [ panel "laminar u" grid.Centres laminar.Velocity; panel "laminar S" grid.Nodes laminar.Shear ]

    table [] rows + ChartHtml.element (Drawing.framed 940 280 chart)

let ofProfile (profile: Profile) : string =
    table [] (resultRows profile profile.Cost profile.Warnings)
    + ChartHtml.element (Plot.profiles profile)

let ofRun (run: Run) : string =
    table [] (resultRows run.Final run.Cost run.Warnings)
    + ChartHtml.element (Plot.energies run)

let ofFailure (failure: exn) : string =
    $"<p>%s{Markup.escape failure.Message}</p>"

/// Any other value of the library, as the lines that it prints as.
let ofText (value: obj) : string =
    $"<pre>%s{Markup.escape (string value)}</pre>"

let ofStar (star: Star) : string =
    let law = if star.Constants = Constants.Paper then MixingLaw.Rotating else MixingLaw.Shear

    if star.HasRotation then
        ofText star + ChartHtml.element (star |> Star.mixingBy law |> Star.plotMixing)
    else
        ofText star

let ofProgress (progress: WorkProgress) : string =
    let bar =
        if progress.HasEnded then
            ""
        else
            $"<progress value=\"%s{number progress.Fraction}\"></progress> %s{Markup.escape (string progress)}"

    $"<div class=\"closure-progress\">%s{bar}</div>"
