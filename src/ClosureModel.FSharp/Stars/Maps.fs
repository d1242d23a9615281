/// Draws a star, or a run of stars, in colour against two axes.
module internal ClosureModel.StarMaps

open System
open Plotly.NET
open Plotly.NET.StyleParam
open ClosureModel.Stars

/// The cells that pass a test, in one flat colour with a name in the legend. There is no trace if none does.
let private painted (xs: float array) (ys: float array) (columns: 'Cell array array) (name, hex, passes) : Trace list =
    if columns |> Array.exists (Array.exists passes) then
        let style =
            Trace2DStyle.Heatmap(
                X = xs,
                Y = ys,
                Z =
                    Array.transpose
                        [ for cells in columns -> [| for cell in cells -> if passes cell then 1.0 else nan |] ],
                ColorScale = Colorscale.Custom [ 0.0, Color.fromHex hex; 1.0, Color.fromHex hex ],
                ShowScale = false,
                Name = name,
                LegendGroup = name
            )

        [ Trace2D.initHeatmap style ]
    else
        []

let private convective = "convective", "#F3D9A4", [ Regime.Convective ]
let private unknown = "not known", "#C4C4C4", [ Regime.BadData; Regime.NoEstimate ]

[<Literal>]
let private RadiusBins = 400

let instabilities (law: MixingLaw) (star: Star) : GenericChart =
    let zones = Array.ofSeq (star.MixingBy law)
    let axis, place = StarCharts.radiusOf zones
    let inner, outer = defaultArg axis.Range (place zones[0], place (Array.last zones))

    let radii =
        Array.init RadiusBins (fun i ->
            let share = (float i + 0.5) / float RadiusBins

            if axis.IsLog then
                inner * (outer / inner) ** share
            else
                Double.Lerp(inner, outer, share))

    let latitudes = [| 0.0; yield! [ 1.0..2.0..89.0 ] |]

    let columns =
        [|
            for radius in radii do
                let zone = zones |> Array.minBy (fun zone -> abs (place zone - radius))
                latitudes |> Array.map (fun latitude -> zone.Regime, zone.InstabilityAt latitude)
        |]

    let ofRegimes =
        [
            for name, hex, regimes in [ convective; "semiconvective", "#E9C6DA", [ Regime.Semiconvective ]; unknown ] ->
                name, hex, fun (regime, _) -> List.contains regime regimes
        ]

    let ofInstabilities =
        [
            for instability, hex in
                [
                    Instability.Shear, "#D55E00"
                    Instability.Gsf, "#0072B2"
                    Instability.Fingering, "#009E73"
                    Instability.GsfAndFingering, "#56B4E9"
                    Instability.Other, "#CC79A7"
                ] -> StarSummary.Words instability, hex, fun (_, found) -> found = instability
        ]

    ofRegimes @ ofInstabilities
    |> List.collect (painted radii latitudes columns)
    |> List.append [ Drawing.trace (Layer.line "" []) ]
    |> Drawing.panel
        (Drawing.axis [] (Axis.between inner outer axis))
        (Drawing.axis [] (Axis.linear "latitude (°)" |> Axis.between 0.0 90.0))

[<Literal>]
let private MassBins = 300

/// The zones that reach into each bin of mass. A zone spans half way to its neighbours.
let private binned (width: float) (zones: ZoneMixing array) =
    let bins = Array.init MassBins (fun _ -> ResizeArray<ZoneMixing>())

    let bin i j =
        min (MassBins - 1) (int ((zones[i].Mass + zones[Math.Clamp(j, 0, zones.Length - 1)].Mass) / 2.0 / width))

    for i, zone in Array.indexed zones do
        for at in (if i = 0 then 0 else bin i (i - 1)) .. bin i (i + 1) do
            bins[at].Add zone

    bins

let history (law: MixingLaw) (stars: Star list) : GenericChart =
    let hasAges = stars |> List.forall _.AgeInYears.HasValue

    let xs =
        stars
        |> List.mapi (fun i star -> if hasAges then star.AgeInYears.Value / 1e6 else float (i + 1))

    if hasAges && xs |> List.pairwise |> List.exists (fun (earlier, later) -> later <= earlier) then
        invalidArg (nameof stars) "The ages of stars must increase. Give the models of one run, in order."

    let zones = [ for star in stars -> Array.ofSeq (star.MixingBy law) ]
    let width = (zones |> Seq.concat |> Seq.map _.Mass |> Seq.max) / float MassBins
    let columns = List.map (binned width) zones

    let masses = Array.init MassBins (fun i -> (float i + 0.5) * width / Microphysics.SolarMass)

    let largest (bin: ZoneMixing seq) =
        match
            bin
            |> Seq.filter (fun zone ->
                zone.TracerDiffusivity > 0.0
                && List.contains zone.Regime [ Regime.Valid; Regime.FastRotation; Regime.Extrapolated ])
        with
        | mixing when Seq.isEmpty mixing -> nan
        | mixing -> mixing |> Seq.map _.TracerDiffusivity |> Seq.max |> log10

    let title = Title.init (Text = Markup.label "log_{10} D (cm^{2}/s)", Side = Side.Right)

    let covers =
        [
            convective
            "composition or Péclet number too high",
            "#E9C6DA",
            [ Regime.CompositionGradient; Regime.HighPeclet; Regime.Semiconvective ]
            unknown
        ]

    let traces: Trace list =
        [
            for name, hex, regimes in covers do
                yield!
                    (name, hex, Seq.exists (fun (zone: ZoneMixing) -> List.contains zone.Regime regimes))
                    |> painted (Array.ofList xs) masses (Array.ofList columns)

            Trace2DStyle.Heatmap(
                X = Array.ofList xs,
                Y = masses,
                Z = Array.transpose [ for bins in columns -> Array.map largest bins ],
                ColorScale = Colorscale.Viridis,
                ColorBar = ColorBar.init (Title = title)
            )
            |> Trace2D.initHeatmap
        ]

    let x = Axis.linear (if hasAges then "age (Myr)" else "model")
    Drawing.panel (Drawing.axis [] x) (Drawing.axis [] (fst StarCharts.byMass)) traces
