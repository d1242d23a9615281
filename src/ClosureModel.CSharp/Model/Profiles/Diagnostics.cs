using System.Collections.Immutable;
using static System.FormattableString;

namespace ClosureModel;

/// <summary>Why a result should be read with care. Later versions may add kinds.</summary>
public enum WarningKind
{
    /// <summary>The grid resolves neither the eddy scale nor the profile or, in a simulation, the smallest eddies.</summary>
    UnderResolved,

    /// <summary>The grid does not resolve the edge of a turbulent region.</summary>
    SharpFront,

    /// <summary>The solver had to act to keep the stresses realizable.</summary>
    RealizabilityLimit,

    /// <summary>RiPe is below 1, where the paper advises against turbulent diffusion of the stresses.</summary>
    WeakStratification,

    /// <summary>The eddy Peclet number is above 1, where the paper advises against the closure.</summary>
    HighPeclet,

    /// <summary>The turbulence died away.</summary>
    Laminar,

    /// <summary>The flow was still oscillating at the end of the run, or does not settle on this state.</summary>
    NotSettled,

    /// <summary>A time mean spans too few correlation times for its error bars to be trusted.</summary>
    ShortAverage,

    /// <summary>The observations do not fix a fitted parameter.</summary>
    Undetermined,

    /// <summary>A quite different value fits the observations nearly as well.</summary>
    AmbiguousFit,

    /// <summary>A simulation used a subgrid model, and so is not a direct one.</summary>
    SubgridModel,

    /// <summary>The best fit lies where stable turbulence ends, so the misfit may have no minimum there.</summary>
    FitAtEdge,

    /// <summary>No mode that a shearing box holds grows nearly as fast as the fastest one.</summary>
    MissedMode,

    /// <summary>A shearing box is too small for its eddies.</summary>
    SmallBox,

    /// <summary>The floor on the eddy scale decides the result.</summary>
    LengthFloor,

    /// <summary>An exact mode of the real flow grows, which the closure or a simulation's box misses.</summary>
    MissedInstability,

    /// <summary>The numbers are the closure's model of a table's profile.</summary>
    NotMeasured,

    /// <summary>A fit drove a positive constant to zero: the data ask for the other sign.</summary>
    OtherSign,

    /// <summary>A band holds some constants fixed, so their errors are not in it.</summary>
    HeldConstant,

    /// <summary>A shearing box's jets are still merging or breaking up.</summary>
    UnsettledJets,
}

/// <summary>A reason to read a result with care.</summary>
public sealed record Warning
{
    internal Warning(WarningKind kind, string message) => (Kind, Message) = (kind, message);

    /// <summary>What it is about.</summary>
    public WarningKind Kind { get; }

    /// <summary>What happened, and what to do about it.</summary>
    public string Message { get; }

    /// <inheritdoc/>
    public override string ToString() => Message;

    /// <summary>The warnings as the last lines of a printed result.</summary>
    internal static string Lines(ImmutableArray<Warning> warnings) =>
        string.Concat(warnings.Select(warning => $"\n  warning: {warning.Message}"));
}

/// <summary>The work that a result took.</summary>
public sealed record Cost
{
    internal Cost(TimeSpan elapsed, long steps, long evaluations) =>
        (Elapsed, Steps, Evaluations) = (elapsed, steps, evaluations);

    /// <summary>The time on the clock.</summary>
    public TimeSpan Elapsed { get; }

    /// <summary>The time steps and Newton steps that were tried.</summary>
    public long Steps { get; }

    /// <summary>The evaluations of the right-hand side.</summary>
    public long Evaluations { get; }

    internal static Cost None { get; } = new(TimeSpan.Zero, 0, 0);

    /// <inheritdoc/>
    public override string ToString() => Invariant($"{Steps} steps in ") + (Elapsed.TotalSeconds < 1
        ? Invariant($"{Elapsed.TotalMilliseconds:0.#} ms")
        : Invariant($"{Elapsed.TotalSeconds:0.#} s"));

    internal Cost Plus(Cost other) =>
        new(Elapsed + other.Elapsed, Steps + other.Steps, Evaluations + other.Evaluations);
}
