namespace ClosureModel

/// The local rules for the mixing in a star, for `Star.mixingBy`.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module MixingLaw =
    /// The paper's closure for vertical shear, which is that of `Star.mixing`.
    let shear: MixingLaw = MixingLaw.Shear
