/// Hashes of what each step of the figures depends on. A step is skipped only if its hash is the one that it recorded.
module Fingerprint

open System
open System.IO
open System.Security.Cryptography

let ofText (parts: string seq) : string =
    String.concat "\u0000" parts
    |> Text.Encoding.UTF8.GetBytes
    |> SHA256.HashData
    |> Convert.ToHexString

/// A user's checkpoint could take minutes to read, so a large file is known by its size and its time.
let private ofFile (path: string) =
    match FileInfo path with
    | file when not file.Exists -> "missing"
    | file when file.Length > 50_000_000L -> $"%d{file.Length} %d{file.LastWriteTimeUtc.Ticks}"
    | _ -> Convert.ToHexString(SHA256.HashData(File.ReadAllBytes path))

let ofFiles (paths: string seq) : string = paths |> Seq.map ofFile |> ofText

let private generated =
    set
        [
            ".git"
            ".idea"
            ".ipynb_checkpoints"
            ".paket"
            ".vs"
            "artifacts"
            "bin"
            "my-notebooks"
            "obj"
            "paket-files"
        ]

let private filesOf (root: string) =
    let isSource (folder: string) =
        not (generated.Contains(Path.GetFileName folder))

    [ root ]
    |> List.unfold (function
        | [] -> None
        | folder :: rest ->
            let inner = Directory.GetDirectories folder |> Seq.filter isSource |> List.ofSeq
            Some(Directory.GetFiles folder, inner @ rest))
    |> Array.concat
    |> Array.sort

let private isProse (path: string) =
    [ ".md"; ".dib"; ".html"; ".ipynb"; ".pdf"; ".svg"; ".png" ] |> List.exists path.EndsWith

/// The files of a repository, as they are when this is made.
type Sources(root: string) =
    let files =
        [| for path in filesOf root -> Path.GetRelativePath(root, path).Replace('\\', '/'), ofFile path |]

    let hash (counts: string -> bool) =
        [
            string Environment.Version
            for path, content in files do
                if counts path then
                    path + content
        ]
        |> ofText

    /// The library's sources, and the settings at the top of the repository.
    member _.Library: string =
        hash (fun path -> not (isProse path) && (path.StartsWith "src/" || not (path.Contains '/')))

    /// All that a notebook might read. So that no input is missed, this names what it leaves out.
    member _.NotebookInputs: string =
        hash (fun path ->
            let isTestCode = path.StartsWith "tests/" && path.EndsWith ".fs"

            not (
                isProse path
                || isTestCode
                || path.StartsWith "build/site/"
                || path.StartsWith "build/browser/"
            ))

    member _.Everything: string = hash (fun _ -> true)

/// The fingerprint with which a step last ended. It covers the step's outputs too, in case one is lost or replaced.
type Stamp(path: string, fingerprint: unit -> string) =
    member _.IsCurrent: bool = File.Exists path && File.ReadAllText path = fingerprint ()

    member _.Record() : unit =
        FileInfo(path).Directory.Create()
        File.WriteAllText(path, fingerprint ())
