using static System.FormattableString;

namespace ClosureModel;

/// <summary>
/// The settings of the parent closure, which evolves the heat flux, the temperature variance and the mean
/// temperature. The paper gives no values for its three constants, and advises against it at high Pe.
/// </summary>
public sealed record FinitePeclet
{
    /// <summary>Checks and holds the settings.</summary>
    /// <param name="peclet">The Peclet number, from 1e-12 to 1e9. The case's RiPe stays as it is.</param>
    /// <param name="c6">From 0 to 1e6.</param>
    /// <param name="c7">From 0 to 1e6.</param>
    /// <param name="cKappa">From 1e-6 to 1e6.</param>
    public FinitePeclet(double peclet, double c6, double c7, double cKappa)
    {
        Peclet = Require.Between(peclet, 1e-12, 1e9, "Pe");
        C6 = ConstantAttribute.Of(Parameter.C6)!.Check(c6);
        C7 = ConstantAttribute.Of(Parameter.C7)!.Check(c7);
        CKappa = ConstantAttribute.Of(Parameter.CKappa)!.Check(cKappa);
    }

    /// <summary>The Peclet number, in the case's units.</summary>
    public double Peclet { get; }

    /// <inheritdoc cref="Parameter.C6"/>
    public double C6 { get; }

    /// <inheritdoc cref="Parameter.C7"/>
    public double C7 { get; }

    /// <inheritdoc cref="Parameter.CKappa"/>
    public double CKappa { get; }

    /// <summary>
    /// The settings with the constants that fit this project's simulations from Pe = 0.01 to 10. A notebook redoes
    /// the fit, and gives their uncertainties.
    /// </summary>
    /// <param name="peclet">The Peclet number, from 1e-12 to 1e9.</param>
    public static FinitePeclet Calibrated(double peclet) => new(peclet, 0.12, 0.7, 7.7);

    /// <inheritdoc/>
    public override string ToString() =>
        Invariant($"Pe = {Peclet:G4}, C6 = {C6:G4}, C7 = {C7:G4}, CKappa = {CKappa:G4}");

    internal double Get(Parameter constant) => constant == Parameter.C6 ? C6 : constant == Parameter.C7 ? C7 : CKappa;

    internal FinitePeclet With(Parameter constant, double value)
    {
        double Next(Parameter each) => each == constant ? value : Get(each);
        return new(Peclet, Next(Parameter.C6), Next(Parameter.C7), Next(Parameter.CKappa));
    }
}
