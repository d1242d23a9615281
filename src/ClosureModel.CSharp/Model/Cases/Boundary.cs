namespace ClosureModel;

/// <summary>What lies at z = 0 and at the top of the domain.</summary>
public enum Boundary
{
    /// <summary>The domain repeats.</summary>
    Periodic,

    /// <summary>No-slip walls, where the stresses and heat fluxes vanish.</summary>
    Walls,

    /// <summary>Open ends, where the stresses and heat fluxes have no gradient.</summary>
    Open,
}
