namespace ClosureModel.Model;

/// <summary>Reads and sets a case's parameters by name.</summary>
internal static class Parameters
{
    /// <summary>The name of a built-in parameter, or of the constant of a user's term.</summary>
    public static string Name(this Parameter parameter) => Term.NameOf(parameter) ?? $"{parameter}";

    public static double Get(this Case flowCase, Parameter parameter) => Access(flowCase, parameter).Value;

    public static Case With(this Case flowCase, Parameter parameter, double value) =>
        Access(flowCase, parameter).With(value);

    private static (double Value, Func<double, Case> With) Access(Case flowCase, Parameter parameter)
    {
        (Constants c, EddyScale scale) = (flowCase.Constants, flowCase.EddyScale);
        return (Term.NameOf(parameter) is null ? Require.Defined(parameter, nameof(parameter)) : parameter) switch
        {
            Parameter.Reynolds => (flowCase.Reynolds, flowCase.WithReynolds),
            Parameter.RiPe => (flowCase.RiPe, flowCase.WithRiPe),
            Parameter.L => ((scale.Kind == EddyScaleKind.Formula ? null : scale.Length.Constant) ?? throw new ArgumentException(
                    $"parameter is L, but the case has {scale}. Give it a constant L or l_max.", nameof(parameter)),
                value => flowCase.WithEddyScale(scale.WithLength(value))),
            _ when ConstantAttribute.Of(parameter) is not { IsOfParent: true } =>
                (c.Get(parameter), value => flowCase.WithConstants(c.With(parameter, value))),
            _ when flowCase.FinitePeclet is { } parent =>
                (parent.Get(parameter), value => flowCase.WithFinitePeclet(parent.With(parameter, value))),
            _ => throw new ArgumentException(
                $"parameter is {parameter}, but the case has the low-Peclet closure. Give it a finite Peclet number.",
                nameof(parameter)),
        };
    }
}
