/// Runs other programs, without a shell.
module Command

#load "Platform.fs"

open System
open System.Diagnostics
open System.IO

/// A failure that the user can act on. It is reported without a stack trace.
exception BuildException of reason: string

let fail (reason: string) : 'T = raise (BuildException reason)

let root = Path.GetFullPath(Path.Combine(__SOURCE_DIRECTORY__, ".."))

/// The full path of a file, given from the top of the repository.
let inRepository (path: string) : string = Path.GetFullPath(path, root)

type Command =
    {
        Program: string
        Arguments: string list
        Folder: string
        Variables: (string * string) list
    }

let command (program: string) (arguments: string list) : Command =
    { Program = program; Arguments = arguments; Folder = root; Variables = [] }

let dotnet (arguments: string list) : Command = command "dotnet" arguments

let inFolder (folder: string) (command: Command) : Command = { command with Folder = folder }

let withVariable (name: string) (value: string) (command: Command) : Command =
    { command with Variables = (name, value) :: command.Variables }

let private describe command =
    String.Join(' ', command.Program :: command.Arguments)

let private start captured command =
    let info =
        ProcessStartInfo(
            Platform.program command.Program,
            command.Arguments,
            WorkingDirectory = command.Folder,
            RedirectStandardInput = captured,
            RedirectStandardOutput = captured,
            RedirectStandardError = captured
        )

    if captured then
        info.StandardOutputEncoding <- Text.Encoding.UTF8

    for name, value in command.Variables do
        info.Environment[name] <- value

    try
        Process.Start info
    with :? ComponentModel.Win32Exception as error ->
        fail $"Cannot start %s{command.Program}: %s{error.Message}"

/// Starts a command whose input and output are the caller's to write and read.
let converse (command: Command) : Process = start true command

/// Runs a command on this console, and fails if it does.
let run (command: Command) : unit =
    use child = start false command
    child.WaitForExit()

    if child.ExitCode <> 0 then
        fail $"'%s{describe command}' exited with %d{child.ExitCode}."

/// Runs a command quietly, and gives its exit code and all that it wrote.
let attempt (command: Command) : int * string =
    use child = start true command
    child.StandardInput.Close()
    let errors = child.StandardError.ReadToEndAsync()
    let output = child.StandardOutput.ReadToEnd()
    child.WaitForExit()
    child.ExitCode, output + errors.Result

/// Runs a command quietly and gives its output, which is shown only if it fails.
let read (command: Command) : string =
    match attempt command with
    | 0, output -> output
    | code, output ->
        let advice = defaultArg (Platform.lockedFileAdvice output) ""
        fail ($"%s{output}\n'%s{describe command}' exited with %d{code}. %s{advice}".TrimEnd())

/// Does the jobs two at a time, in order, and then reports every one that failed.
let inParallel (job: 'T -> unit) (items: 'T list) : unit =
    let guarded item =
        async {
            try
                job item
                return None
            with BuildException reason ->
                return Some reason
        }

    match Async.Parallel(List.map guarded items, 2) |> Async.RunSynchronously |> Array.choose id with
    | [||] -> ()
    | reasons -> fail (String.concat "\n\n" reasons)

/// The matching files at any depth of a folder of the repository, in order. Jupyter leaves a copy beside any file
/// that it opens, such as a page of the manual, and those do not count.
let filesUnder (pattern: string) (folder: string) : string list =
    Directory.GetFiles(inRepository folder, pattern, SearchOption.AllDirectories)
    |> List.ofArray
    |> List.filter (fun path -> Path.GetFileName(Path.GetDirectoryName path) <> ".ipynb_checkpoints")
    |> List.sort

/// Makes a folder, or empties it, and gives its full path.
let emptyFolder (path: string) : string =
    let folder = inRepository path

    if Directory.Exists folder then
        Directory.Delete(folder, true)

    Directory.CreateDirectory(folder).FullName

/// Writes a file, making its folder if need be.
let write (path: string) (text: string) : unit =
    Directory.CreateDirectory(Path.GetDirectoryName path) |> ignore
    File.WriteAllText(path, text)

/// Copies a file, making the target's folder if need be.
let copy (source: string) (target: string) : unit =
    Directory.CreateDirectory(Path.GetDirectoryName target) |> ignore
    File.Copy(source, target, true)

/// Runs a script's work on its arguments, and turns a failure into a message and an exit code.
let main (work: string list -> unit) : unit =
    try
        work (List.ofArray fsi.CommandLineArgs[1..])
    with BuildException reason ->
        eprintfn $"%s{reason}"
        exit 1
