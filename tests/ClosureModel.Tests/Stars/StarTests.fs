module ClosureModel.Tests.StarTests

open System
open Expecto
open ClosureModel
open ClosureModel.Stars
open ClosureModel.Tests.TextFiles

/// A point with J = 100 and Pr = 1e-9, in units of length and time that are these multiples of the cm and the second.
let private pointIn (length: float) (time: float) (shear: float) (omega: float) (composition: float) =
    ZoneConditions(
        Shear = shear * time,
        N2 = 1e-6 * time * time,
        CompositionN2 = composition * time * time,
        ThermalDiffusivity = 1e9 * time / (length * length),
        Viscosity = time / (length * length),
        OuterScale = 1e13 / length,
        Omega = omega * time
    )
    |> Star.mixingAt Constants.paper

let private point = pointIn 1.0 1.0

let private zones = Star.mixing ToyStar.star

[<Tests>]
let tests =
    testList
        "Star"
        [
            test "a point far from the threshold has the inviscid closure's coefficient" {
                let zone = point -1e-4 0.0 0.0
                near 1e-12 zone.Richardson 100.0 "J"
                near 1e-4 zone.L (sqrt (1e9 / (100.0 * 1e-4))) "Zahn's scale"
                near 1e-4 zone.Peclet 0.01 "1 / J"
                near 1e-3 zone.RatioViscosity (0.0517 * 1e7) "C kappa_T / J"
                near 1e-3 zone.TurbulentDiffusivity (3.0 * zone.RatioViscosity) "the slope"
                near 1e-12 zone.TracerDiffusivity (Transport.tracerFactor.Value * zone.RatioViscosity) "the tracer's"
                near 1e-12 zone.ZahnDiffusivity (0.08 * 1e7) "Zahn's"
                Expect.isTrue (zone.NeedsKick && zone.KickSpeed < zone.Speed) "a finite kick"
            }

            test "a change of units leaves the dimensionless results unchanged" {
                let cgs = point 1e-5 1e-8 1e-11

                let results: (string * (ZoneMixing -> float)) list =
                    [
                        "J", _.Richardson
                        "Pr", _.Prandtl
                        "Pe", _.Peclet
                        "Ro", _.Rossby
                        "D / kappa_T", (fun zone -> zone.TurbulentDiffusivity / zone.ThermalDiffusivity)
                        "kick", (fun zone -> zone.KickSpeed / zone.Speed)
                    ]

                for length, time in [ 100.0, 1.0; 7e10, 3e7; 1e-8, 1e-9 ] do
                    let other = pointIn length time 1e-5 1e-8 1e-11
                    Expect.equal other.Regime Regime.Valid "regime"

                    for name, result in results do
                        near 1e-8 (result other) (result cgs) name
            }

            test "each of the paper's caveats has its regime" {
                let found =
                    [
                        point 1e-4 1e-6 0.0
                        point 1e-7 0.0 0.0
                        point 0.0 0.0 0.0
                        point 1e-2 0.0 0.0
                        point 1e-4 -1e-4 0.0
                        point 1e-4 0.0 6e-7
                    ]

                let expected =
                    [
                        Regime.Valid
                        Regime.Stable
                        Regime.Stable
                        Regime.HighPeclet
                        Regime.FastRotation
                        Regime.CompositionGradient
                    ]

                Expect.equal (found |> List.map _.Regime) expected "regimes"
            }

            test "a composition term above a quarter of the squared shear is flagged, however small a part of N^2" {
                let regime composition = (point 1e-4 1e-6 composition).Regime
                Expect.equal (regime 2.4e-9, regime 2.6e-9) (Regime.Valid, Regime.CompositionGradient) "regimes"
            }

            test "the summary quotes the median of D by mass, and not its peak" {
                for law in [ MixingLaw.rotating; MixingLaw.shear ] do
                    let summary = (string ToyStar.star).Split($"MixingLaw.{(string law).Split(' ')[1]},")[1]
                    let quoted = float (Text.RegularExpressions.Regex.Match(summary, @"D = (\S+)").Groups[1].Value)

                    let massWhere holds =
                        List.pairwise (Star.mixingBy law ToyStar.star)
                        |> List.filter (fun (zone, _) -> zone.Speed > 0.0 && holds zone.TracerDiffusivity)
                        |> List.sumBy (fun (zone, next) -> next.Mass - zone.Mass)

                    near 0.1 (massWhere ((<) quoted)) (massWhere ((>) quoted)) "the mass on each side"
            }

            test "the paper's closure is valid only where rotation hardly changes the boxes" {
                let regime q = (point 1e-4 (1e-4 / q) 0.0).Regime
                Expect.equal (List.map regime [ 101.0; -101.0 ]) [ Regime.Valid; Regime.Valid ] "slow"
                Expect.allEqual (List.map regime [ 99.0; 20.0; -30.0 ]) Regime.FastRotation "fast"
            }

            test "the published prescriptions have their coefficients, thresholds and composition terms" {
                let all (zone: ZoneMixing) =
                    [ for each in Array.take 4 (Enum.GetValues<Prescription>()) -> zone.DiffusivityOf each / 1e7 ]

                let expect expected zone =
                    for value, found in List.zip expected (all zone) do
                        near 1e-3 found value $"{zone}"

                expect [ 0.04444; 0.058; 0.054; 0.08 ] (point 1e-4 0.0 0.0)
                expect [ 0.04447; 0.05803; 0.02702; 0.08 ] (point 1e-4 0.0 6e-10)
                expect [ 0.08889; 0.116; 0.0; 0.08 ] (point 1e-4 0.0 5e-7)
                expect [ 4.444e-8; 5.8e-8; 5.4e-8; 0.0 ] (point 1e-7 0.0 0.0)
                Expect.equal (all (List.last zones)) [ 0.0; 0.0; 0.0; 0.0 ] "convection"
            }

            test "the table and the chart of prescriptions hold each one beside the closure" {
                let table = Star.prescriptions zones |> throughCsv
                let lines = Drawn.traces (Star.plotPrescriptions zones) |> List.skip 2

                // With no gradient of composition, nothing fingers.
                let names =
                    "TracerDiffusivity"
                    :: List.except [ "Brown2013" ] (List.ofArray (Enum.GetNames<Prescription>()))

                for name, line in List.zip names lines[..8] do
                    Expect.sequenceEqual (Drawn.numbers line["y"]) (Table.column name table) name

                Expect.sequenceEqual (Table.column "Garaud2017" table) (zones |> List.map _.ZahnDiffusivity) "Garaud's"
            }

            test "turbulence ends near J Pr = 0.007" {
                let speed jPr =
                    (point (sqrt (1e-15 / jPr)) 0.0 0.0).Speed

                Expect.isTrue (speed 0.0069 > 0.0 && speed 0.0073 = 0.0) "threshold"
            }

            test "the shear is r dOmega/dr on an uneven grid" {
                for x, zone in List.zip ToyStar.places zones do
                    Expect.isLessThan (abs (zone.Shear - ToyStar.shear x)) (2e-3 * abs (ToyStar.shear 0.25)) "shear"
            }

            test "a repeated radius and a NaN are passed over as neighbours" {
                let slopes = Shell.Derivative([| 0.0; 1.0; 1.0; 2.0; 3.0; 4.0 |], [| 0.0; 1.0; 1.0; nan; 9.0; 16.0 |])
                Expect.equal [ slopes[1]; slopes[2]; slopes[4] ] [ 2.0; 2.0; 6.0 ] "the slopes of x squared"
            }

            test "the diffusivities at the base of the Sun's convection zone have their usual sizes" {
                // Evaluated apart from this code: 16 sigma T^3 / 3 k rho^2 c_P, and Braginskii's 0.96 n k T tau.
                near 1e-3 (Microphysics.ThermalDiffusivity(2.2e6, 0.2, 20.0, 3.4e8)) 1.184e7 "kappa_T"
                let n, kT, coulomb = 0.2 / 1.6726e-24, 1.3807e-16 * 2.2e6, 3.1
                let tau = 3.0 * sqrt 1.6726e-24 * kT ** 1.5 / (4.0 * sqrt Math.PI * n * coulomb * 4.8032e-10 ** 4.0)
                near 0.01 (Microphysics.PlasmaViscosity(2.2e6, 0.2, 1.0)) (0.96 * n * kT * tau / 0.2) "hydrogen"

                // Braginskii's n tau goes as the root of the ion's mass, over the fourth power of its charge.
                let helium = 0.96 * n * kT * tau / 0.2 * sqrt 4.0 / 2.0 ** 4.0
                near 0.01 (Microphysics.PlasmaViscosity(2.2e6, 0.2, 0.0)) helium "helium"
                let photons = 4.0 * 5.6704e-5 / 2.9979e10 * 2.2e6 ** 4.0

                near
                    1e-3
                    (Microphysics.RadiativeViscosity(2.2e6, 0.2, 20.0))
                    (4.0 / 15.0 * photons / (2.9979e10 * 0.8))
                    "radiation"
            }

            test "the expansion of electrons goes from an ideal gas's to Sommerfeld's" {
                let delta density =
                    IdealPlasma.At(1e5, density, 0.0, 1.0).Expansion

                near 1e-3 (delta 1e-4) (1.0 + 4.0 * 7.5657e-15 / 3.0 * 1e20 / (1e-4 * 8.3145e7 * 1e5)) "ideal"

                // On both sides of the change from quadrature to the series. E_F is 26.0 eV at 1 g/cm^3.
                for density in [ 60.0; 85.0; 95.0; 1e4 ] do
                    near
                        0.01
                        (delta density)
                        (Math.PI ** 2.0 / 2.0 / (26.0 * density ** (2.0 / 3.0) / 8.617) ** 2.0)
                        "degenerate"
            }

            test "a star is stable at its centre, mixes in its shear layer, and is convective outside" {
                let regimes =
                    ZoneSpans.Of(Array.ofList zones, _.Regime)
                    |> Seq.map (fun (struct (i, _)) -> zones[i].Regime)

                let expected = [ Regime.Stable; Regime.FastRotation; Regime.Stable; Regime.Convective ]

                Expect.sequenceEqual regimes expected "regimes"
                Expect.stringContains (string ToyStar.star) "finite kick" "summary"
            }

            test "a quiet star says how much more shear it needs, and that much is enough" {
                for constants in [ Constants.paper; Constants.refined ] do
                    let slowed factor =
                        ToyStar.star
                        |> Star.withConstants constants
                        |> Star.withRotation (fun r -> factor * ToyStar.omega (r / ToyStar.radius))

                    let summary = string (slowed 0.01)

                    let needed =
                        float (Text.RegularExpressions.Regex.Match(summary, @"([\d.]+) times stronger").Groups[1].Value)

                    Expect.stringContains (string (slowed (0.0098 * needed))) "No shear mixing anywhere" "just below"
                    Expect.stringContains (string (slowed (0.0102 * needed))) "turbulent from" "just above"
            }

            test "solid rotation has no shear at all" {
                let star = ToyStar.star |> Star.withRotation (fun _ -> 1e-5 / 3.0)
                Expect.allEqual (Star.mixing star |> List.map _.Shear) 0.0 "shear"
                Expect.stringContains (string star) "no radiative zone has any shear" "summary"
            }

            test "the zones read back from CSV with their regimes" {
                withPath (fun path ->
                    zones |> Table.ofZones |> Table.write path
                    let back = Table.read path
                    Expect.sequenceEqual (Table.column "Richardson" back) (zones |> List.map _.Richardson) "J"

                    Expect.sequenceEqual
                        (Table.textColumn "Regime" back)
                        (zones |> List.map (_.Regime >> string))
                        "regimes")
            }

            test "a table does not list the two misleading names, but still gives them to an older program" {
                let table = Table.ofZones zones

                Expect.isFalse
                    (table.Names.Contains "ZahnDiffusivity" || table.Names.Contains "TurbulentDiffusivity")
                    "listed"

                Expect.sequenceEqual
                    (Table.column "ZahnDiffusivity" table)
                    (zones |> List.map _.ZahnDiffusivity)
                    "by name"
            }

            test "the chart shades the regions where the closure does not apply" {
                let names = [ for trace in Drawn.traces (Star.plotByMass ToyStar.star) -> string trace["name"] ]
                Expect.equal names[..3] [ "convective"; "rotation too fast"; "closure's D"; "Garaud 2017" ] "layers"
            }

            test "bad arrays, rotation and conditions are refused by name" {
                isBadArgument [ "N2[0]"; "NaN" ] (fun () -> Star.ofArrays (ToyStar.structure None (fun _ -> nan)))

                isBadArgument [ "HydrogenFraction[0]"; "70" ] (fun () ->
                    Star.ofArrays (ToyStar.structure (Some 70.0) ToyStar.n2))

                isBadArgument [ "omega at r = 0" ] (fun () -> ToyStar.star |> Star.withRotation (fun r -> 1.0 / r))
                isBadArgument [ "Shear" ] (fun () -> point nan 0.0 0.0)
            }
        ]
