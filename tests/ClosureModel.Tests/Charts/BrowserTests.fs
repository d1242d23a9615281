module ClosureModel.Tests.BrowserTests

open System
open System.Buffers.Binary
open System.IO
open System.Xml.Linq
open Expecto
open ClosureModel
open ClosureModel.Tests.Drawn

let private hostile = "</script><a href=\"x\">é & $a$ a&amp;b &c; 50%{y}</a>"

let private chart () =
    Plot.xy (Axis.linear hostile) (Axis.log "y") [ Layer.line hostile [ 1.0, 2.0; 3.0, 4.0 ] ]
    |> Plot.titled hostile

/// Saves the chart, and reads the file.
let private saved (name: string) (read: string -> 'T) =
    let folder = Directory.CreateTempSubdirectory "closuremodel test "

    try
        let path = Path.Combine(folder.FullName, name)
        Plot.save path (chart ())
        read path
    finally
        folder.Delete true

let private site =
    Path.GetFullPath(Path.Combine(AppContext.BaseDirectory, "../../../../../artifacts/site"))

/// Renders a page with a shell script in place of the browser. Its $page is the path that it was given.
let private renderBy (script: string) =
    if not (OperatingSystem.IsLinux()) then
        skiptest "The stand-in for the browser is a script for Linux."

    TextFiles.withPath (fun path ->
        File.WriteAllText(path, "#!/bin/sh\nfor page; do :; done\npage=${page#file://}\n" + script)
        File.SetUnixFileMode(path, UnixFileMode.UserRead ||| UnixFileMode.UserExecute)
        Browser.renderIn path "<html>drawn</html>")

[<Tests>]
let tests =
    testSequencedGroup "browser"
    <| testList
        "Browser"
        [
            test "a press on the far end of a slider shows its last chart" {
                needsBrowser ()

                let step (value: float) =
                    value, Plot.xy (Axis.linear "x") (Axis.linear "y") [ Layer.line $"line {value}" [ 0, 0; 1, value ] ]

                // The slider acts at the next frame, which a headless browser need not draw before its time is up.
                let press =
                    """<script>setTimeout(() => {
  window.requestAnimationFrame = act => setTimeout(act, 16);
  const rail = document.querySelector(".slider-rail-touch-rect"), { right, top } = rail.getBoundingClientRect();
  rail.dispatchEvent(new MouseEvent("mousedown", { bubbles: true, clientX: right - 2, clientY: top + 5 }));
}, 1000);</script>"""

                let legendAfter (script: string) =
                    let chart = Plot.slider "RiPe" (List.map step [ 1.0; 2.0; 3.0 ])
                    let page = Browser.render (ChartHtml.page (ChartHtml.element chart + script))
                    [ 1..3 ] |> List.filter (fun value -> page.Contains $">line %d{value}</text>")

                Expect.equal (legendAfter "", legendAfter press) ([ 1 ], [ 3 ]) "the lines before and after"
            }

            test "every kind of chart draws with no network" {
                needsBrowser ()
                let case = Case.kolmogorov |> Case.withPoints 32
                let run = case |> Solve.evolve [ 1.0; 2.0 ]
                let data = [ Layer.errorBars "a" [ 1.0, 1.0, 0.1 ]; Layer.band "b" [ 0.0, 0.0, 1.0; 1.0, 0.0, 2.0 ] ]

                let charts =
                    [
                        Plot.profiles run.Final
                        Plot.compare [ Layer.named "a" run.Final ]
                        Plot.energies run
                        Plot.map Field.U run
                        Plot.xy (Axis.linear "x") (Axis.linear "y") data
                    ]

                let empty = Plot.xy (Axis.linear "x") (Axis.linear "y") [ Layer.line "nothing" [] ]
                let page = empty :: charts |> List.map ChartHtml.element |> String.concat "" |> ChartHtml.page
                Expect.equal (chartsWithInk (Browser.render page)) (false :: [ for _ in charts -> true ]) "ink"
            }

            test "every chart and equation of the site draws with no network" {
                needsBrowser ()

                if not (Directory.Exists site) then
                    lacking "There is no site yet. Make it: dotnet fsi build.fsx figures"

                let pages =
                    [
                        for path in Directory.GetFiles(site, "*.html", SearchOption.AllDirectories) do
                            let source = File.ReadAllText path

                            let hasEquations =
                                source.Contains "class=\"math\"" && Directory.Exists(Path.Combine(site, "katex"))

                            if hasEquations || source.Contains "closure-chart" then
                                let allDrawn = [ for _ in chartsWithInk source -> true ]
                                Path.GetFileName path, hasEquations, allDrawn, Browser.renderFile path
                    ]

                Expect.isNonEmpty (pages |> List.collect (fun (_, _, allDrawn, _) -> allDrawn)) "charts"

                for name, hasEquations, allDrawn, page in pages do
                    Expect.equal (chartsWithInk page) allDrawn $"the charts of %s{name}"
                    Expect.equal (page.Contains "class=\"katex\"") hasEquations $"the equations of %s{name}"
                    Expect.isFalse (page.Contains "katex-error") $"an equation of %s{name} is malformed"
            }

            test "saved HTML draws with no network" {
                needsBrowser ()
                Expect.equal (saved "a chart #1.html" (Browser.renderFile >> chartsWithInk)) [ true ] "ink"
            }

            test "saved SVG shows a user's text letter for letter" {
                needsBrowser ()
                let elements = List.ofSeq ((saved "chart.svg" XDocument.Load).Descendants())
                let texts = elements |> List.filter (fun e -> e.Name.LocalName = "text" && e.Value = hostile)
                Expect.hasLength texts 3 "the title, the axis and the legend"
                Expect.all elements (fun e -> e.Name.LocalName <> "a") "no link"
            }

            test "text has nothing left that XML forbids" {
                let text = Markup.label ("a\u0001b\u001B\uFFFF𝜅" + string (char 0xD800))
                Expect.equal (XElement.Parse $"<text>%s{text}</text>").Value "a b  𝜅\uFFFD" "the text"
            }

            test "saved PNG has three times the size on screen" {
                needsBrowser ()
                let png = saved "chart.PNG" File.ReadAllBytes

                let field offset =
                    BinaryPrimitives.ReadInt32BigEndian(ReadOnlySpan(png, offset, 4))

                Expect.equal (png[1..3], field 16, field 20) ("PNG"B, 2160, 1500) "header"
            }

            test "a PDF for one column is one page of 88 mm, with its text as text" {
                needsBrowser ()

                let pdf =
                    TextFiles.withPath (fun path ->
                        Plot.panels 2 [ chart (); chart () ] |> Plot.oneColumn |> Plot.save (path + ".pdf")
                        File.ReadAllText(path + ".pdf", Text.Encoding.Latin1))

                let pages = Text.RegularExpressions.Regex.Matches(pdf, @"/MediaBox \[0 0 ([\d.]+)")
                Expect.hasLength pages 1 "pages"
                Expect.isLessThan (abs (float pages[0].Groups[1].Value * 25.4 / 72.0 - 88.0)) 0.5 "millimetres"
                Expect.stringContains pdf "/FontDescriptor" "a font"
            }

            test "the page is where a snap can read it, and is gone afterwards" {
                let page = (renderBy "echo \"$page\"; cat \"$page\"").Split('\n')[0]
                let home = Environment.GetFolderPath Environment.SpecialFolder.UserProfile

                Expect.isMatch
                    (Path.GetRelativePath(home, page))
                    "^[^.][^/]*/chart.html$"
                    "unhidden, in the home folder"

                Expect.isFalse (Directory.Exists(Path.GetDirectoryName page)) "gone"
            }

            test "a browser that stays alive after printing the page is not waited for" {
                Expect.equal (renderBy "cat \"$page\"; exec sleep 600") "<html>drawn</html>" "page"
            }

            test "a browser that fails is quoted" {
                let message = Expect.throwsC (fun () -> renderBy "echo no display >&2; exit 3" |> ignore) _.Message
                Expect.stringContains message "exited with 3: no display" "message"
            }

            test "with no browser the message says what to install" {
                Expect.stringContains
                    (Expect.wantError (Browser.choose None [ "nowhere" ]) "none")
                    "Install Chromium"
                    "advice"

                Expect.stringContains
                    (Expect.wantError (Browser.choose (Some "nowhere") []) "wrong")
                    "'nowhere'"
                    "setting"
            }
        ]
