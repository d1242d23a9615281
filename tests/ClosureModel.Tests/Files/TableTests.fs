module ClosureModel.Tests.TableTests

open System
open System.Globalization
open System.IO
open Expecto
open ClosureModel
open ClosureModel.Tests.TextFiles

let private period = 2.0 * Math.PI

/// A function at even steps of one period, from the top down.
let private sampled (name: string) (f: float -> float) (steps: int list) =
    let z = [ for i in List.rev steps -> period * float i / 64.0 ]
    Table.ofColumns [ "z", z; name, List.map f z ]

let private worst (f: float -> float) (g: float -> float) (zs: float seq) =
    zs |> Seq.map (fun z -> abs (f z - g z)) |> Seq.max

[<Tests>]
let tests =
    testList
        "Table"
        [
            test "an exact name wins, and otherwise case and spaces are ignored" {
                let table = readText Table.read "u,U,Mean Flow\n1.5,2,3"
                let found = [ for name in [ "u"; "U"; "meanflow" ] -> (Table.column name table)[0] ]
                Expect.equal found [ 1.5; 2.0; 3.0 ] "values"
            }

            test "a missing or ambiguous name gets the list of those that exist" {
                let table = readText Table.read "R x,rx,z,z\n1.5,2,3,4"

                for name, cause in [ "w", "No column"; "RX", "More than one"; "z", "More than one" ] do
                    isBadArgument [ cause; "'R x', 'rx', 'z', 'z'" ] (fun () -> Table.column name table)
            }

            test "changing a column's copy leaves the table as it was" {
                let table = Table.ofColumns [ "u", [ 1.0 ] ]
                (Table.column "u" table)[0] <- 2.0
                Expect.equal (Table.column "u" table) [| 1.0 |] "value"
            }

            test "filtering, mapping and renaming compose, and points come in order of z" {
                let points =
                    Table.ofColumns [ "y", [ 3.0; 2.0; 1.0 ]; "u", [ 30.0; nan; 10.0 ] ]
                    |> Table.filter "u" Double.IsFinite
                    |> Table.mapColumn "y" ((*) 2.0)
                    |> Table.rename "y" "z"
                    |> Table.points "z" "u"

                Expect.equal points [ 2.0, 10.0; 6.0, 30.0 ] "points"
            }

            test "a missing value or two values at one z are refused, not passed over" {
                let table = Table.ofColumns [ "z", [ 1.0; 2.0; 2.0 ]; "u", [ 1.0; nan; 3.0 ]; "v", [ 1.0; 2.0; 3.0 ] ]
                isBadData [ "'u'"; "row 2" ] (fun () -> Table.points "z" "u" table)
                isBadData [ "z = 2" ] (fun () -> Table.interpolate "z" "v" table)
            }

            test "a column interpolates inside its rows and refuses to go far outside" {
                let f = sampled "S" sin [ 0..32 ] |> Table.mapColumn "S" ((+) -0.5) |> Table.interpolate "z" "S"
                Expect.isLessThan (worst f (fun z -> sin z - 0.5) [ 0.0..0.07..3.1 ]) 1e-6 "error"
                isBadArgument [ "z is 4"; "3.14159" ] (fun () -> f 4.0)
            }

            test "a periodic column interpolates with or without its repeated end" {
                for steps in [ [ 0..63 ]; [ 0..64 ]; [ -32 .. 32 ] ] do
                    let f = sampled "F" cos steps |> Table.interpolatePeriodic "z" "F" period
                    Expect.isLessThan (worst f cos [ -7.0 .. 0.07..14.0 ]) 1e-6 "error"
            }

            test "half a period, or ends that differ, are refused" {
                let periodic = Table.interpolatePeriodic "z" "F" period
                isBadArgument [ "one period" ] (fun () -> sampled "F" sin [ 0..32 ] |> periodic)
                isBadData [ "not periodic" ] (fun () -> sampled "F" id [ 0..64 ] |> periodic)
            }

            test "a velocity alone becomes a profile with its shear and the case's perturbation" {
                let case = Case.Kolmogorov.WithPerturbation 0.3
                let profile = sampled "u" sin [ 0..63 ] |> Table.toProfile "z" case
                Expect.isLessThan (worst (fun z -> (profile.At z).Shear) cos profile.Z) 1e-4 "shear"
                Expect.floatClose Accuracy.high (profile.At 1.0).R 0.3 "trace"
            }

            test "a negative variance is refused" {
                let table = Table.ofColumns [ "z", [ 0.0; 1.0 ]; "U", [ 0.0; 1.0 ]; "Rzz", [ 1.0; -1.0 ] ]
                isBadData [ "'Rzz'"; "negative" ] (fun () -> Table.toProfile "z" Case.Couette table)
            }

            test "any double reads back from CSV bit for bit, in any culture" {
                let random = Random 1
                let special = [ 0.0; -0.0; infinity; -infinity; Double.Epsilon; Double.MaxValue; 1234.0; 1.234 ]

                let values =
                    special @ [ for _ in 1..2000 -> BitConverter.Int64BitsToDouble(random.NextInt64()) ]
                    |> List.filter (Double.IsNaN >> not)

                let usual = CultureInfo.CurrentCulture
                CultureInfo.CurrentCulture <- CultureInfo "sv-SE"

                try
                    let back = Table.ofColumns [ "a", values; "b", List.map (~-) values ] |> throughCsv

                    let bits (all: float seq) =
                        [ for value in all -> BitConverter.DoubleToInt64Bits value ]

                    Expect.equal (bits (Table.column "a" back)) (bits values) "bits"
                finally
                    CultureInfo.CurrentCulture <- usual
            }

            test "a name never becomes a formula, a comment or a number, and reads back as it was" {
                let names = [ "#1"; "=1+1"; "-u"; "@x"; "+y"; "'z"; "100"; "NaN"; "a,\"b\""; "höhe"; "m" ]
                let table = Table.ofColumns [ for name in names -> name, [ 1.0; nan ] ]
                let back = throughCsv table

                let lines =
                    withPath (fun path ->
                        Table.write path table
                        File.ReadAllLines path)

                Expect.stringStarts lines[0] "'#1,'=1+1,'-u,'@x,'+y,''z,'100,'NaN,\"a,\"\"b\"\"\"" "header"
                Expect.equal (List.ofSeq back.Names, back.RowCount) (names, 2) "names"
            }

            test "columns of unequal length and bad names are refused" {
                isBadArgument [ "'b' has 1" ] (fun () -> Table.ofColumns [ "a", [ 1.0; 2.0 ]; "b", [ 1.0 ] ])
                isBadArgument [ "one line" ] (fun () -> Table.ofColumns [ "a\nb", [ 1.0 ] ])
            }
        ]
