namespace ClosureModel

/// The local rules for the mixing in a star, for `Star.mixingBy`.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module MixingLaw =
    /// The paper's closure for vertical shear, which is that of `Star.mixing`.
    let shear: MixingLaw = MixingLaw.Shear

    /// The law for real stars: shear, GSF and fingering, with any rotation and composition, as the mean over each sphere.
    /// It is fitted to shearing boxes and has its own constants, so it refuses a star that was given others.
    let rotating: MixingLaw = MixingLaw.Rotating
