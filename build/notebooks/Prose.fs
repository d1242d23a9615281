/// Holds the numbers in a notebook's prose to the checks in its comments. docs/contributing.md gives their form.
module Prose

open System.Text.RegularExpressions

let private comment = Regex @"(?s)<!-- check\n(.*?)\n-->"

let private fractions =
    Map [ "tenth", 0.1; "fifth", 0.2; "quarter", 0.25; "third", 1.0 / 3.0; "half", 0.5 ]

let private multiples = Map [ "twice", 2.0; "two", 2.0; "three", 3.0; "four", 4.0; "ten", 10.0 ]

let private linesOf (cell: string) =
    [
        for found in comment.Matches cell do
            yield! found.Groups[1].Value.Split '\n'
    ]

let private (|Claim|Given|Code|) (line: string) =
    match Regex.Match(line, @"^([\w.]+) ([=~<>]) (.*)$").Groups with
    | parts when parts[0].Success -> Claim(parts[1].Value, parts[2].Value, parts[3].Value)
    | _ when line.StartsWith "given " -> Given(List.ofArray (line.Split ' ') |> List.tail)
    | _ -> Code

let private numbersIn (text: string) =
    [
        for found in Regex.Matches(text, @"(?<![A-Za-z\d.])\d+((,|\{,\})\d{3})*(\.\d+)?") ->
            Regex.Replace(found.Value, "[{,}]", "")
    ]

/// Equations, code, addresses, headings, exercises, citations, indices and the numbers of figures state no result.
let private stated (cell: string) =
    let silent =
        [
            @"\$\$(?s:.*?)\$\$|`[^`]*`|\]\([^)]*\)|(?m:^#.*)|\*\*Try it(?s:.*?)(\n\n|\z)"
            @"\([^()]*\b(19|20)\d\d\b[^()]*\)|\(\d+\)|[_^](\d|\{[^}]*\})|(Figures?|[Ss]teps?) \d+( (to|and) \d+)?"
        ]

    Regex.Replace(comment.Replace(cell, ""), String.concat "|" silent, " ")

/// What is amiss in a cell: a number that is neither checked, given nor in the notebook's code, or a check of nothing.
let gaps (code: string) (cell: string) : string list =
    let prose = stated cell

    let covered =
        linesOf cell
        |> List.collect (function
            | Claim(number, _, _) -> [ number ]
            | Given numbers -> numbers
            | Code -> [])

    let settings = set (List.map float (numbersIn code) @ [ 0.0; 1.0; 2.0 ])

    [
        for number in List.distinct (numbersIn prose) |> List.except covered do
            if not (settings.Contains(float number)) then
                $"Nothing checks the number %s{number}."
        for number in List.distinct covered |> List.except (numbersIn prose) do
            if not (Regex.IsMatch(number, "^[a-z]+$") && Regex.IsMatch(prose, $@"\b%s{number}\b")) then
                $"The prose no longer has the %s{number} of a check."
    ]

/// The least and the most that bear a number out. It stands for whatever rounds to it, and "about" for 15 % more or less.
let range (number: string) (relation: string) : float * float =
    let value =
        fractions.TryFind number
        |> Option.orElse (multiples.TryFind number)
        |> Option.defaultWith (fun () -> float number)

    let decimals = if number.Contains '.' then number.Length - number.IndexOf '.' - 1 else 0
    let rounding = if fractions.ContainsKey number then 0.0 else 0.5 * 0.1 ** float decimals

    match relation with
    | ">" -> -1e300, value
    | "<" -> value, 1e300
    | "~" -> 0.85 * value, 1.15 * value
    | _ -> value - rounding, value + rounding

/// F# that prints each of a cell's checks that fails, and leaves no name behind.
let script (cell: string) : string option =
    let translate line =
        match line with
        | Claim(number, relation, value) ->
            let least, most = range number relation
            $"claim \"%s{number} %s{relation}\" (%.17e{least}) (%.17e{most}) (%s{value})"
        | Given _ -> "()"
        | Code -> line

    let start =
        [
            "do"
            "let claim said least most (value: float) ="
            "    if not (value >= least && value <= most) then printfn \"Not so: %s %g.\" said value"
            "let reproduces name (shipped: float) (slack: float) (fitted: float) ="
            "    claim (sprintf \"%s is shipped as %g, and refitted as\" name shipped) (shipped - slack) (shipped + slack) fitted"
        ]

    match linesOf cell with
    | [] -> None
    | lines -> Some(String.concat "\n    " (start @ List.map translate lines))
