/// The committed shearing boxes: the rows of notebooks/data/boxes.csv.
module ClosureModel.Tests.BoxRuns

open System
open System.IO
open ClosureModel

type BoxRun =
    {
        Name: string
        Kind: string
        Role: string
        IsLaminar: bool
        IsSteady: bool
        /// False for jets that were not steady, or whose box was too narrow.
        Counts: bool
        Number: string -> float
    }

    member run.Case: Case =
        Case.ofUniformShear (run.Number "height") (run.Number "shear")
        |> Case.withReynolds (run.Number "reynolds")
        |> Case.withRiPe (run.Number "riPe")
        |> Case.withComposition (run.Number "compositionN2") (run.Number "schmidt")
        |> Case.withRotation (run.Number "omega") (run.Number "latitude")

    /// The box and its grid, as far as the first sample.
    member run.Start: DnsSettings =
        Dns.grid (int (run.Number "pointsX")) (int (run.Number "pointsY")) (int (run.Number "pointsZ"))
        |> Dns.withBox (run.Number "length") (run.Number "width")
        |> Dns.sampleEvery (run.Number "sampleEvery")
        |> Dns.averageFrom 0.0
        |> Dns.until (run.Number "sampleEvery")
        |> if run.Number "modelled" = 1.0 then Dns.withSubgridModel else id
        |> if run.Number "seeded" = 1.0 then Dns.fromJet else id

    /// What is left of a decaying start is no turbulence.
    member run.Measured(column: string) : float =
        if run.IsLaminar then 0.0 else run.Number column

let all: Lazy<BoxRun list> =
    lazy
        (let table =
            Table.read (Path.Combine(AppContext.BaseDirectory, "../../../../../notebooks/data/boxes.csv"))

         let text column row = (Table.textColumn column table)[row]

         [
             for row in 0 .. (Table.column "D" table).Length - 1 ->
                 {
                     Name = text "name" row
                     Kind = text "kind" row
                     Role = text "role" row
                     IsLaminar = (text "warnings" row).Contains "Laminar"
                     IsSteady = not ((text "warnings" row).Contains "UnsettledJets")
                     Counts =
                         (Table.column "seeded" table)[row] = 0.0
                         || not ([ "UnsettledJets"; "SmallBox" ] |> List.exists (text "warnings" row).Contains)
                     Number = fun column -> (Table.column column table)[row]
                 }
         ])

let withRole (role: string) : BoxRun list =
    all.Value |> List.filter (fun run -> run.Role = role && run.Counts)
