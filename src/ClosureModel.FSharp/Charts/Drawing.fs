/// Turns axes and layers into Plotly.NET's objects. The look of every chart is set here.
module internal ClosureModel.Drawing

open System
open DynamicObj
open Plotly.NET
open Plotly.NET.LayoutObjects
open Plotly.NET.StyleParam
open Plotly.NET.TraceObjects

/// Okabe and Ito's colours, less the yellow that is too pale on white, each with a symbol.
let private palette =
    [|
        "#0072B2", MarkerSymbol.Circle
        "#D55E00", MarkerSymbol.Square
        "#009E73", MarkerSymbol.Diamond
        "#CC79A7", MarkerSymbol.TriangleUp
        "#E69F00", MarkerSymbol.TriangleDown
        "#56B4E9", MarkerSymbol.Cross
        "#000000", MarkerSymbol.X
    |]

/// From the palette's blue, through white, to its vermilion.
let diverging =
    Colorscale.Custom
        [
            for at, hex in [ 0.0, fst palette[0]; 0.5, "#FFFFFF"; 1.0, fst palette[1] ] -> at, Color.fromHex hex
        ]

let private ink = Color.fromHex "#222222"

/// Each stretch of a band between gaps, as a closed outline.
let private outline (edges: (float * float * float) array) =
    let stretch = ResizeArray()

    [|
        for x, lower, upper in Array.append edges [| (nan, nan, nan) |] do
            if Double.IsFinite(x + lower + upper) then
                stretch.Add((x, lower, upper))
            elif stretch.Count > 0 then
                yield! stretch |> Seq.map (fun (x, lower, _) -> x, lower)
                yield! stretch |> Seq.rev |> Seq.map (fun (x, _, upper) -> x, upper)
                yield nan, nan
                stretch.Clear()
    |]

let pointsOf (layer: Layer<Series>) : (float * float) array =
    match layer.Content with
    | Points(points, _) -> points
    | Band edges ->
        // With no point at all, plotly.js would leave a key out of the legend.
        match outline edges with
        | [||] -> [| (nan, nan) |]
        | points -> points

/// Gives each new name the next colour, starting from the first one given, unless its layer has chosen one.
let coloured (first: int) (layers: Layer<'T> list) : Layer<'T> list =
    let names = layers |> List.filter _.Style.Colour.IsNone |> List.map _.Name |> List.distinct

    [
        for layer in layers ->
            match layer.Style.Colour with
            | Some _ -> layer
            | None -> layer |> Layer.colour (first + List.findIndex ((=) layer.Name) names)
    ]

let trace (layer: Layer<Series>) : Trace2D =
    let style = layer.Style
    let hex, symbol = palette[defaultArg style.Colour 0 % palette.Length]
    let colour = Color.fromHex hex
    let xs, ys = Array.unzip (pointsOf layer)

    // A key stands for the symbols of every colour, so it does not take black's own.
    let symbol, size =
        if style.Stroke = Rings then
            MarkerSymbol.Modified(MarkerSymbol.Circle, SymbolStyle.Open), 14
        elif Array.forall Double.IsNaN ys then
            MarkerSymbol.Circle, 9
        else
            symbol, (if style.IsFaint then 5 else 9)

    let ring = if style.Stroke = Rings then Some(Line.init (Width = 1.5)) else None
    let name = Markup.label layer.Name

    let dash =
        match style.Stroke with
        | Dashed -> DrawingStyle.Dash
        | Dotted -> DrawingStyle.Dot
        | Solid
        | Markers
        | Rings -> DrawingStyle.Solid

    let common =
        Trace2DStyle.Scatter(
            X = xs,
            Y = ys,
            Name = name,
            LegendGroup = name,
            ShowLegend = (name <> ""),
            ?Text = (if layer.Note = "" then None else Some(Markup.label layer.Note))
        )

    let particular =
        match layer.Content with
        | Band _ -> Trace2DStyle.Scatter(Mode = Mode.None, Fill = Fill.ToSelf, FillColor = colour, Opacity = 0.22)
        | Points(_, errors) ->
            Trace2DStyle.Scatter(
                Mode =
                    (if not style.HasLine then Mode.Markers
                     elif style.HasSymbols then Mode.Lines_Markers
                     else Mode.Lines),
                Line = Line.init (Color = colour, Dash = dash, Width = (if style.IsFaint then 1.2 else 2.5)),
                Marker = Marker.init (Color = colour, Symbol = symbol, Size = size, ?Outline = ring),
                Opacity = (if style.IsFaint then 0.5 else 1.0),
                ?YError =
                    (errors
                     |> Option.map (fun bars -> Error.init (Array = bars, Color = colour, Thickness = 1.5)))
            )

    Trace2D.initScatter (common >> particular)

/// plotly.js labels a logarithmic axis with bare digits between the decades, which are easy to misread.
let private logTicks (values: float seq) : LinearAxis -> LinearAxis =
    let exponents = values |> Seq.map log10 |> Seq.filter Double.IsFinite |> Array.ofSeq

    let least, most =
        if exponents.Length = 0 then
            0.0, 1.0
        else
            Array.min exponents, Array.max exponents

    if most - least > 2.2 then
        LinearAxis.style (DTick = ceil ((most - least) / 8.5), ExponentFormat = ExponentFormat.Power, MinExponent = 0.0)
    elif most - least > 0.7 then
        let ticks =
            [
                for decade in floor least - 2.0 .. most + 2.0 do
                    for digit in [ 1.0; 2.0; 5.0 ] -> digit * 10.0 ** decade
            ]

        LinearAxis.style (TickVals = ticks, TickFormat = ".5~g")
    else
        LinearAxis.style (TickFormat = ".4~g")

/// An axis that will show these values.
let axis (values: float seq) (axis: Axis) : LinearAxis =
    let plain =
        LinearAxis.init (
            Title = Title.init (Text = Markup.label axis.Label, Standoff = 10),
            AxisType = (if axis.IsLog then AxisType.Log else AxisType.Linear),
            ShowLine = true,
            LineColor = ink,
            Mirror = Mirror.True,
            Ticks = TickOptions.Outside,
            GridColor = Color.fromHex "#E8E8E8",
            ZeroLine = false,
            ExponentFormat = ExponentFormat.Power,
            AutoMargin = TickAutoMargin.All
        )

    match axis.IsLog, axis.Range with
    | false, None -> plain
    | false, Some(least, most) -> plain |> LinearAxis.style (Range = Range.MinMax(least, most))
    | true, None -> plain |> logTicks values
    | true, Some(least, most) ->
        plain
        |> logTicks [ least; most ]
        |> LinearAxis.style (Range = Range.MinMax(log10 least, log10 most))

/// Lists each name once in the legend. A click on it then hides that name's lines in every panel.
let withOneEntryPerName (chart: GenericChart) : GenericChart =
    for name, traces in
        GenericChart.getTraces chart
        |> List.groupBy _.TryGetTypedPropertyValue<string>("legendgroup") do
        if name.IsSome then
            traces
            |> List.iteri (fun i trace -> trace.SetProperty("showlegend", i = 0 && name <> Some ""))

    chart

/// The size in pixels, the font and the legend, which sits below the axes and leaves room for a title.
let framed (width: int) (height: int) (chart: GenericChart) : GenericChart =
    let legend =
        Legend.init (
            Orientation = Orientation.Horizontal,
            X = 0.5,
            XAnchor = XAnchorPosition.Center,
            Y = 0.0,
            YRef = "container",
            YAnchor = YAnchorPosition.Bottom,
            ItemWidth = 44
        )

    let layout =
        Layout.init (
            Width = width,
            Height = height,
            Font = Font.init (Family = FontFamily.Custom "Helvetica, Arial, sans-serif", Size = 16.0, Color = ink),
            Margin = Margin.init (Left = 75, Right = 20, Top = 40, Bottom = 60),
            ShowLegend = true
        )

    // This tells charts.js that the layout is ours to adjust.
    layout.SetProperty("meta", dict [ "closureModel", true ])

    chart
    |> Chart.withLayout layout
    |> Chart.withLegend legend
    |> Chart.withConfig (Config.init (Displaylogo = false, TypesetMath = false))
    |> withOneEntryPerName

/// A chart of one panel.
let panel (x: LinearAxis) (y: LinearAxis) (traces: Trace list) : GenericChart =
    GenericChart.ofTraceObjects false traces
    |> Chart.withXAxis x
    |> Chart.withYAxis y
    |> framed 720 500

// DynamicObj's own deep copy forgets the types of the parts, by which Plotly.NET finds them.
// fsharplint:disable-next-line EnsureTailCallDiagnosticsInRecursiveFunctions
let rec private duplicate (source: DynamicObj) : DynamicObj =
    let arguments: objnull array =
        match source with
        | :? Trace as trace -> [| trace.``type`` |]
        | _ -> [||]

    let target = nonNull (Activator.CreateInstance(source.GetType(), arguments)) :?> DynamicObj

    for property in source.GetProperties false do
        match property.Value with
        | :? DynamicObj as part -> target.SetProperty(property.Key, duplicate part)
        | value -> target.SetProperty(property.Key, value)

    target

/// A copy of a chart with further traces. Plotly.NET's functions change a chart in place, so ours work on a copy.
let copyWith (added: Trace list) (chart: GenericChart) : GenericChart =
    let traces = [ for trace in GenericChart.getTraces chart -> duplicate trace :?> Trace ]
    let layout = duplicate (GenericChart.getLayout chart) :?> Layout
    MultiChart(traces @ added, layout, GenericChart.getConfig chart, GenericChart.getDisplayOptions chart)

/// Gives the maps of each quantity the range of them all, unless they have one. It stays even about any middle.
let private shareColourScale (traces: Trace list) =
    let quantity (trace: Trace) =
        Newtonsoft.Json.JsonConvert.SerializeObject(trace.TryGetPropertyValue "colorbar")

    let maps =
        traces
        |> List.filter (fun trace -> trace.``type`` = "heatmap" && (trace.TryGetPropertyValue "zmin").IsNone)

    for _, alike in List.groupBy quantity maps do
        let values =
            [|
                for trace in alike do
                    match trace.TryGetPropertyValue "z" with
                    | Some(:? seq<float array> as rows) -> yield! rows |> Seq.concat |> Seq.filter Double.IsFinite
                    | _ -> ()
            |]

        if values.Length > 0 then
            let low, high =
                match alike.Head.TryGetTypedPropertyValue<float> "zmid", Array.min values, Array.max values with
                | Some middle, low, high -> min low (2.0 * middle - high), max high (2.0 * middle - low)
                | None, low, high -> low, high

            for trace in alike do
                trace.SetProperty("zmin", low)
                trace.SetProperty("zmax", high)

/// The first chart's axes, with a slider above them that shows the traces of one chart at a time.
let withSlider (label: string) (charts: (string * GenericChart) list) : GenericChart =
    let traces =
        [
            for step, (value, chart) in List.indexed charts do
                for trace in GenericChart.getTraces chart do
                    let copy = duplicate trace :?> Trace
                    copy.SetProperty("visible", (step = 0))

                    if (copy.TryGetPropertyValue "text").IsNone then
                        copy.SetProperty("text", $"%s{Markup.label label} = %s{value}")

                    step, copy
        ]

    shareColourScale (List.map snd traces)

    // An anonymous record would become a public type.
    let fields (pairs: (string * obj) list) = dict pairs

    let steps =
        [
            for step, (value, _) in List.indexed charts ->
                let visible = [ for owner, _ in traces -> owner = step ]
                fields [ "label", value; "method", "restyle"; "args", [ fields [ "visible", visible ] ] ]
        ]

    let first = snd charts.Head
    let layout = duplicate (GenericChart.getLayout first) :?> Layout
    let heading = fields [ "prefix", $"%s{Markup.label label} = " ]
    let pad = fields [ "b", 15 ]

    let slider =
        fields [ "steps", steps; "currentvalue", heading; "y", 1.0; "yanchor", "bottom"; "pad", pad ]

    layout.SetProperty("sliders", [ slider ])
    MultiChart(List.map snd traces, layout, GenericChart.getConfig first, GenericChart.getDisplayOptions first)

let panelCount (chart: GenericChart) : int =
    (GenericChart.getLayout chart).GetProperties false
    |> Seq.filter _.Key.StartsWith("xaxis", StringComparison.Ordinal)
    |> Seq.length
    |> max 1

/// The letter of a panel, above its top left corner. Panels count from 1.
let letter (panel: int) : Annotation =
    let number = if panel = 1 then "" else string panel

    Annotation.init (
        Text = $"<b>(%c{char (int 'a' + (panel - 1) % 26)})</b>",
        X = 0.0,
        Y = 1.0,
        XRef = $"x%s{number} domain",
        YRef = $"y%s{number} domain",
        XAnchor = XAnchorPosition.Left,
        YAnchor = YAnchorPosition.Bottom,
        ShowArrow = false
    )

/// A copy for print, in type of 8 points, with so many panels in a row at most. charts.js gives it its height.
let printed (millimetres: float) (mostColumns: int) (chart: GenericChart) : GenericChart =
    let copy = copyWith [] chart
    let layout = GenericChart.getLayout copy
    layout.SetProperty("width", round (millimetres / 25.4 * 96.0))
    layout.RemoveProperty "height" |> ignore

    for font in layout.TryGetTypedPropertyValue<DynamicObj> "font" |> Option.toList do
        font.SetProperty("size", 11)

    for grid in layout.TryGetTypedPropertyValue<DynamicObj> "grid" |> Option.toList do
        let columns = min mostColumns (defaultArg (grid.TryGetTypedPropertyValue<int> "columns") 1)
        grid.SetProperty("columns", columns)
        grid.SetProperty("rows", (panelCount chart + columns - 1) / columns)

    copy
