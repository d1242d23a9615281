module ClosureModel.Tests.NonlocalTests

open System
open System.Threading
open Expecto
open ClosureModel
open ClosureModel.Benchmarks
open ClosureModel.Stars
open ClosureModel.Tests.Solved

/// The local results at these radii, with kappa_T = 1, so that N^2 is RiPe.
let private region constants (radii: float list) (viscosity: float -> float) (riPe: float -> float) lMax shear =
    [|
        for r in radii ->
            let shell =
                Shell(r, 0.0, riPe r, 0.0, 0.0, ThermalDiffusivity = 1.0, Viscosity = viscosity r, OuterScale = lMax)

            (MixingLaw.ofConstants constants).AtPoints(true).Invoke(shell, shear r)
    |]

let private solveWith effort constants zones =
    NonlocalMixing.Of(constants, zones, effort, null)

let private solve = solveWith (Effort(1.0, 600))

let private diffusivities (zones: ZoneMixing seq) =
    [ for zone in zones -> zone.TracerDiffusivity ]

let private evenly (first: float) (last: float) (cells: int) =
    [ for i in 0..cells -> first + (last - first) * float i / float cells ]

/// The paper's equations with the Laplacian r^-p d/dr r^p d/dr, marched by explicit finite volumes. It gives sqrt(R).
let private marched (power: float) (radii: float array) (viscosity: float -> float) riPe lMax shear =
    let n, h = radii.Length, radii[1] - radii[0]

    let face i side =
        Math.Clamp(radii[i] + side * h / 2.0, radii[0], radii[n - 1])

    let volume i =
        (face i 1.0 ** (power + 1.0) - face i -1.0 ** (power + 1.0)) / (power + 1.0)

    let below = Array.init n (fun i -> if i = 0 then 0.0 else face i -1.0 ** power / h / volume i)
    let above = Array.init n (fun i -> if i = n - 1 then 0.0 else face i 1.0 ** power / h / volume i)

    let around (y: float array) i =
        below[i] * y[max 0 (i - 1)] + above[i] * y[min (n - 1) (i + 1)]

    let s, b, nu = Array.map shear radii, Array.map riPe radii, Array.map viscosity radii
    let l = Array.init n (fun i -> 1.0 / (1.0 / lMax + sqrt (b[i] / s[i])))
    let xx, yy, zz, xz = Array.create n 1.0, Array.create n 1.0, Array.create n 1.0, Array.create n -0.5
    let fx, fz = Array.zeroCreate n, Array.zeroCreate n

    for _ in 1..8000 do
        for i in 0 .. n - 1 do
            let links, speed = below[i] + above[i], sqrt (xx[i] + yy[i] + zz[i])
            fx[i] <- (around fx i - 2.0 * b[i] * xz[i]) / (links + 10.0 / (l[i] * l[i]))
            fz[i] <- (around fz i - 2.0 * b[i] * zz[i]) / (links + 10.0 / (l[i] * l[i]))
            let decay, isotropic = 0.95 * speed / l[i] + 15.0 * nu[i] / (l[i] * l[i]), 0.18 * speed ** 3.0 / l[i]
            let spread = nu[i] + 0.2 * speed * l[i]

            let advance (y: float array) source =
                y[i] <-
                    y[i]
                    + (source - decay * y[i] + spread * (around y i - links * y[i])) / (10.0 + spread * links)

            advance xx (isotropic - 2.0 * xz[i] * s[i])
            advance yy isotropic
            advance zz (isotropic + 2.0 * fz[i])
            advance xz (fx[i] - zz[i] * s[i])

    Array.init n (fun i -> sqrt (xx[i] + yy[i] + zz[i]))

let private both = [ "paper's", Constants.paper; "refined", Constants.refined ]

let private layer r =
    0.3 + 20.0 * exp (-((r - 1e6 - 5.0) ** 2.0))

[<Tests>]
let tests =
    testList
        "Star nonlocal"
        [
            test "near the centre it agrees with an explicit solver in a sphere, and not with one in a slab" {
                let radii = evenly 0.5 2.5 40
                let viscosity r = 0.002 * r
                let riPe r = 1.0 + 0.5 * r

                let shear r =
                    1.0 + 4.0 * exp (-4.0 * (r - 0.5) ** 2.0)

                let ours =
                    region Constants.paper radii viscosity riPe 2.0 shear
                    |> solve Constants.paper
                    |> Array.map _.Speed

                let theirs power =
                    marched power (Array.ofList radii) viscosity riPe 2.0 shear

                Expect.isLessThan (distance (theirs 2.0) ours) 2e-3 "the sphere"
                Expect.isGreaterThan (distance (theirs 0.0) ours) 2e-2 "the slab"
            }

            for name, constants in both do
                test $"far from the centre it is the column's steady state, with the {name} constants" {
                    let column =
                        Case.ofShear 10.0 (fun z -> layer (z + 1e6))
                        |> Case.withRiPe 10.0
                        |> Case.withConstants constants
                        |> Case.withEddyScale (EddyScale.theoretical 2.0)
                        |> Case.withPoints 513
                        |> Solve.steady
                        |> Transport.along

                    let local =
                        region constants [ for p in column -> p.Z + 1e6 ] (fun _ -> 0.01) (fun _ -> 10.0) 2.0 layer

                    let zones = solve constants local

                    Expect.isLessThan
                        (distance [ for p in column -> p.TracerDiffusivity ] (diffusivities zones))
                        1e-3
                        "D"

                    let stress = [ for zone in zones -> zone.RatioViscosity * zone.Shear ]
                    Expect.isLessThan (distance [ for p in column -> p.RatioViscosity * p.Shear ] stress) 1e-3 "Rxz"
                }

                test $"it is the local mixing where the shear varies slowly, with the {name} constants" {
                    let star = ToyStar.star |> Star.withConstants constants
                    let pairs = List.zip (Star.mixing star) (Star.nonlocalMixing star)
                    let inside = pairs |> List.filter (fun (local, _) -> local.Speed > 0.0 && local.JPr < 0.003)
                    Expect.isGreaterThan inside.Length 30 "turbulent zones"

                    for local, zone in inside do
                        Expect.equal zone.Regime local.Regime "the regime"
                        isNear 1e-3 local.TracerDiffusivity zone.TracerDiffusivity "D"
                        isNear 1e-3 local.RatioViscosity zone.RatioViscosity "the ratio"
                        isNear 1e-3 local.SlopeViscosity zone.SlopeViscosity "the slope"

                    for local, zone in pairs |> List.filter (fun (local, _) -> local.Speed = 0.0) do
                        Expect.equal (zone.Regime, zone.TracerDiffusivity) (local.Regime, 0.0) "a quiet zone"
                }

                test $"on a gentle slope the front stalls where a long run puts it, with the {name} constants" {
                    let ramp cells =
                        RandomRegions.Of(constants, cells, 150.0 / float cells, (fun x -> 1.55 - 0.6 * x))

                    let edge (zones: ZoneMixing array) =
                        (zones |> Array.findBack (fun z -> z.TracerDiffusivity > 0.3 * z.Viscosity)).JPr

                    let fine = ramp 1200

                    let followed =
                        Region(constants, fine).Solve([| for z in fine -> z.Speed > 0.0 |], Effort(1.0, 5000), null)

                    Expect.isLessThan (edge followed) (0.995 * edge fine) "the retreat"
                    isNear 0.03 (edge followed) (StalledFronts.Stall constants * edge fine) "the stall"
                    isNear 5e-3 (edge followed) (edge (solve constants (ramp 300))) "the front"
                }

            test "a thin layer mixes beyond its unstable zones, and converges at second order" {
                let at cells =
                    let local =
                        region
                            Constants.paper
                            (evenly 1e6 (1e6 + 10.0) cells)
                            (fun _ -> 0.003)
                            (fun _ -> 10.0)
                            2.0
                            layer

                    let zones = solve Constants.paper local
                    local, zones, diffusivities zones |> List.chunkBySize (cells / 100) |> List.map List.head

                let (_, _, coarse), (_, _, fine), (local, zones, finest) = at 200, at 400, at 1600

                let beyond =
                    Array.zip local zones
                    |> Array.filter (fun (l, z) -> l.Speed = 0.0 && z.TracerDiffusivity > z.Viscosity)

                Expect.isGreaterThan beyond.Length 10 "stable zones that mix faster than viscosity"
                Expect.all beyond (fun (_, zone) -> zone.Front = FrontEffect.Invaded) "their flag"
                Expect.isLessThan (distance finest coarse) 2e-3 "the error of 200 zones"
                Expect.isLessThan (distance finest fine) (distance finest coarse / 3.0) "that of 400"
            }

            test "where the shear changes sign, D depends neither on the zones nor on where the zero falls among them" {
                let atZero cells offset =
                    let radii = evenly (1e6 - 3.0 + offset) (1e6 + 3.0 + offset) cells

                    let zones =
                        region Constants.paper radii (fun _ -> 0.003) (fun _ -> 10.0) 2.0 (fun r ->
                            20.0 * tanh (r - 1e6))
                        |> solve Constants.paper

                    zones |> Array.minBy (fun zone -> abs zone.Shear)

                let finest = atZero 1920 0.0
                Expect.isGreaterThan finest.TracerDiffusivity finest.Viscosity "the mixing with no shear"

                for cells, offset in [ 120, 0.0; 240, 1e-4; 480, 5e-3 ] do
                    isNear 0.02 finest.TracerDiffusivity (atZero cells offset).TracerDiffusivity $"%d{cells} zones"
            }

            test "zones wider than the eddies get the answer of a fine grid through the same points" {
                let shear r =
                    Math.Clamp(20.0 - 5.0 * (r - 1e6 - 8.0), 0.0, 20.0) + 1.0

                let at cells =
                    region Constants.paper (evenly 1e6 (1e6 + 20.0) cells) (fun _ -> 0.001) (fun _ -> 10.0) 2.0 shear
                    |> solve Constants.paper

                for coarse, fine in Array.zip (at 5) (at 2000 |> Array.chunkBySize 400 |> Array.map Array.head) do
                    isNear
                        0.03
                        (fine.TracerDiffusivity + fine.Viscosity)
                        (coarse.TracerDiffusivity + coarse.Viscosity)
                        "D"
            }

            test "a region that fails keeps its local values under a flag, and the others are solved" {
                let isGap r = abs (r - 1e6 - 11.0) < 0.5

                let local =
                    region
                        Constants.paper
                        (evenly 1e6 (1e6 + 14.0) 140)
                        (fun _ -> 0.01)
                        (fun r -> if isGap r then -1.0 else 10.0)
                        2.0
                        (fun r -> if r > 1e6 + 11.0 then 9.0 else layer r)

                for before, zone in Array.zip local (solveWith (Effort(1.0, 2)) Constants.paper local) do
                    let expected =
                        if isGap zone.Radius then Regime.Convective
                        elif zone.Radius < 1e6 + 11.0 then Regime.Unsolved
                        else before.Regime

                    Expect.equal zone.Regime expected "the regime"
                    isNear 1e-6 before.TracerDiffusivity zone.TracerDiffusivity "D"
            }

            test "only the zones near turbulence that does not settle are unsolved" {
                let local = RandomRegions.Of(Constants.paper, 300, 100.0, (fun x -> if x < 0.5 then 10.0 else 0.5))
                let hurried, whole = solveWith (Effort(1.0, 8)) Constants.paper local, solve Constants.paper local
                let unsolved = hurried |> Array.filter (fun zone -> zone.Regime = Regime.Unsolved)
                Expect.isTrue (unsolved.Length > 0 && unsolved.Length < 5) $"%d{unsolved.Length} unsolved zones"

                for quick, settled in Array.zip hurried whole do
                    if quick.Regime <> Regime.Unsolved then
                        isNear 1e-4 settled.TracerDiffusivity quick.TracerDiffusivity "D"
            }

            test "every zone that a millionth more shear switches on is flagged, before and after" {
                let solveAt (scale: float) =
                    let local =
                        RandomRegions.Of(Constants.refined, 200, 500.0, (fun x -> scale * (1.0 + (x - 0.5) ** 2.0)))

                    local, solve Constants.refined local

                // The local threshold of the weakest zone, by bisection.
                let isWhole scale =
                    RandomRegions.Of(Constants.refined, 200, 500.0, (fun x -> scale * (1.0 + (x - 0.5) ** 2.0)))
                    |> Array.forall (fun zone -> zone.Speed > 0.0)

                let low, high =
                    ((0.5, 2.0), [ 1..21 ])
                    ||> List.fold (fun (low, high) _ ->
                        let middle = (low + high) / 2.0
                        if isWhole middle then low, middle else middle, high)

                let (local, before), (_, after) = solveAt low, solveAt high
                let switched = [ 0..199 ] |> List.filter (fun i -> before[i].Speed = 0.0 && after[i].Speed > 0.0)
                Expect.isGreaterThan switched.Length 50 "the zones that switch"

                for i in switched do
                    let expected = if local[i].Speed > 0.0 then FrontEffect.Quenched else FrontEffect.None
                    Expect.equal (before[i].Front, after[i].Front) (expected, FrontEffect.Metastable) "the flags"

                Expect.equal after[0].Front FrontEffect.None "a zone that holds"
            }

            test "a repeated radius, two zones and one zone are solved" {
                for radii in [ [ 5.0; 6.0; 6.0; 7.0 ]; [ 5.0; 5.0 ]; [ 5.0; 6.0 ]; [ 5.0 ] ] do
                    let local = region Constants.paper radii (fun _ -> 0.001) (fun _ -> 10.0) 2.0 (fun _ -> -9.0)

                    for before, zone in Array.zip local (solve Constants.paper local) do
                        Expect.equal zone.Regime before.Regime "the regime"
                        isNear 1e-6 before.TracerDiffusivity zone.TracerDiffusivity "D"
            }

            test "random regions settle, with a D that is never negative nor above the largest local one" {
                for seed in 1..30 do
                    let struct (constants, local) = RandomRegions.Draw seed
                    let most = 1.05 * List.max (diffusivities local)

                    for zone in solve constants local do
                        Expect.notEqual zone.Regime Regime.Unsolved $"seed %d{seed}"
                        Expect.isTrue (zone.TracerDiffusivity >= 0.0 && zone.TracerDiffusivity <= most) $"seed %d{seed}"
            }

            test "it can be cancelled" {
                Expect.throwsT<OperationCanceledException>
                    (fun () -> ToyStar.star.NonlocalMixing(null, CancellationToken true) |> ignore)
                    "cancelled"
            }
        ]
