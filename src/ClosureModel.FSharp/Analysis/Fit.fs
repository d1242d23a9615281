namespace ClosureModel

/// Fits the closure's steady states to observations, by the Levenberg-Marquardt method.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Fit =
    /// The constant L that best fits at least two observations of any field, which may have weights. The search covers
    /// a factor of ten about the case's L, if that is constant, or else about an eighth of its height.
    let eddyScaleTo (observations: Observations) (flowCase: Case) : EddyScaleFit = Fit.EddyScale(observations, flowCase)

    /// The paper's fit: the constant L that best fits at least two pairs of z and the mean flow. See `eddyScaleTo`.
    let eddyScale (points: (float * float) seq) (flowCase: Case) : EddyScaleFit =
        eddyScaleTo (Observations.ofPoints Field.U points) flowCase

    /// The values of some constants that best fit several cases' observations at once. Each starts from the first
    /// case's value, which must not be 0 unless it is signed. Weights are compared across all the observations.
    let constants (parameters: Parameter seq) (data: (Case * Observations) seq) : ConstantsFit =
        Fit.Constants(parameters, data |> Seq.map (fun (flowCase, seen) -> struct (flowCase, seen)))

    /// As `constants`, but CNu follows the others, so that turbulence ends at this J Pr.
    let constantsWithThreshold
        (criticalJPr: float)
        (parameters: Parameter seq)
        (data: (Case * Observations) seq)
        : ConstantsFit =
        Fit.ConstantsWithThreshold(criticalJPr, parameters, data |> Seq.map (fun (case, seen) -> struct (case, seen)))

    /// The same fit, with the errors and covariance that come from fitting again without each of its cases in turn. Use
    /// it for simulated profiles, whose points do not err independently. It needs at least three cases.
    let leaveOneOut (fit: ConstantsFit) : ConstantsFit = Fit.LeaveOneOut fit
