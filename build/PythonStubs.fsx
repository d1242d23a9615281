// Writes Python's stubs and docstrings, from the core's assembly and its XML comments, into the assembly's folder.
// It loads that assembly, so it runs in a process of its own. Usage: dotnet fsi PythonStubs.fsx FOLDER
#load "api/Signatures.fsx"

// These walk shallow trees, so they need no tail calls.
// fsharplint:disable EnsureTailCallDiagnosticsInRecursiveFunctions

open System
open System.IO
open System.Reflection
open System.Text.RegularExpressions
open System.Xml.Linq

let private folder = fsi.CommandLineArgs[1]
let private core = Assembly.LoadFrom(Path.Combine(folder, "ClosureModel.CSharp.dll"))
let private comments = Signatures.commentsOf core
let private commas (items: string seq) = String.Join(", ", items)

let rec private words (node: XNode) : string =
    match node with
    | :? XText as text -> Regex.Replace(text.Value, @"\s+", " ")
    | :? XElement as element ->
        let inner = (element.Nodes() |> Seq.map words |> String.concat "").Trim()

        match element.Name.LocalName with
        | "see"
        | "paramref" -> Signatures.referent element
        | "remarks" -> $"\n\n%s{inner}"
        | "param" -> $"\n\n%s{Signatures.referent element}: %s{inner}"
        | "returns" -> $"\n\nReturns: %s{inner}"
        | "exception" -> ""
        | _ -> inner
    | _ -> ""

let private doc (item: MemberInfo) =
    comments item |> Option.map words |> Option.defaultValue ""

/// Within a class a property may hide a type, as a profile's Case does, so each type is named through the module.
let rec private hint (isGiven: bool) (t: Type) : string =
    let parts isGiven =
        t.GetGenericArguments() |> Array.map (hint isGiven)

    match t.Name.Split('`')[0] with
    | _ when t.IsByRef -> hint isGiven (t.GetElementType())
    | _ when t.IsGenericParameter -> "Any"
    | "Double" -> "float"
    | "Int32"
    | "Int64" -> "int"
    | "Boolean" -> "bool"
    | "Void" -> "None"
    | "String" -> if isGiven then "str | PathLike[str]" else "str"
    | "Char"
    | "Encoding" -> "str"
    | "TimeSpan" -> "timedelta"
    | "Nullable" -> parts isGiven |> Array.head |> sprintf "%s | None"
    | "ValueTuple" -> $"tuple[%s{commas (parts isGiven)}]"
    | "IProgress" -> $"Callable[[%s{commas (parts false)}], object]"
    | "Func" ->
        $"Callable[[%s{commas (parts (not isGiven) |> Array.rev |> Array.tail |> Array.rev)}], %s{Array.last (parts isGiven)}]"
    | "Formula" when isGiven -> "_cm.Formula | float"
    | name when t.Assembly = core && not t.IsArray ->
        if t.IsEnum && isGiven then $"_cm.%s{name} | str" else $"_cm.%s{name}"
    | _ ->
        let sequence = if t.Name = "IEnumerable`1" then t else t.GetInterface "IEnumerable`1"

        match sequence |> Option.ofObj |> Option.map (_.GetGenericArguments() >> Array.head) with
        | Some item when item.Name.StartsWith "ValueTuple" && isGiven -> "Iterable[Any]"
        | Some item when isGiven -> $"Iterable[%s{hint true item}]"
        | Some item when item = typeof<float> -> "NDArray[float64]"
        | Some item -> $"list[%s{hint false item}]"
        | None -> "Any"

let private orNone (state: NullabilityInfo) (text: string) =
    if state.ReadState = NullabilityState.Nullable && not (text.EndsWith "| None") then
        text + " | None"
    else
        text

let private ofParameter isGiven (parameter: ParameterInfo) =
    hint isGiven parameter.ParameterType |> orNone (NullabilityInfoContext().Create parameter)

let private ofProperty isGiven (property: PropertyInfo) =
    hint isGiven property.PropertyType |> orNone (NullabilityInfoContext().Create property)

let private reserved = set [ "from"; "in"; "is"; "lambda"; "None" ]

let private parameters (method: MethodBase) =
    [
        for each in method.GetParameters() do
            if not each.IsOut && each.ParameterType.Name <> "CancellationToken" then
                let name = if reserved.Contains each.Name then each.Name + "_" else each.Name
                $"""%s{name}: %s{ofParameter true each}%s{if each.IsOptional then " = ..." else ""}"""
    ]

let private result (method: MethodInfo) =
    match method.ReturnParameter :: [ yield! method.GetParameters() |> Seq.filter _.IsOut ] with
    | [ only ] -> ofParameter false only
    | all -> $"tuple[%s{all |> Seq.map (ofParameter false) |> commas}]"

let private quoted (indent: string) (text: string) =
    indent
    + "\"\"\""
    + text.Replace("\\", "\\\\").Replace("\"", "'").Replace("\n\n", "\n\n" + indent)
    + "\"\"\""

let private define (marks: string list) (name: string) (arguments: string list) (result: string) (text: string) =
    [
        for mark in marks do
            $"    @%s{mark}"
        $"    def %s{name}(%s{commas arguments}) -> %s{result}:"
        quoted "        " text
    ]

/// The overloads of each method that Python has, as _classes.py picks them.
let private methodsOf (t: Type) =
    let hidden = set [ "GetType"; "Deconstruct"; "ToString"; "Equals"; "GetHashCode" ]

    t.GetMethods()
    |> Seq.filter (fun method -> Regex.IsMatch(method.Name, "^[A-Za-z0-9]+$") && not (hidden.Contains method.Name))
    |> Seq.groupBy _.Name

let private constructors (t: Type) =
    let setting (property: PropertyInfo) =
        let isRequired = Signatures.hasAttribute "RequiredMember" property.CustomAttributes
        $"""%s{property.Name}: %s{ofProperty true property}%s{if isRequired then "" else " = ..."}"""

    let settings =
        t.GetProperties()
        |> Seq.filter (_.GetSetMethod() >> isNull >> not)
        |> Seq.map setting
        |> List.ofSeq

    let all = t.GetConstructors()

    [
        for maker in all do
            let arguments =
                if maker.GetParameters().Length = 0 && not settings.IsEmpty then
                    "*" :: settings
                else
                    parameters maker

            yield!
                define
                    (if all.Length > 1 then [ "overload" ] else [])
                    "__init__"
                    ("self" :: arguments)
                    "None"
                    (doc maker)
    ]

let private operators (t: Type) =
    [
        for net, names in
            [
                "op_Addition", "add radd"
                "op_Subtraction", "sub rsub"
                "op_Multiply", "mul rmul"
                "op_Division", "truediv rtruediv"
                "Pow", "pow rpow"
                "op_LessThan", "lt le gt ge"
                "op_UnaryNegation", "neg"
                "Abs", "abs"
            ] do
            if t.GetMethods() |> Seq.exists (fun method -> method.Name = net) then
                for name in names.Split ' ' do
                    let other = if name = "neg" || name = "abs" then "" else ", other: Any"
                    $"    def __%s{name}__(self%s{other}) -> Any: ..."
    ]

let private members (t: Type) =
    [
        yield! constructors t
        for property in t.GetProperties() |> Seq.filter (fun each -> each.GetIndexParameters().Length = 0) do
            if property.GetMethod.IsStatic then
                $"    %s{property.Name}: ClassVar[%s{ofProperty false property}]"
                quoted "    " (doc property)
            else
                yield! define [ "property" ] property.Name [ "self" ] (ofProperty false property) (doc property)
        for name, all in methodsOf t do
            for method in all do
                let marks = if Seq.length all > 1 then [ "overload" ] else []

                if method.IsStatic then
                    yield! define (marks @ [ "staticmethod" ]) name (parameters method) (result method) (doc method)
                else
                    yield! define marks name ("self" :: parameters method) (result method) (doc method)
        yield! operators t
    ]

let private stub (t: Type) =
    let parent =
        if t.IsEnum then "(StrEnum)"
        elif typeof<exn>.IsAssignableFrom t then "(RuntimeError)"
        else ""

    [
        ""
        $"class %s{t.Name.Split('`')[0]}%s{parent}:"
        quoted "    " (doc t)
        if t.IsEnum then
            for field in t.GetFields() |> Seq.filter (fun field -> field.IsLiteral && field.Name <> "None") do
                $"    %s{field.Name} = \"%s{field.Name}\""
                quoted "    " (doc field)
        else
            yield! members t
    ]

let private docstrings (t: Type) =
    let described (method: MethodInfo) =
        $"""%s{method.Name}(%s{commas (parameters method)}) -> %s{result method}""".Replace("_cm.", "")
        + "\n\n"
        + doc method

    [
        t.Name, doc t
        for property in t.GetProperties() do
            $"%s{t.Name}.%s{property.Name}", doc property
        for name, all in methodsOf t do
            $"%s{t.Name}.%s{name}", all |> Seq.map described |> String.concat "\n\n"
    ]

let private preamble =
    """from collections.abc import Callable, Iterable
from datetime import timedelta
from enum import StrEnum
from os import PathLike
from typing import Any, ClassVar, overload

from numpy import float64
from numpy.typing import NDArray

import closuremodel as _cm

from ._columns import arrays as arrays
from ._columns import frame as frame
from ._columns import mix as mix

__version__: str"""

let private types = core.GetExportedTypes() |> List.ofArray |> List.sortBy _.Name

File.WriteAllLines(Path.Combine(folder, "__init__.pyi"), preamble :: List.collect stub types)

File.WriteAllText(
    Path.Combine(folder, "docs.json"),
    Text.Json.JsonSerializer.Serialize(dict (List.collect docstrings types))
)
