module ClosureModel.Tests.RotatingLocalTests

open System
open Expecto
open ClosureModel
open ClosureModel.Model
open ClosureModel.Tests.Solved

/// A row of rotating.csv as a case. No viscosity becomes the least that a case may have.
let private caseOf (row: string -> string) =
    let value = row >> float
    let viscosity = max (value "nu") 1e-15

    Case.ofUniformShear 5.0 (value "S")
    |> Case.withRotation (value "Omega") (value "lat")
    |> Case.withRiPe (value "N2k")
    |> Case.withReynolds (1.0 / viscosity)
    |> Case.withComposition (value "Nmu2") (viscosity / max (value "kmu") 1e-15)
    |> withL (value "L")
    |> Case.withPoints 8

let private isSame (expected: float) (actual: float) (what: string) =
    Expect.isLessThanOrEqual (abs (actual - expected)) (1e-8 * abs expected + 1e-12) what

let private rows =
    [
        for i, row in List.indexed (reference "rotating.csv") do
            let flow, value = caseOf row, row >> float

            test $"the local model gives row %d{i + 1} of an independent solver" {
                let layer = UniformLayer.Of(flow, 0.0, value "S")

                match LocalModel.Turbulent(flow.Constants, layer) |> Option.ofNullable with
                | None -> Expect.equal (value "rate") 0.0 "the rate"
                | Some state ->
                    isSame (value "rate") state.Turnover "the rate"
                    isSame (value "threshold_rate") (LocalModel.Threshold(flow.Constants, layer, state)) "the threshold"

                    for moment in [ Unknown.Rxx; Unknown.Ryy; Unknown.Rzz; Unknown.Rxy; Unknown.Rxz; Unknown.Ryz ] do
                        isSame (value $"{moment}") state.Moments[moment] $"{moment}"

                    for moment in [ Unknown.Bx; Unknown.By; Unknown.Bz ] do
                        isSame (value $"{moment}") state.Moments[moment] $"{moment}"

                    isSame (value "V") state.Moments.Bb "V"
                    isSame (value "nut") state.Viscosity "the viscosity"

                isSame (value "D") (Transport.local (value "S") flow).TracerDiffusivity "D"
            }

            test $"the column gives row %d{i + 1} of an independent solver" {
                let steady = Solve.trySteady flow |> Result.defaultWith _.LastProfile

                for name, field in
                    [
                        for field in [ Field.Rxx; Field.Ryy; Field.Rzz; Field.Rxy; Field.Rxz; Field.Ryz ] do
                            string field, field
                        "Bz", Field.CompositionFlux
                        "V", Field.CompositionVariance
                    ] do
                    isSame (value name) ((steady.At 2.0).Get field) name

                isSame (value "D") (Transport.along steady).[3].TracerDiffusivity "D"
            }
    ]

let private draw (seed: int) =
    let random = Random seed

    let between (least: float) (most: float) =
        least * (most / least) ** random.NextDouble()

    let signed least most =
        float (random.Next 3 - 1) * between least most

    UniformLayer(
        signed 0.5 2.0,
        between 1e-2 3.0,
        between 1e-6 0.03,
        between 0.3 3.0,
        North = signed 1e-2 2.0,
        CompositionN2 = signed 1e-3 1.0,
        CompositionDiffusivity = Nullable(between 1e-6 0.03)
    )

let private paths =
    [
        test "the closed form and the recorded terms have the same states, in any units" {
            let mutable turbulent = 0

            for seed in 1..150 do
                let layer, c = draw seed, (if seed % 2 = 0 then Constants.paper else Constants.refined)
                let time, length = 1e6, 1e5

                let inCgs =
                    UniformLayer(
                        layer.Shear / time,
                        layer.RiPe / (time * length * length),
                        layer.Viscosity * length * length / time,
                        layer.Length * length,
                        North = layer.North / time,
                        CompositionN2 = layer.CompositionN2 / (time * time),
                        CompositionDiffusivity = Nullable(layer.CompositionDiffusivity.Value * length * length / time)
                    )

                let recorded = RecordedBalance(c, layer).Turbulent()

                for other in [ PlanarBalance(c, inCgs).Turbulent(); RecordedBalance(c, inCgs).Turbulent() ] do
                    Expect.equal other.HasValue recorded.HasValue $"whether seed %d{seed} has a state"

                    if other.HasValue then
                        turbulent <- turbulent + 1
                        isNear 1e-8 recorded.Value.Turnover (time * other.Value.Turnover) "the turnover"
                        isNear 1e-7 recorded.Value.Shape.Zz other.Value.Shape.Zz "r_zz"

            Expect.isGreaterThan turbulent 100 "the turbulent draws"
        }

        test "fingering sets in at its exact threshold" {
            // With L = sqrt(C_nukappa / 2) / k and a long mode, the closure's drag and the mode's are the same.
            let turbulentAt (part: float) =
                let layer =
                    UniformLayer(
                        0.0,
                        1.0,
                        1e-3,
                        300.0,
                        CompositionN2 = -part * 1e-4,
                        CompositionDiffusivity = Nullable 1e-4
                    )

                LocalModel.Turbulent(Constants.paper, layer).HasValue

            Expect.equal
                (turbulentAt 0.999, turbulentAt 1.001)
                (false, true)
                "on either side of -N_mu^2 = RiPe kappa_mu"
        }

        test "a faint rotation leaves the tracer's diffusivity as it was" {
            for constants in [ Constants.paper; Constants.refined ] do
                let flow = Case.kolmogorov |> Case.withConstants constants
                let still, turning = Transport.local 5.0 flow, Transport.local 5.0 (Case.withRotation 1e-9 30.0 flow)
                isNear 1e-7 still.TracerDiffusivity turning.TracerDiffusivity "D"
                isNear 1e-5 still.SlopeViscosity turning.SlopeViscosity "the slope"
        }
    ]

[<Tests>]
let tests = testList "rotating local model" (rows @ paths)
