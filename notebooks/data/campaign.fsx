// The simulations behind the figures. `dotnet fsi build.fsx dns NAME` runs or resumes one, and rewrites NAME.json here.
// With no name it shows their states. `dns run` and `dns submit` carry out all of them, here or under Slurm.
#load "../prelude.fsx"

open System
open System.IO
open ClosureModel

let window (start: float) (finish: float) =
    Dns.averageFrom start >> Dns.until finish

/// Starts from a rounded triangle of about the final amplitude, and so owes nothing to the closure that it tests.
let kolmogorov (reynolds: float) (riPe: float) (peak: float) (settings: DnsSettings) =
    let triangle z = peak * asin (0.9 * sin z) / asin 0.9

    // Near the threshold, strong noise slows the mean flow so much that the turbulence dies before it recovers.
    let variance = if riPe > 1.2e-4 * reynolds ** 3.0 then 3.0 else 6.0
    Case.kolmogorov |> Case.withReynolds reynolds |> Case.withRiPe riPe, settings |> Dns.fromMeanFlow variance triangle

// Cells are cubes, so the grid gives the box: long where the stratification is weak, narrow where the eddies are small.
let kolmogorovRuns =
    [
        "re100-ripe0.01", Dns.grid 144 72 72 |> window 20.0 150.0 |> kolmogorov 100.0 0.01 2.0
        "re100-ripe0.1", Dns.grid 144 72 72 |> window 20.0 150.0 |> kolmogorov 100.0 0.1 2.5
        "re100-ripe1", Dns.cube 96 |> window 20.0 150.0 |> kolmogorov 100.0 1.0 4.0
        "re100-ripe10", Dns.grid 144 72 144 |> window 12.0 52.0 |> kolmogorov 100.0 10.0 7.5
        "re100-ripe100", Dns.grid 144 72 144 |> window 15.0 45.0 |> kolmogorov 100.0 100.0 18.0
        "re100-ripe160", Dns.grid 144 72 144 |> window 22.0 40.0 |> kolmogorov 100.0 160.0 22.5
        "re100-ripe250", Dns.grid 144 72 144 |> window 12.0 36.0 |> kolmogorov 100.0 250.0 27.5

        // A second Reynolds number.
        "re50-ripe0.1", Dns.grid 96 48 48 |> window 20.0 300.0 |> kolmogorov 50.0 0.1 2.5
        "re50-ripe1", Dns.cube 72 |> window 20.0 150.0 |> kolmogorov 50.0 1.0 4.0
        "re50-ripe10", Dns.grid 96 48 96 |> window 20.0 100.0 |> kolmogorov 50.0 10.0 8.0
        "re50-ripe20", Dns.cube 96 |> window 20.0 80.0 |> kolmogorov 50.0 20.0 11.8

        // Other grids and boxes, to show what those change.
        "re100-ripe0.01-cube64", Dns.cube 64 |> window 20.0 200.0 |> kolmogorov 100.0 0.01 2.6
        "re100-ripe1-cube64", Dns.cube 64 |> window 20.0 150.0 |> kolmogorov 100.0 1.0 4.0
        "re100-ripe1-cube144", Dns.cube 144 |> window 8.0 40.0 |> kolmogorov 100.0 1.0 4.0
        "re100-ripe10-cube64", Dns.cube 64 |> window 20.0 100.0 |> kolmogorov 100.0 10.0 7.5
        "re100-ripe100-cube96", Dns.cube 96 |> window 15.0 45.0 |> kolmogorov 100.0 100.0 18.0
    ]

/// One flow in the low-Peclet limit and at finite Pe. A simulation does not use the closure's three constants.
let pecletRuns =
    let case, settings = Dns.cube 48 |> window 12.0 112.0 |> kolmogorov 30.0 1.5 4.5

    [
        "peclet0", (case, settings)
        for peclet in [ 0.01; 0.1; 0.3; 1.0; 3.0; 10.0 ] do
            $"peclet%g{peclet}", (case |> Case.withFinitePeclet (FinitePeclet(peclet, 1.0, 1.0, 1.0)), settings)
    ]

let layered (shape: float -> float) =
    let stratification z = 1.0 + 0.6 * shape z
    Case.kolmogorov |> Case.withStratification stratification

/// Other forcings and stratifications, for the refined closure. Each starts from the paper's closure.
let variedRuns =
    let varied (reynolds: float) (riPe: float) (finish: float) (case: Case) =
        case |> Case.withReynolds reynolds |> Case.withRiPe riPe, Dns.grid 72 36 72 |> window 20.0 finish

    [
        "forcing-skewed", Case.ofForcing Math.Tau (fun z -> sin z + 0.5 * sin (2.0 * z)) |> varied 40.0 3.0 120.0
        "forcing-jet",
        Case.ofForcing Math.Tau (fun z -> cos z + 0.7 * cos (2.0 * z) + 0.4 * cos (3.0 * z))
        |> varied 40.0 2.0 90.0
        "layered-weak", layered sin |> varied 40.0 2.0 90.0
        "layered-strong", layered cos |> varied 45.0 4.0 90.0
    ]

/// At the equator, rotation feeds the layer whose shear opposes it, and calms the other.
let rotatingRuns =
    let case, settings = Dns.cube 72 |> window 30.0 150.0 |> kolmogorov 50.0 1.0 4.0

    [
        for omega in [ 0.1; 0.5 ] -> $"equator-omega%g{omega}", (case |> Case.withRotation omega 0.0, settings)
    ]

let couette (reynolds: float) (riPe: float) (settings: DnsSettings) =
    Case.couette |> Case.withReynolds reynolds |> Case.withRiPe riPe, settings |> Dns.sampleEvery 0.5

/// The box at Re = 40,000 is three quarters of the default, pi by pi / 2, which halves the cost.
let fast (riPe: float) (settings: DnsSettings) =
    settings |> Dns.withBox (0.75 * Math.PI) (0.375 * Math.PI) |> couette 40000.0 riPe

// Stratification lowers the friction, so its runs need fewer points. They also settle more slowly.
let wallRuns =
    let traced = Dns.cube >> Dns.withTracer

    [
        "couette6000-ripe0", traced 64 |> window 100.0 800.0 |> couette 6000.0 0.0
        "couette6000-ripe1", traced 64 |> window 100.0 600.0 |> couette 6000.0 1.0

        "couette16000-ripe0", traced 96 |> window 60.0 460.0 |> couette 16000.0 0.0
        "couette16000-ripe0.02", Dns.cube 96 |> window 50.0 300.0 |> couette 16000.0 0.02
        "couette16000-ripe0.3", Dns.cube 96 |> window 50.0 240.0 |> couette 16000.0 0.3
        "couette16000-ripe2.5", Dns.cube 96 |> window 60.0 210.0 |> couette 16000.0 2.5
        "couette16000-ripe10", traced 96 |> window 70.0 320.0 |> couette 16000.0 10.0
        "couette16000-ripe22", Dns.cube 96 |> window 70.0 200.0 |> couette 16000.0 22.0
        "couette16000-ripe40", traced 96 |> window 100.0 350.0 |> couette 16000.0 40.0
        "couette16000-ripe50", Dns.cube 96 |> window 470.0 570.0 |> couette 16000.0 50.0
        "couette16000-ripe65", Dns.cube 96 |> window 670.0 770.0 |> couette 16000.0 65.0

        "couette40000-ripe0.02", Dns.grid 144 144 108 |> window 35.0 160.0 |> fast 0.02
        "couette40000-ripe3", Dns.grid 144 144 108 |> window 40.0 130.0 |> fast 3.0
        "couette40000-ripe40", Dns.grid 96 108 108 |> window 70.0 190.0 |> fast 40.0
        "couette40000-ripe90", traced 96 |> window 120.0 320.0 |> fast 90.0
        "couette40000-ripe130", Dns.cube 96 |> window 420.0 570.0 |> fast 130.0
        "couette40000-ripe180", Dns.cube 96 |> window 720.0 820.0 |> fast 180.0

        // Another grid and another box, to show what those change.
        "couette16000-ripe10-fine", Dns.cube 128 |> window 60.0 150.0 |> couette 16000.0 10.0
        "couette16000-ripe0.3-large",
        Dns.grid 144 144 96
        |> Dns.withBox (1.5 * Math.PI) (0.75 * Math.PI)
        |> window 45.0 155.0
        |> couette 16000.0 0.3

        "channel180", (Case.channel |> Case.withReynolds 180.0, Dns.grid 96 72 72 |> window 15.0 55.0)
    ]

let modelled (x: int) (y: int) (z: int) = Dns.grid x y z |> Dns.withSubgridModel

/// Direct runs again, with the subgrid model. The first grid of each is as coarse in wall units as those of the paper's
/// series, and the second is coarser still.
let proofRuns =
    let stretched stretch x y z =
        modelled x y z |> Dns.withWallStretch stretch

    [
        for name, flow, start, finish, fine, coarse in
            [
                "16000-ripe0.3", couette 16000.0 0.3, 100.0, 1100.0, stretched 1.2 24 36 72, stretched 1.7 24 24 36
                "16000-ripe40", couette 16000.0 40.0, 150.0, 750.0, stretched 1.1 24 24 72, stretched 1.6 24 24 32
                "40000-ripe0.02", fast 0.02, 60.0, 660.0, modelled 36 48 72, modelled 36 36 72
                "40000-ripe3", fast 3.0, 60.0, 460.0, modelled 32 48 72, modelled 36 36 72
                "40000-ripe40", fast 40.0, 100.0, 400.0, stretched 1.65 48 48 96, modelled 48 48 64
            ] do
            $"couette%s{name}-subgrid", fine |> window start finish |> flow
            $"couette%s{name}-coarse", coarse |> window start finish |> flow

        for name, spanwise in [ "subgrid", 96; "coarse", 64 ] do
            $"channel543-%s{name}",
            (Case.channel |> Case.withReynolds 543.5, stretched 2.0 54 spanwise 72 |> window 15.0 45.0)
    ]

/// The paper's two series. A run at Re = 120,000 starts from the one at 90,000 that is most like it.
let papersRuns =
    let wide (spanwise: int) =
        modelled 96 spanwise 108
        |> Dns.withWallStretch 2.2
        |> Dns.withBox (0.75 * Math.PI) (0.375 * Math.PI)

    // Stratification shrinks the eddies, so they need smaller cells, and fit in a smaller box.
    let narrow (settings: DnsSettings) =
        settings |> Dns.withWallStretch 2.0 |> Dns.withBox (0.5 * Math.PI) (0.25 * Math.PI)

    let small = narrow (modelled 72 72 144)

    [
        for reynolds, riPe, settings, start, finish in
            [
                90000, 0.02, wide 108, 45.0, 175.0
                90000, 0.15, wide 108, 45.0, 175.0
                90000, 2.0, wide 108, 50.0, 140.0
                90000, 20.0, small, 70.0, 160.0
                90000, 90.0, small, 100.0, 190.0
                90000, 270.0, small, 310.0, 390.0
                90000, 400.0, small, 620.0, 660.0
                120000, 0.02, wide 144, 200.0, 300.0
                120000, 0.15, wide 144, 200.0, 300.0
                120000, 3.0, wide 144, 165.0, 235.0
                120000, 30.0, small, 190.0, 260.0
                120000, 120.0, small, 220.0, 290.0
                120000, 360.0, small, 440.0, 510.0
                120000, 540.0, small, 760.0, 800.0
            ] do
            $"couette%d{reynolds}-ripe%g{riPe}", settings |> window start finish |> couette (float reynolds) riPe

        "couette120000-ripe120-fine", narrow (modelled 96 108 192) |> window 305.0 355.0 |> couette 120000.0 120.0
    ]

/// The Taylor-Green vortex at Re = 1,600.
let vortex (settings: DnsSettings) =
    Case.ofForcing Math.Tau (fun _ -> 0.0) |> Case.withReynolds 1600.0 |> Case.withRiPe 0.0,
    settings
    |> Dns.fromVelocity (fun x y z -> sin x * cos y * cos z, -cos x * sin y * cos z, 0.0)
    |> window 0.0 11.0

let vortexRuns =
    [
        "vortex192", Dns.cube 192 |> vortex
        "vortex64", Dns.cube 64 |> vortex
        "vortex64-subgrid", Dns.cube 64 |> Dns.withSubgridModel |> vortex
    ]

let tanhFlow (reynolds: float) (perturbation: float) (points: int) (change: DnsSettings -> DnsSettings) =
    Case.tanhFlow 2.0
    |> Case.withReynolds reynolds
    |> Case.withRiPe 10.0
    |> Case.withPerturbation perturbation,
    Dns.grid points (points / 2) points |> Dns.fromLaminar |> Dns.sampleEvery 0.05 |> change

let papersTanh = tanhFlow 100.0 1e-4

/// From weak noise this flow would hold a two-dimensional billow for tens of units of time.
let viscousTanh = tanhFlow 25.0 3.0

/// The points in z and the seed of each simulation of the mixing event.
let events = [ 96, 1; 96, 2; 144, 1; 192, 1 ]

// A coarse grid resolves the onset, and the flow after the event needs little of the model, so only the event is fine.
let tanhRuns =
    [
        for seed in [ 1; 2 ] do
            $"tanh-seed%d{seed}-onset", papersTanh 96 (Dns.withSeed seed >> window 0.0 0.8)

        for points, seed in events do
            $"tanh%d{points}-seed%d{seed}-event", papersTanh points (Dns.withSubgridModel >> window 0.8 10.0)

            $"tanh%d{points}-seed%d{seed}-after",
            papersTanh (min points 144) (Dns.withSubgridModel >> Dns.withSnapshots [ 20.0 ] >> window 10.0 30.0)

        "tanh192-seed1-late", papersTanh 96 (Dns.withSubgridModel >> window 50.0 100.0)

        "tanh-re25-event", viscousTanh 192 (Dns.withSnapshots [ 5.0 ] >> window 0.0 7.0)
        "tanh-re25-after", viscousTanh 144 (Dns.withSnapshots [ 10.0 ] >> window 7.0 20.0)

        // With no model, the grid sets the outcome.
        for name, points in [ "tanh", 192; "tanh-coarse", 128 ] do
            name, papersTanh points (Dns.withSnapshots [ 10.0; 20.0; 30.0 ] >> window 50.0 100.0)
    ]

/// Runs that measure the stresses' budgets. split.fsx says which may be fitted.
let budgetRuns =
    let layer (reynolds: float) (riPe: float) (finish: float) (settings: DnsSettings) (case: Case) =
        case |> Case.withReynolds reynolds |> Case.withRiPe riPe, settings |> window 15.0 finish

    // The unit of length is Zahn's scale, and that of time is the shear's.
    let plainBox (jPr: float) (settings: DnsSettings) =
        Case.ofUniformShear 5.0 1.0 |> Case.withReynolds (1.0 / jPr) |> Case.withRiPe 1.0,
        settings |> Dns.withBox 10.0 5.0 |> Dns.sampleEvery 0.5 |> window 40.0 160.0

    let skewed = Case.ofForcing Math.Tau (fun z -> sin z - 0.6 * cos (2.0 * z))

    [
        "re25-ripe1", Case.kolmogorov |> layer 25.0 1.0 100.0 (Dns.grid 96 24 48)
        "re30-ripe0.3", Case.kolmogorov |> layer 30.0 0.3 140.0 (Dns.cube 48)
        "re30-ripe2", Case.kolmogorov |> layer 30.0 2.0 100.0 (Dns.cube 48)
        "re50-ripe10", Dns.grid 72 36 72 |> window 15.0 55.0 |> kolmogorov 50.0 10.0 8.0
        "re50-ripe4", Case.kolmogorov |> layer 50.0 4.0 60.0 (Dns.grid 72 36 72)
        "skewed", skewed |> layer 30.0 2.0 70.0 (Dns.grid 72 36 72)
        "layered", layered sin |> layer 40.0 2.0 70.0 (Dns.grid 72 36 72)
        "couette6000-ripe0.3", Dns.grid 48 64 64 |> window 100.0 500.0 |> couette 6000.0 0.3
        "couette6000-ripe5", Dns.grid 48 48 64 |> window 120.0 520.0 |> couette 6000.0 5.0
        "couette10000-ripe2", Dns.grid 72 72 72 |> window 80.0 280.0 |> couette 10000.0 2.0
        "couette10000-ripe20", Dns.grid 48 54 72 |> window 150.0 450.0 |> couette 10000.0 20.0
        "box-j0.005", Dns.grid 96 64 64 |> plainBox 0.005
        "box-j0.004", Dns.grid 96 64 64 |> plainBox 0.004
        "box-j0.0003", modelled 72 48 48 |> plainBox 0.0003
        "box-j0.0001", modelled 72 48 48 |> plainBox 0.0001
    ]
    |> List.map (fun (name, (case, settings)) -> $"budget-%s{name}", (case, Dns.withStressBudgets settings))

let runs =
    kolmogorovRuns
    @ pecletRuns
    @ variedRuns
    @ rotatingRuns
    @ wallRuns
    @ proofRuns
    @ papersRuns
    @ budgetRuns
    @ vortexRuns
    @ tanhRuns

/// The run whose last state each of these starts from.
let continues =
    Map
        [
            yield ("tanh-re25-after", "tanh-re25-event")
            yield ("tanh192-seed1-late", "tanh192-seed1-after")

            // Near its end, turbulence can go on where noise would not start it.
            for series, steps in
                [ 16000, [ 40; 50; 65 ]; 40000, [ 90; 130; 180 ]; 90000, [ 90; 270; 400 ]; 120000, [ 360; 540 ] ] do
                for earlier, later in List.pairwise steps do
                    yield $"couette%d{series}-ripe%d{later}", $"couette%d{series}-ripe%d{earlier}"

            for earlier, later in [ 0.02, 0.02; 0.15, 0.15; 2.0, 3.0; 20.0, 30.0; 90.0, 120.0; 270.0, 360.0 ] do
                yield $"couette120000-ripe%g{later}", $"couette90000-ripe%g{earlier}"

            yield ("couette120000-ripe120-fine", "couette120000-ripe120")

            for points, seed in events do
                yield $"tanh%d{points}-seed%d{seed}-event", $"tanh-seed%d{seed}-onset"
                yield $"tanh%d{points}-seed%d{seed}-after", $"tanh%d{points}-seed%d{seed}-event"
        ]

let pictured =
    set [ "re100-ripe0.01"; "re100-ripe1"; "re100-ripe100"; "couette16000-ripe0.02"; "couette16000-ripe40" ]

let add (campaign: Campaign) (name: string, run: Case * DnsSettings) : Campaign =
    match continues.TryFind name with
    | Some earlier -> campaign |> Campaign.addAfter earlier name run
    | None -> campaign |> Campaign.add name run

let campaign =
    runs
    |> List.fold add (Campaign.inFolder (Path.Combine(__SOURCE_DIRECTORY__, "..", "..", "artifacts", "dns")))
    |> Campaign.withResultsIn __SOURCE_DIRECTORY__
    |> Campaign.keepSlices (fun name velocity normal ->
        pictured.Contains name && (velocity, normal) = (Direction.Z, Direction.Y))

exit (campaign |> Campaign.command fsi.CommandLineArgs[1..])
