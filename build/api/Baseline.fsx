// Compares the public API with its record. It loads the built assemblies, so it runs in a process of its own.
#load "Ledger.fs" "Surface.fsx"

open System.IO
open Command
open Surface

let private path = inRepository "build/api/baseline.txt"

let private current =
    set
        [
            for t in publicTypes () do
                $"%s{t.Package} | %s{t.Name} | %s{t.Declaration.Signature}"

                for item in t.Members do
                    $"%s{t.Package} | %s{t.Name} | %s{item.Signature}"
        ]

let private recorded = set (File.ReadAllLines path)

/// The releases that have no tag and every tagged one, so that a line deleted from the record is still owed.
let private released =
    let git arguments =
        if Path.Exists(inRepository ".git") then
            attempt (command "git" arguments)
        else
            1, ""

    let lines (code, output: string) =
        if code = 0 then
            output.ReplaceLineEndings("\n").Split '\n' |> Array.filter ((<>) "")
        else
            [||]

    Array.append [| "467f9e3"; "6b65fcc"; "0062074" |] (lines (git [ "tag"; "--list"; "v*"; "--merged" ]))
    |> Seq.collect (fun release -> lines (git [ "show"; $"%s{release}:build/api/baseline.txt" ]))
    |> set

let private grown () =
    match Ledger.record (recorded + released) current with
    | Ok lines -> lines
    | Error gone ->
        gone |> Set.iter (eprintfn "BROKEN      %s")
        fail "These were promised, and programs may use them. Put them back: the public API only grows."

let private check () =
    let added = grown () - recorded
    added |> Set.iter (eprintfn "UNRECORDED  %s")

    if not added.IsEmpty then
        fail "The public API has names that its baseline lacks. If that is meant: dotnet fsi build.fsx api record"

    printfn $"The public API matches its baseline (%d{current.Count} entries, %d{released.Count} seen in releases)."

main (function
    | [] -> check ()
    | [ "record" ] -> write path (String.concat "\n" (grown ()) + "\n")
    | _ -> fail "Usage: dotnet fsi build.fsx api [record]")
