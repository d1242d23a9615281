namespace ClosureModel.Stars;

/// <summary>
/// The rotating law in a star: at one latitude in degrees, or with none as the mean over each sphere.
/// </summary>
internal sealed class RotatingRule(RotatingLaw law, double? latitude) : Rule
{
    // A zone counts as among the simulations within a factor of 1.25 of them.
    private const double NearEnough = 0.1;

    public override string Name => "rotating";

    public override string Caveats =>
        "The rotating law leaves out magnetic fields, circulation, horizontal shear and semiconvection.";

    public override Constants Constants => law.Closure;

    public override bool HasRange => true;

    public static bool Suits(Constants constants) =>
        ReferenceEquals(constants, Constants.Paper) || constants == Constants.Paper || constants == Constants.Box;

    public override Rule With(Constants constants) => Suits(constants) ? this : throw new ArgumentException(
        $"The rotating law has its own constants, but the star was given {constants}. Leave out withConstants, "
        + "or use the shear law.",
        nameof(constants));

    public override Rule AtLatitude(double latitude) => new RotatingRule(law, latitude);

    public override Func<int, Shell, LocalRule> Survey(Shell[] shells, double[] shears) =>
        (_, shell) => new Zone(law, latitude, shell);

    private sealed class Zone : LocalRule
    {
        private readonly RotatingLaw law;
        private readonly double? latitude;
        private readonly Shell shell;
        private readonly AxisymmetricModes still;

        /// <summary>It depends on neither the shear nor the rotation.</summary>
        private readonly AxisymmetricMode? finger;

        public Zone(RotatingLaw law, double? latitude, Shell shell)
        {
            (this.law, this.latitude, this.shell, still) = (law, latitude, shell, Sphere.Equator(shell, 0, 0));
            finger = still.RiPe > 0 ? RotatingLaw.FastestFinger(still) : null;
        }

        public override double Onset => still.RiPe > 0 ? Math.Sqrt(JetLaw.Threshold(still)) : 0;

        public override Coefficients Carry(double omega, double shear) =>
            still.RiPe > 0 ? WithRange(Stir(omega, shear, withSlope: false).Found) : default;

        public override Turbulence Describe(double omega, double shear, bool withSlopes)
        {
            if (!(still.RiPe > 0))
            {
                return new(Regime.Semiconvective);
            }

            (Stirring found, double further) = Stir(omega, shear, withSlopes);
            AxisymmetricModes layer = LayerAt(omega, shear);
            double diffusivity = found.Diffusivity, speed = found.Size > 0 ? diffusivity / found.Size : 0;

            // At the equator, shear and a slow composition can together feed a mode too faint for the law to see.
            Regime regime = speed == 0 ? (layer.IsUnstable ? Regime.Extrapolated : Regime.Stable)
                : Math.Max(Math.Abs(layer.Shear) * found.Size * found.Size, diffusivity) > shell.ThermalDiffusivity
                    ? Regime.HighPeclet
                : found.Doubt.Decades > NearEnough ? Regime.Extrapolated
                : Regime.Valid;
            double doubt = double.Exp10(found.Doubt.ViscositySpread);
            return new(regime, WithRange(found), found.Cause)
            {
                ViscosityDoubt = (found.Viscosity * (1 - (1 / doubt)), found.Viscosity * (doubt - 1)),
                Slope = withSlopes ? Slope(found.Viscosity, further) : 0,
                Size = found.Size,
                Speed = speed,
                Kick = withSlopes && found.Cause == Instability.Shear ? law.KickSpeed(layer, shell.OuterScale) : 0,
                Extrapolation = found.Doubt.Decades,
            };
        }

        private static Coefficients WithRange(in Stirring found)
        {
            double factor = found.Diffusivity > 0 ? double.Exp10(found.Doubt.Spread) : 1;
            return new(found.Viscosity, found.Diffusivity, found.Diffusivity / factor, found.Diffusivity * factor);
        }

        private AxisymmetricModes LayerAt(double omega, double shear)
        {
            (double sin, double cos) = latitude is { } degrees ? double.SinCosPi(degrees / 180) : (0, 1);
            return Sphere.Layer(still with { Shear = shear, North = 2 * omega }, sin, cos);
        }

        /// <summary>The turbulence, and if asked the viscosity at a shear that is one step higher.</summary>
        private (Stirring Found, double Further) Stir(double omega, double shear, bool withSlope)
        {
            if (latitude is null)
            {
                return new Sphere(law, LayerAt(omega, shear), shell.OuterScale, finger).Mean(withSlope ? SlopeStep : 0);
            }

            Stirring At(double each) => law.At(LayerAt(omega, each), shell.OuterScale, finger);
            Stirring found = At(shear);
            return (found, withSlope && found.Viscosity > 0 ? At((1 + SlopeStep) * shear).Viscosity : 0);
        }
    }
}
