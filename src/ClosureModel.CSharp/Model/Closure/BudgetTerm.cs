namespace ClosureModel;

/// <summary>A term in the closure's budgets, with the sign of its effect. Later versions may add more.</summary>
public enum BudgetTerm
{
    /// <summary>The force that drives the mean flow, or that holds a prescribed shear.</summary>
    Forcing,

    /// <summary>The viscous force on the mean flow, u'' / Re.</summary>
    ViscousForce,

    /// <summary>The turbulent force on the mean flow, -dRxz/dz.</summary>
    TurbulentForce,

    /// <summary>du/dt from the equations: the sum of the forces.</summary>
    Acceleration,

    /// <summary>The turbulent energy R / 2 that the shear produces, -Rxz du/dz - Ryz dv/dz.</summary>
    Production,

    /// <summary>The work of buoyancy, RiPe Fz, after the realizability limit.</summary>
    Buoyancy,

    /// <summary>The loss of turbulent energy to the cascade.</summary>
    Cascade,

    /// <summary>The loss of turbulent energy to viscosity on the eddy scale.</summary>
    ViscousDamping,

    /// <summary>
    /// The viscous and turbulent diffusion of turbulent energy. As the paper has it, its mean is not zero.
    /// </summary>
    Diffusion,

    /// <summary>d(R / 2)/dt from the equations: the sum of the terms of the turbulent energy.</summary>
    Growth,

    /// <summary>The Coriolis force on the mean flow, 2 Omega sin(latitude) v.</summary>
    CoriolisForce,

    /// <summary>The work of the composition's buoyancy, which is its flux.</summary>
    CompositionBuoyancy,

    /// <summary>The turbulent energy that your own terms give.</summary>
    AddedTerms,
}
