/// Makes Jupyter's interrupt stop the running cell, and a stop or an error end the cells that wait behind it.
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
open Microsoft.DotNet.Interactive.Events
open ClosureModel.JupyterLog

let private sources = ConditionalWeakTable<KernelInvocationContext, CancellationTokenSource>()

let private sourceOf (cell: KernelInvocationContext) =
    sources.GetValue(cell, fun cell -> CancellationTokenSource.CreateLinkedTokenSource cell.CancellationToken)

/// Is cancelled by an interrupt from Jupyter, or from an editor that tells the kernel itself.
let tokenOf (cell: KernelInvocationContext) : CancellationToken = (sourceOf cell).Token

let private warnIfRunning (cell: KernelInvocationContext) =
    Thread.Sleep(TimeSpan.FromSeconds 3.0)

    if not cell.IsComplete then
        let warning =
            "This cell is still running. Code of your own stops only at its next solve, fit or simulation. "
            + "To end it now, restart the kernel."

        cell.DisplayAs(warning, "text/plain") |> ignore

let private property (name: string) (owner: obj) =
    nonNull ((nonNull (owner.GetType().GetProperty(name, anyMember))).GetValue owner)

/// Jupyter's requests, which wait in a socket until the kernel reads them one at a time. When a cell fails, those that are
/// already there are refused. A cell that is sent afterwards finds the socket empty, however soon it comes.
type private Queue(first: obj) =
    let socket =
        first
        |> read (backing "JupyterMessageSender")
        |> read "_shellChannel"
        |> read "_sender"
        |> read "_socket"

    let mutable reason = None
    let mutable refusal = None

    let ifWaiting (why: string option) =
        why |> Option.filter (fun _ -> unbox<bool>(property "HasIn" socket))

    /// Why the request that was read last is not to be run.
    member _.Refusal: string option = refusal

    member _.Halt(why: string) = reason <- ifWaiting (Some why)

    member _.Advance() =
        refusal <- reason
        reason <- ifWaiting reason

/// A client may ask that the cells behind one run even if it fails.
let private stopsOnError (request: obj) =
    match request |> property "JupyterRequestMessageEnvelope" |> property "Content" with
    | content when content.GetType().Name = "ExecuteRequest" -> unbox<bool>(property "StopOnError" content)
    | _ -> false

let install (kernel: Kernel) (first: KernelInvocationContext) : unit =
    let running = ref first
    let queue = currentRequest () |> Option.map Queue

    let stop () =
        let cell = running.Value

        if not cell.IsComplete then
            (sourceOf cell).Cancel()
            Thread((fun () -> warnIfRunning cell), IsBackground = true).Start()

    let run (command: KernelCommand) (cell: KernelInvocationContext) (next: KernelPipelineContinuation) : Task =
        match command, queue |> Option.bind _.Refusal with
        | :? SubmitCode, Some why ->
            cell.Fail(cell.Command, message = $"Not run, since a cell before it %s{why}.")
            Task.CompletedTask
        | :? SubmitCode, None ->
            running.Value <- cell
            next.Invoke(command, cell)
        | _ -> next.Invoke(command, cell)

    // This sees the end of a cell before the kernel replies to Jupyter.
    let onEnd (queue: Queue) (event: KernelEvent) =
        match event with
        | :? KernelCommandCompletionEvent when obj.ReferenceEquals(event.Command, running.Value.Command) ->
            if (tokenOf running.Value).IsCancellationRequested then
                queue.Halt "was stopped"
            elif event :? CommandFailed && currentRequest () |> Option.forall stopsOnError then
                queue.Halt "failed"
        | _ -> ()

    kernel.AddMiddleware(KernelCommandPipelineMiddleware run)
    let earlier = takeEarlierLog ()

    for queue in Option.toList queue do
        kernel.KernelEvents.Add(onEnd queue)
        listen "" (fun _ -> queue.Advance())

    listen "interrupt_request" (fun _ -> stop ())

    let last (kind: string) =
        earlier.LastIndexOf($"\"msg_type\":\"%s{kind}\"", StringComparison.Ordinal)

    // The stop button may have been pressed while this first cell was still loading the library.
    if last "interrupt_request" > last "execute_request" then
        stop ()
