namespace ClosureModel.Native;

/// <summary>The caller's arrays for the mixing.</summary>
internal readonly unsafe struct Results(int n, double* diffusivity, double* turbulentViscosity, Regime* regime)
{
    public void Check()
    {
        Arguments.Present(n, diffusivity, "diffusivity");
        Arguments.Present(n, turbulentViscosity, "turbulent_viscosity");
        Arguments.Present(n, regime, "regime");
    }

    /// <summary>
    /// The viscosity is -Rxz/S in a local balance. In the non-local closure that ratio has a pole and turns negative
    /// where the shear changes sign, which a stellar code's diffusion cannot take, so it follows the tracer's D.
    /// </summary>
    public void Set(int i, ZoneMixing zone) => (diffusivity[i], turbulentViscosity[i], regime[i]) = (
        zone.TracerDiffusivity,
        zone.Mixing is null ? zone.RatioViscosity : zone.TracerDiffusivity / Transport.TracerFactor.Value,
        zone.Regime);

    /// <summary>A caller who ignores the status must not find plausible numbers.</summary>
    public void Spoil()
    {
        Arguments.Fill(n, diffusivity, double.NaN);
        Arguments.Fill(n, turbulentViscosity, double.NaN);
        Arguments.Fill(n, regime, Regime.BadData);
    }
}
