// Stricter forms of what passes on NaN or on nothing. They are in Expecto's namespace, so that every test gets them.
namespace Expecto

module Expect =
    let private holds (isTrue: bool) (a: 'T) (relation: string) (b: 'T) (message: string) =
        if not isTrue then
            failtest $"%s{message}. Expected %A{a} to be %s{relation} %A{b}."

    let isLessThan (a: 'T) (b: 'T) (message: string) : unit = holds (a < b) a "less than" b message

    let isLessThanOrEqual (a: 'T) (b: 'T) (message: string) : unit = holds (a <= b) a "at most" b message

    /// NaN differs from everything, and even from itself.
    let notEqual (a: 'T) (b: 'T) (message: string) : unit =
        holds (a <> b && a = a && b = b) a "a value other than" b message

    let floatLessThanOrClose (accuracy: Accuracy) (a: float) (b: float) (message: string) : unit =
        let isAtMost = a <= b

        if not isAtMost then
            Expect.floatClose accuracy a b message

    let floatGreaterThanOrClose (accuracy: Accuracy) (a: float) (b: float) (message: string) : unit =
        floatLessThanOrClose accuracy b a message

    let all (items: 'T seq) (isRight: 'T -> bool) (message: string) : unit =
        Expect.isNonEmpty items message
        Expect.all items isRight message

    let allEqual (items: 'T seq) (expected: 'T) (message: string) : unit = all items ((=) expected) message

    /// A skip or a failed assertion inside the action is not the exception that is looked for.
    let throwsC (action: unit -> unit) (check: exn -> 'T) : 'T =
        Expect.throwsC action (function
            | :? ExpectoException as outcome -> raise outcome
            | error -> check error)

    let throws (action: unit -> unit) (_: string) : unit = throwsC action ignore

[<AutoOpen>]
module Closeness =
    let near (tolerance: float) (actual: float) (expected: float) (what: string) : unit =
        Expect.floatClose { absolute = 0.0; relative = tolerance } actual expected what

// FSharp.Core's own pass over a NaN unless it comes first, so that the largest error may hide one.
module Seq =
    let max (items: 'T seq) : 'T =
        items |> Seq.reduce (fun a b -> if b > a || b <> b then b else a)

    let min (items: 'T seq) : 'T =
        items |> Seq.reduce (fun a b -> if b < a || b <> b then b else a)

module List =
    let max (items: 'T list) : 'T = Seq.max items
    let min (items: 'T list) : 'T = Seq.min items

module Array =
    let max (items: 'T array) : 'T = Seq.max items
    let min (items: 'T array) : 'T = Seq.min items
