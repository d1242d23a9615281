module ClosureModel.Tests.RotatingLawTests

open System
open Expecto
open ClosureModel
open ClosureModel.Tests.Solved
open ClosureModel.Tests.TextFiles

/// A zone by its numbers at the equator, with a shear of this size and kappa_T / J = 1e7 in units of length^2 shear.
type private Numbers =
    {
        JPr: float
        Q: float
        RiMu: float
        Schmidt: float
        Shear: float
        Length: float
    }

let private usual = { JPr = 1e-3; Q = -1.0; RiMu = 0.0; Schmidt = 1.0; Shear = 1e-5; Length = 1e6 }

let private zone (n: Numbers) =
    let unit, squared = n.Length * n.Length * n.Shear, n.Shear * n.Shear

    ZoneConditions(
        Shear = float (sign n.Q) * n.Shear,
        Omega = n.Shear / abs n.Q,
        N2 = (1e7 + n.RiMu) * squared,
        CompositionN2 = n.RiMu * squared,
        ThermalDiffusivity = 1e7 * unit,
        Viscosity = n.JPr * unit,
        CompositionDiffusivity = n.JPr * unit / n.Schmidt,
        OuterScale = 1e4 * n.Length
    )

let private drawn (random: Random) =
    let within (least: float) (most: float) =
        least * (most / least) ** random.NextDouble()

    let signed value =
        if random.Next 2 = 0 then value else -value

    { usual with
        JPr = within 1e-8 1.0
        Q = signed (within 1e-3 1e3)
        RiMu = if random.Next 3 = 0 then 0.0 else signed (within 1e-5 3.0)
        Schmidt = within 0.3 1e4
    }

let private overSphere = zone >> Star.zoneMixingBy MixingLaw.rotating

/// The largest step of a function that is left after its steepest stretches are halved many times, over its largest value.
let private largestJump (f: float -> float) =
    let halve ((a, fa), (b, fb)) _ =
        let middle = (a + b) / 2.0, f ((a + b) / 2.0)

        if abs (snd middle - fa) > abs (fb - snd middle) then
            (a, fa), middle
        else
            middle, (b, fb)

    let narrow depth first last =
        let (_, fa), (_, fb) = List.fold halve (first, last) [ 1..depth ]
        abs (fb - fa)

    [ for x in 0.0 .. 1.0 / 32.0 .. 1.0 -> x, f x ]
    |> List.pairwise
    |> List.map (fun (a, b) -> narrow 22 a b / max 1e-300 (max (snd a) (snd b)))
    |> List.max

[<Tests>]
let tests =
    testList
        "the rotating law"
        [
            test "random zones in cgs mix wherever a mode grows, with finite values in a range" {
                let random = Random 2018

                for _ in 1..10_000 do
                    let numbers, latitude = drawn random, max 0.0 (100.0 * random.NextDouble() - 11.0)

                    let found, mode =
                        Star.rotatingMixingAt latitude (zone numbers), Star.fastestMode latitude (zone numbers)

                    let values = [ found.LeastDiffusivity; found.TracerDiffusivity; found.MostDiffusivity ]

                    let holds =
                        List.forall Double.IsFinite (found.SlopeViscosity :: found.Extrapolation :: values)
                        && values = List.sort values
                        && found.RatioViscosity >= 0.0
                        && (found.TracerDiffusivity > 0.0) = (found.Instability <> Instability.None)
                        && (mode.IsNone || found.Regime <> Regime.Stable)
                        && (mode.IsNone || found.TracerDiffusivity > 0.0 || latitude = 0.0)
                        && (mode.IsSome || found.Instability <> Instability.Gsf)

                    if not holds then
                        failtest $"%A{numbers} at %g{latitude} gives {found}, and the mode is %A{mode}"
            }

            test "it does not depend on the units, the hemisphere or the sense of rotation" {
                let random = Random 7

                for _ in 1..200 do
                    let numbers = drawn random
                    let cgs = Star.rotatingMixingAt 40.0 (zone numbers)
                    let near1 = zone { numbers with Shear = 1.0; Length = 1.0 }

                    let mirrored =
                        ZoneConditions(
                            Shear = -near1.Shear,
                            Omega = -near1.Omega,
                            N2 = near1.N2,
                            CompositionN2 = near1.CompositionN2,
                            ThermalDiffusivity = near1.ThermalDiffusivity,
                            Viscosity = near1.Viscosity,
                            CompositionDiffusivity = near1.CompositionDiffusivity,
                            OuterScale = near1.OuterScale
                        )
                        |> Star.rotatingMixingAt -40.0

                    isNear 1e-4 cgs.TracerDiffusivity (1e7 * mirrored.TracerDiffusivity) "D"
                    isNear 1e-4 cgs.RatioViscosity (1e7 * mirrored.RatioViscosity) "the viscosity"
            }

            test "it has no jump along any input" {
                let random = Random 11

                for _ in 1..25 do
                    let n, latitude = drawn random, if random.Next 3 = 0 then 0.0 else 89.0 * random.NextDouble()

                    for name, at in
                        [
                            "J Pr", (fun x -> latitude, { n with JPr = 10.0 ** (-4.0 * x) })
                            "1 / q", (fun x -> latitude, { n with Q = 1.0 / (1.3001 * x - 1.0) })
                            "Ri_mu", (fun x -> latitude, { n with RiMu = 0.5 * x - 0.2 })
                            "Sc", (fun x -> latitude, { n with Schmidt = 10.0 ** (4.0 * x - 1.0) })
                            "the latitude", (fun x -> 90.0 * x, n)
                        ] do
                        let mixing x =
                            at x |> fun (latitude, n) -> Star.rotatingMixingAt latitude (zone n)

                        // The added amount is the microscopic viscosity, below which a step is of no account.
                        let seen (value: ZoneMixing -> float) x =
                            mixing x |> fun found -> value found + found.Viscosity

                        for value in [ seen _.TracerDiffusivity; seen _.RatioViscosity ] do
                            Expect.isLessThan (largestJump value) 0.02 $"along %s{name} from %A{n} at %g{latitude}"
            }

            test "the mean over a sphere is the integral over latitude, and its slope is that of the torque" {
                for n in
                    [
                        usual
                        { usual with JPr = 0.1; Q = 0.2 }
                        { usual with Q = -5.0; RiMu = 0.1 }
                        { usual with Q = 1e4 }
                        { usual with RiMu = -2.0; Schmidt = 5.0 }
                    ] do
                    let bands =
                        [
                            for sine in 0.0005..0.001..1.0 ->
                                1.0 - sine * sine, Star.rotatingMixingAt (Double.RadiansToDegrees(asin sine)) (zone n)
                        ]

                    let mean = overSphere n
                    let viscosity = bands |> List.averageBy (fun (cos2, at) -> 1.5 * cos2 * at.RatioViscosity)

                    isNear
                        0.04
                        (bands |> List.averageBy (snd >> _.TracerDiffusivity))
                        mean.TracerDiffusivity
                        $"D of %A{n}"

                    isNear 0.04 viscosity mean.RatioViscosity $"the viscosity of %A{n}"

                    // More shear in the same fluid, at the same Omega.
                    let stress (gain: float) =
                        let c = zone n

                        ZoneConditions(
                            Shear = gain * c.Shear,
                            Omega = c.Omega,
                            N2 = c.N2,
                            CompositionN2 = c.CompositionN2,
                            ThermalDiffusivity = c.ThermalDiffusivity,
                            Viscosity = c.Viscosity,
                            CompositionDiffusivity = c.CompositionDiffusivity,
                            OuterScale = c.OuterScale
                        )
                        |> Star.zoneMixingBy MixingLaw.rotating
                        |> fun found -> gain * found.RatioViscosity

                    isNear 0.02 ((stress 1.005 - stress 0.995) / 0.01) mean.SlopeViscosity $"the slope of %A{n}"
            }

            test "the mean over a sphere is that of its own latitudes in random zones, also outside the band of GSF" {
                let random = Random 27

                for n in
                    { usual with JPr = 1e-4; Q = -3.0; RiMu = 0.26; Schmidt = 10.0 }
                    :: List.init 150 (fun _ -> drawn random) do
                    // Even in the root of the latitude, since the law can be steep at the equator.
                    let bands =
                        [
                            for root in 0.0025..0.005..1.0 do
                                let at = Star.rotatingMixingAt (90.0 * root * root) (zone n)
                                let cosine = Double.CosPi(root * root / 2.0)
                                let area = Math.PI * root * cosine
                                area * at.TracerDiffusivity, 1.5 * cosine * cosine * area * at.RatioViscosity
                        ]

                    let mean = overSphere n
                    let floor = 0.01 * mean.Viscosity
                    isNear 0.02 (List.averageBy fst bands + floor) (mean.TracerDiffusivity + floor) $"D of %A{n}"

                    isNear
                        0.02
                        (List.averageBy snd bands + floor)
                        (mean.RatioViscosity + floor)
                        $"the viscosity of %A{n}"
            }

            test "its shortcuts give what the four kinds of turbulence do" {
                let random, law = Random 28, Stars.RotatingLaw.Fitted

                for _ in 1..3000 do
                    let conditions, angle = zone (drawn random), 1.57 * random.NextDouble()
                    let equator = Stars.Sphere.Equator(conditions.Shell, conditions.Omega, conditions.Shear)
                    let layer = Stars.Sphere.Layer(&equator, sin angle, cos angle)

                    let quick, plain =
                        law.At(&layer, 1e10),
                        law.OfAllKinds(&layer, 1e10, Stars.RotatingLaw.FastestFinger(&layer), true)

                    isNear
                        1e-3
                        (plain.Diffusivity + 1e-3 * layer.Viscosity)
                        (quick.Diffusivity + 1e-3 * layer.Viscosity)
                        $"D of {layer}"

                    isNear
                        1e-3
                        (plain.Viscosity + 1e-3 * layer.Viscosity)
                        (quick.Viscosity + 1e-3 * layer.Viscosity)
                        $"the viscosity of {layer}"
            }

            test "J Pr at a latitude is that of the shear there" {
                isNear 1e-6 4e-3 (Star.rotatingMixingAt 60.0 (zone usual)).JPr "half the shear"
            }

            test "with no rotation it is the column's closure with the box's constants" {
                let column =
                    Case.ofUniformShear 5.0 1.0
                    |> Case.withReynolds 1000.0
                    |> Case.withRiPe 1.0
                    |> Case.withComposition 0.02 1.0
                    |> Case.withConstants Constants.box
                    |> withL 1.0
                    |> Solve.steady
                    |> Profile.at 2.5

                let law = zone { usual with Q = 1e12; RiMu = 0.02 } |> Star.rotatingMixingAt 0.0
                isNear 1e-4 -column.Rxz (law.RatioViscosity / 1e7) "the stress"
                Expect.isTrue law.NeedsKick "the laminar state is stable"
            }

            test "each zone names its instability, and says how far it is from the simulations" {
                let found =
                    [
                        usual
                        { usual with Q = 1e4 }
                        { usual with RiMu = -1.0; Q = 1e4; JPr = 0.1 }
                        { usual with Q = -0.01 }
                        { usual with JPr = 0.3 }
                    ]
                    |> List.map (zone >> Star.rotatingMixingAt 45.0)

                Expect.equal
                    [ for each in found -> each.Instability, each.Regime ]
                    [
                        Instability.Gsf, Regime.Valid
                        Instability.Shear, Regime.Valid
                        Instability.Fingering, Regime.Valid
                        Instability.Gsf, Regime.Extrapolated
                        Instability.None, Regime.Stable
                    ]
                    "the verdicts"

                isNear 0.01 1.0 found[3].Extrapolation "a tenth of the least q"

                let width (each: ZoneMixing) =
                    each.MostDiffusivity / each.LeastDiffusivity

                let atEdge = zone { usual with Q = -0.1 } |> Star.rotatingMixingAt 45.0
                isNear 0.02 (10.0 ** 1.5 * width atEdge) (width found[3]) "the range"
            }

            test "the viscosity has a range of its own, which is scaled and added with the law" {
                let alone = overSphere usual

                let law =
                    MixingLaw.sum
                        [ MixingLaw.scaled 1.0 3.0 MixingLaw.rotating; MixingLaw.ofFunction "flat" (fun _ -> 0.0, 5.0) ]

                let both = zone usual |> Star.zoneMixingBy law
                Expect.isLessThan (1.3 * alone.LeastViscosity) alone.RatioViscosity "the low end"
                isNear 1e-9 (3.0 * alone.LeastViscosity + 5.0) both.LeastViscosity "the sum's low end"
                isNear 1e-9 (3.0 * alone.MostViscosity + 5.0) both.MostViscosity "its high end"
            }

            test "the critical field is where the magnetic dispersion relation ends the mode" {
                let conditions =
                    ZoneConditions(
                        Shear = -2e-5,
                        Omega = 4e-5,
                        N2 = 1e-6,
                        ThermalDiffusivity = 1e10,
                        Viscosity = 1e3,
                        OuterScale = 1e10
                    )

                // An eigenvalue solve with a northward field and a magnetic diffusivity of 1e3 gives 2.8 G.
                isNear 0.03 2.8 ((Star.fastestMode 45.0 conditions).Value.CriticalField 1.0) "the field in gauss"

                for zone in ToyStar.star |> Star.mixingBy MixingLaw.rotating do
                    if zone.Instability = Instability.None then
                        Expect.equal zone.CriticalField 0.0 "a quiet zone's"
                    elif zone.Instability = Instability.Gsf && zone.JPr < 1e-3 then
                        let at45 = (Star.fastestMode 45.0 zone.Conditions).Value.CriticalField zone.Conditions.Density
                        isNear 0.1 at45 zone.CriticalField $"that of {zone}"
            }

            test "the charts show the range of D, and GSF modes that leave the equator alone" {
                let zones = ToyStar.star |> Star.mixingBy MixingLaw.rotating

                let named (name: string) chart =
                    Drawn.traces chart |> List.find (fun trace -> string trace["name"] = name)

                let edges =
                    Drawn.numbers (named "range of D" (Star.plotMixing zones)).["y"]
                    |> List.filter Double.IsFinite

                isNear 1e-9 (zones |> List.map _.MostDiffusivity |> List.max) (List.max edges) "the top of the range"

                let slow = ToyStar.star |> Star.withRotation (fun r -> 2e-4 + ToyStar.omega (r / ToyStar.radius))
                let map = named "GSF" (Star.plotInstabilities slow)
                let rows = [ for row in map["z"].AsArray() -> Drawn.numbers row ]
                let radii = Drawn.numbers map["x"]

                let painted row =
                    [
                        for radius, cell in List.zip radii row do
                            if cell = 1.0 then
                                radius * 6.957e10 / ToyStar.radius
                    ]

                Expect.isEmpty (painted rows[0]) "the equator, where Rayleigh's criterion holds"
                isNear 0.05 0.25 (List.average (painted rows[20])) "the middle of the shear layer"
            }

            test "what the law does not cover is named or refused" {
                let semiconvective =
                    ZoneConditions(
                        Shear = 1e-5,
                        N2 = 1e-6,
                        CompositionN2 = 2e-6,
                        ThermalDiffusivity = 1e9,
                        Viscosity = 1e3,
                        OuterScale = 1e10
                    )

                Expect.equal (Star.rotatingMixingAt 10.0 semiconvective).Regime Regime.Semiconvective "regime"
                isBadArgument [ "latitude"; "91" ] (fun () -> Star.rotatingMixingAt 91.0 semiconvective)

                isBadArgument [ "its own constants" ] (fun () ->
                    ToyStar.star |> Star.withConstants Constants.refined |> Star.mixingBy MixingLaw.rotating)
            }
        ]
