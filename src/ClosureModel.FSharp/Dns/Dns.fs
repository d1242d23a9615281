namespace ClosureModel

open System

/// Direct numerical simulation in three dimensions. Build the settings from `cube` or `grid`, then `run` a case.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Dns =

    /// Settings for a cube with this many points on a side: an even 2^a 3^b from 8 to 8192.
    let cube (points: int) : DnsSettings = DnsSettings.Cube points

    /// Settings for a grid of x by y by z points. A periodic box has cubic cells, so twice the points give twice the
    /// length. One between walls is pi by pi / 2 times its height.
    let grid (x: int) (y: int) (z: int) : DnsSettings = DnsSettings.Grid(x, y, z)

    /// Sets the lengths of the box along and across the flow, from 1e-6 to 1e9. The height is the case's.
    let withBox (lengthX: float) (lengthY: float) (settings: DnsSettings) : DnsSettings =
        settings.WithBox(lengthX, lengthY)

    /// Sets the time at which the run ends, above 0. The default is 100.
    let until (time: float) (settings: DnsSettings) : DnsSettings = settings.Until time

    /// Sets the time from which means are taken. The default is a fifth of the way to the end.
    let averageFrom (time: float) (settings: DnsSettings) : DnsSettings = settings.AverageFrom time

    /// Sets the time between samples of the means and the energies, above 0. The default is 0.1.
    let sampleEvery (interval: float) (settings: DnsSettings) : DnsSettings = settings.SampleEvery interval

    /// Keeps the profiles at these times, from 0 to the end. By default five are spread over the mean.
    let withSnapshots (times: float seq) (settings: DnsSettings) : DnsSettings = settings.WithSnapshots times

    /// Makes each snapshot keep a slice too: one component of the velocity, on the face where the normal coordinate is zero.
    /// Give it again for another. `snapshotSlices` returns them.
    let withSnapshotSlices (velocity: Direction) (normal: Direction) (settings: DnsSettings) : DnsSettings =
        settings.WithSnapshotSlices(velocity, normal)

    /// Starts as the closure would: from the laminar flow, with noise whose variance is the case's perturbation.
    let fromLaminar (settings: DnsSettings) : DnsSettings = settings.FromLaminar()

    /// Starts a shearing box off the equator from the widest jet that it holds, under noise.
    let fromJet (settings: DnsSettings) : DnsSettings = settings.FromJet()

    /// Starts from your own mean velocity, with noise of this variance, summed over the components.
    let fromMeanFlow (variance: float) (velocity: float -> float) (settings: DnsSettings) : DnsSettings =
        settings.FromMeanFlow(variance, velocity)

    /// Starts from your own velocity (u, v, w) at x, y and z. Any divergence is removed, and walls impose their own.
    /// In a shearing box it is the departure from the uniform shear.
    let fromVelocity
        (velocity: float -> float -> float -> float * float * float)
        (settings: DnsSettings)
        : DnsSettings =
        settings.FromVelocity(fun x y z -> let u, v, w = velocity x y z in struct (u, v, w))

    /// Starts from the last state of another run in the same box, on any grid and at any Re or RiPe. The clock starts at
    /// that state's time, and the file is left alone.
    let fromCheckpoint (path: string) (settings: DnsSettings) : DnsSettings = settings.FromCheckpoint path

    /// Adds a passive tracer of Schmidt number 1, with a mean gradient in z.
    let withTracer (settings: DnsSettings) : DnsSettings = settings.WithTracer()

    /// Adds a spectral eddy viscosity for the scales that the grid cannot hold. The result carries a warning.
    let withSubgridModel (settings: DnsSettings) : DnsSettings = settings.WithSubgridModel()

    /// Measures every term of the six stresses' equations, for `stressBudget`. The flow is not changed.
    let withStressBudgets (settings: DnsSettings) : DnsSettings = settings.WithStressBudgets()

    /// Sets how strongly the cells crowd towards walls, from 1 to 3. The default is 1.8. The middle cells are cosh^2 of
    /// this times as high as those on the walls.
    let withWallStretch (stretch: float) (settings: DnsSettings) : DnsSettings = settings.WithWallStretch stretch

    /// Sets the seed of the noise, 0 or above. The default is 1.
    let withSeed (seed: int) (settings: DnsSettings) : DnsSettings = settings.WithSeed seed

    /// Sets the most radians that advection turns an eddy in a step, from 0.01 to 3.3. The default is 3.
    let withCourant (courant: float) (settings: DnsSettings) : DnsSettings = settings.WithCourant courant

    /// Sets the number of threads, from 1 to 1024, which does not change the result. The default is all processors.
    let withThreads (threads: int) (settings: DnsSettings) : DnsSettings = settings.WithThreads threads

    /// Resumes from this file if it exists, and saves to it: at intervals, if cancelled, and at the end.
    let withCheckpoint (path: string) (settings: DnsSettings) : DnsSettings = settings.WithCheckpoint path

    /// Sets the time on the clock between checkpoints. The default is a minute.
    let checkpointEvery (interval: TimeSpan) (settings: DnsSettings) : DnsSettings = settings.CheckpointEvery interval

    /// Chooses a shearing box for a uniform shear: the case with a height that holds its fastest mode and several eddies,
    /// and the lengths, the grid and the times to go with it. Off the equator the box holds two steady jets, and starts
    /// from one wide one. Its grid then has the subgrid model.
    let chooseBox (case: Case) : Case * DnsSettings = (Dns.ChooseBox case).ToTuple()

    /// Simulates a periodic case or a uniform shear at any Peclet number, or a case between walls at a low one.
    let run (settings: DnsSettings) (case: Case) : DnsResult = Dns.Run(settings, case)

    /// Any smooth function of the time mean, such as a ratio of stresses or a fitted L, with its standard error.
    let measure (quantity: Profile -> float) (result: DnsResult) : Measurement = result.Measure quantity

    /// The same for a function of the means over the middle of the shear layers, such as `_.Lambda`.
    let measureLayer (quantity: MidLayer -> float) (result: DnsResult) : Measurement =
        result.Measure(fun mean -> quantity (MidLayer mean))

    /// The same for a function of the time means of several independent runs.
    let measureTogether (quantity: Profile list -> float) (runs: DnsResult seq) : Measurement =
        Dns.MeasureTogether((fun means -> quantity (List.ofSeq means)), runs)

    /// How far a profile is from the time mean: the mean over U, Rxx, Ryy and Rzz of the relative L2 error.
    let score (profile: Profile) (result: DnsResult) : float = result.Score profile

    /// The exact terms of one stress's equation against z, with their standard errors. It needs `withStressBudgets`.
    let stressBudget (stress: Field) (result: DnsResult) : StressBudget = result.StressBudget stress

    /// -Rxz / S in a shearing box. In any other flow, the mean of -Rxz S over that of S^2.
    let turbulentViscosity (result: DnsResult) : Measurement = result.TurbulentViscosity()

    /// The turbulent flux of the composition, or else of the tracer, over its mean gradient at one height.
    /// In a shearing box it is the mean over the box.
    let tracerDiffusivity (z: float) (result: DnsResult) : Measurement = result.TracerDiffusivity z

    /// The same for the means of the flux and of the gradient between two heights, which is less noisy.
    let tracerDiffusivityBetween (bottom: float) (top: float) (result: DnsResult) : Measurement =
        result.TracerDiffusivity(bottom, top)

    /// The friction velocity and the resolution in wall units, if the case has walls.
    let wallUnits (result: DnsResult) : WallUnits option = Option.ofObj result.WallUnits

    /// The width, the speed and the vorticity of the jets, if the run is a shearing box off the equator.
    let jets (result: DnsResult) : JetStatistics option = Option.ofObj result.Jets

    /// One component of the final velocity, on the face of the box where the normal coordinate is zero.
    /// Between walls, the horizontal slice is halfway up.
    let slice (velocity: Direction) (normal: Direction) (result: DnsResult) : Slice = result.Slice(velocity, normal)

    /// The slice that `withSnapshotSlices` kept at each snapshot, in order of time: the frames of a film.
    let snapshotSlices (velocity: Direction) (normal: Direction) (result: DnsResult) : Slice list =
        List.ofSeq (result.SnapshotSlices(velocity, normal))

    /// Keeps only some of the final slices, which are most of a saved file.
    let keepSlices (keep: Slice -> bool) (result: DnsResult) : DnsResult = result.KeepSlices keep

    /// Saves a result as JSON, to five significant digits and its slices to three. The write is atomic.
    let save (path: string) (result: DnsResult) : unit = Dns.Save(path, result)

    /// Loads a result that `save` wrote. Its case has the default closure, which a simulation does not use.
    let load (path: string) : DnsResult = Dns.Load path

    /// The velocity of a checkpoint, as arrays that are indexed by z, y and x.
    let velocity (checkpoint: string) : VelocityField = Dns.Velocity checkpoint

    /// Writes the velocity of a checkpoint as NetCDF: u, v and w on z, y and x. The write is atomic.
    let exportVelocity (checkpoint: string) (path: string) : unit = Dns.ExportVelocity(checkpoint, path)
