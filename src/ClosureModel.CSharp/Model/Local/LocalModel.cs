using static ClosureModel.Tensor;

namespace ClosureModel.Model;

/// <summary>The steady turbulence of a uniform layer, in the layer's units.</summary>
/// <param name="Turnover">sqrt(R) / L.</param>
/// <param name="Moments">The stresses, and the composition's fluxes and variance.</param>
/// <param name="Viscosity">-Rxz / S, or 0 with no shear.</param>
/// <param name="Diffusivity">That of the composition, or else of a passive tracer.</param>
internal readonly record struct LocalTurbulence(double Turnover, Covariance Moments, double Viscosity, double Diffusivity);

/// <summary>The closure in a uniform layer, with any rotation, composition and Peclet number.</summary>
internal static class LocalModel
{
    /// <summary>A passive tracer's diffusivity over -Rxz/S, with no rotation, in this project's simulations.</summary>
    public const double TracerFactor = 1.24;

    /// <summary>The stable turbulent state, or null if the closure has none.</summary>
    public static LocalTurbulence? Turbulent(Constants c, UniformLayer layer)
    {
        if (!(layer.Drive > 0 && layer.Length > Eddies.LeastLength) || LocalBalance.Of(c, layer).Turbulent() is not { } rest)
        {
            return null;
        }

        double speed = rest.Turnover * layer.Length;
        Covariance m = rest.Shape.Times(speed * speed);
        return new(
            rest.Turnover,
            m,
            layer.Shear == 0 ? 0 : -m.Xz / layer.Shear,
            layer.CompositionN2 == 0 ? TracerDiffusivity(c, layer, m, rest.Drag) : -m.Bz / layer.CompositionN2);
    }

    /// <summary>The turnover that a disturbance must exceed to reach a turbulent state. It may be 0.</summary>
    public static double Threshold(Constants c, UniformLayer layer, LocalTurbulence state) =>
        LocalBalance.Of(c, layer).Threshold(state.Turnover)?.Turnover ?? 0;

    /// <summary>
    /// A unit gradient of tracer drives the flux -K^-1 R e_z, where K = Gamma + drag e_z e_z^T - A. A passive composition
    /// has its own Gamma. Any other tracer's flux decays as a stress does, and takes the measured factor.
    /// </summary>
    public static double TracerDiffusivity(
        Constants c, UniformLayer layer, Covariance m, double drag, double spanwiseShear = 0)
    {
        if (!(m.Zz > 0))
        {
            return 0;
        }

        Eddies e = layer.ToEddies();
        (e.SpanwiseShear, e.Moments) = (spanwiseShear, new(m.Xx, m.Yy, m.Zz, m.Xy, m.Xz, m.Yz));
        e.SetLength(layer.Length);
        double decay = Closure.Decay(c, e, Z, layer.CompositionDiffusivity is null ? Z : B).Value;
        double K(int i, int k) => (i != k ? 0 : i == Z ? 1 + (Math.Max(drag, 0) / decay) : 1) - (Closure.Linear(e, i, k).Value / decay);

        // The last row of the inverse is the cross product of the first two columns, over the determinant. Out of
        // balance that can pass through zero, though in a steady state it is far above this bound.
        double x = (K(Y, X) * K(Z, Y)) - (K(Z, X) * K(Y, Y)), y = (K(Z, X) * K(X, Y)) - (K(X, X) * K(Z, Y));
        double z = (K(X, X) * K(Y, Y)) - (K(Y, X) * K(X, Y));
        double determinant = Math.Max((x * K(X, Z)) + (y * K(Y, Z)) + (z * K(Z, Z)), 0.01);
        double factor = layer.CompositionDiffusivity is null ? TracerFactor : 1;
        return factor * Math.Max((x * m.Xz) + (y * m.Yz) + (z * m.Zz), 0) / (determinant * decay);
    }
}
