module ClosureModel.Tests.NotebookTests

open System
open System.Threading
open System.Threading.Tasks
open Expecto
open Microsoft.DotNet.Interactive
open Microsoft.DotNet.Interactive.Commands
open Microsoft.DotNet.Interactive.Events
open Microsoft.DotNet.Interactive.Formatting
open Plotly.NET
open ClosureModel
open ClosureModel.Support

/// .NET Interactive's own kernel machinery, with compiled code in place of a language.
type private CellKernel(cell: unit -> unit) =
    inherit Kernel("cell")

    interface IKernelCommandHandler<SubmitCode> with
        member _.HandleAsync(_, _) =
            Notebook.install ()
            cell ()
            Task.CompletedTask

/// Runs a cell while doing something else to its kernel, and gives the HTML that it showed.
let private runCellWhile (meanwhile: Kernel -> unit) (cell: unit -> unit) =
    let bar, cancellation = Job.NewBar, Job.HostCancellation

    try
        use kernel = new CellKernel(cell)
        let result = Task.Run<KernelCommandResult>(fun () -> kernel.SendAsync(SubmitCode "cell"))
        meanwhile kernel

        [
            for event in result.Result.Events do
                match event with
                | :? DisplayEvent as shown -> yield! shown.FormattedValues |> Seq.map _.Value
                | _ -> ()
        ]
    finally
        Job.NewBar <- bar
        Job.HostCancellation <- cancellation

let private shownFor (value: obj) =
    runCellWhile ignore (fun () -> value.Display() |> ignore) |> List.last

let private work (duration: TimeSpan) () =
    use job = Job.Begin("Testing", null, CancellationToken.None)

    while job.Elapsed < duration do
        Thread.Sleep 10
        job.Report(job.Elapsed / duration)

    job.Report 1.0

let private case = Case.kolmogorov |> Case.withPoints 32

[<Tests>]
let tests =
    // The formatters and the hooks belong to the whole process.
    testSequenced
    <| testList
        "Notebook"
        [
            test "a case, a profile and a run each show as a table and a chart" {
                for value in [ box case; box (Solve.steady case); box (case |> Solve.evolve [ 1.0 ]) ] do
                    let html = shownFor value
                    Expect.stringContains html "Kolmogorov flow, Re = 100" "table"
                    Expect.stringContains html "closure-chart" "chart"
                    Expect.isFalse (html.Contains "cdn.plot.ly") "needs no network"
            }

            test "a result's warnings are in its table" {
                let profile = case |> Case.withRiPe 0.01 |> Solve.steady
                Expect.stringContains (shownFor profile) (Markup.label profile.Warnings[0].Message) "warning"
            }

            test "several results are one table, and a failure is its reason" {
                let laminar = case |> Case.withReynolds 2.0
                let steady, failure = Solve.steady case, Solve.trySteady laminar

                for several in
                    [ box [ steady; steady ]; box (Sweep.steady [ case; laminar ]); box [ Ok steady; failure ] ] do
                    let html = shownFor several
                    Expect.equal (html.Split("<tr>").Length - 1, html.Contains "closure-chart") (3, false) "rows"

                Expect.isMatch (shownFor failure) "^<p>There is no turbulent state[^<]*</p>$" "the reason"
                Expect.equal (shownFor (Result<Profile, SolveException>.Ok steady)) (shownFor steady) "a success"
            }

            test "any list or table is a short table with its count" {
                let zones = Star.mixing ToyStar.star
                let rowsOf (html: string) = html.Split("<tr>").Length - 2

                for value, count, rows, part in
                    [
                        box [ 1.0; 2.5 ], "2 items", 2, ">2.5<"
                        box [| 1..1000 |], "1000 items; the first 20", 20, ">20<"
                        box [ "a", Some 1.5; "b", None ], "2 items", 2, ">1.5<"
                        box ([]: float list), "0 items", 0, "<table>"
                        box (Solve.steady case).U, "32 items", 20, "<table>"
                        box [ (Term.ofFormula "CMine" 1.0 (fun c at -> c * at.Stress)).Parameter ],
                        "1 item<",
                        1,
                        ">CMine<"
                        box zones, $"%d{zones.Length} items", 20, ">TracerDiffusivity<"
                        box (Table.ofZones zones), $"%d{zones.Length} rows;", 20, ">TracerDiffusivity"
                        box (List.replicate 10 ToyStar.star), "10 items", 10, ">evolved (years)<"
                        box [ Dns.load (Data.path "dns-3.json") ], "1 item<", 1, ">largest u<"
                    ] do
                    let html = shownFor value
                    Expect.stringContains html $"<p>%s{count}" "the count"
                    Expect.stringContains html part "a cell"
                    Expect.equal (rowsOf html, html.Contains "closure-chart") (rows, false) $"the rows of %s{count}"
            }

            test "other values show as they print" {
                Expect.equal (shownFor Constants.paper) $"<pre>{Constants.paper}</pre>" "text"
            }

            test "text in a table or a chart never becomes markup" {
                let hostile = "</script><img src=x>"

                let chart =
                    Plot.xy (Axis.linear hostile) (Axis.linear "y") [ Layer.line hostile [] ]
                    |> Chart.withTitle hostile

                let table = runCellWhile ignore (fun () -> Notebook.table [ hostile ] [ [ hostile ] ]) |> List.last
                Expect.stringContains table "&lt;img" "shown"
                Expect.isFalse ((table + shownFor chart).Contains "<img") "no tag"
            }

            test "long work shows a bar, and wipes it at the end" {
                let shown = runCellWhile ignore (work (TimeSpan.FromSeconds 1.2))
                Expect.exists shown _.Contains("<progress value=") "bar"
                Expect.equal (List.last shown) "<div class=\"closure-progress\"></div>" "wiped"
            }

            test "an interrupt stops the work itself" {
                use started = new ManualResetEventSlim()
                let outcome = TaskCompletionSource<string>()

                let cell () =
                    try
                        use _ = Job.Begin("Waiting", null, CancellationToken.None)
                        started.Set()
                        work (TimeSpan.FromSeconds 20.0) ()
                        outcome.SetResult "ran to its end"
                    with :? OperationCanceledException ->
                        outcome.SetResult "cancelled"

                let interrupt (kernel: Kernel) =
                    Expect.isTrue (started.Wait(TimeSpan.FromMinutes 1.0)) "started"
                    kernel.SendAsync(Cancel()).Wait()

                runCellWhile interrupt cell |> ignore
                Expect.equal outcome.Task.Result "cancelled" "outcome"
            }
        ]
