namespace ClosureModel;

/// <summary>Why a solve gave no answer. Later versions may add causes.</summary>
public enum SolveFailure
{
    /// <summary>Even strong turbulence dies away: the flow can only be laminar.</summary>
    NoTurbulentState,

    /// <summary>The turbulence lives on, but reaches no stable steady state.</summary>
    NeverSettles,

    /// <summary>The evolution used all the time steps that its case allows.</summary>
    StepLimit,

    /// <summary>No step that is long enough to change the time met the tolerance.</summary>
    Stalled,

    /// <summary>
    /// A fit or a branch found no turbulence in the closure, although an exact GSF or fingering mode grows.
    /// </summary>
    MissedInstability,
}

/// <summary>A solve that gave no answer, with the cause and all that it did reach.</summary>
public sealed class SolveException : Exception
{
    internal SolveException(SolveFailure cause, string message, Profile lastProfile, Run? partialRun = null)
        : base(message) => (Cause, LastProfile, PartialRun) = (cause, lastProfile, partialRun);

    /// <summary>Why there is no answer.</summary>
    public SolveFailure Cause { get; }

    /// <summary>The last good state. With no turbulent state, it is the laminar flow.</summary>
    public Profile LastProfile { get; }

    /// <summary>For an evolution, the profiles that were saved and then the last good state.</summary>
    public Run? PartialRun { get; }

    /// <summary>Where the flow never settles: a steady state that it leaves, if one was found. It warns so.</summary>
    public Profile? UnstableState { get; internal init; }

    /// <summary>Where the flow never settles: its time mean over the last half of the steps that followed it.</summary>
    public Profile? MeanProfile { get; internal init; }

    /// <summary>Where the flow never settles: the period of its turbulent energy, if that is regular.</summary>
    public double? Period { get; internal init; }
}
