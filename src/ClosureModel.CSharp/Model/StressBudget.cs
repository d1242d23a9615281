using System.Collections.Immutable;
using ClosureModel.Numerics;
using static System.FormattableString;
using static ClosureModel.StressTerm;

namespace ClosureModel;

/// <summary>
/// The terms of one stress's equation against z, as a simulation measured them or as the closure models them.
/// </summary>
public sealed class StressBudget
{
    private static readonly StressTerm[] PressureParts = [SlowPressureStrain, RapidPressureStrain, BuoyantPressureStrain];
    private static readonly StressTerm[] TransportParts = [EddyTransport, PressureTransport, ViscousTransport];

    private readonly Grid grid;
    private readonly Dictionary<StressTerm, double[]> terms;
    private readonly Func<Func<StressBudget, double>, double>? error;

    /// <param name="stress">The stress.</param>
    /// <param name="profile">The profile whose heights and warnings it takes.</param>
    /// <param name="terms">Those that act, and the growth. Totals of parts, and the residual, are added here.</param>
    /// <param name="error">For a measured budget, the standard error of any function of it.</param>
    internal StressBudget(
        Field stress,
        Profile profile,
        Dictionary<StressTerm, double[]> terms,
        Func<Func<StressBudget, double>, double>? error = null)
    {
        (Stress, this.terms, this.error) = (stress, terms, error);
        (grid, Z, Warnings) = (profile.Grid, profile.Z, profile.Warnings);
        double[] Sum(IEnumerable<StressTerm> parts)
        {
            double[][] present = [.. parts.Where(terms.ContainsKey).Select(part => terms[part])];
            return grid.Map(j => present.Sum(values => values[j]));
        }

        terms.TryAdd(StressTerm.PressureStrain, Sum(PressureParts));
        terms[StressTerm.Transport] = Sum(TransportParts);
        terms[StressTerm.Residual] =
            [.. Sum(Whole.Where(term => term != Growth)).Zip(terms[Growth], (sum, growth) => sum - growth)];
        Terms = [.. terms.Keys.Order()];
    }

    /// <summary>The stress: Rxx, Ryy, Rzz, Rxy, Rxz or Ryz.</summary>
    public Field Stress { get; }

    /// <summary>Whether a simulation measured these terms. If not, they are the closure's.</summary>
    public bool IsMeasured => error is not null;

    /// <summary>The heights.</summary>
    public ImmutableArray<double> Z { get; }

    /// <summary>The terms that act in this flow, with their parts.</summary>
    public ImmutableArray<StressTerm> Terms { get; }

    /// <summary>Those of the simulation or the profile that the terms come from.</summary>
    public ImmutableArray<Warning> Warnings { get; }

    /// <inheritdoc cref="StressTerm.Production"/>
    public ImmutableArray<double> Production => Get(StressTerm.Production);

    /// <inheritdoc cref="StressTerm.Buoyancy"/>
    public ImmutableArray<double> Buoyancy => Get(StressTerm.Buoyancy);

    /// <inheritdoc cref="StressTerm.PressureStrain"/>
    public ImmutableArray<double> PressureStrain => Get(StressTerm.PressureStrain);

    /// <inheritdoc cref="StressTerm.Dissipation"/>
    public ImmutableArray<double> Dissipation => Get(StressTerm.Dissipation);

    /// <summary>All that only moves the stress along z: by eddies, by pressure and by viscosity.</summary>
    public ImmutableArray<double> Transport => Get(StressTerm.Transport);

    /// <inheritdoc cref="StressTerm.Residual"/>
    public ImmutableArray<double> Residual => Get(StressTerm.Residual);

    /// <summary>The six stresses that have a budget.</summary>
    internal static ImmutableArray<Field> Stresses { get; } =
        [Field.Rxx, Field.Ryy, Field.Rzz, Field.Rxy, Field.Rxz, Field.Ryz];

    /// <summary>The terms that are no part of another.</summary>
    internal IEnumerable<StressTerm> Whole => terms.Keys.Except([.. PressureParts, .. TransportParts]).Order();

    /// <summary>The values of a term at <see cref="Z"/>. One that does not act in this flow is zero.</summary>
    /// <exception cref="ArgumentException">It is a part of a pressure-strain that is not split.</exception>
    public ImmutableArray<double> Get(StressTerm term) => [.. Values(term)];

    /// <summary>The mean of a term over the height.</summary>
    public double Mean(StressTerm term) => Values(term) is var values ? grid.MeanOverNodes(j => values[j]) : 0;

    /// <summary>The standard error of a measured term at each z, from the finite length of the run.</summary>
    /// <exception cref="InvalidOperationException">The terms are the closure's.</exception>
    public ImmutableArray<double> StandardError(StressTerm term) =>
        [.. Values(term).Select((_, j) => Error(budget => budget.Values(term)[j]))];

    /// <summary>The standard error of <see cref="Mean"/>.</summary>
    /// <exception cref="InvalidOperationException">The terms are the closure's.</exception>
    public double MeanError(StressTerm term) => Error(budget => budget.Mean(term));

    /// <inheritdoc/>
    public override string ToString()
    {
        string Line(StressTerm term) => Invariant($"\n  {term,-20} mean {Mean(term),10:G4}")
            + (IsMeasured ? Invariant($" +- {MeanError(term),-8:G2}") : "")
            + Invariant($" largest {terms[term].MaxBy(Math.Abs),10:G4}");
        return Invariant($"Budget of {Stress}, {(IsMeasured ? "measured" : "in the closure")}, at {Z.Length} heights")
            + string.Concat(Whole.Select(Line)) + Warning.Lines(Warnings);
    }

    /// <summary>The place of a stress in <see cref="Stresses"/>.</summary>
    internal static int PlaceOf(Field stress) => Stresses.IndexOf(stress) is >= 0 and var place
        ? place
        : throw new ArgumentOutOfRangeException(
            nameof(stress), $"stress is {stress}, but must be one of {string.Join(", ", Stresses)}.");

    /// <summary>The row and the column of a stress in its tensor.</summary>
    internal static (int I, int J) IndicesOf(Field stress) =>
        PlaceOf(stress) is var place and < 3 ? (place, place) : stress == Field.Ryz ? (1, 2) : (0, stress == Field.Rxy ? 1 : 2);

    private double Error(Func<StressBudget, double> quantity) => error?.Invoke(quantity)
        ?? throw new InvalidOperationException("These terms are the closure's, and so have no standard error.");

    private double[] Values(StressTerm term) => terms.GetValueOrDefault(Require.Defined(term, nameof(term)))
        ?? (PressureParts.Contains(term)
            ? throw new ArgumentException(
                $"term is {term}, but only a periodic simulation or a shearing box splits the pressure-strain. "
                + "Ask for PressureStrain.",
                nameof(term))
            : new double[Z.Length]);
}
