namespace ClosureModel.Native;

/// <summary>The header's numbers for the laws.</summary>
internal static class Law
{
    public static Constants ConstantsOf(int constants) => constants switch
    {
        0 => Constants.Paper,
        1 => Constants.Refined,
        _ => throw new BadArgumentException(
            $"constants is {constants}, but must be CLOSURE_PAPER (0) or CLOSURE_REFINED (1)."),
    };

    public static MixingLaw Of(int law) => law switch
    {
        0 or 1 => MixingLaw.OfConstants(ConstantsOf(law)),
        2 => MixingLaw.Rotating,
        _ => throw new BadArgumentException(
            $"law is {law}, but must be CLOSURE_PAPER (0), CLOSURE_REFINED (1) or CLOSURE_ROTATING (2)."),
    };
}
