// Usage: dotnet fsi build.fsx TARGET. With no target it lists them.
// One directive, or each would load its own copy of the files that they share.
#load "build/Native.fsx" "build/Notebooks.fsx" "build/PythonChecks.fsx" "build/Style.fsx" "build/Wheel.fsx"

open System.IO
open Command

let compile (project: string) =
    Dependencies.restore ()
    printfn $"Building %s{project}"
    dotnet [ "build"; project; "--configuration"; "Release" ] |> read |> ignore

/// The three packages' projects, which is all that notebooks and scripts need.
let compileLibrary () = compile "src/ClosureModel.Interactive"

let compileAll () = compile "ClosureModel.slnx"

let launch (project: string) arguments =
    compile project
    run (dotnet ($"%s{project}/bin/Release/net10.0/%s{Path.GetFileName project}.dll" :: arguments))

let script (path: string) arguments =
    compileLibrary ()
    run (dotnet ("fsi" :: path :: arguments))

let cover () =
    Notebooks.figures []
    run (dotnet [ "fsi"; "build/Cover.fsx" ])

let pack () =
    compileLibrary ()
    let folder = emptyFolder "artifacts/packages"

    for project in [ "CSharp"; "FSharp"; "Interactive" ] do
        dotnet [ "pack"; $"src/ClosureModel.%s{project}"; "--no-build"; "--output"; folder ]
        |> read
        |> ignore

    Wheel.writeTo folder |> ignore
    printfn $"The packages are in %s{folder}"

let python arguments =
    compile "src/ClosureModel.CSharp"
    PythonChecks.check (Wheel.writeTo (emptyFolder "artifacts/wheel")) arguments

let smoke () =
    pack ()
    run (dotnet [ "fsi"; "build/smoke/Smoke.fsx" ])

let clients () = script "build/native/Clients.fsx" []

let browser (arguments: string list) =
    Notebooks.figures []
    let tools = Directory.CreateDirectory(inRepository "artifacts/browser").FullName
    command "npm" [ "install"; "--prefix"; tools; "playwright-core@1.66.1" ] |> read |> ignore

    for check in (if arguments.IsEmpty then [ "site"; "lab" ] else arguments) do
        command "node" [ $"build/browser/%s{check}.js" ]
        |> withVariable "NODE_PATH" (Path.Combine(tools, "node_modules"))
        |> withVariable ClosureModel.Browser.Setting (ClosureModel.Browser.find () |> Result.defaultWith fail)
        |> run

let native = Dependencies.restore >> Native.publish

let targets: (string * string * (string list -> unit)) list =
    [
        "figures", "make the figures and the site; 'figures 8' or 'figures tanh' runs one notebook", Notebooks.figures
        "alone", "check each notebook, its prose and its fits in a kernel of its own", Notebooks.checkAlone
        "browser", "use the site and JupyterLab in a browser; 'browser site' or 'browser lab' does one", browser
        "test", "run the tests; further arguments go to Expecto", launch "tests/ClosureModel.Tests"
        "build", "restore and compile everything", ignore >> compileAll
        "bench", "run the benchmarks; further arguments go to them", launch "benchmarks/ClosureModel.Benchmarks"
        "dns", "show the simulations of notebooks/data; 'dns NAME' runs one", script "notebooks/data/campaign.fsx"
        "samples", "run the code samples of the README and the docs", ignore >> compileLibrary >> Samples.runAll
        "cover", "draw the README's picture again; needs a browser", ignore >> cover
        "format", "format all code", ignore >> Dependencies.restore >> Style.format
        "lint", "check format and lint", ignore >> compileAll >> Style.lint
        "api", "check the public API against its baseline; 'api record' adds to that", script "build/api/Baseline.fsx"
        "pack", "write the three NuGet packages and Python's wheel to artifacts/packages", ignore >> pack
        "smoke", "use the packages from an empty folder; needs git and a browser", ignore >> smoke
        "python", "lint all Python, install the wheel, and run its samples and tests", python
        "native", "build the library for C, Fortran and Python into artifacts/native", ignore >> native
        "clients", "call that library from gcc, gfortran and python3", ignore >> native >> clients
        "update", "resolve paket.dependencies afresh", ignore >> Dependencies.update
    ]

let listTargets () =
    printfn "Usage: dotnet fsi build.fsx TARGET\n"

    for name, purpose, _ in targets do
        printfn $"  %-10s{name}%s{purpose}"

main (function
    | [] -> listTargets ()
    | name :: arguments ->
        match targets |> List.tryFind (fun (target, _, _) -> target = name) with
        | Some(_, _, action) -> action arguments
        | None ->
            listTargets ()
            fail $"\nThere is no target '%s{name}'.")
