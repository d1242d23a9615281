/// Compiles and runs the programs of tests/native against artifacts/native.
module Programs

#load "../Command.fsx"

open System
open System.IO
open Command

let library, scratch = inRepository "artifacts/native", emptyFolder "artifacts/clients"

/// Gives the path of the program.
let compile (compiler: string) (options: string) (sources: string list) : string =
    let linking = [ $"-I%s{library}"; $"-L%s{library}"; $"-Wl,-rpath,%s{library}"; "-lclosuremodel"; "-lm" ]
    let program = Path.Combine(scratch, Path.GetFileName(List.last sources).Replace('.', '-'))
    let arguments = List.ofArray (options.Split ' ') @ List.map inRepository sources @ [ "-o"; program ]
    command compiler (arguments @ linking) |> inFolder scratch |> read |> ignore
    program

/// With the module and the stand-in for MESA. The options are MESA's strictest.
let compileWithHook (sources: string list) : string =
    let options =
        "-std=f2008 -Wall -Wextra -Wno-compare-reals -Werror -fopenmp -fcheck=bounds -finit-real=snan "
        + "-ffpe-trap=invalid,overflow,zero"

    compile "gfortran" options ([ "artifacts/native/closure_model.f90"; "tests/native/mesa_stand_in.f90" ] @ sources)

let output (arguments: string list) (program: string) : string =
    command program arguments |> inFolder scratch |> read

/// The lines that the hook printed, and the others.
let partitionByHook (text: string) : string[] * string[] =
    text.Split('\n', StringSplitOptions.RemoveEmptyEntries)
    |> Array.partition _.StartsWith("closure_am_mixing: ")
