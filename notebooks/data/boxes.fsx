/// The shearing boxes, and which of them the law for rotating stars is fitted to. That was fixed before any fit.
/// With shear the units make |S| = 1 and RiPe = 1, so lengths are in Zahn's scale, the viscosity is J Pr, and a
/// diffusivity is in kappa_T / J. With none, RiPe = 1 and the viscosity is 1.
module Boxes

open System
open ClosureModel

type Role =
    | Fitted
    | Unseen
    /// Shows what the box, the grid or the time changes, or repeats a published run. It is neither fitted nor scored.
    | Check

type Box = { Name: string; Kind: string; Role: Role; Case: Case; Settings: DnsSettings }

/// The composition is there even with no buoyancy, since its flux gives D.
let private layer (shear: float) (viscosity: float) (compositionN2: float) (schmidt: float) : Case =
    Case.ofUniformShear 5.0 shear
    |> Case.withReynolds (1.0 / viscosity)
    |> Case.withRiPe 1.0
    |> Case.withComposition compositionN2 schmidt

/// q is dln(Omega) / dln(r), so S = q Omega cos(latitude).
let private rotating (jPr: float) (latitude: float) (q: float) (riMu: float) : Case =
    layer (float (sign q)) jPr riMu 1.0
    |> Case.withRotation (1.0 / abs q / cos (latitude * Math.PI / 180.0)) latitude

let private resized (height: float) (case: Case) : Case =
    let upright =
        Case.ofUniformShear height case.UniformShear.Value
        |> Case.withReynolds case.Reynolds
        |> Case.withRiPe case.RiPe
        |> Case.withComposition case.Composition.N2 case.Composition.Schmidt

    match case.Rotation with
    | null -> upright
    | spin -> upright |> Case.withRotation spin.Omega spin.Latitude

/// A box twice as long as it is wide and high, on this many points across.
let private long (side: float) (points: int) (finish: float) (case: Case) : Case * DnsSettings =
    resized side case,
    Dns.grid (3 * points / 2) points points
    |> Dns.withBox (2.0 * side) side
    |> Dns.sampleEvery 0.5
    |> Dns.averageFrom 50.0
    |> Dns.until finish

/// The width, height and times of chooseBox, with the sides scaled, on nearly cubic cells of about 48^3.
let private chosenBy (scale: float) (fineness: float) (case: Case) : Case * DnsSettings =
    let fitted, chosen = Dns.chooseBox case
    let width, height = scale * chosen.LengthY.Value, scale * fitted.Height
    let cell = sqrt (width * height) / (48.0 * fineness)

    let points (side: float) =
        [ 32; 36; 48; 54; 64; 72; 96; 128; 144; 192 ]
        |> List.minBy (fun n -> abs (log (float n * cell / side)))

    let along = int (48.0 * fineness)

    resized height case,
    Dns.grid along (points width) (points height)
    |> Dns.withBox (Math.Round(float along * cell, 2)) width
    |> Dns.sampleEvery chosen.SampleInterval
    |> Dns.averageFrom chosen.AverageStart
    |> Dns.until chosen.End

let private chosen = chosenBy 1.0 1.0

let private adjust (change: DnsSettings -> DnsSettings) (case: Case, settings: DnsSettings) = case, change settings

/// Where the grid cannot reach the viscous scale.
let private modelled = adjust Dns.withSubgridModel

let private ofKind (kind: string) (runs: (string * Role * (Case * DnsSettings)) list) : Box list =
    [
        for name, role, (case, settings) in runs ->
            { Name = name; Kind = kind; Role = role; Case = case; Settings = settings }
    ]

let private shear =
    let plain jPr = layer 1.0 jPr 0.0 1.0

    [
        "j0.009", Fitted, plain 0.009 |> long 10.0 64 200.0
        "j0.007", Fitted, plain 0.007 |> long 10.0 64 200.0
        "j0.005", Unseen, plain 0.005 |> long 5.0 64 250.0
        "j0.004", Fitted, plain 0.004 |> long 5.0 64 250.0
        "j0.003", Fitted, plain 0.003 |> long 5.0 64 550.0
        "j0.002", Unseen, plain 0.002 |> long 4.0 64 250.0
        "j0.001", Fitted, plain 0.001 |> long 5.0 96 180.0
        "j0.0003", Unseen, plain 0.0003 |> long 5.0 64 220.0 |> modelled
        "j0.0001", Fitted, plain 0.0001 |> long 5.0 64 220.0 |> modelled
        "j0.005-large", Check, plain 0.005 |> long 10.0 96 130.0
        "j0.003-fine", Check, plain 0.003 |> long 5.0 96 150.0
        "j0.001-modelled", Check, plain 0.001 |> long 5.0 64 220.0 |> modelled
        "j0.0001-large", Check, plain 0.0001 |> long 10.0 96 130.0 |> modelled
    ]

let private composition =
    [
        for riMu, role in [ -0.05, Fitted; 0.01, Unseen; 0.02, Fitted; 0.035, Fitted; 0.05, Unseen; 0.08, Fitted ] do
            $"j0.003-mu%g{riMu}", role, layer 1.0 0.003 riMu 1.0 |> long 5.0 64 (if riMu = 0.02 then 300.0 else 160.0)

        for riMu, role in [ 0.025, Fitted; 0.05, Unseen; 0.08, Fitted; 0.12, Fitted ] do
            $"j0.001-mu%g{riMu}", role, layer 1.0 0.001 riMu 1.0 |> long 3.5 64 160.0

        for riMu, role in [ 0.04, Fitted; 0.08, Unseen; 0.12, Fitted ] do
            $"j0.0001-mu%g{riMu}", role, layer 1.0 0.0001 riMu 1.0 |> long 3.5 64 140.0 |> modelled

        "j0.003-mu0.02-sc3", Unseen, layer 1.0 0.003 0.02 3.0 |> long 3.5 64 160.0
    ]

let private fingering =
    let fingers drive schmidt = layer 0.0 1.0 -drive schmidt |> chosen

    // The units of Fraser, Reifenstein and Garaud, at Pr = tau = 0.1 and the density ratio R0.
    let published (ratio: float) (finish: float) =
        Case.ofUniformShear 70.0 0.0
        |> Case.withReynolds 10.0
        |> Case.withRiPe 0.1
        |> Case.withFinitePeclet (FinitePeclet.calibrated 1.0)
        |> Case.withComposition (-0.1 / ratio) 1.0,
        Dns.grid 48 48 96
        |> Dns.withBox 35.0 35.0
        |> Dns.sampleEvery (finish / 400.0)
        |> Dns.averageFrom (0.4 * finish)
        |> Dns.until finish

    [
        for drive, role in [ 1.2, Fitted; 1.6, Unseen; 2.5, Fitted; 6.0, Fitted ] do
            $"fingers%g{drive}", role, fingers drive 1.0

        for drive, role in [ 20.0, Unseen; 100.0, Fitted; 1000.0, Fitted ] do
            $"fingers%g{drive}", role, fingers drive 1.0 |> modelled

        for drive, schmidt, role in
            [ 0.3, 10.0, Fitted; 1.5, 10.0, Fitted; 0.6, 3.0, Fitted; 1.5, 4.0, Unseen; 0.5, 6.0, Unseen ] do
            $"fingers%g{drive}-sc%g{schmidt}", role, fingers drive schmidt

        for omega, latitude, role in [ 1.0, 45.0, Unseen; 3.0, 45.0, Fitted; 2.0, 0.0, Fitted ] do
            let still, settings = fingers 2.5 1.0
            let spinning = still |> Case.withRotation omega latitude
            $"fingers2.5-lat%g{latitude}-omega%g{omega}", role, (spinning, settings |> Dns.until 160.0)

        for drive, shear, role in [ 2.5, 0.2, Fitted; 6.0, 1.0, Fitted; 4.0, 0.5, Unseen ] do
            $"fingers%g{drive}-shear%g{shear}", role, layer shear 1.0 -drive 1.0 |> chosen

        for ratio, finish in [ 5.0, 1200.0; 7.0, 2500.0 ] do
            $"fingers-r%g{ratio}", Check, published ratio finish
    ]

let private equator =
    let run jPr q role shape =
        $"j%g{jPr}-lat0-q%g{q}", role, rotating jPr 0.0 q 0.0 |> shape

    [
        for q, role in [ 100.0, Fitted; 40.0, Unseen; 20.0, Fitted; -100.0, Unseen; -30.0, Fitted ] do
            run 0.003 q role (long 5.0 64 (if q = 100.0 then 300.0 else 150.0))

        // No mode grows in these.
        for q, role in [ 1.0, Fitted; -1.5, Unseen; -0.1, Fitted ] do
            run 0.003 q role (long 5.0 32 100.0)

        for jPr, q, role in [ 0.15, -4.0, Fitted; 0.05, -4.0, Unseen; 0.05, -2.5, Fitted; 0.03, -10.0, Fitted ] do
            run jPr q role chosen

        for jPr, q, role in [ 0.01, -4.0, Fitted; 0.003, -10.0, Unseen; 0.003, -2.3, Fitted; 0.001, -4.0, Fitted ] do
            run jPr q role (chosen >> modelled)

        "j0.01-lat0-q-4-mu0.1", Unseen, rotating 0.01 0.0 -4.0 0.1 |> chosen
    ]

let private offEquator =
    let run (jPr: float, latitude: float, q: float, role: Role) =
        $"j%g{jPr}-lat%g{latitude}-q%g{q}", role, rotating jPr latitude q 0.0 |> chosen |> modelled

    let mixed (jPr: float, q: float, riMu: float, role: Role) =
        $"j%g{jPr}-lat45-q%g{q}-mu%g{riMu}", role, rotating jPr 45.0 q riMu |> chosen |> modelled

    let usual = rotating 0.05 45.0 -1.0 0.0

    [
        yield!
            List.map
                run
                [
                    0.15, 45.0, -1.0, Fitted
                    0.08, 35.0, -0.6, Unseen
                    0.05, 45.0, -1.0, Fitted
                    0.05, 45.0, 1.0, Unseen
                    0.05, 45.0, -0.25, Fitted
                    0.05, 45.0, -4.0, Fitted
                    0.05, 45.0, 4.0, Fitted
                    0.05, 20.0, -1.0, Fitted
                    0.05, 70.0, -2.0, Unseen
                    0.01, 45.0, -1.0, Unseen
                    0.01, 45.0, 0.3, Fitted
                    0.01, 45.0, -10.0, Unseen
                    0.01, 45.0, 15.0, Fitted
                    0.01, 20.0, 1.0, Unseen
                    0.01, 20.0, -3.0, Fitted
                    0.01, 70.0, 3.0, Fitted
                    0.001, 45.0, -1.0, Fitted
                    0.001, 45.0, 2.0, Fitted
                    0.001, 45.0, -0.4, Unseen
                    0.001, 20.0, -0.4, Fitted
                    0.001, 70.0, -1.0, Fitted
                    0.001, 10.0, -1.0, Fitted
                    0.001, 30.0, 0.5, Unseen
                    0.001, 30.0, -0.1, Fitted
                ]

        // With slow rotation the shear's own small eddies must be resolved.
        for q, role in [ 100.0, Fitted; -40.0, Unseen ] do
            $"j0.003-lat45-q%g{q}", role, rotating 0.003 45.0 q 0.0 |> long 6.0 64 200.0

        yield!
            List.map
                mixed
                [
                    0.01, -1.0, 0.05, Fitted
                    0.01, -1.0, 0.15, Unseen
                    0.001, -0.5, 0.1, Fitted
                    0.01, -1.0, -0.1, Fitted
                ]
        "j0.05-lat45-q-1-direct", Check, usual |> chosenBy 1.0 1.5
        "j0.05-lat45-q-1-small", Check, usual |> chosenBy 0.5 1.0
        "j0.05-lat45-q-1-large", Check, usual |> chosenBy 2.0 2.0 |> modelled
        "j0.05-lat45-q-1-late", Check, usual |> chosen |> modelled |> adjust (Dns.averageFrom 350.0 >> Dns.until 500.0)
        "j0.001-lat45-q-1-fine", Check, rotating 0.001 45.0 -1.0 0.0 |> chosenBy 1.0 2.0 |> modelled
    ]

let all: Box list =
    ofKind "shear" shear
    @ ofKind "composition" composition
    @ ofKind "fingering" fingering
    @ ofKind "equator" equator
    @ ofKind "off the equator" offEquator
