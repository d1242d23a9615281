module ClosureModel.Tests.SavedRunTests

open System
open System.Globalization
open System.IO
open Expecto
open ClosureModel
open ClosureModel.Tests.Solved
open ClosureModel.Tests.TextFiles

let private textOf save value =
    withPath (fun path ->
        save path value
        File.ReadAllText path)

let private contents (profile: Profile) =
    [ for field in Enum.GetValues<Field>() -> List.ofSeq (profile.Get field) ],
    List.ofSeq profile.Z,
    (profile.Energies, profile.Cost, List.ofSeq profile.Warnings, profile.IsSteady, string profile.Case)

let private small flow =
    flow |> Case.withPoints 24 |> Case.withPerturbation 1.0

let private flows =
    [
        "the tanh flow", small tanhCase
        "the channel", small Case.channel |> Case.withRiPe 3.0
        "the parent closure", small Case.kolmogorov |> Case.withFinitePeclet (FinitePeclet(0.25, 1.0, 2.0, 3.0))
        "rotation and composition", small Case.kolmogorov |> Case.withRotation 0.3 40.0 |> Case.withComposition 0.5 2.0
        "a user's formulas", small Case.kolmogorov |> withOwnFormulas
        "terms of every kind, and a modulation", small Case.kolmogorov |> withEveryKindOfTerm |> Case.withModulation cos
        "a modulated shear", small (Case.ofUniformShear 3.0 5.0) |> Case.withModulation cos
        "a user's forcing", Case.ofForcing 5.0 (fun z -> sin (Math.Tau * z / 5.0) ** 3.0) |> small
        "a user's laminar flow", Case.ofLaminar Math.Tau (fun z -> 40.0 * cos z) |> small
        "a user's shear, L and stratification",
        Case.ofShear 3.0 exp
        |> Case.withStratification sqrt
        |> Case.withEddyScale (EddyScale.varying (fun z -> 0.5 + z * z))
        |> small
    ]

let private roundTrips =
    [
        for name, flow in flows do
            test $"a run of {name} loads back exactly, and goes on as the original does" {
                let run = Solve.evolve [ 0.0; 0.7 ] flow
                let loaded = textOf Run.save run |> readText Run.load

                Expect.equal
                    (List.map contents (List.ofSeq loaded.Profiles))
                    (List.map contents (List.ofSeq run.Profiles))
                    "the profiles"

                Expect.equal
                    (List.ofSeq loaded.History, loaded.Cost, string loaded)
                    (List.ofSeq run.History, run.Cost, string run)
                    "the rest"

                Expect.equal
                    (profileDistance (Solve.resume [ 2.0 ] run).Final (Solve.resume [ 2.0 ] loaded).Final)
                    0.0
                    "going on"
            }

        test "a profile keeps the start of its case" {
            let steady = small kolmogorovCase |> Solve.steady

            let later =
                (Case.kolmogorov |> Case.withPoints 40 |> Case.withStart steady |> Solve.evolve [ 1.0 ]).Final

            let loaded = textOf Profile.save later |> readText Profile.load
            Expect.equal (contents loaded, contents loaded.Case.Start) (contents later, contents steady) "both"
        }
    ]

let private files =
    [
        test "files of version 1 open whole, and still solve to what they hold" {
            let run, profile = Run.load (Data.path "run-1.json"), Profile.load (Data.path "profile-1.json")
            Expect.sequenceEqual run.Times [ 0.5; 1.0 ] "the times"
            Expect.equal run.Case.FinitePeclet (FinitePeclet(0.25, 1.0, 2.0, 3.0)) "the parent closure"
            Expect.isLessThan (profileDistance run.Final (Solve.evolve [ 1.0 ] run.Case).Final) 1e-3 "the run"
            Expect.isLessThan (profileDistance profile (Solve.steady profile.Case)) 1e-6 "the profile"
        }

        test "files of version 2 keep the further constants, and only such files are of that version" {
            let run, profile = Run.load (Data.path "run-2.json"), Profile.load (Data.path "profile-2.json")
            Expect.equal (Constants.get Parameter.CSluggish run.Case.Constants) 6.52 "the constant"
            Expect.isLessThan (profileDistance run.Final (Solve.evolve [ 1.0 ] run.Case).Final) 1e-3 "the run"
            Expect.isLessThan (profileDistance profile (Solve.steady profile.Case)) 1e-6 "the profile"

            for saved, version in [ Profile.load (Data.path "profile-1.json"), 1; profile, 2 ] do
                withPath (fun path ->
                    Profile.save path saved
                    Expect.stringContains (File.ReadAllText path) $"\"version\": %d{version}" "the version")
        }

        test "a file of version 3 keeps rotation, composition and formulas, and goes on as an unbroken run" {
            let text = File.ReadAllText(Data.path "run-3.json")
            let run = readText Run.load text

            Expect.equal
                (run.Case.Rotation, run.Case.Composition)
                (Rotation(0.3, 40.0), Composition(0.5, 2.0))
                "the physics"

            Expect.equal run.Case.Constants.Terms[0].Name "COwn" "the term"
            Expect.isLessThan (profileDistance run.Final (Solve.evolve [ 1.0 ] run.Case).Final) 1e-5 "the run"
            let whole, resumed = Solve.evolve [ 1.5 ] run.Case, Solve.resume [ 1.5 ] run

            for field in [ Field.V; Field.Rxy; Field.Composition; Field.CompositionFlux ] do
                Expect.isLessThan (distance (whole.Final.Get field) (resumed.Final.Get field)) 1e-5 $"{field}"

            isBadData [ "formula"; "Tan" ] (fun () -> readText Run.load (text.Replace("\"Exp ", "\"Tan ")))

            for typed in [ "0,9"; "9e999" ] do
                isBadData [ "formula"; typed ] (fun () -> readText Run.load (text.Replace("\"0.9\"", $"\"%s{typed}\"")))

            Expect.stringContains (textOf Run.save run) "\"version\": 3" "its version when it is saved again"
        }

        test "a file of version 4 keeps a modulation and terms of every kind, and goes on as an unbroken run" {
            let run = Run.load (Data.path "run-4.json")

            let flow =
                small Case.kolmogorov
                |> withEveryKindOfTerm
                |> Case.withModulation cos
                |> Case.withTolerance 1e-8

            Expect.equal (string run.Case) (string flow) "the case"
            Expect.isTrue run.Case.Constants.Terms[0].IsSigned "the sign"
            let whole, resumed = Solve.evolve [ 3.0 ] flow, Solve.resume [ 3.0 ] run
            Expect.isLessThan (profileDistance whole.Final resumed.Final) 1e-6 "the run"
            Expect.stringContains (textOf Run.save whole) "\"version\": 4" "the version"
        }

        test "a truncated, newer, foreign or damaged file is refused with the cause" {
            let text = File.ReadAllText(Data.path "run-1.json")
            let load text () = readText Run.load text

            for length in [ 0; 10; text.Length / 2; text.Length - 3 ] do
                isBadData [ "my file.txt"; "cut short" ] (load text[.. length - 1])

            isBadData [ "version is 5"; "newer" ] (load (text.Replace("\"version\": 1", "\"version\": 5")))
            isBadData [ "version is 5" ] (load """{ "format": "ClosureModel run", "version": 5 }""")
            isBadData [ "ClosureModel profile" ] (fun () -> Run.load (Data.path "profile-1.json"))
            isBadData [ "Rzz has 13 items" ] (load (text.Replace("\"Rzz\": [", "\"Rzz\": [1,")))
            isBadData [ "Re is -100" ] (load (text.Replace("\"reynolds\": ", "\"reynolds\": -")))
        }

        test "a save that fails leaves the old file, and nothing else" {
            withPath (fun path ->
                File.WriteAllText(path, "old")

                let failing (stream: Stream) =
                    stream.WriteByte 1uy
                    raise (IOException "full")

                Expect.throwsT<IOException> (fun () -> Files.AtomicFile.Write(path, failing)) "the write"

                Expect.equal
                    (Directory.GetFiles(Path.GetDirectoryName path), File.ReadAllText path)
                    ([| path |], "old")
                    "the folder")
        }

        for culture in [ "de-DE"; "tr-TR" ] do
            test $"files, charts and messages are the same in {culture}" {
                let flow = small kolmogorovCase |> Case.withRiPe 0.5
                let fit, branch = Fit.eddyScale [ 0.5, 2.1; 1.0, 3.8 ] flow, Branch.follow Parameter.RiPe 0.75 flow

                let outputs (name: string) =
                    CultureInfo.CurrentCulture <- CultureInfo name

                    try
                        let run = Run.load (Data.path "run-1.json")

                        let results: obj list =
                            [
                                run
                                run.Final
                                run.Final.At 0.5
                                fit
                                branch
                                Budget.ofProfile fit.Profile
                                Transport.local 2.5 flow
                                GridError.ofProfile fit.Profile
                            ]

                        [
                            textOf Run.save run
                            yield! List.map string results
                            (flow |> Case.withReynolds 1.5 |> Solve.trySteady |> failureOf).Message
                            Expect.throwsC (fun () -> Case.withRiPe -0.5 flow |> ignore) _.Message
                            Plotly.NET.GenericChart.toFigureJson (Plot.profiles run.Final)
                        ]
                    finally
                        CultureInfo.CurrentCulture <- CultureInfo.InvariantCulture

                Expect.equal (String.Format(CultureInfo culture, "{0}", 0.5)) "0,5" "the culture is installed"
                Expect.equal (outputs culture) (outputs "") "the outputs"
            }
    ]

[<Tests>]
let tests = testList "saved runs" (roundTrips @ files)
