namespace ClosureModel;

// Each constant is declared here and nowhere else: printing, saving, fits, branches and draws read these lines.
// The members' numbers are public, so a new one goes last.

/// <summary>A number of a case that a branch can vary or a fit can seek. Later versions may add more.</summary>
public enum Parameter
{
    /// <summary>The Reynolds number.</summary>
    Reynolds,

    /// <summary>The strength of the stratification.</summary>
    RiPe,

    /// <summary>A constant eddy scale, or else a constant l_max.</summary>
    L,

    /// <summary>The rate of the cascade, per eddy turnover. The paper has it from von Karman's constant.</summary>
    [Constant(1e-6, 1e6, Default = 0.41, Spread = 1.2)]
    C1,

    /// <summary>The rate of return to isotropy, per eddy turnover. The paper has it from r_xx and r_zz.</summary>
    [Constant(1e-6, 1e6, Default = 0.54, Spread = 1.2)]
    C2,

    /// <summary>The viscous damping of the stresses. The paper has it from the critical J Pr.</summary>
    [Constant(0, 1e6, Default = 15, Spread = 1.2)]
    CNu,

    /// <summary>The diffusive damping of the heat flux. The paper has it from lambda against sigma.</summary>
    [Constant(1e-6, 1e6, Default = 10, Spread = 1.5)]
    CNuKappa,

    /// <summary>The turbulent diffusion of the stresses. The paper has it from the Kolmogorov flow.</summary>
    [Constant(0, 1e6, Default = 0.2)]
    CTurb,

    /// <summary>At finite Pe, the turbulent decay of the heat flux. The paper gives no value.</summary>
    [Constant(0, 1e6, IsOfParent = true)]
    C6,

    /// <summary>At finite Pe, the turbulent decay of the temperature variance. The paper gives no value.</summary>
    [Constant(0, 1e6, IsOfParent = true)]
    C7,

    /// <summary>At finite Pe, the diffusive damping of the temperature variance. The paper gives no value.</summary>
    [Constant(1e-6, 1e6, IsOfParent = true)]
    CKappa,

    /// <summary>
    /// The turnover, in units of the viscous damping, at which the return to isotropy is halved. The paper has 0.
    /// </summary>
    [Constant(0, 1e6, Default = 0, Since = 2)]
    CSluggish,

    /// <summary>Zahn's scale over the bound that stratification sets on L_theor. The paper has 1.</summary>
    [Constant(1e-6, 1e6, Default = 1, Since = 2)]
    CZahn,

    /// <summary>The turbulent decay of the composition's flux. Unless set, it is (C1 + C2 + CMuVariance) / 2.</summary>
    [Constant(1e-6, 1e6, Default = ConstantAttribute.Follows, Since = 3)]
    CMuFlux,

    /// <summary>The turbulent decay of the composition's variance. Unless set, it is C1.</summary>
    [Constant(1e-6, 1e6, Default = ConstantAttribute.Follows, Since = 3)]
    CMuVariance,

    /// <summary>The diffusive damping of the composition's variance. Unless set, it is CNuKappa.</summary>
    [Constant(1e-6, 1e6, Default = ConstantAttribute.Follows, Since = 3)]
    CMu,

    /// <summary>The weight of the anisotropy's square in the return to isotropy. The paper has 0.</summary>
    [Constant(0, 3, Default = 0, Since = 4)]
    CPressureQuadratic,

    /// <summary>The vertical motion that pressure withholds, over what the buoyancy of heat takes. The paper has 0.</summary>
    [Constant(0, 1e6, Default = 0, Since = 4)]
    CPressureBuoyant,
}
