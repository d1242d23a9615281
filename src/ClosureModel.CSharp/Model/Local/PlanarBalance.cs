namespace ClosureModel.Model;

/// <summary>
/// The fast path of <see cref="RecordedBalance"/>, for the built-in terms at low Pe with no vertical rotation. At one
/// turnover their equations are linear, and are solved here by hand for a unit isotropic source.
/// </summary>
internal sealed class PlanarBalance(Constants c, UniformLayer layer) : LocalBalance(c, layer)
{
    private readonly double c1 = c.C1, c2 = c.C2, cFlux = c[Parameter.CMuFlux], cVariance = c[Parameter.CMuVariance];
    private readonly double absolute = layer.Shear + layer.North, north = layer.North, n2 = layer.CompositionN2;
    private readonly double drag = layer.RiPe * Closure.UniformFlux(c, layer.Length).Value;
    private readonly double viscous = c.CNu * layer.Viscosity / (layer.Length * layer.Length);
    private readonly double diffusive = c[Parameter.CMu] * (layer.CompositionDiffusivity ?? 0) / (layer.Length * layer.Length);
    private readonly double sluggishness = c[Parameter.CSluggish];

    protected override Rest At(double t)
    {
        double sluggish = sluggishness * viscous;
        double isotropization = sluggish > 0 ? c2 * t * (t * t / ((t * t) + (sluggish * sluggish))) : c2 * t;
        double decay = (c1 * t) + isotropization + viscous, perDecay = 1 / decay;

        // The fluxes of composition over N_mu^2 are Bz = -(Rzz + F Rxz / Gamma_B) p and Bx = -(a Bz + Rxz) / Gamma_B.
        double perFlux = 0, perVariance = 0, p = 0;
        if (n2 != 0)
        {
            double flux = (cFlux * t) + ((viscous + diffusive) / 2);
            (perFlux, perVariance) = (1 / flux, 1 / ((cVariance * t) + diffusive));
            p = 1 / (flux + drag + (north * absolute * perFlux) + (2 * n2 * perVariance));
        }

        // What is left are the equations of Rzz and Rxz, whose sources are 1 and F / Gamma.
        double kept = 1 - (n2 * p * perFlux), tilt = north * perDecay;
        double zzByZz = decay + (2 * drag) + (2 * n2 * p), zzByXz = -2 * north * kept, xzByZz = absolute * kept;
        double xzByXz = decay + drag + (2 * absolute * tilt) + (n2 * perFlux * (1 - (absolute * north * p * perFlux)));
        double determinant = (zzByZz * xzByXz) - (zzByXz * xzByZz);
        double zz = xzByXz - (zzByXz * tilt), xz = (zzByZz * tilt) - xzByZz, yy = determinant * perDecay;
        double xx = yy - (2 * absolute * xz * perDecay), perTrace = 1 / (xx + yy + zz);
        (zz, xz) = (zz * perTrace, xz * perTrace);
        double bz = -n2 * (zz + (north * xz * perFlux)) * p, bx = -((absolute * bz) + (n2 * xz)) * perFlux;
        var shape = new Covariance(xx * perTrace, yy * perTrace, zz, xz, Bx: bx, Bz: bz, Bb: -2 * n2 * bz * perVariance);
        return Judged(t, (determinant * perTrace) - (isotropization / 3), shape, drag);
    }
}
