/// What xarray and VTK, which is ParaView's reader, make of the files. Data/netcdf/clients.py asks them.
module ClosureModel.Tests.NetCdfWritingTests

open System
open System.Diagnostics
open System.IO
open System.Text.Json.Nodes
open System.Threading
open Expecto
open ClosureModel
open ClosureModel.Internal.Dns
open ClosureModel.Tests.TextFiles

// A star's layer in cgs.
let private layer =
    Case.ofShear 5e8 (fun z -> 1e-6 * (1.0 + z / 5e8))
    |> Case.withReynolds 1e-2
    |> Case.withRiPe 1e-24
    |> Case.withEddyScale (EddyScale.constant 1e7)
    |> Case.withPoints 16

let private inCgs = lazy (Solve.steady layer)

let private run =
    lazy
        (Case.kolmogorov
         |> Case.withFinitePeclet (FinitePeclet.calibrated 0.5)
         |> Case.withPoints 32
         |> Solve.evolve [ 1.0; 2.5 ])

let private couette = Case.couette |> Case.withReynolds 700.0 |> Case.withRiPe 2.0
let private small = Dns.grid 12 8 18 |> Dns.withThreads 1 |> Dns.withBox 3.0 2.0

/// Free of divergence, with no symmetry that would hide a swap of axes, and with the highest modes that are kept.
let private swirl (x: float) (y: float) (z: float) =
    let a, b = Math.Tau * x / 3.0, Math.Tau * y / 2.0
    1.0 + sin (2.0 * b - 5.0 * z), cos (3.0 * a + z), sin (a - b + 0.3)

let private exportTo (path: string) (case: Case) (settings: DnsSettings) =
    let result = case |> Dns.run (settings |> Dns.withCheckpoint $"%s{path}.checkpoint")
    Dns.exportVelocity $"%s{path}.checkpoint" path
    result

/// The simulation between walls, and each file as the clients saw it.
let private seen =
    lazy
        withPath (fun stem ->
            let python = Python.having [ "xarray"; "netCDF4"; "vtkmodules" ] "python3-xarray, -netcdf4 and -vtk9"
            let names = [ "cgs"; "run"; "dns"; "periodic"; "walls"; "wide" ]
            inCgs.Value |> NetCdf.write (stem + "cgs")
            run.Value |> NetCdf.write (stem + "run")
            let walls = small |> Dns.withTracer |> Dns.until 1.0 |> exportTo (stem + "walls") couette
            walls |> NetCdf.write (stem + "dns")

            small
            |> Dns.fromVelocity swirl
            |> Dns.until 1e-7
            |> exportTo (stem + "periodic") Case.kolmogorov
            |> ignore

            let wide = Formats.NetCdfWriter(IsWide = true)
            wide.AddAxis("z", "height", [| 1.0; 2.0 |], false)
            wide.Add("U", "speed", [| "z" |], [ [ 3.0; 4.0 ] ])
            Files.NetCdfFile.Write(wide, stem + "wide")

            let outcome = python (Data.path "netcdf/clients.py" :: List.map ((+) stem) names)
            Expect.equal outcome (true, "") "the clients' complaints"
            walls, Map [ for name in names -> name, JsonNode.Parse(File.ReadAllText $"%s{stem}%s{name}.json") ])

let private find (file: string) (keys: string list) : JsonNode =
    keys |> List.fold (fun (node: JsonNode) key -> node[key]) (snd seen.Value).[file]

let private numbers (node: JsonNode) =
    [ for item in node.AsArray() -> item.GetValue<float>() ]

let private attribute (file: string) (name: string) = find file [ "xarray"; "attrs"; name ]

let private expectLabelled (file: string) (name: string) (along: string list) (expected: float seq) =
    let variable = find file [ "xarray"; (if along = [ name ] then "coords" else "data_vars"); name ]
    Expect.equal [ for axis in variable["dims"].AsArray() -> string axis ] along $"the dimensions of %s{name}"
    Expect.isNotEmpty (string (variable["attrs"]["long_name"])) $"the long name of %s{name}"
    Expect.equal (numbers variable["data"]) (List.ofSeq expected) $"the values of %s{name}"

/// Each point of VTK's grid, with the velocity there.
let private velocities (file: string) =
    let each = [ for name in [ "u"; "v"; "w" ] -> numbers (find file [ "vtk"; "arrays"; name ]) ]

    for name, values in List.zip [ "u"; "v"; "w" ] each do
        expectLabelled file name [ "z"; "y"; "x" ] values

    List.zip [ for point in (find file [ "vtk"; "points" ]).AsArray() -> numbers point ] (List.transpose each)

let private results =
    [
        test "a profile in cgs opens with every bit, its case and the user's function" {
            let profile = inCgs.Value
            expectLabelled "cgs" "z" [ "z" ] profile.Z
            expectLabelled "cgs" "given_shear" [ "z" ] (profile.Z |> Seq.map (fun z -> 1e-6 * (1.0 + z / 5e8)))

            for field in Enum.GetValues<Field>() |> Array.filter (fun field -> field <= Field.L) do
                expectLabelled "cgs" $"{field}" [ "z" ] (profile.Get field)
                Expect.sequenceEqual (numbers (find "cgs" [ "vtk"; "arrays"; $"{field}" ])) (profile.Get field) "in VTK"

            for name, value in [ "Re", 1e-2; "RiPe", 1e-24; "height", 5e8; "eddy_scale_length", 1e7; "C1", 0.41 ] do
                Expect.equal ((attribute "cgs" name).GetValue<float>()) value name

            Expect.equal (string (attribute "cgs" "flow")) "prescribed shear" "the flow"
        }

        test "a run opens along time and z, and VTK steps through its times" {
            let run = run.Value
            expectLabelled "run" "time" [ "time" ] run.Times
            expectLabelled "run" "Temperature" [ "time"; "z" ] (run.Profiles |> Seq.collect _.Get(Field.Temperature))
            expectLabelled "run" "Uz2" [ "history_time" ] (run.History |> Seq.map _.Uz2)
            Expect.sequenceEqual (numbers (find "run" [ "vtk"; "times" ])) run.Times "VTK's times"
            Expect.sequenceEqual (numbers (find "run" [ "vtk"; "arrays"; "U" ])) run.Final.U "VTK's last U"
            Expect.equal ((attribute "run" "Pe").GetValue<float>()) 0.5 "Pe"
        }

        test "a simulation opens with its errors, its spectrum and its warnings" {
            let dns = fst seen.Value
            expectLabelled "dns" "Rxz" [ "z" ] dns.Mean.Rxz
            expectLabelled "dns" "RxzError" [ "z" ] (dns.StandardError Field.Rxz)
            expectLabelled "dns" "UFluctuation" [ "z" ] (dns.Fluctuation Field.U)
            expectLabelled "dns" "Spectrum" [ "wavenumber" ] dns.Spectrum
            Expect.sequenceEqual (numbers (find "dns" [ "vtk"; "arrays"; "U" ])) dns.Mean.U "VTK's U"
            Expect.stringContains (string (attribute "dns" "warnings")) dns.Warnings[0].Message "the warnings"
        }

        test "the format for variables of 4 GiB opens too" {
            expectLabelled "wide" "U" [ "z" ] [ 3.0; 4.0 ]
            Expect.equal (numbers (find "wide" [ "vtk"; "arrays"; "U" ])) [ 3.0; 4.0 ] "in VTK"
        }

        test "Table.read takes a profile back with no options, and a run at a time" {
            withPath (fun path ->
                inCgs.Value |> NetCdf.write path
                Expect.sequenceEqual (Table.read path |> Table.column "Rzz") inCgs.Value.Rzz "the profile"
                run.Value |> NetCdf.write path
                let first = path |> Table.readWith (TableOptions(Time = 1.0))
                Expect.sequenceEqual (first.Column "U") (Run.at 1.0 run.Value).U "the run")
        }
    ]

let private fields =
    [
        test "at each point of VTK's grid the exported velocity is the function that the run started from" {
            let points = velocities "periodic"
            Expect.equal points.Length (12 * 8 * 18) "the points"

            for point, velocity in points do
                let u, v, w = swirl point[0] point[1] point[2]

                for found, expected in List.zip velocity [ u; v; w ] do
                    Expect.floatClose (Simulated.within 5e-6) found expected $"at %A{point}"
        }

        test "between walls the velocity lies on the stretched faces, sticks to the walls, and matches the slices" {
            let dns, points = fst seen.Value, velocities "walls"
            expectLabelled "walls" "z" [ "z" ] dns.Mean.Z

            Expect.equal
                [ for name in [ "Re"; "RiPe"; "time" ] -> string (attribute "walls" name) ]
                [ "700.0"; "2.0"; "1.0" ]
                ""

            for j, plane in List.indexed (List.chunkBySize (12 * 8) points) do
                for i, (point, velocity) in List.indexed plane do
                    Expect.floatClose (Simulated.within 1e-12) point[2] dns.Mean.Z[j] "the height"

                    for k, found in List.indexed velocity do
                        if j % 18 = 0 then
                            Expect.floatClose
                                (Simulated.within 1e-7)
                                found
                                (if k = 0 then point[2] - 0.5 else 0.0)
                                "a wall"
                        elif i < 12 then
                            Expect.floatClose
                                (Simulated.within 1e-6)
                                found
                                (dns.Slice(enum k, Direction.Y).Values[j][i])
                                ""
        }

        test "an export takes less memory than one copy of the velocity" {
            withPath (fun path ->
                let plan = Plan.Of(Case.kolmogorov, Dns.grid 256 256 128 |> Dns.fromLaminar)
                let field = FlowField(plan.Equation.Box, plan.Equation.Physics)
                CheckpointFile.Write(path, plan.Identity, null, SimulationState(0.0, Cost.None, field, [||]))
                let exporter = Path.Combine(AppContext.BaseDirectory, "ClosureModel.Tests.dll")
                let start = ProcessStartInfo("dotnet", [ exporter; "--export-velocity"; path; path + ".nc" ])
                start.RedirectStandardOutput <- true

                // The collector would otherwise size its nursery by the processor's cache.
                start.Environment["DOTNET_GCgen0size"] <- "100000"
                use child = Process.Start start
                let taken, copy = int64 (child.StandardOutput.ReadToEnd()), 12L * 256L * 256L * 128L
                Expect.isGreaterThan (FileInfo(path + ".nc").Length) copy "the file"
                Expect.isLessThan taken copy "the growth of the process")
        }

        test "an export leaves checkpoints alone, and nothing behind when it is cancelled or has no source" {
            withPath (fun path ->
                let checkpoint = Data.path "dns-2.checkpoint"
                use source = new CancellationTokenSource()

                let cancel =
                    { new IProgress<WorkProgress> with
                        member _.Report _ = source.Cancel()
                    }

                Expect.throwsT<OperationCanceledException>
                    (fun () -> Dns.ExportVelocity(checkpoint, path, cancel, source.Token))
                    ""

                Expect.throwsT<FileNotFoundException> (fun () -> Dns.exportVelocity "absent.checkpoint" path) ""
                Expect.isEmpty (Directory.GetFiles(Path.GetDirectoryName path)) "what is left"
                File.Copy(checkpoint, path)
                isBadArgument [ "is a checkpoint" ] (fun () -> Dns.exportVelocity path path))
        }
    ]

[<Tests>]
let tests = testList "NetCDF writing" (results @ fields)
