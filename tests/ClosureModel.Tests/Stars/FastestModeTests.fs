module ClosureModel.Tests.FastestModeTests

open System
open Expecto
open MathNet.Numerics.LinearAlgebra
open ClosureModel
open ClosureModel.Tests.Solved

/// A zone in cgs, with J Pr and Ri_mu given at the latitude.
let private randomZone (random: Random) =
    let within (least: float) (most: float) =
        least * (most / least) ** random.NextDouble()

    let signed value =
        if random.Next 2 = 0 then value else -value

    let latitude = if random.Next 5 = 0 then 0.0 else signed (within 0.5 89.0)

    let omega, q, kappa, thermal =
        within 1e-7 1e-3, signed (within 1e-3 300.0), within 1e5 1e14, within 1e-8 1e-3

    let squared = (q * omega * cos (latitude * Math.PI / 180.0)) ** 2.0
    let jPr, schmidt = within 1e-7 10.0, within 0.3 1e3
    let riMu = if random.Next 3 = 0 then 0.0 else min (within 1e-5 3.0) (thermal / squared)
    let viscosity = jPr * squared * kappa / thermal

    let conditions =
        ZoneConditions(
            Shear = q * omega,
            Omega = omega,
            N2 = thermal + riMu * squared,
            CompositionN2 = riMu * squared,
            ThermalDiffusivity = kappa,
            Viscosity = viscosity,
            CompositionDiffusivity = viscosity / schmidt,
            OuterScale = 1e10
        )

    let drive = if latitude = 0.0 then -2.0 / q * (1.0 + 2.0 / q) else 0.25
    latitude, conditions, min (jPr + schmidt * riMu) ((1.0 + 1.0 / schmidt) * jPr + riMu) < drive

/// The largest real part of the eigenvalues of the linear equations for u, the meridional speed and the buoyancy.
let private eigenRate (latitude: float) (zone: ZoneConditions) (k: float) (tilt: float) =
    let angle = latitude * Math.PI / 180.0
    let c, viscous = cos tilt, zone.Viscosity * k * k
    let spin = 2.0 * zone.Omega * cos (angle + tilt)
    let drag = (zone.N2 - zone.CompositionN2) / zone.ThermalDiffusivity * c * c / (k * k)
    let unit = abs zone.Shear + sqrt (abs zone.CompositionN2)

    let equations =
        [|
            [| -viscous; -(spin + c * zone.Shear * cos angle); 0.0 |]
            [| spin; -viscous - drag; c * unit |]
            [| 0.0; -c * zone.CompositionN2 / unit; -zone.CompositionDiffusivity * k * k |]
        |]

    unit
    * ((Matrix.Build.DenseOfRowArrays equations / unit).Evd().EigenValues
       |> Seq.map _.Real
       |> Seq.max)

[<Tests>]
let tests =
    testList
        "Star.fastestMode"
        [
            test "it matches growth rates and wavelengths that were found independently" {
                for shear, latitude, viscosity, expected in
                    [
                        -2e-5, 45.0, 1e3, Some(4.996618e-6, 4.8746e5)
                        1e-5, 30.0, 1e3, Some(1.858460e-6, 6.1587e5)
                        -1.6e-4, 0.0, 1e3, Some(7.955310e-5, 4.2048e5)
                        -2e-5, 45.0, 4e5, Some(1.970092e-7, 3.5621e6)
                        -2e-5, 45.0, 6e5, None
                        -2e-5, 0.0, 1e3, None
                    ] do
                    let found =
                        ZoneConditions(
                            Shear = shear,
                            Omega = 4e-5,
                            N2 = 1e-6,
                            ThermalDiffusivity = 1e10,
                            Viscosity = viscosity,
                            OuterScale = 1e10
                        )
                        |> Star.fastestMode latitude

                    Expect.equal found.IsSome expected.IsSome "whether one grows"

                    for mode, (rate, wavelength) in Option.toList (Option.map2 (fun a b -> a, b) found expected) do
                        isNear 1e-5 rate mode.GrowthRate "the growth rate"
                        isNear 1e-3 wavelength mode.Wavelength "the wavelength"
                        Expect.equal mode.Instability Instability.Gsf "its kind"
            }

            test "a mode grows just where the exact criterion says, in 10,000 random zones" {
                let random = Random 22

                let growing =
                    [
                        for _ in 1..10_000 do
                            let latitude, conditions, isUnstable = randomZone random
                            let mode = conditions |> Star.fastestMode latitude
                            Expect.equal mode.IsSome isUnstable $"at %g{latitude}"
                            yield! Option.toList mode
                    ]

                Expect.isGreaterThan growing.Length 3000 "unstable zones"
                Expect.all growing (fun mode -> mode.GrowthRate > 0.0 && Double.IsFinite mode.Wavelength) "their modes"
            }

            test "no other wave grows faster, with a stable composition or fingering" {
                let random = Random 23

                for trial in 1..300 do
                    let latitude, given, _ = randomZone random

                    let zone =
                        ZoneConditions(
                            Shear = given.Shear,
                            Omega = given.Omega,
                            N2 = given.N2,
                            CompositionN2 = (if trial % 3 = 0 then -given.CompositionN2 else given.CompositionN2),
                            ThermalDiffusivity = given.ThermalDiffusivity,
                            Viscosity = given.Viscosity,
                            CompositionDiffusivity = given.CompositionDiffusivity,
                            OuterScale = 1e10
                        )

                    for mode in Option.toList (zone |> Star.fastestMode latitude) do
                        let k, tilt = Math.Tau / mode.Wavelength, mode.Tilt * Math.PI / 180.0
                        isNear 1e-4 (eigenRate latitude zone k tilt) mode.GrowthRate $"the rate of {mode}"

                        for _ in 1..100 do
                            let reach = 10.0 ** (-4.0 * random.NextDouble())

                            let step () =
                                reach * (2.0 * random.NextDouble() - 1.0)

                            let other = eigenRate latitude zone (k * exp (4.0 * step ())) (tilt + step ())
                            Expect.isLessThan other (1.001 * mode.GrowthRate) $"a wave beside {mode}"
            }

            test "the higher of two peaks is found" {
                let mode =
                    ZoneConditions(
                        Shear = -4e-6,
                        Omega = 2.7e-4,
                        N2 = 1e-5,
                        CompositionN2 = -1.1e-8,
                        ThermalDiffusivity = 2e13,
                        Viscosity = 5e8,
                        CompositionDiffusivity = 1.5e7,
                        OuterScale = 1e9
                    )
                    |> Star.fastestMode 0.35

                isNear 1e-3 8.12e-7 mode.Value.GrowthRate "the growth rate"
                isNear 0.05 1.1e7 mode.Value.Wavelength "the wavelength"
            }

            test "no wave on a grid of every length and direction grows faster than the mode that is found" {
                let random = Random 24

                for trial in 1..300 do
                    let latitude, given, _ = randomZone random

                    let zone =
                        if trial % 2 = 0 then
                            given.With(compositionN2 = -given.CompositionN2)
                        else
                            given

                    let zone =
                        if trial % 3 = 0 then
                            zone.With(compositionDiffusivity = zone.Viscosity)
                        else
                            zone

                    let sine, cosine = Math.SinCos(latitude * Math.PI / 180.0).ToTuple()
                    let equator = Stars.Sphere.Equator(zone.Shell, zone.Omega, zone.Shear)
                    let layer = Stars.Sphere.Layer(&equator, sine, cosine)

                    // The tilts crowd around the axis of rotation, where the unstable wedge is narrow.
                    let axis = if sine = 0.0 then 0.0 else -(layer.North + layer.Shear / 2.0) / layer.Up
                    let mutable best = 0.0

                    for part in [ 0.0; 1e-3; 0.01; 0.1; 0.3; 0.5; 0.7; 0.9; 0.99; 0.999; 1.0 ] do
                        for power in -5.0 .. 0.05..1.0 do
                            let ky = (layer.RiPe / layer.Viscosity) ** 0.25 * 10.0 ** power

                            // The cubic's roots are good to the root of the rounding of its largest, the thermal drag.
                            let drag = layer.RiPe / (ky * (1.0 + (part * axis) ** 2.0)) ** 2.0
                            best <- max best (layer.GrowthRate(ky, part * axis * ky) - 1e-7 * drag)

                    for mode in Option.toList (zone |> Star.fastestMode latitude) do
                        Expect.isLessThan best (1.001 * mode.GrowthRate) $"{zone} at %g{latitude}"
            }

            test "with fast rotation the motion is along the axis, and a top-heavy layer at rest has upright fingers" {
                let zone shear omega composition =
                    ZoneConditions(
                        Shear = shear,
                        Omega = omega,
                        N2 = 1e-6,
                        CompositionN2 = composition,
                        ThermalDiffusivity = 1e12,
                        Viscosity = 1e2,
                        OuterScale = 1e10
                    )

                isNear 0.01 -60.0 (zone -1e-6 1e-4 0.0 |> Star.fastestMode -30.0).Value.Tilt "the tilt"
                let fingers = (zone 0.0 0.0 -1e-9 |> Star.fastestMode 30.0).Value
                Expect.equal (fingers.Instability, fingers.Tilt) (Instability.Fingering, 0.0) "fingers"

                Expect.equal
                    (zone -1e-4 1e-4 -1e-9 |> Star.fastestMode 30.0).Value.Instability
                    Instability.GsfAndFingering
                    "both"

                Simulated.expectRefusal<ArgumentException> "semiconvection" (fun () ->
                    zone 0.0 0.0 2e-6 |> Star.fastestMode 0.0 |> box)

                Simulated.expectRefusal<ArgumentException> "latitude" (fun () ->
                    zone 0.0 0.0 0.0 |> Star.fastestMode 91.0 |> box)
            }

            // The formula for helium in MESA's get_diff_coeffs, evaluated apart from this library.
            test "the composition's diffusivity below the Sun's convection zone is MESA's" {
                isNear 1e-6 9.353714 (Stars.Microphysics.CompositionDiffusivity(2.2e6, 0.2, 0.72)) "in cm2/s"
            }
        ]
