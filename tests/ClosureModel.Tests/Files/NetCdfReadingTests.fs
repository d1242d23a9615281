/// Files from NetCDF's and HDF5's own libraries, which Data/netcdf/samples.py writes, and from Dedalus itself.
module ClosureModel.Tests.NetCdfReadingTests

open System
open System.IO
open System.IO.Compression
open Expecto
open ClosureModel
open ClosureModel.Tests.TextFiles

let private bytesOf (name: string) =
    File.ReadAllBytes(Data.path $"netcdf/samples/%s{name}")

let private read (options: TableOptions) (name: string) =
    readBytes (Table.readWith options) (bytesOf name)

let private only (variables: string list) = TableOptions(Variables = variables)

let private at (time: float) (variables: string list) =
    TableOptions(Variables = variables, Time = time)

let private forms =
    [
        for form in [ "NETCDF3_CLASSIC"; "NETCDF3_64BIT_OFFSET"; "NETCDF3_64BIT_DATA"; "NETCDF4" ] do
            let means = $"means-%s{form}.nc"

            test $"%s{form} gives the profiles of one time, with their coordinates and units" {
                let table = read (at 0.1 [ "u"; "count"; "Δz" ]) means
                Expect.sequenceEqual table.Names [ "zC"; "u"; "count"; "Δz"; "time" ] "the names"
                Expect.sequenceEqual table.Units [ "cm"; "cm/s"; ""; ""; "seconds" ] "the units"

                for name, values in
                    [
                        "zC", [ 1e10; 3e10; 5e10 ]
                        "u", [ for k in 3.0 .. 5.0 -> k * 1e-40 ]
                        "count", [ -3.0; -4.0; -5.0 ]
                        "time", List.replicate 3 (float 0.1f)
                    ] do
                    Expect.sequenceEqual (table.Column name) values name

                Expect.sequenceEqual ((read (at infinity [ "zF" ]) means).Column "w") [ 8.0 .. 11.0 ] "the last time"
                Expect.sequenceEqual ((read (only [ "energy" ]) means).Column "energy") [ 7.0 .. 9.0 ] "a series"
                Expect.equal (readBytes Table.readAll (bytesOf means)).Length 7 "tables in all"
            }

            test $"%s{form} has its packed values unpacked, and NaN for its gaps" {
                let table = read (TableOptions(Missing = [ "3" ])) $"gaps-%s{form}.nc"

                let columns =
                    [
                        for name in Seq.sort table.Names ->
                            name + " " + String.Join(" ", Array.map string (table.Column name))
                    ]

                let expected =
                    [
                        "capped 1 200 NaN"
                        "floored 0.5 NaN 0"
                        "marked 1 NaN NaN"
                        "never NaN NaN NaN"
                        "packed 10.5 NaN 9"
                        "ranged 0.5 NaN NaN"
                        "raw 100 102 NaN"
                        "real 100 102 NaN"
                        "unsigned 1 200 NaN"
                        "unwritten 1 NaN NaN"
                    ]

                Expect.equal columns expected "the columns"
            }

            test $"%s{form} has NaN for integers of every type that were never written" {
                let table = read (only []) $"integers-%s{form}.nc"
                Expect.all table.Names (fun name -> Array.map string (table.Column name) = [| "1"; "NaN" |]) "each"
            }

            test $"%s{form} that is cut short is refused" {
                let bytes = bytesOf means

                for length in [ 9; 60; bytes.Length / 2; bytes.Length - 1 ] do
                    isBadData [ "cut short" ] (fun () -> readBytes Table.readAll bytes[.. length - 1])
            }

            test $"%s{form} with damaged bytes reads, or is refused as bad data" {
                let random = Random 1

                let isRefused _ =
                    let bytes = Array.copy (bytesOf means)
                    bytes[random.Next(4, 600)] <- byte (random.Next 256)

                    try
                        (readBytes Table.readAll bytes).IsEmpty
                    with :? InvalidDataException ->
                        true

                Expect.contains (List.init 25 isRefused) true "some of the damage"
            }
    ]

let private layouts =
    [
        for name, options, expected in
            [
                "lone.nc", at 1.0 [], "U|time; 4 1; 5 1; 6 1"
                "time-last.nc", at 1.7e9 [], "U|t; 0 1700000000; 3 1700000000; 6 1700000000"
                "time-last.nc", at (1.7e9 + 60.0) [], "U|t; 2 1700000060; 5 1700000060; 8 1700000060"
                for form in [ "NETCDF3_CLASSIC"; "NETCDF4" ] do
                    $"heights-%s{form}.nc", at 1.0 [], "z|time; 3 1; 4 1"
                    $"heights-%s{form}.nc", only [ "x"; "u" ], "x|u; 5 7; 6 8"
                    $"unfinished-%s{form}.nc", at 10.0 [], "u|v|time; 3 3 10; 4 4 10"
                    $"unfinished-%s{form}.nc", at infinity [], "u|v|time; 5 NaN 20; 6 NaN 20"
                "other-name.nc", at 1.0 [], "u|ocean_time; 5 1; 6 1"
                "cf-units.nc", at 1.0 [], "u|n; 5 1; 6 1"
                "records.nc", at 1.0 [], "u|time; 5 1; 6 1"
                "time-by-height.h5", at 1.0 [ "u" ], "z|u|record; 7 4 1; 8 5 1; 9 6 1"
                "height-by-time.h5", at 1.0 [ "u" ], "z|u|record; 7 4 1; 8 5 1; 9 6 1"
                "with-times.h5", at 1.0 [ "u" ], "z|u|t; 7 4 1; 8 5 1; 9 6 1"
                "grows-old.h5", at 1.0 [], "u|time; 4 1; 5 1; 6 1; 7 1"
                "wide-fill.h5", only [], "U|bytes; 1 1; NaN 255"
                "user-block-512.h5", only [], "U; 1; 2"
                "user-block-2048.h5", only [], "U; 1; 2"
                "ring.h5", only [], "U; 1; 2"
                "plain.h5", only [ "z"; "one/U"; "/two/U" ], "z|one/U|two/U; 0.5 1 3; 1.5 200 4"
            ] do
            test $"%s{name} reads as %s{expected}" { Expect.equal (contents (read options name)) expected "the table" }

        test "a table says what it left out, and that its time came twice" {
            Expect.stringContains (string (read (only []) "time-by-height.h5")) "leaving out 'u' (2 x 3)" "left out"
            Expect.stringContains (string (read (at infinity []) "time-last.nc")) "last of 2 records" "repeated"
        }

        test "a block that was put before a finished file is passed over" {
            let bytes = Array.append (Array.create 1024 32uy) (bytesOf "ring.h5")
            Expect.equal (contents (readBytes Table.read bytes)) "U; 1; 2" "the table"
        }

        for name, options, words in
            [
                "means-NETCDF4.nc",
                only [],
                [ "along 'zC' of 3 points"; "'w' along 'zF'"; "'energy'"; "option Variables" ]
                "means-NETCDF4.nc", only [ "u" ], [ "times are 0, 0.1, 0.2."; "option Time" ]
                "means-NETCDF4.nc", at 0.15 [ "u" ], [ "no time 0.15"; "0, 0.1, 0.2" ]
                "means-NETCDF4.nc", at 0.1 [ "energy" ], [ "Time is set"; "'energy' along 'time'" ]
                "means-NETCDF4.nc", only [ "b" ], [ "'b' (time 3 x zC 3 x xF 2) is not" ]
                "means-NETCDF4.nc", only [ "v" ], [ "no variable is named 'v'"; "'u'" ]
                "means-NETCDF4.nc", only [ "zF"; "u" ], [ "lies along 'zF'" ]
                "means-NETCDF4.nc", TableOptions(LastLine = 2), [ "no lines" ]
                "square.nc", only [ "top"; "side" ], [ "do not share" ]
                "time-last.nc", at (1.7e9 + 20.0) [], [ "no time"; "1700000000, 1700000060" ]
                "two-clocks.nc", at 1.0 [], [ "'sim_time', 'wall_time'" ]
                "field.h5", at 1.0 [], [ "no variable is one-dimensional" ]
                "grows.h5", at 1.0 [], [ "room to grow"; "h5py" ]
                "grows-inside.h5", at 1.0 [], [ "room to grow"; "h5py" ]
                "grows-fixed.h5", at 1.0 [], [ "room to grow"; "h5py" ]
                "newest-layout.h5", only [], [ "too new"; "h5py" ]
                "tiny-chunks.h5", only [], [ "16777216 chunks"; "h5py" ]
                "plain.h5", only [], [ "'other' along 3 points"; "'one/U'" ]
                "field.h5", only [], [ "'u' (2 x 3)"; "'complex' (not real numbers)" ]
                "huge.h5", only [], [ "unpack to over 256 MiB" ]
                "huge-chunk.h5", only [], [ "chunks that unpack to over 256 MiB" ]
                "swollen.h5", only [], [ "more than its size" ]
                "big-endian.h5", only [], [ "Byte order" ]
                "lzf.h5", only [], [ "lzf" ]
                "virtual.h5", only [], [ "virtual dataset" ]
                "cycle.h5", only [], [ "levels of groups" ]
            ] do
            test $"%s{name} is refused with '%s{words.Head}'" { isBadData words (fun () -> read options name) }

        test "a file in gzip reads" {
            for name in [ "gaps-NETCDF4.nc"; "gaps-NETCDF3_CLASSIC.nc" ] do
                use packed = new MemoryStream()

                using (new GZipStream(packed, CompressionLevel.Fastest)) (fun stream -> stream.Write(bytesOf name))

                Expect.equal (contents (readBytes Table.read (packed.ToArray()))) (contents (read (only []) name)) name
        }

        test "text refuses the options that it cannot honour" {
            isBadData [ "Variables and Time" ] (fun () -> readText (Table.readWith (at 1.0 [])) "z U\n1 2")
        }
    ]

let private dedalus =
    let output (kind: string) =
        Data.path $"netcdf/dedalus/%s{kind}/%s{kind}_s1.h5"

    [
        for kind in [ "gather"; "virtual" ] do
            test $"the mean of a vector in Dedalus's %s{kind} output is the exact solution" {
                let tables = output kind |> Table.readAllWith (only [ "mean" ])
                Expect.equal tables.Length 3 "the times"

                for time, table in List.zip [ 0.0; 0.25; 0.5 ] tables do
                    let chosen = output kind |> Table.readWith (at time [])
                    Expect.equal (contents chosen) (contents table) "one time, against all"
                    Expect.sequenceEqual table.Names [ "z"; "mean_0"; "mean_1"; "t" ] "the names"

                    for name, shape in [ "mean_0", sin; "mean_1", (fun z -> 2.0 * cos z) ] do
                        for j, (z, value) in List.indexed (Table.points "z" name table) do
                            Expect.floatClose Accuracy.veryHigh z (Math.Tau * float j / 8.0) "z"
                            Expect.floatClose Accuracy.medium value (exp -time * shape z) name
            }

        test "Dedalus's output is refused if a process's piece is missing" {
            withPath (fun path ->
                let pieces = Directory.CreateDirectory(Path.Combine(Path.GetDirectoryName path, "virtual_s1"))
                let first = Data.path "netcdf/dedalus/virtual/virtual_s1/virtual_s1_p0.h5"
                File.Copy(output "virtual", path)
                File.Copy(first, Path.Combine(pieces.FullName, "virtual_s1_p0.h5"))
                isBadData [ "'tasks/mean'"; "missing" ] (fun () -> Table.readWith (at 0.5 []) path))
        }
    ]

[<Tests>]
let tests = testList "NetCDF reading" (forms @ layouts @ dedalus)
