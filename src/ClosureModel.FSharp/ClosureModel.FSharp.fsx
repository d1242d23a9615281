// Makes F# Interactive print each of the library's values as its own few lines, not as a dump of its properties.
// F# Interactive loads this file by itself from the package. It is harmless in a notebook, which has no `fsi`.
module internal ClosureModelPrinting

open System

[<StructuredFormatDisplay("{Text}")>]
type Printed = { Text: string }

let private print (value: obj) : obj =
    match value with
    | :? Plotly.NET.GenericChart -> { Text = "<chart: pass it to Plot.show or Plot.save>" }
    | null -> null
    | :? ClosureModel.Parameter as parameter -> { Text = ClosureModel.Parameter.name parameter }
    | _ when value.GetType().Assembly <> typeof<ClosureModel.Case>.Assembly -> null
    | _ when value.ToString() = value.GetType().ToString() -> null
    | _ -> { Text = value.ToString() }

match Type.GetType "FSharp.Compiler.Interactive.Settings, FSharp.Compiler.Interactive.Settings" with
| null -> ()
| settings ->
    let session = settings.GetProperty("fsi").GetValue null
    let add = session.GetType().GetMethod("AddPrintTransformer").MakeGenericMethod typeof<obj>
    add.Invoke(session, [| print |]) |> ignore
