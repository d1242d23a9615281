module ClosureModel.Tests.SimulationTests

open System
open Expecto
open MathNet.Numerics.Distributions
open ClosureModel
open ClosureModel.Internal.Dns
open ClosureModel.Tests.Simulated

let private statistics =
    testList
        "statistics"
        [
            test "the energy budget closes" {
                let budget = turbulent.Value.Budget
                Expect.isGreaterThan budget.Buoyant (0.01 * budget.Input) "the work against buoyancy"
                Expect.isLessThan (abs budget.Residual) (1e-3 * budget.Input) "the residual"
            }

            test "the mean stresses balance the force, less what accelerates the flow" {
                let window = settings |> Dns.sampleEvery 0.01 |> Dns.averageFrom 1.0 |> Dns.until 3.0
                let result = case |> Dns.run (window |> Dns.withSnapshots [ 1.0 ])

                let along wave values =
                    Seq.map2 (fun z value -> 2.0 * wave z * value) result.Mean.Z values |> Seq.average

                let gain = (along sin result.Run.Final.U - along sin (result.Run.At 1.0).U) / 2.0
                let stress = along cos result.Mean.Shear / case.Reynolds - along cos result.Mean.Rxz
                Expect.floatClose (within 5e-3) (stress + gain) 1.0 "the amplitude of the force"
            }

            test "the spectrum sums to half the trace of the stress" {
                let result = turbulent.Value
                let trace = [ result.Mean.Rxx; result.Mean.Ryy; result.Mean.Rzz ] |> List.sumBy Seq.average

                Expect.floatClose
                    (within 1e-5)
                    (Seq.sum result.Spectrum * result.Wavenumbers[1])
                    (trace / 2.0)
                    "the sum"
            }

            test "slices agree where they meet, and with the last profile" {
                let result = turbulent.Value

                let face normal =
                    (result |> Dns.slice Direction.Z normal).Values

                let side, front, bottom = face Direction.X, face Direction.Y, face Direction.Z

                let gap a b =
                    Seq.map2 (fun (a: float) b -> abs (a - b)) a b |> Seq.max

                Expect.isLessThan (gap (Seq.map Seq.head side) (Seq.map Seq.head front)) 1e-5 "along z"
                Expect.isLessThan (gap front[0] bottom[0]) 1e-5 "along x"
                let variance = bottom |> Seq.collect id |> Seq.averageBy (fun w -> w * w)
                Expect.floatClose (within 1e-5) variance result.Run.Final.Rzz[0] "the variance of w at z = 0"
            }

            test "l_e is a quarter of the wavelength of a single wave" {
                let box = settings.BoxOf case
                let sample = Sample.Empty(0.0, box, settings.PhysicsOf case)
                sample.[Statistic.SpanwiseSpectrum].[5] <- 1.0
                Expect.floatClose (within 1e-8) (box.EddyScale sample) (Math.PI / 10.0) "l_e"
            }

            test "error bars match the true scatter of the mean of a correlated series" {
                let random, memory = Random 1, 0.97

                let series () =
                    Normal.Samples(random, 0.0, 1.0)
                    |> Seq.scan (fun value kick -> memory * value + kick) 0.0
                    |> Seq.skip 200
                    |> Seq.take 1000
                    |> Seq.toArray

                let trials = Array.init 400 (ignore >> series)
                let rms = Array.averageBy (fun value -> value * value) >> sqrt

                let estimate (trial: float[]) =
                    BatchMeans.StandardError [| for block in BatchMeans.Split trial -> Array.average block |]

                let ratio = rms (Array.map estimate trials) / rms (Array.map Array.average trials)
                Expect.floatClose (within 0.2) ratio 1.0 "the estimate over the truth; ignoring correlation gives 0.12"
            }

            test "a tracer changes no bit of the flow, and its flux is what the mean gradient's budget demands" {
                let traced = case |> Dns.run (settings |> Dns.withTracer |> Dns.until 120.0)
                Expect.sequenceEqual traced.Mean.Rzz turbulent.Value.Mean.Rzz "the flow"

                // In a steady mean, the turbulent and the molecular flux sum to the same at every height.
                let mean = Sample.Mean traced.Reduction.Blocks

                let total =
                    Array.map2
                        (fun flux slope -> slope / case.Reynolds - flux)
                        mean[Statistic.TracerFlux]
                        mean[Statistic.TracerGradient]

                Expect.isLessThan
                    (Array.max total - Array.min total)
                    (0.05 * Array.average total)
                    "the spread of the flux"

                let expected = total[0] / mean.[Statistic.TracerGradient].[0] - 1.0 / case.Reynolds
                Expect.isGreaterThan expected (1.0 / case.Reynolds) "the turbulent part"
                Expect.floatClose (within 1e-9) (traced |> Dns.tracerDiffusivity 0.0).Value expected "the diffusivity"

                expectRefusal<InvalidOperationException> "withTracer" (fun () ->
                    Dns.tracerDiffusivity 0.0 turbulent.Value)
            }

            test "the error of a measured quantity scales with it" {
                let result = turbulent.Value
                let tripled = result |> Dns.measure (fun profile -> 3.0 * profile.U[6])
                Expect.isGreaterThan tripled.StandardError 0.0 "the error"

                Expect.floatClose
                    (within 1e-9)
                    tripled.StandardError
                    (3.0 * (result.StandardError Field.U)[6])
                    "the error"

                Expect.isLessThan
                    (result.StandardError Field.U).[6]
                    (result.Fluctuation Field.U).[6]
                    "against the r.m.s."
            }
        ]

let private runs =
    testList
        "runs"
        [
            test "a flow at rest spins up to the laminar solution, and is reported as laminar" {
                let rest = Dns.cube 8 |> Dns.fromMeanFlow 0.0 (fun _ -> 0.0) |> Dns.until 30.0
                let result = Case.Kolmogorov.WithReynolds 2.0 |> Dns.run (rest |> Dns.withSnapshots [ 1.234 ])

                for time in [ 1.234; 30.0 ] do
                    let exact = 2.0 * (1.0 - exp (-time / 2.0))
                    Expect.floatClose (within 1e-5) (result.Run.At time).U[2] exact $"the peak at t = %g{time}"

                Expect.contains (kinds result) WarningKind.Laminar "the warnings"
            }

            test "the forcing of the tanh flow keeps its laminar state" {
                let quiet = Case.TanhFlow(2.0).WithReynolds(1.0).WithPerturbation 0.0
                let final = (quiet |> Dns.run (Dns.grid 8 8 96 |> Dns.fromLaminar |> Dns.until 2.0)).Run.Final

                for z, u in Seq.zip final.Z final.U do
                    let exact = tanh (2.0 * sin (z * tanh 2.0 / 2.0)) / tanh 2.0
                    Expect.floatClose (within 1e-5) u exact $"U at z = %g{z}"
            }

            test "by default a run starts from the closure's flow, or the laminar one if the closure has no other" {
                let start (flow: Case) =
                    (flow |> Dns.run (Dns.grid 8 8 48 |> Dns.until 0.001)).Run.History[0]

                let total (energies: Energies) =
                    energies.Ux2 + energies.Uy2 + energies.Uz2

                let near = { absolute = 0.0; relative = 1e-3 }
                let closure = (Solve.steady Case.kolmogorov).Energies
                Expect.floatClose near (total (start Case.kolmogorov)) (total closure) "the closure's energy"

                Expect.floatClose
                    near
                    (total (start (case.WithRiPe 1e3)))
                    (case.Reynolds ** 2.0 / 2.0)
                    "the laminar energy"
            }

            test "the noise has the case's perturbation as its variance, and follows the seed" {
                let start seed =
                    let brief = Dns.cube 16 |> Dns.fromLaminar |> Dns.until 0.01 |> Dns.withSeed seed
                    (case.WithPerturbation 0.3 |> Dns.run brief).Run.History[0]

                let laminar = case.Reynolds ** 2.0 / 2.0

                Expect.floatClose
                    (within 1e-4)
                    ((start 1).Ux2 + (start 1).Uy2 + (start 1).Uz2)
                    (laminar + 0.3)
                    "the energy"

                Expect.notEqual (start 2) (start 1) "another seed"
            }

            test "a resolved, settled run has no warnings, and a coarse or brief one has" {
                Expect.isEmpty (kinds turbulent.Value) "the warnings"
                let hasty = case.WithReynolds 300.0 |> Dns.run (settings |> Dns.until 0.5)
                Expect.equal (kinds hasty) [ WarningKind.UnderResolved; WarningKind.ShortAverage ] "the warnings"
            }
        ]

let private refusals =
    let refuses name words (action: unit -> DnsResult) =
        test $"%s{name} is refused" { expectRefusal<ArgumentException> words (action >> box) }

    testList
        "refusals"
        [
            refuses "the subgrid model on too few points" "can be used is 16 x 16 x 16" (fun () ->
                Dns.run (Dns.cube 8 |> Dns.withSubgridModel) case)
            refuses "a velocity that is not finite" "velocity is (NaN" (fun () ->
                Dns.run (settings |> Dns.fromVelocity (fun x _ _ -> sqrt (1.0 - x), 0.0, 0.0)) case)

            test "a grid that would not fit is refused with the largest that would" {
                for flow in [ case; Case.Couette ] do
                    let obstacle points =
                        Feasibility.Obstacle(flow, Dns.cube points |> Dns.withThreads 1, 1e9)

                    let advised = int ((obstacle 1024).TrimEnd('.').Split(' ') |> Array.last)
                    let next = [ 256; 288; 324; 384; 432; 486 ] |> List.find (fun size -> size > advised)
                    Expect.isNull (obstacle advised) "the advised grid"
                    Expect.isNotNull (obstacle next) "the next larger grid"
            }

            refuses "a prescribed shear" "open ends" (fun () -> Dns.run settings (Case.OfShear(1.0, fun _ -> 1.0)))
            refuses "a grid too large for memory" "GB" (fun () -> Dns.run (Dns.cube 8192) case)
            refuses "a size with other factors" "such as 96 or 108" (fun () -> Dns.run (Dns.cube 100) case)
            refuses "an end that is not a number" "end is NaN" (fun () -> Dns.run (Dns.until nan settings) case)
            refuses "an unstable step" "courant is 4" (fun () -> Dns.run (Dns.withCourant 4.0 settings) case)
            refuses "a mean from past the end" "averageFrom" (fun () -> Dns.run (Dns.averageFrom 100.0 settings) case)
            refuses "a snapshot past the end" "snapshots" (fun () ->
                Dns.run (Dns.withSnapshots [ 101.0 ] settings) case)
            refuses "an infinite start" "velocity is" (fun () -> Dns.run (Dns.fromMeanFlow 1.0 log settings) case)
        ]

[<Tests>]
let tests = testList "Dns" [ statistics; runs; refusals ]
