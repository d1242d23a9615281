/// Draws the zones of a star, and of a run of stars.
module internal ClosureModel.StarCharts

open System
open Plotly.NET
open ClosureModel.Stars

type Curve = string * (ZoneMixing -> float) * (Layer<Series> -> Layer<Series>)

let byRadius: Axis * (ZoneMixing -> float) =
    Axis.linear "radius (R_{sun})", (fun zone -> zone.Radius / Microphysics.SolarRadius)

let byMass: Axis * (ZoneMixing -> float) =
    Axis.linear "enclosed mass (M_{sun})", (fun zone -> zone.Mass / Microphysics.SolarMass)

/// The radius, on a logarithmic axis for a giant: a tenth of its mass is in a core that a linear axis would hide.
let radiusOf (zones: ZoneMixing array) : Axis * (ZoneMixing -> float) =
    let axis, place = byRadius

    let largest (value: ZoneMixing -> float) =
        zones |> Seq.map value |> Seq.fold max 0.0

    let mass, radius = largest _.Mass, largest place

    match zones |> Array.tryFind (fun zone -> zone.Mass >= 0.1 * mass) |> Option.map place with
    | Some core when core > 0.0 && core < 0.01 * radius ->
        Axis.log axis.Label |> Axis.between (core / 5.0) radius, place
    | _ -> byRadius

let private closure: Curve = "closure's D", _.TracerDiffusivity, Layer.colour 0
let private viscosity: Curve = "ν", _.Viscosity, Layer.black >> Layer.dotted

let overview: Curve list =
    [
        closure
        "Garaud 2017", _.ZahnDiffusivity, Layer.colour 1 >> Layer.dashed
        "κ_{T}", _.ThermalDiffusivity, Layer.black
        viscosity
    ]

let mixing: Curve list =
    [
        "D", _.TracerDiffusivity, Layer.colour 0
        "turbulent viscosity", _.RatioViscosity, Layer.colour 1 >> Layer.dashed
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
        "MESA's circulation", Prescription.MesaEddingtonSweet, Layer.colour 1 >> Layer.faint
    ]

/// A column of the profile has the colour of our version of it, where there is one.
let private ownColours =
    Map [ "D_SSI", 4; "D_GSF", 2; "D_ES", 1; "D_ST", 3; "D_DSI", 5; "D_mix_rotation", 6 ]

let prescriptions (zones: ZoneMixing array) : Curve list =
    [
        $"%s{zones[0].Law.Name} law's D", _.TracerDiffusivity, Layer.colour 0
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
            Regime.Semiconvective, 2
            Regime.HighPeclet, 3
            Regime.FastRotation, 5
            Regime.Extrapolated, 1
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

let diffusivities (axis: Axis, place: ZoneMixing -> float) (curves: Curve list) (zones: ZoneMixing array) =
    let xs = Array.map place zones

    // A formula with no threshold falls without bound, and means nothing far below the viscosity.
    let shown =
        [
            for value in (fun (zone: ZoneMixing) -> zone.MostDiffusivity) :: [ for _, value, _ in curves -> value ] do
                for zone: ZoneMixing in zones do
                    if value zone > 0.0 then
                        max (value zone) (zone.Viscosity / 30.0)
        ]

    let least, most = if shown.IsEmpty then 0.1, 10.0 else List.min shown / 3.0, List.max shown * 3.0

    let range =
        [
            for x, zone in Array.zip xs zones ->
                if zone.LeastDiffusivity < zone.MostDiffusivity then
                    x, max least zone.LeastDiffusivity, max least zone.MostDiffusivity
                else
                    nan, nan, nan
        ]

    let bands =
        [
            yield! shading xs least most zones
            if range |> List.exists (fun (x, _, _) -> Double.IsFinite x) then
                Layer.band "range of D" range |> Layer.colour 0
        ]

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
    |> Plot.xy axis (Axis.log "diffusivity (cm^{2}/s)" |> Axis.between least most)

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
            Seq.zip (star.Radius |> Seq.map (fun r -> r / Microphysics.SolarRadius)) star.Omega
            |> Layer.line (duration star.EvolvedYears)
    ]
    |> Plot.xy (fst byRadius) (Axis.linear "Ω (rad/s)")

let surface (stars: Star list) : GenericChart =
    let points = [ for star in stars -> star.EvolvedYears / 1e6, star.SurfaceTracer ]

    let least, most =
        points |> List.map (snd >> _.Least) |> List.min, points |> List.map (snd >> _.Most) |> List.max

    let axis = Axis.linear $"%s{stars.Head.TracerName} at the surface"

    // A value that hardly changes gives the axis no scale of its own.
    let axis =
        if most - least < 1e-6 * abs most then
            Axis.between (least - 0.1 * abs most) (most + 0.1 * abs most) axis
        else
            axis

    [
        if points |> List.exists (fun (_, tracer) -> tracer.Least < tracer.Most) then
            Layer.band "range" [ for time, tracer in points -> time, tracer.Least, tracer.Most ]

        Layer.line "" [ for time, tracer in points -> time, tracer.Value ]
    ]
    |> List.map (Layer.colour 0)
    |> Plot.xy (Axis.linear "time (Myr)") axis
