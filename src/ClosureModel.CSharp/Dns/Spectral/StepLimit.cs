namespace ClosureModel.Internal.Dns;

/// <summary>A term that needs this many steps in a unit of time, whatever the flow does.</summary>
/// <param name="Cause">What it is, and the setting behind it.</param>
/// <param name="Rate">The steps in a unit of time that keep it stable. Those of all terms add up.</param>
/// <param name="AccurateRate">For a wave, those that keep its energy.</param>
internal readonly record struct StepLimit(string Cause, double Rate, double AccurateRate = 0)
{
    // The scheme takes this share of a wave's energy, times (radians a step)^5, in each radian.
    private const double WaveLoss = 0.0039;

    // A wave may lose this share of what viscosity and the shear take from the longest one.
    private const double AllowedLoss = 0.002;

    private const double UsualCourant = 3, FewestRadians = 0.1;

    public static StepLimit OfDecay(string cause, double decay) => new(cause, decay / Stage.MaxDecay);

    /// <summary>In a step no wave may tilt by more than a tenth of the Courant number, in radians.</summary>
    public static StepLimit OfShear(double shear, double courant) =>
        new("the background's shear", 0, 10 * Math.Abs(shear) / courant);

    /// <summary>
    /// Unlike advection, which turns only the smallest eddies fast, these waves hold the energy. So they turn by far
    /// less than the Courant number in a step.
    /// </summary>
    public static StepLimit OfWave(string cause, double frequency, double physicalLoss, double courant)
    {
        var radians = Math.Pow(AllowedLoss * physicalLoss / (WaveLoss * Math.Max(frequency, 1e-300)), 0.2);
        return new(
            cause, frequency / courant, frequency * UsualCourant / (courant * Math.Clamp(radians, FewestRadians, 1)));
    }

    /// <summary>The steps in a unit of time that these limits need, together with advection's.</summary>
    public static double Total(StepLimit[] limits, double advection) =>
        Math.Max(advection + limits.Sum(limit => limit.Rate), limits.Max(limit => limit.AccurateRate));
}
