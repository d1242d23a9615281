/// A star of ideal gas with a linear density, whose every quantity has a formula, and its files in both formats.
module ClosureModel.Tests.ToyStar

open System
open ClosureModel

let gravitation, mass, radius = 6.6743e-8, 1e34, 2e11
let sunRadius, sunMass = 7e10, 2e33

/// Ionized hydrogen has two particles a nucleon.
let private gasConstant = 2.0 * 8.314462e7
let private centre = 3.0 * mass / (Math.PI * radius ** 3.0)

let enclosed x = mass * x ** 3.0 * (4.0 - 3.0 * x)
let density x = centre * (1.0 - x)

let pressure x =
    Math.PI / 36.0
    * gravitation
    * (centre * radius * (1.0 - x)) ** 2.0
    * (5.0 + 10.0 * x - 9.0 * x * x)

let temperature x = pressure x / (gasConstant * density x)
let opacity, heatCapacity = 0.4, 2.5 * gasConstant

let private gravity x =
    gravitation * mass * x * (4.0 - 3.0 * x) / radius ** 2.0

let private inverseScaleHeight x = density x * gravity x / pressure x

let n2 x =
    gravity x * (1.0 / (radius * (1.0 - x)) - 0.6 * inverseScaleHeight x)

/// dln(T)/dln(P), taken just off the centre, where it has a pole.
let gradient x =
    1.0 - 1.0 / (radius * (1.0 - x) * inverseScaleHeight (max x 1e-6))

let omega x = 7e-6 - 5e-6 * tanh ((x - 0.25) / 0.025)

let shear x =
    -x * 5e-6 / 0.025 / cosh ((x - 0.25) / 0.025) ** 2.0

/// Unevenly spaced fractions of the radius, from the centre.
let places = [ for i in 0..600 -> 0.9 * (float i / 600.0) ** 1.2 ]

let structure (hydrogen: float option) (n2: float -> float) : StarStructure =
    let each f = List.map f places

    StarStructure(
        Radius = each ((*) radius),
        Mass = each enclosed,
        Pressure = each pressure,
        Temperature = each temperature,
        Density = each density,
        Opacity = each (fun _ -> opacity),
        HeatCapacity = each (fun _ -> heatCapacity),
        N2 = each n2,
        Omega = each omega,
        HydrogenFraction = (if hydrogen.IsSome then Array.ofList (each (fun _ -> hydrogen.Value)) else null)
    )

let star = Star.ofArrays (structure None n2)

let private row (values: float list) =
    String.concat "  " [ for value in values -> $"%.16E{value}" ]

/// The lines of a GYRE model.
let gyre (version: int) : string list =
    let point k x =
        let m = if version < 100 then enclosed x / (mass - enclosed x) else enclosed x
        let state = [ x * radius; m; 1e33; pressure x; temperature x; density x; gradient x; n2 x ]

        let rest =
            match version with
            | 1 -> [ 0.6 * heatCapacity; heatCapacity; 1.0; 1.0; opacity; 0.0; 0.0; 0.0; 0.0; 0.0 ]
            | 120 -> [ 5.0 / 3.0; 0.4; 1.0; opacity; 0.0; 0.0; 0.0; 0.0; 0.0; 9.0; omega x ]
            | _ -> [ 5.0 / 3.0; 0.4; 1.0; opacity; 0.0; 0.0; 0.0; 0.0; 0.0; omega x ]

        $"%6d{k + 1}  %s{row (state @ rest)}"

    $"""%d{places.Length} %s{row [ mass; radius; 1e33 ]} %s{if version = 1 then "" else string version}"""
    :: List.mapi point places

/// A column of a MESA profile, from the outer face and the centre of a cell.
let mesaValue (face: float) (cell: float) =
    function
    | "mass" -> enclosed face / sunMass
    | "logR" -> log10 (face * radius / sunRadius)
    | "radius_cm" -> face * radius
    | "logP" -> log10 (pressure cell)
    | "logT" -> log10 (temperature cell)
    | "logRho" -> log10 (density cell)
    | "opacity" -> opacity
    | "log_opacity" -> log10 opacity
    | "luminosity" -> 100.0
    | "gradr" ->
        // MESA's gradient has the factor of a flattened star.
        3.0 * opacity * 3.828e35 * pressure face
        / (1.0 - 2.0 / 3.0 * omega face ** 2.0 * face * radius / gravity face)
        / (64.0 * Math.PI * 5.670374e-5 * gravitation * enclosed face * temperature face ** 4.0)
    | "cp" -> heatCapacity
    | "grada" -> 0.4
    | "gradT" -> gradient face
    | "brunt_N2" -> n2 face
    | "omega" -> omega face
    | "log_omega" -> log10 (omega face)
    | "v_rot" -> omega face * face * radius / 1e5
    | "x_mass_fraction_H"
    | "chiT"
    | "chiRho" -> 1.0
    | _ -> 0.0

/// The lines of a MESA profile with these columns, surface first. A function of the face and the cell may replace some.
let mesaWith (own: float -> float -> string -> float option) (columns: string) : string list =
    let names = List.ofArray (columns.Split ' ')
    let numbered count = String.Join("  ", [ 1..count ])

    [
        numbered 6
        "model_number num_zones compiler msun rsun star_mass"
        $"""7 %d{places.Length - 1} "gfortran 13" %s{row [ sunMass; sunRadius; enclosed 0.9 / sunMass ]}"""
        ""
        numbered names.Length
        columns
        for i, (face, inner) in places |> List.rev |> List.pairwise |> List.indexed do
            let cell = (face + inner) / 2.0

            let value =
                function
                | "zone" -> float (i + 1)
                | name -> own face cell name |> Option.defaultWith (fun () -> mesaValue face cell name)

            row (List.map value names)
    ]

let mesa (columns: string) : string list = mesaWith (fun _ _ _ -> None) columns
