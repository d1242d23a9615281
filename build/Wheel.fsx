/// Writes Python's package. A wheel is only a zip with a list of its files, so this needs no Python.
module Wheel

#load "Command.fsx"

open System
open System.Diagnostics
open System.IO
open System.IO.Compression
open System.Security.Cryptography
open System.Xml.Linq
open Command

let private source = inRepository "src/ClosureModel.Python"

let private text (lines: string list) =
    Text.Encoding.UTF8.GetBytes(String.concat "\n" lines + "\n")

let private metadata (version: string) =
    [
        "Metadata-Version: 2.1"
        "Name: closuremodel"
        $"Version: %s{version}"
        "Summary: The turbulence closure of Kulenthirarajah and Garaud (2018). It needs the .NET 10 runtime."
        "License: MIT"
        "Requires-Python: >=3.11"
        "Requires-Dist: numpy>=1.24"
        "Requires-Dist: pythonnet>=3.0.5,<4"
        // An earlier one cannot find .NET 10.
        "Requires-Dist: clr-loader>=0.2.8"
        "Provides-Extra: pandas"
        "Requires-Dist: pandas; extra == \"pandas\""
    ]

/// The wheel carries the core's dependencies, whose licence asks for their notices.
let private notices (assemblies: string list) =
    let licence = File.ReadAllText(inRepository "LICENSE")

    [
        "These parts are also under the MIT licence."
        for path in assemblies do
            if not (Path.GetFileName(path).StartsWith "ClosureModel") then
                $"%s{Path.GetFileName path}: %s{FileVersionInfo.GetVersionInfo(path).LegalCopyright}"
        ""
        licence[licence.IndexOf "Permission" ..]
    ]

/// Needs a build of the core, and gives the wheel's path.
let writeTo (folder: string) : string =
    let core = emptyFolder "artifacts/wheel/core"

    dotnet [ "publish"; "src/ClosureModel.CSharp"; "--no-build"; "--output"; core ]
    |> read
    |> ignore

    dotnet [ "fsi"; "build/PythonStubs.fsx"; core ] |> read |> ignore
    let assemblies = filesUnder "*.dll" core
    let settings = XDocument.Load(inRepository "src/Directory.Build.props")
    let version = (settings.Descendants(XName.Get "Version") |> Seq.exactlyOne).Value
    let info = $"closuremodel-%s{version}.dist-info"

    let files =
        [
            for path in filesUnder "*.py" source @ filesUnder "py.typed" source do
                Path.GetRelativePath(source, path).Replace('\\', '/'), File.ReadAllBytes path
            "closuremodel/__init__.pyi", File.ReadAllBytes(Path.Combine(core, "__init__.pyi"))
            for path in
                Path.Combine(source, "runtimeconfig.json")
                :: Path.Combine(core, "docs.json")
                :: assemblies do
                $"closuremodel/core/%s{Path.GetFileName path}", File.ReadAllBytes path
            $"%s{info}/LICENSE", File.ReadAllBytes(inRepository "LICENSE")
            $"%s{info}/NOTICE", text (notices assemblies)
            $"%s{info}/METADATA", text (metadata version)
            $"%s{info}/WHEEL",
            text [ "Wheel-Version: 1.0"; "Generator: build.fsx"; "Root-Is-Purelib: true"; "Tag: py3-none-any" ]
        ]

    let record =
        [
            for name, bytes in files do
                let hash = Buffers.Text.Base64Url.EncodeToString(ReadOnlySpan(SHA256.HashData bytes))
                $"%s{name},sha256=%s{hash},%d{bytes.Length}"
            $"%s{info}/RECORD,,"
        ]

    let path = Path.Combine(folder, $"closuremodel-%s{version}-py3-none-any.whl")
    use wheel = ZipFile.Open(path, ZipArchiveMode.Create)

    for name, bytes in files @ [ ($"%s{info}/RECORD", text record) ] do
        use entry = wheel.CreateEntry(name).Open()
        entry.Write(bytes, 0, bytes.Length)

    path
