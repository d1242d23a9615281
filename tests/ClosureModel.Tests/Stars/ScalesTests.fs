module ClosureModel.Tests.ScalesTests

open System
open Expecto
open ClosureModel
open ClosureModel.Tests.TextFiles

let private conditions (shear: float) =
    ZoneConditions(
        Shear = shear,
        N2 = 1e-6,
        CompositionN2 = 2e-7,
        Omega = 3e-5,
        ThermalDiffusivity = 1e10,
        Viscosity = 1e2,
        CompositionDiffusivity = 25.0,
        OuterScale = 1e10
    )

let private middle (name: string) (table: Table) =
    (Table.column name table)[table.RowCount / 2]

[<Tests>]
let tests =
    testList
        "Scales"
        [
            test "the middle of a wide layer has its zone's own local D, in any thickness and with either constants" {
                for constants in [ Constants.paper; Constants.refined ] do
                    let zone = ToyStar.star |> Star.withConstants constants |> Star.mixing |> List.item 200

                    for thickness in [ 1e8; 2e10 ] do
                        let scales = Scales.ofZone thickness zone
                        let table = scales |> Scales.toTable [ Solve.steady scales.Layer ]
                        Expect.isGreaterThan zone.TracerDiffusivity 0.0 "turbulent"
                        near 1e-5 (middle "TracerDiffusivity" table) zone.TracerDiffusivity "D"
                        near 1e-5 (middle "L" table) zone.L "L"
                        near 1e-5 (middle "Rxz" table) (-zone.RatioViscosity * zone.Shear) "the stress"
            }

            test "a latitude adds the rotation and the composition" {
                let scales = conditions -2e-5 |> Scales.ofConditions 1e9
                near 1e-12 scales.Reynolds 2e11 "Re"
                near 1e-12 scales.RiPe 5e6 "RiPe"
                Expect.isNull scales.Layer.Rotation "the paper's closure"
                let layer = scales |> Scales.atLatitude 60.0 |> Scales.layer
                near 1e-12 layer.RiPe 4e6 "heat's part"
                near 1e-12 layer.UniformShear.Value -0.5 "the shear"
                near 1e-12 layer.Rotation.Omega 1.5 "Omega"
                near 1e-12 layer.Composition.N2 500.0 "N_mu^2"
                near 1e-12 layer.Composition.Schmidt 4.0 "Sc"
            }

            test "a stable layer decays by its viscosity alone" {
                let scales = conditions 1e-7 |> Scales.ofConditions 1e9
                let years = 1e18 / (Math.PI ** 2.0 * 1e2) / 3.15576e7
                let run = scales |> Scales.decay (fun z -> 30.0 * cos (Math.PI * z / 1e9)) [ years ]
                let table = scales |> Scales.toTable run.Profiles
                near 1e-12 (middle "t" table) years "the time"
                near 1e-12 (Array.last (Table.column "z" table)) 1e9 "no mirror image"
                near 1e-3 (Table.column "U" table).[0] (30.0 / Math.E) "U"
            }

            test "a turbulent layer loses the energy that its local viscosity takes" {
                let scales = conditions 2e-5 |> Scales.ofConditions 1e9
                let speed, years = 2e4 / Math.PI, 100.0
                let run = scales |> Scales.decay (fun z -> speed * cos (Math.PI * z / 1e9)) [ years ]

                let loss =
                    [ 0.005..0.01..1.0 ]
                    |> List.map (fun x -> 2e-5 * sin (Math.PI * x))
                    |> List.averageBy (fun s ->
                        ((Star.mixingAt Constants.paper (conditions s)).RatioViscosity + 1e2) * s * s)

                let left = run.Final.Energies.Ux2 * scales.Speed ** 2.0 / 2.0
                near 0.03 (speed ** 2.0 / 4.0 - left) (loss * years * 3.15576e7) "the energy"
                Expect.hasLength (Drawn.traces (Scales.plot "U" run.Profiles scales)) 1 "the chart"
            }

            test "turbulence spreads into quiet sides alike, whether or not the grid resolves its eddies" {
                // With a local viscosity, a layer that is 100 times as thick does the same in 10,000 times as long.
                let shear (thickness: float) =
                    let scales = conditions 2e-5 |> Scales.ofConditions thickness

                    let start z =
                        2e-6 * thickness * tanh (10.0 * z / thickness - 5.0)

                    let run = scales |> Scales.decay start [ 1e-14 * thickness ** 2.0 ]
                    scales |> Scales.toTable run.Profiles |> Table.column "Shear"

                let thin, wide = shear 1e8, shear 1e10

                for node in [ 56; 96; 128 ] do
                    near 0.02 wide[node] thin[node] $"the shear at node %d{node}"
            }

            test "what has no scales, or other ones, is refused" {
                let scales = conditions 1e-5 |> Scales.ofConditions 1e9
                isBadArgument [ "shear" ] (fun () -> conditions 0.0 |> Scales.ofConditions 1e9)
                isBadArgument [ "thinner" ] (fun () -> conditions 1e-5 |> Scales.ofConditions 1e13)
                isBadArgument [ "Convective" ] (fun () -> Star.mixing ToyStar.star |> List.last |> Scales.ofZone 1e9)
                isBadArgument [ "Re = 100" ] (fun () -> scales |> Scales.toTable [ Solve.steady Case.kolmogorov ])

                Expect.throwsT<InvalidOperationException>
                    (fun () -> scales |> Scales.atLatitude 0.0 |> Scales.decay sin [ 1.0 ] |> ignore)
                    "rotation"
            }
        ]
