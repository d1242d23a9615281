/// Keeps a user's text from being read as markup.
module internal ClosureModel.Markup

open System.Text.RegularExpressions

/// Text as HTML and plotly.js will show it, letter for letter. What XML forbids, and so SVG, becomes a space.
let escape (text: string) : string =
    let whole = String.concat "" [ for letter in text.EnumerateRunes() -> string letter ]

    Regex
        .Replace(whole, @"[\p{Cc}\uFFFE\uFFFF-[\t\r\n]]", " ")
        .Replace("&", "&amp;")
        .Replace("<", "&lt;")
        .Replace(">", "&gt;")

/// Escaped text in which x_{a} is a subscript and x^{a} a superscript. No other tag can arise, but for an empty one
/// that breaks up what plotly.js would read again: its own %{y}, and an entity when it saves a picture.
let label (text: string) : string =
    let replace (pattern: string) (tags: string) (input: string) = Regex.Replace(input, pattern, tags)

    escape text
    |> replace @"%(?=\{)|&amp;(?=#?\w+;)" "$0<span></span>"
    |> replace @"_\{([^{}]*)\}" "<sub>$1</sub>"
    |> replace @"\^\{([^{}]*)\}" "<sup>$1</sup>"
