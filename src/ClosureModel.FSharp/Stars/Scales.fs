namespace ClosureModel

open System
open System.Text.RegularExpressions
open Plotly.NET

/// Turns a real layer in cgs into a `Case`, and its results back into cgs and years.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Scales =
    /// The scales of a layer of this thickness in cm: `ZoneConditions(Shear = s, ...) |> Scales.ofConditions 1e9`.
    let ofConditions (thickness: float) (conditions: ZoneConditions) : Scales = Scales.Of(thickness, conditions)

    /// The scales of a layer of this thickness in cm, with the conditions of a star's radiative zone.
    let ofZone (thickness: float) (zone: ZoneMixing) : Scales = Scales.OfZone(thickness, zone)

    /// Gives the cases the rotation at a latitude in degrees, and the composition. Otherwise they are the paper's.
    let atLatitude (latitude: float) (scales: Scales) : Scales = scales.AtLatitude latitude

    /// The layer with its own shear held at every height.
    let layer (scales: Scales) : Case = scales.Layer

    /// Sets the Re, RiPe, rotation and composition of any case.
    let apply (scales: Scales) (flowCase: Case) : Case = scales.Apply flowCase

    /// Lets the layer decay with free ends, from a velocity in cm/s at each height in cm. The times are in years.
    let decay (velocity: float -> float) (years: float seq) (scales: Scales) : Run = scales.Decay(velocity, years)

    /// Profiles, such as a run's, in years and cgs: t, z, the fields, TracerDiffusivity and RatioViscosity.
    let toTable (profiles: Profile seq) (scales: Scales) : Table = scales.ToTable profiles

    /// A column of that table against z in cm, with a line for each profile.
    let plot (column: string) (profiles: Profile seq) (scales: Scales) : GenericChart =
        let tables = [ for profile in profiles -> profile, toTable [ profile ] scales ]

        let lines =
            [
                for profile, table in tables do
                    let name =
                        if profile.IsSteady then
                            "steady"
                        else
                            StarCharts.duration (profile.Time * scales.Years)

                    Layer.line name (Seq.zip (table.Column "z") (table.Column column))
            ]

        let units =
            [
                for _, table in List.truncate 1 tables do
                    for name, unit in Seq.zip table.Names table.Units do
                        if name.Equals(column, StringComparison.OrdinalIgnoreCase) then
                            Regex.Replace(unit, @"(?<=\p{L})\d", "^{$0}")
            ]

        Plot.xy (Axis.linear "z (cm)") (Axis.linear $"""%s{column} (%s{String.concat "" units})""") lines
