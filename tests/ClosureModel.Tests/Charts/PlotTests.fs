module ClosureModel.Tests.PlotTests

open System
open System.Globalization
open Expecto
open Plotly.NET
open ClosureModel
open ClosureModel.Tests.Drawn

let private case = Case.kolmogorov |> Case.withPoints 32 |> Case.withEddyScale (EddyScale.constant 0.9)
let private steady = lazy (Solve.steady case)
let private run = lazy (case |> Solve.evolve [ 1.0; 2.0; 3.0 ])

let private line name = Layer.line name [ 1.0, 2.0; 3.0, 4.0 ]

let private plain layers =
    Plot.xy (Axis.linear "x") (Axis.linear "y") layers

let private property (name: string) chart =
    [ for trace in traces chart -> string trace[name] ]

let private colours chart =
    [ for trace in traces chart -> string trace.["line"].["color"] ]

let private refuses (name: string) (action: unit -> 'T) =
    Expect.throwsC (action >> ignore) (fun error -> Expect.equal (error :?> ArgumentException).ParamName name "named")

[<Tests>]
let tests =
    testList
        "Plot"
        [
            test "a note leaves layers under one entry of the legend, and a key draws nothing" {
                let chart = plain [ line "a" |> Layer.noted "<first>"; line "a"; Layer.key "b" ]
                Expect.equal (property "text" chart) [ "&lt;first&gt;"; ""; "" ] "notes"
                Expect.equal (property "showlegend" chart) [ "true"; "false"; "true" ] "entries"
                Expect.all (numbers (List.last (traces chart)).["y"]) Double.IsNaN "the key's points"
            }

            test "a slider refuses charts that cannot share their axes" {
                let one = plain [ line "a" ]
                refuses "charts" (fun () -> Plot.slider "x" [])
                refuses "charts" (fun () -> Plot.slider "x" [ 1.0, one; 2.0, Plot.panels 2 [ one; one ] ])
            }

            test "a comparison has u, Rxx, Rxz against the shear and Rzz, in that order" {
                let p = steady.Value
                let chart = Plot.compare [ Layer.named "a" p ]
                let drawn = [ for trace in traces chart -> numbers trace["x"], numbers trace["y"] ]

                // The second half of this flow retraces the first in the plane of stress and shear.
                let pairs = [ p.Z, p.U; p.Z, p.Rxx; p.Shear.Slice(0, 17), p.Rxz.Slice(0, 17); p.Z, p.Rzz ]
                let expected = [ for x, y in pairs -> List.ofSeq x, List.ofSeq y ]

                Expect.equal drawn expected "values"
                Expect.equal (property "xaxis" chart) [ "x"; "x2"; "x3"; "x4" ] "panels"
                Expect.equal (property "showlegend" chart) [ "true"; "false"; "false"; "false" ] "one legend entry"
            }

            test "the energies are the run's history" {
                let history = List.ofSeq run.Value.History
                let expected = [ history |> List.map _.Ux2; history |> List.map _.Uy2; history |> List.map _.Uz2 ]
                Expect.equal [ for trace in traces (Plot.energies run.Value) -> numbers trace["y"] ] expected "values"
            }

            test "a run drawn as symbols is thinned to samples of its own" {
                let long = case |> Solve.evolve [ 1000.0 ]
                let axis = Axis.linear "any"
                let chart = Plot.compareEnergies axis axis [ Layer.named "" long |> Layer.markers ]
                let drawn = numbers ((traces chart).Head.["y"])
                Expect.isLessThan drawn.Length (min 42 long.History.Length) "the count"
                Expect.isGreaterThan drawn.Length 2 "the count"
                Expect.containsAll (long.History |> Seq.map _.Ux2) drawn "the values"
            }

            test "a map has time along its rows" {
                let map = (traces (Plot.map Field.Rzz run.Value)).Head

                Expect.equal
                    (numbers map.["z"].[5])
                    [ for profile in run.Value.Profiles -> profile.Rzz[5] ]
                    "one height"
            }

            test "layers of one name share a colour, and an overlay takes a new one" {
                match plain [ line "a"; line "b"; line "a" ] |> Plot.overlay [ line "c" ] |> colours with
                | [ a; b; again; c ] ->
                    Expect.equal again a "same name"
                    Expect.hasLength (List.distinct [ a; b; c ]) 3 "different names"
                | other -> failtest $"%d{other.Length} traces"
            }

            test "an overlay goes to the panel that is asked for, with its error bars" {
                let data = Layer.errorBars "data" [ 1.0, 2.0, 0.25 ]
                let added = Plot.profiles steady.Value |> Plot.overlayOn 3 [ data ] |> traces |> List.last
                Expect.equal (string added["xaxis"], string added["yaxis"]) ("x3", "y3") "panel"
                Expect.equal (numbers added.["error_y"].["array"]) [ 0.25 ] "bars"
            }

            test "a chart is unchanged by being used in another" {
                let chart = plain [ line "a" ]
                let before = GenericChart.toJson chart
                Plot.panels 2 [ chart; chart ] |> ignore
                chart |> Plot.overlay [ line "b" ] |> Plot.titled "title" |> ignore
                Plot.oneColumn chart |> ignore
                Expect.equal (GenericChart.toJson chart) before "JSON"
            }

            test "the range of a logarithmic axis is given in the data's units" {
                let chart = Plot.xy (Axis.log "x" |> Axis.between 0.01 1000.0) (Axis.linear "y") [ line "a" ]
                Expect.equal (numbers (figure chart).["layout"].["xaxis"].["range"]) [ -2.0; 3.0 ] "exponents"
            }

            test "a curve breaks where its function has no value" {
                let curve = Layer.curve "a" [ 1.0; 2.0; 3.0 ] (fun x -> if x = 2.0 then None else Some x)

                Expect.equal
                    (numbers (traces (plain [ curve ])).Head["y"] |> List.map Double.IsNaN)
                    [ false; true; false ]
                    "gap"
            }

            test "a band is closed around each stretch between gaps" {
                let band = Layer.band "a" [ 0.0, 1.0, 2.0; 1.0, 3.0, 4.0; 2.0, nan, nan; 3.0, 5.0, 6.0 ]
                let ys = numbers (traces (plain [ band ])).Head["y"] |> List.map string
                Expect.equal ys [ "1"; "3"; "4"; "2"; "NaN"; "5"; "6"; "NaN" ] "outline"
            }

            test "text gives no tag but a subscript or a superscript" {
                Expect.equal
                    (Markup.label "<b>R_{xx}^{2} & a_b")
                    "&lt;b&gt;R<sub>xx</sub><sup>2</sup> &amp; a_b"
                    "label"
            }

            test "a chart is the same in every culture" {
                let under (culture: string) =
                    let usual = CultureInfo.CurrentCulture
                    CultureInfo.CurrentCulture <- CultureInfo culture

                    try
                        [ Plot.profiles steady.Value; Plot.energies run.Value ] |> List.map ChartHtml.figure
                    finally
                        CultureInfo.CurrentCulture <- usual

                Expect.allEqual [ under "de-DE"; under "tr-TR" ] (under "") "JSON"
            }

            test "no text of a chart's CSV file is a formula to a spreadsheet" {
                let chart =
                    [ Layer.line "=1+1" [ 1.0, 1.0 ] |> Layer.noted "@a" ]
                    |> Plot.xy (Axis.linear "-x") (Axis.linear "50%{y} &amp;")

                let row = (ChartCsv.ofJson Table.Guarded (ChartHtml.figure chart)).Split('\n')[1]
                Expect.stringStarts row "1,\"'=1+1\",\"'@a\",\"'-x\",\"50%{y} &amp;\"" "the row"
            }

            test "a CSV file has each point that is drawn, of lines and of a map" {
                let rows chart =
                    TextFiles.withPath (fun path ->
                        Plot.save (path + ".csv") chart
                        List.ofArray (IO.File.ReadAllLines(path + ".csv")))

                let bars = plain [ Layer.errorBars "a \"b\"" [ 1.0, 0.1, 0.5; 2.0, nan, 0.5 ] ]

                Expect.equal
                    (rows (Plot.panels 2 [ plain [ Layer.key "k" ]; bars ]))
                    [ "panel,series,note,x_axis,y_axis,x,y,error"; "2,\"a \"\"b\"\"\",\"\",\"x\",\"y\",1.0,0.1,0.5" ]
                    "lines"

                let values = [ for row in (rows (Plot.map Field.Rzz run.Value)).Tail -> float (row.Split(',')[8]) ]
                let expected = List.transpose [ for profile in run.Value.Profiles -> List.ofSeq profile.Rzz ]
                Expect.equal values (List.concat expected) "a map"
            }

            test "bad arguments are refused by name" {
                refuses "layers" (fun () -> plain [])
                refuses "columns" (fun () -> Plot.panels 0 [ plain [ line "a" ] ])
                refuses "charts" (fun () -> Plot.panels 2 [ Plot.profiles steady.Value ])
                refuses "panel" (fun () -> plain [ line "a" ] |> Plot.overlayOn 2 [ line "b" ])
                refuses "least" (fun () -> Axis.log "x" |> Axis.between 0.0 1.0)
                refuses "most" (fun () -> Axis.linear "x" |> Axis.between 1.0 1.0)
                refuses "error" (fun () -> Layer.errorBars "a" [ 0.0, 0.0, -1.0 ])
                refuses "path" (fun () -> plain [ line "a" ] |> Plot.save "chart.eps")
            }
        ]
