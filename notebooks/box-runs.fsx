/// Reads the shearing boxes from notebooks/data/boxes.csv. With shear their units make |S| = 1 and RiPe = 1, so a length
/// is in Zahn's scale, the viscosity is J Pr, and a diffusivity is in kappa_T / J.
module BoxRuns

open System
open ClosureModel

let private table = Table.read (IO.Path.Combine(__SOURCE_DIRECTORY__, "data", "boxes.csv"))

/// A layer in those units, as a zone of a star. Heat diffuses so fast that only N^2 / kappa_T matters.
let zone (jPr: float) (q: float) (riMu: float) (latitude: float) : ZoneConditions =
    let shear = float (sign q) / cos (Double.DegreesToRadians latitude)

    ZoneConditions(
        Shear = shear,
        Omega = shear / q,
        N2 = 1e9 + riMu,
        CompositionN2 = riMu,
        ThermalDiffusivity = 1e9,
        Viscosity = jPr,
        OuterScale = 1e9
    )

type Box(row: int) =
    let number column = (Table.column column table)[row]
    let text column = (Table.textColumn column table)[row]
    let cosine = cos (Double.DegreesToRadians(number "latitude"))

    /// What is left of a decaying start is no turbulence.
    let measured column =
        if (text "warnings").Contains "Laminar" then
            0.0, 0.0
        else
            number column, number $"%s{column}Error"

    member _.Name = text "name"
    member _.Kind = text "kind"

    /// "fitted", "unseen" or "check".
    member _.Role = text "role"

    /// Whether it started from a jet, and then either did not settle or was too narrow.
    member _.IsLeftOut =
        number "seeded" = 1.0
        && [ "UnsettledJets"; "SmallBox" ] |> List.exists (text "warnings").Contains

    member _.Warnings = (text "warnings").Replace("SubgridModel", "").Trim()

    /// The jets' wavelength, and their r.m.s. vorticity over 2 Omega.
    member _.Jets = number "jetWidth", number "jetVorticity"

    /// The share of the shear's power that the buoyancy takes.
    member _.BuoyantShare = number "buoyant" / number "input"
    member _.IsModelled = number "modelled" = 1.0
    member _.JPr = 1.0 / number "reynolds"
    member _.RiMu = number "compositionN2"
    member _.Schmidt = number "schmidt"
    member _.Latitude = number "latitude"
    member _.Q = number "shear" / (number "omega" * cosine)
    member _.HasShear = number "shear" <> 0.0
    member _.Size = $"""%.0f{number "length"} × %.0f{number "width"} × %.0f{number "height"}"""
    member _.Grid = $"""%g{number "pointsX"} × %g{number "pointsY"} × %g{number "pointsZ"}"""
    member _.Window = $"""%g{number "from"} to %g{number "until"}"""

    /// The value and its standard error.
    member _.D: float * float = measured "D"
    member _.Viscosity: float * float = measured "nuT"

    /// What `MixingLaw.rotating` gives for this box.
    member this.Law: ZoneMixing =
        ZoneConditions(
            Shear = number "shear" / cosine,
            Omega = number "omega",
            N2 = 1e9 * number "riPe" + this.RiMu,
            CompositionN2 = this.RiMu,
            ThermalDiffusivity = 1e9,
            Viscosity = this.JPr,
            CompositionDiffusivity = this.JPr / this.Schmidt,
            OuterScale = 1e9
        )
        |> Star.rotatingMixingAt this.Latitude

let all: Box list = List.init table.RowCount Box

/// The boxes of one kind, less those that only check a box or a grid, or are left out.
let ofKind (kind: string) : Box list =
    all
    |> List.filter (fun box -> box.Kind = kind && box.Role <> "check" && not box.IsLeftOut)

let named (name: string) : Box =
    match all |> List.tryFind (fun box -> box.Name = name) with
    | Some box -> box
    | None -> failwith $"No box '%s{name}' is stored. BoxRuns.all lists those that are."

/// A measured value of each box against another of its numbers, with standard errors.
let bars (name: string) (x: Box -> float) (y: Box -> float * float) (boxes: Box list) : Layer<Series> =
    Layer.errorBars name [ for box in boxes -> x box, fst (y box), snd (y box) ]
