namespace ClosureModel

/// Turbulent viscosities and diffusivities, from the closure and from Zahn's (1992) model.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Transport =
    /// A passive tracer's diffusivity over the viscosity -Rxz/S, as this project's simulations measure it.
    let tracerFactor: Measurement = Transport.TracerFactor

    /// The transport of the local model in a uniform, steady shear. The case gives Re, RiPe, the constants and L; any
    /// function of z is taken at mid-height.
    let local (shear: float) (flowCase: Case) : Mixing = Transport.Local(shear, flowCase)

    /// The transport at each grid point of a profile. The slope is that of its own curve of Rxz against S.
    let along (profile: Profile) : Mixing list = Transport.Along profile |> List.ofSeq

    /// How far the closure mixes beyond each height where J Pr crosses Zahn's threshold. There may be none.
    let overshoots (profile: Profile) : Overshoot list =
        Transport.Overshoots profile |> List.ofSeq

    /// Mixes a passive tracer, which starts as this function of z, by the paper's diffusivity plus a molecular one
    /// that is 0 or above. The profile is held fixed. The results are in order of time.
    [<System.ComponentModel.EditorBrowsable(System.ComponentModel.EditorBrowsableState.Never)>]
    let mix (molecular: float) (start: float -> float) (times: float seq) (profile: Profile) : Tracer list =
        Transport.Mix(molecular, start, times, profile) |> List.ofSeq

    /// As `mix`, by a diffusivity of your choice: `Transport.mixBy _.TracerDiffusivity`.
    let mixBy
        (turbulent: Mixing -> float)
        (molecular: float)
        (start: float -> float)
        (times: float seq)
        (profile: Profile)
        : Tracer list =
        Transport.MixBy(turbulent, molecular, start, times, profile) |> List.ofSeq
