/// Runs every fenced F# and C# sample of the README and the docs.
module Samples

#load "Command.fsx"

open System.IO
open System.Text.RegularExpressions
open Command

/// The blocks of one language in a page of Markdown.
let inPage (language: string) (page: string) : string list =
    [
        for block in Regex.Matches(File.ReadAllText page, $@"(?ms)^ *```%s{language}\s*?\n(.*?)^ *```") ->
            block.Groups[1].Value
    ]

/// A page's F# samples are one script, with the prelude in place of any line that loads the library.
let private runFSharp (folder: string) (page: string) =
    let code = String.concat "\n" (inPage "fsharp" page)

    let body =
        Regex.Replace(code, """(?m)^#(load ".*prelude\.fsx"|r "nuget: *ClosureModel|i "nuget:).*$""", "")

    let name = Path.GetRelativePath(root, page)
    let script = Path.Combine(folder, Regex.Replace(name, @"\W", "-") + ".fsx")
    write script $"""#load @"%s{inRepository "notebooks/prelude.fsx"}"%s{"\n"}%s{body}"""
    dotnet [ "fsi"; script ] |> inFolder folder |> read |> ignore
    printfn $"  F# samples of %s{name} ran"

/// Each C# sample is a method of its own, and one program calls them all.
let private runCSharp (folder: string) (blocks: string list) =
    let project = Path.Combine(folder, "csharp")
    let usings = Regex(@"(?m)^using (static )?[\w.]+;")

    for index, code in List.indexed blocks do
        let header = usings.Matches code |> Seq.map _.Value |> String.concat "\n"
        let body = usings.Replace(code, "")

        write
            (Path.Combine(project, $"Sample%d{index}.cs"))
            $"%s{header}\nstatic class Sample%d{index} {{ public static void Run() {{\n%s{body}}} }}\n"

    let calls = blocks |> List.mapi (fun index _ -> $"Sample%d{index}.Run();\n")
    write (Path.Combine(project, "Program.cs")) (String.concat "" calls)

    // An empty file here keeps the repository's strict settings from a user's kind of code.
    write (Path.Combine(project, "Directory.Build.props")) "<Project />"

    write
        (Path.Combine(project, "Samples.csproj"))
        $"""<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup>
    <OutputType>Exe</OutputType>
    <TargetFramework>net10.0</TargetFramework>
    <ImplicitUsings>enable</ImplicitUsings>
    <Nullable>enable</Nullable>
  </PropertyGroup>
  <ItemGroup>
    <ProjectReference Include="%s{inRepository "src/ClosureModel.CSharp/ClosureModel.CSharp.csproj"}" />
  </ItemGroup>
</Project>"""

    dotnet [ "run"; "--configuration"; "Release"; "--project"; project ]
    |> inFolder folder
    |> read
    |> ignore

    printfn $"  %d{blocks.Length} C# samples ran"

/// The samples run in a scratch folder that holds a copy of notebooks/data, so they may read those and write files.
let runAll () : unit =
    let folder = emptyFolder "artifacts/samples"
    let pages = [ inRepository "README.md"; inRepository "src/README.md" ] @ filesUnder "*.md" "docs"

    for file in filesUnder "*" "notebooks" do
        copy file (Path.Combine(folder, Path.GetRelativePath(root, file)))

    pages
    |> List.filter (inPage "fsharp" >> List.isEmpty >> not)
    |> inParallel (runFSharp folder)

    match List.collect (inPage "csharp") pages with
    | [] -> ()
    | blocks -> runCSharp folder blocks
