namespace ClosureModel.Stars;

/// <summary>
/// All that a <see cref="Star"/> holds. Every array runs from the centre outwards, and none is changed.
/// </summary>
internal sealed record StarState(string Name, Shell[] Shells, bool HasRotation)
{
    /// <summary>The name of a tracer that is no abundance.</summary>
    public const string OwnTracer = "tracer";

    /// <summary>Those of the file.</summary>
    public string[] Notes { get; init; } = [];

    public Constants Constants { get; init; } = Constants.Paper;

    public double? AgeInYears { get; init; }

    public Species[] Species { get; init; } = [];

    /// <summary>Which of the species is the tracer.</summary>
    public string? Tracer { get; init; }

    /// <summary>The chemical diffusivities of a MESA profile's own rotational mixing, in cm^2/s.</summary>
    public (string Name, double[] Values)[] OwnMixing { get; init; } = [];

    public Evolved? Evolved { get; init; }
}

/// <summary>A mass fraction or a tracer.</summary>
/// <param name="Name">MESA's, for an abundance.</param>
/// <param name="Variants">Its values under each <see cref="Variant"/>. A missing one equals the last.</param>
internal sealed record Species(string Name, double[][] Variants)
{
    public double[] Values => Variants[0];

    public double[] Under(Variant variant) => Variants[Math.Min((int)variant, Variants.Length - 1)];
}

/// <summary>The ways in which a species is mixed, which together give its range.</summary>
internal enum Variant
{
    /// <summary>By the law's D.</summary>
    Own,

    /// <summary>By the low end of D's range, under the same rotation.</summary>
    Least,

    /// <summary>By the high end.</summary>
    Most,

    /// <summary>By the high end under <see cref="MixingLaw.Lenient"/>, which has a rotation of its own.</summary>
    Lenient,
}

/// <summary>What an evolution leaves in a star, besides its rotation and its species.</summary>
/// <param name="Years">Since the start.</param>
/// <param name="MeanDiffusivity">The law's D in each zone, averaged over the time since the result before.</param>
/// <param name="Notes">What to beware of.</param>
internal sealed record Evolved(double Years, double[] MeanDiffusivity, string[] Notes)
{
    /// <summary>What a wind and a torque have taken, in g cm^2/s.</summary>
    public double LostAngularMomentum { get; init; }

    /// <summary>The rotation of <see cref="Variant.Lenient"/>.</summary>
    public double[]? LenientOmega { get; init; }
}
