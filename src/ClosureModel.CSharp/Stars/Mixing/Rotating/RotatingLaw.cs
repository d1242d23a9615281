namespace ClosureModel.Stars;

/// <summary>
/// The mixing of a uniform layer with any shear, rotation and composition, in any units. Four kinds of turbulence
/// compete. docs/rotating-stars.md derives them, and a test refits every constant to the shearing boxes.
/// </summary>
/// <param name="Closure">The constants of the closure.</param>
/// <param name="Sheets">The strength of a saturated axisymmetric mode.</param>
/// <param name="Fingers">The strength of saturated fingers.</param>
/// <param name="Stiffness">The power by which viscosity delays the saturation of both.</param>
/// <param name="Plumes">The strength of the large eddies that vigorous fingers feed.</param>
/// <param name="FingerShear">How readily shear weakens fingers.</param>
/// <param name="FingerSpin">How readily rotation does.</param>
/// <param name="FingerStress">The viscosity of fingers over their D.</param>
/// <param name="Jets">The law of the GSF jets.</param>
internal sealed record RotatingLaw(
    Constants Closure,
    double Sheets,
    double Fingers,
    double Stiffness,
    double Plumes,
    double FingerShear,
    double FingerSpin,
    double FingerStress,
    JetLaw Jets)
{
    // The closure's state fades out before its fold, once eddies at half its turnover gain less than this.
    private const double SureGain = 0.03;

    // A kind of turbulence that is this much weaker than another moves the total by under 1e-4.
    private const double Faint = 0.14;

    private readonly double mostEpicyclic = Closure.C2 / (6 * Closure.C1);

    public static RotatingLaw Fitted { get; } = new(
        Constants.Box,
        Sheets: 6.74,
        Fingers: 21.2,
        Stiffness: 0.386,
        Plumes: 3.77,
        FingerShear: 0.411,
        FingerSpin: 0.536,
        FingerStress: 0.272,
        Jets: new(
            Strength: 0.626, Mixing: 0.592, Prograde: 1.98, FastSpin: 4.63, FastSpinOfMixing: 4.14, Viscous: 3.02, Buoyant: 2.14));

    /// <summary>
    /// The drive that a stable composition takes from the first mode to grow, be it steady or oscillating.
    /// </summary>
    public static double Hindrance(in AxisymmetricModes layer) =>
        Math.Min(layer.Schmidt * layer.CompositionN2, layer.CompositionN2 + (layer.Damping / layer.Schmidt));

    /// <summary>The square of an eddy's size, which the outer scale limits in quadrature.</summary>
    public static double Bounded(double area, double outer) => 1 / ((1 / area) + (1 / (outer * outer)));

    /// <summary>Fingers need no symmetry, so they grow as in a still layer, and alike at every latitude.</summary>
    public static AxisymmetricMode? FastestFinger(in AxisymmetricModes layer) =>
        (layer with { Shear = 0, North = 0, Up = 0 }).Fastest();

    /// <param name="layer">Its RiPe is above 0.</param>
    /// <param name="outer">The largest size of an eddy.</param>
    public Stirring At(in AxisymmetricModes layer, double outer) => At(layer, outer, FastestFinger(layer));

    public Stirring At(in AxisymmetricModes layer, double outer, AxisymmetricMode? finger)
    {
        // In most of a real star the jets are all that counts, and the search for a mode can be spared.
        bool isDead = IsClosureDead(layer);
        return isDead && Jets.At(layer, outer) is var jets
            && MostOfSheets(layer) < Faint * Math.Min(jets.Diffusivity, jets.Viscosity)
            ? jets
            : OfAllKinds(layer, outer, finger, withClosure: !isDead);
    }

    /// <summary>
    /// The law itself, of which <see cref="At(in AxisymmetricModes, double)"/> skips what cannot count.
    /// </summary>
    public Stirring OfAllKinds(in AxisymmetricModes layer, double outer, AxisymmetricMode? finger, bool withClosure)
    {
        AxisymmetricMode? mode = WithOneMode(layer).Fastest();
        Instability cause = mode is null ? Instability.Shear : FastestMode.Of(layer, mode.Value);
        Doubt doubt = Doubt.OfEddies(layer);
        return Stirring.Competing(
            withClosure ? OfClosure(layer, outer, cause, doubt) : default,
            mode is { GrowthRate: > 0 } growing ? OfSheets(layer, outer, growing, cause, doubt) : default,
            finger is { GrowthRate: > 0 } still ? OfFingers(layer, outer, still) : default,
            Jets.At(layer, outer));
    }

    /// <summary>
    /// Whether the closure surely has no state. Unless buoyancy feeds it, none outlives a large epicyclic frequency
    /// (Ogilvie 2003), or a J Pr or an Ri_mu of twice the quarter that the energy allows.
    /// </summary>
    public bool IsClosureDead(in AxisymmetricModes layer)
    {
        double squared = layer.Shear * layer.Shear, epicyclic = layer.North * (layer.North + layer.Shear);
        return layer.CompositionN2 >= 0
            && (epicyclic > mostEpicyclic * squared
                || Math.Max(layer.Damping, layer.CompositionN2 * Math.Min(layer.Schmidt, 1)) > squared / 2);
    }

    /// <summary>The sqrt(R) that a disturbance must exceed to start the closure's turbulence.</summary>
    public double KickSpeed(in AxisymmetricModes layer, double outer) =>
        Planar(layer, outer) is var planar && !layer.IsUnstable && LocalModel.Turbulent(Closure, planar) is { } state
            ? LocalModel.Threshold(Closure, planar, state) * planar.Length
            : 0;

    /// <summary>
    /// The layer with Sc = 1, and a composition that keeps its threshold. With any other Sc two kinds of mode can vie
    /// for the lead, and the fastest one would jump.
    /// </summary>
    private static AxisymmetricModes WithOneMode(in AxisymmetricModes layer)
    {
        double shortfall = Math.Max(layer.Damping - (layer.Shear * layer.Shear / 4), 0);
        double unstable = layer.CompositionN2 - (shortfall * (1 - (1 / Math.Max(layer.Schmidt, 1))));
        double buoyancy =
            layer.CompositionN2 > 0 ? Hindrance(layer) : Math.Max(layer.Schmidt * layer.CompositionN2, unstable);
        return layer with { CompositionN2 = buoyancy, Schmidt = 1 };
    }

    /// <summary>At a high Sc fingers have no inertia, and their D no longer depends on it.</summary>
    private static double FingerViscosity(in AxisymmetricModes layer) =>
        layer.Viscosity * Math.Min(1, Doubt.MostSchmidt / layer.Schmidt);

    /// <summary>
    /// The closure misses what the vertical part of the rotation does, so it is given only the rest. Its eddies are far
    /// above the viscous scale, where a Schmidt number above 1 makes no difference.
    /// </summary>
    private static UniformLayer Planar(in AxisymmetricModes layer, double outer) =>
        new(layer.Shear, layer.RiPe, layer.Viscosity, Math.Sqrt(Bounded(Math.Abs(layer.Shear) / layer.RiPe, outer)))
        {
            North = layer.North,
            CompositionN2 = layer.CompositionN2,
            CompositionDiffusivity = layer.Viscosity / Math.Min(layer.Schmidt, 1),
        };

    private Stirring OfClosure(in AxisymmetricModes layer, double outer, Instability cause, Doubt doubt)
    {
        double shear = Math.Abs(layer.Shear);
        UniformLayer planar = Planar(layer, outer);
        if (LocalModel.Turbulent(Closure, planar) is not { } state)
        {
            return default;
        }

        double gain = LocalBalance.Of(Closure, planar).Gain(state.Turnover / 2);
        double fade = Math.Clamp(gain / SureGain, 0, 1);

        // Its sluggish states are weak modes, which the other kinds cover. It would jump between weak and strong.
        double sluggish =
            Closure[Parameter.CSluggish] * Closure.CNu * layer.Viscosity / (planar.Length * planar.Length);
        fade *= Math.Clamp((5 * state.Turnover / sluggish) - 4, 0, 1);
        bool isPlain = Math.Abs(layer.North) < 0.1 * shear && layer.CompositionN2 > -0.1 * shear * shear;
        return new(
            isPlain ? Instability.Shear : cause,
            fade * state.Diffusivity,
            fade * Math.Max(state.Viscosity, 0),
            planar.Length,
            doubt);
    }

    /// <summary>
    /// Brown et al. (2013): a mode stops growing when its speed is of order s / k, and then carries
    /// D = w^2 / (s + kappa_mu k^2). This is that D but for its constant. Viscosity slows the parasites that stop it.
    /// </summary>
    private double Saturated(in AxisymmetricModes layer, double outer, AxisymmetricMode mode, double viscosity)
    {
        double s = mode.GrowthRate, k2 = mode.Wavenumber * mode.Wavenumber;
        double vertical = s * s * Bounded(1 / k2, outer) / (1 + (mode.Tilt * mode.Tilt));
        return vertical * Math.Pow(1 + (viscosity * k2 / s), Stiffness) / (s + (layer.Viscosity / layer.Schmidt * k2));
    }

    /// <summary>
    /// The fastest axisymmetric mode, as in Barker et al. (2019). Its stress is that of linear theory.
    /// </summary>
    private Stirring OfSheets(
        in AxisymmetricModes layer, double outer, AxisymmetricMode mode, Instability cause, Doubt doubt)
    {
        double drive = layer.RotationalDrive(mode.Tilt);
        double rotational = drive > 0 ? drive / (drive + Math.Max(-layer.CompositionN2, 0)) : 0;
        double diffusivity =
            Sheets * Saturated(layer, outer, mode, double.Lerp(FingerViscosity(layer), layer.Viscosity, rotational));

        // The part that buoyancy drives has a stress that is no viscosity: it need not vanish with the shear.
        double viscous = layer.Viscosity * mode.Wavenumber * mode.Wavenumber;
        double lag = (mode.GrowthRate + (viscous / layer.Schmidt)) / (mode.GrowthRate + viscous);
        double carried = drive > 0 ? rotational * (1 + ((layer.North + (layer.Up * mode.Tilt)) / layer.Shear)) : 0;
        return new(cause, diffusivity, diffusivity * lag * carried, Math.Min(1 / mode.Wavenumber, outer), doubt);
    }

    /// <summary>
    /// A bound on <see cref="OfSheets"/> with no top-heavy composition. Its D is below Sheets nu / u, where
    /// u = nu k^2 / (s + nu k^2), and the fastest mode has u^2 above the damping over twice the net drive.
    /// </summary>
    private double MostOfSheets(in AxisymmetricModes layer) =>
        Sheets * layer.Viscosity * Math.Sqrt(2 * (layer.Drive - Hindrance(layer)) / layer.Damping);

    /// <summary>Saturated fingers and the plumes that they feed, which shear and rotation weaken.</summary>
    private Stirring OfFingers(in AxisymmetricModes layer, double outer, AxisymmetricMode mode)
    {
        double s = mode.GrowthRate;
        double viscosity = FingerViscosity(layer), schmidt = viscosity / layer.Viscosity * layer.Schmidt;
        double saturated = Saturated(layer, outer, mode, viscosity), plume = Bounded(s / layer.RiPe, outer);
        double still = (Fingers * Math.Pow(schmidt, Stiffness) * saturated) + (Plumes * s * plume);
        double sheared = FingerShear * layer.Shear / s, spun = FingerSpin * Math.Abs(layer.North) / s;
        double diffusivity = still / (1 + (sheared * sheared) + spun);
        return new(
            Instability.Fingering,
            diffusivity,
            FingerStress * diffusivity,
            Math.Min(Math.Max(1 / mode.Wavenumber, Math.Sqrt(plume)), outer),
            Doubt.OfFingers(layer, s));
    }
}
