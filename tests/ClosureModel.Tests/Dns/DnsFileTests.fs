module ClosureModel.Tests.DnsFileTests

open System
open System.IO
open System.Text
open System.Threading
open Expecto
open ClosureModel
open ClosureModel.Tests.Simulated

/// The run that wrote the samples of version 1.
let private tiny = Dns.cube 8 |> Dns.fromMeanFlow 1.0 sin |> Dns.until 0.2 |> Dns.averageFrom 0.1

/// The run that wrote those of version 2.
let private walled = Case.Couette.WithReynolds(500.0).WithRiPe(2.0).WithStratification(fun z -> 1.0 + z)
let private traced = Dns.cube 8 |> Dns.withTracer |> Dns.until 0.2 |> Dns.averageFrom 0.1

let private ofVersion2 = everythingBut [ Field.V; Field.Rxy; Field.Ryz ]

/// The run that wrote those of version 3.
let private sheared =
    Case.ofUniformShear 4.0 1.0
    |> Case.withReynolds 10.0
    |> Case.withRotation 0.3 40.0
    |> Case.withComposition 0.1 2.0

/// The run that wrote those of version 4.
let private modelled = Case.Couette.WithReynolds(1e4).WithRiPe 2.0

let private measured =
    Dns.grid 16 16 8
    |> Dns.withSubgridModel
    |> Dns.withWallStretch 1.2
    |> Dns.withStressBudgets
    |> Dns.withSnapshots [ 0.1 ]
    |> Dns.withSnapshotSlices Direction.X Direction.Y
    |> Dns.until 0.2
    |> Dns.averageFrom 0.1

let private samples =
    [ 2, walled, traced, ofVersion2; 3, sheared, traced, everything; 4, modelled, measured, everything ]

let private digits count =
    { absolute = 1e-12; relative = 10.0 ** (1.0 - float count) }

/// Starts a run, and cancels it while it is under way.
let private interrupt (settings: DnsSettings) =
    use source = new CancellationTokenSource()

    let listener =
        { new IProgress<WorkProgress> with
            member _.Report progress =
                if progress.Remaining.HasValue then
                    source.Cancel()
        }

    Expect.throwsT<OperationCanceledException> (fun () -> Dns.Run(settings, case, listener, source.Token) |> ignore) ""

let private checkpoints =
    let resume path settings =
        case |> Dns.run (settings |> Dns.withCheckpoint path)

    let refuses name words (change: byte[] -> byte[]) (settings: DnsSettings) =
        test $"%s{name} is refused and left as it was" {
            withPath (fun path ->
                let bytes = change (File.ReadAllBytes(Data.path "dns-1.checkpoint"))
                File.WriteAllBytes(path, bytes)
                expectRefusal<exn> words (fun () -> resume path settings)
                Expect.equal (File.ReadAllBytes path) bytes "the file")
        }

    testList
        "checkpoints"
        [
            test "a run that is cancelled and resumed on more threads equals one that was not, bit for bit" {
                withPath (fun path ->
                    let whole = settings |> Dns.until 120.0
                    interrupt (whole |> Dns.withCheckpoint path)
                    let resumed = resume path (whole |> Dns.withThreads 2)
                    Expect.isTrue (everything resumed = everything turbulent.Value) "every number"
                    Expect.equal resumed.Cost.Steps turbulent.Value.Cost.Steps "the steps")
            }

            test "a finished run can be extended" {
                withPath (fun path ->
                    resume path (settings |> Dns.until 1.0) |> ignore
                    let longer = settings |> Dns.until 3.0
                    Expect.isTrue (everything (resume path longer) = everything (Dns.run longer case)) "every number")
            }

            test "a file of version 1 is still resumed" {
                withPath (fun path ->
                    File.Copy(Data.path "dns-1.checkpoint", path)
                    let longer = tiny |> Dns.until 0.5
                    let resumed, fresh = (resume path longer).Run.Final, (Dns.run longer case).Run.Final
                    Expect.floatClose (digits 5) resumed.Energies.Uz2 fresh.Energies.Uz2 "the energy")
            }

            for version, flow, settings, numbers in samples do
                test $"a file of version %d{version} is still resumed" {
                    withPath (fun path ->
                        File.Copy(Data.path $"dns-%d{version}.checkpoint", path)
                        let longer = settings |> Dns.until 0.5
                        let resumed, fresh = flow |> Dns.run (longer |> Dns.withCheckpoint path), Dns.run longer flow

                        for a, b in List.zip (numbers resumed) (numbers fresh) do
                            Expect.floatClose { digits 5 with absolute = 1e-6 } a b "every number")
                }

            test "between walls, or with the subgrid model, a resumed run equals an unbroken one, bit for bit" {
                for flow, start in
                    [
                        walled.WithReynolds 3000.0, Dns.cube 24
                        modelled, Dns.cube 16 |> Dns.withSubgridModel |> Dns.withStressBudgets
                        case.WithReynolds 1e3, settings |> Dns.withSubgridModel |> Dns.withStressBudgets
                    ] do
                    withPath (fun path ->
                        let until time =
                            start |> Dns.withTracer |> Dns.withThreads 1 |> Dns.until time

                        flow |> Dns.run (until 1.0 |> Dns.withCheckpoint path) |> ignore
                        let resumed = flow |> Dns.run (until 3.0 |> Dns.withCheckpoint path |> Dns.withThreads 3)
                        Expect.isTrue (everything resumed = everything (Dns.run (until 3.0) flow)) "every number")
            }

            refuses
                "a file with no tracer, for a run with one"
                "no tracer, but this run has a tracer"
                id
                (Dns.withTracer tiny)
            refuses "the file of another run" "seed 1, but this run has seed 2" id (tiny |> Dns.withSeed 2)
            refuses "a file from past the end" "has reached" id (tiny |> Dns.until 0.15)
            refuses "a file cut short" "damaged" (Array.take 900) tiny
            refuses
                "a file with one bit wrong"
                "damaged"
                (fun bytes -> Array.updateAt 900 (bytes[900] ^^^ 1uy) bytes)
                tiny
            refuses "a later version" "version 5" (Array.updateAt 28 5uy) tiny
            refuses "some other file" "is not a checkpoint" (fun _ -> "z,u"B) tiny
        ]

let private results =
    let reload (result: DnsResult) (check: DnsResult -> unit) =
        withPath (fun path ->
            Dns.save path result
            check (Dns.load path))

    let loadEdited (encoding: Encoding) (change: string -> string) (check: (unit -> DnsResult) -> unit) =
        withPath (fun path ->
            File.WriteAllText(path, change (File.ReadAllText(Data.path "dns-1.json")), encoding)
            check (fun () -> Dns.load path))

    let refuses name words (before: string) (after: string) =
        test $"%s{name} is refused" {
            loadEdited Encoding.UTF8 _.Replace(before, after) (fun load ->
                expectRefusal<InvalidDataException> words (load >> box))
        }

    testList
        "results"
        [
            test "a loaded result has the means, errors and settings of the saved one" {
                let saved = turbulent.Value

                reload saved (fun loaded ->
                    Expect.equal $"%O{loaded.Settings}" $"%O{saved.Settings}" "the settings"
                    Expect.equal loaded.Case.Reynolds saved.Case.Reynolds "Re"
                    Expect.floatClose (digits 5) loaded.KMaxEta saved.KMaxEta "k_max eta"
                    Expect.floatClose (digits 5) loaded.Mean.Rzz[3] saved.Mean.Rzz[3] "Rzz"
                    Expect.floatClose (digits 3) loaded.EddyScaleError saved.EddyScaleError "the error of l_e"

                    for a, b in List.zip (everything loaded) (everything saved) do
                        Expect.floatClose { digits 3 with absolute = 1e-4 } a b "every number")
            }

            test "a loaded custom case simulates as the original did" {
                let custom = Case.OfForcing(4.0, fun z -> cos (Math.PI * z)).WithStratification(fun z -> z * (4.0 - z))
                let saved = custom |> Dns.run (Dns.cube 24 |> Dns.fromMeanFlow 1.0 (fun _ -> 0.5) |> Dns.until 1.0)

                reload saved (fun loaded ->
                    let again = (loaded.Case |> Dns.run loaded.Settings).Run.Final.Energies
                    Expect.floatClose (digits 4) again.Ux2 saved.Run.Final.Energies.Ux2 "Ux2"
                    Expect.floatClose (digits 4) again.Uz2 saved.Run.Final.Energies.Uz2 "Uz2")
            }

            test "a slice that was not kept says so" {
                reload (turbulent.Value |> Dns.keepSlices (fun _ -> false)) (fun loaded ->
                    expectRefusal<ArgumentException> "saved without" (fun () ->
                        Dns.slice Direction.X Direction.Y loaded))
            }

            test "a file of version 1 is still read, as Windows saves it too" {
                let fresh = Dns.run tiny case

                for encoding in [ UTF8Encoding false :> Encoding; Encoding.UTF8; Encoding.Unicode ] do
                    loadEdited encoding _.ReplaceLineEndings("\r\n") (fun load ->
                        Expect.floatClose (digits 5) (load ()).Mean.Rxx[1] fresh.Mean.Rxx[1] "Rxx")
            }

            for version, flow, settings, numbers in samples do
                test $"a file of version %d{version} is still read" {
                    let loaded, fresh = Dns.load (Data.path $"dns-%d{version}.json"), Dns.run settings flow

                    for result in [ loaded; loaded.Case |> Dns.run loaded.Settings ] do
                        for a, b in List.zip (numbers result) (numbers fresh) do
                            Expect.floatClose { digits 3 with absolute = 1e-4 } a b "every number"
                }

            test "a loaded result still says that it used the subgrid model, and cannot be rerun without its start" {
                let start = Dns.cube 16 |> Dns.fromVelocity (fun _ y z -> sin z, 0.0, sin y) |> Dns.withSubgridModel

                reload (case |> Dns.run (Dns.until 0.2 start)) (fun loaded ->
                    Expect.contains (kinds loaded) WarningKind.SubgridModel "the warnings"
                    expectRefusal<ArgumentException> "fromVelocity" (fun () -> Dns.run loaded.Settings loaded.Case))
            }

            refuses "a later version" "version is 5" "\"version\": 1" "\"version\": 5"
            refuses "some other JSON" "format is not" "ClosureModel DNS" "other"
            refuses "a missing member" "reynolds" "\"reynolds\"" "\"re\""
            refuses "a profile of the wrong length" "has 9 items, but needs 8" "\"Rxx\": [" "\"Rxx\": [1,"
            refuses "text among the numbers" "Rxx" "\"Rxx\": [" "\"Rxx\": [\"1\","
            refuses "an unknown flow" "not a built-in" "Kolmogorov flow" "jet"
        ]

[<Tests>]
let tests = testList "Dns files" [ checkpoints; results ]
