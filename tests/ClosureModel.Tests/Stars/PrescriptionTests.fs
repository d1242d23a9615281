/// The reference values are the outputs of MESA's own routines (main, August 2026), compiled alone.
module ClosureModel.Tests.PrescriptionTests

open System
open Expecto
open ClosureModel
open ClosureModel.Stars
open ClosureModel.Tests.TextFiles

let private point (composition: float) =
    ZoneConditions(
        Shear = 1e-4,
        N2 = 1e-6 + composition,
        CompositionN2 = composition,
        ThermalDiffusivity = Microphysics.ThermalDiffusivity(1e7, 10.0, 0.4, 3e8),
        Viscosity =
            Microphysics.RadiativeViscosity(1e7, 10.0, 0.4)
            + Microphysics.PlasmaViscosity(1e7, 10.0, 1.0),
        CompositionDiffusivity = Microphysics.CompositionDiffusivity(1e7, 10.0, 0.7),
        OuterScale = 1e10
    )
    |> Star.mixingAt Constants.paper

/// The toy as a MESA profile, surface first, with these values in place of its own.
let private withProfile (own: float -> string -> float option) (action: Star -> unit) =
    withPath (fun path ->
        "zone mass logR logT logRho logP opacity cp brunt_N2 brunt_N2_composition_term omega x n14 am_log_D_ES am_log_D_ST"
        |> ToyStar.mesaWith (fun face _ name -> own face name)
        |> fun lines -> IO.File.WriteAllLines(path, lines)

        action (Star.read path))

[<Tests>]
let tests =
    testList
        "prescriptions"
        [
            test "Brown's fingering is that of MESA's get_D_thermohaline" {
                // MESA's Coulomb logarithm for the viscosity has X = 0.7 in it, and ours has 1.
                for drive, expected in [ 0.1, 516933.67; 1e-3, 49685.620; 1e-5, 3257.5647; 4e-7, 14.008159 ] do
                    near
                        1e-2
                        ((point (-1e-6 * drive)).DiffusivityOf Prescription.Brown2013)
                        expected
                        $"1/R0 = %g{drive}"

                for stable in [ -1e-14; 0.0; 1e-7 ] do
                    Expect.equal ((point stable).DiffusivityOf Prescription.Brown2013) 0.0 "no fingers"
            }

            test "Maeder's has the whole of N^2, and the mean shear of a sphere" {
                let zone = point 3e-6
                near 1e-4 (zone.DiffusivityOf Prescription.Maeder1997) (0.78070 * zone.ThermalDiffusivity / 400.0) "D"
            }

            test "MESA's secular shear and GSF are those of its set_rotation_mixing_info" {
                let zones =
                    Star.ofArrays (ToyStar.structure (Some 1.0) ToyStar.n2)
                    |> Star.withRotation (fun r -> 10.0 * ToyStar.omega (r / ToyStar.radius))
                    |> Star.mixing

                for index, shear, gsf in
                    [
                        240, 2.5308e7, 7.9884e7
                        220, 1.0128e8, 5.1263e9
                        200, 1.7849e8, 8.5185e9
                        160, 5.3383e6, 1.4522e8
                        140, 0.0, 1.3046e7
                    ] do
                    near 1e-3 (zones[index].DiffusivityOf Prescription.MesaSecularShear) shear "secular shear"

                    // MESA was given the toy's delta of 1. We infer 1.04, since the toy leaves out radiation's pressure.
                    near 0.05 (zones[index].DiffusivityOf Prescription.MesaGsf) gsf "GSF"

                Expect.isTrue (Double.IsNaN((point 0.0).DiffusivityOf Prescription.MesaGsf)) "a point has no neighbours"
            }

            test "MESA's formulas give the columns of a real run, where its shear was the profile's" {
                // A profile's columns are of its step's start, and its Omega is of the end. In most zones that matters.
                let compared =
                    [
                        for number in [ 3; 8; 14 ] do
                            let zones = Star.mixing MesaRun.stars.Value[number - 1]
                            let table = Star.prescriptions zones
                            let path = IO.Path.Combine(MesaRun.folder, $"profile%d{number}.data.gz")
                            let shears = Table.read path |> Table.column "am_domega_dlnR" |> Array.rev

                            for formula, column in [ "MesaEddingtonSweet", "D_ES"; "MesaGsf", "D_GSF" ] do
                                for zone, shear, (ours, theirs) in
                                    Seq.zip3 zones shears (Seq.zip (table.Column formula) (table.Column column)) do
                                    if
                                        ours > 0.0
                                        && theirs > 0.0
                                        && (column = "D_ES" || abs (shear / zone.Shear - 1.0) < 0.05)
                                    then
                                        column, ours / (30.0 * theirs)
                    ]

                for column, found in List.groupBy fst compared do
                    let ratios = found |> List.map snd |> List.sort
                    Expect.isGreaterThan ratios.Length 200 "zones"
                    near 0.1 ratios[ratios.Length / 2] 1.0 $"the median of %s{column}"

                    Expect.isTrue
                        (ratios[ratios.Length / 10] > 0.8 && ratios[9 * ratios.Length / 10] < 1.25)
                        $"most of %s{column}"
            }

            test "a profile's own coefficients stand beside ours, unless they are empty" {
                let own face =
                    function
                    | "am_log_D_ES" -> Some(6.0 + face)
                    | "am_log_D_ST" -> Some -99.0
                    | _ -> None

                withProfile own (fun star ->
                    let zones = Star.mixing star |> List.skip 100
                    let table = Star.prescriptions zones
                    let viscosity = 10.0 ** (6.0 + zones.Head.Radius / ToyStar.radius)
                    near 1e-9 (Table.column "D_ES" table).[0] (viscosity / 30.0) "the chemicals' usual share"
                    Expect.exists star.Notes _.Contains("1/30") "the note"
                    let names = [ for trace in Drawn.traces (Star.plotPrescriptions zones) -> string trace["name"] ]
                    Expect.equal (names |> List.filter _.Contains("profile")) [ "the profile's D_ES" ] "curves")
            }

            test "a table has each zone's number and density, and a gap where a value is not known" {
                withProfile (fun face name -> if name = "opacity" && face = 0.9 then Some 1e99 else None) (fun star ->
                    let table = Star.mixing star |> Table.ofZones
                    let last name = Array.last (Table.column name table)
                    Expect.equal (last "Zone", (Table.column "Zone" table)[0]) (1.0, 600.0) "MESA's numbers"
                    near 0.02 (last "Density") (ToyStar.density 0.9) "density"
                    Expect.isGreaterThan (last "OuterScale") 0.0 "the outer scale needs no opacity"

                    for name in [ "ThermalDiffusivity"; "Viscosity"; "TracerDiffusivity"; "JPr" ] do
                        Expect.isTrue (Double.IsNaN(last name)) name)
            }

            test "a tracer starts from an abundance column, and a missing one is refused with the choice" {
                withProfile (fun _ name -> if name = "n14" then Some 1e-3 else None) (fun star ->
                    Expect.allEqual (Star.withAbundance "n14" star).Tracer 1e-3 "nitrogen"
                    isBadArgument [ "c12"; "x, n14" ] (fun () -> Star.withAbundance "c12" star))
            }
        ]
