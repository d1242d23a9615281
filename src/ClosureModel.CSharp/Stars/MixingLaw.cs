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

    /// <inheritdoc/>
    public override string ToString() => $"the {name} law";

    /// <summary>The mixing of a shell under a shear r dOmega/dr. Without slopes it is quicker.</summary>
    internal ZoneMixing Mix(Constants constants, Shell shell, double shear, bool withSlopes) =>
        mix(constants, shell, shear, withSlopes);
}
