namespace ClosureModel

/// Models for the eddy scale L, in the case's unit of length. Lengths lie from 1e-9 to 1e9, or are zero on a wall.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module EddyScale =
    /// The same L everywhere.
    let constant (length: float) : EddyScale = EddyScale.Constant length

    /// L as a function of z.
    let varying (length: float -> float) : EddyScale = EddyScale.Varying length

    /// The paper's L_theor of the shear at each point and instant. l_max is the size of the shear layer.
    let theoretical (lMax: float) : EddyScale = EddyScale.Theoretical lMax

    /// L_theor, with l_max a function of z.
    let theoreticalVarying (lMax: float -> float) : EddyScale = EddyScale.TheoreticalVarying lMax

    /// The evolving L, which relaxes towards L_theor and diffuses. l_max is the size of the shear layer.
    let prognostic (lMax: float) : EddyScale = EddyScale.Prognostic lMax

    /// The evolving L, with l_max a function of z.
    let prognosticVarying (lMax: float -> float) : EddyScale = EddyScale.PrognosticVarying lMax

    /// L as your own formula of the mean state, in ordinary arithmetic. It must be finite, and 0 or above.
    let ofFormula (length: MeanStateAtHeight -> Formula) : EddyScale = EddyScale.OfFormula length

    /// Sets the least L_theor, which would otherwise vanish with the shear. The default is the lesser of 0.01 and
    /// (Re RiPe)^(-1/4), which is below every turbulent eddy.
    let withFloor (floor: float) (eddyScale: EddyScale) : EddyScale = eddyScale.WithFloor floor

    /// The paper's L_theor = 1 / (1 / l_max + sqrt(J Pe_S)), with no floor. J Pe_S is RiPe / |S|, 0 or above.
    let lTheor (lMax: float) (jPe: float) : float = EddyScale.LTheor(lMax, jPe)
