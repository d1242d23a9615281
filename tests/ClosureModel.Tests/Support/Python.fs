/// Python, for the tests that use a real client.
module ClosureModel.Tests.Python

open System
open System.Diagnostics
open System.IO

let private run (program: string) (arguments: string list) =
    let start =
        ProcessStartInfo(program, arguments, RedirectStandardOutput = true, RedirectStandardError = true)

    try
        use child = Process.Start start
        let errors = child.StandardError.ReadToEndAsync()
        let output = child.StandardOutput.ReadToEnd()
        child.WaitForExit()
        child.ExitCode = 0, output + errors.Result
    with :? ComponentModel.Win32Exception as error ->
        false, error.Message

/// A Python with these modules, which gives whether it succeeded and what it printed. With none the test is skipped.
let having (modules: string list) (debianPackages: string) : string list -> bool * string =
    let probe = "import importlib.util as u, sys; sys.exit(not all(map(u.find_spec, sys.argv[1:])))"

    let found =
        [
            // Debian's packages belong to its own Python, which may not be the first on the path.
            for folder in Environment.GetEnvironmentVariable("PATH").Split Path.PathSeparator do
                for name in [ "python3"; "python.exe" ] -> Path.Combine(folder, name)
        ]
        |> List.filter File.Exists
        |> List.tryFind (fun python -> fst (run python ([ "-c"; probe ] @ modules)))

    if found.IsNone then
        Drawn.lacking $"Python lacks one of %A{modules}. On Debian, install %s{debianPackages}."

    run found.Value
