using static ClosureModel.Tensor;

namespace ClosureModel.Model;

/// <summary>
/// The closure's terms, as docs/model.md states them, for the covariance M of (u, v, w, b). Each is written here alone:
/// the column's rates and Jacobian, the budget and the local model all follow. Without rotation and composition they
/// are those of Kulenthirarajah and Garaud (2018). What is absent is zero, and drops out of the record.
/// </summary>
internal static class Closure
{
    /// <summary>dM/dt, but for its diffusion: the sum of all the terms, or only one for a budget.</summary>
    public static Tensor Rates(Constants c, Eddies e, BudgetTerm? only = null)
    {
        bool Counts(BudgetTerm? term) => only is null || only == term;
        Formula On(BudgetTerm? term, Formula value) => Counts(term) ? value : 0;

        // A M + M A^T, from the linear equations of a fluctuation.
        Tensor linear = Carried(e.Moments, (i, k) =>
            On(BudgetTerm.Production, Tilting(e, i, k)) + On(null, Coriolis(e, i, k))
            + On(BudgetTerm.CompositionBuoyancy, Composition(e, i, k)));

        // RiPe (h e_z^T + e_z h^T): the buoyancy of heat.
        Tensor buoyancy = new(e.Moments.Size, (i, j) =>
            On(BudgetTerm.Buoyancy, (j == Z ? e.Buoyancy[i] : 0) + (i == Z ? e.Buoyancy[j] : 0)));

        // -Gamma o M + C2 t R I / 3: the cascade, viscous damping, and the return to isotropy (Ogilvie 2003).
        Formula isotropization = On(null, Isotropization(c, e));
        Tensor decay = new(e.Moments.Size, (i, j) => e.Moments.At(i, j) * (
            On(BudgetTerm.Cascade, Cascade(c, e, i, j)) + On(BudgetTerm.ViscousDamping, Damping(c, e, i, j))
            + (j < B ? isotropization : 0)));

        Tensor rates = linear + buoyancy + (1.0 / 3 * isotropization * e.R * Identity) - decay;
        return Counts(BudgetTerm.AddedTerms) ? c.Terms.Aggregate(rates, (sum, term) => sum + term.At(e)) : rates;
    }

    /// <summary>-M_ik dU_j/dx_k - M_jk dU_i/dx_k.</summary>
    public static Tensor Production(Eddies e) => Carried(e.Moments, (i, k) => Tilting(e, i, k));

    /// <summary>The matrix A, by which a fluctuation (u, v, w, b) changes in the absence of pressure and heat.</summary>
    public static Formula Linear(MeanState e, int i, int k) => Tilting(e, i, k) + Coriolis(e, i, k) + Composition(e, i, k);

    /// <summary>The rate Gamma at which a moment decays.</summary>
    public static Formula Decay(Constants c, Eddies e, int i, int j) =>
        Cascade(c, e, i, j) + Damping(c, e, i, j) + (j < B ? Isotropization(c, e) : 0);

    /// <summary>C2 t. Eddies that viscosity damps before they turn over cannot share their energy (docs/refined.md).</summary>
    private static Formula Isotropization(Constants c, Eddies e)
    {
        Formula lively = e.Turnover * e.Turnover, sluggish = c[Parameter.CSluggish] * Damping(c, e, X, X);
        return c.C2 * e.Turnover * (sluggish.IsZero ? 1 : lively / (lively + (sluggish * sluggish) + 1e-280));
    }

    /// <summary>D = C_turb sqrt(R) L + {nu, (nu + kappa_mu) / 2, kappa_mu}. An evolving L diffuses as a stress does.</summary>
    public static Formula Diffusivity(Constants c, Eddies e, int i = X, int j = X) =>
        Mean(i, j, e.Viscosity, e.CompositionDiffusivity) + (c.CTurb * e.Speed * e.L);

    /// <summary>dL/dt = t (L_theor - L), but for its diffusion.</summary>
    public static Formula LengthRelaxation(Eddies e, Formula balanced, Formula length) =>
        e.Turnover * (balanced - length);

    /// <summary>
    /// Pe dh/dt = -G M e_z + K (d2h/dz2 - C_nukappa h / L^2) + Pe (A h + RiPe q e_z - C6 t h), with K = (1 + Pe nu) / 2.
    /// At Pe = 0 this is the paper's Helmholtz equation, and otherwise its parent closure (Garaud et al. 2010).
    /// </summary>
    public static (Formula Source, Formula Diffusivity) HeatFlux(Constants c, FinitePeclet? parent, Eddies e, int i)
    {
        Formula diffusivity = 0.5 * (1 + ((parent?.Peclet ?? 0) * (i < B ? e.Viscosity : e.CompositionDiffusivity)));
        Formula source = -(e.Moments.At(i, Z) * e.Heat.Gradient)
            - (diffusivity * c.CNuKappa * e.InverseLengthSquared * e.Flux[i]);
        if (parent is not null)
        {
            Formula buoyancy = i == Z ? e.Heat.Buoyancy * e.Variance : 0;
            Formula carried = Sum(4, k => Linear(e, i, k) * e.Flux[k]);
            source += parent.Peclet * (carried + buoyancy - (parent.C6 * e.Turnover * e.Flux[i]));
        }

        return (source, diffusivity);
    }

    /// <summary>-h / (G M e_z) = 2 L^2 / C_nukappa, at low Pe where all is uniform.</summary>
    public static Formula UniformFlux(Constants c, Formula length) => 2 / c.CNuKappa * length * length;

    /// <summary>Pe dq/dt = -2 G h_z - (C_kappa / L^2 + Pe C7 t) q, but for d2q/dz2, in the parent closure.</summary>
    public static Formula Variance(FinitePeclet c, Eddies e) =>
        (-2 * e.Flux[Z] * e.Heat.Gradient)
        - (((c.CKappa * e.InverseLengthSquared) + (c.Peclet * c.C7 * e.Turnover)) * e.Variance);

    /// <summary>du_i/dt = -u_k dU_i/dx_k.</summary>
    private static Formula Tilting(MeanState e, int i, int k) => i < B && k < B ? -e.Gradient(i, k) : 0;

    /// <summary>du/dt = -2 Omega x u, with 2 Omega = (0, F, f).</summary>
    private static Formula Coriolis(MeanState e, int i, int k) => (i, k) switch
    {
        (X, Y) => e.CoriolisUp,
        (Y, X) => -e.CoriolisUp,
        (X, Z) => -e.CoriolisNorth,
        (Z, X) => e.CoriolisNorth,
        _ => 0,
    };

    /// <summary>dw/dt = b, and db/dt = -N_mu^2 w.</summary>
    private static Formula Composition(MeanState e, int i, int k) =>
        (i, k) == (Z, B) ? 1 : (i, k) == (B, Z) ? -e.CompositionN2 : 0;

    /// <summary>{C1, CMuFlux, CMuVariance} t, for a stress, a flux of composition and its variance.</summary>
    private static Formula Cascade(Constants c, Eddies e, int i, int j) =>
        c[j < B ? Parameter.C1 : i < B ? Parameter.CMuFlux : Parameter.CMuVariance] * e.Turnover;

    /// <summary>C_nu nu / L^2 for a stress, C_mu kappa_mu / L^2 for the variance of b, and their mean for its flux.</summary>
    private static Formula Damping(Constants c, Eddies e, int i, int j) =>
        Mean(i, j, c.CNu * e.Viscosity, c[Parameter.CMu] * e.CompositionDiffusivity) * e.InverseLengthSquared;

    private static Formula Mean(int i, int j, Formula ofVelocity, Formula ofComposition) =>
        j < B ? ofVelocity : i < B ? 0.5 * (ofVelocity + ofComposition) : ofComposition;

    /// <summary>A M + M A^T.</summary>
    private static Tensor Carried(Tensor m, Func<int, int, Formula> entry)
    {
        Formula[] a = new Formula[m.Size * m.Size];
        for (int at = 0; at < a.Length; at++)
        {
            a[at] = entry(at / m.Size, at % m.Size);
        }

        Formula Product(int i, int j) => Sum(m.Size, k => a[(i * m.Size) + k] * m.At(k, j));
        return new(m.Size, (i, j) => Product(i, j) + Product(j, i));
    }

    private static Formula Sum(int count, Func<int, Formula> term) => count == 0 ? 0 : Sum(count - 1, term) + term(count - 1);
}
