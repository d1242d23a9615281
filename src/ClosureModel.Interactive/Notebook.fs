namespace ClosureModel

open System
open System.IO
open System.Threading
open Microsoft.DotNet.Interactive
open Microsoft.DotNet.Interactive.Formatting
open Plotly.NET
open ClosureModel.Support

/// Joins the library to a .NET Interactive kernel.
[<RequireQualifiedAccess>]
module Notebook =
    let private html (text: string) =
        Microsoft.AspNetCore.Html.HtmlString text

    let private register (t: Type) (render: obj -> string) =
        let write = Action<obj, TextWriter>(fun value writer -> writer.Write(render value))
        Formatter.Register(t, write, HtmlFormatter.MimeType)
        Formatter.SetPreferredMimeTypesFor(t, HtmlFormatter.MimeType)

    /// What `trySteady`, `tryEvolve` and a sweep give.
    let private registerOutcomes (one: 'T -> string) =
        let either (outcome: Result<'T, 'Failure>) =
            outcome
            |> Result.map one
            |> Result.defaultWith (fun failure -> Summary.ofFailure (failure :> exn))

        register typeof<Result<'T, SolveException>> (unbox<Result<'T, SolveException>> >> either)
        register typeof<Result<'T, exn>> (unbox<Result<'T, exn>> >> either)

    /// JupyterLab breaks a long line of text at any character, even inside a number.
    [<Literal>]
    let private Wrapping =
        "<style>.jp-OutputArea-output pre { word-break: normal !important; overflow-wrap: break-word }</style>"

    let private printsItself (t: Type) =
        not t.IsEnum
        && not (typeof<exn>.IsAssignableFrom t)
        && t.GetMethod("ToString", Type.EmptyTypes)
           |> Option.ofObj
           |> Option.exists (fun m -> m.DeclaringType = t)

    /// A bar in the output of the cell that is running. Reports may come from any thread.
    let private newBar () : IProgress<WorkProgress> | null =
        match KernelInvocationContext.Current with
        | null -> null
        | cell ->
            let place = ref None

            { new IProgress<WorkProgress> with
                member _.Report progress =
                    let bar = html (Summary.ofProgress progress)

                    match place.Value with
                    | Some(display: DisplayedValue) -> display.Update bar
                    | None -> place.Value <- Some(cell.Display(bar, HtmlFormatter.MimeType))
            }

    let private cellCancellation () =
        match KernelInvocationContext.Current with
        | null -> CancellationToken.None
        | cell -> Interrupts.tokenOf cell

    let private joined = Runtime.CompilerServices.ConditionalWeakTable<Kernel, Kernel>()

    let private join (cell: KernelInvocationContext) =
        let kernel = cell.HandlingKernel.RootKernel

        if joined.TryAdd(kernel, kernel) then
            Interrupts.install kernel cell
            Editing.install kernel

    let private show (text: string) =
        match KernelInvocationContext.Current with
        | null -> invalidOp "This works only in a cell of a .NET Interactive notebook."
        | cell -> cell.Display(html text, HtmlFormatter.MimeType) |> ignore

    /// Shows results as tables and charts that need no network, shows a bar for long work, and lets an interrupt stop
    /// it. Loading the package, or notebooks/prelude.fsx, calls this. That cell's output then holds plotly.js.
    let install () : unit =
        for t in typeof<Case>.Assembly.GetExportedTypes() |> Seq.filter printsItself do
            register t Summary.ofText

        register typeof<Case> (unbox >> Summary.ofCase)
        register typeof<Profile> (unbox >> Summary.ofProfile)
        register typeof<Run> (unbox >> Summary.ofRun)
        register typeof<SolveException> (unbox >> Summary.ofFailure)
        registerOutcomes Summary.ofProfile
        registerOutcomes Summary.ofRun
        register typeof<Table> (unbox >> Lists.ofTable)
        register typeof<Parameter> (unbox >> Parameter.name >> Summary.ofText)

        for t in [ typedefof<_ list>; typedefof<Collections.Immutable.ImmutableArray<_>>; typeof<Array> ] do
            register t (unbox >> Lists.ofItems)

        register typeof<LaminarMode option> (unbox<LaminarMode option> >> Option.get >> Summary.ofText)
        register typeof<Star> (unbox >> Summary.ofStar)
        register typeof<GenericChart> (unbox >> ChartHtml.element)
        Job.NewBar <- Func<_> newBar
        Job.HostCancellation <- Func<_> cellCancellation
        KernelInvocationContext.Current |> Option.ofObj |> Option.iter join
        show (ChartHtml.library () + Wrapping)

    /// A value and its error as text, to the error's first digit, or its first two if they are under 20.
    let withError (value: float) (error: float) : string =
        let decimals = if error > 0.0 then max 0 (int (ceil (-log10(max error 1e-9 / 2.0)))) else 0
        sprintf "%.*f ± %.*f" decimals value decimals error

    /// Shows rows of text as a table in the running cell. In the text, x_{a} is a subscript and x^{a} a superscript.
    let table (headings: string list) (rows: string list list) : unit = show (Summary.table headings rows)
