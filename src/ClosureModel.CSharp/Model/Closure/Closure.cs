using ClosureModel.Numerics;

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

    /// <summary>du/dt from the equations: the sum of the three forces.</summary>
    Acceleration,

    /// <summary>The turbulent energy R / 2 that the shear produces, -Rxz S.</summary>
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
}

/// <summary>
/// The closure's terms, as docs/model.md states them. Each is written here alone, over a generic number: the column's
/// rates and Jacobian, the budget and the local model all follow. The flux f is the heat flux divided by Pe, and the
/// variance q is that of the temperature divided by Pe^2.
/// </summary>
internal static class Closure
{
    /// <summary>The rates of change of the stresses, but for their diffusion.</summary>
    public static StressRates<T> Stresses<T>(Constants c, in Eddies<T> e, BudgetTerm? only = null)
        where T : struct, IScalar<T>
    {
        var rates = new StressRates<T>(only);
        rates.Add(BudgetTerm.Production, xx: -2 * e.Rxz * e.Shear, yy: 0, zz: 0, xz: -e.Rzz * e.Shear);
        rates.Add(BudgetTerm.Buoyancy, xx: 0, yy: 0, zz: 2 * e.BuoyancyZ, xz: e.BuoyancyX);
        rates.Damp(BudgetTerm.Cascade, c.C1 * e.Turnover, e);
        T viscous = c.CNu * e.Viscosity * e.InverseLengthSquared;
        rates.Damp(BudgetTerm.ViscousDamping, viscous, e);

        T isotropization = -c.C2 * e.Turnover, third = 1.0 / 3 * e.Trace;
        if (c[Parameter.CSluggish] > 0)
        {
            // Eddies that viscosity damps before they turn over cannot share their energy among the components.
            T lively = e.Turnover * e.Turnover, sluggish = c[Parameter.CSluggish] * viscous;
            isotropization *= lively / (lively + (sluggish * sluggish) + 1e-280);
        }

        rates.Redistribute(
            xx: isotropization * (e.Rxx - third),
            yy: isotropization * (e.Ryy - third),
            zz: isotropization * (e.Rzz - third),
            xz: isotropization * e.Rxz);
        return rates;
    }

    /// <summary>The diffusivity of the stresses, and of an evolving L.</summary>
    public static T Diffusivity<T>(Constants c, in Eddies<T> e)
        where T : struct, IScalar<T> => e.Viscosity + (c.CTurb * e.Speed * e.Length);

    /// <summary>The rate at which an evolving L relaxes towards L_theor.</summary>
    public static T LengthRelaxation<T>(in Eddies<T> e)
        where T : struct, IScalar<T> => e.Turnover;

    /// <summary>
    /// Pe df/dt = production + diffusivity (d2f/dz2 - damping f), which at Pe = 0 is a Helmholtz equation.
    /// </summary>
    public static T FluxProduction<T>(T stress, T temperatureGradient)
        where T : struct, IScalar<T> => -stress * temperatureGradient;

    /// <inheritdoc cref="FluxProduction"/>
    public static T FluxDamping<T>(Constants c, T inverseLengthSquared)
        where T : struct, IScalar<T> => c.CNuKappa * inverseLengthSquared;

    /// <inheritdoc cref="FluxProduction"/>
    public static double FluxDiffusivity(double peclet, double viscosity) => (1 + (peclet * viscosity)) / 2;

    /// <summary>The flux that a stress drives at low Pe, where all is uniform.</summary>
    public static T UniformFlux<T>(Constants c, T stress, T inverseLengthSquared)
        where T : struct, IScalar<T> =>
        FluxProduction(stress, 1) / (FluxDiffusivity(0, 0) * FluxDamping(c, inverseLengthSquared));

    /// <summary>The further terms of Pe df/dt in the parent closure: tilting, buoyancy and turbulent decay.</summary>
    public static (T X, T Z) ParentFluxes<T>(FinitePeclet c, in Eddies<T> e, double riPe, T fx, T fz, T q)
        where T : struct, IScalar<T>
    {
        T decay = c.C6 * e.Turnover;
        return (c.Peclet * ((-fz * e.Shear) - (decay * fx)), c.Peclet * ((riPe * q) - (decay * fz)));
    }

    /// <summary>Pe dq/dt in the parent closure, less d2q/dz2.</summary>
    public static T Variance<T>(FinitePeclet c, in Eddies<T> e, T temperatureGradient, T fz, T q)
        where T : struct, IScalar<T>
    {
        T decay = (c.CKappa * e.InverseLengthSquared) + (c.Peclet * c.C7 * e.Turnover);
        return (-2 * fz * temperatureGradient) - (decay * q);
    }
}
