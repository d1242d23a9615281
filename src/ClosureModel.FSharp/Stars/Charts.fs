/// Draws the zones of a star, and of a run of stars.
module internal ClosureModel.StarCharts

open System
open Plotly.NET
open Plotly.NET.StyleParam
open ClosureModel.Stars

type Curve = string * (ZoneMixing -> float) * (Layer<Series> -> Layer<Series>)

let byRadius: string * (ZoneMixing -> float) =
    "radius (R_{sun})", (fun zone -> zone.Radius / Microphysics.SolarRadius)

let byMass: string * (ZoneMixing -> float) =
    "enclosed mass (M_{sun})", (fun zone -> zone.Mass / Microphysics.SolarMass)

let private closure: Curve = "closure's D", _.TracerDiffusivity, Layer.colour 0
let private viscosity: Curve = "ν", _.Viscosity, Layer.black >> Layer.dotted

let overview: Curve list =
    [
        closure
        "Garaud 2017", _.ZahnDiffusivity, Layer.colour 1 >> Layer.dashed
        "κ_{T}", _.ThermalDiffusivity, Layer.black
        viscosity
    ]

let private published =
    [
        "Zahn 1992", Prescription.Zahn1992, Layer.black >> Layer.faint
        "Prat & Lignières 2013", Prescription.PratLignieres2013, Layer.colour 3 >> Layer.dotted
        "Prat & Lignières 2014", Prescription.PratLignieres2014, Layer.colour 2 >> Layer.dotted
        "Garaud 2017", Prescription.Garaud2017, Layer.colour 1 >> Layer.dotted
        "Maeder 1997", Prescription.Maeder1997, Layer.colour 3 >> Layer.dashed
        "Brown 2013, fingering", Prescription.Brown2013, Layer.colour 5 >> Layer.dashed
        "MESA's secular shear", Prescription.MesaSecularShear, Layer.colour 4 >> Layer.dashed
        "MESA's GSF", Prescription.MesaGsf, Layer.colour 2 >> Layer.faint
    ]

/// A column of the profile has the colour of our version of it, where there is one.
let private ownColours = Map [ "D_SSI", 4; "D_GSF", 2; "D_ES", 1; "D_ST", 3; "D_DSI", 5 ]

let prescriptions (zones: ZoneMixing array) : Curve list =
    [
        closure
        for name, prescription, style in published do
            name, _.DiffusivityOf(prescription), style
        for name, value in StarTables.OwnDiffusivities zones do
            $"the profile's %s{name}", value.Invoke, Layer.colour (defaultArg (ownColours.TryFind name) 6)
        viscosity
    ]

/// A band over each run of zones where the closure does not apply. It reaches half way to the next zone.
let private shading (xs: float array) (least: float) (most: float) (zones: ZoneMixing array) =
    let edge i j =
        (xs[i] + xs[max 0 (min j (xs.Length - 1))]) / 2.0

    let colours =
        [
            Regime.Convective, 4
            Regime.CompositionGradient, 2
            Regime.HighPeclet, 3
            Regime.FastRotation, 5
            Regime.BadData, 6
            Regime.NoEstimate, 6
            Regime.Unsolved, 1
        ]

    [
        for regime, colour in colours do
            let edges =
                [
                    for first, last in ZoneSpans.Of(zones, _.Regime) do
                        if zones[first].Regime = regime then
                            yield! [ for x in [ edge first (first - 1); edge last (last + 1); nan ] -> x, least, most ]
                ]

            if not edges.IsEmpty then
                Layer.band (StarSummary.Words regime) edges |> Layer.colour colour
    ]

let diffusivities (label: string, place: ZoneMixing -> float) (curves: Curve list) (zones: ZoneMixing array) =
    let xs = Array.map place zones

    // A formula with no threshold falls without bound, and means nothing far below the viscosity.
    let shown =
        [
            for _, value, _ in curves do
                for zone in zones do
                    if value zone > 0.0 then
                        max (value zone) (zone.Viscosity / 30.0)
        ]

    let least, most = if shown.IsEmpty then 0.1, 10.0 else List.min shown / 3.0, List.max shown * 3.0
    let bands = shading xs least most zones

    let lines =
        [
            for name, value, style in curves do
                if zones |> Array.exists (fun zone -> value zone > 0.0) then
                    // A zone gives 0 for what it does not know, which must be a gap and no plunge.
                    let known (zone: ZoneMixing) =
                        match zone.Regime with
                        | Regime.BadData
                        | Regime.NoEstimate when value zone = 0.0 -> nan
                        | _ -> value zone

                    style (Layer.line name (Array.zip xs (Array.map known zones)))
        ]

    (if bands.IsEmpty && lines.IsEmpty then [ Layer.line "" [] ] else bands @ lines)
    |> Plot.xy (Axis.linear label) (Axis.log "diffusivity (cm^{2}/s)" |> Axis.between least most)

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

/// Bins with one of these regimes are painted over, each in a flat colour.
let private covers =
    [
        "convective", "#F3D9A4", [ Regime.Convective ]
        "composition or Péclet number too high", "#E9C6DA", [ Regime.CompositionGradient; Regime.HighPeclet ]
        "not known", "#C4C4C4", [ Regime.BadData; Regime.NoEstimate ]
    ]

let history (stars: Star list) : GenericChart =
    let hasAges = stars |> List.forall _.AgeInYears.HasValue

    let xs =
        stars
        |> List.mapi (fun i star -> if hasAges then star.AgeInYears.Value / 1e6 else float (i + 1))

    if hasAges && xs |> List.pairwise |> List.exists (fun (earlier, later) -> later <= earlier) then
        invalidArg (nameof stars) "The ages of stars must increase. Give the models of one run, in order."

    let zones = [ for star in stars -> Array.ofSeq (star.Mixing()) ]
    let width = (zones |> Seq.concat |> Seq.map _.Mass |> Seq.max) / float MassBins
    let columns = List.map (binned width) zones

    let map (value: ZoneMixing seq -> float) =
        Trace2DStyle.Heatmap(
            X = Array.ofList xs,
            Y = Array.init MassBins (fun i -> (float i + 0.5) * width / Microphysics.SolarMass),
            Z = Array.transpose [ for bins in columns -> Array.map value bins ]
        )

    let largest (bin: ZoneMixing seq) =
        match
            bin
            |> Seq.filter (fun zone -> zone.Regime = Regime.Valid || zone.Regime = Regime.FastRotation)
        with
        | mixing when Seq.isEmpty mixing -> nan
        | mixing -> mixing |> Seq.map _.TracerDiffusivity |> Seq.max |> log10

    let title = Title.init (Text = Markup.label "log_{10} D (cm^{2}/s)", Side = Side.Right)

    let traces: Trace list =
        [
            for name, hex, regimes in covers do
                let covered (bin: ZoneMixing seq) =
                    if bin |> Seq.exists (fun zone -> List.contains zone.Regime regimes) then
                        1.0
                    else
                        nan

                let flat = Colorscale.Custom [ 0.0, Color.fromHex hex; 1.0, Color.fromHex hex ]

                if columns |> List.exists (Array.exists (fun bin -> covered bin = 1.0)) then
                    Trace2D.initHeatmap (
                        map covered
                        >> Trace2DStyle.Heatmap(ColorScale = flat, ShowScale = false, Name = name, LegendGroup = name)
                    )

            Trace2D.initHeatmap (
                map largest
                >> Trace2DStyle.Heatmap(ColorScale = Colorscale.Viridis, ColorBar = ColorBar.init (Title = title))
            )
        ]

    let axis label = Drawing.axis [] (Axis.linear label)
    Drawing.panel (axis (if hasAges then "age (Myr)" else "model")) (axis (fst byMass)) traces

let duration (years: float) : string =
    match
        [ 1e9, "Gyr"; 1e6, "Myr"; 1e3, "kyr" ]
        |> List.tryFind (fun (size, _) -> years >= 0.9995 * size)
    with
    | Some(size, unit) -> $"%.3g{years / size} %s{unit}"
    | None -> $"%.3g{years} yr"

let rotation (stars: Star list) : GenericChart =
    [
        for star in stars do
            [ for zone in star.Mixing() -> snd byRadius zone, zone.Shell.Omega ]
            |> Layer.line (duration star.EvolvedYears)
    ]
    |> Plot.xy (Axis.linear (fst byRadius)) (Axis.linear "Ω (rad/s)")

let surface (stars: Star list) : GenericChart =
    let points = [ for star in stars -> star.EvolvedYears / 1e6, star.SurfaceTracer ]

    [ Layer.line "" [ for time, tracer in points -> time, tracer.Value ] |> Layer.colour 0 ]
    |> Plot.xy (Axis.linear "time (Myr)") (Axis.linear $"%s{stars.Head.TracerName} at the surface")
