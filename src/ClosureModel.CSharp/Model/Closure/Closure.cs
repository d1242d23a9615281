using static ClosureModel.Tensor;

namespace ClosureModel.Model;

/// <summary>One term of dM/dt.</summary>
/// <param name="Name">Its name, or that of a user's constant.</param>
/// <param name="Energy">
/// Its entry in the budget of energy, or null if it only shares energy among the directions.
/// </param>
/// <param name="Rate">What it adds to dM/dt.</param>
/// <param name="Moves">Whether it only moves the stresses along z.</param>
internal readonly record struct NamedTerm(string Name, BudgetTerm? Energy, Tensor Rate, bool Moves = false);

/// <summary>
/// The closure's terms, as docs/model.md states them, for the covariance M of (u, v, w, b). Each is written here alone:
/// the column's rates and Jacobian, the budgets and the local model all follow. The numbers are those of the equations
/// of Kulenthirarajah and Garaud (2018), and t is the turnover sqrt(R) / L. What is absent is zero, and drops out of
/// the record.
/// </summary>
internal static class Closure
{
    /// <summary>The terms of dM/dt, but for its diffusion. A budget is this list.</summary>
    public static NamedTerm[] Terms(Coefficients c, Eddies e) =>
    [
        new(nameof(Production), BudgetTerm.Production, Production(e)),
        new(nameof(Coriolis), null, Coriolis(e)),
        new(nameof(Buoyancy), BudgetTerm.Buoyancy, Buoyancy(e)),
        new(nameof(CompositionBuoyancy), BudgetTerm.CompositionBuoyancy, CompositionBuoyancy(e)),
        new(nameof(Cascade), BudgetTerm.Cascade, Cascade(c, e)),
        new(nameof(ReturnToIsotropy), null, ReturnToIsotropy(c, e)),
        new(nameof(QuadraticPressure), null, QuadraticPressure(c, e)),
        new(nameof(BuoyantPressure), null, BuoyantPressure(c, e)),
        new(nameof(ViscousDamping), BudgetTerm.ViscousDamping, ViscousDamping(c, e)),
        .. from term in c.Terms
           where term.Kind != TermKind.HeatFlux
           select new NamedTerm(term.Name, BudgetTerm.AddedTerms, term.OnStresses(c, e), term.Kind == TermKind.Flux),
    ];

    /// <summary>dM/dt, but for its diffusion (33).</summary>
    public static Tensor Rates(Coefficients c, Eddies e) => Tensor.Total(Terms(c, e).Select(term => term.Rate));

    /// <summary>-R_ik dU_j/dx_k - R_jk dU_i/dx_k (33).</summary>
    public static Tensor Production(Eddies e) => Carried(e.Moments, (i, k) => Tilting(e, i, k));

    /// <summary>-2 Omega_k (eps_ikl R_lj + eps_jkl R_li). The paper has no rotation.</summary>
    public static Tensor Coriolis(Eddies e) => Carried(e.Moments, (i, k) => Turning(e, i, k));

    /// <summary>RiPe (f_i delta_jz + f_j delta_iz) (33).</summary>
    public static Tensor Buoyancy(Eddies e) =>
        new(e.Moments.Size, (i, j) => (j == Z ? e.Buoyancy[i] : 0) + (i == Z ? e.Buoyancy[j] : 0));

    /// <summary>
    /// B_i delta_jz + B_j delta_iz, and -N_mu^2 R_iz in the flux B_i of b. The paper has no composition.
    /// </summary>
    public static Tensor CompositionBuoyancy(Eddies e) => Carried(e.Moments, (i, k) => Lifting(e, i, k));

    /// <summary>-C1 t R_ij (33).</summary>
    public static Tensor Cascade(Coefficients c, Eddies e) => Decaying(e.Moments, (i, j) => CascadeRate(c, e, i, j));

    /// <summary>-C2 t (R_ij - R delta_ij / 3) (33).</summary>
    public static Tensor ReturnToIsotropy(Coefficients c, Eddies e) =>
        -IsotropyRate(c, e) * (e.Stress - (1.0 / 3 * e.R * Identity));

    /// <summary>-C_q C2 t (a_ik a_kj)' / R, where a prime takes away the trace, and a = R'. The paper has no such term.</summary>
    public static Tensor QuadraticPressure(Coefficients c, Eddies e)
    {
        if (c[Parameter.CPressureQuadratic].IsZero)
        {
            return Zero;
        }

        Tensor a = e.Stress.Deviator, square = new(3, (i, j) => Sum(3, k => a.At(i, k) * a.At(k, j)));

        // The norm of a real anisotropy is below R. That of a solver's trial need not be.
        Formula size = Formula.Sqrt(Formula.Max(e.R * e.R, square.Trace) + 1e-200);
        return -c[Parameter.CPressureQuadratic] * IsotropyRate(c, e) / size * square.Deviator;
    }

    /// <summary>C_b G'_ij, for the <see cref="Buoyancy"/> G. The paper proposes it, and leaves it out.</summary>
    public static Tensor BuoyantPressure(Coefficients c, Eddies e) =>
        c[Parameter.CPressureBuoyant].IsZero ? Zero : c[Parameter.CPressureBuoyant] * e.BuoyantProduction.Deviator;

    /// <summary>-C_nu R_ij / (Re L^2) (33).</summary>
    public static Tensor ViscousDamping(Coefficients c, Eddies e) =>
        Decaying(e.Moments, (i, j) => ViscousRate(c, e, i, j));

    /// <summary>
    /// D = C_turb sqrt(R) L + {nu, (nu + kappa_mu) / 2, kappa_mu} (74). An evolving L diffuses as a stress does.
    /// </summary>
    public static Formula Diffusivity(Coefficients c, Eddies e, int i = X, int j = X) =>
        Mean(i, j, e.Viscosity, e.CompositionDiffusivity) + (c[Parameter.CTurb] * e.Speed * e.L);

    /// <summary>dL/dt = t (L_theor - L), but for its diffusion (79).</summary>
    public static Formula LengthRelaxation(Eddies e, Formula balanced, Formula length) =>
        e.Turnover * (balanced - length);

    /// <summary>
    /// Pe dh/dt = -G M e_z + K (d2h/dz2 - C_nukappa h / L^2) + Pe (A h + RiPe q e_z - C6 t h), with K = (1 + Pe nu) / 2.
    /// This is the parent closure (28), and at Pe = 0 the Helmholtz equation (34).
    /// </summary>
    public static (Formula Source, Formula Diffusivity) HeatFlux(Coefficients c, Eddies e, int i)
    {
        Formula diffusivity = 0.5 * (1 + (c.Peclet * (i < B ? e.Viscosity : e.CompositionDiffusivity)));
        Formula source = -(e.Moments.At(i, Z) * e.Heat.Gradient)
            - (diffusivity * c[Parameter.CNuKappa] * e.InverseLengthSquared * e.Flux[i]);
        if (!c.Peclet.IsZero)
        {
            // A variance that had passed zero would, in a top-heavy layer, feed itself and the flux without end.
            Formula buoyancy = i == Z ? e.Heat.Buoyancy * Formula.Max(e.Variance, 0) : 0;
            Formula carried = Sum(4, k => Linear(e, i, k) * e.Flux[k]);
            source += c.Peclet * (carried + buoyancy - (c[Parameter.C6] * e.Turnover * e.Flux[i]));
        }

        return (c.Terms.Where(term => term.Kind == TermKind.HeatFlux && i < B)
            .Aggregate(source, (sum, term) => sum + term.OnHeatFlux(c, e, i)), diffusivity);
    }

    /// <summary>-h / (G M e_z) = 2 L^2 / C_nukappa, at low Pe where all is uniform (49).</summary>
    public static Formula UniformFlux(Coefficients c, Formula length) => 2 / c[Parameter.CNuKappa] * length * length;

    /// <summary>Pe dq/dt = -2 G h_z - (C_kappa / L^2 + Pe C7 t) q, but for d2q/dz2 (29).</summary>
    public static Formula Variance(Coefficients c, Eddies e) =>
        (-2 * e.Flux[Z] * e.Heat.Gradient)
        - (((c[Parameter.CKappa] * e.InverseLengthSquared) + (c.Peclet * c[Parameter.C7] * e.Turnover)) * e.Variance);

    /// <summary>The matrix A, by which a fluctuation (u, v, w, b) changes in the absence of pressure and heat.</summary>
    public static Formula Linear(MeanState e, int i, int k) => Tilting(e, i, k) + Turning(e, i, k) + Lifting(e, i, k);

    /// <summary>The rate Gamma at which a moment decays.</summary>
    public static Formula Decay(Coefficients c, Eddies e, int i, int j) =>
        CascadeRate(c, e, i, j) + ViscousRate(c, e, i, j) + (j < B ? IsotropyRate(c, e) : 0);

    /// <summary>du_i/dt = -u_k dU_i/dx_k.</summary>
    private static Formula Tilting(MeanState e, int i, int k) => i < B && k < B ? -e.Gradient(i, k) : 0;

    /// <summary>du/dt = -2 Omega x u, with 2 Omega = (0, F, f).</summary>
    private static Formula Turning(MeanState e, int i, int k) => (i, k) switch
    {
        (X, Y) => e.CoriolisUp,
        (Y, X) => -e.CoriolisUp,
        (X, Z) => -e.CoriolisNorth,
        (Z, X) => e.CoriolisNorth,
        _ => 0,
    };

    /// <summary>dw/dt = b, and db/dt = -N_mu^2 w.</summary>
    private static Formula Lifting(MeanState e, int i, int k) =>
        (i, k) == (Z, B) ? 1 : (i, k) == (B, Z) ? -e.CompositionN2 : 0;

    private static Formula CascadeRate(Coefficients c, Eddies e, int i, int j) =>
        c[ByKind(i, j, Parameter.C1, Parameter.CMuFlux, Parameter.CMuVariance)] * e.Turnover;

    /// <summary>C2 t. Eddies that viscosity damps before they turn over cannot share their energy (docs/unified.md).</summary>
    private static Formula IsotropyRate(Coefficients c, Eddies e)
    {
        Formula lively = e.Turnover * e.Turnover, sluggish = c[Parameter.CSluggish] * ViscousRate(c, e, X, X);
        Formula share = sluggish.IsZero ? 1 : lively / (lively + (sluggish * sluggish) + 1e-280);
        return c[Parameter.C2] * e.Turnover * share;
    }

    /// <summary>C_nu nu / L^2 for a stress, C_mu kappa_mu / L^2 for the variance of b, and their mean for its flux.</summary>
    private static Formula ViscousRate(Coefficients c, Eddies e, int i, int j) =>
        Mean(i, j, c[Parameter.CNu] * e.Viscosity, c[Parameter.CMu] * e.CompositionDiffusivity)
        * e.InverseLengthSquared;

    /// <summary>One of three, as an entry of M is a stress, a flux of composition, or its variance.</summary>
    private static T ByKind<T>(int i, int j, T stress, T flux, T variance) => j < B ? stress : i < B ? flux : variance;

    private static Formula Mean(int i, int j, Formula ofVelocity, Formula ofComposition) =>
        ByKind(i, j, ofVelocity, 0.5 * (ofVelocity + ofComposition), ofComposition);

    /// <summary>-Gamma o M, entry by entry.</summary>
    private static Tensor Decaying(Tensor m, Func<int, int, Formula> rate) =>
        new(m.Size, (i, j) => -rate(i, j) * m.At(i, j));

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
