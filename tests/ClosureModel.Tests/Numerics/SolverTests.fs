module ClosureModel.Tests.SolverTests

open System
open Expecto
open MathNet.Numerics.LinearAlgebra
open ClosureModel.Numerics
open ClosureModel.Tests.Solved

/// A random ring of blocks, and the same matrix in full.
let private randomRing (size: int) (count: int) (wide: bool) =
    let random = Random(size + count)
    let ring = BlockRing.Create(size, count, wide)
    let dense = Matrix<float>.Build.Dense(size * count, size * count)

    let block i neighbour sign =
        Array.init (size * size) (fun k ->
            let onDiagonal = sign > 0.0 && k % size = k / size
            let weight = if onDiagonal then float (size * (4 * random.Next 2 - 2)) else 0.0
            let entry = random.NextDouble() - 0.5 + weight
            let row, column = i * size + k % size, (neighbour + count) % count * size + k / size
            dense[row, column] <- dense[row, column] + sign * entry
            entry)

    for i in 0 .. count - 1 do
        Span(block i i 1.0).CopyTo(ring.Own i)
        Span(block i (i - 1) -1.0).CopyTo(ring.Below i)
        Span(block i (i + 1) -1.0).CopyTo(ring.Above i)

    ring, dense

/// y' = -y z with the constraint z = y, so that y = 1 / (1 + t).
type private Decay() =
    let mutable matrix = Matrix<float>.Build.DenseIdentity 2

    interface IStiffSystem with
        member _.Mass = Array.init 8 (fun k -> if k = 0 then 1.0 else 0.0)

        member _.Rates(y, rates) =
            rates[0] <- -y[0] * y[1]
            rates[1] <- y[0] * y[0] - y[1] * y[1]

        member this.Linearize(y, shift, rates) =
            (this :> IStiffSystem).Rates(y, rates)
            matrix <- Matrix<float>.Build.DenseOfArray(array2D [ [ shift + y[1]; y[0] ]; [ -2.0 * y[0]; 2.0 * y[1] ] ])

        member _.Solve b =
            matrix.Solve(Vector<float>.Build.DenseOfArray b[..1]).ToArray().CopyTo(b, 0)

        member _.RelativeSize(_, _, _) = 0.0

/// The errors at t = 1 and in the middle of the last step.
let private errorsWith (steps: int) =
    let step = 1.0 / float steps
    let stepper = Rosenbrock(Decay(), [| 1.0; 1.0; 0.0; 0.0; 0.0; 0.0; 0.0; 0.0 |], 1.0, step)

    for _ in 1..steps do
        stepper.NextStep <- step
        Expect.isTrue (stepper.TryStep()) "the step"

    let between = Array.zeroCreate 8
    stepper.Interpolate(1.0 - step / 2.0, between)
    abs (stepper.State[0] - 0.5), abs (between[0] - 1.0 / (2.0 - step / 2.0))

[<Tests>]
let tests =
    testList
        "solvers"
        [
            for wide, (size, count) in List.allPairs [ true; false ] [ 8, 2; 8, 3; 8, 8; 8, 13; 8, 23; 16, 9; 16, 12 ] do
                test $"a ring of {count} blocks of {size}, wide = {wide}, agrees with a dense LU" {
                    let ring, dense = randomRing size count wide
                    let b = Array.init (size * count) (float >> sin)
                    let expected = dense.Solve(Vector<float>.Build.DenseOfArray b)
                    ring.Factor()
                    ring.Solve b
                    Expect.isLessThan (distance expected b) 1e-12 "the solution"
                    Expect.equal ring.IsNegative ((dense / float size).Determinant() < 0.0) "the determinant's sign"
                }

            test "the time steps and their dense output are of fourth order" {
                let (coarse, coarseBetween), (fine, fineBetween) = errorsWith 32, errorsWith 64
                Expect.isGreaterThan (Math.Log2(coarse / fine)) 3.8 "at the end of a step"
                Expect.isGreaterThan (Math.Log2(coarseBetween / fineBetween)) 3.8 "within a step"
            }

            test "Arnoldi's method finds a dominant complex pair" {
                let apply (x: float array) =
                    let a, b = x[0], x[1]
                    x |> Array.iteri (fun k value -> x[k] <- value * 0.01 * float k)
                    x[0] <- 1.2 * a - 1.6 * b
                    x[1] <- 1.6 * a + 1.2 * b

                let struct (modulus, residual) = Arnoldi.Dominant(apply, Array.create 64 1.0, 12)
                isNear 1e-8 2.0 modulus "the modulus"
                Expect.isLessThan residual 1e-6 "the residual"
            }
        ]
