// Runs the shearing boxes of boxes.fsx, and rewrites the rows of those that have finished in boxes.csv.
// With no argument it shows their states. Give a NAME, `run` or `submit`, as for campaign.fsx.
#load "../prelude.fsx"
#load "boxes.fsx"

open System.IO
open ClosureModel

let campaign: Campaign =
    Boxes.all
    |> List.fold
        (fun all box -> all |> Campaign.add box.Name (box.Case, box.Settings))
        (Campaign.inFolder (Path.Combine(__SOURCE_DIRECTORY__, "..", "..", "artifacts", "boxes")))

let columns (box: Boxes.Box) (result: DnsResult) : (string * string) list =
    let case, settings, history = box.Case, box.Settings, result.Run.History
    let exact (value: float) = $"{value:R}"
    let measured (value: float) = $"{value:G4}"

    let viscosity =
        if case.UniformShear.Value = 0.0 then
            None
        else
            Some(Dns.turbulentViscosity result)

    let diffusivity = result |> Dns.tracerDiffusivity 0.0

    let budget = result.Budget

    let ofJets (quantity: JetStatistics -> float) =
        Dns.jets result |> Option.map (quantity >> measured) |> Option.defaultValue ""

    let halves =
        history
        |> Seq.filter (fun e -> e.Time >= settings.AverageStart)
        |> Seq.splitInto 2
        |> Seq.map (Seq.averageBy (fun e -> e.Ux2 + e.Uy2 + e.Uz2))
        |> List.ofSeq

    [
        "name", box.Name
        "kind", box.Kind
        "role", $"%A{box.Role}".ToLowerInvariant()
        "shear", exact case.UniformShear.Value
        "reynolds", exact case.Reynolds
        "riPe", exact case.RiPe
        "peclet", exact (if isNull case.FinitePeclet then 0.0 else case.FinitePeclet.Peclet)
        "compositionN2", exact case.Composition.N2
        "schmidt", exact case.Composition.Schmidt
        "omega", exact (if isNull case.Rotation then 0.0 else case.Rotation.Omega)
        "latitude", exact (if isNull case.Rotation then 0.0 else case.Rotation.Latitude)
        "length", exact settings.LengthX.Value
        "width", exact settings.LengthY.Value
        "height", exact case.Height
        "pointsX", exact settings.PointsX
        "pointsY", exact settings.PointsY
        "pointsZ", exact settings.PointsZ
        "modelled", (if settings.HasSubgridModel then "1" else "0")
        "sampleEvery", exact settings.SampleInterval
        "from", exact settings.AverageStart
        "until", exact settings.End
        "nuT", measured (viscosity |> Option.map _.Value |> Option.defaultValue 0.0)
        "nuTError", measured (viscosity |> Option.map _.StandardError |> Option.defaultValue 0.0)
        "D", measured diffusivity.Value
        "DError", measured diffusivity.StandardError
        "eddy", measured result.EddyScale
        "kMaxEta", measured result.KMaxEta
        "energyDrift", measured (halves[1] / max halves[0] 1e-30)
        "firstUz2", measured history[1].Uz2
        "seeded", (if settings.Start = DnsStart.Jet then "1" else "0")
        "jetWidth", ofJets _.Width.Value
        "jetVorticity", ofJets (fun jets -> jets.Vorticity.Value / (2.0 * case.Rotation.Omega))
        "input", measured budget.Input
        "viscous", measured budget.Viscous
        "buoyant", measured budget.Buoyant
        "subgrid", measured (budget.Subgrid + budget.Remapped)
        "stored", measured budget.Stored
        "warnings",
        String.concat
            " "
            (if result.Warnings.IsEmpty then
                 [ "none" ]
             else
                 [ for warning in result.Warnings -> $"{warning.Kind}" ])
    ]

let code = campaign |> Campaign.command fsi.CommandLineArgs[1..]
let path = Path.Combine(__SOURCE_DIRECTORY__, "boxes.csv")
let kept = if File.Exists path then File.ReadAllLines path else [||]

let finished =
    Map
        [
            for box, status in List.zip Boxes.all (Campaign.status campaign) do
                if status.State = RunState.Finished then
                    box.Name, columns box (Campaign.result box.Name campaign)
        ]

if not finished.IsEmpty then
    let row (box: Boxes.Box) =
        match finished.TryFind box.Name with
        | Some cells -> Some(cells |> List.map snd |> String.concat ",")
        | None -> kept |> Array.tryFind _.StartsWith(box.Name + ",")

    let header = Seq.head finished.Values |> List.map fst |> String.concat ","
    File.WriteAllLines(path, header :: List.choose row Boxes.all)

exit code
