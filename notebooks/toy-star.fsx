/// A toy for the notebooks, and no real star: 10 solar masses of ideal gas, as Eddington's polytrope of index 3.
/// Its convective core, the gradient of composition that the core left behind, and its rotation are put in by hand.
module ToyStar

open System
open ClosureModel

let mass, radius = 1.989e34, 3.5e11
let private gravitation, gasConstant, edge = 6.674e-8, 8.314e7 / 0.62, 6.89685

/// The Lane-Emden function and the enclosed mass, against the fraction of the radius, by the midpoint rule.
let private theta, enclosed =
    let step = edge / 4000.0

    let advance (value, inside) xi =
        let middle, half = value - step / 2.0 * inside / max (xi * xi) 1e-30, xi + step / 2.0

        value - step * (inside + step / 2.0 * xi * xi * value ** 3.0) / (half * half),
        inside + step * half * half * middle ** 3.0

    let places = [ for i in 0..4000 -> float i / 4000.0 ]

    let values, insides =
        places[..3999] |> List.map ((*) edge) |> List.scan advance (1.0, 0.0) |> List.unzip

    let table = Table.ofColumns [ "x", places; "theta", values; "mass", insides ]
    Table.interpolate "x" "theta" table, Table.interpolate "x" "mass" table

/// The toy at these fractions of its radius, with no rotation.
let at (places: float list) : Star =
    let each f = List.map f places
    let centre = mass * edge ** 3.0 / (4.0 * Math.PI * radius ** 3.0 * enclosed 1.0)
    let within x = mass * enclosed x / enclosed 1.0
    let density x = centre * theta x ** 3.0

    let pressure x =
        Math.PI * gravitation * (centre * radius / edge) ** 2.0 * theta x ** 4.0

    let unit x =
        (gravitation * within x / (x * radius) ** 2.0) ** 2.0 * density x / pressure x

    let composition x =
        if x > 0.2 then 0.3 * unit x * exp (-(((x - 0.2) / 0.015) ** 2.0)) else 0.0

    StarStructure(
        Radius = each ((*) radius),
        Mass = each within,
        Pressure = each pressure,
        Temperature = each (fun x -> pressure x / (gasConstant * density x)),
        Density = each density,
        Opacity = each (fun _ -> 0.4),
        HeatCapacity = each (fun _ -> 2.5 * gasConstant),
        HydrogenFraction = each (fun _ -> 0.7),
        N2 = each (fun x -> if x > 0.2 then (0.4 - 0.25) * unit x + composition x else 0.0),
        CompositionN2 = each composition
    )
    |> Star.ofArrays

/// The whole toy. Its core turns in 12 hours, and Omega falls outside it as the root of the radius.
let star: Star =
    at [ 0.0025..0.005..0.96 ]
    |> Star.withRotation (fun r -> 1.45e-4 / sqrt (max 1.0 (r / radius / 0.2)))
