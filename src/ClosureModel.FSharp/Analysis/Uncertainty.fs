namespace ClosureModel

/// Carries the paper's errors in its constants, 20 % in C1, C2 and CNu and 50 % in CNuKappa, through to any result.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Uncertainty =
    /// From 1 to 1,000,000 independent log-normal draws about these constants. The same seed gives the same draws.
    let draw (draws: int) (seed: int) (constants: Constants) : Constants list =
        Uncertainty.Draw(draws, seed, constants) |> List.ofSeq

    /// The 16th, 50th and 84th percentiles of any numbers that follow from a case, over at least two draws.
    /// It uses all cores, and is the same on any number of them.
    let band (draws: int) (seed: int) (measure: Case -> #seq<float>) (flowCase: Case) : Band =
        Uncertainty.Band(draws, seed, (fun drawn -> measure drawn :> float seq), flowCase)
