/// Spells compiled types and members as C# or F# source would, and as XML doc files name them.
module Signatures

// These walk shallow trees, so they need no tail calls.
// fsharplint:disable EnsureTailCallDiagnosticsInRecursiveFunctions

open System
open System.Globalization
open System.Reflection
open System.Text.RegularExpressions
open System.Xml.Linq

let private commas (items: string seq) = String.Join(", ", items)

let private bareName (t: Type) = t.Name.Split('`')[0]

let hasAttribute (name: string) (attributes: CustomAttributeData seq) : bool =
    attributes
    |> Seq.exists (fun attribute -> attribute.AttributeType.Name = name + "Attribute")

let private keywords =
    dict
        [
            typeof<float>, ("double", "float")
            typeof<float32>, ("float", "float32")
            typeof<int>, ("int", "int")
            typeof<int64>, ("long", "int64")
            typeof<uint64>, ("ulong", "uint64")
            typeof<bool>, ("bool", "bool")
            typeof<string>, ("string", "string")
            typeof<obj>, ("object", "obj")
            typeof<Void>, ("void", "unit")
            typeof<unit>, ("Unit", "unit")
        ]

let rec csharpType (t: Type) : string =
    let arguments () =
        t.GetGenericArguments() |> Seq.map csharpType |> commas

    match bareName t with
    | _ when keywords.ContainsKey t -> fst keywords[t]
    | _ when t.IsByRef -> csharpType (t.GetElementType())
    | _ when t.IsArray -> $"%s{csharpType (t.GetElementType())}[%s{String(',', t.GetArrayRank() - 1)}]"
    | "Nullable" -> arguments () + "?"
    | "ValueTuple" -> $"(%s{arguments ()})"
    | name when t.IsGenericType -> $"%s{name}<%s{arguments ()}>"
    | name -> name

/// A type in F#. Tuples and functions are bracketed where they are nested.
let rec fsharpType (nested: bool) (t: Type) : string =
    let bracket (text: string) = if nested then $"(%s{text})" else text

    let arguments () =
        t.GetGenericArguments() |> Array.map (fsharpType true)

    match bareName t with
    | _ when keywords.ContainsKey t -> snd keywords[t]
    | name when t.IsGenericParameter -> "'" + name
    | _ when t.IsArray -> fsharpType true (t.GetElementType()) + " array"
    | "FSharpFunc" -> bracket $"%s{arguments().[0]} -> %s{fsharpType false (t.GetGenericArguments()[1])}"
    | "Tuple" -> bracket (String.Join(" * ", arguments ()))
    | "FSharpOption" -> arguments().[0] + " option"
    | "FSharpList" -> arguments().[0] + " list"
    | "IEnumerable" when t.IsGenericType -> arguments().[0] + " seq"
    | name when t.IsGenericType -> $"""%s{name.Replace("FSharp", "")}<%s{commas (arguments ())}>"""
    | name -> name

let private annotated (t: Type) (nullability: NullabilityInfo) =
    let isNullable = not t.IsValueType && nullability.ReadState = NullabilityState.Nullable
    csharpType t + (if isNullable then "?" else "")

let private csharpParameter (parameter: ParameterInfo) =
    let prefix =
        if parameter.IsOut then "out "
        elif hasAttribute "ParamArray" parameter.CustomAttributes then "params "
        else ""

    let fallback =
        match parameter.HasDefaultValue, parameter.RawDefaultValue with
        | false, _ -> ""
        | true, null -> " = default"
        | true, value -> " = " + Convert.ToString(value, CultureInfo.InvariantCulture)

    let typeName = annotated parameter.ParameterType (NullabilityInfoContext().Create parameter)
    $"%s{prefix}%s{typeName} %s{parameter.Name}%s{fallback}"

let csharpMember (item: MemberInfo) : string =
    let parameters (method: MethodBase) =
        method.GetParameters() |> Seq.map csharpParameter |> commas

    let scope (method: MethodBase) =
        if method.IsStatic then "static " else ""

    match item with
    | :? ConstructorInfo as maker -> $"new %s{csharpType maker.DeclaringType}(%s{parameters maker})"
    | :? MethodInfo as method ->
        let result = annotated method.ReturnType (NullabilityInfoContext().Create method.ReturnParameter)
        $"%s{scope method}%s{result} %s{method.Name}(%s{parameters method})"
    | :? PropertyInfo as property ->
        let setter =
            match property.GetSetMethod() with
            | null -> ""
            | method when method.ReturnParameter.GetRequiredCustomModifiers().Length > 0 -> " init;"
            | _ -> " set;"

        let typeName = annotated property.PropertyType (NullabilityInfoContext().Create property)
        $"%s{scope property.GetMethod}%s{typeName} %s{property.Name} {{ get;%s{setter} }}"
    | :? FieldInfo as field when field.IsLiteral ->
        $"%s{field.Name} = %s{Convert.ToString(field.GetRawConstantValue(), CultureInfo.InvariantCulture)}"
    | :? FieldInfo as field -> $"%s{csharpType field.FieldType} %s{field.Name}"
    | _ -> item.Name

let fsharpMember (item: MemberInfo) : string =
    match item with
    | :? MethodInfo as method ->
        let isCurried = hasAttribute "CompilationArgumentCounts" method.CustomAttributes

        let parameters =
            match method.GetParameters() with
            | [||] -> "unit"
            | all ->
                all
                |> Seq.map (fun parameter -> $"%s{parameter.Name}: %s{fsharpType true parameter.ParameterType}")
                |> String.concat (if isCurried then " -> " else " * ")

        $"%s{method.Name}: %s{parameters} -> %s{fsharpType false method.ReturnType}"
    | :? PropertyInfo as property -> $"%s{property.Name}: %s{fsharpType false property.PropertyType}"
    | _ -> csharpMember item

let rec private docType (t: Type) =
    if t.IsGenericParameter then
        (if t.IsGenericMethodParameter then "``" else "`") + string t.GenericParameterPosition
    elif t.IsByRef then
        docType (t.GetElementType()) + "@"
    elif t.IsArray then
        docType (t.GetElementType()) + (if t.GetArrayRank() = 2 then "[0:,0:]" else "[]")
    elif t.IsGenericType then
        $"""%s{t.Namespace}.%s{bareName t}{{%s{t.GetGenericArguments() |> Seq.map docType |> String.concat ","}}}"""
    else
        t.FullName.Replace('+', '.')

/// The name under which the compiler files a doc comment.
let docName (item: MemberInfo) : string =
    let owner () =
        item.DeclaringType.FullName.Replace('+', '.')

    match item with
    | :? Type as t -> "T:" + t.FullName.Replace('+', '.')
    | :? MethodBase as method ->
        let arity =
            if method.IsGenericMethod then
                $"``%d{method.GetGenericArguments().Length}"
            else
                ""

        let parameters =
            match method.GetParameters() with
            | [||] -> ""
            | all -> "(" + (all |> Seq.map (_.ParameterType >> docType) |> String.concat ",") + ")"

        $"M:%s{owner ()}.%s{method.Name.Replace('.', '#')}%s{arity}%s{parameters}"
    | :? PropertyInfo -> $"P:%s{owner ()}.%s{item.Name}"
    | _ -> $"F:%s{owner ()}.%s{item.Name}"

let private attribute (name: string) (element: XElement) =
    match element.Attribute(XName.Get name) with
    | null -> ""
    | found -> found.Value

/// What a tag of a comment names: "M:ClosureModel.Solve.Steady(...)" as "Solve.Steady".
let referent (element: XElement) : string =
    Regex.Replace(attribute "cref" element, @"^.:(ClosureModel\.|System\.(\w+\.)*)?|[(`].*$", "")
    + attribute "name" element
    + attribute "langword" element

/// The doc comment of each member of an assembly, from the XML file beside it.
let commentsOf (assembly: Assembly) : MemberInfo -> XElement option =
    let docs =
        XDocument.Load(IO.Path.ChangeExtension(assembly.Location, ".xml")).Descendants(XName.Get "member")
        |> Seq.map (fun doc -> attribute "name" doc, doc)
        |> Map.ofSeq

    // The compiler leaves <inheritdoc cref="..."/> for the reader of the file to follow.
    let inherited (doc: XElement) =
        doc.Elements(XName.Get "inheritdoc").Attributes(XName.Get "cref")
        |> Seq.tryPick (fun source -> docs.TryFind source.Value)
        |> Option.defaultValue doc

    fun item -> docs.TryFind(docName item) |> Option.map inherited
