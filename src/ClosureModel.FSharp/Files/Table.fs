namespace ClosureModel

/// Reads users' tables, turns their columns into points and functions, and writes results as CSV.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Table =
    /// Reads a text file of up to 256 MiB, which may be in gzip, and detects its format, encoding and layout.
    /// Of a NetCDF or HDF5 file it takes the one-dimensional variables.
    /// An ambiguous or broken file, or one of several tables, throws InvalidDataException with the line and the cure.
    let read (path: string) : Table = Table.Read path

    /// As `read`, with some things given: `Table.readWith (TableOptions(DecimalMark = ',')) path`.
    let readWith (options: TableOptions) (path: string) : Table = Table.Read(path, options)

    /// Each table of a file in order, such as Tecplot's zones or gnuplot's blocks.
    /// A table with no header of its own takes the names of the one before it.
    /// NetCDF and HDF5 give a table for each dimension and time.
    let readAll (path: string) : Table list = List.ofSeq (Table.ReadAll path)

    /// As `readAll`, with some things given.
    let readAllWith (options: TableOptions) (path: string) : Table list =
        List.ofSeq (Table.ReadAll(path, options))

    /// As `read`, with the message as an Error if the file is missing, ambiguous or broken.
    let tryRead (path: string) : Result<Table, string> = Reading.attempt (fun () -> read path)

    /// A table of your own named columns: at least one, and all of one length.
    let ofColumns (columns: (string * #seq<float>) seq) : Table =
        Table.OfColumns [ for name, values in columns -> struct (name, values :> float seq) ]

    /// A column, in the file's order. An exact name wins; otherwise case and spaces are ignored.
    let column (name: string) (table: Table) : float array = table.Column name

    /// The column at a position, counting from 1.
    let columnAt (position: int) (table: Table) : float array = table.ColumnAt position

    /// A column that holds words and no numbers.
    let textColumn (name: string) (table: Table) : string array = table.TextColumn name

    /// Gives one column a new name.
    let rename (name: string) (newName: string) (table: Table) : Table = table.Rename(name, newName)

    /// Applies a function to one column, to change its units or its origin.
    let mapColumn (name: string) (change: float -> float) (table: Table) : Table = table.MapColumn(name, change)

    /// Keeps the rows, at least one, whose value in a column passes a test.
    let filter (name: string) (keep: float -> bool) (table: Table) : Table = table.Filter(name, keep)

    /// Two columns as (z, value) in order of z, for `Fit` or `Layer.points`. Every value must be finite.
    let points (z: string) (value: string) (table: Table) : (float * float) list =
        [ for at, found in table.Points(z, value) -> at, found ]

    /// A column as a smooth function of another, for `Case.ofShear` or a varying eddy scale.
    /// The end values hold for one more spacing; further out the function throws.
    let interpolate (z: string) (value: string) (table: Table) : float -> float =
        FuncConvert.FromFunc(table.Interpolate(z, value))

    /// A column as a periodic function of another, for `Case.ofForcing` or `Case.ofLaminar`.
    /// The rows must cover one period; the last may repeat the first.
    let interpolatePeriodic (z: string) (value: string) (period: float) (table: Table) : float -> float =
        FuncConvert.FromFunc(table.InterpolatePeriodic(z, value, period))

    /// The table as a profile on a case's grid, for `Case.withStart` or `Plot.compare`.
    /// Columns are taken by the names of `Field`, and only U is needed.
    let toProfile (z: string) (flowCase: Case) (table: Table) : Profile = table.ToProfile(z, flowCase)

    /// Writes the names and the rows as CSV that reads back exactly.
    let write (path: string) (table: Table) : unit = table.Write path

    /// A row for each grid point: z and every field.
    let ofProfile (profile: Profile) : Table = Table.Of profile

    /// A row for each grid point of each saved profile: t, z and every field.
    let ofRun (run: Run) : Table = Table.Of run

    /// A row for each time of a run's History: t, Ux2, Uy2 and Uz2.
    let ofHistory (history: Energies seq) : Table = Table.Of history

    /// A simulation's mean profile, and each field's standard error as UError, ShearError and so on.
    let ofDns (dns: DnsResult) : Table = Table.Of dns

    /// A row for each shell of a simulation's spectrum: Wavenumber and Spectrum.
    let ofSpectrum (dns: DnsResult) : Table = Table.OfSpectrum dns

    /// A row for each point of a slice: Across, Up and Value.
    let ofSlice (slice: Slice) : Table = Table.Of slice

    /// A row for each height: z, every term that acts, and for a measured budget ProductionError and so on.
    let ofStressBudget (budget: StressBudget) : Table = Table.Of budget

    /// A row for each zone, with a column for each number of `ZoneMixing` and one of text for its Regime.
    /// It adds Zone, Density, OuterScale and CompositionDiffusivity. What is not known is NaN.
    let ofZones (zones: ZoneMixing seq) : Table = Table.Of zones

    /// A row for each height, with a column for each number of `Mixing`.
    let ofMixing (mixing: Mixing seq) : Table = Table.Of mixing

    /// A row for each edge of a turbulent layer, of which there must be one.
    let ofOvershoots (overshoots: Overshoot seq) : Table = Table.Of overshoots

    /// A row for each fitted number: Value, StandardError, Parameter and IsDetermined.
    let ofEstimates (estimates: Estimate seq) : Table = Table.Of estimates

    /// A row for each observation: z, Observed, Weight and Residual.
    let ofFit (fit: EddyScaleFit) : Table = Table.Of fit

    /// A row for each number of a band: Lower, Median and Upper.
    let ofBand (band: Band) : Table = Table.Of band

    /// A row for each grid point: z and every term.
    let ofBudget (budget: Budget) : Table = Table.Of budget

    /// A row for each grid point at each time: t, z and Concentration.
    let ofTracers (tracers: Tracer seq) : Table = Table.Of tracers

    /// A row for each state: Parameter, Reynolds, RiPe, LargestU, BulkVelocity, Ux2, Uy2, Uz2, and IsStable as 1 or 0.
    let ofBranch (branch: Branch) : Table = Table.Of branch

    /// A row for each case, in order: Reynolds, RiPe, LargestU, BulkVelocity, Ux2, Uy2, Uz2 and Outcome.
    /// That is "solved", or else the reason for a failure, whose row is NaN.
    let ofSweep (sweep: Result<Profile, exn> seq) : Table =
        let row (result: Result<Profile, exn>) : struct ((Profile | null) * (exn | null)) =
            match result with
            | Ok profile -> profile, null
            | Error failure -> null, failure

        Analysis.ResultTables.OfSweep(Seq.map row sweep)
