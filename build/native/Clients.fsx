// Compiles and runs the programs of tests/native and the manual's Python example against artifacts/native, and compares
// their numbers with those of .NET. It loads the built assemblies, so it runs in a process of its own.
#load "../../notebooks/prelude.fsx" "Staircase.fsx"

open System
open System.IO
open System.Text.RegularExpressions
open ClosureModel
open Command
open Programs

// A slice of a massive star in cgs, from the top down as in MESA. Its zones are thinner than its eddies.
let private zones = [ 0.0 .. 299.0 ]
let private bump centre width k = exp (-(((k - centre) / width) ** 2.0))
let private radius k = 1e11 - 2e5 * (k + sin (k / 3.0))
let private cellMass k = 2.0 + sin k
let private opacity k = 0.4 + 0.05 * sin k
let private mass, pressure = 1e34, 1e15

/// The temperature, density, opacity, heat capacity and hydrogen of the cells.
let private cells: (float -> float) list =
    [
        (fun k -> 1e7 + 1e3 * k)
        (fun k -> 1.0 + 1e-3 * k)
        opacity
        (fun k -> 3e8 + 1e5 * k)
        (fun k -> 0.7 - 2e-3 * k)
    ]

/// As get_face_values of MESA's star_utils has it.
let private faces =
    [
        for cell in cells do
            fun k ->
                let a = if k = 0.0 then 1.0 else cellMass (k - 1.0) / (cellMass (k - 1.0) + cellMass k)
                a * cell k + (1.0 - a) * cell (k - 1.0)
    ]

let private scaleHeight k =
    pressure * radius k ** 2.0 / ((k |> faces[1]) * 6.6743e-8 * mass)

let private n2 k =
    if k > 280.0 then -1e-9
    elif k > 265.0 then 1e-11
    elif k > 260.0 then -1e-9
    else 1e-6

/// The far tails are cut off, since the hook would take them for MESA's rounding.
let private compositionN2 k =
    let term = 2e-7 * bump 190.0 5.0 k + 2e-6 * bump 230.0 2.0 k - 1e-7 * bump 110.0 8.0 k
    if abs term < 2e-14 then 0.0 else term

let private omega r =
    let k = (1e11 - r) / 2e5
    2e-6 + 8e-12 * k + 7e-9 * (tanh ((k - 60.0) / 12.0) - tanh ((k - 180.0) / 12.0))

let private star =
    let each value = List.map value zones

    StarStructure(
        Radius = each radius,
        Mass = each (fun _ -> mass),
        Pressure = each (fun _ -> pressure),
        Temperature = each faces[0],
        Density = each faces[1],
        Opacity = each faces[2],
        HeatCapacity = each faces[3],
        HydrogenFraction = each faces[4],
        N2 = each n2,
        CompositionN2 = each compositionN2
    )
    |> Star.ofArrays
    |> Star.withRotation omega

/// The columns that both programs read.
let private writeZones () =
    let row k (zone: ZoneMixing) =
        [ zone.Radius; zone.Shear; zone.N2; zone.CompositionN2; zone.Omega; scaleHeight k; cellMass k ]
        @ [ for value in faces @ cells -> value k ]
        |> List.map (fun value -> $"%.17g{value}")
        |> String.concat " "

    let rows = List.map2 row zones (List.rev (Star.mixing star))
    write (Path.Combine(scratch, "zones.txt")) $"""%d{rows.Length}%s{"\n"}%s{String.concat "\n" rows}%s{"\n"}"""

/// A line that a program should print. The library has narrower registers than .NET, and so rounds differently.
type private Line = { Label: string; Values: float list; Tolerance: float }

let private local, nonlocal =
    let solve mix =
        [
            for c in [ Constants.paper; Constants.refined ] -> star |> Star.withConstants c |> mix |> List.rev
        ]

    solve Star.mixing, solve Star.nonlocalMixing

let private lineOf isLocal (zone: ZoneMixing) =
    let viscosity =
        if isLocal then
            zone.RatioViscosity
        else
            zone.TracerDiffusivity / Transport.tracerFactor.Value

    {
        Label = string zone.Regime
        Values = [ zone.TracerDiffusivity; viscosity ]
        Tolerance = if isLocal then 1e-11 else 1e-6
    }

let private rotatingLine (zone: ZoneMixing) =
    {
        Label = $"%d{int zone.Regime},%d{int zone.Instability}"
        Values =
            [
                zone.TracerDiffusivity
                zone.LeastDiffusivity
                zone.MostDiffusivity
                zone.RatioViscosity
                zone.SlopeViscosity
            ]
        Tolerance = 1e-6
    }

let private spheres = star |> Star.mixingBy MixingLaw.rotating |> List.rev

/// The programs take the same latitudes.
let private atLatitudes =
    spheres
    |> List.mapi (fun k zone -> zone.Conditions |> Star.rotatingMixingAt (float (k % 19 * 10 - 90)))

let private plainLines =
    [
        for zone in local[0] do
            {
                Label = "microphysics"
                Values = [ zone.ThermalDiffusivity; zone.Viscosity ]
                Tolerance = 1e-13
            }
        for constants in 0..1 do
            yield! List.map (lineOf true) local[constants]
            yield! List.map (lineOf false) nonlocal[constants]
        for zone in List.concat local do
            { Label = "slope"; Values = [ zone.SlopeViscosity ]; Tolerance = 1e-6 }
        yield! List.map rotatingLine (spheres @ atLatitudes)
    ]

let private mesaLines isLocal (constants: int) (mixed: Regime list) =
    (if isLocal then local[constants] else nonlocal[constants])
    |> List.mapi (fun k zone ->
        let line = { lineOf isLocal zone with Label = "added" }

        if k > 0 && List.contains zone.Regime mixed then
            line
        else
            { line with Values = [ 0.0; 0.0 ] })

/// The library has no law that gives the last.
let private ourCauses = Enum.GetValues<Instability>() |> Array.except [ Instability.Other ]

/// A comparison shows little unless the star has every regime, and turbulence that spreads.
let private checkStar () =
    let regimes = local[0] |> List.countBy _.Regime

    let spread =
        List.zip local[0] nonlocal[0]
        |> List.filter (fun (alone, zone) -> alone.Speed = 0.0 && zone.Speed > 0.0)

    if regimes.Length < 6 || spread.IsEmpty then
        fail $"The test star has only %A{regimes}, and turbulence spreads into %d{spread.Length} zones."

    let causes = spheres @ atLatitudes |> List.countBy _.Instability

    if causes.Length < ourCauses.Length then
        fail $"By the rotating law the test star has only %A{causes}."

let private compare (name: string) (expected: Line list) (output: string) =
    let found = output.Split('\n', StringSplitOptions.RemoveEmptyEntries ||| StringSplitOptions.TrimEntries)

    if found.Length <> expected.Length then
        fail $"%s{output}\n%s{name} printed %d{found.Length} lines, not %d{expected.Length}."

    let difference (index: int) (line: Line) =
        let words = found[index].Split(' ', StringSplitOptions.RemoveEmptyEntries) |> List.ofArray

        let errors =
            List.map2 (fun word value -> abs (float word - value) / max (abs value) 1e-300) words.Tail line.Values

        if
            words.Head <> line.Label
            || not (errors |> List.forall (fun error -> error <= line.Tolerance))
        then
            fail $"Line %d{index + 1} from %s{name} is '%s{found[index]}', but .NET gives %A{line}."

        List.max errors

    printfn $"  %s{name}: %d{found.Length} lines agree with .NET to {List.mapi difference expected |> List.max:G1}"

let private checkC () =
    compile "gcc" "-std=c11 -Wall -Wextra -Wpedantic -Werror -O1 -pthread" [ "tests/native/client.c" ]
    |> output []
    |> compare "gcc" plainLines

/// The hook must report its settings once, and each failure.
let private checkFortran () =
    let said, numbers = compileWithHook [ "tests/native/client.f90" ] |> output [] |> partitionByHook

    let added =
        mesaLines true 0 [ Regime.Valid ]
        @ mesaLines false 0 [ Regime.Valid; Regime.FastRotation ]
        @ mesaLines false 1 [ Regime.Valid; Regime.FastRotation ]

    let expected =
        [|
            "the rotating law.$"
            "model 1 this law supplies 100 % of D and [1-9][0-9] % of the viscosity"
            "paper's local closure.$"
            "refined local closure.$"
            "paper's non-local.*staircase"
            "refined non-local.*staircase"
            "the rotating law.$"
            "model 20 this law supplies 0 % of D and 0 % of the viscosity"
            "Circulation is on"
            "kap_cond unset"
            @"x_integer_ctrl\(91\) is 5"
            "Shear counts twice.*GSF counts twice.*thermohaline_coeff to 0"
            "j_rot_flag"
            "calculate_Brunt_B"
            "opacity is -1"
        |]

    if
        said.Length <> expected.Length
        || not (Array.forall2 (fun (line: string) (pattern: string) -> Regex.IsMatch(line, pattern)) said expected)
    then
        fail $"The hook said %A{said}, and not %A{expected}."

    compare "gfortran" (plainLines @ added) (String.concat "\n" numbers)

/// The header and the module must number every regime and instability as .NET does. Only a file can lack an estimate.
let private checkNumbering () =
    let names =
        [
            for regime in Enum.GetValues<Regime>() |> Array.except [ Regime.NoEstimate ] do
                string regime, int regime
            for cause in ourCauses do
                (if cause = Instability.None then "NoInstability" else string cause), int cause
        ]

    for file in [ "closure_model.h"; "closure_model.f90" ] do
        let text = File.ReadAllText(Path.Combine(library, file)).Replace("_", "")

        for name, number in names do
            if not (Regex.IsMatch(text, $@"(?i)closure%s{name} = %d{number}\b")) then
                fail $"%s{file} does not give %s{name} the number %d{number}."

let private checkPython () =
    let example = Regex.Match(File.ReadAllText(inRepository "docs/native.md"), "(?s)```python\n(.*?)```")

    let zone =
        ZoneConditions(
            Shear = -1e-4,
            N2 = 1e-6,
            Omega = 1e-5,
            ThermalDiffusivity = 1e9,
            Viscosity = 1e3,
            CompositionDiffusivity = 1e2,
            OuterScale = 1e10
        )
        |> Star.zoneMixingBy MixingLaw.rotating

    command "python3" [ "-c"; example.Groups[1].Value ]
    |> read
    |> compare "python3" [ rotatingLine zone ]

main (fun _ ->
    checkStar ()
    writeZones ()
    checkNumbering ()
    checkC ()
    checkFortran ()
    checkPython ()
    Staircase.check ())
