/// The requests that Jupyter sends to the kernel.
///
/// .NET Interactive drops an interrupt and a request for help, but logs each request first, so this listens to that log.
/// The kernel is no longer developed, and its version is pinned.
module internal ClosureModel.JupyterLog

open System
open System.IO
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

let fieldOf (name: string) (owner: obj) : FieldInfo =
    nonNull (owner.GetType().GetField(name, anyMember))

let read (name: string) (owner: obj) : obj =
    nonNull ((fieldOf name owner).GetValue owner)

/// The field behind a property.
let backing (property: string) : string = $"<%s{property}>k__BackingField"

/// The request of Jupyter's that is being served, if there is one.
let currentRequest () : obj option =
    kernelType "Microsoft.DotNet.Interactive.Jupyter.JupyterRequestContext"
    |> Option.bind (fun t -> (nonNull (t.GetProperty("Current", anyMember))).GetValue null |> Option.ofObj)

/// What the kernel logged before this library was loaded, if build/jupyter/kernel.json started it. The log holds every
/// cell and output, so it is then stopped and deleted. Call this before `listen`.
let takeEarlierLog () : string =
    let arguments = Environment.GetCommandLineArgs() |> Array.pairwise

    match
        arguments
        |> Array.tryFind (fun (option, path) -> option = "--log-path" && path.EndsWith ".closuremodel")
    with
    | Some(_, folder) when Directory.Exists folder ->
        for assembly in AppDomain.CurrentDomain.GetAssemblies() do
            for logger in Option.toList (Option.ofObj (assembly.GetType "Pocket.Logger")) do
                Option.ofObj (logger.GetField("Posted", anyMember)) |> Option.iter _.SetValue(null, null)

        let contents (path: string) =
            use reader = new StreamReader(new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite))
            reader.ReadToEnd()

        let text = Directory.GetFiles folder |> Array.sort |> Array.map contents |> String.concat ""

        try
            Directory.Delete(folder, true)
        with :? IOException ->
            // Windows keeps a file that is open.
            ()

        text
    | _ -> ""

/// An entry of the log is a tuple. One item names the method that wrote it, and another holds the message's arguments.
let private requests (loop: string) (kind: string) (entry: ITuple) =
    let items = List.init entry.Length (fun i -> entry[i])

    [
        if items |> List.contains (box loop) then
            for item in items do
                match item with
                | :? (objnull array) as arguments ->
                    for text in arguments |> Seq.map string |> Seq.filter _.Contains($"\"msg_type\":\"%s{kind}") do
                        nonNull (JsonNode.Parse text)
                | _ -> ()
    ]

type private Listener(loop: string, kind: string, act: JsonNode -> unit) =
    member _.OnEntry(entry: 'Entry) : unit =
        match box entry with
        | :? ITuple as tuple -> List.iter act (requests loop kind tuple)
        | _ -> ()

/// Acts on each request of one kind, such as "interrupt_request", or of every kind for "". Outside Jupyter there are none.
let listen (kind: string) (act: JsonNode -> unit) : unit =
    let loop =
        if kind = "interrupt_request" then
            "ControlChannelLoop"
        else
            "ShellChannelLoopAsync"

    let listener = Listener(loop, kind, act)
    let onEntry = nonNull (typeof<Listener>.GetMethod(nameof listener.OnEntry, anyMember))

    for logger in Option.toList (kernelType "Pocket.Logger") do
        let posted = nonNull (logger.GetEvent "Posted")
        let handler = nonNull posted.EventHandlerType

        posted.AddEventHandler(
            null,
            onEntry.MakeGenericMethod(handler.GenericTypeArguments).CreateDelegate(handler, listener)
        )
