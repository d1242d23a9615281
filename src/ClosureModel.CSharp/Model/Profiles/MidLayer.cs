using static System.FormattableString;

namespace ClosureModel;

/// <summary>
/// A profile's means over the middle of its shear layers, and the local model's numbers there. The shear and Rxz are
/// made positive. A height with under a tenth of the largest Rzz has gone laminar, and is left out.
/// </summary>
public sealed class MidLayer
{
    /// <summary>The paper's rule for the eddy scale of a simulation: L over l_e.</summary>
    internal const double LengthOverCorrelation = 1.5;

    private readonly Profile profile;
    private readonly double[] heights;

    /// <summary>
    /// Over 0.3 &lt; z &lt; 0.7 in Couette flow, at the two layers of the Kolmogorov or the tanh flow, or over all of a
    /// uniform shear.
    /// </summary>
    /// <exception cref="ArgumentException">The flow is another, so its heights must be given.</exception>
    public MidLayer(Profile profile)
        : this(profile, UsualHeights(profile))
    {
    }

    /// <summary>Over these heights, of which there is at least one.</summary>
    public MidLayer(Profile profile, IEnumerable<double> heights)
    {
        ArgumentNullException.ThrowIfNull(profile);
        double[] all = Require.Items(heights, 1_000_000, nameof(heights));
        double least = 0.1 * all.Max(z => profile.At(z).Rzz);
        (this.profile, this.heights) = (profile, [.. all.Where(z => profile.At(z).Rzz >= Math.Min(least, 10 * least))]);
        double Mean(Field field) => this.heights.Average(z => Math.Abs(profile.Interpolate(field, z)));
        (Shear, EddyScale) = (Mean(Field.Shear), Mean(Field.L));
        (Rxx, Ryy, Rzz, Rxz) = (Mean(Field.Rxx), Mean(Field.Ryy), Mean(Field.Rzz), Mean(Field.Rxz));
    }

    /// <summary>|S|.</summary>
    public double Shear { get; }

    /// <summary>The variance of u.</summary>
    public double Rxx { get; }

    /// <summary>The variance of v.</summary>
    public double Ryy { get; }

    /// <summary>The variance of w.</summary>
    public double Rzz { get; }

    /// <summary>The size of the shear stress.</summary>
    public double Rxz { get; }

    /// <summary>The trace of the stresses.</summary>
    public double R => Rxx + Ryy + Rzz;

    /// <summary>The stress over the shear.</summary>
    public double RatioViscosity => Rxz / Shear;

    /// <summary>l_e in a simulation, and L in the closure.</summary>
    public double EddyScale { get; }

    /// <summary>The closure's own L, or in a simulation the paper's 1.5 l_e.</summary>
    public double L => profile.IsSimulated ? LengthOverCorrelation * EddyScale : EddyScale;

    /// <summary>J Pe_S: the local RiPe over the shear.</summary>
    public double JPe => profile.Case.RiPe * heights.Average(profile.Case.Stratification.At) / Shear;

    /// <summary>J Pr = J Pe_S / (Re |S|).</summary>
    public double JPr => JPe / (profile.Case.Reynolds * Shear);

    /// <summary>lambda = sqrt(R) / (L |S|).</summary>
    public double Lambda => Math.Sqrt(R) / (L * Shear);

    /// <inheritdoc/>
    public override string ToString() =>
        Invariant($"Mid-layer means: S = {Shear:G4}, Rxx = {Rxx:G4}, Ryy = {Ryy:G4}, Rzz = {Rzz:G4}, |Rxz| = {Rxz:G4}, ")
        + Invariant($"L = {L:G4}, J Pe = {JPe:G4}, J Pr = {JPr:G3}");

    private static IEnumerable<double> UsualHeights(Profile profile)
    {
        ArgumentNullException.ThrowIfNull(profile);
        Case flow = profile.Case;
        return flow.Name == Case.Couette.Name ? Enumerable.Range(0, 40).Select(i => 0.305 + (0.01 * i))
            : flow.Name == Case.Kolmogorov.Name || flow.Flow.Shape is not null ? [0, flow.Height / 2]
            : flow.UniformShear is not null ? profile.Z
            : throw new ArgumentException(
                $"The middle of the {flow.Name}'s shear layers is not known. Give its heights.", nameof(profile));
    }
}
