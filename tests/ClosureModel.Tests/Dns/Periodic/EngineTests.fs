module ClosureModel.Tests.PeriodicEngineTests

open System
open System.Numerics
open Expecto
open ClosureModel.Internal.Dns
open ClosureModel.Tests.Simulated

// No two directions are alike, so a swap of any two shows.
let private box = Boxes.Of(Axis(16, 9.0), Axis(8, 4.0), Axis(12, 2.0 * Math.PI), false)

let private unforced (grid: Box) viscosity riPe =
    Equation(grid, viscosity, riPe, Array.zeroCreate grid.Levels, null)

let private noisyWith (physics: AddedPhysics) (grid: Box) =
    let field = FlowField(grid, physics)
    field[FlowField.U, 0, 0] <- grid.PencilOf(Func<float, float> sin)
    grid.AddNoise(field, 1.0, 7)

    if physics.Tracer then
        for x, y in Seq.map (fun struct (x, y) -> x, y) grid.Pencils do
            field[FlowField.C, x, y] <- Array.map2 (+) field[FlowField.U, x, y] field[FlowField.V, x, y]

    field

let private noise = noisyWith (AddedPhysics(false, false))

let private modes =
    [|
        for x in -box.X.Cutoff .. box.X.Cutoff do
            for y in -box.Y.Cutoff .. box.Y.Cutoff do
                for z in -box.Z.Cutoff .. box.Z.Cutoff -> x, y, z
    |]

let private wavevector (x, y, z) =
    [| float x * box.X.Fundamental; float y * box.Y.Fundamental; float z * box.Z.Fundamental |]

let private amplitude (field: FlowField) (x, y, z) =
    Array.init field.Components (fun i ->
        if x < 0 then
            Complex.Conjugate(field[i, -x, -y][box.Z.Cutoff - z])
        else
            field[i, x, y][box.Z.Cutoff + z])

let private dot (k: float[]) (u: Complex[]) = k[0] * u[0] + k[1] * u[1] + k[2] * u[2]

let private norm (values: Complex seq) =
    values |> Seq.sumBy (fun value -> value.Magnitude ** 2.0) |> sqrt

let private everyMode (velocity: FlowField) =
    modes |> Array.collect (amplitude velocity)

let private distance (a: Complex[]) (b: Complex[]) = norm (Array.map2 (-) a b)

/// The right-hand side from its definition, as a sum over every triad: no transform, and so no aliasing.
let private byTriads (equation: Equation) (shape: int -> float) (velocity: FlowField) =
    let u = modes |> Array.map (fun mode -> mode, amplitude velocity mode) |> readOnlyDict

    let at mode =
        if u.ContainsKey mode then u[mode] else Array.zeroCreate 4

    modes
    |> Array.collect (fun (x, y, z) ->
        let k = wavevector (x, y, z)
        let k2 = max 1e-30 (k |> Array.sumBy (fun part -> part * part))
        let force = u[(x, y, z)] |> Array.map (fun value -> -equation.Viscosity * k2 * value)

        for a, b, c in modes do
            let carried = Complex.ImaginaryOne * dot k (at (x - a, y - b, z - c))

            for i in 0 .. velocity.Components - 1 do
                force[i] <- force[i] - carried * u.[(a, b, c)].[i]

        for shift in -1 .. 1 do
            force[2] <- force[2] - equation.RiPe / k2 * shape shift * (at (x, y, z - shift))[2]

        let along = dot k force / k2

        force
        |> Array.mapi (fun i value -> value - (if i < 3 then k[i] * along else (at (x, y, z))[2])))

let private expectTriads (equation: Equation) shape =
    let start, step = noisyWith equation.Physics box, 1e-3

    let after, before =
        everyMode (advance equation 1 step start), everyMode (advance equation 1 -step start)

    let measured = Array.map2 (fun (a: Complex) b -> (a - b) / (2.0 * step)) after before
    let expected = byTriads equation shape start
    Expect.isLessThan (distance measured expected) (1e-4 * norm expected) "the error in du/dt"

[<Tests>]
let tests =
    testList
        "Dns periodic engine"
        [
            test "the right-hand side equals the direct sum over triads" {
                expectTriads (unforced box 0.02 1.5) (fun shift -> if shift = 0 then 1.0 else 0.0)
            }

            test "so it does with a stratification of 1 + cos(z) / 2" {
                let shape =
                    Array.init box.Z.Points (fun j -> 1.0 + cos (2.0 * Math.PI * float j / float box.Z.Points) / 2.0)

                let equation = Equation(box, 0.02, 1.5, Array.zeroCreate box.Levels, shape)
                expectTriads equation (fun shift -> if shift = 0 then 1.0 else 0.25)
            }

            test "so it does with a tracer, which is stirred out of a unit gradient" {
                let equation =
                    Equation(box, 0.02, 1.5, Array.zeroCreate box.Levels, null, 0.0, AddedPhysics(true, false))

                expectTriads equation (fun shift -> if shift = 0 then 1.0 else 0.0)
            }

            test "a single mode decays at the exact rate of viscosity and buoyancy" {
                let viscosity, riPe, mode = 0.05, 2.0, (2, -1, 1)
                let k = wavevector mode
                let horizontal = k[0] ** 2.0 + k[1] ** 2.0
                let k2 = horizontal + k[2] ** 2.0

                // Buoyancy damps the part that moves in the vertical plane of k, and leaves the horizontal part alone.
                for direction, buoyancy in
                    [
                        [| k[0] * k[2]; k[1] * k[2]; -horizontal |], riPe * horizontal / k2 ** 2.0
                        [| k[1]; -k[0]; 0.0 |], 0.0
                    ] do
                    let start = FlowField(box, AddedPhysics(false, false))

                    direction
                    |> Array.iteri (fun i part ->
                        start[i, 2, -1] <-
                            Array.init box.Levels (fun level ->
                                if level = box.Z.Cutoff + 1 then Complex(0.03, 0.04) * part else Complex.Zero))

                    let final = advance (unforced box viscosity riPe) 40 0.05 start
                    let rate = log (norm (amplitude start mode) / norm (amplitude final mode)) / 2.0

                    Expect.floatClose
                        { absolute = 0.0; relative = 1e-5 }
                        rate
                        (viscosity * k2 + buoyancy)
                        "the decay rate"
            }

            test "the velocity stays free of divergence" {
                let final = noise box |> advance (unforced box 0.01 1.0) 500 0.02
                let divergence = modes |> Array.map (fun mode -> dot (wavevector mode) (amplitude final mode))
                Expect.isLessThan (norm divergence) (1e-6 * norm (everyMode final)) "the r.m.s. divergence"
            }

            test "energy is conserved with no viscosity, buoyancy or forcing" {
                let start = noise box
                let before, after = everyMode start, everyMode (advance (unforced box 0.0 0.0) 300 0.01 start)
                Expect.isGreaterThan (distance before after) (norm before) "the change in the flow"
                Expect.floatClose { absolute = 0.0; relative = 2e-6 } (norm after) (norm before) "the r.m.s. velocity"
            }

            test "the error falls as the fourth power of the step" {
                let after steps =
                    noise box |> advance (unforced box 0.02 1.0) steps (0.8 / float steps) |> everyMode

                let exact = after 128
                let order = Math.Log2(distance (after 8) exact / distance (after 16) exact)
                Expect.floatClose { absolute = 0.3; relative = 0.0 } order 4.0 "the order"
            }

            test "threads and the width of the vectors change nothing" {
                let wide = Boxes.Of(Axis(54, 9.0), Axis(18, 4.0), Axis(24, 2.0 * Math.PI), false)

                for physics in [ AddedPhysics(false, false); AddedPhysics(true, true); AddedPhysics(true, false, 2.0) ] do
                    let equation = Equation(wide, 0.01, 1.0, Array.zeroCreate wide.Levels, null, 0.0, physics)
                    expectSameOnAnyProcessor equation 20 0.005 (noisyWith physics wide)
            }
        ]
