module ClosureModel.Tests.LaminarTests

open System
open Expecto
open ClosureModel
open ClosureModel.Tests.Solved
open ClosureModel.Tests.TextFiles

let private kolmogorov (reynolds: float) (riPe: float) =
    Case.kolmogorov |> Case.withReynolds reynolds |> Case.withRiPe riPe |> Case.withPoints 32

/// The channel whose Reynolds number on the centre's speed and the half height is this.
let private poiseuille (reynolds: float) =
    Case.channel |> Case.withReynolds (sqrt (2.0 * reynolds))

let private grows (flow: Case) = (Laminar.fastestMode flow).IsSome

let private exact =
    [
        for row in reference "stability.csv" do
            let value = row >> float
            let flow = kolmogorov (value "re") (value "ripe")

            test $"""the rates match at Re {row "re"}, RiPe {row "ripe"} and k = ({row "kx"}, {row "ky"})""" {
                isNear 1e-4 (value "growth") (Laminar.growthRate (value "kx") (value "ky") flow) "the growth"
                isNear 1e-4 (value "energy") (Laminar.energyGrowthRate (value "kx") (value "ky") flow) "the bound"

                if row "fastest" = "1" then
                    let mode = (Laminar.fastestMode flow).Value
                    isNear 1e-4 (value "growth") mode.GrowthRate "the fastest rate"
                    isNear 5e-3 (value "kx") mode.Kx "its wavenumber"
            }

        test "Poiseuille flow has the mode and the threshold of Orszag (1971)" {
            let flow = poiseuille 1e4
            isNear 1e-5 0.00373967 (Laminar.growthRate 1.0 0.0 flow / (flow.Reynolds / 2.0)) "the mode"
            Expect.equal (grows (poiseuille 5750.0), grows (poiseuille 5790.0)) (false, true) "on either side of 5772"
        }

        test "Couette flow has the energy limit of Joseph (1966), and no growing mode" {
            // Rolls along the flow are Benard's cells, with Re = 2 sqrt(1707.76) at k = 3.117.
            let bound reynolds =
                Case.couette |> Case.withReynolds reynolds |> Laminar.energyGrowthRate 0.0 3.117

            Expect.equal (bound 82.6 > 0.0, bound 82.7 > 0.0) (false, true) "on either side of 82.65"
            Expect.isFalse (grows (Case.couette |> Case.withReynolds 5000.0)) "a mode"
        }

        test "between walls, stratification moves that limit as it moves Benard's threshold" {
            // The Rayleigh number of the rolls is Re^2 / 4 - Re RiPe, so at Re = 200 the limit is RiPe = 41.46.
            let bound riPe =
                Case.couette
                |> Case.withReynolds 200.0
                |> Case.withRiPe riPe
                |> Laminar.energyGrowthRate 0.0 3.117

            Expect.equal (bound 41.45 > 0.0, bound 41.47 > 0.0) (true, false) "on either side"
        }

        test "a stratification that varies is felt, and a uniform one is a factor on RiPe" {
            let rate shape =
                kolmogorov 10.0 1.0 |> Case.withStratification shape |> Laminar.growthRate 0.5 0.0

            isNear 1e-6 (Laminar.growthRate 0.5 0.0 (kolmogorov 10.0 2.0)) (rate (fun _ -> 2.0)) "uniform"
            isNear 1e-5 (rate (fun z -> 1.0 + sin z)) (rate (fun z -> 1.0 - sin z)) "the mirror image"
        }

        test "no wave, along the flow or oblique, outgrows the fastest mode or its own bound" {
            let random = Random 3

            for _ in 1..6 do
                let second, phase = random.NextDouble(), Math.Tau * random.NextDouble()

                let flow =
                    Case.ofForcing Math.Tau (fun z -> sin z + 2.0 * second * sin (2.0 * z + phase))
                    |> Case.withReynolds (3.0 + 6.0 * random.NextDouble())
                    |> Case.withRiPe (2.0 * random.NextDouble())

                let fastest = Laminar.fastestMode flow |> Option.fold (fun _ mode -> mode.GrowthRate) 0.0

                for _ in 1..6 do
                    let kx, ky = 1.5 * random.NextDouble(), 0.3 * float (random.Next 2)
                    let rate = Laminar.growthRate kx ky flow
                    Expect.isLessThanOrEqual rate (1.0001 * fastest) "the fastest"
                    Expect.isLessThan rate (Laminar.energyGrowthRate kx ky flow) "the bound"
        }

        test "a small wave in the simulation grows at the exact rate" {
            let flow = kolmogorov 10.0 1.0
            let wave x _ z = 10.0 * sin z, 0.0, 1e-5 * cos (0.5 * x)

            let settings =
                Dns.grid 16 8 32
                |> Dns.withBox (2.0 * Math.Tau) Math.PI
                |> Dns.fromVelocity wave
                |> Dns.until 6.0
                |> Dns.withThreads 1

            let history = (Dns.run settings flow).Run.History
            let early, late = history |> Seq.find (fun e -> e.Time >= 4.0), Seq.last history

            isNear
                0.01
                (Laminar.growthRate 0.5 0.0 flow)
                (log (late.Uz2 / early.Uz2) / (2.0 * (late.Time - early.Time)))
                "the rate"
        }

        test "what it does not cover or cannot resolve is refused by name" {
            isBadArgument [ "prescribed shear" ] (fun () -> Laminar.fastestMode (Case.ofUniformShear 1.0 1.0))
            isBadArgument [ "rotation" ] (fun () -> Case.kolmogorov |> Case.withRotation 1.0 0.0 |> Laminar.fastestMode)
            isBadArgument [ "(kx, ky) is 0" ] (fun () -> Laminar.growthRate 0.0 0.0 Case.kolmogorov)

            isBadArgument [ "not resolved" ] (fun () ->
                Case.channel |> Case.withReynolds 1e8 |> Laminar.growthRate 1.0 0.0)
        }
    ]

let private warnings =
    [
        test "a laminar result of the closure warns just where a real mode grows" {
            for reynolds, riPe, isUnstable in [ 6.0, 0.5, true; 6.0, 3.0, false; 100.0, 20.0, true; 100.0, 30.0, false ] do
                let run = kolmogorov reynolds riPe |> Case.withPerturbation 0.0 |> Solve.evolve [ 1.0 ]

                Expect.equal
                    (warns WarningKind.MissedInstability run.Warnings)
                    isUnstable
                    $"at %g{reynolds} and %g{riPe}"

            let failure = Solve.trySteady (kolmogorov 3.0 0.1) |> failureOf
            Expect.stringContains failure.Message "The real laminar flow is unstable" "the failure"

            Expect.equal
                [ for w in failure.LastProfile.Warnings -> w.Kind ]
                [ WarningKind.Laminar; WarningKind.MissedInstability ]
                "steady"
        }

        test "a quiet simulation warns if its box holds none of the growing modes" {
            for length, riPe, isMissed in [ Math.Tau, 1.0, true; 2.0 * Math.Tau, 1.0, false; Math.Tau, 4.0, false ] do
                let settings =
                    Dns.cube 8
                    |> Dns.withBox length Math.Tau
                    |> Dns.fromLaminar
                    |> Dns.until 0.1
                    |> Dns.withThreads 1

                let dns = kolmogorov 10.0 riPe |> Case.withPerturbation 1e-6 |> Dns.run settings
                Expect.equal (warns WarningKind.MissedInstability dns.Warnings) isMissed $"in a length of %g{length}"
        }

        test "a threshold is followed to the known edge of the unstratified flow, and is None where there is none" {
            let edges =
                kolmogorov 1.0 0.0
                |> Threshold.follow grows (Parameter.RiPe, [ 0.0; 100.0 ]) (Parameter.Reynolds, 1.0, 2.0)
            // With U = Re sin z the edge is at Re^2 = sqrt 2 (Meshalkin and Sinai 1961).
            isNear 3e-3 (2.0 ** 0.25) (snd edges[0]).Value "Re"
            Expect.equal edges[1] (100.0, None) "a stable line"

            isBadArgument [ "both RiPe" ] (fun () ->
                Threshold.follow grows (Parameter.RiPe, [ 1.0 ]) (Parameter.RiPe, 1.0, 2.0) Case.kolmogorov)
        }
    ]

[<Tests>]
let tests = testList "laminar flow" (exact @ warnings)
