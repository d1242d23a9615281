namespace ClosureModel

open System
open ClosureModel.Support

/// The label, scale and range of one axis of a chart. The `Axis` module makes one.
[<NoComparison>]
type Axis = internal { Label: string; IsLog: bool; Range: (float * float) option }

/// Axes for `Plot.xy`. In a label, x_{a} is a subscript and x^{a} a superscript; all else shows as written.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Axis =
    /// A linear axis that fits the data.
    let linear (label: string) : Axis =
        ArgumentNullException.ThrowIfNull(label, nameof label)
        { Label = label; IsLog = false; Range = None }

    /// A logarithmic axis that fits the data. Values of 0 or below are not drawn.
    let log (label: string) : Axis = { linear label with IsLog = true }

    /// A linear axis that is labelled with the symbol of a field.
    let field (field: Field) : Axis =
        match Require.Defined(field, nameof field) with
        | Field.U -> "u"
        | Field.Shear -> "S = du/dz"
        | Field.Rxx -> "R_{xx}"
        | Field.Ryy -> "R_{yy}"
        | Field.Rzz -> "R_{zz}"
        | Field.Rxz -> "R_{xz}"
        | Field.Fx -> "f_{x}"
        | Field.Fz -> "f_{z}"
        | Field.Temperature -> "T"
        | Field.TemperatureVariance -> "Q"
        | Field.V -> "v"
        | Field.Rxy -> "R_{xy}"
        | Field.Ryz -> "R_{yz}"
        | Field.Composition -> "b"
        | Field.CompositionFlux -> "B_{z}"
        | Field.CompositionVariance -> "variance of b"
        | other -> string other
        |> linear

    /// Fixes the ends, in the data's units. They must be finite and increasing, and above 0 on a logarithmic axis.
    let between (least: float) (most: float) (axis: Axis) : Axis =
        let least =
            if axis.IsLog then
                Require.Positive(least, nameof least)
            else
                Require.Finite(least, nameof least)

        if Require.Finite(most, nameof most) <= least then
            raise (Require.Refusal(nameof most, most, "above least"))

        { axis with Range = Some(least, most) }
