namespace ClosureModel

open System
open System.Diagnostics
open System.IO
open Plotly.NET
open Plotly.NET.StyleParam
open ClosureModel.Support

/// Charts of results and of data. Each is a Plotly.NET chart, which its `Chart.with...` functions can go on styling.
[<RequireQualifiedAccess>]
module Plot =
    let private nonEmpty (name: string) (items: 'T list) =
        if items.IsEmpty then
            invalidArg name $"%s{name} is empty, but needs at least one item."
        else
            items

    /// Layers, at least one, against two axes.
    let xy (x: Axis) (y: Axis) (layers: Layer<Series> list) : GenericChart =
        let xs, ys =
            nonEmpty (nameof layers) layers
            |> Seq.collect Drawing.pointsOf
            |> Array.ofSeq
            |> Array.unzip

        layers
        |> Drawing.coloured 0
        |> List.map (fun layer -> Drawing.trace layer :> Trace)
        |> Drawing.panel (Drawing.axis xs x) (Drawing.axis ys y)

    /// Charts of one panel each, in rows of 1 to 4 columns, with one legend that lists each name once.
    /// The panels are lettered (a), (b) and so on, and a narrow screen stacks them.
    let panels (columns: int) (charts: GenericChart list) : GenericChart =
        let columns = Require.Between(columns, 1, 4, nameof columns)
        let rows = ((nonEmpty (nameof charts) charts).Length + columns - 1) / columns

        if charts |> List.exists (fun chart -> Drawing.panelCount chart > 1) then
            invalidArg (nameof charts) "charts holds a chart of several panels, but each must have one."

        // Chart.Grid rewires the traces and axes that it is given, which would spoil them for use on their own.
        charts
        |> List.map (Drawing.copyWith [])
        |> Chart.Grid(rows, columns, XGap = 0.12 * float columns, YGap = 0.24)
        |> Chart.withAnnotations (if charts.Length > 1 then List.map Drawing.letter [ 1 .. charts.Length ] else [])
        |> Drawing.framed (if columns = 1 then 720 else 940) (130 + 330 * rows)

    /// Adds layers to one panel of a chart. Panels count from 1, along each row.
    let overlayOn (panel: int) (layers: Layer<Series> list) (chart: GenericChart) : GenericChart =
        let panel = Require.Between(panel, 1, Drawing.panelCount chart, nameof panel)

        let names =
            GenericChart.getTraces chart
            |> List.distinctBy _.TryGetTypedPropertyValue<string>("legendgroup")

        let anchor = Trace2DStyle.SetAxisAnchor(X = LinearAxisId.X panel, Y = LinearAxisId.Y panel)

        let added =
            [ for layer in Drawing.coloured names.Length layers -> anchor (Drawing.trace layer) :> Trace ]

        Drawing.copyWith added chart |> Drawing.withOneEntryPerName

    /// Adds layers, such as measurements, to a chart's first panel.
    let overlay (layers: Layer<Series> list) (chart: GenericChart) : GenericChart = overlayOn 1 layers chart

    /// One chart for each value of a parameter, with a slider that picks among them and needs no kernel. They take the
    /// axes of the first, so each must have as many panels as that one. Maps of one quantity share one colour scale.
    let slider (label: string) (charts: (float * GenericChart) list) : GenericChart =
        ArgumentNullException.ThrowIfNull(label, nameof label)

        if (nonEmpty (nameof charts) charts |> List.distinctBy (snd >> Drawing.panelCount)).Length > 1 then
            invalidArg (nameof charts) "charts differ in their numbers of panels, but must share their axes."

        Drawing.withSlider label [ for value, chart in charts -> $"%.3g{value}", chart ]

    /// Puts a title on a chart. It is read as an axis's label is.
    let titled (title: string) (chart: GenericChart) : GenericChart =
        Drawing.copyWith [] chart
        |> Chart.withTitle (Title.init (Text = Markup.label title, X = 0.5, Font = Font.init (Size = 17.0)))

    /// One field of several profiles against z.
    let field (field: Field) (profiles: Layer<Profile> list) : GenericChart =
        profiles |> List.map (Layer.field field) |> xy (Axis.linear "z") (Axis.field field)

    /// R_xz against the shear, for several profiles. Minus its slope is the paper's turbulent viscosity.
    let stressAgainstShear (profiles: Layer<Profile> list) : GenericChart =
        profiles
        |> List.map Layer.stressAgainstShear
        |> xy (Axis.field Field.Shear) (Axis.field Field.Rxz)

    /// Several profiles in the paper's four panels: u and R_xx above, R_xz against the shear and R_zz below.
    let compare (profiles: Layer<Profile> list) : GenericChart =
        panels
            2
            [
                field Field.U profiles
                field Field.Rxx profiles
                stressAgainstShear profiles
                field Field.Rzz profiles
            ]

    /// All of one profile: the mean flow, the four stresses, R_xz against the shear, and the eddy scale. Any
    /// spanwise flow and composition get two more panels each.
    let profiles (profile: Profile) : GenericChart =
        let whole = [ Layer.named "" profile |> Layer.black ]

        let stress which =
            { Layer.named "" profile with Name = (Axis.field which).Label } |> Layer.field which

        // R_yy is dashed because it lies on R_zz where the stratification is weak.
        let stresses =
            [ stress Field.Rxx; stress Field.Ryy |> Layer.dashed; stress Field.Rzz; stress Field.Rxz ]

        let lengths = Axis.field Field.L |> Axis.between 0.0 (1.1 * Seq.max profile.L + 1e-12)

        panels
            2
            [
                field Field.U whole
                xy (Axis.linear "z") (Axis.linear "Reynolds stress") stresses
                stressAgainstShear whole
                whole |> List.map (Layer.field Field.L) |> xy (Axis.linear "z") lengths

                if profile.Ryz |> Seq.exists ((<>) 0.0) && profile.Case.Has Field.V then
                    field Field.V whole
                    xy (Axis.linear "z") (Axis.linear "Reynolds stress") [ stress Field.Rxy; stress Field.Ryz ]

                if profile.Case.Has Field.Composition then
                    field Field.Composition whole
                    field Field.CompositionFlux whole
            ]

    /// Where colours tell quantities apart, the legend ends with the style of each named source.
    let private styleKeys (layers: Layer<'T> list) =
        [
            for layer in layers |> List.filter (fun layer -> layer.Name <> "") do
                layer |> Layer.map (fun _ -> Layer.through [ nan ] [ nan ]) |> Layer.black
        ]

    /// The mean squares of the three velocity components against time, in blue, green and vermilion, on axes of your
    /// choice. Tell the runs apart by their styles. A run drawn as symbols shows about 40 of its samples.
    let compareEnergies (time: Axis) (energy: Axis) (runs: Layer<Run> list) : GenericChart =
        let components: (string * int * (Energies -> float)) list =
            [ "x", 0, _.Ux2; "y", 2, _.Uy2; "z", 1, _.Uz2 ]

        let samples (run: Layer<Run>) =
            let history = List.ofSeq run.Content.History
            let first, last = defaultArg time.Range (history.Head.Time, (List.last history).Time)

            if not run.Style.HasLine then
                history |> List.distinctBy (fun energies -> floor (40.0 * energies.Time / (last - first)))
            else
                history

        [
            for run in runs do
                for axis, colour, value in components do
                    let history = [ for energies in samples run -> energies.Time, value energies ]

                    { Layer.line $"⟨u_{{%s{axis}}}^{{2}}⟩" history with
                        Style = run.Style
                        Note = run.Name
                    }
                    |> Layer.colour colour

            yield! styleKeys runs
        ]
        |> xy time energy

    /// The energies of one run against time, over the top eight decades at most.
    let energies (run: Run) : GenericChart =
        let values =
            [
                for e in run.History do
                    yield! [ e.Ux2; e.Uy2; e.Uz2 ]
            ]
            |> List.filter (fun e -> e > 0.0)

        let axis = Axis.log "mean square velocity"

        let shown =
            if not values.IsEmpty && List.min values < 1e-8 * List.max values then
                axis |> Axis.between (1e-8 * List.max values) (2.0 * List.max values)
            else
                axis

        compareEnergies (Axis.linear "t") shown [ Layer.named "" run ]

    let private colourTitle (label: string) (note: string) =
        Title.init (Text = Markup.label label + (if note = "" then "" else $"<br><sub>%s{note}</sub>"))

    /// A field against t and z, in colour. It has one column for each saved profile, so save many.
    let map (field: Field) (run: Run) : GenericChart =
        let columns = [ for profile in run.Profiles -> Array.ofSeq (profile.Get field) ]
        let title = colourTitle (Axis.field field).Label (Layer.subgridNote run.Warnings)

        let style =
            Trace2DStyle.Heatmap(
                X = Array.ofSeq run.Times,
                Y = Array.ofSeq run.Final.Z,
                Z = Array.transpose columns,
                ColorScale = Colorscale.Viridis,
                ColorBar = ColorBar.init (Title = title)
            )

        let axis label = Drawing.axis [] (Axis.linear label)
        Drawing.panel (axis "t") (axis "z") [ Trace2D.initHeatmap style ]

    /// A slice of a simulated velocity, to scale, in colours that are white at zero.
    let slice (slice: Slice) : GenericChart =
        let label direction = (string direction).ToLowerInvariant()
        let across = if slice.Normal = Direction.X then Direction.Y else Direction.X
        let up = if slice.Normal = Direction.Z then Direction.Y else Direction.Z
        let title = colourTitle $"u_{{%s{label slice.Component}}}" (Layer.subgridNote slice.Warnings)

        let style =
            Trace2DStyle.Heatmap(
                X = Array.ofSeq slice.Across,
                Y = Array.ofSeq slice.Up,
                Z = [| for row in slice.Values -> Array.ofSeq row |],
                ZMid = 0.0,
                ZSmooth = SmoothAlg.Best,
                ColorScale = Drawing.diverging,
                ColorBar = ColorBar.init (Title = title)
            )

        let axis direction =
            Drawing.axis [] (Axis.linear (label direction))
            |> LayoutObjects.LinearAxis.style (Constrain = AxisConstraint.Domain)

        let toScale = axis up |> LayoutObjects.LinearAxis.style (ScaleAnchor = ScaleAnchor.X 1)
        Drawing.panel (axis across) toScale [ Trace2D.initHeatmap style ]

    /// The terms of one stress's budget against z, each in its own colour. Tell the budgets apart by their styles.
    let stressBudgets (budgets: Layer<StressBudget> list) : GenericChart =
        let stress =
            match nonEmpty (nameof budgets) budgets |> List.map _.Content.Stress |> List.distinct with
            | [ only ] -> only
            | several -> invalidArg (nameof budgets) $"budgets are of %A{several}, but must be of one stress."

        let terms =
            [
                StressTerm.Production, "production", Layer.colour 0
                StressTerm.PressureStrain, "pressure-strain", Layer.colour 1
                StressTerm.Dissipation, "dissipation", Layer.colour 2
                StressTerm.Buoyancy, "buoyancy", Layer.colour 3
                StressTerm.Transport, "transport", Layer.colour 4
                StressTerm.Coriolis, "Coriolis force", Layer.colour 5
                StressTerm.CompositionBuoyancy, "composition", Layer.colour 3 >> Layer.faint
                StressTerm.Subgrid, "subgrid model", Layer.colour 2 >> Layer.faint
                StressTerm.AddedTerms, "added terms", Layer.black
                StressTerm.Residual, "residual", Layer.black >> Layer.faint
            ]

        [
            for budget in budgets do
                for term, name, coloured in terms do
                    if budget.Content.Terms.Contains term then
                        { Layer.line name (Seq.zip budget.Content.Z (budget.Content.Get term)) with
                            Style = budget.Style
                            Note = budget.Name
                        }
                        |> coloured

            yield! styleKeys budgets
        ]
        |> xy (Axis.linear "z") (Axis.linear $"terms of d%s{(Axis.field stress).Label}/dt")

    /// The energy spectra of several simulations, up to the highest wavenumber that each keeps in every direction.
    let spectra (results: Layer<DnsResult> list) : GenericChart =
        let complete (result: DnsResult) =
            let shells = int (result.Box.MaxWavenumber / result.Box.ShellWidth + 1e-9)
            Layer.through (Seq.skip 1 result.Wavenumbers) (result.Spectrum |> Seq.skip 1 |> Seq.take shells)

        results |> List.map (Layer.map complete) |> xy (Axis.log "k") (Axis.log "E(k)")

    /// Sizes a chart for one column of a journal: 88 mm wide, in type of 8 points. Up to four panels are stacked.
    let oneColumn (chart: GenericChart) : GenericChart =
        Drawing.printed 88.0 (if Drawing.panelCount chart > 4 then 2 else 1) chart

    /// Sizes a chart for both columns of a journal: 180 mm wide, in type of 8 points.
    let twoColumns (chart: GenericChart) : GenericChart = Drawing.printed 180.0 4 chart

    /// Saves a chart by the path's extension: its numbers as .csv, self-contained .html, .pdf, .svg, or .png at three
    /// times its size on screen.
    /// The last three need an installed Chromium, Chrome or Edge, or the path of one in CLOSUREMODEL_BROWSER.
    let save (path: string) (chart: GenericChart) : unit = ChartFile.save path chart

    /// Opens a chart in the default browser, from a temporary file. Unlike `Chart.show` it needs no network.
    let show (chart: GenericChart) : unit =
        let path = Path.Combine(Browser.folderForPages (), $"closuremodel-{Guid.NewGuid():N}.html")
        save path chart

        try
            use _ = Process.Start(ProcessStartInfo(path, UseShellExecute = true))
            ()
        with :? ComponentModel.Win32Exception ->
            invalidOp $"No program here opens HTML. The chart is in %s{path}."
