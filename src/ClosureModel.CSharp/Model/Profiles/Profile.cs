using System.Collections.Immutable;
using System.Runtime.InteropServices;
using ClosureModel.Numerics;
using static System.FormattableString;

namespace ClosureModel;

/// <summary>The horizontally averaged state of a flow against z, from the closure or from a simulation.</summary>
public sealed partial class Profile
{
    internal static readonly Field[] Fields = Enum.GetValues<Field>();

    /// <summary>The fields that are entries of the covariance.</summary>
    internal static readonly (Field Field, Unknown Unknown)[] Moments =
    [
        (Field.Rxx, Unknown.Rxx), (Field.Ryy, Unknown.Ryy), (Field.Rzz, Unknown.Rzz), (Field.Rxz, Unknown.Rxz),
        (Field.Rxy, Unknown.Rxy), (Field.Ryz, Unknown.Ryz), (Field.CompositionFlux, Unknown.Bz),
        (Field.CompositionVariance, Unknown.Bb),
    ];

    private readonly double[][] values;
    private readonly Func<double, double>?[] interpolants = new Func<double, double>?[Fields.Length];

    /// <summary>Takes over the arrays, without copying them. A field that is left out is zero.</summary>
    internal Profile(Case flowCase, double time, Grid grid, IReadOnlyDictionary<Field, double[]> fields)
    {
        Case = flowCase;
        Time = time;
        Grid = grid;
        double[]? zeros = null;
        values =
            Array.ConvertAll(Fields, field => fields.GetValueOrDefault(field) ?? (zeros ??= new double[grid.Count]));
    }

    /// <summary>The case that gave this profile.</summary>
    public Case Case { get; private set; }

    /// <summary>The time. It is 0 for a steady state.</summary>
    public double Time { get; }

    /// <summary>Whether this is a steady state of the closure.</summary>
    public bool IsSteady { get; internal init; }

    /// <summary>The work that it took to reach this profile.</summary>
    public Cost Cost { get; internal init; } = Cost.None;

    /// <summary>The reasons to read this profile with care.</summary>
    public ImmutableArray<Warning> Warnings { get; internal init; } = [];

    /// <summary>The heights of the grid points, increasing from 0. A periodic domain omits its top.</summary>
    public ImmutableArray<double> Z => ImmutableCollectionsMarshal.AsImmutableArray(Grid.Nodes);

    /// <inheritdoc cref="Field.U"/>
    public ImmutableArray<double> U => Get(Field.U);

    /// <inheritdoc cref="Field.Shear"/>
    public ImmutableArray<double> Shear => Get(Field.Shear);

    /// <inheritdoc cref="Field.Rxx"/>
    public ImmutableArray<double> Rxx => Get(Field.Rxx);

    /// <inheritdoc cref="Field.Ryy"/>
    public ImmutableArray<double> Ryy => Get(Field.Ryy);

    /// <inheritdoc cref="Field.Rzz"/>
    public ImmutableArray<double> Rzz => Get(Field.Rzz);

    /// <inheritdoc cref="Field.Rxz"/>
    public ImmutableArray<double> Rxz => Get(Field.Rxz);

    /// <inheritdoc cref="Field.Rxy"/>
    public ImmutableArray<double> Rxy => Get(Field.Rxy);

    /// <inheritdoc cref="Field.Ryz"/>
    public ImmutableArray<double> Ryz => Get(Field.Ryz);

    /// <inheritdoc cref="Field.Fx"/>
    public ImmutableArray<double> Fx => Get(Field.Fx);

    /// <inheritdoc cref="Field.Fz"/>
    public ImmutableArray<double> Fz => Get(Field.Fz);

    /// <inheritdoc cref="Field.L"/>
    public ImmutableArray<double> L => Get(Field.L);

    /// <summary>The domain means of the squared velocity components.</summary>
    public Energies Energies => new(Time, MeanOfU(u => u * u) + Mean(Field.Rxx), Mean(Field.Ryy), Mean(Field.Rzz));

    /// <summary>The mean of the velocity over the domain.</summary>
    public double BulkVelocity => MeanOfU(u => u);

    internal Grid Grid { get; }

    /// <summary>The column's own velocity, between the nodes, from which it can continue exactly.</summary>
    internal double[]? CellVelocity { get; init; }

    /// <summary>The parent closure's own mean temperature, between the nodes.</summary>
    internal double[]? CellTemperature { get; init; }

    /// <summary>The column's unknowns that no field gives exactly, from which it can continue too.</summary>
    internal Dictionary<Unknown, double[]>? Carried { get; init; }

    /// <summary>
    /// Whether a simulation made it. Only a table's profile took no work, and only the closure's has its cells.
    /// </summary>
    internal bool IsSimulated => CellVelocity is null && (Cost.Steps > 0 || Time > 0);

    /// <summary>The warning for what the closure derives from a table's profile, or null for any other.</summary>
    internal Warning? FromTable => CellVelocity is not null ? null : new(
        WarningKind.NotMeasured,
        "The profile is from a table. What is derived from it here is the closure's model of it, and no measurement.");

    /// <summary>The fields that a table holds: those of the paper's physics, and those that the case adds.</summary>
    internal IEnumerable<Field> FieldsInUse => Fields.Where(each => Case.Has(each));

    /// <summary>The values of any field at <see cref="Z"/>.</summary>
    public ImmutableArray<double> Get(Field field) =>
        ImmutableCollectionsMarshal.AsImmutableArray(values[(int)Require.Defined(field, nameof(field))]);

    /// <summary>Every field at one height, by cubic interpolation.</summary>
    /// <param name="z">From 0 to the height of the domain, or anywhere if it is periodic.</param>
    public ProfilePoint At(double z)
    {
        _ = Grid.IsPeriodic ? Require.Finite(z, nameof(z)) : Require.Between(z, 0, Grid.Height, nameof(z));

        // Each spline is made when its field is first read.
        Dictionary<Field, double[]>? moments = null;
        Dictionary<Field, double[]> Realizable()
        {
            var at = Moments.ToDictionary(pair => pair.Field, pair => (double[])[Interpolate(pair.Field, z)]);
            Realizability.Enforce(at);
            return at;
        }

        return new(z, field => Array.Exists(Moments, pair => pair.Field == field)
            ? (moments ??= Realizable())[field][0]
            : Interpolate(field, z));
    }

    /// <inheritdoc/>
    public override string ToString() =>
        $"{(IsSteady ? "Steady profile" : Invariant($"Profile at t = {Time:G6}"))} of {Case.Title}\n  "
        + Invariant($"largest U = {U.Max():G5}; {Energies}\n  {Z.Length} points, {Cost}")
        + Warning.Lines(Warnings);

    internal double Interpolate(Field field, double z) => (interpolants[(int)field] ??= NewInterpolant(field))(z);

    /// <summary>Refuses a simulation's profile, where the closure's model would pass for a measurement.</summary>
    internal void RequireNotSimulated(string what, string instead)
    {
        if (IsSimulated)
        {
            throw new ArgumentException(
                $"The profile is from a simulation, but {what} would be the closure's, and not measured. "
                + $"Use {instead}.");
        }
    }

    /// <summary>The same profile under another case.</summary>
    internal Profile For(Case flowCase)
    {
        var copy = (Profile)MemberwiseClone();
        copy.Case = flowCase;
        return copy;
    }

    private Func<double, double> NewInterpolant(Field field)
    {
        bool positive = field is Field.Rxx or Field.Ryy or Field.Rzz or Field.L or Field.TemperatureVariance
            or Field.CompositionVariance;
        return !values[(int)field].AsSpan().ContainsAnyExcept(0) ? _ => 0
            : Grid.IsPeriodic ? Interpolant.Periodic(Grid.Nodes, values[(int)field], Grid.Height, positive)
            : Interpolant.Through(Grid.Nodes, values[(int)field], positive);
    }

    private double Mean(Field field) => Grid.MeanOverNodes(i => values[(int)field][i]);

    private double MeanOfU(Func<double, double> of) => CellVelocity is { } cells
        ? Grid.MeanOverCells(i => of(cells[i]))
        : Grid.MeanOverNodes(i => of(values[(int)Field.U][i]));
}
