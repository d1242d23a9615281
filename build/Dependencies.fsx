/// Restores and updates the dependencies.
module Dependencies

#load "Command.fsx"

open System
open System.IO
open Command

/// Paket's files name this variable and no host, so that a user's own mirror is honoured.
let feed =
    lazy
        (match Environment.GetEnvironmentVariable "NUGET_FEED" with
         | null
         | "" ->
             (read (dotnet [ "nuget"; "list"; "source"; "--format"; "short" ])).Split '\n'
             |> Array.tryFind _.StartsWith('E')
             |> Option.map (fun line -> line.Substring(line.IndexOf ' ').Trim())
             |> Option.defaultWith (fun () -> fail "No NuGet source is enabled. Enable one, or set NUGET_FEED.")
         | address -> address)

let private paket arguments =
    dotnet ("paket" :: arguments) |> read |> ignore

let private restoreTools () =
    Environment.SetEnvironmentVariable("NUGET_FEED", feed.Value)
    dotnet [ "tool"; "restore" ] |> read |> ignore

let restore () : unit =
    restoreTools ()
    paket [ "restore" ]

    // The site's script loads Markdig through one of these.
    if not (Directory.Exists(inRepository ".paket/load")) then
        paket [ "generate-load-scripts"; "--type"; "fsx"; "--framework"; "net10.0" ]

/// Resolves paket.dependencies afresh and rewrites paket.lock.
let update () : unit =
    restoreTools ()
    let lockFile = inRepository "paket.lock"

    // Paket sees the dependencies only of packages that it has downloaded, so each pass reaches one level deeper.
    let pass _ =
        paket [ "update"; "--no-install" ]
        paket [ "restore" ]
        File.ReadAllText lockFile

    try
        Seq.initInfinite pass
        |> Seq.pairwise
        |> Seq.find (fun (before, after) -> before = after)
        |> ignore
    finally
        File.WriteAllText(lockFile, File.ReadAllText(lockFile).Replace(feed.Value, "%NUGET_FEED%"))

    Directory.Delete(emptyFolder ".paket/load")
    restore ()
