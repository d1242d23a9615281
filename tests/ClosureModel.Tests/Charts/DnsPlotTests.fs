module ClosureModel.Tests.DnsPlotTests

open Expecto
open ClosureModel
open ClosureModel.Tests.Drawn
open ClosureModel.Tests.Simulated

[<Tests>]
let tests =
    testList
        "Dns charts"
        [
            test "a slice has x along its rows and z up" {
                let slice = turbulent.Value |> Dns.slice Direction.Z Direction.Y
                let map = (traces (Plot.slice slice)).Head
                Expect.equal (numbers map["x"]).Length settings.PointsX "the points across"
                Expect.equal (numbers map["y"]) (List.ofSeq turbulent.Value.Mean.Z) "the heights"
                Expect.equal (numbers map.["z"].[5]) (List.ofSeq slice.Values[5]) "one height"
            }

            test "a spectrum shows only its complete shells" {
                let curve = (traces (Plot.spectra [ Layer.named "a" turbulent.Value ])).Head
                Expect.equal (numbers curve["x"]) [ 1.0 .. 7.0 ] "the wavenumbers that 24 points keep"
                Expect.equal (numbers curve["y"]) (List.ofSeq turbulent.Value.Spectrum).[1..7] "the energies"
            }
        ]
