namespace ClosureModel;

/// <summary>What a zone's non-local mixing owes to a front between turbulent and laminar flow.</summary>
public enum FrontEffect
{
    /// <summary>Nothing: no front decides whether the zone is turbulent. Local results always have this.</summary>
    None,

    /// <summary>The zone would be laminar alone. It is turbulent only because its neighbours' eddies spread in.</summary>
    Invaded,

    /// <summary>
    /// The zone is turbulent, but too weakly to stop a laminar front. The least change elsewhere may set one off.
    /// </summary>
    Metastable,

    /// <summary>The zone would be turbulent alone, but a laminar front has crossed it.</summary>
    Quenched,
}
