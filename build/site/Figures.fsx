/// The paper's figures: finds them in the notebooks, and writes their files.
module Figures

#load "Pictures.fsx" "../../src/ClosureModel.FSharp/Charts/ChartCsv.fs"

open System.IO
open Command
open Pictures

type Figure =
    {
        Number: int
        Notebook: string
        /// Markdown: the first two paragraphs under the chart.
        Caption: string
        Comparison: string
        /// The chart's HTML and its JSON, unless its notebook has not been run.
        Chart: (string * string) option
    }

let fileName (figure: Figure) : string = $"figure-%02d{figure.Number}"

let ofNotebook (notebook: Dib.Notebook) (outputs: Kernel.Output list list option) : Figure list =
    [
        for (_, above), (cell, _) in Results.beside notebook (defaultArg outputs []) |> List.pairwise do
            for number in Option.toList (Dib.figureNumber cell) do
                let paragraphs = cell.Source.Split "\n\n"
                let charts = above |> Seq.collect (fun output -> Results.chart.Matches output.Text)

                if paragraphs.Length < 2 || not (paragraphs[1].StartsWith "**Against the paper.**") then
                    fail $"The caption of Figure %d{number} must be followed by '**Against the paper.** ...'."

                if outputs.IsSome && Seq.isEmpty charts then
                    fail $"The cell above the caption of Figure %d{number} shows no chart."

                {
                    Number = number
                    Notebook = notebook.Name
                    Caption = paragraphs[0]
                    Comparison = paragraphs[1]
                    Chart = Seq.tryLast charts |> Option.map (fun found -> found.Value, found.Groups["figure"].Value)
                }
    ]

let pictures (figure: Figure) : Picture list =
    [
        for _, json in Option.toList figure.Chart do
            { Figure = json; Format = "pdf"; Scale = 1 }
            { Figure = json; Format = "svg"; Scale = 1 }
            { Figure = json; Format = "png"; Scale = 2 }
    ]

/// Gives the files that it wrote.
let writeAll (folder: string) (fileOf: (Picture -> string) option) (figures: Figure list) : string list =
    for figure in figures do
        let path extension =
            Path.Combine(folder, $"%s{fileName figure}.%s{extension}")

        figure.Chart |> Option.iter (snd >> ClosureModel.ChartCsv.ofJson id >> write (path "csv"))

        for picture in pictures figure do
            fileOf |> Option.iter (fun fileOf -> copy (fileOf picture) (path picture.Format))

    filesUnder "*" folder

/// Markdown that links to each file of a figure, given the way to their folder.
let links (folder: string) (files: string list) (number: int) : string list =
    [
        for extension, label in [ "pdf", "PDF"; "svg", "SVG"; "png", "PNG"; "csv", "Its numbers" ] do
            let name = $"figure-%02d{number}.%s{extension}"

            if files |> List.exists _.EndsWith(name) then
                $"[%s{label}](%s{folder}/%s{name})"
    ]

/// A notebook in which each caption is followed by links to its figure's files.
let withLinks (files: string list) (notebook: Dib.Notebook) : Dib.Notebook =
    let linked (cell: Dib.Cell) =
        match Dib.figureNumber cell |> Option.map (links "../figures" files) with
        | Some(_ :: _ as found) ->
            let line = "\n\n" + String.concat " · " found
            { cell with Source = cell.Source.Insert(cell.Source.IndexOf "\n\n", line) }
        | _ -> cell

    { notebook with Cells = List.map linked notebook.Cells }
