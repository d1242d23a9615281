using ClosureModel.Stars;

namespace ClosureModel.Native;

/// <summary>The caller's zones, once checked.</summary>
internal readonly unsafe struct Zones(
    int n, double* n2, double* compositionN2, double* omega, double* thermalDiffusivity, double* viscosity,
    double* outerScale)
{
    private readonly double* n2 = Arguments.Signed(n, n2, "n2");
    private readonly double* compositionN2 = Arguments.Signed(n, compositionN2, "composition_n2");
    private readonly double* omega = Arguments.Signed(n, omega, "omega");
    private readonly double* thermalDiffusivity = Arguments.Positive(n, thermalDiffusivity, "thermal_diffusivity");
    private readonly double* viscosity = Arguments.Positive(n, viscosity, "viscosity");
    private readonly double* outerScale = Arguments.NonNegative(n, outerScale, "outer_scale");

    /// <summary>Only the rotating law needs it.</summary>
    public double* CompositionDiffusivity
    {
        private get;
        init => field = Arguments.Positive(n, value, "composition_diffusivity");
    }

    public Shell At(int i, double radius = 0) => new(radius, 0, n2[i], compositionN2[i], omega[i])
    {
        ThermalDiffusivity = thermalDiffusivity[i],
        Viscosity = viscosity[i],
        CompositionDiffusivity = CompositionDiffusivity is null ? null : CompositionDiffusivity[i],
        OuterScale = outerScale[i],
    };
}
