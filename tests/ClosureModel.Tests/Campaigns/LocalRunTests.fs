module ClosureModel.Tests.LocalRunTests

open System
open System.IO
open System.Threading
open Expecto
open ClosureModel
open ClosureModel.Campaigns
open ClosureModel.Tests.Simulated
open ClosureModel.Tests.Example

let private kinds =
    let short = Dns.cube 12 |> Dns.withThreads 1 |> Dns.until 0.4
    let own = Case.ofForcing 3.0 (fun z -> sin (Math.Tau * z / 3.0) ** 3.0) |> Case.withReynolds 7.0

    let swirl x y z =
        sin x * cos y * cos z, -cos x * sin y * cos z, 0.0

    [
        "closure", (case, short)
        "functions", (own |> Case.withStratification (fun z -> 1.0 + z / 7.0), short |> Dns.fromLaminar)
        "velocity", (case, short |> Dns.fromVelocity swirl |> Dns.withSnapshots [ 0.0; 0.25 ])
        "heat", (case |> Case.withFinitePeclet (FinitePeclet.calibrated 0.3), tiny |> Dns.withTracer)
        "subgrid", (case.WithReynolds 1e3, settings |> Dns.withSubgridModel |> Dns.until 0.3)

        "budgets",
        (Case.couette,
         short
         |> Dns.withStressBudgets
         |> Dns.withWallStretch 1.2
         |> Dns.withSnapshots [ 0.2 ]
         |> Dns.withSnapshotSlices Direction.Z Direction.Y)
        "box", (Case.ofUniformShear 4.0 1.0 |> Case.withRotation 0.3 40.0 |> Case.withComposition 0.1 2.0, short)
        "walls", (Case.couette |> Case.withReynolds 700.0 |> Case.withRiPe 2.0, short |> Dns.withTracer)
    ]

let private pair (first: DnsSettings) (campaign: Campaign) =
    campaign
    |> Campaign.add "first" (case, first)
    |> Campaign.addAfter "first" "second" (case.WithRiPe 2.0, Dns.cube 16 |> Dns.withThreads 1 |> Dns.until 1.0)

let private obey (arguments: string list) (campaign: Campaign) =
    use output = new StringWriter()
    CommandLine.Obey(campaign, Array.ofList arguments, output, output), output.ToString()

let private running =
    [
        test "every kind of run saves what Dns.run and Dns.save do, to the last bit" {
            inFolder (fun empty ->
                let campaign = kinds |> List.fold (fun all (name, run) -> Campaign.add name run all) empty
                Expect.allEqual (states (Campaign.status campaign)) RunState.Waiting "before"
                Expect.allEqual (states (Campaign.run campaign)) RunState.Finished "after"

                for name, (flow, settings) in kinds do
                    let alone, path = Dns.run settings flow, Path.Combine(campaign.Folder, "alone")
                    Dns.save path alone
                    Expect.equal (savedText (Path.Combine(campaign.Folder, $"%s{name}.json"))) (savedText path) name
                    campaign |> expectBitsOf alone name)
        }

        test "a run that continues another has that one made first, and again if its checkpoint is gone" {
            inFolder (fun empty ->
                let campaign = pair tiny empty
                campaign |> Campaign.only [ "first" ] |> Campaign.run |> ignore
                Expect.equal (states (Campaign.status campaign)) [ RunState.Finished; RunState.Waiting ] "only one"
                File.Delete(Campaign.checkpointOf "first" campaign)
                campaign |> Campaign.only [ "second" ] |> Campaign.run |> ignore

                let source = Path.Combine(campaign.Folder, "alone", "first.checkpoint")
                case |> Dns.run (tiny |> Dns.withCheckpoint source) |> ignore
                let later = case.WithRiPe 2.0 |> Dns.run (Dns.cube 16 |> Dns.fromCheckpoint source |> Dns.until 1.0)
                campaign |> expectBitsOf later "second"
                Expect.floatClose (within 1e-12) (Campaign.result "second" campaign).Settings.AverageStart 0.6 "window")
        }

        test "a failure is kept with its cause, and stops only the runs that continue it" {
            inFolder (fun empty ->
                let campaign =
                    empty
                    |> pair (tiny |> Dns.fromCheckpoint "absent.checkpoint")
                    |> Campaign.add "throws" (Case.ofForcing 1.0 (fun _ -> failwith "no such forcing"), tiny)
                    |> Campaign.add "huge" (case, Dns.cube 8192)
                    |> Campaign.add "good" (case, tiny)

                for statuses in [ Campaign.run campaign; Campaign.status campaign ] do
                    let expected = [ "absent.checkpoint"; "after 'first'"; "no such forcing"; "more modes"; "" ]
                    List.iter2 (fun (s: RunStatus) words -> Expect.stringContains s.Detail words "") statuses expected

                    Expect.equal
                        (states statuses)
                        [ RunState.Failed; RunState.Waiting; RunState.Failed; RunState.Failed; RunState.Finished ]
                        "the states")
        }

        test "a cancelled campaign shows its progress and time left, and goes on to the same bits" {
            inFolder (fun empty ->
                use source = new CancellationTokenSource()
                let campaign = empty |> Campaign.add "slow" (case, slow)
                let seen = ResizeArray()

                let listener =
                    { new IProgress<WorkProgress> with
                        member _.Report progress =
                            if progress.Fraction > 1e-5 && not source.IsCancellationRequested then
                                seen.Add((statusOf "slow" campaign).State)
                                source.Cancel()
                    }

                let run () =
                    campaign.Run(Nullable(), listener, source.Token) |> ignore

                Expect.throwsT<OperationCanceledException> run "the run"
                let status = statusOf "slow" campaign
                Expect.equal [ seen[0]; status.State ] [ RunState.Running; RunState.Stopped ] "during and after"
                Expect.isTrue (0.0 < status.Fraction && status.Fraction < 1.0 && status.Remaining.HasValue) $"{status}"
                expectUnbroken campaign)
        }

        test "a run that another holds is left alone" {
            inFolder (fun empty ->
                let campaign = pair tiny empty
                use _held = RunLock.TryTake(RunFiles.Of("first", empty.Folder, empty.Folder), TimeSpan.FromSeconds 9.0)
                Expect.equal (states (Campaign.run campaign)) [ RunState.Running; RunState.Waiting ] "the states"
                Expect.isEmpty (Directory.GetFiles(empty.Folder, "*.checkpoint")) "checkpoints")
        }

        test "a run clears away the drafts of killed writers, but not one being written, nor another file" {
            withPath (fun path ->
                let draft () = $"%s{path}.{Guid.NewGuid():N}.tmp"
                let dead, live, others = draft (), draft (), [ $"%s{path}.tmp"; $"%s{path}.mine.tmp" ]
                dead :: others |> List.iter (fun file -> File.WriteAllText(file, "half"))
                use _writer = File.Open(live, FileMode.CreateNew, FileAccess.Write, FileShare.None)
                case |> Dns.run (tiny |> Dns.withCheckpoint path) |> ignore
                Expect.equal (List.map File.Exists (dead :: live :: others)) [ false; true; true; true ] "what is left")
        }
    ]

let private changes =
    let after (change: Campaign -> Campaign) (check: Campaign -> unit) =
        inFolder (fun empty ->
            empty |> pair tiny |> Campaign.run |> ignore
            check (change empty))

    [
        for what, first in
            [
                "seed", tiny |> Dns.withSeed 2
                "starting flow", tiny |> Dns.fromMeanFlow 1.0 cos
                "end, to an earlier one,", tiny |> Dns.until 0.3
            ] do
            test $"with another %s{what} a run and the one after it are changed, and their files are kept" {
                after (pair first) (fun campaign ->
                    let files () =
                        Directory.GetFiles campaign.Folder |> Array.sort |> Array.map File.ReadAllBytes

                    let before = files ()
                    Expect.allEqual (states (Campaign.run campaign)) RunState.Changed "the states"
                    Expect.isTrue (files () = before) "the files"
                    expectRefusal<InvalidOperationException> "Delete it" (fun () -> Campaign.result "first" campaign)
                    Directory.GetFiles(campaign.Folder, "*.checkpoint") |> Array.iter File.Delete
                    Expect.allEqual (states (Campaign.status campaign)) RunState.Waiting "with no checkpoints"
                    Expect.allEqual (states (Campaign.run campaign)) RunState.Finished "afresh")
            }

        for what, change, expected in
            [
                "more threads", pair (tiny |> Dns.withThreads 2), [ RunState.Finished; RunState.Finished ]
                "another window", pair (tiny |> Dns.averageFrom 0.3), [ RunState.Stopped; RunState.Finished ]
                "a later end", pair (tiny |> Dns.until 0.7), [ RunState.Stopped; RunState.Changed ]
                "fewer slices",
                pair tiny >> Campaign.keepSlices (fun name _ _ -> name = "first"),
                [ RunState.Finished; RunState.Stopped ]
            ] do
            test $"with %s{what} two finished runs are %A{expected}" {
                after change (fun campaign ->
                    Expect.equal (states (Campaign.status campaign)) expected "the states"
                    let resumed = expected |> List.map (fun s -> if s = RunState.Stopped then RunState.Finished else s)
                    Expect.equal (states (Campaign.run campaign)) resumed "after a run")
            }

        for version in [ 1; 2 ] do
            test $"a run whose state was saved in version %d{version} is still finished" {
                let kept =
                    Campaign.inFolder (Data.path $"campaign-%d{version}")
                    |> Campaign.add
                        "kept"
                        (Case.ofForcing 1.0 (fun _ -> 0.0), Dns.cube 8 |> Dns.fromLaminar |> Dns.until 0.01)

                Expect.equal (Campaign.result "kept" kept).Run.Final.Time 0.01 "its last time"
            }

        test "a run is changed if the checkpoint that it starts from is another of the same name" {
            inFolder (fun empty ->
                let one (folder: string) run =
                    Campaign.inFolder (Path.Combine(empty.Folder, folder)) |> Campaign.add "a" run

                let from (folder: string) =
                    case,
                    Dns.cube 12
                    |> Dns.until 2.0
                    |> Dns.fromCheckpoint (Path.Combine(empty.Folder, folder, "a.checkpoint"))

                for folder, riPe in [ "weak", 1.0; "strong", 10.0 ] do
                    one folder (case.WithRiPe riPe, tiny) |> Campaign.run |> ignore

                one "next" (from "weak") |> Campaign.run |> ignore
                Expect.equal (states (one "next" (from "strong") |> Campaign.status)) [ RunState.Changed ] "another"
                Directory.Delete(Path.Combine(empty.Folder, "weak"), true)
                Expect.equal (states (one "next" (from "weak") |> Campaign.status)) [ RunState.Finished ] "none")
        }

        test "so it is if anything changes that shapes its default start" {
            inFolder (fun empty ->
                let flow, settings = case.WithReynolds 30.0, Dns.cube 12 |> Dns.until 0.2
                empty |> Campaign.add "a" (flow, settings) |> Campaign.run |> ignore

                for change, state in
                    [
                        id, RunState.Finished
                        Case.withConstants Constants.refined, RunState.Changed
                        Case.withEddyScale (EddyScale.constant 0.5), RunState.Changed
                        Case.withPoints 48, RunState.Changed
                        Case.withPerturbation 0.5, RunState.Changed
                    ] do
                    Expect.equal
                        (states (empty |> Campaign.add "a" (change flow, settings) |> Campaign.status))
                        [ state ]
                        "")
        }

        test "a result that was replaced is not taken for the run's" {
            after (pair tiny) (fun campaign ->
                File.Copy(
                    Path.Combine(campaign.Folder, "second.json"),
                    Path.Combine(campaign.Folder, "first.json"),
                    true
                )

                Expect.stringContains (statusOf "first" campaign).Detail "altered" "the detail"
                Campaign.run campaign |> ignore
                Expect.equal (Campaign.result "first" campaign).Settings.End 0.5 "its end")
        }
    ]

let private commands =
    [
        test "a name alone runs that run, and prints its result" {
            inFolder (fun empty ->
                let code, output = empty |> pair tiny |> obey [ "first" ]
                Expect.equal code 0 output
                Expect.stringContains output "Simulation of Kolmogorov flow" "the result"
                Expect.stringContains (empty |> pair tiny |> obey [] |> snd) "1 waiting, 1 finished" "the status")
        }

        for arguments, words in
            [
                [ "third" ], "first, second"
                [ "run"; "--partition=long" ], "not an option of run"
                [ "run"; "--threads"; "0" ], "from 1 to 1024"
                [ "submit"; "--time"; "2h" ], "whole numbers"
                [ "submit"; "--time=0" ], "at least 1"
                [ "submit"; "--account" ], "needs a value"
                [ "submit"; "-p" ], "long options"
            ] do
            test $"""'%s{String.concat " " arguments}' is refused""" {
                inFolder (fun empty ->
                    let code, output = empty |> pair tiny |> obey arguments
                    Expect.equal (code, Directory.Exists empty.Folder) (2, false) "the code, and whether it began"
                    Expect.stringContains output words "the message")
            }

        test "time limits are read as sbatch reads them" {
            let minutes = [ "90"; "2:30"; "1:30:00"; "1-2"; "1-2:30"; "1-0:0:30" ] |> List.map CommandLine.ParseTime
            Expect.equal (minutes |> List.map _.TotalMinutes) [ 90.0; 2.5; 90.0; 1560.0; 1590.0; 1440.5 ] "minutes"
        }

        test "a name that is taken, too long or unknown is refused, and so is a checkpoint" {
            let campaign = Campaign.inFolder "nowhere" |> pair tiny

            let refuses words (add: Campaign -> Campaign) =
                expectRefusal<ArgumentException> words (fun () -> add campaign)

            refuses "already has a run named 'first'" (Campaign.add "FIRST" (case, tiny))
            refuses "too long" (Campaign.add (String('é', 101)) (case, tiny))
            refuses "No run is named 'zeroth'" (Campaign.addAfter "zeroth" "third" (case, tiny))
            refuses "names its own" (Campaign.add "third" (case, tiny |> Dns.withCheckpoint "mine"))
        }
    ]

[<Tests>]
let tests = testList "Campaigns here" (running @ changes @ commands)
