module ClosureModel.Tests.ProseTests

open Expecto

let private cell (prose: string) =
    prose + "\n\n<!-- check\n0.56 = ratio\ngiven 16000\n-->"

[<Tests>]
let tests =
    testList
        "Prose"
        [
            test "a number is checked, given, a setting of the code, or no result" {
                let prose = "Figure 3 has $r_{11} = 0.56$ at $Re = 16{,}000$ and $L = 0.7$ (Zahn 1992), by (61)."
                Expect.isEmpty (Prose.gaps "EddyScale.constant 0.70" (cell prose)) "the gaps"
            }

            test "an edit to a number is caught on both sides" {
                let expected = [ "Nothing checks the number 0.65."; "The prose no longer has the 0.56 of a check." ]
                Expect.equal (Prose.gaps "" (cell "It is 0.65 at 16,000.")) expected "the gaps"
            }

            test "a number stands for what rounds to it" {
                let least, most = Prose.range "0.20" "="
                Expect.floatClose Accuracy.high least 0.195 "the least"
                Expect.floatClose Accuracy.high most 0.205 "the most"
            }
        ]
