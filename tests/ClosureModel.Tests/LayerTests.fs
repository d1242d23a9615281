/// Reads the compiled core, to check the one-way dependencies of docs/contributing.md.
module ClosureModel.Tests.LayerTests

open Expecto
open Mono.Cecil

let private layers =
    [ "Support"; "Numerics"; "Files"; "Model"; "Column"; "Dns"; "Analysis"; "Stars"; "Campaigns" ]

let private fileOf (method: MethodDefinition) =
    method.DebugInformation.SequencePoints
    |> Seq.tryHead
    |> Option.map _.Document.Url.Replace('\\', '/')

let private topFolder (method: MethodDefinition) =
    fileOf method
    // Table's released members for each subject, which only forward.
    |> Option.filter (fun file -> not (file.EndsWith "Table.Subjects.cs"))
    |> Option.map (fun file -> file.Split '/' |> Array.skipWhile ((<>) "ClosureModel.CSharp") |> Array.item 1)
    |> Option.filter ((<>) "obj")

/// Each call in the core: the caller's folder and name, the type that it calls, and that one's folder if it is ours.
let private callsBetween (folderOf: MethodDefinition -> string option) =
    use core =
        ModuleDefinition.ReadModule(typeof<ClosureModel.Case>.Assembly.Location, ReaderParameters(ReadSymbols = true))

    [
        for caller in core.GetTypes() |> Seq.collect _.Methods |> Seq.filter _.HasBody do
            for instruction in caller.Body.Instructions do
                match folderOf caller, instruction.Operand with
                | Some folder, (:? MethodReference as callee) ->
                    let owner = callee.DeclaringType
                    let isOurs = obj.ReferenceEquals(owner.Scope, core) && not owner.IsArray
                    folder, caller.FullName, owner.FullName, (if isOurs then folderOf (callee.Resolve()) else None)
                | _ -> ()
    ]

let private calls = lazy callsBetween topFolder

[<Tests>]
let tests =
    testList
        "layers"
        [
            test "a folder calls only those above it in the map, and Dns knows only Solve of Column" {
                let crossing =
                    [
                        for folder, caller, owner, target in calls.Value do
                            match target with
                            | Some other when other <> folder -> folder, other, $"{caller} calls {owner}"
                            | _ -> ()
                    ]

                let rank folder = List.findIndex ((=) folder) layers

                let isAllowed (folder, other, call: string) =
                    rank other < rank folder
                    && ((folder, other) <> ("Dns", "Column") || call.EndsWith "ClosureModel.Solve")

                Expect.isGreaterThan crossing.Length 100 "calls between folders"
                Expect.equal (crossing |> List.filter (isAllowed >> not)) [] "calls the wrong way"
            }

            test "the engines know nothing of the rest of Dns, nor their shared parts of them" {
                let part (path: string) =
                    [ "/Dns/Spectral/"; "/Dns/Periodic/"; "/Dns/Walls/"; "/Dns/" ]
                    |> List.tryFind path.Contains

                let between = callsBetween (fileOf >> Option.bind part)

                let edges =
                    set
                        [
                            for folder, _, _, target in between do
                                yield! target |> Option.map (fun t -> folder, t) |> Option.toList
                        ]

                Expect.contains edges ("/Dns/Walls/", "/Dns/Spectral/") "the calls"

                for caller, callee in edges do
                    Expect.isTrue
                        (caller = "/Dns/" || callee = caller || callee = "/Dns/Spectral/")
                        $"{caller} calls {callee}"
            }

            test "only Files, the checkpoints of Dns, and Campaigns touch the disk" {
                let disk = [ "System.IO.File"; "System.IO.FileStream"; "System.IO.Directory"; "System.IO.StreamReader" ]

                let folders =
                    set
                        [
                            for folder, _, owner, _ in calls.Value do
                                if List.contains owner disk then
                                    folder
                        ]

                Expect.equal folders (set [ "Files"; "Dns"; "Campaigns" ]) "the folders"
            }
        ]
