module ClosureModel.Tests.ExpectTests

open Expecto

let private outcome (check: unit -> unit) =
    try
        check ()
        "passed"
    with error ->
        error.GetType().Name

[<Tests>]
let tests =
    testList
        "assertions"
        [
            for name, check in
                [
                    "isLessThan", (fun x -> Expect.isLessThan x 1.0 "")
                    "isLessThanOrEqual", (fun x -> Expect.isLessThanOrEqual x 1.0 "")
                    "isGreaterThan", (fun x -> Expect.isGreaterThan 1.0 x "")
                    "isGreaterThanOrEqual", (fun x -> Expect.isGreaterThanOrEqual 1.0 x "")
                    "notEqual", (fun x -> Expect.notEqual [ x ] [ 1.0 ] "")
                    "floatClose", (fun x -> Expect.floatClose Accuracy.low x 0.5 "")
                    "floatLessThanOrClose", (fun x -> Expect.floatLessThanOrClose Accuracy.low x 1.0 "")
                    "floatGreaterThanOrClose", (fun x -> Expect.floatGreaterThanOrClose Accuracy.low x 0.0 "")
                    "the largest of a list", (fun x -> Expect.isLessThan (List.max [ 0.0; x; 0.1 ]) 1.0 "")
                    "the least of an array", (fun x -> Expect.isGreaterThan (Array.min [| 1.0; x; 0.9 |]) 0.0 "")
                ] do
                test $"%s{name} fails on NaN" {
                    Expect.equal
                        [ for x in [ 0.5; nan ] -> outcome (fun () -> check x) ]
                        [ "passed"; "AssertException" ]
                        ""
                }

            test "a claim about every item fails when there is none" {
                Expect.equal (outcome (fun () -> Expect.allEqual [] 1 "")) "AssertException" "the outcome"
            }

            test "a skip inside an assertion that something throws is still a skip" {
                Expect.equal
                    (outcome (fun () -> Expect.throws (fun () -> skiptest "") ""))
                    "IgnoreException"
                    "the outcome"
            }
        ]
