/// The requests that Jupyter sends to the kernel.
///
/// .NET Interactive drops an interrupt and a request for help, but logs each request first, so this listens to that log.
/// The kernel is no longer developed, and its version is pinned.
module internal ClosureModel.JupyterLog

open System
open System.Reflection
open System.Runtime.CompilerServices
open System.Text.Json.Nodes

let anyMember: BindingFlags =
    BindingFlags.Instance
    ||| BindingFlags.Static
    ||| BindingFlags.Public
    ||| BindingFlags.NonPublic

/// A type of the kernel's Jupyter layer, which is not a package that we could refer to.
let kernelType (name: string) : Type option =
    AppDomain.CurrentDomain.GetAssemblies()
    |> Seq.filter (fun assembly -> assembly.GetName().Name = "Microsoft.DotNet.Interactive.Jupyter")
    |> Seq.tryPick (fun assembly -> Option.ofObj (assembly.GetType name))

/// An entry of the log is a tuple. One item names the method that wrote it, and another holds the message's arguments.
let private requests (kind: string) (entry: ITuple) =
    let items = List.init entry.Length (fun i -> entry[i])

    [
        if
            items
            |> List.exists (fun item -> item = box "ControlChannelLoop" || item = box "ShellChannelLoopAsync")
        then
            for item in items do
                match item with
                | :? (objnull array) as arguments ->
                    for text in arguments |> Seq.map string |> Seq.filter _.Contains($"\"msg_type\":\"%s{kind}\"") do
                        nonNull (JsonNode.Parse text)
                | _ -> ()
    ]

type private Listener(kind: string, act: JsonNode -> unit) =
    member _.OnEntry(entry: 'Entry) : unit =
        match box entry with
        | :? ITuple as tuple -> List.iter act (requests kind tuple)
        | _ -> ()

/// Acts on each request of one kind, such as "interrupt_request". Outside Jupyter there are none.
let listen (kind: string) (act: JsonNode -> unit) : unit =
    let listener = Listener(kind, act)
    let onEntry = nonNull (typeof<Listener>.GetMethod(nameof listener.OnEntry, anyMember))

    for logger in Option.toList (kernelType "Pocket.Logger") do
        let posted = nonNull (logger.GetEvent "Posted")
        let handler = nonNull posted.EventHandlerType

        posted.AddEventHandler(
            null,
            onEntry.MakeGenericMethod(handler.GenericTypeArguments).CreateDelegate(handler, listener)
        )
