/// Has a browser draw the notebooks' charts. `Plot.save` would start one for each chart, and this starts two for all.
module Pictures

#load "../notebooks/Fingerprint.fs" "../notebooks/Results.fsx" "../../src/ClosureModel.FSharp/Charts/Browser.fs"

open System
open System.IO
open System.Text.RegularExpressions
open Command

/// A chart as JSON, and "svg", "pdf" or "png" with its pixels to one of the screen's.
type Picture = { Figure: string; Format: string; Scale: int }

let private folder = inRepository "artifacts/executed/pictures"

let private plotly = lazy (Fingerprint.ofFiles [ Results.plotly ])

let private pathOf (picture: Picture) =
    let name = Fingerprint.ofText [ plotly.Value; picture.Figure; string picture.Scale ]
    Path.Combine(folder, $"%s{name}.%s{picture.Format}")

let private drawInOneBrowser (pictures: Picture list) =
    let jobs =
        [ for p in pictures -> $"[%s{p.Figure}, '%s{p.Format}', %d{p.Scale}]" ]
        |> String.concat ",\n"

    let page =
        $$"""<meta charset="utf-8"><body>{{File.ReadAllText Results.plotly}}<script>(async () => {
  const answers = [];
  for (const [figure, format, scale] of [{{jobs}}]) {
    answers.push(await closureCharts.picture(figure, format, scale).catch(() => ""));
  }
  document.documentElement.innerHTML = answers.map(answer => `<output>${answer}</output>`).join("");
})();</script>"""

    let answers = Regex.Matches(ClosureModel.Browser.render page, "<output>data:[^,]*,([^<]*)</output>")

    if answers.Count <> pictures.Length then
        fail $"The browser drew %d{answers.Count} of %d{pictures.Length} charts."

    for picture, answer in Seq.zip pictures answers do
        match picture.Format, answer.Groups[1].Value with
        | "svg", data -> write (pathOf picture) (Uri.UnescapeDataString data)
        | _, data -> File.WriteAllBytes(pathOf picture, Convert.FromBase64String data)

/// Draws those that are not drawn yet, forgets all others, and gives a way to find each one's file. With no browser it
/// says so and gives none.
let draw (pictures: Picture list) : (Picture -> string) option =
    match ClosureModel.Browser.find () with
    | Error _ ->
        printfn "No Chromium, Chrome or Edge was found, so there are no PDF, SVG or PNG files."
        None
    | Ok _ ->
        for file in
            Directory.CreateDirectory(folder).GetFiles()
            |> Seq.map _.FullName
            |> Seq.except (List.map pathOf pictures) do
            File.Delete file

        let printed, missing =
            List.distinct pictures
            |> List.filter (pathOf >> File.Exists >> not)
            |> List.partition (fun picture -> picture.Format = "pdf")

        missing
        |> List.indexed
        |> List.groupBy (fun (index, _) -> if missing.Length > 8 then index % 2 else 0)
        |> inParallel (snd >> List.map snd >> drawInOneBrowser)

        // A PDF is printed from the SVG of the same chart, which must be among the pictures.
        printed
        |> inParallel (fun picture ->
            let svg = File.ReadAllText(pathOf { picture with Format = "svg" })
            File.WriteAllBytes(pathOf picture, ClosureModel.Browser.pdfOfSvg svg))

        Some pathOf
