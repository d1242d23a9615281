/// Keeps a user's text from being read as markup.
module internal ClosureModel.Markup

/// Text as HTML and plotly.js will show it, letter for letter.
let escape (text: string) : string =
    text.Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;")
