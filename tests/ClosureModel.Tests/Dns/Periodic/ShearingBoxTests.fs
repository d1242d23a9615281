module ClosureModel.Tests.ShearingBoxTests

open System
open Expecto
open ClosureModel
open ClosureModel.Tests.Solved
open ClosureModel.Tests.Simulated

let private layer height shear viscosity riPe =
    Case.ofUniformShear height shear
    |> Case.withReynolds (1.0 / viscosity)
    |> Case.withRiPe riPe

/// One plane wave, which solves the nonlinear equations too.
let private wave (kx, ky, kz) (u, v, w) =
    Dns.withThreads 1
    >> Dns.fromVelocity (fun x y z ->
        let phase = 1e-3 * cos (kx * x + ky * y + kz * z)
        u * phase, v * phase, w * phase)

let private amplitude (time: float) (result: DnsResult) =
    sqrt (result.Run.History |> Seq.minBy (fun e -> abs (e.Time - time))).Uz2

let private growth (start: float) (finish: float) (result: DnsResult) =
    log (amplitude finish result / amplitude start result) / (finish - start)

/// Waves strong enough to interact, with no symmetry.
let private tangle x y z =
    0.6 * sin (y + z) + 0.3 * cos (2.0 * y - z + 1.0),
    0.5 * cos (x - z + 0.3) + 0.2 * sin (x + 2.0 * z),
    0.4 * sin (x + y + 0.7) + 0.3 * cos (y + 0.2)

let private everyForce shear omega latitude =
    layer Math.Tau shear 0.05 0.5
    |> Case.withRotation omega latitude
    |> Case.withComposition 0.1 0.7

let private briefly start =
    Dns.withBox Math.Tau Math.Tau
    >> Dns.fromVelocity start
    >> Dns.until 2.0
    >> Dns.withThreads 1

let private moments =
    [ Field.Rxx; Field.Ryy; Field.Rzz; Field.Rxy; Field.Rxz; Field.Ryz; Field.CompositionFlux ]

let private finalMeans (result: DnsResult) =
    [ for field in moments -> result.Run.Final.Get field |> Seq.tail |> Seq.average ]

let private expectAlike tolerance (expected: float list) (found: float list) =
    for field, expected, found in List.zip3 moments expected found do
        Expect.floatClose (within tolerance) found expected $"{field}"

[<Tests>]
let exact =
    testList
        "Dns shearing box against exact solutions"
        [
            test "a wave swings through the shear as Kelvin found" {
                for sign in [ 1.0; -1.0 ] do
                    let result =
                        layer Math.Tau sign 0.01 1.0
                        |> Dns.run (
                            Dns.grid 8 8 12
                            |> Dns.withBox Math.Tau 1.0
                            |> wave (1.0, 0.0, 3.0 * sign) (-3.0 * sign, 0.0, 1.0)
                            |> Dns.until 6.0
                        )

                    isNear 1e-4 0.16711956 (amplitude 6.0 result / amplitude 0.0 result) "w(6) / w(0)"
            }

            test "an inertial wave turns at 2 Omega . k / k, in a box and in a periodic flow" {
                let frequency = 2.0 * 0.7 * (2.0 * cos (Math.PI / 6.0) + 2.0 * 0.5) / 3.0

                for still in
                    [ layer Math.Tau 0.0 0.01 0.0; Case.ofForcing Math.Tau (fun _ -> 0.0) |> Case.withRiPe 0.0 ] do
                    let result =
                        still
                        |> Case.withRotation 0.7 30.0
                        |> Dns.run (Dns.cube 8 |> wave (1.0, 2.0, 2.0) (2.0, -1.0, 0.0) |> Dns.until 5.0)

                    for time in [ 1.0; 3.0; 5.0 ] do
                        let exact = 1e-3 * 5.0 / 3.0 / sqrt 2.0 * abs (sin (frequency * time)) * exp (-0.09 * time)
                        isNear 1e-3 exact (amplitude time result) $"w at %g{time}"
            }

            test "a GSF mode grows against a stable composition" {
                layer (Math.Tau / 0.9) -1.0 0.05 1.0
                |> Case.withRotation (sqrt 2.0) 45.0
                |> Case.withComposition 0.02 1.0
                |> Dns.run (
                    Dns.cube 8
                    |> Dns.withBox 5.0 (Math.Tau / 1.2)
                    |> wave (0.0, 1.2, -0.9) (0.0, 0.03, 0.04)
                    |> Dns.until 50.0
                )
                |> growth 40.0 50.0
                |> fun rate -> isNear 1e-3 0.15445642 rate "the growth rate"
            }

            test "fingers grow at the root of their dispersion relation, at low and at finite Pe" {
                let viscosity, riPe, n2, schmidt = 0.1, 1.0, -0.5, 4.0

                for peclet in [ 0.0; 2.0 ] do
                    let fingering = layer Math.Tau 0.0 viscosity riPe |> Case.withComposition n2 schmidt

                    let rate =
                        if peclet = 0.0 then
                            fingering
                        else
                            fingering |> Case.withFinitePeclet (FinitePeclet.calibrated peclet)
                        |> Dns.run (Dns.cube 8 |> wave (1.0, 0.0, 0.0) (0.0, 0.0, 0.01) |> Dns.until 30.0)
                        |> growth 25.0 30.0

                    let restoring s =
                        s + viscosity + riPe / (1.0 + peclet * s) + n2 / (s + viscosity / schmidt)

                    isNear
                        1e-3
                        (MathNet.Numerics.FindRoots.OfFunction(restoring, 0.0, 1.0))
                        rate
                        $"the rate at Pe = %g{peclet}"
            }

            test "a gravity wave keeps its energy at Ri = 10,000" {
                let final =
                    Case.ofForcing Math.Tau (fun z -> 1e-9 * sin z)
                    |> Case.withRiPe 1e6
                    |> Case.withFinitePeclet (FinitePeclet.calibrated 100.0)
                    |> Dns.run (Dns.cube 8 |> wave (1.0, 0.0, 0.0) (0.0, 0.0, 10.0) |> Dns.until 10.0)
                    |> _.Run.Final

                let energy = Seq.average final.Rzz + 1e4 * Seq.average (final.Get Field.TemperatureVariance)
                isNear 0.005 (0.5e-4 * exp -0.2) energy "the energy"
            }

            test "so do fast inertial waves, and those of a steep composition" {
                let still = layer Math.Tau 0.0 0.01 0.0

                for case, potential in
                    [ still |> Case.withRotation 50.0 0.0, 0.0; still |> Case.withComposition 1e4 1.0, 1.0 ] do
                    let final =
                        case
                        |> Dns.run (Dns.cube 8 |> wave (0.0, 1.0, 0.0) (0.0, 0.0, 10.0) |> Dns.until 5.0)
                        |> _.Run.Final

                    // The variance is that of the buoyancy.
                    let energy =
                        Seq.average final.Rxx
                        + Seq.average final.Rzz
                        + potential * Seq.average (final.Get Field.CompositionVariance) / 1e4

                    isNear 0.005 (0.5e-4 * exp -0.1) energy $"the energy of {case}"
            }

            test "a thermal wind holds a laminar flow off the equator" {
                let final =
                    Case.kolmogorov
                    |> Case.withReynolds 1.0
                    |> Case.withRotation 2.0 45.0
                    |> Dns.run (Dns.cube 8 |> Dns.fromMeanFlow 0.0 sin |> Dns.until 3.0)
                    |> _.Run.Final

                isNear 1e-5 1.0 (Seq.max final.U) "u"
                Expect.isLessThan (final.Get Field.V |> Seq.map abs |> Seq.max) 1e-5 "v"
            }
        ]

[<Tests>]
let invariants =
    testList
        "Dns shearing box"
        [
            test "a box of twice the height, which remaps at other times, gives the same flow" {
                let inBox height points =
                    layer height 1.0 0.1 0.5
                    |> Case.withRotation 0.3 40.0
                    |> Case.withComposition 0.1 0.7
                    |> Dns.run (Dns.grid 24 24 points |> briefly tangle)
                    |> finalMeans

                expectAlike 1e-5 (inBox Math.Tau 36) (inBox (2.0 * Math.Tau) 72)
            }

            test "mirror images in x and in y stay mirror images" {
                let run case start =
                    case |> Dns.run (Dns.cube 24 |> briefly start) |> finalMeans

                let usual = run (everyForce 1.0 0.3 40.0) tangle
                Expect.all usual (fun moment -> abs moment > 1e-4) "the moments, none of which vanishes"

                run (everyForce -1.0 -0.3 40.0) (fun x y z -> let u, v, w = tangle -x y z in -u, v, w)
                |> expectAlike 2e-6 (List.map2 (*) [ 1.0; 1.0; 1.0; -1.0; -1.0; 1.0; 1.0 ] usual)

                run (everyForce 1.0 0.3 -40.0) (fun x y z -> let u, v, w = tangle x -y z in u, -v, w)
                |> expectAlike 2e-6 (List.map2 (*) [ 1.0; 1.0; 1.0; -1.0; 1.0; -1.0; 1.0 ] usual)
            }

            test "the power budget closes, but on a coarse grid only with what remapping loses" {
                for case in
                    [
                        everyForce 1.0 0.3 40.0
                        everyForce -1.0 0.3 0.0 |> Case.withFinitePeclet (FinitePeclet.calibrated 1.0)
                    ] do
                    let budget =
                        case
                        |> Case.withReynolds 200.0
                        |> Dns.run (
                            Dns.cube 12
                            |> briefly tangle
                            |> Dns.sampleEvery 0.01
                            |> Dns.averageFrom 0.0
                            |> Dns.until 5.0
                        )
                        |> _.Budget

                    Expect.isLessThan (abs budget.Residual) (0.01 * budget.Remapped) $"{budget}"
            }

            // Linear growth by a factor of 1e14 would raise any part of the field that the nonlinear terms cannot see.
            test "a linear instability saturates, and stays so" {
                let energies =
                    layer 10.0 0.0 0.5 1.0
                    |> Case.withComposition -2.0 2.0
                    |> Dns.run (Dns.cube 24 |> Dns.withBox 10.0 10.0 |> Dns.sampleEvery 1.0 |> Dns.until 200.0)
                    |> _.Run.History

                Expect.isGreaterThan energies[200].Uz2 0.01 "w^2"
                Expect.isLessThan energies[200].Uz2 100.0 "w^2"
            }

            test "a composition with no buoyancy is the tracer" {
                let case = layer Math.Tau 1.0 0.05 0.5
                let settings = Dns.cube 12 |> briefly tangle

                let diffusivity result =
                    (Dns.tracerDiffusivity 1.0 result).Value

                Expect.equal
                    (case |> Case.withComposition 0.0 1.0 |> Dns.run settings |> diffusivity)
                    (case |> Dns.run (Dns.withTracer settings) |> diffusivity)
                    "D"
            }

            test "threads and a restart change no bit" {
                withPath (fun path ->
                    let case = everyForce 1.0 0.3 40.0 |> Case.withFinitePeclet (FinitePeclet.calibrated 1.0)
                    let settings = Dns.grid 54 18 24 |> Dns.withTracer |> Dns.averageFrom 0.5 |> Dns.until 2.0
                    let whole = case |> Dns.run (settings |> Dns.withThreads 1)
                    let saving = settings |> Dns.withThreads 3 |> Dns.withCheckpoint path
                    case |> Dns.run (saving |> Dns.until 1.0) |> ignore
                    let again = case |> Dns.run saving
                    Expect.equal (everything again) (everything whole) "every number"
                    Expect.equal again.Budget whole.Budget "the budget")
            }

            test "nor does the width of the vectors" {
                let plan = Internal.Dns.Plan.Of(everyForce 1.0 0.3 40.0, Dns.grid 54 18 24)
                expectSameOnAnyProcessor plan.Equation 20 0.02 (plan.NewStart().Field)
            }

            test "a cube that misses the unstable wedge says so, and the chosen box holds it" {
                let shear, latitude = -1.0, 35.0

                let case =
                    layer 12.0 shear 0.08 1.0
                    |> Case.withRotation (shear / (-0.6 * cos (latitude * Math.PI / 180.0))) latitude

                let short = Dns.fromMeanFlow 1e-10 (fun _ -> 0.0) >> Dns.averageFrom 20.0 >> Dns.until 60.0
                let cube = case |> Dns.run (Dns.cube 24 |> Dns.withBox 12.0 12.0 |> short)
                Expect.contains (kinds cube) WarningKind.MissedMode "the cube's warnings"

                let fitted, settings = Dns.chooseBox case
                let chosen = fitted |> Dns.run (short settings)
                Expect.isFalse (List.contains WarningKind.MissedMode (kinds chosen)) "the chosen box's"

                isNear
                    0.1
                    (Model.AxisymmetricModes.Of(case, shear).Fastest().Value.GrowthRate)
                    (growth 50.0 60.0 chosen)
                    "the rate"
            }

            test "a box that its eddies fill says so" {
                let small = layer 1.5 1.0 0.004 1.0 |> Dns.run (Dns.grid 48 24 24 |> Dns.until 40.0)
                Expect.contains (kinds small) WarningKind.SmallBox "the warnings"
            }

            test "walls refuse rotation and composition by name" {
                let between change () =
                    box (Case.couette |> change |> Dns.run (Dns.cube 16))

                expectRefusal<ArgumentException> "rotation" (between (Case.withRotation 0.1 0.0))
                expectRefusal<ArgumentException> "composition" (between (Case.withComposition 0.1 1.0))
            }

            test "a run of absurdly many steps is refused at once, with its cause" {
                for change, cause in
                    [
                        Case.withReynolds 1e-6, "Re"
                        Case.withRiPe 1e15, "RiPe"
                        Case.withRotation 1e12 10.0, "Omega"
                        Case.withComposition 1e24 1.0, "N_mu"
                    ] do
                    expectRefusal<ArgumentException> cause (fun () ->
                        Case.kolmogorov |> change |> Dns.run (Dns.cube 16) |> box)
            }
        ]
