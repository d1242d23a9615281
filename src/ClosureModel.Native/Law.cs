using ClosureModel.Stars;

namespace ClosureModel.Native;

/// <summary>A local law, by the header's number for it.</summary>
internal sealed record Law(MixingLaw Mixing, Constants Constants)
{
    public static Constants ConstantsOf(int constants) => constants switch
    {
        0 => Constants.Paper,
        1 => Constants.Refined,
        _ => throw new BadArgumentException(
            $"constants is {constants}, but must be CLOSURE_PAPER (0) or CLOSURE_REFINED (1)."),
    };

    public static Law Of(int law) => law switch
    {
        0 or 1 => new(MixingLaw.Shear, ConstantsOf(law)),
        2 => new(MixingLaw.Rotating, Constants.Paper),
        _ => throw new BadArgumentException(
            $"law is {law}, but must be CLOSURE_PAPER (0), CLOSURE_REFINED (1) or CLOSURE_ROTATING (2)."),
    };

    /// <summary>
    /// What a stellar code should add. It is nothing where the composition or the Peclet number rules out the paper's
    /// closure.
    /// </summary>
    public (double Diffusivity, double Viscosity) Added(Shell shell, double shear)
    {
        ZoneMixing zone = Mixing.Mix(Constants, shell, shear, withSlopes: false);
        return zone.IsByRotatingLaw || zone.Regime is Regime.Valid or Regime.FastRotation
            ? (zone.TracerDiffusivity, zone.RatioViscosity)
            : default;
    }
}
