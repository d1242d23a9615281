namespace ClosureModel;

/// <summary>The turbulence at one point, with its mean state: all that a term of the closure may depend on.</summary>
public sealed class Eddies : MeanState
{
    /// <summary>An eddy scale of this or less counts as zero.</summary>
    internal const double LeastLength = 1e-12;

    internal Eddies()
    {
    }

    /// <summary>The Reynolds stresses R_ij.</summary>
    public Tensor Stress => new(3, Moments.At);

    /// <summary>Their trace: twice the turbulent energy.</summary>
    public Formula R { get; internal set; }

    /// <summary>The eddy scale.</summary>
    public Formula L { get; internal set; }

    /// <summary>The rate sqrt(R) / L at which the eddies turn over.</summary>
    public Formula Turnover { get; internal set; }

    /// <summary>The mean rate of strain: the symmetric part of <see cref="MeanState.Gradient"/>.</summary>
    public Tensor Strain => new(3, (i, j) => 0.5 * (Gradient(i, j) + Gradient(j, i)));

    /// <summary>The stresses' production by the shear, P_ij = -R_ik dU_j/dx_k - R_jk dU_i/dx_k.</summary>
    public Tensor Production => new(3, Closure.Production(this).At);

    /// <summary>
    /// What the buoyancy of heat adds to the stresses, RiPe (f_i delta_jz + f_j delta_iz), after any limit.
    /// </summary>
    public Tensor BuoyantProduction => new(3, Closure.Buoyancy(this).At);

    /// <summary>dR_ij/dz. It is zero in the local model.</summary>
    public Tensor StressGradient { get; internal set; } = Tensor.Zero;

    /// <summary>The eddies at which a flux is taken, each with its weight in minus the flux's derivative.</summary>
    internal (Eddies Eddies, Formula Weight)[] Faces { get; set; } = [];

    /// <summary>Gives a constant, while a user's term is recorded.</summary>
    internal Func<Parameter, Formula>? Reader { get; init; }

    /// <summary>The covariance M of (u, v, w, b), where b is the buoyancy of the composition.</summary>
    internal Tensor Moments { get; set; } = Tensor.Identity;

    /// <summary>The covariances h of the temperature with (u, v, w, b), divided by Pe.</summary>
    internal Formula[] Flux { get; } = new Formula[4];

    /// <summary>The variance q of the temperature, divided by Pe^2.</summary>
    internal Formula Variance { get; set; }

    /// <summary>The mean temperature's gradient, and the buoyancy of a unit of h. Their product is the local RiPe.</summary>
    internal (Formula Gradient, Formula Buoyancy) Heat { get; set; }

    /// <summary>The covariances of the heat's buoyancy with (u, v, w, b), after any limit.</summary>
    internal Formula[] Buoyancy { get; set; } = [];

    internal Formula CompositionDiffusivity { get; set; }

    /// <summary>sqrt(R).</summary>
    internal Formula Speed { get; set; }

    internal Formula InverseLengthSquared { get; private set; }

    /// <summary>The heat flux as buoyancy feels it, RiPe f_i, where i is 0, 1 or 2 for x, y or z.</summary>
    public Formula BuoyancyFlux(int i) => Heat.Buoyancy * Flux[Require.Between(i, 0, Tensor.Z, nameof(i))];

    /// <summary>Any constant of the closure, or of another term. It follows that constant through a fit.</summary>
    public Formula Constant(Parameter constant) => Constant(constant.Name());

    /// <summary>The same by its name, such as "C1" or one that <see cref="Term.WithConstant"/> gives.</summary>
    public Formula Constant(string name) => Reader!(ParameterNames.OfConstant(name));

    /// <summary>The same eddies, with another gradient of the stresses.</summary>
    internal Eddies With(Tensor gradient)
    {
        var copy = (Eddies)MemberwiseClone();
        copy.StressGradient = gradient;
        return copy;
    }

    /// <summary>Completes eddies whose moments are set.</summary>
    /// <param name="length">L. It is zero on a wall, where no term is used.</param>
    /// <param name="negligible">The slope of sqrt(R) is unbounded at zero, so it is dropped below this R.</param>
    internal void SetLength(Formula length, Formula negligible = default)
    {
        L = Formula.Max(length, LeastLength);
        Formula inverseLength = 1 / L;
        R = Formula.Max(Moments.Trace, 0);
        Speed = Formula.Sqrt(Formula.IfPositive(R - negligible, R, Formula.Held(R)));
        Turnover = Speed * inverseLength;
        InverseLengthSquared = inverseLength * inverseLength;
    }
}
