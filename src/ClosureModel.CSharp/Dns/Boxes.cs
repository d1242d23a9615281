namespace ClosureModel.Internal.Dns;

/// <summary>Chooses between the two engines, which know nothing of each other.</summary>
internal static class Boxes
{
    /// <summary>The cells on the walls are then a ninth as high as those in the middle.</summary>
    public const double DefaultStretch = 1.8;

    public static Box Of(Axis x, Axis y, Axis z, bool hasWalls, double? stretch = null) =>
        hasWalls ? new Walls.WalledBox(x, y, z, stretch ?? DefaultStretch) : new Periodic.PeriodicBox(x, y, z);
}
