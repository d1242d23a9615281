namespace ClosureModel

open System
open ClosureModel.Support

/// How a layer's points are drawn.
type internal Stroke =
    | Solid
    | Dashed
    | Dotted
    | Markers
    | Rings

type internal Style =
    {
        Stroke: Stroke
        Colour: int option
        IsFaint: bool
        HasSymbols: bool
    }

    member this.HasLine = this.Stroke <> Markers && this.Stroke <> Rings

/// Points, with or without error bars, or a band: what a layer draws against two axes.
[<NoComparison>]
type Series =
    internal
    | Points of points: (float * float) array * errors: float array option
    | Band of edges: (float * float * float) array

/// One entry of a chart's legend: a series, a profile or a run, with its name and its style.
[<NoComparison>]
type Layer<'T> = internal { Name: string; Note: string; Content: 'T; Style: Style }

/// Makes and styles the layers of a chart. A name is read as an axis's label is, and an empty name keeps a layer
/// out of the legend. A NaN or infinite value leaves a gap.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Layer =
    /// What a chart says of a result that used the subgrid model.
    let internal subgridNote (warnings: Warning seq) =
        if warnings |> Seq.exists (fun warning -> warning.Kind = WarningKind.SubgridModel) then
            "subgrid model"
        else
            ""

    /// A profile or a run as a solid line, for `Plot.field`, `Plot.compare` or `Plot.compareEnergies`.
    /// The name of a simulation that used the subgrid model says so.
    let named (name: string) (result: 'T) : Layer<'T> =
        ArgumentNullException.ThrowIfNull(name, nameof name)
        ArgumentNullException.ThrowIfNull(box result, nameof result)

        let note =
            match box result with
            | :? Profile as profile -> subgridNote profile.Warnings
            | :? Run as run -> subgridNote run.Warnings
            | :? DnsResult as simulation -> subgridNote simulation.Warnings
            | _ -> ""

        {
            Name = [ name; note ] |> List.filter ((<>) "") |> String.concat ", "
            Note = ""
            Content = result
            Style = { Stroke = Solid; Colour = None; IsFaint = false; HasSymbols = false }
        }

    let private restyle change (layer: Layer<'T>) =
        { layer with Style = change layer.Style }

    let internal map (change: 'T -> 'U) (layer: Layer<'T>) : Layer<'U> =
        {
            Name = layer.Name
            Note = layer.Note
            Content = change layer.Content
            Style = layer.Style
        }

    /// Tells apart layers that share a name. The note shows under the pointer, and not in the legend.
    let noted (note: string) (layer: Layer<'T>) : Layer<'T> =
        ArgumentNullException.ThrowIfNull(note, nameof note)
        { layer with Note = note }

    /// Draws a dashed line.
    let dashed (layer: Layer<'T>) : Layer<'T> =
        layer |> restyle (fun style -> { style with Stroke = Dashed })

    /// Draws a dotted line.
    let dotted (layer: Layer<'T>) : Layer<'T> =
        layer |> restyle (fun style -> { style with Stroke = Dotted })

    /// Draws a symbol at each point, and no line. Each colour has a symbol of its own.
    let markers (layer: Layer<'T>) : Layer<'T> =
        layer |> restyle (fun style -> { style with Stroke = Markers })

    /// Draws an open circle at each point, through which other symbols and lines show.
    let rings (layer: Layer<'T>) : Layer<'T> =
        layer |> restyle (fun style -> { style with Stroke = Rings })

    /// Draws a symbol at each point as well as the line, which `dashed` or `dotted` may go on to style.
    let joined (layer: Layer<'T>) : Layer<'T> =
        layer
        |> restyle (fun style ->
            { style with
                Stroke = (if style.HasLine then style.Stroke else Solid)
                HasSymbols = true
            })

    /// Draws thinly and half transparent, as suits one snapshot among many.
    let faint (layer: Layer<'T>) : Layer<'T> =
        layer |> restyle (fun style -> { style with IsFaint = true })

    /// Picks from the colour-blind-safe palette of Okabe and Ito: 0 blue, 1 vermilion, 2 green, 3 purple, 4 orange,
    /// 5 sky blue, 6 black, and round again. Otherwise each new name in a chart takes the next colour.
    let colour (index: int) (layer: Layer<'T>) : Layer<'T> =
        let index = Require.Between(index, 0, Int32.MaxValue, nameof index)
        layer |> restyle (fun style -> { style with Colour = Some index })

    /// Draws in black.
    let black (layer: Layer<'T>) : Layer<'T> = colour 6 layer

    /// A line through (x, y) points.
    let line (name: string) (points: (float * float) seq) : Layer<Series> =
        named name (Points(Array.ofSeq points, None))

    /// A black line with no points: an entry of the legend that says what a style of line means. A click on it
    /// hides the layers that are `noted` with its name.
    let key (name: string) : Layer<Series> = line name [ nan, nan ] |> black

    /// The graph of a function at the given x, with a gap where it is None.
    let curve (name: string) (xs: float seq) (f: float -> float option) : Layer<Series> =
        line name [ for x in xs -> x, defaultArg (f x) nan ]

    /// Symbols at (x, y) points.
    let points (name: string) (points: (float * float) seq) : Layer<Series> = line name points |> markers

    /// Symbols with error bars, from (x, y, error). A bar reaches one error, 0 or above, to either side of y.
    let errorBars (name: string) (points: (float * float * float) seq) : Layer<Series> =
        let xs, ys, errors = points |> Array.ofSeq |> Array.unzip3

        for error in errors do
            if error < 0.0 then
                raise (Require.Refusal(nameof error, error, "0 or above"))

        named name (Points(Array.zip xs ys, Some errors)) |> markers

    /// A shaded band, from (x, lower y, upper y).
    let band (name: string) (edges: (float * float * float) seq) : Layer<Series> = named name (Band(Array.ofSeq edges))

    /// Moves a series by dx and dy, to part curves that would overlap.
    let shifted (dx: float) (dy: float) (layer: Layer<Series>) : Layer<Series> =
        layer
        |> map (function
            | Points(points, errors) -> Points(points |> Array.map (fun (x, y) -> x + dx, y + dy), errors)
            | Band edges -> Band(edges |> Array.map (fun (x, lower, upper) -> x + dx, lower + dy, upper + dy)))

    let internal through (xs: float seq) (ys: float seq) =
        Points(Seq.zip xs ys |> Array.ofSeq, None)

    /// One field of a profile against z.
    let field (field: Field) (layer: Layer<Profile>) : Layer<Series> =
        layer |> map (fun profile -> through profile.Z (profile.Get field))

    /// A symmetric flow runs along its curve and back again, which would fill in the gaps of a dashed line.
    let private isSymmetric (values: float array) =
        let size = values |> Array.map abs |> Array.max

        let mirrored i =
            abs (values[i] - values[values.Length - i]) <= 1e-4 * size

        Seq.forall mirrored (seq { 1 .. values.Length - 1 })

    /// A profile's R_xz against its shear.
    let stressAgainstShear (layer: Layer<Profile>) : Layer<Series> =
        layer
        |> map (fun profile ->
            let shear, stress = Array.ofSeq profile.Shear, Array.ofSeq profile.Rxz

            let last =
                if isSymmetric shear && isSymmetric stress then
                    shear.Length / 2
                else
                    shear.Length - 1

            through shear[..last] stress[..last])
