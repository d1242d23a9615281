// Loads the library into F# Interactive or a notebook. Build it first: dotnet fsi build.fsx build
#I "../src/ClosureModel.FSharp/bin/Release/net10.0"
#r "MathNet.Numerics.dll"
#r "DynamicObj.dll"
#r "Giraffe.ViewEngine.dll"
#r "Newtonsoft.Json.dll"
#r "Plotly.NET.dll"
#r "ClosureModel.CSharp.dll"
#r "ClosureModel.FSharp.dll"
