namespace ClosureModel.Stars;

/// <summary>The columns of a MESA profile that a star keeps. A <see cref="Shell.Row"/> indexes each.</summary>
/// <param name="Abundances">Mass fractions, by MESA's names.</param>
/// <param name="Diffusivities">MESA's own rotational mixing in cm^2/s, by the names of its logarithms.</param>
internal sealed record ProfileColumns(
    IReadOnlyDictionary<string, double[]> Abundances, IReadOnlyDictionary<string, double[]> Diffusivities)
{
    public static ProfileColumns None { get; } =
        new(new Dictionary<string, double[]>(), new Dictionary<string, double[]>());

    /// <summary>MESA's number of each zone.</summary>
    public double[]? Numbers { get; init; }

    /// <summary>The nuclear power in erg/(g s).</summary>
    public double[]? Burning { get; init; }
}
