namespace ClosureModel

/// The exact stability of a case's laminar flow, at low Pe, in a periodic domain or between walls. No closure enters.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Laminar =
    /// The largest growth rate of a mode that moves vertically, with these wavenumbers along and across the flow.
    let growthRate (kx: float) (ky: float) (flowCase: Case) : float = Laminar.GrowthRate(kx, ky, flowCase)

    /// The bound from the energy: no perturbation with these wavenumbers gains amplitude faster, even for a moment.
    let energyGrowthRate (kx: float) (ky: float) (flowCase: Case) : float =
        Laminar.EnergyGrowthRate(kx, ky, flowCase)

    /// The wave along the flow that grows fastest, or None if none grows.
    let fastestMode (flowCase: Case) : LaminarMode option =
        Laminar.FastestMode flowCase |> Option.ofObj
