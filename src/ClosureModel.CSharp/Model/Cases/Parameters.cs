namespace ClosureModel.Model;

/// <summary>Reads and sets a case's parameters by name.</summary>
internal static class Parameters
{
    /// <summary>Whether a fit or a draw may take it through zero.</summary>
    public static bool IsSigned(this Case flowCase, Parameter parameter) =>
        flowCase.Constants.TermOf(parameter) is { } term && (term.IsSigned || term.Get(parameter) < 0);

    public static double Get(this Case flowCase, Parameter parameter) => Access(flowCase, parameter).Value;

    public static Case With(this Case flowCase, Parameter parameter, double value) =>
        Access(flowCase, parameter).With(value);

    /// <summary>Whether it belongs to the closure's terms, and so leaves the grid and the flow alone.</summary>
    public static bool IsConstant(this Parameter parameter) => parameter >= Parameter.C1;

    /// <summary>The case with these values, or null if one is outside the range that a case accepts.</summary>
    public static Case? TryWith(this Case flowCase, Parameter[] parameters, double[] values)
    {
        try
        {
            return parameters.Zip(values).Aggregate(flowCase, (c, set) => c.With(set.First, set.Second));
        }
        catch (ArgumentOutOfRangeException)
        {
            return null;
        }
    }

    private static (double Value, Func<double, Case> With) Access(Case flowCase, Parameter parameter)
    {
        (Constants c, EddyScale scale) = (flowCase.Constants, flowCase.EddyScale);
        bool isOfUser = ParameterNames.OfUser(parameter) is not null;
        return (isOfUser ? parameter : Require.Defined(parameter, nameof(parameter))) switch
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
