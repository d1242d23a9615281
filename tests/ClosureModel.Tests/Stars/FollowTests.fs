module ClosureModel.Tests.FollowTests

open System
open Expecto
open ClosureModel
open ClosureModel.Stars
open ClosureModel.Tests.TextFiles

let private year = 3.15576e7

/// A uniform ball of this mass and radius at an age, on zones whose spacing is its own.
let private ball (n2: float) (zones: int) (years: float, mass: float, radius: float) =
    let places = [ for i in 0..zones -> sin (Math.PI / 2.0 * float i / float zones) ]
    let all value = places |> List.map (fun _ -> value)

    StarStructure(
        Radius = List.map ((*) radius) places,
        Mass = [ for x in places -> mass * x ** 3.0 ],
        Pressure = all 1e15,
        Temperature = all 1e6,
        Density = all (3.0 * mass / (4.0 * Math.PI * radius ** 3.0)),
        Opacity = all 0.4,
        HeatCapacity = all 3e8,
        N2 = all n2,
        Viscosity = all 1e-6,
        HydrogenFraction = all 0.7
    )
    |> Star.ofArrays
    |> Star.withAge years

let private run (n2: float) (omega: float -> float) (states: (float * float * float) list) =
    states
    |> List.mapi (fun k state -> ball n2 (100 + 7 * k) state)
    |> List.mapi (fun k star ->
        if k = 0 then
            star |> Star.withRotation omega |> Star.withTracer (fun r -> r / 1e11)
        else
            star)

let private none = MixingLaw.ofFunction "none" (fun _ -> 0.0, 0.0)
let private replay = lazy (MesaRun.stars.Value |> Star.follow MixingLaw.ofProfile)

let private has (part: string) (star: Star) =
    star.Notes |> Seq.exists _.Contains(part)

let private massOf (species: string) (star: Star) =
    (Star.withAbundance species star).TracerMass

[<Tests>]
let tests =
    testList
        "Star.follow"
        [
            test "with no mixing each shell keeps its angular momentum and its tracer as the star shrinks" {
                let omega r = 1e-6 * (2.0 - (r / 1e11) ** 2.0)
                let stars = run 1e-6 omega [ for k in 0.0 .. 5.0 -> 1e3 * k, 2e33, 1e11 * (1.0 - 0.1 * k) ]
                let last = stars |> Star.follow none |> List.last

                for r, rate, tracer in Seq.zip3 last.Radius last.Omega last.Tracer do
                    near 2e-4 rate (4.0 * omega (2.0 * r)) "Omega"
                    Expect.isLessThan (abs (tracer - 2.0 * r / 1e11)) 0.012 "the tracer"

                near 1e-13 last.TracerMass stars.Head.TracerMass "the tracer's mass"
                near 1e-13 (Star.angularMomentum last) (Star.angularMomentum stars.Head) "the angular momentum"
                Expect.equal (last.EvolvedYears, last.AgeInYears.Value) (5e3, 5e3) "the clocks"
            }

            test "a wind brakes a solid body as the exact solution says, and the ledger balances" {
                // With I = (2/5) M R^2 and j = (2/3) R^2 Omega at the surface, Omega goes as M^(2/3).
                let stars = run -1e-9 (fun _ -> 1e-6) [ for k in 0.0 .. 10.0 -> 1e5 * k, 2e33 * (1.0 - 0.02 * k), 1e11 ]
                let last = stars |> Star.follow none |> List.last
                near 2e-3 last.Omega[0] (1e-6 * 0.8 ** (2.0 / 3.0)) "Omega"

                near
                    1e-13
                    (Star.angularMomentum last + last.LostAngularMomentum)
                    (Star.angularMomentum stars.Head)
                    "the sum"
            }

            test "a wind strips a radiative star, and bares what lay below" {
                let stars = run 1e-6 (fun _ -> 0.0) [ for k in 0.0 .. 10.0 -> k, 2e33 * (1.0 - 0.02 * k), 1e11 ]

                near
                    3e-3
                    (stars |> Star.follow none |> List.last).SurfaceTracer.Value
                    (0.8 ** (1.0 / 3.0))
                    "the surface"
            }

            test "a torque of Omega cubed gives Skumanich's law" {
                let stars = run -1e-9 (fun _ -> 1e-5) [ for k in 0.0 .. 20.0 -> 1e7 * k, 2e33, 1e11 ]
                let strength = 0.4 * 2e33 * 1e22 * 4.0 / (1e-10 * 2e8 * year)
                let last = stars |> Star.followWithTorque (fun _ omega -> -strength * omega ** 3.0) none |> List.last
                near 0.01 last.Omega[0] (1e-5 / 3.0) "Omega"

                near
                    1e-12
                    (Star.angularMomentum last + last.LostAngularMomentum)
                    (Star.angularMomentum stars.Head)
                    "the sum"
            }

            test "MESA's own coefficients give MESA's own rotation, nitrogen and hydrogen" {
                let first, mesa, ours = MesaRun.stars.Value.Head, List.last MesaRun.stars.Value, List.last replay.Value
                near 0.01 (Seq.last ours.Omega) (Seq.last mesa.Omega) "the surface"
                near 0.02 ours.Omega[0] mesa.Omega[0] "the centre"

                for species in [ "n14"; "c12" ] do
                    let gain star =
                        Star.surfaceAbundance species star - Star.surfaceAbundance species first

                    near 0.05 (gain ours) (gain mesa) species

                let burnt star =
                    massOf "x_mass_fraction_H" first - massOf "x_mass_fraction_H" star

                near 0.03 (burnt ours) (burnt mesa) "hydrogen"
                Expect.equal ours.Notes.Length (mesa.Notes.Length + 1) "only that the structure is the run's"
            }

            test "a real run conserves angular momentum, the cycle's nuclei, and hydrogen with helium" {
                let sums (star: Star) =
                    [
                        Star.angularMomentum star
                        massOf "c12" star / 12.0 + massOf "n14" star / 14.0 + massOf "o16" star / 16.0
                        massOf "x_mass_fraction_H" star + massOf "y_mass_fraction_He" star
                    ]

                List.iter2 (fun a b -> near 1e-12 a b "a sum") (sums (List.last replay.Value)) (sums replay.Value.Head)
            }

            test "the core burns its oxygen as MESA's does, and the cycle's rate has the shape of MESA's power" {
                let stars = MesaRun.stars.Value

                let burnt (star: Star) =
                    (Star.abundance "o16" stars.Head).[0] - (Star.abundance "o16" star).[0]

                near 0.15 (burnt replay.Value[2]) (burnt stars[2]) "at first, before nitrogen gives any back"

                // A cycle leaves 25 MeV. This run has the older rate of N14(p,g), which measurements have since cut by 40 %.
                let ratios =
                    [
                        for star in [ stars[1]; stars[7]; stars[14] ] do
                            let gas = star.Shells[0].Matter
                            let nuclei = (Star.abundance "n14" star).[0] / (14.0 * 1.66054e-24)
                            (Burning.At gas).NitrogenToCarbon * nuclei * 25.0 * 1.602177e-6 / gas.Burning
                    ]

                Expect.all ratios (fun ratio -> ratio > 0.55 && ratio < 0.65) "the power"
                near 0.03 (List.min ratios) (List.max ratios) "over a tenfold change of the rate"
            }

            test "a law that feeds the core is warned of, as are wide gaps and missing species" {
                let stars = MesaRun.stars.Value

                let stirred =
                    [ stars[0]; stars[2]; stars[4] ]
                    |> Star.follow (MixingLaw.ofFunction "stirred" (fun _ -> 1e10, 1e10))

                Expect.isTrue (has "hydrogen is off the run's" (List.last stirred)) "the structure would feel it"
                Expect.isNone (Star.barrier "n14" (List.last stirred)) "nothing holds the nitrogen back"
                Expect.isTrue ([ stars[0]; stars[9] ] |> Star.follow none |> List.last |> has "too far apart") "the gap"

                let partial = run 1e-6 (fun _ -> 0.0) [ 0.0, 2e33, 1e11; 1.0, 2e33, 1e11 ]

                let first =
                    partial.Head
                    |> Star.withSpecies "li7" partial.Head.Tracer
                    |> Star.withSpecies "n14" partial.Head.Tracer

                let last = first :: partial.Tail |> Star.follow none |> List.last
                Expect.isTrue (has "no c12 or o16" last && has "never burnt or made: li7" last) "what is not burnt"
            }

            test "profiles out of order, with no age, or that gain mass are refused by name" {
                let stars = MesaRun.stars.Value

                isBadArgument [ "profile3.data"; "profile2.data"; "restart" ] (fun () ->
                    Star.follow none [ stars[0]; stars[2]; stars[1] ])

                isBadArgument [ "no age" ] (fun () -> Star.follow none [ ToyStar.star; ToyStar.star ])
                isBadArgument [ "at least two" ] (fun () -> Star.follow none [ stars[0] ])

                isBadArgument [ "Accretion" ] (fun () ->
                    run 1e-6 id [ 0.0, 2e33, 1e11; 1.0, 3e33, 1e11 ] |> Star.follow none)

                isBadArgument [ "torque at"; "NaN" ] (fun () -> Star.followWithTorque (fun _ _ -> nan) none stars)
            }
        ]
