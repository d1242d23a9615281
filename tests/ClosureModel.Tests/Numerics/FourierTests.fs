module ClosureModel.Tests.FourierTests

// The transforms work on raw memory.
#nowarn "9"

open System
open System.Numerics
open Expecto
open FSharp.NativeInterop
open MathNet.Numerics.IntegralTransforms
open ClosureModel.Numerics.Fourier

let private lengths = [ 2..432 ] |> List.filter Fft.Supports

let private noise (lanes: int) (length: int) =
    let random = Random length
    let uniform () = float (random.NextSingle() - 0.5f)
    Array.init lanes (fun _ -> Array.init length (fun _ -> Complex(uniform (), uniform ())))

let private cast (pointer: nativeptr<float32>) : nativeptr<'T> =
    pointer |> NativePtr.toNativeInt |> NativePtr.ofNativeInt

/// One pencil in each lane.
let private pack (arena: Arena) (pencils: Complex[][]) =
    let floats =
        [|
            for point in Array.transpose pencils do
                yield! point |> Array.map (_.Real >> float32)
                yield! point |> Array.map (_.Imaginary >> float32)
        |]

    arena.Copy<float32>(ReadOnlySpan floats)

let private unpack (lanes: int) (length: int) (memory: nativeptr<float32>) =
    let at part lane j =
        float (NativePtr.get memory ((2 * j + part) * lanes + lane))

    Array.init lanes (fun lane -> Array.init length (fun j -> Complex(at 0 lane j, at 1 lane j)))

let private byMathNet (transform: Complex[] * FourierOptions -> unit) (pencil: Complex[]) =
    let copy = Array.copy pencil
    transform (copy, FourierOptions.NoScaling)
    copy

let private expectSame (length: int) (actual: Complex[][]) (expected: Complex[][]) =
    let error =
        Seq.map2 (fun a b -> Complex.Abs(a - b)) (Seq.concat actual) (Seq.concat expected)
        |> Seq.max

    let largest = Seq.concat expected |> Seq.map _.Magnitude |> Seq.max
    Expect.isLessThan error (1e-6 * largest) $"the largest error at length %d{length}"

let private suite<'T
    when 'T: unmanaged and 'T: struct and 'T: (new: unit -> 'T) and 'T :> ValueType and 'T :> ILanes<'T>>
    (lanes: int)
    =
    let check name (body: Arena -> unit) =
        test name {
            if lanes > Lanes.Widest then
                skiptest "This processor's vectors are narrower."

            use arena = new Arena()
            body arena
        }

    let complex (plan: Arena * int * Func<int, int64> -> Fft<'T>) reference (arena: Arena) =
        for length in lengths do
            let pencils = noise lanes length
            let result = arena.Allocate<float32>(int64 (2 * lanes * length))
            plan(arena, length, Func<int, int64> int64).Transform(cast (pack arena pencils), cast result)
            expectSame length (unpack lanes length result) (pencils |> Array.map (byMathNet reference))

    // Real points travel in pairs, as the two parts of a complex number.
    let inPairs (points: Complex[]) =
        points
        |> Array.chunkBySize 2
        |> Array.map (fun pair -> Complex(pair[0].Real, pair[1].Real))

    let real (arena: Arena) =
        for length in lengths |> List.filter (fun length -> length >= 8 && length % 2 = 0) do
            let cutoff = (length - 1) / 3
            let fft = RealFft<'T>(arena, length, cutoff)
            let points = noise lanes length |> Array.map (Array.map (fun value -> Complex(value.Real, 0.0)))
            let spectra = points |> Array.map (byMathNet Fourier.Forward)
            let kept = spectra |> Array.map (Array.take (cutoff + 1))
            let result = arena.Allocate<float32>(int64 (2 * lanes * length))

            fft.Forward(cast (pack arena (Array.map inPairs points)), cast result)
            let withoutGain = Array.map (Array.map (fun (mode: Complex) -> mode / float RealFft<'T>.Gain))
            expectSame length (unpack lanes (cutoff + 1) result |> withoutGain) kept

            let truncate = Array.mapi (fun k mode -> if min k (length - k) <= cutoff then mode else Complex.Zero)
            fft.Inverse(cast (pack arena kept), cast result)
            let smooth = spectra |> Array.map (truncate >> byMathNet Fourier.Inverse >> inPairs)
            expectSame length (unpack lanes (length / 2) result) smooth

    testList
        $"%d{lanes} lanes"
        [
            check "the forward transform matches Math.NET's at every length" (complex Fft<'T>.Forward Fourier.Forward)
            check "the inverse transform matches Math.NET's at every length" (complex Fft<'T>.Inverse Fourier.Inverse)
            check "the truncated real transforms match Math.NET's at every length" real

            check "a tile is transposed" (fun arena ->
                let tile, result = noise lanes lanes, arena.Allocate<float32>(int64 (2 * lanes * lanes))
                Transpose<'T>.Tile(cast (pack arena tile), cast result)
                Expect.equal (unpack lanes lanes result) (Array.transpose tile) "the tile")
        ]

[<Tests>]
let tests =
    testList
        "Fourier"
        [
            test "the lengths are the products of twos and threes" {
                let products =
                    [
                        for a in 0..8 do
                            for b in 0..5 -> pown 2 a * pown 3 b
                    ]

                let expected = products |> List.filter (fun length -> length >= 2 && length <= 432) |> List.sort
                Expect.equal lengths expected "the lengths"
            }

            suite<Lanes128> 4
            suite<Lanes256> 8
            suite<Lanes512> 16
        ]
