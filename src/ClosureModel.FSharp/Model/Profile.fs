namespace ClosureModel

/// Reads the state of a flow against z.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Profile =
    /// Every field at one height, by cubic interpolation. z lies in the domain, or anywhere if that is periodic.
    let at (z: float) (profile: Profile) : ProfilePoint = profile.At z

    /// The pairs of z and one field, at the grid points.
    let points (field: Field) (profile: Profile) : (float * float) list =
        Seq.zip profile.Z (profile.Get field) |> List.ofSeq

    /// The domain means of the squared velocity components.
    let energies (profile: Profile) : Energies = profile.Energies

    /// The mean of the velocity over the domain.
    let bulkVelocity (profile: Profile) : float = profile.BulkVelocity

    /// Saves a profile and its case as JSON that loads back exactly. The write is atomic.
    let save (path: string) (profile: Profile) : unit = Profile.Save(path, profile)

    /// Loads a saved profile. A function of z in its case comes back as a spline through its samples.
    let load (path: string) : Profile = Profile.Load path
