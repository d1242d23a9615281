using ClosureModel.Stars;

namespace ClosureModel;

/// <summary>A local rule that gives the turbulent viscosity and diffusivity of a star's zone.</summary>
public sealed class MixingLaw
{
    private readonly string name;
    private readonly Func<Constants, Shell, double, bool, ZoneMixing> mix;

    private MixingLaw(string name, Func<Constants, Shell, double, bool, ZoneMixing> mix) =>
        (this.name, this.mix) = (name, mix);

    /// <summary>The paper's closure for vertical shear, which is that of <see cref="Star.Mixing"/>.</summary>
    public static MixingLaw Shear { get; } =
        new("shear", (constants, shell, shear, withSlopes) => new(constants, shell, shear, withSlopes));

    /// <summary>
    /// The law for real stars: shear, GSF and fingering, with any rotation and composition, as the mean over each
    /// sphere. It is fitted to shearing boxes and has its own constants, so it refuses a star that was given others.
    /// </summary>
    public static MixingLaw Rotating { get; } = new("rotating", (constants, shell, shear, withSlopes) =>
        SuitsRotating(constants)
            ? new(RotatingLaw.Fitted, shell, shear, null, withSlopes)
            : throw new ArgumentException(
                $"The rotating law has its own constants, but the star was given {constants}. Leave out withConstants, "
                + "or use the shear law.",
                nameof(constants)));

    /// <inheritdoc/>
    public override string ToString() => $"the {name} law";

    internal static bool SuitsRotating(Constants constants) =>
        ReferenceEquals(constants, Constants.Paper) || constants == Constants.Paper || constants == Constants.Box;

    /// <summary>The mixing of a shell under a shear r dOmega/dr. Without slopes it is quicker.</summary>
    internal ZoneMixing Mix(Constants constants, Shell shell, double shear, bool withSlopes) =>
        mix(constants, shell, shear, withSlopes);
}
