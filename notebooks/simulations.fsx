/// Reads this project's simulations from notebooks/data, and measures them as the paper measures its own.
module Simulations

open System
open System.IO
open ClosureModel

let private folder = Path.Combine(__SOURCE_DIRECTORY__, "data")

let load (name: string) : DnsResult =
    Dns.load (Path.Combine(folder, $"%s{name}.json"))

/// The main run of the Kolmogorov flow at Re = 100 and this RiPe.
let simulation (riPe: float) : DnsResult = load $"re100-ripe%g{riPe}"

let names: string list =
    [ for file in Directory.GetFiles(folder, "*.json") -> Path.GetFileNameWithoutExtension file ]
    |> List.sort

let warns (kind: WarningKind) (run: DnsResult) : bool =
    run.Warnings |> Seq.exists (fun warning -> warning.Kind = kind)

/// The main runs of the Kolmogorov flow at one Reynolds number that stayed turbulent, by rising RiPe.
let series (reynolds: int) : DnsResult list =
    names
    |> List.filter (fun name -> name.StartsWith $"re%d{reynolds}-" && name.Split('-').Length = 2)
    |> List.map load
    |> List.filter (warns WarningKind.Laminar >> not)
    |> List.sortBy _.Case.RiPe

/// The mean over the middles of a profile's turbulent shear layers, with the shear and Rxz made positive.
type MidLayer(profile: Profile, heights: float list) =
    let middles = [ for z in heights -> profile |> Profile.at z ]

    // Near the threshold one layer can go laminar while the other lives on.
    let strongest = middles |> List.map _.Rzz |> List.max
    let points = middles |> List.filter (fun point -> point.Rzz >= 0.1 * strongest)

    let mean (field: Field) =
        points |> List.averageBy (fun point -> abs (point.Get field))

    /// A simulation, whose two layers are at z = 0 and half the height.
    new(profile: Profile) = MidLayer(profile, [ 0.0; profile.Case.Height / 2.0 ])

    member _.Shear = mean Field.Shear
    member _.Rxx = mean Field.Rxx
    member _.Ryy = mean Field.Ryy
    member _.Rzz = mean Field.Rzz
    member _.Rxz = mean Field.Rxz
    member this.R = this.Rxx + this.Ryy + this.Rzz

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

/// A value and its error, to the error's first digit, or its first two if they are under 20.
let withError (value: float) (error: float) : string =
    let decimals = max 0 (int (ceil (-log10(max error 1e-9 / 2.0))))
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
