namespace ClosureModel

/// The numbers of a case that a branch can vary or a fit can seek.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Parameter =
    /// The name of a built-in parameter, or of a constant of your own term.
    let name (parameter: Parameter) : string = ParameterNames.Name parameter
