using ClosureModel.Numerics;
using static System.FormattableString;

namespace ClosureModel.Model;

/// <summary>A table's columns as functions of z. The rows may come in any order.</summary>
internal sealed class TableFunctions(Table table)
{
    public (double Z, double Value)[] Points(string z, string value) =>
        [.. Finite(z).Zip(Finite(value)).OrderBy(point => point.First)];

    public Func<double, double> Interpolate(string z, string value)
    {
        (double[] at, double[] values) = Samples(z, value);
        Func<double, double> inside = Interpolant.Through(at, values, keepShape: values.All(v => v >= 0));
        double least = at[0] - (at[1] - at[0]), most = at[^1] + (at[^1] - at[^2]);
        return where => where >= least && where <= most
            ? inside(where)
            : throw Require.Refusal(
                z, where, Invariant($"within the rows of {table.Source}, from {at[0]:G6} to {at[^1]:G6}"));
    }

    public Func<double, double> InterpolatePeriodic(string z, string value, double period)
    {
        Require.Positive(period, nameof(period));
        (double[] at, double[] values) = Samples(z, value);
        double[] spacings = [.. at.Zip(at[1..], (below, above) => above - below)];
        double gap = period - (at[^1] - at[0]), rounding = spacings.Min() / 4;
        if (gap < -rounding || gap > 2.5 * spacings.Max())
        {
            throw new ArgumentException(
                Invariant($"Column '{z}' of {table.Source} runs from {at[0]:G6} to {at[^1]:G6}, ")
                + Invariant($"but must cover one period of {period:G6}."),
                nameof(period));
        }

        if (gap < rounding && Math.Abs(values[^1] - values[0]) > 0.01 * values.Max(Math.Abs))
        {
            throw new InvalidDataException(
                Invariant($"Column '{value}' of {table.Source} is not periodic: ")
                + Invariant($"it starts at {values[0]:G6} and ends at {values[^1]:G6}."));
        }

        Range once = gap < rounding ? ..^1 : ..;
        return Interpolant.Periodic(at[once], values[once], period, keepShape: values.All(v => v >= 0));
    }

    public Profile ToProfile(string z, Case flowCase)
    {
        ArgumentNullException.ThrowIfNull(flowCase);
        Grid grid = flowCase.NewGrid();
        Func<double, double> Function(Field field) =>
            grid.IsPeriodic ? InterpolatePeriodic(z, $"{field}", grid.Height) : Interpolate(z, $"{field}");

        Dictionary<Field, double[]> fields = Profile.Fields.Where(flowCase.Has)
            .Where(field => field == Field.U || table.Has($"{field}"))
            .ToDictionary(field => field, field => grid.Nodes.Select(Function(field)).ToArray());

        double[] centred = [.. grid.Centres.Select(Function(Field.U))];
        fields.TryAdd(Field.Shear, grid.Map(i => grid.IsPeriodic || i > 0 && i < grid.Count - 1
            ? (centred[i] - centred[grid.Below(i)]) / grid.NodeWidths[i]
            : i == 0 ? (centred[0] - fields[Field.U][0]) / grid.NodeWidths[0]
            : (fields[Field.U][i] - centred[i - 1]) / grid.NodeWidths[i]));
        fields.TryAdd(Field.Rxz, new double[grid.Count]);
        fields.TryAdd(Field.L, grid.Map(i => UniformLayer.Of(flowCase, grid.Nodes[i], fields[Field.Shear][i]).Length));
        foreach (Field field in (Field[])[Field.Rxx, Field.Ryy, Field.Rzz, Field.L])
        {
            fields.TryAdd(field, grid.Map(_ => flowCase.Perturbation / 3));
            if (fields[field].Min() is var least && least < -1e-12 * fields[field].Max())
            {
                throw new InvalidDataException(
                    Invariant($"Column '{field}' of {table.Source} reaches {least:G4}, but cannot be negative."));
            }
        }

        Realizability.Enforce(fields);
        return new(flowCase, 0, grid, fields);
    }

    private double[] Finite(string name)
    {
        double[] values = table.Column(name);
        int row = Array.FindIndex(values, value => !double.IsFinite(value));
        return row < 0 ? values : throw new InvalidDataException(
            Invariant($"Column '{name}' of {table.Source} is {values[row]} in row {row + 1}. ")
            + "Filter such rows out first.");
    }

    private (double[] Z, double[] Values) Samples(string z, string value)
    {
        (double Z, double Value)[] points = [.. Points(z, value).Distinct()];
        for (int i = 1; i < points.Length; i++)
        {
            if (points[i].Z == points[i - 1].Z)
            {
                throw new InvalidDataException(
                    Invariant($"Column '{value}' of {table.Source} has two values at {z} = {points[i].Z}. ")
                    + "Filter one out first.");
            }
        }

        return points.Length < 2
            ? throw new InvalidDataException(
                $"Column '{z}' of {table.Source} has one value, but a function needs two.")
            : ([.. points.Select(point => point.Z)], [.. points.Select(point => point.Value)]);
    }
}
