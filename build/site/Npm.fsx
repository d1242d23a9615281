/// The site's two libraries, which npm fetches: KaTeX sets the equations, and MiniSearch ranks a search.
module Npm

#r "System.Formats.Tar"
#load "../Command.fsx"

open System.Formats.Tar
open System.IO
open System.IO.Compression
open Command

type Package =
    {
        Name: string
        Version: string
        Folder: string
        Files: string list
        Without: string
    }

let katex: Package =
    {
        Name = "katex"
        Version = "0.19.1"
        Folder = "dist"
        Files = [ "katex.min.js"; "katex.min.css"; "*.woff2" ]
        Without = "the site's equations will need the network"
    }

let miniSearch: Package =
    {
        Name = "minisearch"
        Version = "7.2.0"
        Folder = "dist/umd"
        Files = [ "index.js" ]
        Without = "the site's search will match only whole phrases"
    }

let private download (package: Package) (cache: string) =
    command "npm" [ "pack"; $"%s{package.Name}@%s{package.Version}"; "--fetch-retries=0" ]
    |> inFolder (emptyFolder cache)
    |> read
    |> ignore

    use archive = File.OpenRead(Path.Combine(cache, $"%s{package.Name}-%s{package.Version}.tgz"))
    use unpacked = new GZipStream(archive, CompressionMode.Decompress)
    TarFile.ExtractToDirectory(unpacked, cache, true)

/// Copies a package, with its licence, to the site's folder of its name. Says whether it could.
let copyInto (site: string) (package: Package) : bool =
    let cache = inRepository $"artifacts/%s{package.Name}-%s{package.Version}"
    let top, target = Path.Combine(cache, "package"), Path.Combine(site, package.Name)
    let files = Path.Combine(top, package.Folder)

    try
        if not (Directory.Exists files) then
            download package cache

        for file in package.Files |> List.collect (fun name -> filesUnder name files) do
            copy file (Path.Combine(target, Path.GetRelativePath(files, file)))

        for licence in Directory.GetFiles(top, "LICENSE*") do
            copy licence (Path.Combine(target, "LICENSE"))

        true
    with BuildException _ ->
        printfn $"npm is missing or could not fetch %s{package.Name}, so %s{package.Without}."
        false
