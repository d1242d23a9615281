// Compares the public API with its record. It loads the built assemblies, so it runs in a process of its own.
#load "Surface.fsx"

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

let private check () =
    let recorded = set (File.ReadAllLines path)

    for line in recorded - current do
        eprintfn $"BROKEN      %s{line}"

    for line in current - recorded do
        eprintfn $"UNRECORDED  %s{line}"

    if recorded <> current then
        fail "The public API differs from its baseline. If that is meant: dotnet fsi build.fsx api record"

    printfn $"The public API matches its baseline (%d{current.Count} entries)."

main (function
    | [] -> check ()
    | [ "record" ] -> write path (String.concat "\n" current + "\n")
    | _ -> fail "Usage: dotnet fsi build.fsx api [record]")
