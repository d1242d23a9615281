module ClosureModel.Tests.ConstantsTests

open System
open System.IO
open Expecto
open ClosureModel
open ClosureModel.Model
open ClosureModel.Tests.Solved
open ClosureModel.Tests.TextFiles

let private parent =
    Case.kolmogorov
    |> Case.withReynolds 25.0
    |> Case.withPoints 32
    |> Case.withComposition 0.05 1.0
    |> Case.withFinitePeclet (FinitePeclet(2.0, 1.0, 2.0, 3.0))

let private constants = Enum.GetValues<Parameter>() |> Array.filter (fun each -> each >= Parameter.C1)

[<Tests>]
let tests =
    testList
        "constants"
        [
            for constant in constants do
                test $"{constant} is checked, printed and saved, and changes the solution" {
                    let changed = Parameters.With(parent, constant, 0.75)
                    Expect.stringContains (string changed) $"{constant} = 0.75" "the text"
                    isBadArgument [ $"{constant} is NaN" ] (fun () -> Parameters.With(parent, constant, nan))
                    let steady = Solve.steady changed
                    Expect.isGreaterThan (profileDistance (Solve.steady parent) steady) 1e-3 "the change"

                    let loaded =
                        withPath (fun path ->
                            Profile.save path steady
                            Profile.load path)

                    Expect.equal
                        (loaded.Case.Constants, loaded.Case.FinitePeclet)
                        (changed.Constants, changed.FinitePeclet)
                        "the file"
                }

            test "constants are equal when their values are" {
                let changed = Constants.paper |> Constants.withValue Parameter.CNu 3.0
                Expect.equal (Constants.get Parameter.CNu changed, changed.C1) (3.0, 0.41) "the values"
                Expect.notEqual changed Constants.paper "changed"
                Expect.equal ([ Constants.withCNu 15.0 changed; Constants.paper ] |> List.distinct).Length 1 "restored"
            }

            test "a constant is refused where it does not belong" {
                isBadArgument [ "RiPe"; "one of C1" ] (fun () -> Constants.get Parameter.RiPe Constants.paper)
                isBadArgument [ "C6"; "one of C1" ] (fun () -> Constants.withValue Parameter.C6 1.0 Constants.paper)
                isBadArgument [ "C6"; "finite Peclet" ] (fun () -> Branch.follow Parameter.C6 1.0 kolmogorovCase)
            }

            test "a file that lacks one of the paper's constants is refused" {
                let text = File.ReadAllText(Data.path "run-1.json")
                isBadData [ "cNuKappa" ] (fun () -> text.Replace("cNuKappa", "other") |> readText Run.load)
            }

            test "a constant of the parent closure is recovered by a fit" {
                let observed =
                    Parameters.With(parent, Parameter.C6, 1.7)
                    |> Solve.steady
                    |> Observations.ofProfile Field.Fz

                isNear 1e-6 1.7 (Fit.constants [ Parameter.C6 ] [ parent, observed ]).Estimates[0].Value "C6"
            }
        ]
