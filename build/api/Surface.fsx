/// The public API of the built assemblies. Both the reference and the baseline are made from it.
module Surface

#load "../Command.fsx"
#load "Signatures.fsx"

open System
open System.IO
open System.Reflection
open System.Xml.Linq
open Command
open Signatures

type Entry = { Member: string; Signature: string; Doc: XElement option; IsHidden: bool }

type PublicType = { Name: string; Package: string; Declaration: Entry; Members: Entry list }

let private isModule (t: Type) = Reflection.FSharpType.IsModule t

// fsharplint:disable-next-line EnsureTailCallDiagnosticsInRecursiveFunctions
let rec private sourceName (t: Type) =
    let name = t.Name.Split('`')[0]
    let own = if isModule t && name.EndsWith "Module" then name[.. name.Length - 7] else name
    if t.IsNested then $"%s{sourceName t.DeclaringType}.%s{own}" else own

let private declaration isFSharp (t: Type) =
    let kind =
        if isModule t then "module"
        elif isFSharp then "type"
        elif t.IsEnum then "enum"
        elif t.IsValueType then "struct"
        elif t.IsInterface then "interface"
        elif t.IsAbstract && t.IsSealed then "static class"
        elif t.IsAbstract then "abstract class"
        elif t.IsSealed then "sealed class"
        else "class"

    let parents =
        [
            if t.IsClass && t.BaseType <> typeof<obj> then
                t.BaseType
            if not (isFSharp || t.IsEnum) then
                yield! t.GetInterfaces() |> Seq.filter _.IsVisible
        ]
        |> List.map csharpType

    let name =
        if not t.IsGenericType then sourceName t
        elif isFSharp then fsharpType false t
        else csharpType t

    $"%s{kind} %s{name}"
    + (if parents.IsEmpty then "" else " : " + String.Join(", ", parents))

/// What a person wrote: no accessors, and none of the members that records and unions come with.
let private isWritten (item: MemberInfo) =
    match item with
    | :? Type -> false
    | :? PropertyInfo -> true
    | :? MethodInfo as method when method.IsSpecialName && not (method.Name.StartsWith "op_") -> false
    | :? FieldInfo as field -> not field.IsSpecialName
    | _ -> not (hasAttribute "CompilerGenerated" item.CustomAttributes)

let private typesOf (package: string) =
    // The facade's folder also holds the core and every dependency.
    let project = if package = "ClosureModel.CSharp" then "ClosureModel.FSharp" else package
    let path = inRepository $"src/%s{project}/bin/Release/net10.0/%s{package}.dll"
    let isFSharp = package <> "ClosureModel.CSharp"

    let assembly = Assembly.LoadFrom path
    let commentOf = commentsOf assembly

    let entry signature (item: MemberInfo) =
        {
            Member = if item :? Type || item :? ConstructorInfo then "" else item.Name
            Signature = signature
            Doc = commentOf item
            IsHidden = hasAttribute "EditorBrowsable" item.CustomAttributes
        }

    let declared =
        BindingFlags.Public
        ||| BindingFlags.Instance
        ||| BindingFlags.Static
        ||| BindingFlags.DeclaredOnly

    [
        for t in assembly.GetExportedTypes() do
            {
                Name = sourceName t
                Package = package
                Declaration = entry (declaration isFSharp t) t
                Members =
                    [
                        for item in t.GetMembers declared |> Seq.filter isWritten |> Seq.sortBy _.MetadataToken ->
                            entry (if isFSharp then fsharpMember item else csharpMember item) item
                    ]
            }
    ]

let publicTypes () : PublicType list =
    [ "ClosureModel.FSharp"; "ClosureModel.CSharp"; "ClosureModel.Interactive" ]
    |> List.collect typesOf

let referent: XElement -> string = Signatures.referent
