namespace ClosureModel

/// Carries the errors of the constants through to any result.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Uncertainty =
    /// From 1 to 1,000,000 independent log-normal draws about these constants. The same seed gives the same draws.
    let draw (draws: int) (seed: int) (constants: Constants) : Constants list =
        Uncertainty.Draw(draws, seed, constants) |> List.ofSeq

    /// The 16th, 50th and 84th percentiles of any numbers that follow from a case, over at least two draws.
    /// It draws the paper's errors, 20 % in C1, C2 and CNu and 50 % in CNuKappa, and warns of any other constant that acts.
    let band (draws: int) (seed: int) (measure: Case -> #seq<float>) (flowCase: Case) : Band =
        Uncertainty.Band(draws, seed, (fun drawn -> measure drawn :> float seq), flowCase)

    /// The same from standard deviations of your own, in any parameters: `[ Parameter.CTurb, 0.05 ]`.
    let bandOfErrors
        (errors: (Parameter * float) seq)
        (draws: int)
        (seed: int)
        (measure: Case -> #seq<float>)
        (flowCase: Case)
        : Band =
        let pairs = errors |> Seq.map (fun (parameter, error) -> struct (parameter, error))
        Uncertainty.BandOfErrors(pairs, draws, seed, (fun drawn -> measure drawn :> float seq), flowCase)

    /// The same from a fit's own covariance. The case takes the fit's constants in place of its own.
    let bandOfFit (fit: ConstantsFit) (draws: int) (seed: int) (measure: Case -> #seq<float>) (flowCase: Case) : Band =
        Uncertainty.BandOfFit(fit, draws, seed, (fun drawn -> measure drawn :> float seq), flowCase)
