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
                Expect.isEmpty (after 1e6 (ballOf 1e35 1.0 (fun _ -> 1e-5))).Notes "a solid body"
            }

            test "a steep shear with a composition evolves as a plain integration of the same law does" {
                let radii = [| for i in 0..39 -> radius * (1.0 + 0.002 * float i) |]

                let omega r =
                    1e-5 * (1.2 - tanh ((r / radius - 1.04) / 0.012))

                let all (value: float) = Array.map (fun _ -> value) radii

                let star =
                    StarStructure(
                        Radius = radii,
                        Mass = all 1e34,
                        Pressure = all 1e15,
                        Temperature = all 1e7,
                        Density = all 1.0,
                        Opacity = all 0.4,
                        HeatCapacity = all 3e8,
                        N2 = all 1e-5,
                        CompositionN2 = all 1e-8,
                        HydrogenFraction = all 0.7,
                        Omega = Array.map omega radii
                    )
                    |> Star.ofArrays
                    |> Star.withTracer (fun r -> if r < 1.04 * radius then 1.0 else 0.0)

                let zones, width, years = Array.ofList (Star.mixing star), 0.002 * radius, 2e4
                let spin, tracer = Array.ofSeq star.Omega, Array.ofSeq star.Tracer
                let mix = MixingLaw.rotating.AtPoints(false)
                let mutable left = years * year

                while left > 0.0 do
                    let faces =
                        [|
                            for i in 0..38 do
                                let r = radii[i] + width / 2.0
                                let shear = r * (spin[i + 1] - spin[i]) / width

                                let at = zones[i].Conditions.With(omega = (spin[i] + spin[i + 1]) / 2.0)
                                r, mix.Invoke(at.Shell, shear)
                        |]

                    let fastest =
                        faces
                        |> Array.map (fun (_, at) -> max (3.0 * at.RatioViscosity) at.TracerDiffusivity)
                        |> Array.max

                    let step = min left (min (years * year / 200.0) (0.3 * width * width / fastest))

                    let diffuse (values: float array) (power: float) (coefficient: ZoneMixing -> float) =
                        let flux =
                            faces
                            |> Array.mapi (fun i (r, at) -> r ** power * coefficient at * (values[i + 1] - values[i]))

                        for i in 0..39 do
                            let net = (if i < 39 then flux[i] else 0.0) - (if i > 0 then flux[i - 1] else 0.0)
                            let share = if i = 0 || i = 39 then 0.5 else 1.0
                            values[i] <- values[i] + step * net / (share * radii[i] ** power * width * width)

                    diffuse spin 4.0 (fun at -> at.Viscosity + at.RatioViscosity)
                    diffuse tracer 2.0 (fun at -> at.Conditions.CompositionDiffusivity + at.TracerDiffusivity)
                    left <- left - step

                let later = (star |> Star.evolve MixingLaw.rotating [ years ]).Head

                let gap (a: float seq) (b: float seq) =
                    Seq.map2 (fun x y -> abs (x - y)) a b |> Seq.max


                Expect.isGreaterThan (gap spin star.Omega) 2e-6 "Omega has changed"
                Expect.isLessThan (gap spin later.Omega) (0.01 * gap spin star.Omega) "Omega"
                Expect.isLessThan (gap tracer later.Tracer) 0.005 "the tracer"
            }

            test "the range of a surface value covers a composition that hinders as little as MESA's does" {
                let structure = ToyStar.structure (Some 0.7) (fun _ -> 1e-6)

                let star =
                    StarStructure(
                        Radius = structure.Radius,
                        Mass = structure.Mass,
                        Pressure = structure.Pressure,
                        Temperature = structure.Temperature,
                        Density = structure.Density,
                        Opacity = structure.Opacity,
                        HeatCapacity = structure.HeatCapacity,
                        HydrogenFraction = structure.HydrogenFraction,
                        N2 = [ for x in ToyStar.places -> if abs (x - 0.3) < 0.02 then 1e-6 else -1e-9 ],
                        CompositionN2 = [ for _ in ToyStar.places -> 2e-9 ]
                    )
                    |> Star.ofArrays
                    |> Star.withRotation (fun r ->
                        1e-4 - 3e-5 * Math.Clamp(r / ToyStar.radius - 0.28, 0.0, 0.04) / 0.3 * 2.0)
                    |> Star.withTracer (fun r -> if r < 0.28 * ToyStar.radius then 1.0 else 0.0)

                let after law = (star |> Star.evolve law [ 1e5 ]).Head

                let held, freed =
                    after MixingLaw.rotating, after (MixingLaw.rotating |> MixingLaw.withCompositionFactor 0.05)

                Expect.isLessThan held.SurfaceTracer.Value 1e-9 "the composition holds it back"
                Expect.isGreaterThan freed.SurfaceTracer.Value 1e-4 "a weaker one does not"
                near 1e-3 held.SurfaceTracer.Most freed.SurfaceTracer.Most "the range"
                let barrier = (Star.barrier "tracer" held).Value
                Expect.equal barrier.Cause "a gradient of composition" "the barrier"
                near 0.02 (barrier.InnerRadius + barrier.OuterRadius) (0.6 * ToyStar.radius) "its middle"
            }

            test "the mean of D is that of the time since the result before" {
                // The shear decays in the slowest mode, so a D that is in proportion to it has a known mean.
                let wave, viscosity = 5.763459 / radius, 1e8

                let shape x =
                    if x < 1e-3 then 1.0 / 3.0 else (sin x / x - cos x) / (x * x)

                let law = MixingLaw.ofFunction "probe" (fun zone -> 1e10 * abs zone.Shear, viscosity)
                let star = ball 1e-9 (fun r -> 1e-6 * shape (wave * r))
                let years = 1.0 / (viscosity * wave * wave * year)
                let later = star |> Star.evolve law [ years; 2.0 * years ] |> List.last
                let start = (Star.mixingBy law star)[150]
                near 0.03 later.MeanDiffusivity[150] (start.TracerDiffusivity * (exp -1.0 - exp -2.0)) "D"
                Expect.throwsT<InvalidOperationException> (fun () -> ignore star.MeanDiffusivity) "no time has passed"
            }

            test "a host's step and an evolution both leave alone what the paper's closure does not cover" {
                let zone = (Star.mixing ToyStar.star)[200]
                let flagged = zone.Shell.WithComposition(zone.Shear * zone.Shear)
                let rule = MixingLaw.shear.Over([| flagged |], [| zone.Shear |], false).Invoke 0
                let snapshot = rule.Describe(zone.Omega, zone.Shear, false)

                Expect.isTrue
                    (snapshot.Regime = Regime.CompositionGradient && snapshot.Coefficients.Diffusivity > 0.0)
                    "shown"

                Expect.equal (rule.Carry(zone.Omega, zone.Shear)).Diffusivity 0.0 "not carried"
            }

            test "a constant at the surface is drawn on an axis of its own size" {
                let chart =
                    ToyStar.star
                    |> Star.withTracer (fun _ -> 7e-4)
                    |> Star.evolve MixingLaw.shear [ 0.0; 1.0 ]
                    |> Star.plotSurface

                let range = Drawn.numbers (Drawn.figure chart).["layout"].["yaxis"].["range"]
                Expect.isTrue (range[0] > 6e-4 && range[0] < 7e-4 && range[1] > 7e-4 && range[1] < 8e-4) $"%A{range}"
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
