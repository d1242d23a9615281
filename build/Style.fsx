/// Formats and lints all code, tests and scripts too.
module Style

#load "Command.fsx"

open System.IO
open Command

let format () : unit =
    run (dotnet [ "format"; "whitespace"; "--folder"; "--exclude"; "artifacts" ])
    run (dotnet [ "fantomas"; "." ])

let private lintFSharp target =

    dotnet [ "fsharplint"; "lint"; target ]

/// Needs a build. The .NET analyzers have run by then, since their warnings are errors.
let lint () : unit =
    let projects = [ "src"; "tests" ] |> List.collect (filesUnder "*.fsproj")

    let scripts =
        [ "build"; "notebooks"; "src" ]
        |> List.map (fun folder -> Path.Combine(folder, "**", "*.fsx"))

    [
        yield! projects |> List.rev |> List.map lintFSharp
        yield! "build.fsx" :: scripts |> List.map lintFSharp
        dotnet [ "format"; "--verify-no-changes"; "--no-restore" ]
        dotnet [ "fantomas"; "--check"; "." ]
    ]
    |> inParallel (read >> ignore)

    printfn "Format and lint: no findings."
