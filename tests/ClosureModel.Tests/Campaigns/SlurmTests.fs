/// What is asked of Slurm, and the real job script and program. build/checks/run.sh tries them on Slurm itself.
module ClosureModel.Tests.SlurmTests

open System
open System.Diagnostics
open System.IO
open System.Threading
open Expecto
open ClosureModel
open ClosureModel.Campaigns
open ClosureModel.Tests.Simulated
open ClosureModel.Tests.Example

/// Takes down each call of sbatch, and numbers the arrays from 1.
type private Desk() =
    member val Arrays = ResizeArray<string list>()
    member val Queue = (fun () -> "") with get, set

    member val FarQueue = "" with get, set

    member desk.Serve(campaign: Campaign) =
        let answer program (arguments: string array) =
            if program = "squeue" then
                desk.Queue() + (if Array.contains "--clusters=far" arguments then desk.FarQueue else "")
            elif
                Array.contains "--partition=none" arguments
                && Array.contains "--cpus-per-task=1" arguments
            then
                raise (IOException "invalid partition")
            else
                desk.Arrays.Add(List.ofArray arguments)
                let isFar = arguments |> Array.exists _.StartsWith("--clusters=far")
                $"%d{desk.Arrays.Count}" + (if isFar then ";far\n" else "\n")

        campaign.On(Scheduler(Func<string, string array, string> answer))

let private option (name: string) (arguments: string list) =
    arguments |> List.tryFind _.StartsWith($"--%s{name}=") |> Option.map _.Split('=', 2).[1]

/// Starts a task as Slurm would, but outside any job.
let private start (task: int) (arguments: string list) =
    if not (OperatingSystem.IsLinux()) then
        skiptest "Slurm runs on Linux."

    let info =
        ProcessStartInfo("sh", arguments |> List.skipWhile _.StartsWith("--"), RedirectStandardOutput = true)

    info.Environment["SLURM_ARRAY_TASK_ID"] <- string task
    info.Environment.Remove "SLURM_ARRAY_JOB_ID" |> ignore
    Process.Start info

let private exitCode (job: Process) =
    job.StandardOutput.ReadToEnd() |> ignore
    job.WaitForExit()
    job.ExitCode

let private three (campaign: Campaign) =
    campaign
    |> Campaign.add "a" (case, tiny)
    |> Campaign.add "b" (case.WithRiPe 2.0, tiny)
    |> Campaign.addAfter "b" "c" (case, tiny |> Dns.until 1.0)

[<Tests>]
let tests =
    testList
        "Campaigns under Slurm"
        [
            test "each size of run is an array with the user's options, and a continuation waits for its task" {
                inFolder (fun empty ->
                    let desk = Desk()
                    let limit = TimeSpan.FromHours 36.0

                    let options =
                        SlurmOptions(Partition = "p", Account = "x y", TimeLimit = limit, Arguments = [ "--qos=q" ])

                    let large = Dns.cube 512 |> Dns.fromLaminar |> Dns.withThreads 16

                    desk.Serve empty
                    |> three
                    |> Campaign.add "large" (case, large)
                    |> Campaign.submit options
                    |> ignore

                    let each name =
                        [ for arguments in desk.Arrays -> defaultArg (option name arguments) "" ]

                    Expect.equal (each "array") [ "0-1"; "0-0"; "0-0" ] "the tasks"
                    Expect.equal (each "cpus-per-task") [ "1"; "16"; "1" ] "the cores"
                    Expect.equal (each "dependency") [ ""; ""; "afterok:1_1" ] "the order"

                    for name, value in [ "partition", "p"; "account", "x y"; "time", "2160"; "qos", "q" ] do
                        Expect.allEqual (each name) value name

                    // The engine alone takes over 20 bytes a point; the target for all of a run is 60.
                    let memory = each "mem" |> List.map (fun text -> float (text.TrimEnd 'M') * 2.0 ** 20.0)
                    Expect.isLessThan memory[0] 300e6 "the small runs' memory"
                    Expect.isTrue (24.0 < memory[1] / 512.0 ** 3.0 && memory[1] / 512.0 ** 3.0 < 60.0) $"%A{memory}")
            }

            test "only what is neither finished nor queued is submitted again, and nothing if the queue is unknown" {
                inFolder (fun empty ->
                    let desk = Desk()
                    let campaign = desk.Serve empty |> three
                    campaign |> Campaign.only [ "a" ] |> Campaign.run |> ignore
                    campaign |> Campaign.submit (SlurmOptions()) |> ignore

                    desk.Queue <- fun () -> raise (IOException "no controller")
                    expectRefusal<IOException> "no controller" (fun () -> campaign.Submit())
                    Expect.stringContains (statusOf "b" campaign).Detail "no controller" "the status"

                    desk.Queue <- fun () -> "1_0|PENDING|Resources\n"

                    Expect.equal
                        (states (Campaign.run campaign))
                        [ RunState.Finished; RunState.Queued; RunState.Waiting ]
                        ""

                    campaign |> Campaign.submit (SlurmOptions()) |> ignore
                    let orders = [ for arguments in desk.Arrays -> Path.GetFileName(List.last arguments) ]
                    Expect.equal orders [ "b.order"; "c.order"; "c.order" ] "the arrays"
                    Expect.equal (option "dependency" desk.Arrays[2]) (Some "afterok:1_0") "the order")
            }

            test "a job on another cluster is looked for there, and the user's memory and dependency hold" {
                inFolder (fun empty ->
                    let desk = Desk(FarQueue = "CLUSTER: far\n1_0|PENDING|None\n1_1|PENDING|None\n2_0|PENDING|None\n")
                    let campaign = desk.Serve empty |> three
                    let own = [ "--clusters=far,near"; "--mem-per-cpu=2G"; "--dependency=afterany:9" ]
                    campaign |> Campaign.submit (SlurmOptions(Arguments = own)) |> ignore

                    Expect.allEqual
                        (states (campaign |> Campaign.submit (SlurmOptions())))
                        RunState.Queued
                        "the states"

                    Expect.equal
                        [ for array in desk.Arrays -> option "mem" array ]
                        [ None; None ]
                        "two arrays, no --mem"

                    let given name =
                        desk.Arrays[1] |> List.filter _.StartsWith($"--%s{name}=") |> List.last

                    Expect.equal (given "dependency") "--dependency=afterok:1_1,afterany:9" "what the last waits for"
                    Expect.equal (given "clusters") "--clusters=far" "where it waits")
            }

            test "a file that is not the run's result is never overwritten" {
                inFolder (fun empty ->
                    let desk = Desk()
                    let campaign = desk.Serve empty |> Campaign.add "a" (case, tiny)
                    let path = Path.Combine(Directory.CreateDirectory(empty.Folder).FullName, "a.json")
                    File.WriteAllText(path, "{ \"mine\": 1 }")

                    for statuses in [ Campaign.run campaign; Campaign.submit (SlurmOptions()) campaign ] do
                        Expect.stringContains statuses.Head.Detail "would overwrite" "the cause"

                    Expect.equal
                        (File.ReadAllText path, desk.Arrays.Count)
                        ("{ \"mine\": 1 }", 0)
                        "the file and the jobs")
            }

            test "an array that Slurm refuses fails with Slurm's words, and the others are submitted" {
                inFolder (fun empty ->
                    let desk = Desk()
                    let campaign = desk.Serve empty |> three |> Campaign.add "d" (case, tiny |> Dns.withThreads 2)
                    desk.Queue <- fun () -> "1_0|PENDING|None\n"
                    campaign |> Campaign.submit (SlurmOptions(Partition = "none")) |> ignore
                    let expected = [ RunState.Failed; RunState.Failed; RunState.Waiting; RunState.Queued ]
                    Expect.equal (states (Campaign.status campaign)) expected "the states"
                    Expect.equal (statusOf "a" campaign).Detail "invalid partition" "the cause")
            }

            test "a job runs with no script, whatever its names hold, and not before the run that it continues" {
                withPath (fun path ->
                    let odd = "it's \"$(touch x)\" `touch x`; %j * \n#SBATCH é"
                    let desk = Desk()

                    let campaign =
                        desk.Serve(Campaign.inFolder (Path.Combine(path, odd)))
                        |> Campaign.add "other" (case, tiny)
                        |> Campaign.add $"../%s{odd}\\:" (case, tiny)
                        |> Campaign.addAfter "other" "-rf" (case, tiny |> Dns.until 1.0)

                    campaign |> Campaign.submit (SlurmOptions()) |> ignore
                    Expect.equal (exitCode (start 1 desk.Arrays[0])) 0 "the exit code"
                    campaign |> expectBitsOf (Dns.run tiny case) $"../%s{odd}\\:"
                    Expect.equal (Directory.GetFileSystemEntries path).Length 1 "what lies beside the folder"
                    Expect.equal (exitCode (start 0 desk.Arrays[1])) 1 "the exit code of the one that is early"
                    Expect.stringContains (statusOf "-rf" campaign).Detail "is not finished" "its cause")
            }

            test "a job saves on Slurm's warning and on SIGTERM, survives a kill, and ends with the same bits" {
                inFolder (fun empty ->
                    let desk = Desk()
                    let campaign = desk.Serve empty |> Campaign.add "slow" (case, slow)
                    campaign |> Campaign.submit (SlurmOptions()) |> ignore
                    let checkpoint = Campaign.checkpointOf "slow" campaign

                    for signal, expected in
                        [ "USR1", RunState.Stopped; "TERM", RunState.Stopped; "KILL", RunState.Failed ] do
                        let written = File.GetLastWriteTimeUtc checkpoint
                        use job = start 0 desk.Arrays[0]

                        while File.GetLastWriteTimeUtc checkpoint = written && not job.HasExited do
                            Thread.Sleep 5

                        Process.Start("sh", [ "-c"; $"kill -%s{signal} %d{job.Id}" ]).WaitForExit()
                        Expect.notEqual (exitCode job) 0 "the exit code"
                        Expect.equal (statusOf "slow" campaign).State expected $"the state after %s{signal}"

                    expectUnbroken campaign)
            }

            for queue, expected in
                [
                    "7_1|RUNNING|None", true
                    "7_1|COMPLETING|TimeLimit", true
                    "7_1|COMPLETING|None", false
                    "", false
                ] do
                test $"a task that has stopped with the queue at '%s{queue}' is requeued: %b{expected}" {
                    let calls = ResizeArray()

                    let answer program arguments =
                        calls.Add(String.concat " " (Array.append [| program |] arguments))
                        $"7_10|RUNNING|None\n%s{queue}"

                    let said = Scheduler(Func<string, string array, string> answer).RequeueUnlessCancelled "7_1"
                    Expect.equal (said, calls.Contains "scontrol requeue 7_1") (expected, expected) "said and done"
                }
        ]
