using System.Text.Json;
using ClosureModel.Numerics;
using static ClosureModel.Internal.Dns.DnsFile;
using static System.FormattableString;

namespace ClosureModel.Internal.Dns;

/// <summary>
/// What the simulation saw of the case. A function of the user's is kept as its values on the grid.
/// </summary>
internal sealed record SimulatedCase(
    string Flow,
    double Height,
    double Reynolds,
    double RiPe,
    double Perturbation,
    double? Shape = null,
    double[]? Forcing = null,
    double[]? Stratification = null,
    FinitePeclet? FinitePeclet = null,
    double? Shear = null,
    Rotation? Rotation = null,
    Composition? Composition = null,
    string[]? Modulation = null)
{
    public static SimulatedCase Of(Case flowCase, Box box)
    {
        var (flow, equation) = (flowCase.Flow, Equation.Of(flowCase, box, default));
        var isBuiltIn = Model.Flow.BuiltIn(flow.Name, flow.Shape) is not null;
        var forcing = isBuiltIn || flow.UniformShear is not null
            ? null
            : FourierSeries.RealValues(equation.Forcing, box.Z);
        return new(
            flow.Name, flow.Height, flowCase.Reynolds, flowCase.RiPe, flowCase.Perturbation,
            flow.Shape, forcing, equation.Stratification, flowCase.FinitePeclet,
            flow.UniformShear, flowCase.Rotation, flowCase.Composition, flowCase.Modulation?.Lines);
    }

    public Modulation? ToModulation() => Modulation is null ? null : Model.Modulation.Parse(Modulation);

    public Case ToCase(DnsSettings grid)
    {
        var period = Grid.Periodic(Require.Positive(Height, "height"), grid.PointsZ);
        var flowCase = Shear is { } shear ? Case.OfUniformShear(Height, shear)
            : Forcing is not null ? Case.OfForcing(Height, Through(Forcing, period, "forcing"))
            : Model.Flow.BuiltIn(Flow, Shape) is not { } flow
                ? throw new JsonException($"The flow '{Flow}' is not a built-in flow, and has no forcing.")
            : flow.Shape is { } shape ? Case.TanhFlow(shape) : Case.Of(flow);
        if (Math.Abs(flowCase.Height - Height) > 1e-6 * Height)
        {
            throw Require.Refusal("height", Height, Invariant($"{flowCase.Height} for the {flowCase.Name}"));
        }

        flowCase = flowCase.WithReynolds(Reynolds).WithRiPe(RiPe).WithPerturbation(Perturbation)
            .WithFinitePeclet(FinitePeclet).With(Rotation, Composition).With(ToModulation());
        return Stratification is null
            ? flowCase
            : flowCase.WithStratification(
                Through(Stratification, grid.BoxOf(flowCase).Heights, "stratification", keepShape: true));
    }
}
