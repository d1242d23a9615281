module ClosureModel.Tests.StressBudgetTests

open System
open System.Numerics
open Expecto
open ClosureModel
open ClosureModel.Internal.Dns
open ClosureModel.Tests.Simulated

let private stresses =
    [
        Field.Rxx, 0, 0
        Field.Ryy, 1, 1
        Field.Rzz, 2, 2
        Field.Rxy, 0, 1
        Field.Rxz, 0, 2
        Field.Ryz, 1, 2
    ]

/// A real field in a cube of side 2 pi, as a sum of waves. Its products and derivatives are exact.
type Waves =
    | Waves of (int[] * Complex) list

    static member (+)(Waves a, Waves b) =
        Waves [ for k, same in List.groupBy fst (a @ b) -> k, same |> List.map snd |> List.reduce (+) ]

    static member (*)(Waves a, Waves b) =
        Waves [ for (k, x), (l, y) in List.allPairs a b -> Array.map2 (+) k l, x * y ] + Waves []

    static member (*)(factor: float, Waves a) =
        Waves [ for k, x in a -> k, factor * x ]

    static member Zero = Waves []

let private d (axis: int) (Waves waves) =
    Waves [ for k, x in waves -> k, Complex(0.0, float k[axis]) * x ]

let private inverseLaplacian (Waves waves) =
    Waves [ for k, x in waves -> k, x / -float(max 1 (Array.sumBy (fun n -> n * n) k)) ]

let private valueAt (point: float[]) (Waves waves) =
    waves
    |> List.sumBy (fun (k, x) ->
        (x * Complex.FromPolarCoordinates(1.0, Array.sum (Array.map2 (float >> (*)) k point))).Real)

let private meanAt (z: float) (Waves waves) =
    Waves(waves |> List.filter (fun (k, _) -> k[0] = 0 && k[1] = 0))
    |> valueAt [| 0.0; 0.0; z |]

/// Every term by its definition, for random waves on a mean flow in a rotating, stratified shearing box.
let private matchesDefinitions (seed: int) =
    let random, shear, riPe, viscosity, omega, latitude = Random seed, 0.7, 1.3, 0.1, 0.4, 35.0

    let real (k: int[]) =
        let x = Complex(random.NextDouble() - 0.5, random.NextDouble() - 0.5)
        Waves [ k, x; Array.map (~-) k, Complex.Conjugate x ]

    // The first three make a triad with a wave in z alone, so that eddies carry stress.
    let potential =
        Array.init 3 (fun _ ->
            List.sumBy real [ [| 1; 0; 1 |]; [| 0; 1; -1 |]; [| 1; 1; 2 |]; [| 1; 1; -1 |]; [| 1; 0; 0 |] ])

    let u =
        Array.init 3 (fun i -> d ((i + 1) % 3) potential[(i + 2) % 3] + -1.0 * d ((i + 2) % 3) potential[(i + 1) % 3])

    let mean = [| real [| 0; 0; 1 |]; real [| 0; 0; 2 |]; Waves [] |]
    let slope = [| d 2 mean[0] + Waves [ [| 0; 0; 0 |], Complex(shear, 0.0) ]; d 2 mean[1]; Waves [] |]

    let north, up =
        2.0 * omega * cos (Double.DegreesToRadians latitude), 2.0 * omega * sin (Double.DegreesToRadians latitude)

    let coriolis = [| up * u[1] + -north * u[2]; -up * u[0]; north * u[0] |]
    let buoyancy = [| Waves []; Waves []; riPe * inverseLaplacian u[2] |]
    let over (term: int -> Waves) = List.sumBy term [ 0..2 ]
    let slow = inverseLaplacian (over (fun k -> over (fun l -> -1.0 * d k (d l (u[k] * u[l])))))
    let rapid = inverseLaplacian (over (fun k -> -2.0 * (slope[k] * d k u[2]) + d k coriolis[k]))
    let buoyant = inverseLaplacian (d 2 buoyancy[2])

    let flow =
        Case.ofUniformShear Math.Tau shear
        |> Case.withReynolds (1.0 / viscosity)
        |> Case.withRiPe riPe
        |> Case.withRotation omega latitude

    let settings =
        Dns.grid 12 12 18
        |> Dns.withBox Math.Tau Math.Tau
        |> Dns.withStressBudgets
        |> Dns.fromVelocity (fun x y z ->
            let at i = valueAt [| x; y; z |] (u[i] + mean[i])
            at 0, at 1, at 2)

    let plan = Plan.Of(flow, settings)
    use simulation = new Simulation(plan.Equation, settings, plan.NewStart())
    let sample, heights = simulation.Save().Samples[0], plan.Equation.Box.Heights.Nodes

    for place, (stress, i, j) in List.indexed stresses do
        let work (force: Waves[]) = u[i] * force[j] + u[j] * force[i]
        let strain = d j u[i] + d i u[j]

        let carried k l =
            if l = 2 then (slow + rapid + buoyant) * u[k] else Waves []

        for term, exact in
            [
                Statistic.Production, work (slope |> Array.map (fun s -> -1.0 * (s * u[2])))
                Statistic.Buoyancy, work buoyancy
                Statistic.Coriolis, work coriolis
                Statistic.SlowPressureStrain, slow * strain
                Statistic.RapidPressureStrain, rapid * strain
                Statistic.BuoyantPressureStrain, buoyant * strain
                Statistic.Dissipation, -2.0 * viscosity * over (fun k -> d k u[i] * d k u[j])
                Statistic.EddyTransport, -1.0 * d 2 (u[i] * u[j] * u[2])
                Statistic.PressureTransport, -1.0 * d 2 (carried i j + carried j i)
                Statistic.ViscousTransport, viscosity * d 2 (d 2 (u[i] * u[j]))
            ] do
            for level, z in Array.indexed heights do
                Expect.floatClose
                    (within 2e-4)
                    (sample[term][place * heights.Length + level])
                    (meanAt z exact)
                    $"{term} of {stress}"

let private largest (values: float seq) = values |> Seq.map abs |> Seq.max

let private flows =
    [
        "a periodic layer", case, settings |> Dns.until 20.0
        "a layer with the subgrid model", case.WithReynolds 100.0, settings |> Dns.withSubgridModel |> Dns.until 10.0

        "a layer at finite Pe with a varying N^2",
        // fsharplint:disable-next-line CanBeReplacedWithComposition
        case.WithFinitePeclet(FinitePeclet(1.0, 1.0, 1.0, 1.0)).WithStratification(fun z -> 1.0 + 0.5 * sin z),
        settings |> Dns.until 10.0

        "a rotating shearing box with composition",
        (Case.ofUniformShear 4.0 1.0).WithReynolds(30.0).WithRotation(-0.2, 40.0).WithComposition(0.1, 1.0),
        Dns.cube 24 |> Dns.withThreads 1 |> Dns.until 10.0

        "Couette flow with the subgrid model",
        Case.Couette.WithReynolds(8000.0).WithRiPe 2.0,
        Dns.grid 16 16 32
        |> Dns.withThreads 1
        |> Dns.withSubgridModel
        |> Dns.sampleEvery 0.25
        |> Dns.until 60.0
    ]

[<Tests>]
let tests =
    testList
        "Dns stress budgets"
        [
            for seed in 1..2 do
                test $"every term equals its definition on random waves, seed %d{seed}" { matchesDefinitions seed }

            test "a decaying streak between walls has its exact dissipation, transport and growth" {
                let settings =
                    Dns.grid 8 8 64
                    |> Dns.withBox 1.0 2.0
                    |> Dns.fromVelocity (fun _ y z -> z - 0.5 + sin (Math.PI * z) * cos (Math.PI * y), 0.0, 0.0)
                    |> Dns.withStressBudgets
                    |> Dns.until 1.0

                let result = Case.Couette.WithReynolds 100.0 |> Dns.run settings
                let budget, rate = result |> Dns.stressBudget Field.Rxx, Math.PI ** 2.0 / 100.0
                let square = result.Mean.Rxx[32] * 2.0

                for term, exact in
                    [
                        StressTerm.Dissipation, fun _ -> -rate * square
                        StressTerm.ViscousTransport, fun z -> rate * square * cos (Math.Tau * z)
                        StressTerm.Growth, fun z -> -2.0 * rate * square * sin (Math.PI * z) ** 2.0
                    ] do
                    for z, value in Seq.zip budget.Z (budget.Get term) do
                        Expect.floatClose (within (0.01 * rate)) value (exact z) $"{term} at %g{z}"
            }

            for name, flow, settings in flows do
                test
                    $"in %s{name} each budget closes, the pressure-strain has no trace, and the flow is as without them" {
                    let result = flow |> Dns.run (Dns.withStressBudgets settings)
                    let budgets = [ for stress, _, _ in stresses -> result |> Dns.stressBudget stress ]
                    let production, normal = largest budgets.Head.Production, List.take 3 budgets

                    let energy term =
                        normal |> List.sumBy (fun budget -> budget.Mean term / 2.0)

                    Expect.isGreaterThan (largest budgets.Head.PressureStrain) (0.05 * production) "a turbulent flow"

                    for budget in budgets do
                        Expect.isLessThan
                            (largest budget.Residual)
                            (0.03 * production)
                            $"the residual of {budget.Stress}"

                        Expect.isLessThan
                            (abs (budget.Mean StressTerm.Transport))
                            (0.01 * production)
                            "the mean transport"

                    for j in 0 .. budgets.Head.Z.Length - 1 do
                        let trace = normal |> List.sumBy (fun budget -> budget.PressureStrain[j])
                        Expect.floatClose (within (1e-4 * production)) trace 0.0 "the trace"

                    let buoyant = energy StressTerm.Buoyancy + energy StressTerm.CompositionBuoyancy
                    Expect.floatClose (within (1e-4 * production)) buoyant -result.Budget.Buoyant "the work of buoyancy"

                    let soon (settings: DnsSettings) =
                        (flow |> Dns.run (Dns.until 1.0 settings)).Run.Final.Energies

                    Expect.equal (soon (Dns.withStressBudgets settings)) (soon settings) "the flow"
                }

            test "what a run did not measure is refused by name" {
                let between = Case.Couette |> Dns.run (Dns.cube 8 |> Dns.withStressBudgets |> Dns.until 0.2)

                expectRefusal<InvalidOperationException> "withStressBudgets" (fun () ->
                    Dns.stressBudget Field.Rzz turbulent.Value)

                expectRefusal<ArgumentException> "Rxx, Ryy" (fun () -> Dns.stressBudget Field.U between)

                expectRefusal<ArgumentException> "splits" (fun () ->
                    (Dns.stressBudget Field.Rzz between).Get StressTerm.RapidPressureStrain)
            }
        ]
