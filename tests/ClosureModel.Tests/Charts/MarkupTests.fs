module ClosureModel.Tests.MarkupTests

open Expecto
open ClosureModel

[<Tests>]
let tests =
    test "escaped text holds no tag" { Expect.equal (Markup.escape "<b>&") "&lt;b&gt;&amp;" "entities" }
