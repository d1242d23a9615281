module ClosureModel.Tests.MixingLawTests

open System
open Expecto
open ClosureModel
open ClosureModel.Tests.TextFiles

let private point =
    ZoneConditions(
        Shear = -1e-4,
        Omega = 1e-4,
        N2 = 1e-6,
        CompositionN2 = 1e-9,
        ThermalDiffusivity = 1e9,
        Viscosity = 1e2,
        OuterScale = 1e10
    )

let private by law = Star.zoneMixingBy law point
let private own = MixingLaw.ofFunction "mine" (fun zone -> 1e-3 * zone.ThermalDiffusivity, 1e4)

let private coefficients (zone: ZoneMixing) =
    [
        zone.TracerDiffusivity
        zone.LeastDiffusivity
        zone.MostDiffusivity
        zone.RatioViscosity
        zone.SlopeViscosity
    ]

[<Tests>]
let tests =
    testList
        "a mixing law"
        [
            test "a published formula is a law, and is the same beside any other" {
                let zahn = by (MixingLaw.ofPrescription Prescription.Zahn1992)
                near 1e-12 zahn.TracerDiffusivity (2.0 / 45.0 * 1e9 * 1e-8 / 0.999e-6) "D"
                near 2e-3 zahn.SlopeViscosity (3.0 * zahn.TracerDiffusivity) "a stress that grows as S^3"
                let semiconvective = point.With(compositionN2 = 2e-6)

                for law in [ MixingLaw.shear; MixingLaw.rotating; own ] do
                    near
                        1e-12
                        ((Star.zoneMixingBy law semiconvective).DiffusivityOf Prescription.Garaud2017)
                        8e5
                        $"{law}"
            }

            test "laws scale and add, with their ranges and slopes" {
                let both = by (MixingLaw.sum [ MixingLaw.rotating |> MixingLaw.scaled 0.1 2.0; own ])

                let expected =
                    List.map3
                        (fun factor a b -> factor * a + b)
                        [ 0.1; 0.1; 0.1; 2.0; 2.0 ]
                        (coefficients (by MixingLaw.rotating))
                        [ 1e6; 1e6; 1e6; 1e4; 1e4 ]

                List.iter2 (fun found value -> near 1e-9 found value "a coefficient") (coefficients both) expected
                Expect.equal both.Law.Name "rotating (D x 0.1, viscosity x 2) + mine" "the name"
                Expect.equal (both.Law.HasRange, both.Law.Caveats.Length) (true, 2) "what it carries"
            }

            test "a factor on the composition weakens its buoyancy, keeps heat's, and leaves fingers alone" {
                let weak =
                    MixingLaw.rotating
                    |> MixingLaw.withCompositionFactor 0.5
                    |> MixingLaw.withCompositionFactor 0.05

                let same =
                    point.With(n2 = 0.999e-6 + 5e-11, compositionN2 = 5e-11)
                    |> Star.zoneMixingBy MixingLaw.rotating

                near 1e-9 (by weak).TracerDiffusivity same.TracerDiffusivity "D"
                Expect.equal (by weak).CompositionN2 1e-9 "the zone keeps its own term"
                let fingers = point.With(compositionN2 = -1e-9)

                Expect.equal
                    (coefficients (Star.zoneMixingBy weak fingers))
                    (coefficients (Star.zoneMixingBy MixingLaw.rotating fingers))
                    "fingers"
            }

            test "a zone knows its law and its conditions, and its scales have the law's constants" {
                let refined = MixingLaw.ofConstants Constants.refined

                for law in [ MixingLaw.rotating; refined; own; MixingLaw.shear ] do
                    let zone = (ToyStar.star |> Star.mixingBy law)[200]

                    Expect.equal
                        (coefficients (Star.zoneMixingBy zone.Law zone.Conditions))
                        (coefficients zone)
                        $"{law}"

                let zone = (ToyStar.star |> Star.mixingBy refined)[200]

                Expect.equal
                    (coefficients zone)
                    (coefficients (ToyStar.star |> Star.withConstants Constants.refined |> Star.mixing).[200])
                    "constants"

                Expect.equal (Scales.ofZone 1e8 zone).Layer.Constants Constants.refined "the scales"
                let tilted = (Star.rotatingMixingAt 30.0 point |> Scales.ofZone 1e8).Layer
                Expect.equal (tilted.Constants, tilted.Rotation.Latitude) (Constants.box, 30.0) "at a latitude"
            }

            test "a law of your own mixes a star as the exact solution does" {
                let law = MixingLaw.ofFunction "uniform" (fun _ -> 1e9, 0.0)
                let inner, outer = 0.2 * ToyStar.radius, 0.21 * ToyStar.radius
                let radii = ToyStar.star.Radius |> Seq.filter (fun r -> r >= inner && r <= outer)
                let years = ((Seq.max radii - Seq.min radii) / Math.PI) ** 2.0 / 1e9 / 3.15576e7
                near 0.03 (ToyStar.star |> Star.mixingTime law inner outer) years "a thin layer's slowest mode"
            }

            test "every chart takes any law" {
                let stars = List.take 2 MesaRun.stars.Value

                for law in [ own; MixingLaw.ofProfile; MixingLaw.ofPrescription Prescription.MesaEddingtonSweet ] do
                    let names chart =
                        [ for trace in Drawn.traces chart -> string trace["name"] ]

                    let zones = Star.mixingBy law stars.Head
                    Expect.contains (names (Star.plotMixingByMass zones)) "D" "the mixing"
                    Expect.exists (names (Star.plotPrescriptions zones)) _.Contains(law.Name[..5]) "the formulas"
                    Expect.contains (names (Star.plotInstabilitiesBy law stars.Head)) "other mixing" "the map"
                    let map = List.last (Drawn.traces (Star.plotHistoryBy law stars))
                    Expect.exists (map["z"].AsArray() |> Seq.collect Drawn.numbers) Double.IsFinite "the history"
            }

            test "what a law cannot do is refused with its cause" {
                let refusal (part: string) (action: unit -> 'T) =
                    Simulated.expectRefusal<InvalidOperationException> part (action >> box)

                refusal "D = NaN" (fun () -> by (MixingLaw.ofFunction "bad" (fun _ -> nan, 0.0)))
                refusal "neighbours" (fun () -> by (MixingLaw.ofPrescription Prescription.MesaGsf))
                refusal "no value of log_D_mix" (fun () -> ToyStar.star |> Star.evolve MixingLaw.ofProfile [ 1.0 ])

                refusal "does not depend on the composition" (fun () ->
                    MixingLaw.withCompositionFactor 0.05 MixingLaw.ofProfile)

                isBadArgument [ "viscosity"; "-1" ] (fun () -> MixingLaw.scaled 1.0 -1.0 own)
                isBadArgument [ "laws"; "empty" ] (fun () -> MixingLaw.sum [])
                isBadArgument [ "viscosity"; "0" ] (fun () -> point.With(viscosity = 0.0))
            }
        ]
