namespace ClosureModel

/// What gives the turbulent viscosity and the diffusivity D of a star's zones, for `Star.mixingBy`, `Star.evolve` and
/// `Star.follow`.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module MixingLaw =
    /// The paper's closure for vertical shear, which is that of `Star.mixing`.
    let shear: MixingLaw = MixingLaw.Shear

    /// The law for real stars: shear, GSF and fingering, with any rotation and composition, as the mean over each sphere.
    /// It is fitted to shearing boxes and has its own constants, so it refuses a star that was given others.
    let rotating: MixingLaw = MixingLaw.Rotating

    /// The coefficients that MESA itself used, from a profile's log_D_mix and am_log_nu_omega.
    let ofProfile: MixingLaw = MixingLaw.OfProfile

    /// The paper's closure with these constants, whatever those of the star.
    let ofConstants (constants: Constants) : MixingLaw = MixingLaw.OfConstants constants

    /// A published formula. Its viscosity is its D.
    let ofPrescription (prescription: Prescription) : MixingLaw = MixingLaw.OfPrescription prescription

    /// A law of your own, from a function that gives D and the viscosity of a radiative zone in cm^2/s.
    let ofFunction (name: string) (coefficients: ZoneConditions -> float * float) : MixingLaw =
        MixingLaw.OfFunction(name, (fun zone -> coefficients zone |> fun (d, viscosity) -> struct (d, viscosity)))

    /// The law whose D and viscosity are the sums of these.
    let sum (laws: MixingLaw seq) : MixingLaw = MixingLaw.Sum laws

    /// Multiplies D and the viscosity by these factors.
    let scaled (diffusivity: float) (viscosity: float) (law: MixingLaw) : MixingLaw = law.Scaled(diffusivity, viscosity)

    /// Has the law feel only this part of a stable composition's buoyancy, as MESA's f_mu does.
    let withCompositionFactor (factor: float) (law: MixingLaw) : MixingLaw = law.WithCompositionFactor factor
