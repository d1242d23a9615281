/// Checks all Python of the repository, and uses the wheel as a stranger would. It runs the python3 of the path.
module PythonChecks

#load "Samples.fsx"

open System.IO
open Command

let private lint () =
    let tool arguments =
        command "python3" ("-m" :: arguments) |> read |> ignore

    tool [ "ruff"; "check" ]
    tool [ "ruff"; "format"; "--check" ]
    tool [ "mypy"; "--strict"; "--cache-dir"; "artifacts/mypy"; "src/ClosureModel.Python/closuremodel" ]
    printfn "  Ruff and mypy: no findings"

/// An environment of its own takes the wheel, and borrows what the wheel depends on.
let private install (folder: string) (wheel: string) =
    let environment = Path.Combine(folder, "an environment")

    command "python3" [ "-m"; "venv"; "--system-site-packages"; "--without-pip"; environment ]
    |> read
    |> ignore

    let programs = if System.OperatingSystem.IsWindows() then "Scripts" else "bin"

    let python arguments =
        command (Path.Combine(environment, programs, "python")) arguments |> inFolder folder

    python [ "-m"; "pip"; "install"; "--no-index"; "--force-reinstall"; "--no-deps"; wheel ]
    |> read
    |> ignore

    python [ "-m"; "pip"; "install"; "--no-index"; wheel + "[pandas]" ] |> read |> ignore
    python

let private runSamples (folder: string) (python: string list -> Command) =
    let code = Samples.inPage "python" (inRepository "docs/python.md")

    if code.IsEmpty then
        fail "docs/python.md has no Python sample."

    write (Path.Combine(folder, "samples.py")) (String.concat "\n" code)
    python [ "samples.py" ] |> read |> ignore

    python [ "-m"; "mypy"; "--cache-dir"; inRepository "artifacts/mypy"; "samples.py" ]
    |> read
    |> ignore

    printfn $"  %d{code.Length} Python samples ran, and agree with the stubs"

let check (wheel: string) (arguments: string list) : unit =
    lint ()
    let folder = Directory.CreateTempSubdirectory("closuremodel-python-").FullName

    try
        let python = install folder wheel

        // These stand in for the reader's own run and model.
        for path in filesUnder "profile*" "notebooks/data/LOGS_10Msun" do
            copy path $"%s{folder}/LOGS/%s{Path.GetFileName path}"

        copy
            (inRepository "tests/ClosureModel.Tests/Data/cases/mesa-profile-gzip.data.gz")
            $"%s{folder}/profile.data.gz"

        runSamples folder python

        run (
            python (
                [ "-B"; "-m"; "pytest"; "-q"; "-p"; "no:cacheprovider"; inRepository "tests/python" ]
                @ arguments
            )
        )
    finally
        Directory.Delete(folder, true)
