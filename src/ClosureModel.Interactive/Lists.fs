/// What a notebook shows for a list or a table: its count, and a row for each of its first items.
module internal ClosureModel.Lists

open System
open System.Collections
open Microsoft.FSharp.Reflection
open Plotly.NET

[<Literal>]
let private MostRows = 20

[<Literal>]
let private MostColumns = 40

[<Literal>]
let private LongestCell = 160

let private counted (count: int) (noun: string) (shown: int) (html: string) =
    let rest = if shown < count then $"; the first %d{shown} are shown" else ""
    $"""<p>%d{count} %s{noun}%s{if count = 1 then "" else "s"}%s{rest}</p>%s{html}"""

let private shortened (text: string) =
    let line = String.Join("; ", text.Split('\n', StringSplitOptions.TrimEntries))
    if line.Length > LongestCell then line[.. LongestCell - 1] + "…" else line

let private kinds (warnings: Warning seq) =
    warnings |> Seq.map (_.Kind >> string) |> String.concat ", "

let private ofProfile (last: Profile) (warnings: Warning seq) =
    [
        "case", last.Case.Title
        "t", (if last.IsSteady then "steady" else Summary.number last.Time)
        "largest u", Summary.number (Seq.max last.U)
        "⟨u_{x}^{2}⟩", Summary.number last.Energies.Ux2
        "⟨u_{y}^{2}⟩", Summary.number last.Energies.Uy2
        "⟨u_{z}^{2}⟩", Summary.number last.Energies.Uz2
        "warnings", kinds warnings
    ]

let private ofStar (star: Star) =
    // A star refuses what it lacks, such as a tracer.
    let known (name: string) (value: unit -> float) =
        try
            [ name, Summary.number (value ()) ]
        with :? InvalidOperationException ->
            []

    [
        "star", star.Name
        if star.AgeInYears.HasValue then
            "age (years)", Summary.number star.AgeInYears.Value
        "evolved (years)", Summary.number star.EvolvedYears
        yield! known "angular momentum (g cm^{2}/s)" (fun () -> star.AngularMomentum)
        yield! known "surface tracer" (fun () -> star.SurfaceTracer.Value)
        "notes", string star.Notes.Length
    ]

/// These are plain rows of numbers, as `Table.Of` has them.
let private rowTypes = [ typeof<ZoneMixing>; typeof<Mixing>; typeof<Overshoot>; typeof<Energies> ]

/// An item as named cells. The parts of a tuple, a record, an option or a result each give their own.
// fsharplint:disable-next-line EnsureTailCallDiagnosticsInRecursiveFunctions
let rec private cells (item: objnull) : (string * string) list =
    let within (name: string) (part: objnull) =
        [
            for inner, text in cells part -> (if inner = "value" then name else $"%s{name}: %s{inner}"), text
        ]

    match item with
    | null -> [ "value", "None" ]
    | :? float as value -> [ "value", Summary.number value ]
    | :? string as text -> [ "value", shortened text ]
    | :? Parameter as parameter -> [ "value", Parameter.name parameter ]
    | :? exn as failure -> [ "failure", failure.Message ]
    | :? Profile as profile -> ofProfile profile profile.Warnings
    | :? Run as run -> ofProfile run.Final run.Warnings
    | :? DnsResult as dns -> ofProfile dns.Mean dns.Warnings |> List.filter (fst >> (<>) "t")
    | :? Star as star -> ofStar star
    | :? GenericChart -> [ "value", "a chart" ]
    | :? IEnumerable as items ->
        let first = items |> Seq.cast<objnull> |> Seq.truncate 6 |> List.ofSeq
        let texts = [ for each in List.truncate 5 first -> cells each |> List.map snd |> String.concat ", " ]

        [
            "value", shortened $"""[%s{String.concat "; " texts}%s{if first.Length > 5 then "; …" else ""}]"""
        ]
    | value ->
        let kind = value.GetType()

        if List.contains kind rowTypes then
            [
                for each in kind.GetProperties() do
                    if each.PropertyType.IsEnum || each.PropertyType.IsPrimitive then
                        yield! within each.Name (each.GetValue value)
            ]
        elif FSharpType.IsTuple kind then
            [
                for i, part in Array.indexed (FSharpValue.GetTupleFields value) do
                    yield! within (string (i + 1)) part
            ]
        elif FSharpType.IsRecord kind then
            [
                for field in FSharpType.GetRecordFields kind do
                    yield! within field.Name (field.GetValue value)
            ]
        elif FSharpType.IsUnion kind && kind.Namespace = "Microsoft.FSharp.Core" then
            FSharpValue.GetUnionFields(value, kind) |> snd |> Seq.collect cells |> List.ofSeq
        else
            [ "value", shortened (String.Format(Globalization.CultureInfo.InvariantCulture, "{0}", value)) ]

/// A list of charts is drawn, and any other is one table.
let ofItems (items: IEnumerable) : string =
    let all = items |> Seq.cast<objnull>
    let count, first = Seq.length all, all |> Seq.truncate MostRows |> List.ofSeq

    if count > 0 && first |> List.forall (fun item -> item :? GenericChart) then
        first
        |> List.map (unbox >> ChartHtml.element)
        |> String.concat ""
        |> counted count "chart" first.Length
    else
        let rows = List.map cells first
        let headings = rows |> List.collect (List.map fst) |> List.distinct |> List.truncate MostColumns

        let line (i: int) (row: (string * string) list) =
            string i
            :: [ for name in headings -> row |> List.tryFind (fst >> (=) name) |> Option.fold (fun _ -> snd) "" ]

        Summary.table ("" :: headings) (List.mapi line rows) |> counted count "item" first.Length

let ofTable (table: Table) : string =
    let columns = List.init (min MostColumns table.Names.Length) id

    let headings =
        [
            for i in columns -> table.Names[i] + (if table.Units[i] = "" then "" else $" (%s{table.Units[i]})")
        ]

    let rows =
        List.transpose [ for i in columns -> table.Cells(i, MostRows) |> Seq.map shortened |> List.ofSeq ]

    Summary.ofText table
    + (Summary.table headings rows |> counted table.RowCount "row" rows.Length)
