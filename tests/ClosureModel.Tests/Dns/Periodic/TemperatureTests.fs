/// The simulation at a finite Peclet number.
module ClosureModel.Tests.TemperatureTests

open System
open System.Numerics
open Expecto
open ClosureModel
open ClosureModel.Internal.Dns
open ClosureModel.Tests.Simulated

let private at (peclet: float) =
    Case.withFinitePeclet (FinitePeclet(peclet, 1.0, 1.0, 1.0))

let private still = Case.OfForcing(Math.Tau, fun _ -> 0.0).WithReynolds 50.0

/// The w of the wave with k = (1, 0, 2) that starts with w = 1 and no temperature.
let private exactWave (riPe: float) (peclet: float) (time: float) =
    let viscous, thermal = 5.0 / still.Reynolds, 5.0 / peclet
    let root = Complex.Sqrt(Complex((thermal - viscous) ** 2.0 / 4.0 - riPe / peclet / 5.0, 0.0))
    let slow, fast = root - (viscous + thermal) / 2.0, -root - (viscous + thermal) / 2.0

    (((slow + thermal) * exp (slow * time) - (fast + thermal) * exp (fast * time))
     / (slow - fast))
        .Real

/// The largest error in the amplitude of that wave, up to t = 4.
let private waveError (flow: Case) (exact: float -> float) (step: float) =
    let wave x _ z =
        -0.02 * cos (x + 2.0 * z), 0.0, 0.01 * cos (x + 2.0 * z)

    let run =
        flow
        |> Dns.run (Dns.cube 8 |> Dns.fromVelocity wave |> Dns.sampleEvery step |> Dns.until 4.0)

    run.Run.History
    |> Seq.map (fun e -> abs (100.0 * sqrt (2.0 * e.Uz2) - abs (exact e.Time)))
    |> Seq.max

let private short =
    Dns.grid 24 12 24
    |> Dns.withThreads 1
    |> Dns.fromMeanFlow 3.0 (fun z -> 4.0 * sin z)
    |> Dns.until 2.0

[<Tests>]
let tests =
    testList
        "Dns at finite Pe"
        [
            for name, riPe, peclet, shape in
                [
                    "rings", 1000.0, 50.0, 1.0
                    "rings in a stratification of its own", 400.0, 50.0, 2.5
                    "is overdamped", 10.0, 1.0, 1.0
                    "barely diffuses", 2e9, 1e8, 1.0
                ] do
                test $"an internal wave that %s{name} has the exact frequency and decay" {
                    let flow = still.WithRiPe(riPe).WithStratification(fun _ -> shape) |> at peclet
                    let error = waveError flow (exactWave (riPe * shape) peclet)
                    Expect.isLessThan (error 0.025) 1e-3 "the error"

                    // With no diffusion the step is of fourth order, and the error is rounding.
                    if peclet < 1e3 then
                        Expect.isGreaterThan (Math.Log2(error 0.05 / error 0.025)) 1.8 "the order"
                }

            test "the longest stable step is stable, from overdamped waves to ringing ones" {
                for peclet in [ 1e-4; 1e-3; 2.5e-3; 5e-3; 0.02; 1.0; 100.0 ] do
                    let wave x _ _ = 0.0, 0.0, 1e-3 * cos x
                    let start = Dns.cube 8 |> Dns.fromVelocity wave |> Dns.sampleEvery 2.0 |> Dns.until 40.0
                    let history = (still.WithRiPe 100.0 |> at peclet |> Dns.run start).Run.History
                    Expect.isLessThan (Seq.last history).Uz2 history[0].Uz2 $"the energy at Pe = %g{peclet}"
            }

            test "the budgets of kinetic and of potential energy close" {
                let flow = case.WithRiPe 6.0 |> at 3.0
                let budget = (flow |> Dns.run (settings |> Dns.sampleEvery 0.02 |> Dns.until 20.0)).Budget
                Expect.isGreaterThan budget.Buoyant (0.02 * budget.Input) "the work against buoyancy"
                Expect.isLessThan (abs budget.Residual) (2e-3 * budget.Input) "the residual of the kinetic energy"

                let box = short.BoxOf flow
                let equation = Equation.Of(flow, box, short.PhysicsOf flow)

                // The potential energy, what buoyancy gives it, and what diffusion takes.
                let terms (field: FlowField) =
                    let sum (term: float -> Complex -> Complex -> float) =
                        Seq.sum (
                            seq {
                                for struct (x, y) in box.Pencils do
                                    for level, (w, theta) in Array.zip field[2, x, y] field[3, x, y] |> Array.indexed do
                                        let kz = float (level - box.Z.Cutoff) * box.Z.Fundamental
                                        let k = Double.Hypot(float x * box.X.Fundamental, float y * box.Y.Fundamental)
                                        (if x = 0 then 1.0 else 2.0) * flow.RiPe * term (k * k + kz * kz) w theta
                            }
                        )

                    sum (fun _ _ theta -> 3.0 * theta.Magnitude ** 2.0 / 2.0),
                    sum (fun _ w theta -> -(w * Complex.Conjugate theta).Real),
                    sum (fun kSquared _ theta -> kSquared * theta.Magnitude ** 2.0)

                let before = advance equation 100 0.01 (Start.Of(flow, short, box).Field)
                let now = advance equation 1 0.005 before
                let (earlier, _, _), (later, _, _) = terms before, terms (advance equation 1 0.005 now)
                let energy, gain, loss = terms now
                Expect.floatClose (within (2e-3 * gain)) ((later - earlier) / 0.01) (gain - loss) "the potential energy"

                use engine = box.NewEngine(equation, now, 1, 4)
                let sample = engine.Measure 0.0

                let square =
                    sample.Average Statistic.TemperatureVariance
                    + Array.averageBy (fun t -> t * t) sample[Statistic.Temperature]

                Expect.floatClose
                    (within 1e-5)
                    (flow.RiPe / 3.0 * square / 2.0 / energy)
                    1.0
                    "the same, from the profiles"
            }

            test "as Pe falls the flow approaches that at low Pe, with no more steps" {
                let layered z = 1.0 + 0.5 * sin z
                let flow = case.WithRiPe(2.0).WithStratification layered
                let traced = short |> Dns.withTracer
                let limit = flow |> Dns.run traced

                let gap peclet =
                    let run = flow |> at peclet |> Dns.run traced
                    Expect.isLessThan (float run.Cost.Steps) (1.2 * float limit.Cost.Steps) "the steps"

                    let flux (result: DnsResult) =
                        Seq.append result.Mean.Fz [ (Dns.tracerDiffusivity 0.4 result).Value ]

                    Seq.map2 (fun a b -> abs (a - b)) (flux run) (flux limit) |> Seq.max

                Expect.floatClose (within 2.0) (gap 1e-2 / gap 1e-3) 10.0 "the gap, which goes as Pe"
                Expect.isLessThan (gap 1e-12) 1e-4 "the gap at the least Pe"
            }

            test "the mean temperature conducts the heat that the eddies do not carry" {
                let run = case.WithRiPe 2.0 |> at 0.5 |> Dns.run (settings |> Dns.until 60.0)
                let mean, step = run.Mean, Math.Tau / 24.0

                // In a steady state the flux less the conduction is the same at every height.
                let total z =
                    0.5 * (mean.At z).Fz
                    - ((mean.At(z + 0.01)).Get Field.Temperature - (mean.At(z - 0.01)).Get Field.Temperature)
                      / (0.02 * 0.5)

                let totals, fluxes = List.unzip [ for j in 0..23 -> total (float j * step), 0.5 * mean.Fz[j] ]

                Expect.isLessThan
                    (List.max totals - List.min totals)
                    (0.15 * (List.max fluxes - List.min fluxes))
                    "the flux"
            }

            test "a run resumes, starts another and is saved, with its temperature" {
                withPath (fun path ->
                    let flow, kept = case |> at 2.0, short |> Dns.withCheckpoint path
                    flow |> Dns.run (kept |> Dns.until 1.0) |> ignore
                    let continued = flow |> Dns.run (short |> Dns.withTracer |> Dns.fromCheckpoint path)
                    let resumed, unbroken = flow |> Dns.run kept, flow |> Dns.run short
                    Expect.isTrue (everything resumed = everything unbroken) "every number"
                    expectRefusal<IO.InvalidDataException> "Pe = 2" (fun () -> Dns.run kept case)

                    Dns.save $"%s{path}.json" continued
                    let loaded = Dns.load $"%s{path}.json"

                    let variance (result: DnsResult) =
                        Seq.average (result.Run.Final.Get Field.TemperatureVariance)

                    Expect.equal loaded.Case.FinitePeclet flow.FinitePeclet "the case"
                    Expect.floatClose (within 1e-3) (variance loaded / variance unbroken) 1.0 "the variance")
            }

            test "walls and the subgrid model are refused, and a temperature finer than the grid is reported" {
                expectRefusal<ArgumentException> "between walls" (fun () -> Dns.run short (at 1.0 Case.Couette))

                expectRefusal<ArgumentException> "subgrid" (fun () ->
                    Dns.run (Dns.withSubgridModel settings) (at 1.0 case))

                let warnings = (case |> at 300.0 |> Dns.run (settings |> Dns.until 1.0)).Warnings
                Expect.exists warnings _.Message.Contains("Pe is above Re") "the warning"
            }
        ]
