module ClosureModel.Tests.StarEvolutionTests

open System
open Expecto
open ClosureModel
open ClosureModel.Stars
open ClosureModel.Tests.TextFiles

let private radius, n2, year = 1e11, 1e-6, 3.15576e7

/// A ball with the same microphysics everywhere, on uneven zones.
let private ballOf (mass: float) (viscosity: float) (omega: float -> float) =
    let radii = [ for i in 0..300 -> radius * (float i / 300.0) ** 1.1 ]
    let all value = radii |> List.map (fun _ -> value)

    StarStructure(
        Radius = radii,
        Mass = all mass,
        Pressure = all 1e15,
        Temperature = all 1e7,
        Density = all 1.0,
        Opacity = all 0.4,
        HeatCapacity = all 3e8,
        N2 = all n2,
        Viscosity = all viscosity,
        HydrogenFraction = all 0.7,
        Omega = List.map omega radii
    )
    |> Star.ofArrays

/// With so little mass that its scale height is beyond its radius.
let private ball = ballOf 1.0

let private after (years: float) (star: Star) =
    star |> Star.evolve MixingLaw.shear [ years ] |> List.exactlyOne

let private worst (exact: float -> float) (values: float seq) (star: Star) =
    Seq.map2 (fun (zone: ZoneMixing) value -> abs (value - exact zone.Radius)) (Star.mixing star) values
    |> Seq.max

let private rotation (star: Star) = Star.mixing star |> List.map _.Omega

/// The toy as a MESA profile whose opacity is marked as bad between two fractions of its radius.
let private withGap (inner: float) (outer: float) =
    withPath (fun path ->
        "zone mass logR logT logRho logP opacity cp brunt_N2 brunt_N2_composition_term omega"
        |> ToyStar.mesaWith (fun face _ name ->
            if name = "opacity" && face > inner && face < outer then Some 1e99 else None)
        |> fun lines -> IO.File.WriteAllLines(path, lines)

        Star.read path
        |> Star.withTracer (fun r -> if r < 0.24 * ToyStar.radius then 1.0 else 0.0))

[<Tests>]
let tests =
    testList
        "a star's evolution"
        [
            test "a spinning core spreads as the similarity solution of a viscosity that grows as S^2" {
                // With nu = K S^2, Omega = t^(-5/12) f(r / t^(1/12)) and f'^3 = -f / (12 K xi).
                let k = 0.0517 * (Star.mixing (ball 1.0 (fun _ -> 0.0))).Head.ThermalDiffusivity / n2
                let start = 1e5 * year

                let exact t r =
                    let front = 0.5 * radius * (t / start) ** (1.0 / 12.0)
                    max 0.0 (front ** (2.0 / 3.0) - r ** (2.0 / 3.0)) ** 1.5 / sqrt (12.0 * k * t)

                let later = ball 1e-3 (exact start) |> after 9.9e6
                let scale = exact (100.0 * start) 0.0
                Expect.isLessThan (worst (exact (100.0 * start)) (rotation later) later) (0.01 * scale) "Omega"
                Expect.isGreaterThan (exact start 0.0) (6.0 * scale) "it has changed"
            }

            test "spherical modes of the tracer and of the rotation decay at their exact rates" {
                // The wavenumbers are the first zeros of the spherical Bessel functions j1 and j2.
                let tracerWave, spinWave = 4.493409 / radius, 5.763459 / radius
                let j0 x = if x = 0.0 then 1.0 else sin x / x

                let j1OverX x =
                    if x < 1e-3 then 1.0 / 3.0 else (j0 x - cos x) / (x * x)

                let d = Microphysics.CompositionDiffusivity(1e7, 1.0, 0.7)

                let star =
                    ball d (fun r -> 1e-12 * j1OverX (spinWave * r))
                    |> Star.withTracer (fun r -> j0 (tracerWave * r))

                let time = 1.0 / (d * tracerWave ** 2.0)
                let later = after (time / year) star
                Expect.isLessThan (worst (fun r -> j0 (tracerWave * r) / Math.E) later.Tracer later) 1e-4 "the tracer"

                let spin r =
                    1e-12 * j1OverX (spinWave * r) * exp (-d * spinWave ** 2.0 * time)

                Expect.isLessThan (worst spin (rotation later) later) 1e-16 "Omega"
                near 1e-4 (star |> Star.mixingTime MixingLaw.shear 0.0 radius) (time / year) "the mixing time"
            }

            test "a shear layer conserves both, mixes convection at once, and comes to rest on its threshold" {
                let star = ToyStar.star |> Star.withTracer (fun r -> exp (-r / 3e10))
                let stars = star |> Star.evolve MixingLaw.shear [ 1e9; 0.0; 1.0; 1e6 ]
                Expect.equal (stars |> List.map _.EvolvedYears) [ 0.0; 1.0; 1e6; 1e9 ] "in order"

                for later in stars.Tail do
                    near 1e-13 (Star.angularMomentum later) (Star.angularMomentum star) "angular momentum"
                    near 1e-13 later.TracerMass star.TracerMass "the tracer"

                    let envelope =
                        List.zip (Star.mixing later) (List.ofSeq later.Tracer)
                        |> List.filter (fun (zone, _) -> zone.Regime = Regime.Convective)

                    Expect.hasLength (envelope |> List.distinctBy (fun (zone, c) -> zone.Omega, c)) 1 "one solid body"

                let least (later: Star) =
                    Star.mixing later |> List.filter (fun z -> z.N2 > 0.0) |> List.map _.JPr |> List.sort

                Expect.isLessThan (least star).[20] 1e-3 "at first"
                near 0.2 (least stars[3]).[20] 0.0072 "in the end"
                Expect.stringContains (string stars[3]) "rest on the threshold" "the note"
                Expect.isEmpty (after 1e6 (ball 1.0 (fun _ -> 1e-5))).Notes "a solid body"
            }

            test "two evolutions give what one does" {
                let star = ToyStar.star |> Star.withTracer (fun r -> tanh (r / 1e10 - 5.0))
                let once, twice = after 2e6 star, star |> after 1e6 |> after 1e6
                Expect.equal twice.EvolvedYears 2e6 "the clock"

                Expect.isLessThan
                    (Seq.map2 (fun a b -> abs (a - b)) once.Tracer twice.Tracer |> Seq.max)
                    1e-4
                    "the tracer"
            }

            test "the tracer that crosses zones at their threshold does not depend on the steps" {
                let star = ToyStar.star |> Star.withTracer (fun r -> if r < 0.24 * ToyStar.radius then 1.0 else 0.0)

                let free = after 1e9 star

                let forced =
                    star
                    |> Star.evolve MixingLaw.shear [ for i in 0..1500 -> 10.0 ** (6.0 + float i / 500.0) ]

                let gaps = Seq.map2 (fun a b -> abs (a - b)) free.Tracer (List.last forced).Tracer
                Expect.isLessThan (Seq.max gaps) 1e-4 "the tracer"
            }

            test "the range of the tracer at the surface is that of mixing by either end of D's range" {
                // So early the rotation has not changed, and the surface value moves in proportion to D.
                let star =
                    ball 1.0 (fun r -> 1e-5 * exp (-r / radius))
                    |> Star.withTracer (fun r -> 1.0 - r / radius)

                let top = star |> Star.mixingBy MixingLaw.rotating |> List.last
                let years = 1e-3 * (radius / 300.0) ** 2.0 / top.MostDiffusivity / year
                let surface = (star |> Star.evolve MixingLaw.rotating [ years ]).Head.SurfaceTracer
                Expect.isGreaterThan top.MostDiffusivity (2.0 * top.TracerDiffusivity) "there is a range"
                near 0.02 (surface.Most / surface.Value) (top.MostDiffusivity / top.TracerDiffusivity) "the top"
                near 0.02 (surface.Least / surface.Value) (top.LeastDiffusivity / top.TracerDiffusivity) "the bottom"
            }

            test "the summary warns where the shear goes long before the star is mixed" {
                let omega r =
                    1e-5 * exp (-r / radius) + 1e-3 * exp (-20.0 * r / radius)

                Expect.stringContains (string (ballOf 1e35 1.0 omega)) "this D is a snapshot" "many scale heights"
                Expect.isFalse ((string (ball 1.0 omega)).Contains "snapshot") "less than one"
            }

            test "a thin gap in the data is crossed, a thick one is a wall, and the notes say which" {
                let beyond (star: Star) =
                    Seq.zip (Star.mixing star) star.Tracer
                    |> Seq.find (fun (zone, _) -> zone.Radius > 0.28 * ToyStar.radius)
                    |> snd

                let whole, thin, thick =
                    after 1e7 (withGap 0.0 0.0), after 1e7 (withGap 0.25 0.2515), after 1e7 (withGap 0.24 0.27)

                Expect.isGreaterThan (beyond whole) 0.05 "with no gap"
                near 1e-2 (beyond thin) (beyond whole) "across a thin one"
                Expect.equal (beyond thick) 0.0 "across a thick one"
                Expect.stringContains (string thin) "mixed at once: 1 of the zones" "the note"
                Expect.stringContains (string thick) "nothing crosses" "the note"

                Expect.throwsT<InvalidOperationException>
                    (fun () -> thick |> Star.mixingTime MixingLaw.shear 4e10 6e10 |> ignore)
                    "no time to mix"
            }

            test "the charts draw each star, and bad arguments are refused by name" {
                let stars = ToyStar.star |> Star.withTracer id |> Star.evolve MixingLaw.shear [ 0.0; 1e6 ]
                let line = List.last (Drawn.traces (Star.plotSurface stars))

                Expect.sequenceEqual
                    (Drawn.numbers line["y"])
                    [ for star in stars -> Seq.last star.Tracer ]
                    "the surface"

                Expect.hasLength (Drawn.traces (Star.plotRotation stars)) 2 "the rotation"
                isBadArgument [ "years"; "-1" ] (fun () -> after -1.0 ToyStar.star)
                isBadArgument [ "tracer at r = 0"; "NaN" ] (fun () -> ToyStar.star |> Star.withTracer (fun _ -> nan))
                isBadArgument [ "inner = 1.8" ] (fun () -> ToyStar.star |> Star.mixingTime MixingLaw.shear 1.8 2.4)

                Expect.throwsT<InvalidOperationException>
                    (fun () -> Star.plotSurface [ ToyStar.star ] |> ignore)
                    "no tracer"

                Expect.throwsT<OperationCanceledException>
                    (fun () ->
                        ToyStar.star.Evolve(MixingLaw.shear, [ 1e6 ], null, Threading.CancellationToken true)
                        |> ignore)
                    "cancelled"
            }
        ]
