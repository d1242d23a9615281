// Loads the library into F# Interactive or a notebook. Build it first: dotnet fsi build.fsx build
#I "../src/ClosureModel.FSharp/bin/Release/net10.0"
#r "MathNet.Numerics.dll"
#r "PureHDF.dll"
#r "DynamicObj.dll"
#r "Giraffe.ViewEngine.dll"
#r "Newtonsoft.Json.dll"
#r "Plotly.NET.dll"
#r "ClosureModel.Formats.dll"
#r "ClosureModel.CSharp.dll"
#r "ClosureModel.FSharp.dll"
#r "../src/ClosureModel.Interactive/bin/Release/net10.0/ClosureModel.Interactive.dll"
#load "../src/ClosureModel.FSharp/ClosureModel.FSharp.fsx"

open System

// In a notebook, do what the package's extension.dib does. The second step must not be compiled before the first.
let private install = lazy (ClosureModel.Notebook.install ())

if
    AppDomain.CurrentDomain.GetAssemblies()
    |> Array.exists (fun a -> a.GetName().Name = "Microsoft.DotNet.Interactive")
then
    Runtime.Loader.AssemblyLoadContext.Default.add_Resolving (fun _ name ->
        if name.Name = "FSharp.Core" then typeof<unit>.Assembly else null)

    install.Force()
