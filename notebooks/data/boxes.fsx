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

/// The width, height and times of chooseBox, on nearly cubic cells of about 48^3.
let private chosen (case: Case) : Case * DnsSettings =
    let fitted, given = Dns.chooseBox case
    let width, height = given.LengthY.Value, fitted.Height
    let cell = sqrt (width * height) / 48.0

    let points (side: float) =
        [ 32; 36; 48; 54; 64; 72; 96; 128; 144; 192 ]
        |> List.minBy (fun n -> abs (log (float n * cell / side)))

    resized height case,
    Dns.grid 48 (points width) (points height)
    |> Dns.withBox (Math.Round(48.0 * cell, 2)) width
    |> Dns.sampleEvery given.SampleInterval
    |> Dns.averageFrom given.AverageStart
    |> Dns.until given.End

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

let private nameOf (jPr: float, latitude: float, q: float, riMu: float) : string =
    $"j%g{jPr}-lat%g{latitude}-q%g{q}" + if riMu = 0.0 then "" else $"-mu%g{riMu}"

/// A layer off the equator with its sides, its grid, and the interval, start and end of its mean. These are written
/// out, so that a better chooseBox does not change a stored run.
let private given
    (name: string)
    (role: Role)
    (jPr, latitude, q, riMu)
    (length, width, height)
    (x, y, z)
    (every, from, until)
    =
    name,
    role,
    (rotating jPr latitude q riMu |> resized height,
     Dns.grid x y z
     |> Dns.withBox length width
     |> Dns.sampleEvery every
     |> Dns.averageFrom from
     |> Dns.until until)

let private changed (change: DnsSettings -> DnsSettings) (name: string, role: Role, run) = name, role, adjust change run

/// Boxes that start from noise, are about one steady jet wide, and mostly stop while their jets grow.
let private narrow =
    let direct (suffix: string) layer =
        given (nameOf layer + suffix) Check layer

    let box suffix layer sides points =
        direct suffix layer sides points >> changed Dns.withSubgridModel

    [
        box "" (0.15, 45.0, -1.0, 0.0) (20.59, 17.77, 23.85) (48, 36, 54) (1.0, 160.0, 600.0)
        box "" (0.08, 35.0, -0.6, 0.0) (16.78, 18.43, 15.28) (48, 54, 48) (0.7, 93.0, 300.0)
        box "" (0.05, 45.0, -1.0, 0.0) (12.79, 10.98, 14.91) (48, 36, 54) (0.4, 65.0, 180.0)
        box "" (0.05, 45.0, 1.0, 0.0) (14.31, 15.91, 12.87) (48, 54, 48) (0.5, 75.0, 220.0)
        box "" (0.05, 45.0, -0.25, 0.0) (13.14, 12.72, 13.58) (48, 48, 48) (0.4, 69.0, 200.0)
        box "" (0.05, 45.0, -4.0, 0.0) (11.9, 11.9, 11.9) (48, 48, 48) (0.3, 58.0, 160.0)
        box "" (0.05, 45.0, 4.0, 0.0) (15.26, 11.87, 19.62) (48, 36, 64) (0.7, 90.0, 290.0)
        box "" (0.05, 20.0, -1.0, 0.0) (16.12, 13.08, 19.87) (48, 36, 64) (0.7, 93.0, 300.0)
        box "" (0.05, 70.0, -2.0, 0.0) (16.61, 12.18, 22.65) (48, 36, 64) (0.3, 59.0, 160.0)
        box "" (0.01, 45.0, -1.0, 0.0) (12.19, 10.4, 14.29) (48, 36, 54) (0.3, 50.0, 150.0)
        box "" (0.01, 45.0, 0.3, 0.0) (13.0, 13.46, 12.55) (48, 48, 48) (0.3, 54.0, 150.0)
        box "" (0.01, 45.0, -10.0, 0.0) (11.01, 11.54, 10.5) (48, 48, 48) (0.3, 51.0, 150.0)
        box "" (0.01, 45.0, 15.0, 0.0) (16.4, 15.24, 17.64) (48, 48, 54) (0.7, 91.0, 290.0)
        box "" (0.01, 20.0, 1.0, 0.0) (23.25, 24.53, 22.03) (48, 48, 48) (0.6, 88.0, 280.0)
        box "" (0.01, 20.0, -3.0, 0.0) (11.22, 11.22, 11.22) (48, 48, 48) (0.3, 47.0, 150.0)
        box "" (0.01, 70.0, 3.0, 0.0) (15.02, 14.4, 15.67) (48, 48, 48) (0.3, 49.0, 150.0)
        box "" (0.001, 45.0, -1.0, 0.0) (13.63, 11.59, 16.03) (48, 36, 54) (0.3, 46.0, 150.0)
        box "" (0.001, 45.0, 2.0, 0.0) (15.97, 18.88, 13.51) (48, 54, 36) (0.3, 53.0, 150.0)
        box "" (0.001, 45.0, -0.4, 0.0) (13.94, 13.19, 14.73) (48, 48, 48) (0.3, 48.0, 150.0)
        box "" (0.001, 20.0, -0.4, 0.0) (20.16, 18.21, 22.31) (48, 48, 54) (0.4, 65.0, 180.0)
        box "" (0.001, 70.0, -1.0, 0.0) (14.88, 13.42, 16.5) (48, 48, 54) (0.3, 44.0, 140.0)
        box "" (0.001, 10.0, -1.0, 0.0) (28.98, 32.81, 25.6) (48, 54, 48) (0.6, 85.0, 270.0)
        box "" (0.001, 30.0, 0.5, 0.0) (16.93, 13.58, 21.1) (48, 36, 64) (0.3, 59.0, 160.0)
        box "" (0.001, 30.0, -0.1, 0.0) (21.98, 23.31, 20.72) (48, 54, 48) (0.3, 56.0, 160.0)
        box "" (0.01, 45.0, -1.0, 0.05) (11.29, 9.671, 13.19) (48, 36, 54) (0.3, 54.0, 150.0)
        box "" (0.01, 45.0, -1.0, 0.15) (8.68, 7.482, 10.07) (48, 36, 54) (0.5, 71.0, 210.0)
        box "" (0.001, 45.0, -0.5, 0.1) (12.04, 11.24, 12.9) (48, 48, 54) (0.3, 53.0, 150.0)
        box "" (0.01, 45.0, -1.0, -0.1) (13.61, 11.53, 16.06) (48, 36, 54) (0.3, 46.0, 150.0)
        direct "-direct" (0.05, 45.0, -1.0, 0.0) (12.79, 10.98, 14.91) (72, 64, 96) (0.4, 65.0, 180.0)
        direct "-small" (0.05, 45.0, -1.0, 0.0) (6.4, 5.49, 7.455) (48, 36, 54) (0.4, 65.0, 180.0)
        box "-large" (0.05, 45.0, -1.0, 0.0) (25.59, 21.96, 29.82) (96, 72, 128) (0.4, 65.0, 180.0)
        box "-late" (0.05, 45.0, -1.0, 0.0) (12.79, 10.98, 14.91) (48, 36, 54) (0.4, 350.0, 500.0)
        box "-fine" (0.001, 45.0, -1.0, 0.0) (13.63, 11.59, 16.03) (96, 72, 128) (0.3, 46.0, 150.0)
    ]

/// The locked state again, with a composition that diffuses more slowly. It has no buoyancy, so the flow is the same.
let private locked =
    let name, role, (case, settings) = narrow |> List.find (fun (name, _, _) -> name.EndsWith "-late")
    List.singleton ($"%s{name}-sc4", role, (case |> Case.withComposition 0.0 4.0, settings))

/// With slow rotation the shear's own small eddies must be resolved.
let private slow =
    [
        for q, role in [ 100.0, Fitted; -40.0, Unseen ] do
            $"j0.003-lat45-q%g{q}", role, rotating 0.003 45.0 q 0.0 |> long 6.0 64 200.0
    ]

/// Each starts from the widest jet that it holds. That is 10 of the jets' scale, times any size in its name. The rule for
/// which boxes count was fixed before any fit:
/// - A box is steady if it does not warn of UnsettledJets. One that does may be run on, for up to twice the time.
/// - It is wide enough if it does not warn of a SmallBox, which here means that its widest jet is nearly alone.
/// - A box that is not both is neither fitted nor scored.
let private jets =
    let box (role: Role) (suffix: string) layer sides points =
        given $"jets-%s{nameOf layer}%s{suffix}" role layer sides points
        >> changed (Dns.fromJet >> Dns.withSubgridModel)

    [
        box Fitted "" (0.001, 45.0, -1.0, 0.0) (26.41, 24.46, 32.61) (48, 48, 64) (1.0, 230.0, 550.0)
        box Fitted "" (0.0001, 45.0, -0.4, 0.0) (38.35, 38.22, 42.47) (48, 48, 54) (2.0, 490.0, 1100.0)
        box Fitted "" (0.001, 45.0, 2.0, 0.0) (20.98, 28.01, 18.67) (48, 64, 48) (0.7, 150.0, 350.0)
        box Fitted "" (0.001, 45.0, -4.0, 0.0) (17.64, 13.07, 13.07) (48, 36, 36) (0.5, 110.0, 250.0)
        box Fitted "" (0.001, 15.0, -1.0, 0.0) (23.66, 52.08, 18.61) (48, 108, 36) (0.9, 190.0, 450.0)
        box Fitted "" (0.01, 20.0, -3.0, 0.0) (17.65, 13.07, 13.07) (48, 36, 36) (0.6, 120.0, 290.0)
        box Fitted "" (0.001, 60.0, -4.0, 0.0) (19.09, 14.14, 14.14) (48, 36, 36) (0.5, 120.0, 290.0)
        box Fitted "" (0.001, 75.0, 2.0, 0.0) (29.77, 23.77, 59.14) (48, 36, 96) (1.0, 210.0, 483.0)
        box Fitted "" (0.01, 45.0, 10.0, 0.0) (15.29, 41.23, 11.78) (48, 128, 36) (0.5, 100.0, 240.0)
        box Unseen "" (0.0001, 45.0, 1.0, 0.0) (26.41, 31.32, 25.06) (48, 54, 48) (1.0, 161.0, 385.0)
        box Unseen "-size1.5" (0.0001, 45.0, 1.0, 0.0) (39.615, 46.98, 37.59) (72, 72, 72) (1.0, 299.0, 715.0)
        box Unseen "" (0.001, 30.0, 0.5, 0.0) (32.0, 51.92, 26.64) (48, 72, 36) (2.0, 476.0, 1120.0)
        box Unseen "" (0.001, 60.0, -1.0, 0.0) (30.19, 24.37, 56.27) (48, 36, 96) (1.0, 434.0, 994.0)
        box Unseen "" (0.001, 30.0, -2.0, 0.0) (19.82, 19.42, 22.42) (48, 48, 54) (0.6, 91.0, 217.0)
        box Unseen "" (0.01, 45.0, 4.0, 0.0) (17.64, 29.22, 14.61) (48, 72, 36) (0.5, 120.0, 270.0)
        box Unseen "" (0.01, 45.0, -10.0, 0.0) (15.29, 20.42, 13.61) (48, 64, 48) (0.4, 87.0, 200.0)
        box Fitted "-size0.5-fine" (0.001, 30.0, -0.1, 0.0) (33.135, 48.17, 28.525) (48, 72, 36) (7.0, 600.0, 1360.0)
        box Unseen "-size0.6-fine" (0.003, 45.0, -0.2, 0.0) (31.518, 32.202, 33.9) (48, 48, 54) (4.0, 465.0, 1100.0)
        box Fitted "" (0.05, 45.0, -1.0, 0.0) (26.41, 24.46, 32.61) (48, 48, 64) (1.0, 203.0, 476.0)
        box Fitted "" (0.2, 45.0, -1.0, 0.0) (26.41, 24.46, 32.61) (48, 48, 64) (5.0, 1200.0, 2800.0)
        box Fitted "" (0.23, 45.0, -2.0, 0.0) (20.98, 17.37, 34.74) (48, 36, 72) (9.0, 1200.0, 2880.0)
        box Fitted "" (0.001, 45.0, -1.0, 0.15) (26.41, 24.46, 32.61) (48, 48, 64) (3.0, 413.0, 980.0)
        box Fitted "" (0.001, 45.0, -2.0, 0.22) (20.98, 17.37, 34.74) (48, 36, 72) (6.0, 1300.0, 3000.0)
        box Fitted "" (0.01, 45.0, -1.0, -0.1) (26.41, 24.46, 32.61) (48, 48, 64) (0.8, 119.0, 280.0)
        box Unseen "" (0.05, 60.0, 2.0, 0.0) (23.38, 22.91, 26.46) (48, 48, 54) (1.0, 161.0, 378.0)
        box Unseen "" (0.1, 45.0, -1.0, 0.0) (26.41, 24.46, 32.61) (48, 48, 64) (2.0, 546.0, 1274.0)
        box Unseen "" (0.01, 30.0, 1.0, 0.1) (24.56, 43.38, 20.04) (48, 96, 36) (2.0, 252.0, 595.0)
        box Check "-size0.5" (0.001, 45.0, 2.0, 0.0) (10.49, 14.005, 9.335) (24, 32, 24) (0.7, 150.0, 350.0)
        box Check "-size1.5" (0.001, 45.0, 2.0, 0.0) (31.47, 42.015, 28.005) (72, 96, 72) (0.7, 180.0, 420.0)
        box Check "-fine" (0.001, 45.0, 2.0, 0.0) (20.98, 28.01, 18.67) (72, 96, 72) (0.7, 150.0, 350.0)
        box Check "-size0.5" (0.001, 45.0, -1.0, 0.0) (13.205, 12.23, 16.305) (24, 24, 32) (1.0, 115.0, 275.0)
        box Check "-size0.75" (0.001, 45.0, -1.0, 0.0) (19.8075, 18.345, 24.4575) (36, 36, 48) (1.0, 138.0, 330.0)
        box Check "-size0.5" (0.0001, 45.0, -0.4, 0.0) (19.175, 19.11, 21.235) (24, 24, 24) (2.0, 245.0, 550.0)
        box Check "-size0.75" (0.0001, 45.0, -0.4, 0.0) (28.7625, 28.665, 31.8525) (36, 36, 36) (2.0, 294.0, 660.0)
        box Check "-size0.5" (0.001, 15.0, -1.0, 0.0) (11.83, 26.04, 9.305) (24, 54, 18) (0.9, 95.0, 225.0)
        box Check "-size0.75" (0.001, 15.0, -1.0, 0.0) (17.745, 39.06, 13.9575) (36, 72, 24) (0.9, 114.0, 270.0)
        box Check "-size0.5" (0.05, 45.0, -1.0, 0.0) (13.205, 12.23, 16.305) (24, 24, 32) (1.0, 145.0, 340.0)
        box Check "-size0.75" (0.05, 45.0, -1.0, 0.0) (19.8075, 18.345, 24.4575) (36, 36, 48) (1.0, 174.0, 408.0)
        box Check "-size0.5" (0.001, 30.0, -0.1, 0.0) (33.135, 48.17, 28.525) (24, 36, 18) (7.0, 450.0, 1020.0)
        box
            Check
            "-size0.33-fine"
            (0.001, 30.0, -0.1, 0.0)
            (21.8691, 31.7922, 18.8265)
            (32, 48, 24)
            (7.0, 450.0, 1020.0)
    ]

let all: Box list =
    ofKind "shear" shear
    @ ofKind "composition" composition
    @ ofKind "fingering" fingering
    @ ofKind "equator" equator
    @ ofKind "off the equator" (slow @ jets)
    @ ofKind "narrow" (narrow @ locked)
