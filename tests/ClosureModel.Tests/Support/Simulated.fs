/// Small simulations, and the folders that their files go to.
module ClosureModel.Tests.Simulated

open System.IO
open Expecto
open ClosureModel
open ClosureModel.Internal.Dns
open ClosureModel.Numerics.Fourier

let case = Case.Kolmogorov.WithReynolds 10.0

let settings = Dns.grid 48 24 24 |> Dns.withThreads 1 |> Dns.fromMeanFlow 3.0 (fun z -> 4.0 * sin z)

/// Turbulence that is well resolved and has settled.
let turbulent = lazy (case |> Dns.run (settings |> Dns.until 120.0))

let kinds (result: DnsResult) =
    [ for warning in result.Warnings -> warning.Kind ]

let within tolerance =
    { absolute = tolerance; relative = 0.0 }

let internal advanceOn threads lanes (equation: Equation) (steps: int) (step: float) (start: FlowField) =
    use engine = equation.Box.NewEngine(equation, start, threads, lanes)

    for _ in 1..steps do
        Expect.equal (engine.Step(step, Stage.MaxCourant)) step "the step, which should be within the stable limit"

    engine.Save()

let internal advance equation = advanceOn 1 Lanes.Widest equation

let internal expectSameOnAnyProcessor equation steps step start =
    let usual = (advance equation steps step start).Values

    for threads, lanes in [ 2, Lanes.Widest; 5, Lanes.Widest; 1, 4; 2, min 8 Lanes.Widest ] do
        let values = (advanceOn threads lanes equation steps step start).Values
        Expect.isTrue (values = usual) $"%d{threads} threads and %d{lanes} lanes"

/// Every number that a result shows, but for these fields.
let everythingBut (fields: Field list) (result: DnsResult) =
    [
        for profile in result.Mean :: List.ofSeq result.Run.Profiles do
            for field in System.Enum.GetValues<Field>() |> Seq.except fields do
                yield! profile.Get field

        for energies in result.Run.History do
            yield! [ energies.Time; energies.Ux2; energies.Uy2; energies.Uz2 ]

        for slice in result.Slices do
            yield! Seq.concat slice.Values

        for snapshot in result.Reduction.Snapshots do
            yield! snapshot.Slices |> Seq.collect _.Values |> Seq.concat

        if result.Settings.HasStressBudgets then
            for budget in Seq.map result.StressBudget StressBudget.Stresses do
                yield! budget.Terms |> Seq.collect budget.Get

        if result.Settings.HasTracer then
            yield (result |> Dns.tracerDiffusivity 0.4).Value
    ]

let everything = everythingBut []

/// Calls the body with the path of a file that does not exist yet, and cleans up after it.
let withPath (body: string -> unit) =
    let folder = Directory.CreateTempSubdirectory()

    try
        body (Path.Combine(folder.FullName, "run"))
    finally
        folder.Delete true

/// Expects an exception of this type whose message holds these words.
let expectRefusal<'Error when 'Error :> exn> (words: string) (action: unit -> obj) =
    Expect.throwsC (action >> ignore) (fun error ->
        Expect.isTrue (error :? 'Error) $"the type of %O{error}"
        Expect.stringContains error.Message words "the message")
