namespace ClosureModel;

/// <summary>
/// A term in the budget of one stress, as it stands in dR_ij/dt. Here u is the fluctuation, U the mean flow, and a bar
/// the mean. Later versions may add more.
/// </summary>
public enum StressTerm
{
    /// <summary>-R_iz dU_j/dz - R_jz dU_i/dz.</summary>
    Production,

    /// <summary>The work of the heat's buoyancy: RiPe (F_i delta_jz + F_j delta_iz).</summary>
    Buoyancy,

    /// <summary>The same for the composition's.</summary>
    CompositionBuoyancy,

    /// <summary>The Coriolis force, which turns one stress into another.</summary>
    Coriolis,

    /// <summary>The mean of p (du_i/dx_j + du_j/dx_i). It has no trace. The closure returns to isotropy.</summary>
    PressureStrain,

    /// <summary>The part of the pressure-strain that eddies make by themselves. It is not measured between walls.</summary>
    SlowPressureStrain,

    /// <summary>The part that the mean shear and the rotation make. It is not measured between walls.</summary>
    RapidPressureStrain,

    /// <summary>The part that buoyancy makes. It is not measured between walls.</summary>
    BuoyantPressureStrain,

    /// <summary>
    /// The mean of -2 (du_i/dx_k) (du_j/dx_k) / Re. In the closure it is the cascade and the viscous damping.
    /// </summary>
    Dissipation,

    /// <summary>What a simulation's subgrid model takes.</summary>
    Subgrid,

    /// <summary>All that only moves the stress along z: the sum of the next three.</summary>
    Transport,

    /// <summary>-d/dz of the mean of u_i u_j w. In the closure it is the turbulent diffusion.</summary>
    EddyTransport,

    /// <summary>-d/dz of the mean of p (u_i delta_jz + u_j delta_iz). The closure has none of its own.</summary>
    PressureTransport,

    /// <summary>The second derivative of R_ij in z, over Re.</summary>
    ViscousTransport,

    /// <summary>The terms that were added to the closure.</summary>
    AddedTerms,

    /// <summary>dR_ij/dt itself. In a simulation it is measured from the change of the stress.</summary>
    Growth,

    /// <summary>The sum of the terms, less the growth.</summary>
    Residual,
}
