using ClosureModel.Internal.Dns;

namespace ClosureModel;

/// <summary>The jets of a shearing box off the equator: the part of u that varies along y but not along x.</summary>
public sealed class JetStatistics
{
    internal JetStatistics(Func<Func<Sample, double>, Measurement> measure) => (Width, Speed, Vorticity) = (
        measure(Jets.WidthOf),
        measure(sample => Math.Sqrt(sample[Statistic.Jets][1])),
        measure(sample => Math.Sqrt(sample[Statistic.Jets][3])));

    /// <summary>Their wavelength: 2 pi over the mean of |k|, weighted by energy.</summary>
    public Measurement Width { get; }

    /// <summary>Their r.m.s. speed.</summary>
    public Measurement Speed { get; }

    /// <summary>Their r.m.s. vorticity.</summary>
    public Measurement Vorticity { get; }

    /// <inheritdoc/>
    public override string ToString() => $"Jets of wavelength {Width}, r.m.s. speed {Speed} and vorticity {Vorticity}";
}
