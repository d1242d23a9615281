/// The velocity at its points: slices through time, and a checkpoint's arrays.
module ClosureModel.Tests.FieldTests

open System
open Expecto
open ClosureModel
open ClosureModel.Tests.Simulated

/// With no force and no stratification, this flow keeps its shape and decays at the rate 2 / Re.
let private still = Case.OfForcing(Math.Tau, fun _ -> 0.0).WithReynolds(10.0).WithRiPe 0.0
let private vortex x z time = sin x * cos z * exp (-0.2 * time)

let private filmed =
    Dns.grid 12 8 16
    |> Dns.withBox Math.Tau 3.0
    |> Dns.fromVelocity (fun x _ z -> vortex x z 0.0, 0.0, -vortex z x 0.0)
    |> Dns.withSnapshots [ 0.0; 0.25; 1.0 ]
    |> Dns.withSnapshotSlices Direction.X Direction.Y
    |> Dns.until 1.0

[<Tests>]
let tests =
    testList
        "Dns fields"
        [
            test "snapshots keep their slices, through a checkpoint and a saved file" {
                withPath (fun path ->
                    let saving = filmed |> Dns.withCheckpoint path
                    still |> Dns.run (saving |> Dns.withSnapshots [ 0.0; 0.25 ] |> Dns.until 0.5) |> ignore
                    still |> Dns.run saving |> Dns.save $"%s{path}.json"
                    let frames = Dns.load $"%s{path}.json" |> Dns.snapshotSlices Direction.X Direction.Y
                    Expect.equal (frames |> List.map _.Time) [ 0.0; 0.25; 1.0 ] "the times"

                    for frame in frames do
                        let exact = vortex frame.Across[2] frame.Up[1] frame.Time
                        Expect.floatClose (within 1e-3) (frame.Values[1][2]) exact "the velocity"

                    expectRefusal<ArgumentException> "kept these slices" (fun () ->
                        Dns.run (saving |> Dns.withSnapshotSlices Direction.Z Direction.Y) still))
            }

            test "a film is on one colour scale" {
                let frames = still |> Dns.run filmed |> Dns.snapshotSlices Direction.X Direction.Y
                let film = Plot.slider "t" [ for frame in frames -> frame.Time, Plot.slice frame ]

                for trace in Plotly.NET.GenericChart.getTraces film do
                    for bound, value in [ "zmin", -1.0; "zmax", 1.0 ] do
                        Expect.floatClose (within 1e-5) (trace.TryGetTypedPropertyValue<float> bound).Value value bound
            }

            test "slices with no times, or that were not asked for, are refused" {
                let timeless = Dns.cube 8 |> Dns.withSnapshotSlices Direction.X Direction.Y
                expectRefusal<ArgumentException> "withSnapshots" (fun () -> Dns.run timeless still)

                expectRefusal<ArgumentException> "withSnapshotSlices" (fun () ->
                    Dns.snapshotSlices Direction.X Direction.Y turbulent.Value)
            }

            test "a checkpoint's velocity comes as arrays, and its export as a table" {
                withPath (fun path ->
                    still |> Dns.run (filmed |> Dns.withCheckpoint path) |> ignore
                    let field = Dns.velocity path
                    Expect.equal [ for axis in 0..2 -> field.W.GetLength axis ] [ 16; 8; 12 ] "the shape"

                    field.U
                    |> Array3D.iteri (fun k j i u ->
                        Expect.floatClose (within 1e-5) u (vortex field.X[i] field.Z[k] field.Time) "u"

                        Expect.floatClose
                            (within 1e-5)
                            field.W[k, j, i]
                            -(vortex field.Z[k] field.X[i] field.Time)
                            "w")

                    Dns.exportVelocity path $"%s{path}.nc"
                    let table, row = Table.read $"%s{path}.nc", (3 * 8 + 2) * 12 + 5
                    let values = [ for name in [ "z"; "y"; "x"; "u" ] -> (Table.column name table)[row] ]
                    Expect.equal values [ field.Z[3]; field.Y[2]; field.X[5]; field.U[3, 2, 5] ] "a row")
            }
        ]
