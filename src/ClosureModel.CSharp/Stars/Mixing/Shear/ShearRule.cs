namespace ClosureModel.Stars;

/// <summary>The paper's local closure, with its own constants or else those of the star.</summary>
internal sealed class ShearRule(Constants? own) : Rule
{
    // In the boxes rotation moves D by 15 % at this |dlnOmega/dlnr|, by 60 % at 30, and ends the turbulence at 20.
    private const double SlowRotation = 100;

    public override string Name => own is null || own == Constants.Paper ? "shear"
        : own == Constants.Refined ? "refined shear"
        : own == Constants.Unified ? "unified shear"
        : "custom shear";

    public override string Caveats =>
        "The paper's closure has no Coriolis force, and takes all of N^2 for heat's. In an evolution it carries "
        + "nothing where the composition or the Peclet number rules it out.";

    public override Constants? Constants => own;

    /// <summary>A state of the closure, local or not, with the first caveat that holds for it.</summary>
    public static Turbulence Judged(Mixing state, Shell shell, double omega)
    {
        double shear = Math.Abs(state.Shear), composition = Math.Abs(shell.CompositionN2);
        Regime regime = state.Speed == 0 ? Regime.Stable
            : composition > shear * shear / 4 || composition >= shell.N2 - shell.CompositionN2
                ? Regime.CompositionGradient
            : shear * state.L * state.L > shell.ThermalDiffusivity ? Regime.HighPeclet
            : shear < SlowRotation * Math.Abs(omega) ? Regime.FastRotation
            : Regime.Valid;
        return new(regime, new(state.RatioViscosity, state.TracerDiffusivity))
        {
            Cause = state.Speed > 0 ? Instability.Shear : Instability.None,
            Slope = state.SlopeViscosity,
            Size = state.L,
            Speed = state.Speed,
            Kick = state.ThresholdSpeed,
            Closure = state,
        };
    }

    public override Rule With(Constants constants) => own is null ? new ShearRule(constants) : this;

    public override Func<int, Shell, LocalRule> Survey(Shell[] shells, double[] shears) =>
        (_, shell) => new Layer(own ?? Constants.Paper, shell);

    private sealed class Layer(Constants constants, Shell shell) : LocalRule
    {
        public override Coefficients Carry(double omega, double shear) =>
            Describe(omega, shear, withSlopes: false) is { Regime: Regime.Valid or Regime.FastRotation } found
                ? found.Coefficients
                : default;

        public override Turbulence Describe(double omega, double shear, bool withSlopes)
        {
            // A weakened composition can leave a semiconvective zone with no stratification.
            double riPe = shell.N2 / shell.ThermalDiffusivity;
            double LengthAt(double size) => EddyScale.LTheor(constants, shell.OuterScale, riPe, size);
            return riPe > 0
                ? Judged(Mixing.InShear(constants, shear, riPe, shell.Viscosity, LengthAt, withSlopes), shell, omega)
                : new(Regime.Semiconvective);
        }
    }
}
