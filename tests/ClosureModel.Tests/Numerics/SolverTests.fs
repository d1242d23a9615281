module ClosureModel.Tests.SolverTests

open System
open Expecto
open MathNet.Numerics.LinearAlgebra
open ClosureModel.Numerics
open ClosureModel.Tests.Solved

/// A random ring of blocks, and the same matrix in full.
let private randomRing (layout: Layout) (full: int array) (seed: int) =
    let random, size, count = Random seed, layout.Size, layout.Points
    let ring = BlockRing.Create(layout, full.Length)
    let dense = Matrix<float>.Build.Dense(size * count, size * count)

    for lane in 0 .. layout.Blanks - 1 do
        for unknown in 0 .. size - 1 do
            ring.Pin(0, lane, unknown)

    for i in 0 .. count - 1 do
        let struct (row, lane) = layout.Locate i

        let draw neighbour equation unknown weight =
            let entry = random.NextDouble() - 0.5 + weight
            let r, c = i * size + equation, (i + neighbour + count) % count * size + unknown
            dense[r, c] <- dense[r, c] + (if neighbour = 0 then entry else -entry)
            entry

        for k in 0 .. size - 1 do
            for j in 0 .. size - 1 do
                let weight = if j = k then float (4 * (2 * random.Next 2 - 1)) else 0.0
                BlockRing.Entry(ring.Own row, j * size + k, lane) <- draw 0 k j weight

            BlockRing.Entry(ring.Below row, k, lane) <- draw -1 k k 0.0
            BlockRing.Entry(ring.Above row, k, lane) <- draw 1 k k 0.0

            for f in 1 .. full.Length do
                BlockRing.Entry(ring.Below row, f * size + k, lane) <- draw -1 k full[f - 1] 0.0
                BlockRing.Entry(ring.Above row, f * size + k, lane) <- draw 1 full[f - 1] k 0.0

    ring, dense

/// y' = -y z with the constraint z = y, so that y = 1 / (1 + t).
type private Decay() =
    let z = Pack.Count
    let mutable matrix = Matrix<float>.Build.DenseIdentity 2

    interface IStiffSystem with
        member _.Mass = [| 1.0; 0.0 |]

        member _.Rates(y, rates) =
            rates[0] <- -y[0] * y[z]
            rates[z] <- y[0] * y[0] - y[z] * y[z]

        member this.Linearize(y, shift, rates) =
            (this :> IStiffSystem).Rates(y, rates)
            matrix <- Matrix<float>.Build.DenseOfArray(array2D [ [ shift + y[z]; y[0] ]; [ -2.0 * y[0]; 2.0 * y[z] ] ])

        member _.Solve b =
            let x = matrix.Solve(Vector<float>.Build.DenseOfArray [| b[0]; b[z] |])
            System.Array.Clear b
            b[0] <- x[0]
            b[z] <- x[1]

        member _.RelativeSize(_, _, _) = 0.0

/// The errors at t = 1 and in the middle of the last step.
let private errorsWith (steps: int) =
    let step = 1.0 / float steps
    let stepper = Rosenbrock(Decay(), Array.create (2 * Pack.Count) 1.0, 1.0, step)

    for _ in 1..steps do
        stepper.NextStep <- step
        Expect.isTrue (stepper.TryStep()) "the step"

    let between = Array.zeroCreate (2 * Pack.Count)
    stepper.Interpolate(1.0 - step / 2.0, between)
    abs (stepper.State[0] - 0.5), abs (between[0] - 1.0 / (2.0 - step / 2.0))

[<Tests>]
let tests =
    testList
        "solvers"
        [
            for size, full in [ 1, [| 0 |]; 7, [| 0 |]; 10, [| 0; 1 |]; 13, [| 0; 1; 2 |]; 26, [| 0 |] ] do
                test $"rings of 8 to 21 blocks of {size} agree with a dense LU" {
                    for count in (if size > 10 then [ 8; 13; 21 ] else [ 8..21 ]) do
                        let layout = Layout(count, size)
                        let ring, dense = randomRing layout full count
                        let places = Array.init (size * count) (fun at -> layout[at / size, at % size])
                        let b = layout.NewState()
                        places |> Array.iteri (fun at place -> b[place] <- sin (float at))
                        let lu = dense.LU()
                        let expected = lu.Solve(Vector<float>.Build.Dense(places.Length, float >> sin))
                        ring.Factor()
                        ring.Solve b
                        Expect.isLessThan (distance expected [ for place in places -> b[place] ]) 1e-12 "the solution"
                        Expect.equal ring.IsNegative (lu.Determinant < 0.0) "the determinant's sign"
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
