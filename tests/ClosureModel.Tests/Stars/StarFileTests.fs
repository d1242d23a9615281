module ClosureModel.Tests.StarFileTests

open System
open Expecto
open ClosureModel
open ClosureModel.Tests.TextFiles

let private read (lines: string list) =
    readText Star.read (String.concat "\n" lines)

let private basic = "mass logR logT logRho logP"
let private full = basic + " opacity cp brunt_N2 brunt_N2_composition_term omega"

/// Holds the radiative zones of a star to those of the arrays that its file was written from.
let private matches (arrays: Star) (tolerance: float) (star: Star) =
    let inner (s: Star) =
        Star.mixing s
        |> List.filter (fun zone -> zone.Radius > 0.1 * ToyStar.radius && zone.Radius < 0.28 * ToyStar.radius)

    let quantities: (string * (ZoneMixing -> float)) list =
        [
            "r", _.Radius
            "m", _.Mass
            "N2", _.N2
            "S", _.Shear
            "kappa", _.ThermalDiffusivity
            "nu", _.Viscosity
        ]

    for found, expected in List.zip (inner star) (inner arrays) do
        Expect.isLessThan (abs found.CompositionN2) (tolerance * found.N2) "no composition"

        for name, value in quantities do
            Expect.isLessThan (abs (value found / value expected - 1.0)) tolerance name

let private matchesArrays = matches ToyStar.star
let private ofHydrogen = Star.ofArrays (ToyStar.structure (Some 1.0) ToyStar.n2)

let private withField (line: int) (column: int) (text: string) (lines: string list) =
    let fields = lines[line].Split(' ', StringSplitOptions.RemoveEmptyEntries)
    lines |> List.updateAt line (fields |> Array.updateAt column text |> String.concat " ")

let private regimes (star: Star) =
    Star.mixing star |> List.countBy _.Regime

/// The toy star with an adiabat that curves, and a gradT on it in the outer zones, as convection leaves it.
let private convecting (marks: string) =
    let adiabat x =
        0.4 - 0.1 * max 0.0 (x - 0.4) * (1.0 - x)

    let value face cell =
        function
        | "grada" -> Some(adiabat cell)
        | "gradT" -> Some(min (ToyStar.gradient face) (adiabat face + 1e-8))
        | "gradr" -> Some(ToyStar.gradient face)
        | "mixing_type" -> Some(if ToyStar.n2 face > 0.0 then 0.0 else 1.0)
        | _ -> None

    ToyStar.mesaWith value $"%s{basic} opacity cp grada gradT x_mass_fraction_H omega %s{marks}"
    |> read

[<Tests>]
let tests =
    testList
        "Star files"
        [
            for version in [ 19; 100; 101; 120 ] do
                test $"a GYRE model of version %d{version} is the star that it was written from" {
                    ToyStar.gyre version |> read |> matchesArrays 1e-9
                }

            test "the first GYRE version has no rotation, and takes one" {
                let star = read (ToyStar.gyre 1)
                Expect.throwsT<InvalidOperationException> (fun () -> Star.mixing star |> ignore) "no rotation"
                Expect.stringContains (string star) "Star.withRotation" "advice"

                star
                |> Star.withRotation (fun r -> ToyStar.omega (r / ToyStar.radius))
                |> matchesArrays 1e-9
            }

            for columns in
                [
                    full
                    "radius_cm logRho logP logT mass log_omega log_opacity chiT chiRho grada brunt_N2"
                    basic + " gradr luminosity cp grada gradT brunt_N2_composition_term v_rot"
                    basic + " opacity cp grada gradT x_mass_fraction_H omega"
                ] do
                test $"a MESA profile is the star that it was written from, given %s{columns}" {
                    let arrays = if columns.Contains "x_mass_fraction_H" then ofHydrogen else ToyStar.star
                    ToyStar.mesa columns |> read |> matches arrays 1e-4
                }

            test "an estimate of the heat capacity counts the radiation, and comes with a note" {
                let star = ToyStar.mesa (basic + " opacity grada brunt_N2 x_mass_fraction_H omega") |> read
                let found, gasOnly = (Star.mixing star)[199], (Star.mixing ToyStar.star)[200]
                let x = found.Radius / ToyStar.radius
                let delta = 1.0 + 4.0 * 7.5657e-15 / 3.0 * ToyStar.temperature x ** 4.0 / ToyStar.pressure x
                let expected = gasOnly.ThermalDiffusivity / delta
                Expect.isLessThan (abs (found.ThermalDiffusivity / expected - 1.0)) 2e-3 "kappa_T"
                Expect.stringContains (string star) "Add cp" "note"
            }

            test "every missing column is named at once, and adding that line is enough" {
                let text = ToyStar.mesa basic |> String.concat "\n"
                let message = Expect.wantError (readText Star.tryRead text) "incomplete"
                let line = Array.last (message.Split '\n')
                Expect.stringContains message "profile_columns.list" "where"
                Expect.stringContains message "\ninclude ''\n" "the default columns are kept"
                Expect.equal line "opacity cp brunt_N2 brunt_N2_composition_term omega" "columns"
                ToyStar.mesa $"%s{basic} %s{line}" |> read |> matchesArrays 1e-4
            }

            test "a marker for a bad value flags its own zone, and only the table has a gap for it" {
                for column in 0..9 do
                    for marker in
                        [
                            "1.0000000000000000E+099"
                            "NaN"
                            if column >= 2 && column <= 4 then
                                "-99"
                        ] do
                        let star = ToyStar.mesa full |> withField 400 column marker |> read
                        let zones = Star.mixing star
                        let flagged = zones |> List.filter (fun zone -> zone.Regime = Regime.BadData)

                        Expect.equal
                            (flagged.Length, zones.Length)
                            (if column = 1 then 0, 599 else 1, 600)
                            $"column %d{column}"

                        Expect.isFalse ((string star).Contains "NaN") "summary"
                        let table = Table.ofZones zones

                        for name in table.Names |> Seq.except [ "Regime"; "Front"; "NeedsKick" ] do
                            for zone, value in Seq.zip zones (Table.column name table) do
                                Expect.isFalse (Double.IsNaN value && zone.Regime <> Regime.BadData) name

                        for zone in flagged do
                            for property in typeof<ZoneMixing>.GetProperties() do
                                Expect.isFalse (Double.NaN.Equals(property.GetValue zone)) property.Name
            }

            for marks in [ "mixing_type"; "gradr"; "zone" ] do
                test $"an estimated N^2 calls no convective zone radiative, given %s{marks}" {
                    for zone in Star.mixing (convecting marks) do
                        let n2 = ToyStar.n2 (zone.Radius / ToyStar.radius)

                        if n2 <= 0.0 || n2 > 1e-9 then
                            Expect.equal (zone.Regime = Regime.Convective) (n2 <= 0.0) $"{zone}"
                }

            for name in [ "gzip.data.gz"; "no-brunt-n2.data"; "zero-brunt-n2.data" ] do
                test $"the sample mesa-profile-%s{name} has a stable core under a convective envelope" {
                    let star = Star.read (sample $"mesa-profile-%s{name}")
                    Expect.equal (regimes star) [ Regime.Stable, 5; Regime.Convective, 7 ] "zones"
                }

            test "a brunt_N2 of zeros is estimated afresh, or else refused with the control to set" {
                let star = Star.read (sample "mesa-profile-zero-brunt-n2.data")
                Expect.stringContains (string star) "brunt_N2 is all zero" "note"
                Solved.isNear 0.02 7.6e-7 (Star.mixing star).Head.N2 "the innermost N^2"

                let blank _ _ name =
                    if name = "brunt_N2" then Some 0.0 else None

                isBadData [ "calculate_Brunt_N2 = .true." ] (fun () -> read (ToyStar.mesaWith blank full))
            }

            test "a profile with only some of its zones has the same kappa_T in them" {
                let lines = ToyStar.mesa ("zone " + full)

                let thinned =
                    read
                        [
                            for i, line in List.indexed lines do
                                if i < 6 || i % 20 = 5 then
                                    line
                        ]

                let whole = dict [ for zone in Star.mixing (read lines) -> zone.Radius, zone.ThermalDiffusivity ]

                for zone in Star.mixing thinned |> List.filter (fun zone -> zone.Radius < 0.8 * ToyStar.radius) do
                    Solved.isNear 1e-3 whole[zone.Radius] zone.ThermalDiffusivity "kappa_T"
            }

            test "FGONG gives N^2 from its A, and no rotation" {
                let star = Star.read (sample "fgong-model.fgong")
                let turning = star |> Star.withRotation (fun _ -> 1e-6)
                let zone = Star.mixing turning |> List.find (fun zone -> zone.Radius = 2.1344e10)

                Expect.equal
                    (star.HasRotation, regimes turning)
                    (false, [ Regime.Stable, 2; Regime.Convective, 2 ])
                    "zones"

                Solved.isNear 2e-4 3.277e-6 zone.N2 "N^2"
                isBadData [ "Star.read" ] (fun () -> Table.read (sample "fgong-model.fgong"))

                isBadData [ "4 points" ] (fun () ->
                    read (IO.File.ReadLines(sample "fgong-model.fgong") |> Seq.take 20 |> List.ofSeq))
            }

            for columns in [ "xm"; "logxq"; "log_q"; "dq"; "log_mass"; "mmid dm" ] do
                test $"the mass may be given as %s{columns}" {
                    let value face cell name =
                        let m, inner = ToyStar.enclosed face, ToyStar.enclosed (2.0 * cell - face)
                        let total = ToyStar.enclosed 0.9

                        Map
                            [
                                "xm", (total - m) / ToyStar.sunMass
                                "logxq", max -99.0 (log10 (1.0 - m / total))
                                "log_q", log10 (m / total)
                                "dq", (m - inner) / total
                                "log_mass", log10 (m / ToyStar.sunMass)
                                "mmid", (m + inner) / 2.0 / ToyStar.sunMass
                                "dm", m - inner
                            ]
                        |> Map.tryFind name

                    ToyStar.mesaWith value (full.Replace("mass", columns)) |> read |> matchesArrays 1e-4
                }

            for columns in [ "omega_div_omega_crit omega_crit"; "log_j_rot i_rot"; "j_rot" ] do
                let profile (turning: float) =
                    let value face _ name =
                        let omega, inertia = turning * ToyStar.omega face, 2.0 / 3.0 * (face * ToyStar.radius) ** 2.0

                        Map
                            [
                                "omega_div_omega_crit", omega * face
                                "omega_crit", 1.0 / face
                                "log_j_rot", max -99.0 (log10 (omega * inertia))
                                "i_rot", turning * inertia
                                "j_rot", omega * inertia
                            ]
                        |> Map.tryFind name

                    ToyStar.mesaWith value (full.Replace("omega", columns)) |> read

                test $"the rotation may be given as %s{columns}, and is said to be off where all of it is 0" {
                    profile 1.0 |> matchesArrays 1e-4
                    Expect.stringContains (string (profile 0.0)) "rotation was switched off" "the summary"
                }

            test "a dim star's logL holds down to MESA's cut-off" {
                let value face cell =
                    function
                    | "logL" -> Some -3.0
                    | "gradr" -> Some(1e-5 * ToyStar.mesaValue face cell "gradr")
                    | _ -> None

                ToyStar.mesaWith value (full.Replace("opacity", "gradr logL"))
                |> read
                |> matchesArrays 1e-4
            }

            test "no zone of a nearly isothermal white dwarf is convective" {
                let zones = Star.read (sample "white-dwarf-default-columns.data") |> Star.mixing
                Expect.all zones (fun zone -> zone.Regime <> Regime.Convective) "the regimes"
            }

            test "a GYRE model's N^2 has a composition term only beyond the error of its thermal one" {
                let largest (excess: float) =
                    ToyStar.gyre 101
                    |> withField 100 8 $"%.16E{(1.0 + excess) * ToyStar.n2 ToyStar.places[99]}"
                    |> read
                    |> Star.mixing
                    |> List.map (fun zone -> zone.CompositionN2 / ToyStar.n2 ToyStar.places[99])
                    |> List.maxBy abs

                Expect.equal (largest 2e-4) 0.0 "rounding"
                Solved.isNear 1e-6 0.01 (largest 0.01) "a real term"
            }

            test "arrays from the surface in keep the sides of a repeated radius" {
                let omegas (order: float array -> float array) =
                    let all (value: float) = Array.create 4 value

                    StarStructure(
                        Radius = order [| 1e10; 2e10; 2e10; 3e10 |],
                        Omega = order [| 2e-4; 2e-4; 1e-4; 1e-4 |],
                        Mass = all 2e33,
                        Pressure = all 1e15,
                        Temperature = all 1e7,
                        Density = all 1.0,
                        Opacity = all 1.0,
                        HeatCapacity = all 3e8,
                        N2 = all 1e-6
                    )
                    |> Star.ofArrays
                    |> Star.mixing
                    |> List.map _.Omega

                Expect.allEqual [ omegas id; omegas Array.rev ] [ 2e-4; 2e-4; 1e-4; 1e-4 ] "from the centre out"
            }

            test "OSC gives the rotation, and the structure of a MESA profile of the same star" {
                let zones = Star.read (sample "model.osc") |> Star.mixing
                Expect.equal zones.Length 40 "the zones"
                Solved.isNear 1e-4 2.2709e-7 (List.last zones).N2 "the outermost N^2"

                for zone in zones do
                    Solved.isNear 1e-9 (1e-4 / (1.0 + (zone.Radius / 1.5 / 6.957e10) ** 2.0)) zone.Omega "Omega"
            }

            test "a run's profiles are found under any prefix and suffix" {
                withPath (fun folder ->
                    let put name lines =
                        IO.File.WriteAllLines(
                            IO.Path.Combine(IO.Directory.CreateDirectory(folder).FullName, name),
                            List.toArray lines
                        )

                    put "profiles.index" [ "2 models."; "7 1 2"; "8 1 1" ]
                    put "M12.txt" (ToyStar.mesa full)
                    put "M11.txt" (ToyStar.mesa full |> withField 2 0 "8")
                    put "M11.txt.GYRE" (ToyStar.gyre 101)

                    Expect.equal
                        [ for star in Star.readAll folder -> star.Name[..6] ]
                        [ "M12.txt"; "M11.txt" ]
                        "the stars"

                    put "other2.txt" (ToyStar.mesa full)
                    isBadData [ "M12.txt"; "other2.txt" ] (fun () -> Star.readAll folder))
            }

            test "a MESA saved model is named, with what to do" {
                isBadData [ "MESA saved model"; "write a profile" ] (fun () ->
                    Star.read (sample "mesa-saved-model.mod"))
            }

            test "exponents with D, or with no letter, are read" {
                let spelled = [ for line in ToyStar.gyre 101 -> line.Replace("E+", "D+").Replace("E-", "-") ]
                read spelled |> matchesArrays 1e-9
            }

            for cause, lines, parts in
                [
                    "a GYRE model that was cut short", List.take 100 (ToyStar.gyre 101), [ "601 rows"; "99" ]
                    "a MESA profile that was cut short", List.take 100 (ToyStar.mesa full), [ "600 zones"; "94" ]
                    "an unknown GYRE version", ToyStar.gyre 130, [ "line 1"; "130" ]
                    "a word among the numbers", ToyStar.mesa full |> withField 9 5 "none", [ "line 10"; "'opacity'" ]
                    "a MESA history", ToyStar.mesa "model_number star_age", [ "history" ]
                    "another kind of table", [ "r,m"; "1,2" ], [ "neither"; "Star.ofArrays" ]
                ] do
                test $"%s{cause} is refused with its cause" {
                    isBadData ("my file.txt" :: parts) (fun () -> read lines)
                }
        ]
