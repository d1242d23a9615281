namespace ClosureModel

/// The paper's calibration of the constants from measurements in a uniform shear, in its order.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Calibration =
    let private pairs (points: (float * float) seq) =
        points |> Seq.map (fun (x, y) -> struct (x, y))

    /// Step 1: C2 / C1 from r_xx = Rxx / R at weak stratification, which lies from 0.334 to 0.999.
    let ratioFromRxx (rxx: float) : float = Calibration.RatioFromRxx rxx

    /// Step 1: C2 / C1 from r_zz or r_yy at weak stratification, which lies from 0.0005 to 0.333.
    let ratioFromRzz (rzz: float) : float = Calibration.RatioFromRzz rzz

    /// Step 1: C2 / C1 from |r_xz|, from 0.001 to 0.2041. The result is 1 or above; its inverse fits as well.
    let ratioFromRxz (rxz: float) : float = Calibration.RatioFromRxz rxz

    /// Von Karman's constant of the log law that the closure gives when L is the distance to the wall.
    let vonKarman (constants: Constants) : float = Calibration.VonKarman constants

    /// Step 2: C1 from von Karman's constant and the ratio C2 / C1, both above 0.
    let c1 (vonKarman: float) (ratio: float) : float = Calibration.C1(vonKarman, ratio)

    /// Step 3: C_nukappa from at least two pairs of J Pe_S L^2 and sqrt(R) / (L |S|), given C1 and C2.
    let cNuKappa (points: (float * float) seq) (constants: Constants) : Estimate =
        Calibration.CNuKappa(pairs points, constants)

    /// Step 4: the C_nu with which, given the other constants, turbulence ends at this J Pr, above 0.
    let cNu (criticalJPr: float) (constants: Constants) : float = Calibration.CNu(criticalJPr, constants)

    /// All four steps. C2 / C1 is the mean of its values from r_xx and r_zz, and CTurb is the paper's.
    let constants
        (rxx: float)
        (rzz: float)
        (vonKarman: float)
        (points: (float * float) seq)
        (criticalJPr: float)
        : Constants =
        Calibration.Constants(rxx, rzz, vonKarman, pairs points, criticalJPr)
