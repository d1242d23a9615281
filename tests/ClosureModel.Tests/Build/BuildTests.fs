module ClosureModel.Tests.BuildTests

open System.IO
open Expecto
open ClosureModel.Tests.TextFiles

[<Tests>]
let tests =
    testList
        "Build"
        [
            test "the record of the API takes new names, and refuses to lose one" {
                Expect.equal (Ledger.record (set [ "a" ]) (set [ "a"; "b" ])) (Ok(set [ "a"; "b" ])) "an addition"
                Expect.equal (Ledger.record (set [ "a"; "b" ]) (set [ "a"; "c" ])) (Error(set [ "b" ])) "a change"
            }

            test "a new build replaces and deletes only its own files" {
                withPath (fun path ->
                    let made, folder = path + "-made", path + "-folder"

                    let write (place: string) (files: (string * string) list) =
                        for name, text in files do
                            File.WriteAllText(Path.Combine(Directory.CreateDirectory(place).FullName, name), text)

                    let build files =
                        write made files
                        Published.update (fun _ -> false) made folder |> List.map Path.GetFileName

                    write folder [ "mine.a", "mine"; "clash.a", "mine" ]

                    let first =
                        [ for name in [ "clash"; "plain"; "edited"; "same"; "gone"; "used" ] -> name + ".a", "1" ]

                    Expect.equal (build first) [ "clash.yours-1.a" ] "a file that was in the way"
                    write folder [ "edited.a", "edit"; "same.a", "edit"; "used.a", "edit" ]

                    Expect.equal
                        (build [ "plain.a", "2"; "edited.a", "2"; "same.a", "1" ])
                        [ "edited.yours-1.a" ]
                        "an edit"

                    Expect.equal
                        (set
                            [
                                for file in Directory.GetFiles(folder, "*.a") ->
                                    $"%s{Path.GetFileName file} %s{File.ReadAllText file}"
                            ])
                        (set
                            [
                                "mine.a mine"
                                "clash.yours-1.a mine"
                                "plain.a 2"
                                "edited.a 2"
                                "edited.yours-1.a edit"
                                "same.a edit"
                                "used.a edit"
                            ])
                        "the folder")
            }

            test "a notebook that was only run and saved is not edited" {
                let holds (cells: string) =
                    Starter.holdsOnly [ "a\nb" ] $$"""{ "cells": [ {{cells}} ] }"""

                Expect.isTrue (holds """{ "source": [ "a\n", "b" ], "outputs": [ 1 ] }, { "source": [] }""") "run"
                Expect.isFalse (holds """{ "source": "a\nb" }, { "source": "mine" }""") "with a further cell"
                Expect.isFalse (holds "{ damaged") "damaged"
            }

            test "npm is found as npm.cmd, by its full path" {
                withPath (fun path ->
                    let folder = Path.GetDirectoryName path
                    let locate = Platform.locate [ "nowhere"; folder ] [ ".exe"; ".cmd" ]

                    for name in [ "npm"; "npm.cmd" ] do
                        File.WriteAllText(Path.Combine(folder, name), "")

                    Expect.equal (locate "npm", locate "git") (Path.Combine(folder, "npm.cmd"), "git") "programs")
            }

            test "a build that cannot replace a DLL says to quit F# Interactive" {
                let locked = "error MSB3027: Could not copy \"a.dll\" to \"b.dll\". Exceeded retry count of 10."
                Expect.stringContains (Expect.wantSome (Platform.lockedFileAdvice locked) "advice") "#quit" "advice"
                Expect.isNone (Platform.lockedFileAdvice "error CS1002: ; expected") "another error"
            }
        ]
