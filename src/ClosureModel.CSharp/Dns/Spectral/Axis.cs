namespace ClosureModel.Internal.Dns;

/// <summary>One direction of the grid. Its modes have a meaning only where it is periodic.</summary>
internal readonly record struct Axis(int Points, double Length)
{
    /// <summary>
    /// The highest mode kept. Products of two kept modes alias only onto modes above it (Orszag's two-thirds rule).
    /// </summary>
    public int Cutoff => (Points - 1) / 3;

    /// <summary>The number of modes kept, from minus the cutoff to the cutoff.</summary>
    public int Modes => (2 * Cutoff) + 1;

    public double Fundamental => 2 * Math.PI / Length;

    public double MaxWavenumber => Cutoff * Fundamental;

    /// <summary>The evenly spaced points, from 0.</summary>
    public double[] Nodes => Numerics.Grid.Periodic(Length, Points).Nodes;

    /// <summary>Where a transform leaves a mode, which may be negative.</summary>
    public int Wrap(int mode) => mode < 0 ? mode + Points : mode;

    /// <summary>
    /// Where the kept modes, stored in rising order, hold entry <paramref name="index"/> of a transform;
    /// <see cref="Modes"/> if it is dropped.
    /// </summary>
    public int Slot(int index) =>
        index <= Cutoff ? index + Cutoff : index >= Points - Cutoff ? index - Points + Cutoff : Modes;
}
