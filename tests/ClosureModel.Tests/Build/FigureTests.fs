/// What the target `figures` has written.
module ClosureModel.Tests.FigureTests

open System
open System.IO
open System.Text.Json.Nodes
open System.Text.RegularExpressions
open Expecto
open ClosureModel.Tests.Drawn

let private artifact (path: string) =
    let folder = Path.GetFullPath(Path.Combine(AppContext.BaseDirectory, "../../../../../artifacts"))

    if not (Directory.Exists(Path.Combine(folder, "figures"))) then
        lacking "There are no figures yet. Make them: dotnet fsi build.fsx figures"
    elif File.ReadAllText(Path.Combine(folder, "site/index.html")).Contains "Not made yet" then
        lacking "Some figures are not made. Make them all: dotnet fsi build.fsx figures"

    Path.Combine(folder, path)

[<Tests>]
let tests =
    testList
        "the figures"
        [
            test "the gallery has the 13 in order, each with its numbers and its pictures" {
                needsBrowser ()
                let gallery = File.ReadAllText(artifact "site/index.html")

                let shown =
                    [ for image in Regex.Matches(gallery, @"<img src=""figures/figure-(\d+)") -> image.Groups[1] ]

                Expect.equal (shown |> List.map (_.Value >> int)) [ 1..13 ] "the gallery"

                for number in shown do
                    let file extension =
                        artifact $"figures/figure-%s{number.Value}.%s{extension}"

                    Expect.isGreaterThan (File.ReadAllLines(file "csv")).Length 10 "rows"
                    Expect.stringContains (File.ReadAllText(file "svg")) "js-line" "a line"
                    Expect.equal (File.ReadAllBytes(file "png")).[1..3] "PNG"B "a PNG"
                    Expect.equal (File.ReadAllBytes(file "pdf")).[1..3] "PDF"B "a PDF"
            }

            test "the numbers of Figure 2 solve the paper's equation" {
                let rows = File.ReadAllLines(artifact "figures/figure-02.csv") |> Array.map _.Split(',')
                let exact = rows |> Array.filter (fun row -> row[1] = "\"exact\"")
                let column name = Array.IndexOf(rows[0], name)
                let b = 2.0 * 0.54 / (3.0 * 0.41)
                Expect.isGreaterThan exact.Length 100 "points"

                for row in exact do
                    let sigma, lambda = float row[column "x"], float row[column "y"]
                    let expected = (sqrt (((1.0 + b) * sigma) ** 2.0 + b) - (3.0 + b) * sigma) / 0.95
                    Expect.isLessThan (abs (lambda - expected)) 1e-12 $"at sigma = %g{sigma}"
            }

            test "an executed notebook shows its charts as pictures, and holds no script" {
                needsBrowser ()

                for path in Directory.GetFiles(artifact "site/notebooks", "*.html") do
                    let name = Path.GetFileNameWithoutExtension path
                    let text = File.ReadAllText(artifact $"notebooks/%s{name}.ipynb")
                    let page = File.ReadAllText path
                    let charts = Regex.Count(page, "class=\"closure-chart\"")
                    Expect.equal (string (JsonNode.Parse text).["nbformat"]) "4" name
                    Expect.equal (Regex.Count(text, "\"image/png\"")) charts $"the pictures of %s{name}"
                    Expect.isFalse (text.Contains "<script") $"%s{name} holds a script"
            }
        ]
