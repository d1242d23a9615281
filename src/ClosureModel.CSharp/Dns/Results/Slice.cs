using System.Collections.Immutable;
using System.Numerics;
using ClosureModel.Internal.Dns;
using static System.FormattableString;

namespace ClosureModel;

/// <summary>A direction in a simulation's box.</summary>
public enum Direction
{
    /// <summary>Along the mean flow.</summary>
    X,

    /// <summary>Across the mean flow, horizontally.</summary>
    Y,

    /// <summary>Up.</summary>
    Z,
}

/// <summary>Which slice: a component of the velocity, and the normal of a face.</summary>
internal sealed record Face(Direction Component, Direction Normal)
{
    public static Face[] All { get; } = [.. Enum.GetValues<Direction>()
        .SelectMany(_ => Enum.GetValues<Direction>(), (component, normal) => new Face(component, normal))];
}

/// <summary>One component of a simulated velocity, on a face of the box.</summary>
public sealed class Slice
{
    internal Slice(Box box, Face face, double time, IEnumerable<double[]> rows)
    {
        (Component, Normal, Time) = (face.Component, face.Normal, time);
        (Across, Up) = ([.. AcrossOf(box, Normal).Nodes], [.. UpOf(box, Normal)]);
        Values = [.. rows.Select(row => row.ToImmutableArray())];
    }

    /// <summary>The component of the velocity.</summary>
    public Direction Component { get; }

    /// <summary>The coordinate that is zero on this face; but between walls, z is half the height.</summary>
    public Direction Normal { get; }

    /// <summary>The time.</summary>
    public double Time { get; }

    /// <summary>The coordinate along each row: x, or y if the normal is x.</summary>
    public ImmutableArray<double> Across { get; }

    /// <summary>The coordinate of each row: z, or y if the normal is z.</summary>
    public ImmutableArray<double> Up { get; }

    /// <summary>The velocity, with one row for each of <see cref="Up"/>, as a heat map takes it.</summary>
    public ImmutableArray<ImmutableArray<double>> Values { get; }

    internal Face Face => new(Component, Normal);

    /// <summary>Those of the result that the slice belongs to.</summary>
    internal ImmutableArray<Warning> Warnings { get; private set; } = [];

    /// <inheritdoc/>
    public override string ToString() =>
        Invariant($"Velocity along {Component} on the face {Normal} = 0 at t = {Time:G6}, ")
        + Invariant($"{Across.Length} x {Up.Length} points")
        + Warning.Lines([.. Warnings.Where(warning => warning.Kind == WarningKind.SubgridModel)]);

    internal Slice With(ImmutableArray<Warning> warnings)
    {
        var copy = (Slice)MemberwiseClone();
        copy.Warnings = warnings;
        return copy;
    }

    internal static Axis AcrossOf(Box box, Direction normal) => normal == Direction.X ? box.Y : box.X;

    internal static double[] UpOf(Box box, Direction normal) => normal == Direction.Z ? box.Y.Nodes : box.Heights.Nodes;

    /// <summary>
    /// Sums the modes along the normal, which is their value at zero, and transforms the other two ways.
    /// </summary>
    internal static Slice Of(FlowField field, Face face, double time)
    {
        var (box, component, normal) = (field.Box, (int)face.Component, face.Normal);
        var across = AcrossOf(box, normal);
        Complex[] Pencil(int x, int y) => x < 0 ? field.Opposite(field[component, -x, -y]) : field[component, x, y];
        static IEnumerable<int> Modes(Axis axis) => Enumerable.Range(-axis.Cutoff, axis.Modes);
        static Complex[] Sum(IEnumerable<Complex[]> pencils) =>
            pencils.Aggregate((sum, pencil) => [.. sum.Zip(pencil, Complex.Add)]);

        // By mode across, from 0, and by row.
        var columns = Enumerable.Range(0, across.Cutoff + 1).Select(mode => normal switch
        {
            Direction.X when field.Tilt != 0 =>
                Sum(Modes(box.X).Select(x => field.AtHeights(component, x, Pencil(x, mode)))),
            Direction.X => box.AtHeights(component, Sum(Modes(box.X).Select(x => Pencil(x, mode)))),
            Direction.Y => field.AtHeights(component, mode, Sum(Modes(box.Y).Select(y => Pencil(mode, y)))),
            _ => FourierSeries.Values([.. Modes(box.Y).Select(y => box.OnSlice(component, Pencil(mode, y)))], box.Y),
        }).ToArray();
        return new(box, face, time, columns[0].Select((_, row) => FourierSeries.RealValues(
            [.. Modes(across).Select(mode => mode < 0 ? Complex.Conjugate(columns[-mode][row]) : columns[mode][row])],
            across)));
    }
}
