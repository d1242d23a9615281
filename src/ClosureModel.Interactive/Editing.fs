/// What an editor says while one writes a cell: errors, completions, and help on a name.
///
/// The kernel has no setting for any of these. So its events are amended before its own handlers see them.
module internal ClosureModel.Editing

open System
open System.Collections.Generic
open System.IO
open System.Text.Json
open System.Text.Json.Nodes
open System.Text.Json.Serialization
open System.Text.RegularExpressions
open Microsoft.DotNet.Interactive
open Microsoft.DotNet.Interactive.Commands
open Microsoft.DotNet.Interactive.Events
open ClosureModel.JupyterLog

/// The message of an error that explains itself, as the library's and .NET's own do. Any other keeps its stack trace.
let reason (error: exn) : string option =
    match
        (if error :? AggregateException || error :? TypeInitializationException then
             error.GetBaseException()
         else
             error)
    with
    | :? OperationCanceledException -> Some "Stopped."
    | :? ArgumentException as refusal -> Some(Regex.Replace(refusal.Message, @" \(Parameter '\w+'\)", ""))
    | :? NullReferenceException -> None
    | :? SolveException
    | :? MatchFailureException
    | :? SystemException as known -> Some known.Message
    | plain when plain.GetType() = typeof<exn> -> Some plain.Message
    | _ -> None

let private shorten (failed: CommandFailed) =
    for message in Option.ofObj failed.Exception |> Option.bind reason |> Option.toList do
        failed.Message <- message
        (fieldOf (backing "Exception") failed).SetValue(failed, null)

/// The kernel offers every member, and leaves it to the editor to match them. JupyterLab does not.
let private narrow (request: RequestCompletions) (offer: CompletionsProduced) =
    let line = request.Code.Split('\n')[request.LinePosition.Line]
    let typed = Regex.Match(line[.. request.LinePosition.Character - 1], @"\w*$").Value

    let matches =
        offer.Completions
        |> Seq.filter _.DisplayText.StartsWith(typed, StringComparison.OrdinalIgnoreCase)

    (fieldOf (backing "Completions") offer).SetValue(offer, Array.ofSeq matches)

/// The signature and the description of the name at a place in the code.
let private describe (kernel: Kernel) (code: string) (cursor: int) =
    // Jupyter counts characters, some of which are two of .NET's.
    let before = code.EnumerateRunes() |> Seq.truncate cursor |> Seq.sumBy _.Utf16SequenceLength
    let lines = code[.. before - 1].Split '\n'

    let language =
        if code.StartsWith("#!csharp", StringComparison.Ordinal) then
            "csharp"
        else
            "fsharp"

    let place = LinePosition(lines.Length - 1, max 0 ((Array.last lines).Length - 1))

    [
        for event in kernel.SendAsync(RequestHoverText(code, place, language)).Result.Events do
            match event with
            | :? HoverTextProduced as hover -> yield! hover.Content |> Seq.map _.Value
            | _ -> ()
    ]
    |> String.concat "\n\n"

let private protocol (name: string) =
    JupyterLog.kernelType $"Microsoft.DotNet.Interactive.Jupyter.%s{name}"

let private askedCode, askedAt = ref "", ref 0

/// The log leaves out a request's content. So the kernel is made to read that of a request for help into this type,
/// which notes it. The kernel then drops it, as it would its own.
type private Question [<JsonConstructor>] () =
    [<JsonInclude; JsonPropertyName "code">]
    member _.Code
        with set (code: string) = askedCode.Value <- code

    [<JsonInclude; JsonPropertyName "cursor_pos">]
    member _.Cursor
        with set (cursor: int) = askedAt.Value <- cursor

let private noteQuestions () =
    for message in Option.toList (protocol "Protocol.Message") do
        match (nonNull (message.GetField("_messageTypeToClrType", JupyterLog.anyMember))).GetValue null with
        | :? Dictionary<string, Type> as types -> types["inspect_request"] <- typeof<Question>
        | _ -> ()

/// Answers a request for help by the way that the reply to an earlier request took.
let private answer (kernel: Kernel) (earlier: obj) (request: JsonNode) =
    let text = describe kernel askedCode.Value askedAt.Value
    let data = Dictionary<string, obj>(dict [ "text/markdown", text :> obj; "text/plain", text ])

    let reply =
        Activator.CreateInstance((protocol "Protocol.InspectReply").Value, "ok", text <> "", data, null)

    let sender = read (backing "JupyterMessageSender") earlier
    let channel, envelope = read "_shellChannel" sender, read "_request" sender
    let header = fieldOf (backing "Header") envelope
    header.SetValue(envelope, JsonSerializer.Deserialize(request["header"], header.FieldType))

    (nonNull (channel.GetType().GetMethod "Reply")).Invoke(channel, [| reply; envelope |])
    |> ignore

let install (kernel: Kernel) : unit =
    let latest = ref (currentRequest ())

    kernel.KernelEvents.Add(fun event ->
        latest.Value <- currentRequest () |> Option.orElse latest.Value

        match event, event.Command with
        | (:? CommandFailed as failed), _ -> shorten failed
        | (:? CompletionsProduced as offer), (:? RequestCompletions as request) when latest.Value.IsSome ->
            narrow request offer
        | _ -> ())

    noteQuestions ()

    JupyterLog.listen "inspect_request" (fun request ->
        // An error here would end the kernel's loop over its requests, and with it the user's session.
        try
            latest.Value |> Option.iter (fun earlier -> answer kernel earlier request)
        with error ->
            eprintfn $"No help could be given: %s{error.Message}")
