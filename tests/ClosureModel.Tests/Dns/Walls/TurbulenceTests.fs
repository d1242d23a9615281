/// The invariants of turbulent flow between walls.
module ClosureModel.Tests.WallTurbulenceTests

open System
open System.Numerics
open Expecto
open ClosureModel
open ClosureModel.Internal.Dns
open ClosureModel.Tests.Simulated

let private couette =
    Case.Couette.WithReynolds(3000.0).WithRiPe(0.5).WithStratification(fun z -> 2.0 * z)

let private small = Dns.grid 24 32 32 |> Dns.withThreads 1 |> Dns.withTracer
let private turbulent = lazy (couette |> Dns.run (small |> Dns.sampleEvery 0.5 |> Dns.until 400.0))

let private prepare (settings: DnsSettings) =
    let box = settings.BoxOf couette
    Equation.Of(couette, box, settings.PhysicsOf couette), Start.Of(couette, settings, box).Field

let private distance (a: FlowField) (b: FlowField) =
    seq {
        for struct (x, y) in a.Box.Pencils do
            for part in 0..3 do
                yield!
                    Array.map2 (fun (p: Complex) (q: Complex) -> (p - q).Magnitude ** 2.0) a[part, x, y] b[part, x, y]
    }
    |> Seq.sum
    |> sqrt

[<Tests>]
let tests =
    testList
        "Dns walls, turbulent"
        [
            test "the default start becomes turbulent in both flows" {
                let channel = Case.Channel.WithReynolds 100.0 |> Dns.run (small |> Dns.until 15.0)

                for result in [ turbulent.Value; channel ] do
                    Expect.isFalse (List.contains WarningKind.Laminar (kinds result)) $"%O{result}"
                    let stress = result.WallUnits.FrictionVelocity.Value ** 2.0

                    Expect.isGreaterThan
                        (-(result.Run.Final.At(result.Case.Height / 4.0)).Rxz)
                        (0.2 * stress)
                        "the stress"
            }

            test "a flow that is too viscous or too stratified says that it went laminar" {
                for flow in [ couette.WithReynolds 600.0; couette.WithRiPe 100.0 ] do
                    let result = flow |> Dns.run (Dns.cube 16 |> Dns.sampleEvery 1.0 |> Dns.until 150.0)
                    Expect.contains (kinds result) WarningKind.Laminar $"%O{result}"
            }

            test "a coarse grid is reported in wall units" {
                let coarse = couette.WithReynolds 16000.0 |> Dns.run (small |> Dns.until 5.0)
                let warning = coarse.Warnings |> Seq.find (fun warning -> warning.Kind = WarningKind.UnderResolved)

                Expect.stringContains
                    warning.Message
                    $"along x in wall units is %.1f{coarse.WallUnits.SpacingX}"
                    "the warning"

                Expect.isFalse (List.contains WarningKind.UnderResolved (kinds turbulent.Value)) "the finer run"
            }

            test "the power budget closes" {
                let budget = turbulent.Value.Budget
                Expect.isGreaterThan budget.Buoyant (3e-3 * budget.Input) "the work against buoyancy"
                Expect.isLessThan (abs budget.Residual) (1e-3 * budget.Input) "the residual"
            }

            test "the total fluxes of momentum and of the tracer are the same at every height" {
                let mean = Sample.Mean turbulent.Value.Reduction.Blocks

                for flux, slope in [ Statistic.Rxz, Statistic.Shear; Statistic.TracerFlux, Statistic.TracerGradient ] do
                    let total = Array.map2 (fun flux slope -> slope / couette.Reynolds - flux) mean[flux] mean[slope]
                    Expect.isLessThan (Array.max total - Array.min total) (0.06 * Array.average total) $"%O{flux}"
                    Expect.isGreaterThan -mean.[flux].[16] (0.7 * total[16]) "the turbulent part in the middle"
            }

            test "the spectrum and the slices agree with the profiles" {
                let result = turbulent.Value
                let trace = (Sample.Mean result.Reduction.Blocks).Trace

                Expect.floatClose
                    (within 0.01)
                    (Seq.sum result.Spectrum * result.Wavenumbers[1] / trace)
                    0.5
                    "the spectrum"

                let middle, side = Dns.slice Direction.Z Direction.Z result, Dns.slice Direction.X Direction.Y result
                let variance = middle.Values |> Seq.collect id |> Seq.averageBy (fun w -> w * w)
                Expect.floatClose (within 1e-8) variance (result.Run.Final.At 0.5).Rzz "the variance of w in the middle"
                Expect.all (Seq.last side.Values) (fun u -> abs (u - 0.5) < 1e-6) "u on the top wall"
            }

            test "l_e is a quarter of the wavelength of a single wave in z" {
                let wave x _ z =
                    0.0, cos (2.0 * x) * cos (6.0 * Math.PI * (z - 0.5)), 0.0

                let start = Dns.grid 8 8 192 |> Dns.fromVelocity wave |> Dns.until 1e-4
                Expect.floatClose (within 6e-3) (couette |> Dns.run start).EddyScale (1.0 / 12.0) "l_e, to half a cell"
            }

            test "the velocity stays free of divergence, in a long box too" {
                for settings in [ small; small |> Dns.withBox 200.0 1.5 ] do
                    let equation, start = prepare settings
                    let field, box = advance equation 200 0.05 start, equation.Box
                    let mutable divergence, slope = 0.0, 0.0

                    for struct (x, y) in box.Pencils do
                        let u, v, w = field[0, x, y], field[1, x, y], field[2, x, y]

                        for j in 1 .. box.Z.Points do
                            let vertical = (w[j] - w[j - 1]) / box.Heights.CellWidths[j - 1]
                            let horizontal = float x * box.X.Fundamental * u[j] + float y * box.Y.Fundamental * v[j]
                            divergence <- divergence + (vertical + Complex.ImaginaryOne * horizontal).Magnitude ** 2.0
                            slope <- slope + vertical.Magnitude ** 2.0

                    Expect.isLessThan (sqrt (divergence / slope)) 2e-6 "the r.m.s. divergence, over dw/dz"
            }

            test "the error falls at least as the square of the step" {
                let equation, noise = prepare (Dns.cube 16 |> Dns.withTracer)
                let viscous = Equation(equation.Box, 2e-3, 5.0, equation.Forcing, null, 0.5, equation.Physics)
                let start = advance viscous 20 0.05 noise

                let after steps =
                    advance viscous steps (1.6 / float steps) start

                let exact = after 128
                let order = Math.Log2(distance (after 8) exact / distance (after 16) exact)
                Expect.isGreaterThan order 1.9 "the order"
            }

            test "threads and the width of the vectors change nothing" {
                let equation, start = prepare (Dns.grid 54 18 24 |> Dns.withTracer)
                expectSameOnAnyProcessor equation 20 0.02 start
            }

            test "a snapshot a hair after a sample does not disturb the flow" {
                let final (settings: DnsSettings) =
                    (couette |> Dns.run (settings |> Dns.until 1.0)).Run.Final

                let plain, split = final small, final (small |> Dns.withSnapshots [ 0.50000001 ])
                Expect.floatClose { absolute = 0.0; relative = 1e-4 } split.Rxx[1] plain.Rxx[1] "Rxx next to the wall"
            }
        ]
