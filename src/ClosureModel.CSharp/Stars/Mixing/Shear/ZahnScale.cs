namespace ClosureModel.Stars;

/// <summary>The local model where stratification alone sets the eddy scale, as it does deep in a star.</summary>
internal static class ZahnScale
{
    /// <summary>The J Pr at which turbulence ends. It is infinite with no viscous damping.</summary>
    public static double CriticalJPr(Constants c) => c.CNu > 0
        ? (Local.CriticalEpsilon(c, Sigma(c)) ?? 0) * Sigma(c) * c.CNuKappa / c.CNu
        : double.PositiveInfinity;

    private static double Sigma(Constants c) => 1 / (c.CNuKappa * c[Parameter.CZahn] * c[Parameter.CZahn]);
}
