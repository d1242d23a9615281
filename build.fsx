// Usage: dotnet fsi build.fsx TARGET. With no target it lists them.
#load "build/Command.fsx"
#load "build/Packages.fsx"

open Command

let build () =
    Packages.restore ()
    run (dotnet [ "build"; "--configuration"; "Release" ])

/// Runs the program that a project has built.
let launch (project: string) arguments =
    let name = System.IO.Path.GetFileName project
    run (dotnet ($"%s{project}/bin/Release/net10.0/%s{name}.dll" :: arguments))

let test arguments =
    build ()
    launch "tests/ClosureModel.Tests" arguments

let bench arguments =
    build ()
    launch "benchmarks/ClosureModel.Benchmarks" arguments

let dns arguments =
    build ()
    run (dotnet ("fsi" :: "notebooks/data/campaign.fsx" :: arguments))

let targets: (string * string * (string list -> unit)) list =
    [
        "build", "restore and compile everything", ignore >> build
        "test", "run the tests; further arguments go to Expecto", test
        "bench", "run the benchmarks; further arguments go to them", bench
        "dns", "dns NAME: repeat a simulation of notebooks/data", dns
        "update", "resolve paket.dependencies afresh", ignore >> Packages.update
    ]

let listTargets () =
    printfn "Usage: dotnet fsi build.fsx TARGET\n"

    for name, purpose, _ in targets do
        printfn $"  %-10s{name}%s{purpose}"

try
    match List.ofArray fsi.CommandLineArgs[1..] with
    | [] -> listTargets ()
    | name :: arguments ->
        match targets |> List.tryFind (fun (target, _, _) -> target = name) with
        | Some(_, _, action) -> action arguments
        | None ->
            listTargets ()
            fail $"\nThere is no target '%s{name}'."
with BuildFailure reason ->
    eprintfn $"%s{reason}"
    exit 1
