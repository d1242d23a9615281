/// Reads this project's simulations from notebooks/data, and measures them as the paper measures its own.
module Simulations

open System
open System.IO
open ClosureModel

let private folder = Path.Combine(__SOURCE_DIRECTORY__, "data")

let private loaded = Collections.Concurrent.ConcurrentDictionary<string, DnsResult>()

/// The name of every committed run.
let names: string list =
    [ for file in Directory.GetFiles(folder, "*.json") -> Path.GetFileNameWithoutExtension file ]
    |> List.sort

/// A run of the campaign, by its name. Its file is read once; load this script again to see a newer one.
let load (name: string) : DnsResult =
    if not (File.Exists(Path.Combine(folder, $"%s{name}.json"))) then
        let akin = names |> List.filter _.StartsWith(name.Split('-')[0] + "-") |> String.concat ", "

        let advice =
            if akin = "" then
                "Simulations.names lists those that are."
            else
                $"The nearest are %s{akin}."

        invalidArg (nameof name) $"No run '%s{name}' is stored. %s{advice}"

    loaded.GetOrAdd(name, fun name -> Dns.load (Path.Combine(folder, $"%s{name}.json")))

/// The main run of the Kolmogorov flow at Re = 100 and this RiPe.
let simulation (riPe: float) : DnsResult = load $"re100-ripe%g{riPe}"

let warns (kind: WarningKind) (run: DnsResult) : bool =
    run.Warnings |> Seq.exists (fun warning -> warning.Kind = kind)

/// The core of a Couette flow goes laminar long before the layers by its walls. The test is that of the warning.
let private isLaminar (run: DnsResult) =
    match Dns.wallUnits run with
    | Some units -> (run.Mean.At 0.5).Rzz < 0.005 * units.FrictionVelocity.Value ** 2.0
    | None -> warns WarningKind.Laminar run

let private wholeSeries (prefix: string) =
    names
    |> List.filter (fun name -> name.StartsWith $"%s{prefix}-" && name.Split('-').Length = 2)
    |> function
        | [] -> failwith $"No runs are stored under '%s{prefix}'. Simulations.names lists those that are."
        | found -> List.map load found
    |> List.sortBy _.Case.RiPe

let private turbulentSeries = wholeSeries >> List.filter (isLaminar >> not)

/// The main runs of the Kolmogorov flow at one Reynolds number that stayed turbulent, by rising RiPe.
let series (reynolds: int) : DnsResult list = turbulentSeries $"re%d{reynolds}"

/// The same for stratified Couette flow.
let couetteSeries (reynolds: int) : DnsResult list =
    turbulentSeries $"couette%d{reynolds}" |> List.filter (fun run -> run.Case.RiPe > 0.0)

/// The runs of that series whose core did not stay turbulent.
let wentLaminar (reynolds: int) : DnsResult list =
    wholeSeries $"couette%d{reynolds}" |> List.filter isLaminar

/// Heights that sample the core of a Couette flow, 0.3 < z < 0.7, evenly.
let core: float list = [ for i in 0..39 -> 0.305 + 0.01 * float i ]

/// The mean over the middles of a profile's turbulent shear layers, with the shear and Rxz made positive.
type MidLayer(profile: Profile, heights: float list) =
    let middles = [ for z in heights -> profile |> Profile.at z ]

    // Near the threshold one layer can go laminar while the other lives on.
    let strongest = middles |> List.map _.Rzz |> List.max
    let points = middles |> List.filter (fun point -> point.Rzz >= 0.1 * strongest)

    let mean (field: Field) =
        points |> List.averageBy (fun point -> abs (point.Get field))

    /// The core of a Couette flow, or the two layers of a periodic flow, at z = 0 and half the height.
    new(profile: Profile) =
        MidLayer(
            profile,
            if profile.Case.Boundary = Boundary.Walls then
                core
            else
                [ 0.0; profile.Case.Height / 2.0 ]
        )

    member _.Shear = mean Field.Shear
    member _.Rxx = mean Field.Rxx
    member _.Ryy = mean Field.Ryy
    member _.Rzz = mean Field.Rzz
    member _.Rxz = mean Field.Rxz
    member this.R = this.Rxx + this.Ryy + this.Rzz

    /// The stress over the shear.
    member this.RatioViscosity = this.Rxz / this.Shear

    /// l_e in a simulation, and L in the closure.
    member _.EddyScale = mean Field.L

    /// The closure's own L, or the paper's rule for that of a simulation.
    member this.L = if profile.IsSteady then this.EddyScale else 1.5 * this.EddyScale

    member this.JPe = profile.Case.RiPe / this.Shear
    member this.JPr = this.JPe / (profile.Case.Reynolds * this.Shear)
    member this.Lambda = sqrt this.R / (this.L * this.Shear)

    member this.Sigma(constants: Constants) =
        this.JPe * this.L ** 2.0 / constants.CNuKappa

let inMidLayer (quantity: MidLayer -> float) (run: DnsResult) : Measurement =
    run |> Dns.measure (MidLayer >> quantity)

/// One quantity against another in the middle of the layer, with standard errors.
let measured (name: string) (x: MidLayer -> float) (y: MidLayer -> float) (runs: DnsResult list) : Layer<Series> =
    Layer.errorBars
        name
        [
            for run in runs do
                let y = inMidLayer y run
                x (MidLayer run.Mean), y.Value, y.StandardError
        ]

/// The r.m.s. fluctuation in time of a sum of stresses, as a part of R, in the core of a Couette flow. Those at different
/// heights and of different stresses are added as if in step, so this is an upper bound.
let fluctuation (fields: Field list) (run: DnsResult) : float =
    let inCore field =
        Seq.zip run.Mean.Z (run.Fluctuation field)
        |> Seq.filter (fun (z, _) -> abs (z - 0.5) < 0.2)
        |> Seq.averageBy snd

    List.sumBy inCore fields / (MidLayer run.Mean).R

/// The fluctuation of a quantity that goes as the root of R.
let asRootOfR (quantity: MidLayer -> float) (run: DnsResult) : float =
    quantity (MidLayer run.Mean) * fluctuation [ Field.Rxx; Field.Ryy; Field.Rzz ] run / 2.0

let noBars (_: DnsResult) : float = 0.0

/// One quantity against another in the Couette series. As in the paper Re = 120,000 has bars, and 90,000 is dashed. The
/// direct runs are faint. With an empty name, each series is named by its Re.
let couettes
    (name: string)
    (x: MidLayer -> float)
    (y: MidLayer -> float)
    (bar: DnsResult -> float)
    : Layer<Series> list =
    let points reynolds =
        [ for run in couetteSeries reynolds -> x (MidLayer run.Mean), y (MidLayer run.Mean), bar run ]

    let plain reynolds =
        [ for x, y, _ in List.collect points reynolds -> x, y ]

    let layer (series: string) (draw: string -> Layer<Series>) =
        if name = "" then draw series else draw name |> Layer.noted series

    [
        layer "Re = 120,000, subgrid model" (fun name -> Layer.errorBars name (points 120000) |> Layer.joined)
        layer "Re = 90,000, subgrid model" (fun name ->
            Layer.line name (plain [ 90000 ]) |> Layer.dashed |> Layer.joined)
        layer "direct, Re = 16,000 and 40,000" (fun name -> Layer.points name (plain [ 16000; 40000 ]) |> Layer.faint)
    ]

let reynoldsKey: Layer<Series> list =
    [
        Layer.key "Re = 120,000, subgrid model" |> Layer.joined
        Layer.key "Re = 90,000, subgrid model" |> Layer.dashed |> Layer.joined
        Layer.key "direct, Re = 16,000 and 40,000" |> Layer.markers |> Layer.faint
    ]

/// The direct Couette runs that were repeated with the subgrid model, as NAME-subgrid and NAME-coarse.
let repeated: string list =
    [
        for name in names do
            if name.StartsWith "couette" && name.EndsWith "-subgrid" then
                name.Replace("-subgrid", "")
    ]

/// The largest error in per cent that the subgrid model made in these quantities, on the grids that gave no warning.
let modelError (quantities: (MidLayer -> float) list) : float =
    List.max
        [
            for name in repeated do
                let modelled = load $"%s{name}-subgrid"

                if not (warns WarningKind.UnderResolved modelled) then
                    for quantity in quantities ->
                        100.0
                        * abs (quantity (MidLayer modelled.Mean) / quantity (MidLayer (load name).Mean) - 1.0)
        ]

let withModelError (what: string) (quantities: (MidLayer -> float) list) =
    Plot.titled $"The subgrid model is up to %.0f{modelError quantities} %% off direct runs in %s{what}"

/// A run's snapshots, faintly, and its mean over time.
let snapshotsAndMean (run: DnsResult) : Layer<Profile> list =
    [
        for snapshot in run.Run.Profiles do
            Layer.named "simulation, snapshots" snapshot
            |> Layer.noted $"t = %g{snapshot.Time}"
            |> Layer.colour 5
            |> Layer.faint
        Layer.named "simulation, time mean" run.Mean |> Layer.colour 0
    ]

/// The snapshots and mean of the Kolmogorov flow at this RiPe, or a note that none is stored.
let anySimulation (riPe: float) : Layer<Profile> list =
    if List.contains $"re100-ripe%g{riPe}" names then
        snapshotsAndMean (simulation riPe)
    else
        let stored = series 100 |> List.map (_.Case.RiPe >> string) |> String.concat ", "
        printfn $"No simulation is stored at RiPe = %g{riPe}. There are some at %s{stored}."
        []

/// The closure's steady state. Where it has none, this is what the flow does instead, and both its name and a note say so.
let steadyOrNearest (name: string) (case: Case) : Layer<Profile> =
    let instead (label: string) (why: string) (profile: Profile) =
        printfn $"With C_turb = %g{case.Constants.CTurb}, %s{why}"
        Layer.named $"%s{name}, %s{label}" profile

    match Solve.trySteady case with
    | Ok steady -> Layer.named name steady
    | Error failure ->
        match failure.Cause with
        | SolveFailure.NeverSettles ->
            failure.MeanProfile
            |> instead "time mean" "the flow never settles, so its mean over time is drawn."
        | SolveFailure.NoTurbulentState ->
            failure.LastProfile
            |> instead "laminar" "turbulence dies away, so the laminar flow is drawn."
        | _ ->
            failure.LastProfile
            |> instead "unsettled" "the search stalled, so its last state is drawn."

let warnings (run: DnsResult) : string =
    run.Warnings |> Seq.map (_.Kind >> string) |> String.concat ", "

let grid (run: DnsResult) : string =
    $"%d{run.Settings.PointsX} × %d{run.Settings.PointsY} × %d{run.Settings.PointsZ}"

let window (run: DnsResult) : string =
    $"%g{run.Settings.AverageStart} to %g{run.Settings.End}"

/// The tracer's diffusivity over the ratio viscosity, in the core of a Couette flow. The two rise and fall together, so
/// the error, which treats them as independent, is an upper bound.
let tracerOverRatio (run: DnsResult) : float * float =
    let tracer, viscosity = run |> Dns.tracerDiffusivityBetween 0.3 0.7, run |> inMidLayer _.RatioViscosity
    let ratio = tracer.Value / viscosity.Value

    ratio,
    ratio
    * Double.Hypot(tracer.StandardError / tracer.Value, viscosity.StandardError / viscosity.Value)

/// A value and its error, to the error's first digit, or its first two if they are under 20.
let withError (value: float) (error: float) : string =
    let decimals = if error > 0.0 then max 0 (int (ceil (-log10(max error 1e-9 / 2.0)))) else 0
    FormattableString.Invariant $"""{value.ToString($"F{decimals}")} ± {error.ToString($"F{decimals}")}"""

let show (measurement: Measurement) : string =
    withError measurement.Value measurement.StandardError

/// A function of several runs' mid-layer values, with its standard error. The runs are independent.
let combined (quantity: MidLayer list -> float) (runs: DnsResult list) : float * float =
    let layers = [ for run in runs -> MidLayer run.Mean ]

    let variance i run =
        (run |> inMidLayer (fun layer -> layers |> List.updateAt i layer |> quantity)).StandardError
        ** 2.0

    quantity layers, runs |> List.mapi variance |> List.sum |> sqrt

/// The paper's best-fit L, at C_turb = 0. Its error joins the fit's own, which grows with the misfit, to the change in L
/// when the mean flow is raised by the standard error of its amplitude. The search owes nothing to l_e or to the paper.
let bestFit (run: DnsResult) : EddyScaleFit * float =
    let fit (gain: float) =
        run.Case
        |> Case.withCTurb 0.0
        |> Case.withPoints 128
        |> Fit.eddyScale (Seq.zip run.Mean.Z (run.Mean.U |> Seq.map ((*) gain)))

    let amplitude = run |> Dns.measure (fun mean -> mean.U |> Seq.averageBy abs)
    let best, raised = fit 1.0, fit (1.0 + amplitude.StandardError / amplitude.Value)
    best, Double.Hypot(best.StandardError, raised.Value - best.Value)
