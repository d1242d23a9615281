using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using ClosureModel.Numerics;
using static ClosureModel.Model.Unknown;

namespace ClosureModel.Column;

/// <summary>Converts between the solver's state and what users give and get.</summary>
internal static class States
{
    private static readonly (Field Field, Unknown Unknown)[] Fields =
    [
        (Field.U, U), (Field.V, V), (Field.Temperature, Theta), (Field.Composition, Mu), .. Profile.Moments,
        (Field.Fx, Fx), (Field.Fz, Fz), (Field.L, L), (Field.TemperatureVariance, Q),
    ];

    /// <summary>The state at t = 0.</summary>
    public static double[] Start(this ColumnSystem column) =>
        column.Case.Start is { } start ? column.From(start) : column.Perturbed(column.Case.Perturbation);

    /// <summary>The laminar flow with an isotropic stress of this trace.</summary>
    public static double[] Perturbed(this ColumnSystem column, double trace)
    {
        double[] y = column.Differences.NewState();
        foreach (Unknown variance in (Unknown[])[Rxx, Ryy, Rzz])
        {
            column.Set(y, variance, _ => trace / 3);
        }

        return column.Complete(y, column.Laminar.Velocity);
    }

    /// <summary>
    /// Adds this velocity to the stresses in y, and the boundary values, L and fluxes that go with them.
    /// </summary>
    public static double[] Complete(
        this ColumnSystem column, double[] y, double[] velocity, Func<int, double>? length = null, bool balance = true)
    {
        column.Differences.ClearPinned(y);
        column.Set(y, U, i => column.Case.Boundary == Boundary.Open ? column.Laminar.Velocity[i] : velocity[i]);
        if (column.Case.Boundary == Boundary.Walls)
        {
            y[column.Layout[column.Grid.Count - 1, column.Unknowns[U]]] = column.Case.Flow.WallSpeed;
        }

        foreach ((Unknown mean, Unknown copy) in Unknowns.Slopes.Where(pair => column.Unknowns.Has(pair.Copy)))
        {
            Formula gradient = column.Differences.Inputs[column.Unknowns[mean]];
            double[] values = column.Layout.Gather(column.Differences.Probe(gradient)(y), 0);
            column.Set(y, copy, i => values[i]);
        }

        if (column.Unknowns.Has(L))
        {
            double[] shear = column.Describe(y).Shear;
            column.Set(y, L, i => length?.Invoke(i) is > 0 and var given
                ? given
                : column.Equations.PlainLayer(i, shear[i]).Length);
        }

        column.Formulas?.ThrowIfFails(y);
        if (balance)
        {
            column.Balance(y);
        }

        return y;
    }

    /// <summary>A profile's state: exactly on its own grid, and interpolated on another.</summary>
    public static double[] From(this ColumnSystem column, Profile profile)
    {
        Grid grid = column.Grid;
        bool sameGrid = profile.Grid.Nodes.AsSpan().SequenceEqual(grid.Nodes);
        bool keepsHeat = column.Case.FinitePeclet is not null && profile.Case.FinitePeclet is not null;
        Func<int, double> Values(Unknown unknown)
        {
            double[]? own = unknown == U ? profile.CellVelocity
                : unknown == Theta ? profile.CellTemperature
                : profile.Carried?.GetValueOrDefault(unknown);
            double[] places = unknown < Rxx ? grid.Centres : grid.Nodes;
            return sameGrid && own is not null ? i => own[i]
                : FieldOf(unknown) is { } field
                    ? sameGrid && unknown >= Rxx ? i => profile.Get(field)[i] : i => profile.Interpolate(field, places[i])
                : own is not null && Interpolant.Through(profile.Grid.Nodes, own, false) is var at ? i => at(places[i])
                : _ => 0;
        }

        double[] y = column.Differences.NewState();
        foreach (Unknown unknown in column.Unknowns.All.Where(k =>
            k is not (U or L or > Q) && (keepsHeat || k is not (Theta or Q))))
        {
            (Func<int, double> values, double unit) = (Values(unknown), UnitOf(unknown, column.Case));
            column.Set(y, unknown, i => values(i) / unit);
        }

        return column.Complete(y, grid.Map(Values(U)), Values(L), balance: !keepsHeat);
    }

    /// <summary>
    /// The profile of a state, with its moments moved onto the realizable set. Null time means steady.
    /// </summary>
    public static Profile ToProfile(
        this ColumnSystem column, double[] y, double? time, Cost cost, ImmutableArray<Warning> warnings)
    {
        Description found = column.Describe(y);
        Dictionary<Field, double[]> fields = new() { [Field.Shear] = found.Shear, [Field.L] = found.Length };
        Dictionary<Unknown, double[]> own = [];
        foreach (Unknown unknown in column.Unknowns.All.Where(k => k is not (L or > Q)))
        {
            double[] values = own[unknown] = column.Get(y, unknown);
            if ((unknown == U ? column.HeldFactor : UnitOf(unknown, column.Case)) is not 1 and var unit)
            {
                values = own[unknown] = Array.ConvertAll(values, value => unit * value);
            }

            if (FieldOf(unknown) is { } field)
            {
                fields[field] = unknown < Rxx
                    ? ToNodes(column.Grid, values, unknown == U ? column.HeldFactor * column.Jump : 0)
                    : unknown == Q ? Array.ConvertAll(values, value => Math.Max(value, 0))
                    : [.. values];
            }
        }

        bool isClipped = Realizability.Enforce(fields) || (own.TryGetValue(Q, out double[]? q) && q.Min() < -1e-4 * q.Max());
        if (isClipped && warnings.All(warning => warning.Kind != WarningKind.RealizabilityLimit))
        {
            warnings = warnings.Add(Health.Limited);
        }

        // A run must go on from the values that it had, and not from the clipped ones.
        bool IsCarried(Unknown k) => k is not (U or Theta)
            && (k < Rxx || FieldOf(k) is not { } field || (isClipped && !fields[field].AsSpan().SequenceEqual(own[k])));
        return new(column.Case, time ?? 0, column.Grid, fields)
        {
            IsSteady = time is null,
            Cost = cost,
            Warnings = warnings,
            CellVelocity = own[U],
            CellTemperature = own.GetValueOrDefault(Theta),
            Carried = own.Where(pair => IsCarried(pair.Key)).ToDictionary() is { Count: > 0 } carried ? carried : null,
        };
    }

    /// <summary>What <see cref="Profile.Energies"/> would give, without making the profile.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Energies EnergiesOf(this ColumnSystem column, double[] y, double time)
    {
        Span<Pack> state = Vectors.Of(y), widths = Vectors.Of(column.Widths);
        Pack xx = 0, yy = 0, zz = 0, held = column.HeldFactor * column.HeldFactor;
        for (int i = 0, at = 0, size = column.Size, stress = column.Unknowns[Rxx]; at < state.Length; i += 2, at += size)
        {
            Pack cell = held * widths[i], node = widths[i + 1];
            xx += (cell * state[at] * state[at]) + (node * Pack.Max(state[at + stress], 0));
            yy += node * Pack.Max(state[at + stress + 1], 0);
            zz += node * Pack.Max(state[at + stress + 2], 0);
        }

        double height = column.Grid.Height;
        return new(time, xx.Sum / height, yy.Sum / height, zz.Sum / height);
    }

    /// <summary>An unknown at each point. One that is left out is zero.</summary>
    public static double[] Get(this ColumnSystem column, double[] y, Unknown unknown) =>
        column.Unknowns.Has(unknown) ? column.Layout.Gather(y, column.Unknowns[unknown]) : new double[column.Grid.Count];

    public static void Set(this ColumnSystem column, double[] y, Unknown unknown, Func<int, double> value)
    {
        for (int i = 0, place = column.Unknowns[unknown]; i < column.Grid.Count; i++)
        {
            y[column.Layout[i, place]] = value(i);
        }
    }

    private static Field? FieldOf(Unknown unknown) =>
        Array.FindIndex(Fields, pair => pair.Unknown == unknown) is >= 0 and var at ? Fields[at].Field : null;

    /// <summary>The value that a user sees, over that in the state.</summary>
    private static double UnitOf(Unknown unknown, Case flowCase) =>
        unknown is Theta or Q ? Math.Pow(flowCase.FinitePeclet!.Peclet, 2) : 1;

    private static double[] ToNodes(Grid grid, double[] cells, double jump) =>
        grid.Map(i => grid.CellsToNode(cells, i) - (i == 0 ? jump : 0));
}
