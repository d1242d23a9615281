/// Cases, reference tables and comparisons for the tests of the closure.
module ClosureModel.Tests.Solved

open System
open System.IO
open Expecto
open ClosureModel

/// The rows of a table in Data/reference, each as a function from a column's name to its text.
let reference (name: string) =
    let lines =
        File.ReadAllLines(Data.path $"reference/%s{name}")
        |> Array.filter (fun line -> not (line.StartsWith '#'))
        |> Array.map _.Split(',')

    [ for row in lines[1..] -> fun column -> row[Array.IndexOf(lines[0], column)] ]

let isNear (tolerance: float) (expected: float) (actual: float) (what: string) =
    let holds = abs (actual - expected) <= tolerance * abs expected

    if not holds then
        failtest $"%s{what} is %.12g{actual}, not within %g{tolerance} of %.12g{expected}"

/// The largest difference, relative to the largest expected magnitude.
let distance (expected: float seq) (actual: float seq) =
    Expect.equal (Seq.length actual) (Seq.length expected) "the count"

    (Seq.map2 (fun e a -> abs (a - e)) expected actual |> Seq.reduce max)
    / (expected |> Seq.map abs |> Seq.max)

let mainFields = [ Field.U; Field.Rxx; Field.Ryy; Field.Rzz; Field.Rxz; Field.Fz; Field.L ]

let profileDistance (expected: Profile) (actual: Profile) =
    mainFields
    |> List.map (fun f -> distance (expected.Get f) (actual.Get f))
    |> List.reduce max

let withL (length: float) =
    Case.withEddyScale (EddyScale.constant length)

/// An eddy scale and a term that between them use every operation.
let withOwnFormulas (flow: Case) =
    let term =
        Term.ofFormula "COwn" 0.2 (fun c at -> -c * exp -(at.Stress.Zz / at.R) * at.Production.Deviator)

    let length (at: MeanStateAtHeight) =
        min (Formula 0.9) (0.3 + 0.1 * log (2.0 + abs at.Shear) ** 1.3 + 0.01 * at.Z)

    flow
    |> Case.withConstants (Constants.withTerm term flow.Constants)
    |> Case.withEddyScale (EddyScale.ofFormula length)

/// A signed term with two constants, a flux that reads the shear, a term in the gradient, and one of the heat flux.
let withEveryKindOfTerm (flow: Case) =
    let terms =
        [
            Term.ofFormula "CLift" -0.2 (fun c at ->
                -c * at.BuoyantProduction.Deviator
                + at.Constant "CBend"
                  * at.Constant Parameter.C2
                  * sin at.Turnover
                  * at.L
                  * at.Turnover
                  * at.StressGradient)
            |> Term.withConstant "CBend" 0.05
            |> Term.signed
            Term.ofFlux "CSpread" 0.1 (fun c at ->
                -c * at.L * at.L * sqrt (at.Turnover ** 2.0 + at.Shear ** 2.0) * at.StressGradient)
            Term.ofHeatFlux "CStir" 0.3 (fun c at i ->
                -c * tanh (1.0 + at.BuoyancyFlux 2 ** 2.0) * at.BuoyancyFlux i / (at.L * at.L))
        ]

    flow
    |> Case.withConstants (List.foldBack Constants.withTerm (List.rev terms) flow.Constants)

let kolmogorovCase = Case.kolmogorov |> withL 0.9

let tanhCase = Case.tanhFlow 2.0 |> Case.withRiPe 10.0 |> withL 0.7 |> Case.withPerturbation 1e-8

let warns (kind: WarningKind) (warnings: Warning seq) =
    warnings |> Seq.exists (fun warning -> warning.Kind = kind)

let isRealizable (p: Profile) =
    Enum.GetValues<Field>()
    |> Array.forall (fun field -> p.Get field |> Seq.forall Double.IsFinite)
    && seq { 0 .. p.Z.Length - 1 }
       |> Seq.forall (fun i ->
           p.Rxx[i] >= 0.0
           && p.Ryy[i] >= 0.0
           && p.Rzz[i] >= 0.0
           && p.Rxz[i] * p.Rxz[i] <= p.Rxx[i] * p.Rzz[i])

let failureOf (result: Result<'T, SolveException>) =
    match result with
    | Error failure -> failure
    | Ok _ -> failtest "expected a failure"

let seeded (runs: int) =
    { FsCheckConfig.defaultConfig with
        maxTest = runs
        replay = Some(20180101UL, 1UL, None)
    }

/// A simulation of notebooks/data, by its name.
let storedRun (name: string) =
    Dns.load (IO.Path.Combine(AppContext.BaseDirectory, "../../../../../notebooks/data", $"%s{name}.json"))
