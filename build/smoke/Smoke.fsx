// Uses the packages as a stranger would: outside the checkout, with an empty package cache.
// One directive, or each would load its own copy of the files that they share.
#load "../Dependencies.fsx" "../notebooks/Kernel.fsx" "../../src/ClosureModel.FSharp/Charts/Browser.fs"

open System
open System.IO
open System.IO.Compression
open System.Text.RegularExpressions
open Command

let private packages = inRepository "artifacts/packages"

let private expect (what: string) (holds: bool) =
    if holds then printfn $"  %s{what}" else fail $"Not so: %s{what}."

let private dependenciesOf (name: string) =
    use package = ZipFile.OpenRead(Directory.GetFiles(packages, name + ".*.nupkg") |> Array.exactlyOne)

    for file in [ "README.md"; "LICENSE"; $"lib/net10.0/%s{name}.xml" ] do
        if isNull (package.GetEntry file) then
            fail $"The package %s{name} lacks %s{file}."

    use nuspec = new StreamReader(package.GetEntry(name + ".nuspec").Open())

    set
        [
            for found in Regex.Matches(nuspec.ReadToEnd(), "<dependency id=\"(.*?)\"") -> found.Groups[1].Value
        ]

let private checkContents () =
    dependenciesOf "ClosureModel.CSharp" = set [ "MathNet.Numerics"; "PureHDF" ]
    |> expect "the core needs only Math.NET and PureHDF"

    dependenciesOf "ClosureModel.FSharp" = set [ "ClosureModel.CSharp"; "FSharp.Core"; "Plotly.NET" ]
    |> expect "the facade adds only FSharp.Core and Plotly.NET"

    (dependenciesOf "ClosureModel.Interactive").Contains "Microsoft.DotNet.Interactive"
    |> expect "the notebook package needs .NET Interactive"

/// Has a command run in the folder, with a package cache and a tool cache of its own.
let private isolated (folder: string) : Command -> Command =
    inFolder folder
    >> withVariable "NUGET_PACKAGES" (Path.Combine(folder, "cache"))
    >> withVariable "DOTNET_CLI_HOME" folder

/// Copies one of the files beside this script, with the packages' folder filled in.
let private place (folder: string) (name: string) (target: string) =
    let text = File.ReadAllText(Path.Combine(__SOURCE_DIRECTORY__, name + ".template"))
    let path = Path.Combine(folder, target, name)
    write path (text.Replace("PACKAGES", Path.Combine(folder, "packages")).Replace("FEED", Dependencies.feed.Value))
    path

let private script folder =
    let output =
        dotnet [ "fsi"; place folder "plot.fsx" "" ]
        |> isolated folder
        |> withVariable "NoWarn" "NU1605"
        |> read

    expect "the manual's setting leaves a script no warning" (not (output.Contains "warning"))
    expect "a script solves" (output.Contains "Steady profile")
    expect "its chart draws" (File.ReadAllText(Path.Combine(folder, "profiles.svg")).Contains "js-line")

let private notebook folder =
    copy (inRepository ".config/dotnet-tools.json") (Path.Combine(folder, ".config", "dotnet-tools.json"))
    dotnet [ "tool"; "restore" ] |> isolated folder |> read |> ignore
    let outputs = place folder "plot.dib" "" |> Dib.read |> Kernel.runAlone (isolated folder)
    let html = List.concat outputs |> List.map _.Text |> String.concat "\n"
    let page = ClosureModel.Browser.render ("<meta charset=\"utf-8\">" + html)
    expect "a notebook's formatters load by themselves" (page.Contains ">steady state</td>")
    expect "its chart draws with no network" (page.Contains "<path class=\"js-line\"")

let private console folder =
    place folder "Program.cs" "console" |> ignore

    let output =
        dotnet [ "run"; "--project"; place folder "Console.csproj" "console" ]
        |> isolated folder
        |> read

    expect "a C# program solves" (output.Contains "Steady profile")
    expect "it finds the parsers inside the core's package" (output.Contains "variables along z")

let private git arguments =
    command "git" arguments |> read |> ignore

/// This repository or, for sources that came as an archive, a new one that holds them.
let private repository (folder: string) =
    if Path.Exists(inRepository ".git") then
        root
    else
        let made = Path.Combine(folder, "sources.git")
        let onSources = [ "--git-dir"; made; "--work-tree"; root; "-c"; "user.name=smoke"; "-c"; "user.email=" ]
        git [ "init"; "--quiet"; "--bare"; made ]
        git (onSources @ [ "add"; "--all" ])
        git (onSources @ [ "commit"; "--quiet"; "--message"; "Sources" ])
        made

let private clone (folder: string) =
    let checkout = Path.Combine(folder, "a clone")
    git [ "clone"; "--quiet"; Uri(repository folder).AbsoluteUri; checkout ]
    dotnet [ "fsi"; "build.fsx"; "build" ] |> inFolder checkout |> read |> ignore
    printfn "  the last commit builds in a folder with a space in its name"

main (fun _ ->
    ClosureModel.Browser.find () |> Result.defaultWith fail |> ignore
    checkContents ()
    let folder = Directory.CreateTempSubdirectory("closuremodel-smoke-").FullName

    for package in Directory.GetFiles packages do
        copy package (Path.Combine(folder, "packages", Path.GetFileName package))

    place folder "nuget.config" "" |> ignore

    try
        [ clone; (fun folder -> [ script; notebook; console ] |> List.iter (fun trial -> trial folder)) ]
        |> inParallel (fun trial -> trial folder)
    with BuildException reason ->
        fail $"%s{reason}\nThe files are in %s{folder}."

    // Git makes its objects read-only, and Windows will not delete them so.
    for file in Directory.GetFiles(folder, "*", SearchOption.AllDirectories) do
        File.SetAttributes(file, FileAttributes.Normal)

    Directory.Delete(folder, true))
