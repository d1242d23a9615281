using System.Collections.Immutable;
using ClosureModel.Stars;
using static System.FormattableString;

namespace ClosureModel;

/// <summary>
/// A star's tracer at one place. Its range comes from mixing by either end of D's range, and from a composition that
/// hinders the mixing as little as MESA takes it to.
/// </summary>
public sealed record TracerRange
{
    internal TracerRange(double[] values) => (Value, Least, Most) = (values[0], values.Min(), values.Max());

    /// <summary>By the law's own D.</summary>
    public double Value { get; }

    /// <summary>The low end of the range. A law with no range gives the value itself.</summary>
    public double Least { get; }

    /// <summary>The high end of the range.</summary>
    public double Most { get; }

    /// <inheritdoc/>
    public override string ToString() =>
        Invariant($"{Value:G4}") + (Least < Most ? Invariant($" ({Least:G4} to {Most:G4})") : "");
}

// A star's abundances, and its tracer.
public sealed partial class Star
{
    /// <summary>The outer part of the mass over which MESA averages a surface abundance.</summary>
    private const double SurfaceShare = 1e-8;

    /// <summary>The names of the species that the star has.</summary>
    public ImmutableArray<string> Abundances =>
        [.. State.Species.Select(each => each.Name).Where(name => name != StarState.OwnTracer)];

    /// <summary>The tracer in each zone, from the centre outwards.</summary>
    /// <exception cref="InvalidOperationException">The star has no tracer.</exception>
    public ImmutableArray<double> Tracer => Abundance(TracerName);

    /// <summary>The tracer's mean over the outer 1e-8 of the mass, with its range.</summary>
    /// <exception cref="InvalidOperationException">The star has no tracer.</exception>
    public TracerRange SurfaceTracer => SurfaceRange(TracerName);

    /// <summary>The tracer's integral over the mass in g, which mixing conserves.</summary>
    /// <exception cref="InvalidOperationException">The star has no tracer.</exception>
    public double TracerMass => Weights.Mass.Zip(Tracer, (mass, value) => mass * value).Sum();

    internal string TracerName => State.Tracer
        ?? throw new InvalidOperationException("The star has no tracer. Use Star.withTracer or Star.withAbundance.");

    /// <summary>The mass fraction in each zone of a species, such as "n14".</summary>
    public ImmutableArray<double> Abundance(string species) => [.. Named(species, nameof(species)).Values];

    /// <summary>The mean of a species over the outer 1e-8 of the mass, which is what MESA reports.</summary>
    public double SurfaceAbundance(string species) => SurfaceRange(species).Value;

    /// <summary>The same with its range, once a law that has a range has mixed the star.</summary>
    public TracerRange SurfaceRange(string species) =>
        new(Array.ConvertAll(Named(species, nameof(species)).Variants, AtSurface));

    /// <summary>A copy with a passive tracer, which has this value at each radius in cm.</summary>
    public Star WithTracer(Func<double, double> start)
    {
        ArgumentNullException.ThrowIfNull(start);
        return WithSpecies(StarState.OwnTracer, Shells.Select(shell => Require.Between(
            start(shell.Radius), -1e50, 1e50, Invariant($"tracer at r = {shell.Radius:G6}"))));
    }

    /// <summary>A copy whose tracer is one of its abundances, such as "n14".</summary>
    public Star WithAbundance(string column)
    {
        _ = OnePerZone(Named(column, nameof(column)).Values, 1e50, column);
        return new(State with { Tracer = column });
    }

    /// <summary>
    /// A copy with these values of a species, one for each <see cref="Radius"/>. The species becomes its tracer.
    /// </summary>
    public Star WithSpecies(string name, IEnumerable<double> values)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        var given = new Species(name, [OnePerZone(values, 1e50, nameof(values))]);
        return new(State with
        {
            Species = [.. State.Species.Append(given).DistinctBy(each => each.Name)
                .Select(each => each.Name == name ? given : each)],
            Tracer = name,
        });
    }

    private Species Named(string name, string parameter)
    {
        ArgumentNullException.ThrowIfNull(name, parameter);
        return Array.Find(State.Species, each => each.Name == name) ?? throw new ArgumentException(
            $"{Name} has no abundance '{name}'. "
            + (Abundances.IsEmpty ? "" : $"It has {string.Join(", ", Abundances)}. ")
            + "Add the column to a MESA profile, or use Star.withSpecies.",
            parameter);
    }

    private double AtSurface(double[] values)
    {
        double whole = SurfaceShare * Weights.Mass.Sum(), left = whole, excess = 0;
        for (int i = values.Length - 1; i >= 0 && left > 0; left -= Weights.Mass[i--])
        {
            excess += Math.Min(left, Weights.Mass[i]) * (values[i] - values[^1]);
        }

        return values[^1] + (excess / whole);
    }
}
