/// Makes Jupyter's interrupt stop the running cell and those that wait behind it.
///
/// The kernel's own cancellation would report a cell as ended while its code ran on. So only the library's work is
/// cancelled, and the cell ends when its code does.
module internal ClosureModel.Interrupts

open System
open System.Runtime.CompilerServices
open System.Threading
open System.Threading.Tasks
open Microsoft.DotNet.Interactive
open Microsoft.DotNet.Interactive.Commands

let private sources = ConditionalWeakTable<KernelInvocationContext, CancellationTokenSource>()

let private sourceOf (cell: KernelInvocationContext) =
    sources.GetValue(cell, fun cell -> CancellationTokenSource.CreateLinkedTokenSource cell.CancellationToken)

/// Is cancelled by an interrupt from Jupyter, or from an editor that tells the kernel itself.
let tokenOf (cell: KernelInvocationContext) : CancellationToken = (sourceOf cell).Token

/// Jupyter hands over a waiting cell within this many milliseconds of the last one's end. No person is so quick.
[<Literal>]
let private Handover = 500L

let private warnIfRunning (cell: KernelInvocationContext) =
    Thread.Sleep(TimeSpan.FromSeconds 3.0)

    if not cell.IsComplete then
        let warning =
            "This cell is still running. Code of your own stops only at its next solve, fit or simulation. "
            + "To end it now, restart the kernel."

        cell.DisplayAs(warning, "text/plain") |> ignore

let install (kernel: Kernel) : unit =
    let running: KernelInvocationContext option ref = ref None
    let stopped: KernelInvocationContext option ref = ref None
    let refusedUntil = ref 0L

    let run (command: KernelCommand) (cell: KernelInvocationContext) (next: KernelPipelineContinuation) : Task =
        task {
            if not (command :? SubmitCode) then
                do! next.Invoke(command, cell)
            elif Environment.TickCount64 < refusedUntil.Value then
                refusedUntil.Value <- Environment.TickCount64 + Handover
                cell.Fail(cell.Command, message = "Not run, since the cell before it was stopped.")
            else
                running.Value <- Some cell
                do! next.Invoke(command, cell)

                if stopped.Value = Some cell then
                    refusedUntil.Value <- Environment.TickCount64 + Handover
        }

    kernel.AddMiddleware(KernelCommandPipelineMiddleware run)

    JupyterLog.listen "interrupt_request" (fun _ ->
        for cell in running.Value |> Option.filter (_.IsComplete >> not) |> Option.toList do
            stopped.Value <- Some cell
            (sourceOf cell).Cancel()
            Thread((fun () -> warnIfRunning cell), IsBackground = true).Start())
