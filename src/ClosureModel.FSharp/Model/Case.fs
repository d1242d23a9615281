namespace ClosureModel

/// Builds what is to be solved: start from a flow, then pipe it through the `with...` functions.
/// Every quantity is dimensionless, and a value out of range is refused at once.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Case =
    /// The flow forced by sin z on a height of 2 pi, with Re = 100, RiPe = 1 and the evolving L with l_max = pi.
    let kolmogorov: Case = Case.Kolmogorov

    /// Pressure-driven flow between walls at z = 0 and 2, in units of the friction velocity, so that Re is Re_tau.
    /// It starts with Re = 1000, RiPe = 0, C_turb = 0 and the distance to the nearer wall as l_max.
    let channel: Case = Case.Channel

    /// Flow between walls at z = 0 and 1 that move at -1/2 and 1/2.
    /// It starts with Re = 9e4, RiPe = 0, C_turb = 0 and the distance to the nearer wall as l_max.
    let couette: Case = Case.Couette

    /// The periodic flow whose laminar state is Re tanh(a sin kz) / tanh a, with k = tanh(a) / a and a from 1e-6 to
    /// 1000. It starts with Re = 100, RiPe = 1 and the evolving L with l_max = pi.
    let tanhFlow (a: float) : Case = Case.TanhFlow a

    /// A periodic flow with your own force at each z, whose mean must be zero. Its L evolves, with l_max = height / 2.
    let ofForcing (height: float) (forcing: float -> float) : Case = Case.OfForcing(height, forcing)

    /// A periodic flow with your own laminar velocity at each z. Its L evolves, with l_max = height / 2.
    let ofLaminar (height: float) (laminar: float -> float) : Case = Case.OfLaminar(height, laminar)

    /// A shear du/dz that is held fixed, between open ends. Its L evolves, with l_max = height / 2.
    let ofShear (height: float) (shear: float -> float) : Case = Case.OfShear(height, shear)

    /// The same with one shear at every height, of either sign or zero. `Dns.run` takes it as a shearing box.
    let ofUniformShear (height: float) (shear: float) : Case = Case.OfUniformShear(height, shear)

    /// Sets the Reynolds number, from 1e-6 to 1e15.
    let withReynolds (reynolds: float) (flowCase: Case) : Case = flowCase.WithReynolds reynolds

    /// Sets the product of the Richardson and Peclet numbers, from 0 to 1e15.
    let withRiPe (riPe: float) (flowCase: Case) : Case = flowCase.WithRiPe riPe

    /// Makes the local RiPe the case's RiPe times this function of z, which must be 0 or above.
    let withStratification (shape: float -> float) (flowCase: Case) : Case = flowCase.WithStratification shape

    /// Rotates the case at this angular velocity and latitude, in degrees, with x east, y north and z up.
    let withRotation (omega: float) (latitude: float) (flowCase: Case) : Case = flowCase.WithRotation(omega, latitude)

    /// Adds a gradient of composition: its N_mu^2, which is positive if stable, and its Schmidt number.
    let withComposition (n2: float) (schmidt: float) (flowCase: Case) : Case = flowCase.WithComposition(n2, schmidt)

    /// Multiplies the force, or the prescribed shear, by a formula of the time: `fun t -> 1.0 + 0.5 * sin t`.
    let withModulation (factor: Formula -> Formula) (flowCase: Case) : Case =
        flowCase.WithModulation(System.Func<Formula, Formula> factor)

    /// Sets the model for the eddy scale.
    let withEddyScale (eddyScale: EddyScale) (flowCase: Case) : Case = flowCase.WithEddyScale eddyScale

    /// Sets every constant, C_turb included.
    let withConstants (constants: Constants) (flowCase: Case) : Case = flowCase.WithConstants constants

    /// Sets the turbulent diffusion of the stresses, from 0 to 1e6.
    let withCTurb (cTurb: float) (flowCase: Case) : Case = flowCase.WithCTurb cTurb

    /// Uses the parent closure, at a finite Peclet number. The paper advises against it where Pe is high.
    let withFinitePeclet (settings: FinitePeclet) (flowCase: Case) : Case = flowCase.WithFinitePeclet settings

    /// Uses the low-Peclet closure, as every case does at first.
    let withLowPeclet (flowCase: Case) : Case = flowCase.WithFinitePeclet null

    /// Starts from the laminar flow with an isotropic stress of this trace: 0, or from 1e-30 to 1e12.
    /// The default is 1e-3.
    let withPerturbation (perturbation: float) (flowCase: Case) : Case = flowCase.WithPerturbation perturbation

    /// Starts, at t = 0, from a profile of the same height and boundaries, on any grid.
    let withStart (start: Profile) (flowCase: Case) : Case = flowCase.WithStart start

    /// Sets the number of grid points, from 8 to `Limits.Points`. The default is 256, or 512 between walls.
    let withPoints (points: int) (flowCase: Case) : Case = flowCase.WithPoints points

    /// Sets the relative error allowed in each time step, from 1e-11 to 1e-3. The default is 3e-4.
    let withTolerance (tolerance: float) (flowCase: Case) : Case = flowCase.WithTolerance tolerance

    /// Sets the most time steps that an evolution may try, from 1 to `Limits.Steps`. The default is 200,000.
    let withMaxSteps (maxSteps: int) (flowCase: Case) : Case = flowCase.WithMaxSteps maxSteps
